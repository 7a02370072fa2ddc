//! Panning and zooming that keep the ground under the pointer.

use bevy::input::gestures::PinchGesture;
use bevy::input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use orograph_atlas::Scene;
use orograph_scenery::{Pose, plane_from_world};
use orograph_world::{Landscape, Pace, PanelFocus};

use crate::frame_seconds;
use crate::rig::{FARTHEST, Rig};

/// With one of these held, the left button pans instead of orbiting.
pub const PAN_KEYS: [KeyCode; 2] = [KeyCode::ShiftLeft, KeyCode::ShiftRight];
/// The logarithm of the zoom for one notch of the wheel.
const ZOOM_PER_NOTCH: f32 = 0.22;

/// Over empty ground, zooming stops this many times as far away as the nearest nodes are from it.
const GAPS_AWAY: f32 = 6.0;
/// It always goes on to this distance, or the wheel would seem broken over the sea.
const FARTHEST_STOP: f32 = 0.6;

/// The direction of the ray through the pointer, if it is in the window.
fn pointer_direction(pose: &Pose, window: &Window) -> Option<Vec3> {
    let from_middle = (window.cursor_position()? - window.size() / 2.0) / (window.height() / 2.0);
    let spread = (Pose::FIELD_OF_VIEW / 2.0).tan();
    (pose.rotation() * Vec3::new(from_middle.x * spread, -from_middle.y * spread, -1.0)).try_normalize()
}

/// The ground along a ray, or the point as far away as the focus if there is none nearby.
fn ground_along(pose: &Pose, direction: Vec3, scene: &Scene) -> Vec3 {
    let reach = (4.0 * pose.distance).max(2.0);
    scene.terrain.hit(pose.eye(), direction, reach).unwrap_or(pose.eye() + direction * pose.distance)
}

/// How near to a point zooming may come.
fn nearest_to(point: Vec3, scene: &Scene) -> f32 {
    let among_nodes = 0.5 / (scene.terrain.nodes.len() as f32).sqrt().max(10.0);
    among_nodes.max((GAPS_AWAY * scene.patches.gap_at(plane_from_world(point))).min(FARTHEST_STOP))
}

/// The pose scaled about a point, which stays where it is on screen.
pub fn zoomed(pose: Pose, about: Vec3, factor: f32, scene: &Scene) -> Pose {
    let factor = if factor < 1.0 {
        factor.max((nearest_to(about, scene) / pose.eye().distance(about)).min(1.0))
    } else {
        factor.min((FARTHEST / pose.distance).max(1.0))
    };
    Pose { focus: about + (pose.focus - about) * factor, distance: pose.distance * factor, ..pose }
}

pub fn pan(
    mut rig: Single<Rig>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    keys: Res<ButtonInput<KeyCode>>,
    motion: Res<AccumulatedMouseMotion>,
    panels: Res<PanelFocus>,
    landscape: Res<Landscape>,
    mut grabbed: Local<Option<Vec3>>,
) {
    let pose = rig.pose();
    let is_panning = |is_down: &dyn Fn(MouseButton) -> bool| {
        is_down(MouseButton::Right)
            || is_down(MouseButton::Middle)
            || (is_down(MouseButton::Left) && keys.any_pressed(PAN_KEYS))
    };
    let direction = pointer_direction(&pose, &window);
    if let Some((point, direction)) = grabbed.zip(direction) {
        // Near the horizon the grabbed plane is met far away, or not at all.
        let reach = (point.y - pose.eye().y) / direction.y;
        let shift = point - (pose.eye() + direction * reach);
        if reach > 0.0 && shift.length() > 1e-5 * pose.distance {
            rig.steer_to(Pose { focus: pose.focus + shift.clamp_length_max(pose.distance), ..pose });
        }
    } else if is_panning(&|button| buttons.just_pressed(button)) && !panels.has_pointer {
        *grabbed = direction.map(|direction| ground_along(&pose, direction, &landscape));
    } else if buttons.pressed(MouseButton::Left) && !panels.has_pointer && motion.delta != Vec2::ZERO {
        // An orbit turns about the ground in the middle of the view, wherever zooming left the focus.
        let is_first_move = rig.steering.is_framed
            || buttons.just_pressed(MouseButton::Left)
            || landscape.terrain.clearance(pose.focus).abs() > 0.3 * pose.distance;
        let focus = if is_first_move {
            ground_along(&pose, pose.rotation() * Vec3::NEG_Z, &landscape)
        } else {
            pose.focus
        };
        rig.steer_to(Pose { focus, distance: focus.distance(pose.eye()), ..pose });
    }
    if !is_panning(&|button| buttons.pressed(button)) {
        *grabbed = None;
    }
}

/// A zoom that is still being eased in.
#[derive(Default)]
pub struct Zoom {
    about: Vec3,
    logarithm: f32,
}

pub fn zoom(
    mut rig: Single<Rig>,
    window: Single<&Window>,
    scroll: Res<AccumulatedMouseScroll>,
    mut pinches: MessageReader<PinchGesture>,
    panels: Res<PanelFocus>,
    landscape: Res<Landscape>,
    time: Res<Time<Real>>,
    mut pace: ResMut<Pace>,
    mut zoom: Local<Zoom>,
) {
    let pose = rig.pose();
    let notches = scroll.delta.y / if scroll.unit == MouseScrollUnit::Pixel { 50.0 } else { 1.0 };
    let added = ZOOM_PER_NOTCH * notches + pinches.read().map(|pinch| pinch.0).sum::<f32>();
    if let Some(direction) = pointer_direction(&pose, &window).filter(|_| added != 0.0 && !panels.has_pointer)
    {
        *zoom = Zoom { about: ground_along(&pose, direction, &landscape), logarithm: zoom.logarithm + added };
    } else if rig.steering.wants_home || rig.steering.glide.is_some() {
        zoom.logarithm = 0.0;
    }
    if zoom.logarithm != 0.0 {
        let share =
            if zoom.logarithm.abs() < 0.005 { 1.0 } else { 1.0 - (-16.0 * frame_seconds(&time)).exp() };
        let step = zoom.logarithm * share;
        zoom.logarithm -= step;
        rig.steer_to(zoomed(pose, zoom.about, (-step).exp(), &landscape));
        pace.stir();
    }
}
