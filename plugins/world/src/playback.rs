//! Plays the tour in the window, with the window's own detail.
//!
//! The settings that a tour changes reach only the [`Landscape`]. They are never [`Wanted`], so they are no
//! steps to undo and no work to save, and all is as before once the tour lets go.

use std::sync::Arc;

use bevy::prelude::*;
use orograph_atlas::{Atlas, AtlasError, Scene, Settings};
use orograph_stage::Progress;
use orograph_tour::Flight;

use crate::{
    Background, Chore, FileRequest, Finished, Landscape, Lead, OnShow, OrographSystems, Pace, Status, Travel,
    Upheaval, Wanted,
};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<PlaybackRequest>()
        .init_resource::<Playback>()
        .init_resource::<Projector>()
        .add_systems(
            Update,
            (obey, plan, advance, restyle)
                .chain()
                .after(OrographSystems::Stages)
                .run_if(resource_exists::<Landscape>.and_then(not(resource_exists::<OnShow>))),
        );
}

/// Steers the [`Playback`].
#[derive(Message, Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum PlaybackRequest {
    /// Works out the times of the tour, and shows nothing yet.
    Plan,
    /// Plays on, or from the start once it has ended.
    Play,
    /// Holds the present moment.
    Pause,
    /// Holds the moment at this many seconds.
    Seek(f32),
    /// Gives the landscape and the camera back.
    Stop,
}

/// How the playing of the tour stands.
#[derive(Resource, Debug, Clone, Default)]
#[non_exhaustive]
pub struct Playback {
    /// The flight for the wanted settings or why there is none, once it has been asked for and worked out.
    pub flight: Option<Result<Arc<Flight>, String>>,
    /// The time that was last shown.
    pub seconds: f32,
    /// Whether the tour has the landscape and the camera.
    pub is_shown: bool,
    /// Whether its time runs.
    pub is_playing: bool,
}

#[derive(Resource, Default)]
struct Projector {
    is_plan_wanted: bool,
    /// The settings that the flight is for, and the line to the work on it.
    planned: Option<(Settings, Arc<Progress>)>,
    planning: Chore<Result<Arc<Flight>, String>>,
    /// Whether the camera was given a moment in the last frame.
    has_led: bool,
    /// A pipeline of its own, while no errand has it, so that the usual one keeps its results.
    atlas: Option<Atlas>,
    restyling: Chore<(Atlas, Result<Scene, AtlasError>)>,
    /// Whether the landscape is one of the tour's.
    has_restyled: bool,
}

fn obey(
    mut requests: MessageReader<PlaybackRequest>,
    mut travels: MessageReader<Travel>,
    mut files: MessageReader<FileRequest>,
    (wanted, status, lead): (Res<Wanted>, Res<Status>, Res<Lead>),
    mut playback: ResMut<Playback>,
    mut projector: ResMut<Projector>,
) {
    let outdated = projector.planned.take_if(|(settings, _)| *settings != wanted.0 || status.is_opening);
    if let Some((_, progress)) = &outdated {
        progress.cancel();
        (playback.flight, projector.planning, projector.atlas) = default();
    }
    let is_called_away =
        travels.read().count() + files.read().count() > 0 || (projector.has_led && lead.is_none());
    if is_called_away || outdated.is_some() || status.error.is_some() || status.is_opening {
        (playback.is_shown, playback.is_playing, projector.is_plan_wanted) = (false, false, false);
    }
    for &request in requests.read() {
        projector.is_plan_wanted = request != PlaybackRequest::Stop;
        let length = playback.flight.iter().flatten().map(|flight| flight.seconds()).next();
        (playback.is_shown, playback.is_playing, playback.seconds) = match request {
            PlaybackRequest::Plan => continue,
            PlaybackRequest::Play if length.is_some_and(|length| playback.seconds >= length) => {
                (true, true, 0.0)
            }
            PlaybackRequest::Play => (true, true, playback.seconds),
            PlaybackRequest::Pause => (playback.is_shown, false, playback.seconds),
            PlaybackRequest::Seek(seconds) => (true, false, seconds.max(0.0)),
            PlaybackRequest::Stop => (false, false, playback.seconds),
        };
    }
}

