//! How thick the bundles of one owner are for their weight. It does not depend on the view, so that
//! bundles can be compared, and keep their thickness as their routed edges part.

use std::collections::BTreeMap;

use orograph_lod::GraphContext;
use orograph_scene::Backdrop;
use orograph_stage::{quantile, thinned};

use crate::bundles::breadth;
use crate::isosurface::Surfaces;

const SAMPLED_NODES: usize = 6000;
/// The share of their owner that bundles cover at most, and of the smaller end's diameter that one spans.
const COVERED: f32 = 0.3;
const WIDEST: f32 = 0.4;

pub fn thickness_scale(owner: u32, context: &GraphContext, surfaces: &Surfaces, backdrop: Backdrop) -> f32 {
    let (lod, plan) = (context.lod, &surfaces.plans[owner as usize]);
    *plan.thickness_scale.get_or_init(|| {
        let own = lod.tree.cluster(owner);
        let spacing = plan.diameter
            / (own.size() as f32).powf(if backdrop == Backdrop::Space { 1.0 / 3.0 } else { 0.5 });
        // The part of the owner that holds a slot, with its middle and diameter.
        let part = |slot: u32| {
            let lineage = lod.tree.lineage(lod.tree.lowest_at(slot)).take_while(|&patch| patch != owner);
            match lineage.filter(|&patch| !lod.is_spacer(patch)).last() {
                Some(patch) => {
                    (patch, surfaces.plans[patch as usize].centre, surfaces.plans[patch as usize].diameter)
                }
                None => (slot, context.layout.point(lod.rank_at(slot)), 0.3 * spacing),
            }
        };
        let sample = thinned(lod.ranks_in(owner), SAMPLED_NODES);
        let (stride, mut bundles) = (own.size() as f32 / sample.len() as f32, BTreeMap::new());
        for slot in sample.filter_map(|&rank| lod.slot_of(rank)) {
            let from = part(slot);
            for &(other, edge) in
                context.edge_index.arcs(slot).iter().filter(|(other, _)| own.ranks.contains(other))
            {
                let to = part(other);
                if from.0 < to.0 {
                    let (weight, count, ..) = bundles.entry((from.0, to.0)).or_insert((
                        0.0,
                        0.0,
                        from.1.distance(to.1),
                        from.2.min(to.2),
                    ));
                    (*weight, *count) = (*weight + context.edge_index.weight(edge) * stride, *count + 1.0);
                }
            }
        }
        let ink: f32 =
            bundles.values().map(|&(weight, _, length, _)| breadth(weight, backdrop) * length).sum();
        // Of a sample, only the weights that rest on many edges can be trusted.
        let sure = bundles.values().filter(|&&(_, count, ..)| count >= stride.min(8.0));
        let fitting = sure.map(|&(weight, _, _, diameter)| WIDEST * diameter / breadth(weight, backdrop));
        quantile(fitting.chain([plan.diameter]).collect(), 0.02)
            .min(COVERED * plan.diameter.powi(2) / ink.max(f32::MIN_POSITIVE))
    })
}
