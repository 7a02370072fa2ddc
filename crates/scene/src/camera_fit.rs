//! The pose in which some points fill the viewport.

use glam::{Vec2, Vec3};
use orograph_draw::{CameraAngle, Pose, Rect, Viewport, plane_from_world};
use orograph_layout::Point;

use crate::ground::{Backdrop, Ground};

/// The flattest and the steepest oblique view, in degrees.
const OBLIQUE: [f32; 2] = [36.0, 54.0];

/// The pose, from the direction of `from`, in which the points fill the viewport. `whole` is the camera's angle, if they
/// span the whole graph.
pub fn fit_camera(
    from: Pose,
    points: &[Vec3],
    whole: Option<CameraAngle>,
    zoom: f32,
    ground: &Ground,
    viewport: &Viewport,
) -> Pose {
    let (low, high) = Vec3::bounds(points.iter().copied());
    let span = low.distance(high).max(1e-4);
    let mut pose = Pose { focus: low.midpoint(high), distance: 2.0 * span, ..from };

    let may_tilt = ground.backdrop == Backdrop::Land
        && matches!(whole, Some(CameraAngle::Overview | CameraAngle::Below));
    let margin = if whole == Some(CameraAngle::Side) { 1.0 } else { 0.95 };
    let is_covered = |pose: Pose| {
        let camera = pose.camera(viewport.size_px, 1.0);
        let mut seen = points.iter().filter_map(|&point| camera.project(point));
        whole.is_some() && seen.any(|at| viewport.avoid.holds(&Rect::at(at, Vec2::ZERO)))
    };
    let step = |mut pose: Pose, window: Rect| {
        let camera = pose.camera(viewport.size_px, 1.0);
        let filled = window.size().max(Vec2::ONE) * margin;
        let seen = Rect::around(points.iter().filter_map(|&point| camera.project(point)));
        let shift = (seen.centre() - window.centre()) * pose.distance / camera.focal_length_px;
        pose.focus += pose.rotation() * Vec3::new(shift.x, -shift.y, 0.0) * 0.6;
        pose.distance = (pose.distance * (seen.size() / filled).max_element().powf(0.5)).max(0.6 * span);
        if may_tilt {
            // Tilt until the island has the shape of the window.
            let share = seen.size() / filled;
            let tilt = (pose.pitch.abs() * (share.x / share.y).powf(0.3))
                .clamp(OBLIQUE[0].to_radians(), OBLIQUE[1].to_radians());
            pose.pitch = tilt.copysign(pose.pitch);
        }
        pose
    };
    pose = (0..16).fold(pose, |pose, _| step(pose, viewport.window));

    // Where the legend covers something, the picture gives way by the window's left edge or its bottom one.
    let giving_way = |most: Vec2| {
        let (mut pose, mut window) = (pose, viewport.window);
        for turn in 0..48 {
            if turn < 32 && is_covered(pose) {
                (window.min.x, window.max.y) = (window.min.x + most.x / 32.0, window.max.y - most.y / 32.0);
            }
            pose = step(pose, window);
        }
        pose
    };
    let sideways = giving_way(Vec2::X * viewport.avoid.max.x.min(0.14 * viewport.size_px.x));
    let upwards =
        is_covered(pose).then(|| giving_way(Vec2::Y * viewport.avoid.size().y.min(0.3 * viewport.size_px.y)));
    let is_better = |other: &Pose| !is_covered(*other) && other.distance < sideways.distance;
    pose = upwards.filter(is_better).unwrap_or(sideways);
    if ground.backdrop == Backdrop::Space {
        return Pose { distance: pose.distance / zoom, ..pose };
    } else if pose.is_orthographic() {
        return Pose {
            focus: ground.ground_at(plane_from_world(pose.focus)),
            distance: pose.distance / zoom,
            ..pose
        };
    }
    // Slide the focus along the line of sight to the level of the land, so that orbits turn about it.
    let (back, level) = (pose.rotation() * Vec3::Z, low.y + 0.3 * (high.y - low.y));
    let slide = ((level - pose.focus.y) / back.y).clamp(-0.3 * span, 0.3 * span);
    ground.cleared(Pose {
        focus: pose.focus + back * slide,
        distance: (pose.distance - slide) / zoom,
        ..pose
    })
}
