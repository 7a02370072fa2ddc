//! The camera: frames the landscape, and lets the user orbit, pan, zoom and dive under it.
//!
//! `bevy_panorbit_camera` holds the pose and does the orbiting. Panning and zooming are done here,
//! since on a map they must keep the ground under the pointer.

mod framing;
mod keys;
mod pointer;
mod rig;
mod sight;

use bevy::prelude::*;
use bevy_panorbit_camera::{PanOrbitCameraPlugin, PanOrbitCameraSystemSet};
use orograph_world::{Landscape, OrographSystems};

/// The camera and its controls.
#[derive(Debug, Default)]
pub struct CameraPlugin;

impl Plugin for CameraPlugin {
    fn build(&self, app: &mut App) {
        let steering = (
            keys::steer,
            pointer::pan,
            pointer::zoom,
            framing::frame,
            framing::glide,
            rig::obey,
            rig::keep_in_bounds,
        );
        app.add_plugins(PanOrbitCameraPlugin)
            .configure_sets(PostUpdate, PanOrbitCameraSystemSet.in_set(OrographSystems::Camera))
            .add_systems(PreStartup, rig::spawn)
            .add_systems(
                PostUpdate,
                (
                    steering.chain().before(PanOrbitCameraSystemSet),
                    sight::publish.after(PanOrbitCameraSystemSet),
                )
                    .run_if(resource_exists::<Landscape>)
                    .in_set(OrographSystems::Camera),
            );
    }
}

/// The time that a frame counts for. The first after a sleep would otherwise be a leap.
fn frame_seconds(time: &Time<Real>) -> f32 {
    if time.delta_secs() > 1.0 { 1.0 / 60.0 } else { time.delta_secs().min(0.25) }
}
