//! What could be named in the lens view: the largest spheres, and the best-linked nodes under a lens.

use glam::Vec2;
use orograph_draw::plane_from_world;
use orograph_lod::GraphContext;
use orograph_query::Thing;
use orograph_scene::{Candidate, LabelHelper, LabelId};
use orograph_stage::keep_first;

use crate::lens::frame::LensFrame;

/// How many spheres are considered outside the fisheyes, and inside each, at the usual density.
const MOST_NAMED: [f32; 2] = [40.0, 28.0];
/// A sphere of this radius has room for its name, in points.
const LEAST_INSCRIBED: f32 = 20.0;

impl LensFrame {
    pub(crate) fn label_candidates(&self, context: &GraphContext, helper: &LabelHelper) -> Vec<Candidate> {
        let point = helper.camera.pixels_per_point;
        let nearness = |at: Vec2| {
            self.foci().iter().map(|focus| 1.0 - at.distance(focus.at) / focus.radius).fold(0.0, f32::max)
        };
        let mut ranked = [Vec::new(), Vec::new()];
        for (index, ((sphere, hub, is_magnified), size)) in self.hubs(context).zip(self.sizes()).enumerate() {
            let is_wanted = if size == 1 { helper.settings.nodes } else { helper.settings.clusters };
            if is_wanted && helper.camera.may_see(sphere.at, 0.0) {
                let weight = sphere.radius_px
                    * (size as f32).sqrt().sqrt()
                    * (0.3 + nearness(plane_from_world(sphere.at)));
                ranked[usize::from(is_magnified)].push((weight, index, hub));
            }
        }
        let mut candidates = Vec::new();
        for (zone, mut ranking) in ranked.into_iter().enumerate() {
            let lenses = if zone == 1 { self.foci().len() } else { 1 };
            let most = (MOST_NAMED[zone] * helper.settings.density) as usize * lenses;
            keep_first(&mut ranking, most, |a, b| b.0.total_cmp(&a.0));
            candidates.extend(ranking.into_iter().filter_map(|(weight, index, hub)| {
                let (node, group) = ((helper.node)(hub)?, self.group(index, context));
                let id = if let Thing::Cluster(cluster) = group.namesake {
                    LabelId::Cluster(cluster)
                } else {
                    node.id
                };
                let (priority, radius_pt) = (
                    weight * (helper.grace)(id).powi(2) * if zone == 1 { 100.0 } else { 1.0 },
                    node.gap_px / point,
                );
                Some(Candidate {
                    id,
                    priority,
                    is_strong: group.size > 1,
                    size_pt: if radius_pt > 1.5 * LEAST_INSCRIBED { 13.0 } else { 11.0 },
                    gap_px: if radius_pt > LEAST_INSCRIBED { 0.0 } else { node.gap_px },
                    ..node
                })
            }));
        }
        candidates
    }
}
