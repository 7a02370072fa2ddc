use std::ops::Range;

use glam::Vec3;

/// One level of detail of a surface, in the layout's coordinates.
#[derive(Debug, Clone, Default)]
pub struct Mesh {
    /// How far it may be from the finest one.
    pub error: f32,
    /// Its vertices.
    pub points: Vec<Vec3>,
    /// In space, the outward normal of each.
    pub normals: Vec<Vec3>,
    /// In space its closed hull, anticlockwise from outside. In the plane, its inside.
    pub triangles: Vec<[u32; 3]>,
    /// In the plane, the points of each closed outline.
    pub rings: Vec<Range<usize>>,
}