fn plan(
    finished: Finished,
    wanted: Res<Wanted>,
    background: Background,
    mut playback: ResMut<Playback>,
    mut projector: ResMut<Projector>,
    mut pace: ResMut<Pace>,
) {
    if let Some(flight) = projector.planning.take() {
        playback.flight = Some(flight);
        pace.stir();
    }
    let is_due = projector.is_plan_wanted && projector.planned.is_none();
    if let Some((atlas, scene)) = finished.get().filter(|(_, scene)| is_due && scene.settings == wanted.0) {
        let (mut atlas, settings, progress) =
            (atlas.clone(), scene.settings.clone(), Arc::new(Progress::default()));
        projector.planned = Some((settings.clone(), progress.clone()));
        // The times of automatic travels depend on the shape of the picture, and should be the video's.
        let size_px = settings.video.planned_size().as_vec2();
        projector.planning = background.errands().run(move || {
            Flight::new(&mut atlas, &settings, size_px, &progress)
                .map(Arc::new)
                .map_err(|error| error.to_string())
        });
    }
}

fn advance(
    time: Res<Time<Real>>,
    mut playback: ResMut<Playback>,
    mut projector: ResMut<Projector>,
    mut lead: ResMut<Lead>,
    mut pace: ResMut<Pace>,
    mut was_playing: Local<bool>,
) {
    let Playback { flight, seconds, is_shown, is_playing } = &mut *playback;
    if let Some(Err(_)) = flight {
        (*is_shown, *is_playing) = (false, false);
    }
    let flight = flight.iter().flatten().next();
    let runs = *is_playing && flight.is_some();
    // The frame before the first may lie hours back.
    if std::mem::replace(&mut *was_playing, runs) && runs {
        *seconds += time.delta_secs().min(0.5);
    }
    if let Some(flight) = flight.filter(|flight| *seconds >= flight.seconds()) {
        (*seconds, *is_playing) = (flight.seconds(), false);
    }
    let moment = flight.filter(|_| *is_shown).map(|flight| flight.at(*seconds));
    projector.has_led = moment.is_some();
    if lead.set_if_neq(Lead(moment)) || runs {
        pace.stir();
    }
}

fn restyle(
    finished: Finished,
    (playback, landscape): (Res<Playback>, Res<Landscape>),
    background: Background,
    mut projector: ResMut<Projector>,
    mut upheaval: ResMut<Upheaval>,
    mut status: ResMut<Status>,
    mut pace: ResMut<Pace>,
) {
    let Some((usual_atlas, usual)) = finished.get() else { return };
    let Some(flight) = playback.flight.iter().flatten().next().filter(|_| playback.is_shown) else {
        projector.restyling = default();
        if std::mem::take(&mut projector.has_restyled) {
            upheaval.next = Some(usual.clone());
            pace.stir();
        }
        return;
    };
    if let Some((atlas, scene)) = projector.restyling.take() {
        (projector.atlas, projector.has_restyled) = (Some(atlas), true);
        match scene {
            Ok(scene) => upheaval.next = Some(scene),
            Err(error) => status.error = Some(error.to_string()),
        }
        pace.stir();
        return;
    }
    let mut settings = flight.settings_at(playback.seconds);
    settings.keyframes.clone_from(&usual.settings.keyframes);
    if projector.restyling.is_idle() && upheaval.next.is_none() && settings != landscape.settings {
        let mut atlas = projector.atlas.take().unwrap_or_else(|| usual_atlas.clone());
        projector.restyling = background.errands().run(move || {
            let scene = atlas.scene(&settings, &Progress::default());
            (atlas, scene)
        });
    }
}
