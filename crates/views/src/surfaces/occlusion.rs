//! What opaque surfaces hide from names and from the pointer.

use glam::Vec3;
use orograph_draw::{Camera, world_from_space};
use orograph_graph::Hierarchy;
use orograph_lod::Cut;

use crate::isosurface::context::SurfaceContext;

/// What is inside a surface of less opacity than this is named and picked.
const SEE_THROUGH: f32 = 0.6;

impl SurfaceContext<'_> {
    /// The part of a cut that can be made out through the surfaces.
    pub fn seen_through(&self, cut: &Cut, camera: &Camera) -> Cut {
        cut.narrowed(self.context.lod, |patch| self.opacity(patch, camera) < SEE_THROUGH)
    }

    /// Whether a surface in space that is closed in `seen` lies between a point and the camera. Those that are small beside
    /// `leeway` do not count.
    pub fn hides(&self, point: Vec3, leeway: f32, seen: &Cut, camera: &Camera) -> bool {
        let (back, mut waiting) = (camera.towards_eye(point), vec![Hierarchy::ROOT]);
        let length = if camera.is_orthographic() { 4.0 } else { point.distance(camera.eye) };
        let gap =
            |centre: Vec3| centre.distance(point + back * (centre - point).dot(back).clamp(0.0, length));
        while let Some(patch) = waiting.pop() {
            let ((middle, reach), plan) =
                (self.anchors.spheres[patch as usize], &self.surfaces.plans[patch as usize]);
            let (centre, radius) = (world_from_space(plan.centre), 0.45 * plan.diameter);
            // An open cluster of clusters is still full of things, and a speck hides nothing large.
            let is_full = || {
                patch != Hierarchy::ROOT
                    && !self.context.lod.is_lowest(patch)
                    && !self.context.lod.is_spacer(patch)
                    && self.diameters_away(patch, camera) > 1.0
            };
            if gap(centre) < radius
                && centre.distance(point) > radius
                && radius > 4.0 * leeway
                && (!seen.is_open(patch) || is_full())
            {
                return true;
            } else if seen.is_open(patch) && gap(middle) < reach {
                waiting.extend(self.context.lod.tree.cluster(patch).children.clone());
            }
        }
        false
    }
}
