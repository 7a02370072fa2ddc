//! The camera entity, and the limits that keep it out of the ground and near the island.

use std::f32::consts::FRAC_PI_2;

use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy::render::view::NoIndirectDrawing;
use bevy_panorbit_camera::PanOrbitCamera;
use orograph_scenery::{Pose, plane_from_world, world_from_plane};
use orograph_world::{Landscape, MapCamera, MoveCamera, PanelFocus};

use crate::framing::Glide;

pub const FARTHEST: f32 = 14.0;
const LEAST_PITCH: f32 = 0.04;
/// How far from the middle of the island the focus may stray.
const ROAMING_RADIUS: f32 = 1.6;

#[derive(Component, Default)]
pub struct Steering {
    pub glide: Option<Glide>,
    /// Whether the pose is still the one that framing chose, so that it may be chosen again.
    pub is_framed: bool,
    /// Set to go back to the framing pose.
    pub wants_home: bool,
}

pub fn spawn(mut commands: Commands) {
    let orbit = PanOrbitCamera {
        radius: Some(3.0),
        yaw: Some(0.0),
        pitch: Some(0.6),
        orbit_sensitivity: 0.6,
        pan_sensitivity: 0.0,
        zoom_sensitivity: 0.0,
        orbit_smoothness: 0.0,
        pan_smoothness: 0.0,
        zoom_smoothness: 0.0,
        zoom_lower_limit: 1e-5,
        ..default()
    };
    let projection = PerspectiveProjection { fov: Pose::FIELD_OF_VIEW, near: 1e-7, ..default() };
    let output = (Tonemapping::None, DebandDither::Disabled, Msaa::Off, NoIndirectDrawing);
    commands.spawn((
        Name::new("Map camera"),
        MapCamera,
        orbit,
        Steering::default(),
        Projection::from(projection),
        output,
    ));
}

#[derive(QueryData)]
#[query_data(mutable)]
pub struct Rig {
    pub camera: &'static Camera,
    pub orbit: &'static mut PanOrbitCamera,
    pub steering: &'static mut Steering,
}

impl RigItem<'_, '_> {
    pub fn pose(&self) -> Pose {
        let orbit = &self.orbit;
        Pose {
            focus: orbit.target_focus,
            yaw: orbit.target_yaw,
            pitch: orbit.target_pitch,
            distance: orbit.target_radius,
        }
    }

    pub fn set_pose(&mut self, pose: Pose) {
        let orbit = &mut *self.orbit;
        (orbit.target_focus, orbit.target_yaw, orbit.target_pitch, orbit.target_radius) =
            (pose.focus, pose.yaw, pose.pitch, pose.distance);
        (orbit.focus, orbit.yaw, orbit.pitch, orbit.radius) =
            (pose.focus, Some(pose.yaw), Some(pose.pitch), Some(pose.distance));
        orbit.force_update = true;
    }

    /// Sets a pose that the user chose, which ends any glide.
    pub fn steer_to(&mut self, pose: Pose) {
        *self.steering = Steering::default();
        self.set_pose(pose);
    }
}

pub fn obey(mut rig: Single<Rig>, mut moves: MessageReader<MoveCamera>) {
    if let Some(&MoveCamera(pose)) = moves.read().last() {
        rig.steer_to(pose);
    }
}

pub fn keep_in_bounds(
    mut rig: Single<Rig>,
    landscape: Res<Landscape>,
    panels: Res<PanelFocus>,
    keys: Res<ButtonInput<KeyCode>>,
) {
    let mut pose = rig.pose();
    let is_gliding = rig.steering.glide.is_some();
    // Only a glide crosses the surface; a drag stops short of it.
    let limits = match pose.pitch {
        _ if is_gliding => [-FRAC_PI_2, FRAC_PI_2],
        ..0.0 => [-FRAC_PI_2, -LEAST_PITCH],
        _ => [LEAST_PITCH, FRAC_PI_2],
    };
    [rig.orbit.pitch_lower_limit, rig.orbit.pitch_upper_limit] = limits.map(Some);
    rig.orbit.enabled = !panels.has_pointer && !keys.any_pressed(crate::pointer::PAN_KEYS);
    if is_gliding || rig.steering.is_framed {
        return;
    }

    let side = pose.pitch.signum();
    pose.focus =
        world_from_plane(plane_from_world(pose.focus).clamp_length_max(ROAMING_RADIUS), pose.focus.y);
    pose.focus.y += side * (0.02 * pose.distance - side * landscape.terrain.clearance(pose.eye())).max(0.0);
    if pose.focus.distance(rig.pose().focus) > 1e-7 {
        rig.set_pose(pose);
    }
}
