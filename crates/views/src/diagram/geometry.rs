//! What flat diagrams need to know of the plane.

use glam::{Vec2, Vec3};
use orograph_draw::{Camera, Rect, world_from_plane};

/// The part of the plane that is in view, and the pixels to a unit at its focus.
pub fn plane_in_view(camera: &Camera) -> (Rect, f32) {
    let corners =
        camera.footprint(0.0, if camera.is_orthographic() { 2.0 } else { 4.0 * camera.focus_distance });
    (Rect::around(corners.into_iter()), camera.focal_length_px / camera.focus_distance)
}

/// The corners of the box around some points of the plane, in the world.
pub fn corners_around(points: impl Iterator<Item = Vec2>, margin: Vec2) -> [Vec3; 4] {
    let Rect { min, max } = Rect::around(points);
    let (low, high) = (min - margin, max + margin);
    [low, low.with_x(high.x), high, high.with_x(low.x)].map(|corner| world_from_plane(corner, 0.0))
}
