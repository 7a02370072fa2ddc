//! Steering with mouse and trackpad. Panning and zooming keep the ground under the pointer.

use bevy::input::gestures::RotationGesture;
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use orograph_atlas::Scene;
use orograph_draw::{CameraMode, Pose};
use orograph_scene::Frame;
use orograph_world::{CameraView, CurrentFrame, DragMode, Gesture, Landscape, PanelFocus, Wanted};

use crate::gestures::{SHIFT, is_held};
use crate::rig::{FARTHEST, Rig, with_eye};

/// The logarithm of the zoom for one notch of the wheel, and the scrolling of a trackpad that equals one.
const ZOOM_PER_NOTCH: f32 = 0.22;
const POINTS_PER_NOTCH: f32 = 50.0;
/// The radians of an orbit for a drag as long as the picture is high.
const ORBIT_PER_HEIGHT: f32 = 2.0;

/// Over empty ground, zooming stops this many times as far away as the nearest nodes are from it.
const GAPS_AWAY: f32 = 6.0;
/// It always goes on to this distance, or the wheel would seem broken over the sea.
pub const FARTHEST_STOP: f32 = 0.6;

/// The ground at a pixel, or the point as far away as the focus if there is none nearby.
pub fn ground_at(pixel: Vec2, pose: &Pose, size_px: Vec2, scene: &Scene) -> Vec3 {
    let (origin, direction) = pose.camera(size_px, 1.0).ray(pixel);
    scene
        .view_context()
        .aim_of(origin, direction, (4.0 * pose.distance).max(2.0))
        .unwrap_or(origin + direction * pose.distance)
}

/// The pose scaled about a point, which stays where it is on screen.
pub fn zoomed(pose: Pose, about: Vec3, factor: f32, scene: &Scene, frame: &Frame) -> Pose {
    let stop = || {
        let gap = frame.gap_at(&scene.view_context(), about);
        (GAPS_AWAY * gap).min(FARTHEST_STOP)
    };
    if let Some(constraint) = scene.content.capabilities.constraint {
        let least = if about == Vec3::ZERO { 0.0 } else { (stop() / pose.eye().distance(about)).min(1.0) };
        return constraint.zoomed(pose, about, factor.max(least));
    }
    let factor = if factor < 1.0 {
        let nearest = scene.view_context().nearest().max(stop());
        factor.max(
            (nearest / if pose.is_orthographic() { pose.distance } else { pose.eye().distance(about) })
                .min(1.0),
        )
    } else {
        factor.min((FARTHEST / pose.distance.max(pose.eye().length())).max(1.0))
    };
    Pose { focus: about + (pose.focus - about) * factor, distance: pose.distance * factor, ..pose }
}

