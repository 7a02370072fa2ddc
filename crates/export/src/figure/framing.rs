//! Where a figure looks from.

use glam::{Vec2, Vec3};
use orograph_atlas::Scene;
use orograph_draw::{Camera, CameraAngle, Pose, Rect, Viewport, plane_from_world, world_from_plane};
use orograph_graph::Hierarchy;
use orograph_scene::Backdrop;
use orograph_stage::StageError;

use crate::Framing;

/// An oblique view reaches to the horizon. What lies beyond this many times its distance is no part of its place.
const REACH: f32 = 2.5;
const MOST_SAMPLED_NODES: usize = 100_000;

/// The view from straight above, unless it is of space. `legend` is the corner to keep free.
pub fn pose(scene: &Scene, framing: Framing, legend: Rect) -> Result<Pose, StageError> {
    let (size, mut wanted) = (framing.size.as_vec2(), scene.settings.camera.clone());
    let mut viewport = Viewport::whole(size);
    let is_spatial = scene.content.ground.backdrop == Backdrop::Space;
    (wanted.angle, viewport.avoid) = (if is_spatial { wanted.angle } else { CameraAngle::Top }, legend);
    let framed = || scene.view_context().start_pose(&wanted, &viewport);
    // A saved pose or a bookmark may be oblique too.
    let (mut pose, window) = framing.seen.map_or_else(|| framed().map(|pose| (pose, size)), Ok)?;
    if is_spatial || scene.content.capabilities.places_own_marks {
        // A narrower figure must hold all that the window does.
        pose.distance *= (window.x / window.y * size.y / size.x).max(1.0);
    } else if !pose.is_orthographic() || window != size {
        return Ok(from_above(scene, pose, window, size));
    } else if framing.seen.is_none()
        && wanted.pose.is_empty()
        && wanted.focus.is_empty()
        && wanted.zoom == 1.0
    {
        pose.distance *= overhang(scene, &pose.camera(size, 1.0)).max(1.0);
    }
    Ok(pose)
}

/// The top view, turned alike, that holds the nodes which a pose shows in a window.
fn from_above(scene: &Scene, seen: Pose, window: Vec2, size: Vec2) -> Pose {
    let (camera, mut top) = (seen.camera(window, 1.0), Pose { pitch: CameraAngle::Top.pitch(true), ..seen });
    let is_seen = |at: &Vec3| camera.may_see(*at, 0.0);
    let context = scene.graph_context();
    let shown = context.shown_in(Hierarchy::ROOT);
    let sampled = orograph_stage::thinned(shown, MOST_SAMPLED_NODES)
        .map(|&rank| scene.content.ground.nodes[rank as usize]);
    let near = sampled.filter(|at| seen.is_orthographic() || at.distance(camera.eye) < REACH * seen.distance);
    let lit = scene.content.highlight.marks.dots(&camera, 0.0).map(|dot| dot.at);
    let turn = Vec2::from_angle(seen.yaw);
    let unturned =
        near.chain(lit).filter(is_seen).map(|at| (turn * Vec2::new(1.0, -1.0)).rotate(plane_from_world(at)));
    let (low, high) = unturned.fold((Vec2::MAX, Vec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
    if low.x <= high.x {
        let height = 1.15 * (high.y - low.y).max((high.x - low.x) * size.y / size.x);
        top.focus = world_from_plane(turn.rotate(low.midpoint(high)), seen.focus.y);
        top.distance = (height / 2.0 / (Pose::FIELD_OF_VIEW / 2.0).tan()).max(0.5 * seen.distance);
    }
    top
}

/// How many times as large the picture would have to be to hold the circles, which reach past the land.
fn overhang(scene: &Scene, camera: &Camera) -> f32 {
    let (layout, half) = (&scene.map.layout, camera.size_px / 2.0);
    let tops = scene.map.hierarchy.cluster(Hierarchy::ROOT).children.clone();
    let reach = |number: u32| {
        let circle = layout.circles[number as usize];
        let middle = world_from_plane(circle.centre, 0.0);
        let farthest =
            (camera.project(middle)? - half).abs() + circle.radius * camera.pixels_per_unit(middle);
        Some(1.03 * (farthest / half).max_element())
    };
    tops.filter(|&number| {
        layout.is_nested() && layout.cells.is_none() && !scene.graph_context().shown_in(number).is_empty()
    })
    .filter_map(reach)
    .fold(0.0, f32::max)
}
