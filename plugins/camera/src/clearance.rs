//! Keeps a camera that the user steers out of the ground.

use bevy::prelude::*;
use orograph_draw::{CameraMode, Pose};
use orograph_scene::{Backdrop, SceneContext};
use orograph_world::{CameraOverride, Landscape, Wanted};

use crate::rig::{PITCHES, Rig, set_current, set_target, with_eye};

pub fn keep_clear(
    mut rig: Rig,
    landscape: Res<Landscape>,
    wanted: Res<Wanted>,
    camera_override: Res<CameraOverride>,
) {
    let view_context = landscape.view_context();
    if rig.flight.is_none()
        && !rig.is_framed
        && camera_override.is_none()
        && view_context.ground.backdrop != Backdrop::Space
    {
        // The way to a target that is clear may still lead through a hill.
        let [pose, target] = [rig.pose(), rig.target()]
            .map(|pose| cleared(pose, rig.side(), wanted.camera.mode, &view_context));
        set_current(rig.orbit(), pose);
        set_target(rig.orbit(), target);
    }
    rig.last_target = Some(rig.target());
}

fn cleared(given: Pose, side: f32, mode: CameraMode, scene: &SceneContext) -> Pose {
    let (mut pose, mut least_altitude) = (given, 2.5 * scene.nearest());
    if mode == CameraMode::Orbit || pose.is_orthographic() {
        // First-person flight may have left it looking up.
        if side * pose.pitch < PITCHES[0] {
            pose = with_eye(Pose { pitch: side * PITCHES[0], ..pose }, pose.eye());
        }
        least_altitude = 0.02 * pose.distance;
    }
    // In an orthographic view the height does not show, but the level of detail goes by it.
    pose.focus.y += match pose.is_orthographic() {
        true => -scene.ground.clearance(pose.focus),
        false => side * (least_altitude - side * scene.ground.clearance(pose.eye())).max(0.0),
    };
    if pose.focus.distance(given.focus) > 1e-7 { pose } else { given }
}
