//! The layout's plane lies flat in the world: its x is the world's x, its y points along the world's negative z,
//! and height is the world's y. Sea level is 0.

use glam::{Vec2, Vec3};

/// The point of the world above a point of the layout.
pub fn world_from_plane(point: Vec2, height: f32) -> Vec3 {
    Vec3::new(point.x, height, -point.y)
}

/// The point of the layout beneath a point of the world.
pub fn plane_from_world(point: Vec3) -> Vec2 {
    Vec2::new(point.x, -point.z)
}

/// The point of the world that a point of a layout in space is.
#[inline]
pub fn world_from_space(point: Vec3) -> Vec3 {
    world_from_plane(point.truncate(), point.z)
}

/// The point of a layout in space that a point of the world is.
#[inline]
pub fn space_from_world(point: Vec3) -> Vec3 {
    plane_from_world(point).extend(point.y)
}
