//! What the camera looks at, and so turns and zooms about.

use glam::Vec3;
use orograph_draw::{Camera, space_from_world};
use orograph_graph::Hierarchy;

use crate::ground::Backdrop;
use crate::scene_context::SceneContext;

/// A cluster whose radius is this share of the picture's height is where the camera is.
const FILLING_SHARE: f32 = 0.3;

impl SceneContext<'_> {
    /// The innermost cluster around a point of the ground that fills the picture.
    pub fn cluster_filling(&self, point: Vec3, camera: &Camera) -> u32 {
        let least = FILLING_SHARE * camera.size_px.y / camera.pixels_per_unit(point);
        let is_large = |&cluster: &u32| self.context.radius_of(cluster) >= least;
        self.context
            .clusters_at(space_from_world(point))
            .take_while(is_large)
            .last()
            .unwrap_or(Hierarchy::ROOT)
    }

    /// What a ray is aimed at, within `reach`: the ground or, in space, the middle of the first cluster of nodes.
    pub fn aim_of(&self, origin: Vec3, direction: Vec3, reach: f32) -> Option<Vec3> {
        if self.ground.backdrop != Backdrop::Space {
            return self.ground.hit(origin, direction, reach);
        } else if let Some(constraint) = self.capabilities.constraint {
            return Some(constraint.aim_of(origin, direction));
        }
        // A ray that only passes between the parts of a patch goes by that patch.
        let (tree, mut waiting, mut best) = (&self.context.lod.tree, vec![Hierarchy::ROOT], None);
        while let Some(patch) = waiting.pop() {
            let ((centre, radius), own) = (self.anchors.spheres[patch as usize], tree.cluster(patch));
            let along = (centre - origin).dot(direction);
            if centre.distance(origin + direction * along.max(0.0)) < radius {
                waiting.extend(own.children.clone());
                let key = (!own.is_lowest(), if own.is_lowest() { along } else { radius });
                if along > 0.0 && patch != Hierarchy::ROOT && best.is_none_or(|(other, _)| key < other) {
                    best = Some((key, along));
                }
            }
        }
        // One that misses all goes by the top-level patch that it passes closest.
        let closest = || {
            let centres = tree
                .cluster(Hierarchy::ROOT)
                .children
                .clone()
                .map(|patch| self.anchors.spheres[patch as usize].0 - origin);
            let offset = centres.max_by(|a, b| {
                a.normalize_or_zero().dot(direction).total_cmp(&b.normalize_or_zero().dot(direction))
            });
            offset.map(|offset| offset.dot(direction)).filter(|&along| along > 0.0)
        };
        best.map(|(_, along)| along).or_else(closest).map(|along| origin + direction * along)
    }
}
