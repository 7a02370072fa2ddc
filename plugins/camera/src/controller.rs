//! Prepares the orbit controller for its step, and takes in what it did.
//!
//! The controller ends its easing within 0.001 of a target, which is wider than the whole view among the nodes of a large
//! graph. So it steps in units of about the camera's distance. The scale is a power of two, and undoing it loses nothing.

use bevy::input::mouse::AccumulatedMouseScroll;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_panorbit_camera::{FocusBoundsShape, PanOrbitCamera};
use orograph_draw::{CameraMode, Pose};
use orograph_world::{CameraOverride, CurrentFrame, Landscape, PanelFocus, Wanted};

use crate::pointer::{ground_at, zoomed};
use crate::rig::{FARTHEST, Rig, frame_seconds, set_current, set_target};

/// How far from the middle of the island the focus of an orbit may stray.
const ROAMING_RADIUS: f32 = 1.6;
/// The radius goes no lower than this share of the distance from which single nodes are large.
const CLOSEST_SHARE: f32 = 0.01;
/// The controller ends the easing of only one coordinate of the focus. The others end within this share of the distance.
const SETTLED: f32 = 1e-3;

/// The controller as it was before its step, and the scale that it steps in.
#[derive(Resource, Default)]
pub struct Step(Option<(PanOrbitCamera, f32)>);

pub fn begin_step(
    mut rig: Rig,
    (landscape, wanted, camera_override): (Res<Landscape>, Res<Wanted>, Res<CameraOverride>),
    (panels, scroll, time): (Res<PanelFocus>, Res<AccumulatedMouseScroll>, Res<Time<Real>>),
    mut step: ResMut<Step>,
) {
    let is_steered = rig.flight.is_none() && !rig.is_framed && camera_override.is_none();
    set_limits(&mut rig, is_steered, wanted.camera.mode, landscape.view_context().nearest());
    let (pose, orbit) = (rig.pose(), rig.orbit());
    let scale = (-pose.distance.max(1e-9).log2().round()).exp2();
    step.0 = Some((*orbit, scale));

    scale_lengths(orbit, scale);
    orbit.enabled &= !panels.has_pointer;
    // The wheel zooms towards the pointer, which `pointer` has seen to.
    orbit.zoom_sensitivity *= f32::from(scroll.delta == Vec2::ZERO);
    // A flat map has nothing to orbit, and its projection knows nothing of the scale.
    orbit.pan_sensitivity *= if pose.is_orthographic() { scale } else { 1.0 };
    if pose.is_orthographic() {
        orbit.touch_controls = bevy_panorbit_camera::TouchControls::TwoFingerOrbit;
        orbit.orbit_sensitivity = 0.0;
    }
    // The time that the window slept must not count as easing.
    let counted = if time.delta_secs() > 0.0 { frame_seconds(&time) / time.delta_secs() } else { 1.0 };
    for smoothness in [&mut orbit.orbit_smoothness, &mut orbit.pan_smoothness, &mut orbit.zoom_smoothness] {
        *smoothness = smoothness.powf(counted);
    }
}

/// A flight, a tour or a saved pose may lie beyond the limits, so those always take in where the camera is.
fn set_limits(rig: &mut Rig, is_steered: bool, mode: CameraMode, nearest: f32) {
    let (pose, [lowest, highest]) = (rig.pose(), rig.pitches(mode));
    let bounds: FocusBoundsShape = match rig.is_afloat {
        true => Sphere::new(ROAMING_RADIUS).into(),
        false => Cuboid { half_size: Vec3::new(ROAMING_RADIUS, f32::INFINITY, ROAMING_RADIUS) }.into(),
    };
    let orbit = rig.orbit();
    (orbit.pitch_lower_limit, orbit.pitch_upper_limit) =
        (Some(lowest.min(pose.pitch)), Some(highest.max(pose.pitch)));
    (orbit.zoom_lower_limit, orbit.zoom_upper_limit) =
        ((CLOSEST_SHARE * nearest).min(pose.distance), Some(FARTHEST.max(pose.distance)));
    orbit.focus_bounds_shape =
        (is_steered && (mode == CameraMode::Orbit || pose.is_orthographic())).then_some(bounds);
}

fn scale_lengths(orbit: &mut PanOrbitCamera, scale: f32) {
    (orbit.focus, orbit.target_focus, orbit.focus_bounds_origin) =
        (orbit.focus * scale, orbit.target_focus * scale, orbit.focus_bounds_origin * scale);
    (orbit.target_radius, orbit.zoom_lower_limit) =
        (orbit.target_radius * scale, orbit.zoom_lower_limit * scale);
    [&mut orbit.radius, &mut orbit.zoom_upper_limit]
        .into_iter()
        .flatten()
        .for_each(|length| *length *= scale);
    match &mut orbit.focus_bounds_shape {
        Some(FocusBoundsShape::Sphere(sphere)) => sphere.radius *= scale,
        Some(FocusBoundsShape::Cuboid(cuboid)) => cuboid.half_size *= scale,
        None => {}
    }
}

pub fn end_step(
    mut rig: Rig,
    (landscape, current): (Res<Landscape>, Res<CurrentFrame>),
    window: Option<Single<&Window, With<PrimaryWindow>>>,
    touches: Res<Touches>,
    mut step: ResMut<Step>,
) {
    let Some((before, scale)) = step.0.take() else { return };
    scale_lengths(rig.orbit(), scale.recip());
    let (mut pose, target) = (rig.pose(), rig.target());
    *rig.orbit() = PanOrbitCamera { force_update: false, ..before };
    let (old_pose, old_target) = (rig.pose(), rig.target());
    if pose.focus.distance(target.focus) < SETTLED * pose.distance {
        pose.focus = target.focus;
    }
    set_current(rig.orbit(), pose);
    set_target(rig.orbit(), target);

    let is_within_limits = (before.zoom_lower_limit..=before.zoom_upper_limit.unwrap_or(f32::MAX))
        .contains(&old_target.distance);
    match window.filter(|_| is_within_limits && target.distance != old_target.distance) {
        // Fingers have pinched, and the controller has zoomed towards its focus. The zoom belongs under them instead.
        Some(window) => {
            let fingers =
                Vec::from_iter(touches.iter().map(|touch| touch.position() * window.scale_factor()));
            let between = (!fingers.is_empty()).then(|| fingers.iter().sum::<Vec2>() / fingers.len() as f32);
            let size_px = window.physical_size().as_vec2();
            let pixel = between.or(window.physical_cursor_position()).unwrap_or(size_px / 2.0);
            let about = ground_at(pixel, &old_pose, size_px, &landscape);
            let unzoomed = Pose { distance: old_target.distance, ..target };
            rig.hold(zoomed(
                unzoomed,
                about,
                target.distance / old_target.distance,
                &landscape,
                current.frame(),
            ));
        }
        None if target != old_target && touches.iter().next().is_some() => rig.steer_to(target),
        None => {}
    }
}
