//! The camera: frames the landscape, flies to places, and lets the user orbit, fly, pan, zoom and dive.
//!
//! The camera entity's [`PanOrbitCamera`] is the orbit controller. It holds focus, yaw, pitch and radius, eases them towards
//! their targets, keeps those within limits, and reads touch and the trackpad's pinch. This crate sets the targets, and adds
//! what the controller lacks: zooming towards the pointer, holding the ground, first-person flight, terrain clearance and
//! flights.

mod buttons;
mod clearance;
mod controller;
mod framing;
mod gestures;
mod input_order;
mod keys;
mod pointer;
mod publish;
mod rig;
mod travel;

use bevy::input::InputSystems;
use bevy::prelude::*;
pub use bevy_panorbit_camera::PanOrbitCamera;
use bevy_panorbit_camera::{PanOrbitCameraPlugin, PanOrbitCameraSystemSet};
use orograph_world::{CameraOverride, Landscape, OrographSystems};

/// The camera and its controls. It adds `PanOrbitCameraPlugin`, unless the app has that already.
#[derive(Debug, Default)]
pub struct CameraPlugin;

impl Plugin for CameraPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<PanOrbitCameraPlugin>() {
            app.add_plugins(PanOrbitCameraPlugin);
        }
        let by_hand = (
            rig::notice_steering,
            gestures::recognise,
            keys::switch,
            keys::steer,
            pointer::drag,
            pointer::scroll,
        );
        let is_free = |camera_override: Res<CameraOverride>| camera_override.is_none();
        let on_its_own = (
            framing::forget_places,
            framing::frame.run_if(is_free),
            buttons::obey,
            travel::set_off,
            travel::flight,
            rig::obey,
            rig::follow_tour,
        );
        let before = (by_hand.chain(), on_its_own.chain(), controller::begin_step)
            .chain()
            .before(PanOrbitCameraSystemSet);
        let after = (controller::end_step, clearance::keep_clear, publish::publish)
            .chain()
            .after(PanOrbitCameraSystemSet);
        app.init_resource::<controller::Step>()
            .add_systems(PreStartup, rig::spawn)
            .add_systems(PreUpdate, input_order::space_out.before(InputSystems))
            .add_systems(
                PostUpdate,
                (before, after).run_if(resource_exists::<Landscape>).in_set(OrographSystems::Camera),
            );
    }
}
