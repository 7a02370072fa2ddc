//! A tour with its keyframes found and its times set.

use std::sync::Arc;

use glam::{FloatExt, Vec2};
use orograph_atlas::{Atlas, Keyframe, Scene, Settings, Target};
use orograph_draw::{Pose, smoothstep};
use orograph_scene::{Ground, Titles};
use orograph_stage::Progress;

use crate::TourError;
use crate::camera_path::CameraPath;
use crate::captions::Captions;
use crate::changes::{Changes, DISSOLVE_SECONDS};
use crate::path_builder::PathBuilder;

/// Where the camera is at one time, and what lies over its picture.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Moment {
    /// The camera.
    pub pose: Pose,
    /// The caption and the veil.
    pub titles: Titles,
}

/// The camera, the settings and the caption as functions of time.
#[derive(Debug, Clone)]
pub struct Flight {
    camera_path: CameraPath,
    pub(crate) changes: Changes,
    captions: Captions,
    keyframes: Vec<Keyframe>,
    times: Vec<[f32; 3]>,
}

impl Flight {
    /// The flight through the given keyframes. It makes the scene of each, so no mistake in one is left to find later.
    pub(crate) fn through(
        keyframes: Vec<Keyframe>,
        atlas: &mut Atlas,
        settings: &Settings,
        size_px: Vec2,
        progress: &Progress,
    ) -> Result<Self, TourError> {
        let mut base = settings.clone();
        base.keyframes.clear();
        base.figure.transparent = false;
        atlas.scene(&base, progress)?;
        let mut own_atlas = atlas.clone();
        Self::over_scenes(keyframes, base, size_px, |place, settings| {
            own_atlas.scene(settings, progress).map_err(|error| TourError::Keyframe(place, error.to_string()))
        })
    }

    /// The flight through keyframes that start from `base`. `scene_of` gives the scene at a keyframe's place and settings.
    pub(crate) fn over_scenes(
        keyframes: Vec<Keyframe>,
        base: Settings,
        size_px: Vec2,
        mut scene_of: impl FnMut(usize, &Settings) -> Result<Scene, TourError>,
    ) -> Result<Self, TourError> {
        let seconds = base.video.seconds;

        let stops = settings_of_stops(&keyframes, base)?;
        let (mut path_builder, mut total) = (PathBuilder::default(), 0.0);
        for (place, (keyframe, settings)) in keyframes.iter().zip(&stops).enumerate() {
            let added = path_builder.add(place, keyframe, &scene_of(place, settings)?, size_px);
            total += added.map_err(|problem| TourError::Keyframe(place, problem))?;
        }
        if total == 0.0 {
            return Err(TourError::Empty);
        }
        let mut camera_path = path_builder.camera_path;
        camera_path.join(if seconds > 0.0 { seconds / total } else { 1.0 });

        // Scenes are made again instead of being kept, since each may take gigabytes.
        let (times, mut changes, mut left) = (camera_path.times(keyframes.len()), Changes::default(), None);
        for (place, (&[start, arrival, _], settings)) in times.iter().zip(stops).enumerate() {
            let scene = scene_of(place, &settings)?;
            let (new, take_count) = (scene.content.ground.clone(), changes.takes.len());
            let old = left.replace(new.clone()).unwrap_or_else(|| new.clone());
            changes.push([start, arrival], settings, scene.network().timeline);
            let doubt = match changes.takes.len() - take_count {
                0 => 0.0,
                1 => (0.5 * DISSOLVE_SECONDS / (arrival - start)).min(0.49),
                _ => 0.49,
            };
            camera_path.clear(place, |pose, share| clearance_between([&old, &new], doubt, pose, share));
        }
        Ok(Self { camera_path, changes, captions: Captions::new(&keyframes, &times), keyframes, times })
    }

    /// How long it takes.
    pub fn seconds(&self) -> f32 {
        self.times.last().map_or(0.0, |[.., end]| *end)
    }

    /// The keyframes that it was made from, which may be automatic ones.
    pub fn keyframes(&self) -> &[Keyframe] {
        &self.keyframes
    }

    /// For each keyframe, when the camera leaves for it, arrives at it, and leaves it again.
    pub fn times(&self) -> &[[f32; 3]] {
        &self.times
    }

    /// The camera and the titles at a time.
    pub fn at(&self, seconds: f32) -> Moment {
        let ((pose, veil), (caption, opacity)) = (self.camera_path.at(seconds), self.captions.at(seconds));
        Moment { pose, titles: Titles { caption, opacity, veil } }
    }

    /// The settings at a time. During a dissolve, they are those that show more.
    pub fn settings_at(&self, seconds: f32) -> Settings {
        let (take, cover) = self.changes.take_at(seconds);
        self.changes.settings_at(take - usize::from(cover < 0.5), seconds)
    }
}

/// The settings at each keyframe.
fn settings_of_stops(keyframes: &[Keyframe], mut settings: Settings) -> Result<Vec<Settings>, TourError> {
    let stop = |(place, keyframe): (usize, &Keyframe)| {
        settings.apply_keyframe(keyframe).map_err(|error| TourError::Keyframe(place, error.to_string()))?;
        let mut own = settings.clone();
        if let Target::Path([from, to]) = &keyframe.target {
            (own.path.from, own.path.to) = (from.clone(), to.clone());
        }
        Ok(own)
    };
    keyframes.iter().enumerate().map(stop).collect()
}

/// The eye's height above land that changes in the course of a travel. Within `doubt` of its middle, either may show.
fn clearance_between(grounds: [&Arc<Ground>; 2], doubt: f32, pose: Pose, share: f32) -> f32 {
    let new = grounds[1].clearance(pose.eye());
    if Arc::ptr_eq(grounds[0], grounds[1]) {
        return new;
    }
    let old = grounds[0].clearance(pose.eye());
    match share - 0.5 {
        _ if doubt == 0.0 => old.lerp(new, smoothstep(0.0, 1.0, share)),
        past if past < -doubt => old,
        past if past > doubt => new,
        _ if pose.pitch > 0.0 => old.min(new),
        _ => old.max(new),
    }
}
