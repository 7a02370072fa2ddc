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
    CameraOverride, CurrentShot, FileRequest, Finished, FramePacing, Landscape, LayoutTransition,
    OrographSystems, PanelFocus, Status, Task, TaskContext, Travel, Wanted,
};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<PlaybackRequest>()
        .init_resource::<Playback>()
        .init_resource::<PlaybackWorker>()
        .add_systems(
            Update,
            (obey, plan, advance, restyle)
                .chain()
                .after(OrographSystems::Stages)
                .run_if(resource_exists::<Landscape>.and_then(not(resource_exists::<CurrentShot>))),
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
struct PlaybackWorker {
    is_plan_wanted: bool,
    /// The settings that the flight is for, and the line to the work on it.
    planned: Option<(Settings, Arc<Progress>)>,
    planning: Task<Result<Arc<Flight>, String>>,
    /// Whether the camera was given a moment in the last frame.
    has_led: bool,
    /// A pipeline of its own, while no job has it, so that the usual one keeps its results.
    atlas: Option<Atlas>,
    restyling: Task<(Atlas, Result<Scene, AtlasError>)>,
    /// Whether the landscape is one of the tour's.
    has_restyled: bool,
}

fn obey(
    mut requests: MessageReader<PlaybackRequest>,
    mut travels: MessageReader<Travel>,
    mut files: MessageReader<FileRequest>,
    (wanted, status, camera_override): (Res<Wanted>, Res<Status>, Res<CameraOverride>),
    mut playback: ResMut<Playback>,
    mut worker: ResMut<PlaybackWorker>,
) {
    let outdated = worker.planned.take_if(|(settings, _)| *settings != wanted.0 || status.is_opening);
    if let Some((_, progress)) = &outdated {
        progress.cancel();
        (playback.flight, worker.planning, worker.atlas) = default();
    }
    let is_called_away =
        travels.read().count() + files.read().count() > 0 || (worker.has_led && camera_override.is_none());
    if is_called_away || outdated.is_some() || status.error.is_some() || status.is_opening {
        (playback.is_shown, playback.is_playing, worker.is_plan_wanted) = (false, false, false);
    }
    for &request in requests.read() {
        worker.is_plan_wanted = request != PlaybackRequest::Stop;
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
    background: TaskContext,
    mut playback: ResMut<Playback>,
    mut worker: ResMut<PlaybackWorker>,
    mut pacing: ResMut<FramePacing>,
) {
    if let Some(flight) = worker.planning.take() {
        playback.flight = Some(flight);
        pacing.request_redraw();
    }
    let is_due = worker.is_plan_wanted && worker.planned.is_none();
    if let Some((atlas, scene)) = finished.get().filter(|(_, scene)| is_due && scene.settings == wanted.0) {
        let (mut atlas, settings, progress) =
            (atlas.clone(), scene.settings.clone(), Arc::new(Progress::default()));
        worker.planned = Some((settings.clone(), progress.clone()));
        // The times of automatic travels depend on the shape of the picture, and should be the video's.
        let size_px = settings.video.planned_size().as_vec2();
        worker.planning = background.spawner().run(move || {
            Flight::new(&mut atlas, &settings.unfitted(), size_px, &progress)
                .map(Arc::new)
                .map_err(|error| error.to_string())
        });
    }
}

fn advance(
    time: Res<Time<Real>>,
    mut playback: ResMut<Playback>,
    mut worker: ResMut<PlaybackWorker>,
    mut camera_override: ResMut<CameraOverride>,
    mut pacing: ResMut<FramePacing>,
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
    worker.has_led = moment.is_some();
    if camera_override.set_if_neq(CameraOverride(moment)) || runs {
        pacing.request_redraw();
    }
}

fn restyle(
    finished: Finished,
    (playback, landscape, panels): (Res<Playback>, Res<Landscape>, Res<PanelFocus>),
    background: TaskContext,
    mut worker: ResMut<PlaybackWorker>,
    mut layout_transition: ResMut<LayoutTransition>,
    mut status: ResMut<Status>,
    mut pacing: ResMut<FramePacing>,
) {
    let Some((usual_atlas, usual)) = finished.get() else { return };
    let Some(flight) = playback.flight.iter().flatten().next().filter(|_| playback.is_shown) else {
        worker.restyling = default();
        if std::mem::take(&mut worker.has_restyled) {
            layout_transition.next = Some(usual.clone());
            pacing.request_redraw();
        }
        return;
    };
    if let Some((atlas, scene)) = worker.restyling.take() {
        (worker.atlas, worker.has_restyled) = (Some(atlas), true);
        match scene {
            Ok(scene) => layout_transition.next = Some(scene),
            Err(error) => status.error = Some(error.to_string()),
        }
        pacing.request_redraw();
        return;
    }
    let mut settings = flight.settings_at(playback.seconds);
    settings.keyframes.clone_from(&usual.settings.keyframes);
    settings.view.aspect = panels.viewport.map_or(0.0, |viewport| Settings::aspect_of(viewport.size()));
    if worker.restyling.is_idle() && layout_transition.next.is_none() && settings != landscape.settings {
        let mut atlas = worker.atlas.take().unwrap_or_else(|| usual_atlas.clone());
        worker.restyling = background.spawner().run(move || {
            let scene = atlas.scene(&settings, &Progress::default());
            (atlas, scene)
        });
    }
}