pub fn drag(
    mut rig: Rig,
    mut gestures: MessageReader<Gesture>,
    camera_view: Res<CameraView>,
    wanted: Res<Wanted>,
    landscape: Res<Landscape>,
    mut grabbed: Local<Vec3>,
) {
    let (size, mode, is_enabled) = (camera_view.camera.size_px, wanted.camera.mode, rig.is_enabled());
    for gesture in gestures.read().filter(|_| is_enabled && size.min_element() > 0.0) {
        let pose = rig.target();
        if let Some(constraint) = landscape.content.capabilities.constraint {
            if let Gesture::Drag(_, [from, to]) = *gesture {
                rig.hold(constraint.dragged(pose, (to - from) / size.y));
            }
            continue;
        }
        // A grab holds what is on screen, and not what the camera is still easing towards.
        let pose = if matches!(gesture, Gesture::Grab(..)) { rig.pose() } else { pose };
        // A flat map has nothing to orbit.
        let pans = |drag_mode: DragMode| drag_mode == DragMode::Pan || pose.is_orthographic();
        match *gesture {
            Gesture::Grab(drag_mode, pixel) if pans(drag_mode) => {
                *grabbed = ground_at(pixel, &pose, size, &landscape);
                rig.hold(pose);
            }
            // An orbit turns about the ground in the middle of the view, wherever zooming left the focus.
            Gesture::Grab(..) if mode == CameraMode::Orbit => {
                let focus = ground_at(size / 2.0, &pose, size, &landscape);
                rig.hold(Pose { focus, distance: focus.distance(pose.eye()), ..pose });
            }
            Gesture::Drag(drag_mode, [_, to]) if pans(drag_mode) => {
                // Near the horizon the grabbed plane is met far away, or not at all.
                let (origin, direction) = pose.camera(size, 1.0).ray(to);
                let normal = if rig.is_afloat { pose.rotation() * Vec3::Z } else { Vec3::Y };
                let reach = (*grabbed - origin).dot(normal) / direction.dot(normal);
                if reach > 0.0 && reach.is_finite() {
                    let shift = (*grabbed - (origin + direction * reach)).clamp_length_max(pose.distance);
                    rig.hold(Pose { focus: pose.focus + shift, ..pose });
                }
            }
            Gesture::Drag(_, [from, to]) => {
                let per_height =
                    if mode == CameraMode::Fly { 1.5 * Pose::FIELD_OF_VIEW } else { ORBIT_PER_HEIGHT };
                let turned = rig.turned((to - from) * Vec2::new(-1.0, 1.0) * per_height / size.y, mode);
                rig.steer_in(mode, turned);
            }
            _ => {}
        }
    }
}

pub fn scroll(
    mut rig: Rig,
    window: Single<&Window, With<PrimaryWindow>>,
    scroll: Res<AccumulatedMouseScroll>,
    mut twists: MessageReader<RotationGesture>,
    keys: Res<ButtonInput<KeyCode>>,
    (panels, wanted): (Res<PanelFocus>, Res<Wanted>),
    (landscape, current): (Res<Landscape>, Res<CurrentFrame>),
) {
    let notches = scroll.delta
        / if scroll.unit == MouseScrollUnit::Pixel { POINTS_PER_NOTCH * window.scale_factor() } else { 1.0 };
    let twist = twists.read().map(|twist| twist.0).sum::<f32>();
    let is_touched = (notches, twist) != (Vec2::ZERO, 0.0) && !panels.has_pointer && rig.is_enabled();
    let Some(pixel) = window.physical_cursor_position().filter(|_| is_touched) else { return };
    // Fingers never move quite straight, so only the stronger direction counts.
    let (is_sideways, is_shifted) = (notches.x.abs() > notches.y.abs(), is_held(&keys, SHIFT));
    let (mut target, constraint, mode) =
        (rig.target(), landscape.content.capabilities.constraint, wanted.camera.mode);
    if let Some(constraint) = constraint.filter(|_| is_shifted || is_sideways) {
        rig.hold(constraint.dragged(target, 0.04 * notches));
    } else if is_shifted {
        let shift = Quat::from_rotation_y(target.yaw)
            * Vec3::new(notches.x, 0.0, notches.y)
            * -0.06
            * target.distance;
        rig.steer_to(Pose { focus: target.focus + shift, ..target });
    } else if is_sideways || twist != 0.0 {
        let turned = rig.turned(Vec2::X * -(0.08 * notches.x + twist.to_radians()), mode);
        rig.steer_in(mode, turned);
    } else {
        let about = ground_at(pixel, &rig.pose(), window.physical_size().as_vec2(), &landscape);
        if rig.is_afloat && constraint.is_none() && !target.is_orthographic() {
            // What lies behind the focus fades, so the focus must be as far away as what is aimed at.
            let distance = (about - target.eye()).dot(target.rotation() * Vec3::NEG_Z).max(1e-5);
            target = with_eye(Pose { distance, ..target }, target.eye());
        }
        rig.steer_to(zoomed(target, about, (-ZOOM_PER_NOTCH * notches.y).exp(), &landscape, current.frame()));
    }
}
