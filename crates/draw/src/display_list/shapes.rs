//! The shapes of a display list, besides its dots and lines.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, Vec3};

use crate::color::Rgb;
use crate::coordinates::world_from_plane;
use crate::display_list::mesh::Mesh;
use crate::display_list::pick_id::PickId;

/// A point of a curve.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CurveVertex {
    /// Where it is in the world.
    pub at: Vec3,
    /// The direction of the curve there.
    pub way: Vec3,
    /// Half its width, in the world.
    pub half_width: f32,
    /// Its colour.
    pub color: Rgb,
}

/// A shaded sphere of a fixed size on screen. Spheres lie over all curves, and intersect as if their middles were equally near.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ShadedSphere {
    /// Where it is in the world.
    pub at: Vec3,
    /// Its radius.
    pub radius_px: f32,
    /// What it stands for.
    pub id: PickId,
    /// Its colour.
    pub color: Rgb,
}

/// A rectangle in the plane. Rectangles lie under all curves, each over those before it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rectangle {
    /// Its lower left and upper right corner in the layout.
    pub corners: [Vec2; 2],
    /// Its colour.
    pub color: Rgb,
    /// From 0 to 1.
    pub opacity: f32,
    /// How many boxes lie around it.
    pub level: u32,
    /// What it stands for.
    pub id: PickId,
    /// What tells apart the rectangles of one id, from one layout to the next.
    pub key: [u8; 2],
}

impl Rectangle {
    /// Its corners in the world, in the order of a strip that faces up.
    pub fn strip(&self) -> [Vec3; 4] {
        let [low, high] = self.corners;
        [low, low.with_x(high.x), low.with_y(high.y), high].map(|corner| world_from_plane(corner, 0.0))
    }
}

/// A flat, round area behind all else, whose colour changes towards its rim.
#[derive(Debug, Clone, PartialEq)]
pub struct Disc {
    /// Its middle in the world.
    pub centre: Vec3,
    /// Points all around it. The last is the first.
    pub rim: Vec<Vec3>,
    /// The colours at its middle and at its rim.
    pub colors: [Rgb; 2],
    /// From 0 to 1.
    pub opacity: f32,
}

impl Disc {
    /// Shares of the way to its rim, each with its colour. Between two, the colour changes evenly.
    pub fn stops(&self) -> impl Iterator<Item = (f32, Rgb)> {
        [0.0, 0.5, 0.68, 0.8, 0.88, 0.93, 0.965, 0.987, 1.0]
            .map(|share: f32| {
                (share, self.colors[0].mix(self.colors[1], (1.0 - (1.0 - share * share).sqrt()).powf(1.3)))
            })
            .into_iter()
    }
}

/// A polyline of varying width and colour.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    /// Its points.
    pub vertices: Range<usize>,
    /// From 0 to 1.
    pub opacity: f32,
    /// On a plane or on the land, a higher one lies on top.
    pub layer: u32,
    /// How round it is shaded, from 0 for an outline to 1.
    pub relief: f32,
    /// The control points of the Bezier curve that it follows when seen from above, if it follows one.
    pub bezier: Option<[Vec3; 4]>,
    /// What it stands for.
    pub id: PickId,
}

impl Curve {
    /// Eight bits would round an opacity below `faintest` away. So by a `lot` from 0 to 1, fewer curves get that much.
    #[inline]
    pub fn stochastic_opacity(wanted: f32, faintest: f32, random_key: f32) -> f32 {
        wanted.max(faintest) * (8.0 * (wanted / faintest - 0.875 * random_key)).clamp(0.0, 1.0)
    }
}

/// The translucent hull of a cluster.
#[derive(Debug, Clone)]
pub struct Isosurface {
    /// The patch of the LOD tree that it surrounds, which is its pick id.
    pub patch: u32,
    /// Its colour.
    pub color: Rgb,
    /// From 0 to 1.
    pub opacity: f32,
    /// In space, the opacity that its rim adds, as that of a bubble does.
    pub rim: f32,
    /// In space, how strongly it is shaded, from 0 to 1.
    pub relief: f32,
    /// On a plane, a higher one lies on top.
    pub layer: u32,
    /// Its mesh, as fine as the view needs.
    pub mesh: Arc<Mesh>,
}
