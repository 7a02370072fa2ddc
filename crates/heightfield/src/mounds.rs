//! Relief too fine for the heightfield: a mound under every small cluster and every node.
//!
//! A field that resolved single nodes of a large graph would not fit in memory. Mounds are functions
//! instead, found by a walk down the patches, so they hold at any zoom and cost nothing unseen.

use std::ops::Range;

use glam::{Vec2, Vec4};
use orograph_draw::smoothstep;
use orograph_graph::Hierarchy;
use orograph_layout::Circle;
use orograph_lod::GraphContext;
use orograph_stage::rng_for;
use rayon::prelude::*;

/// Mounds fade out between these radii; the heightfield has the hills of larger clusters.
const LARGEST: [f32; 2] = [0.009, 0.025];
/// How far a mound reaches, in radii of its cluster and in spacings of its node.
const CLUSTER_REACH: f32 = 1.3;
const NODE_REACH: f32 = 0.9;
/// Height as a share of reach.
const CLUSTER_RISE: f32 = 0.34;
const NODE_RISE: f32 = 0.22;
/// Spurs run down each mound, or they would look like bubbles: how many, and how far they stand out.
const SPURS: [(f32, f32); 4] = [(3.0, 0.26), (5.0, 0.2), (8.0, 0.15), (13.0, 0.09)];

#[derive(Debug, Clone, Copy)]
struct Mound {
    centre: Vec2,
    reach: f32,
    height: f32,
}

/// The sum of the mounds at a point.
#[derive(Debug, Clone, Copy, Default)]
pub struct MoundSample {
    pub height: f32,
    pub slope: Vec2,
    /// How high on its mounds the point is, whatever their size; a top adds about 1, and a foot takes a little away.
    pub prominence: f32,
}

#[derive(Debug)]
pub struct Mounds {
    /// For each patch, x, y and the squared radius of a circle around all its mounds; then padding.
    bounds: [Vec<f32>; 3],
    /// For each patch, its own mound, its parts, and whether those are nodes.
    lod: Vec<(Mound, Range<u32>, bool)>,
    /// By slot.
    nodes: Vec<Mound>,
    /// Directions that turn the spurs of each mound their own way.
    turns: [Vec2; 64],
}

impl Mounds {
    pub fn new(context: &GraphContext) -> Self {
        let (lod, tree) = (context.lod, &context.lod.tree);
        let mound = |centre: Vec2, reach: f32, rise: f32| {
            let share = smoothstep(LARGEST[1], LARGEST[0], reach);
            Mound { centre, reach: if share > 0.0 { reach } else { 0.0 }, height: reach * rise * share }
        };
        let usual_degree = 2.0 * context.adjacency.pair_count() as f32 / context.graph.node_count() as f32;
        let node = |slot: u32| {
            let degree = context.edge_index.arcs(slot).len() as f32;
            let rise = NODE_RISE * 2.0 * (degree + 1.0) / (degree + usual_degree + 2.0);
            let (at, patch) = (context.layout.positions[lod.rank_at(slot) as usize], tree.lowest_at(slot));
            // The nodes that a filter leaves keep their mounds, however much room they now have.
            let share = lod.cluster(patch).map_or(1.0, |cluster| context.shown_share(cluster));
            let reach = NODE_REACH * lod.spacing_in(patch) * share.sqrt();
            // Nodes may lie close together, and in a given layout many on one spot. They share a mound, or it would be a needle.
            let overlap =
                |&rank: &u32| smoothstep(reach, 0.0, context.layout.positions[rank as usize].distance(at));
            let is_spaced = (context.layout.is_nested() && context.layout.cells.is_none()) || reach == 0.0;
            let crowd: f32 = if is_spaced { 1.0 } else { lod.ranks_in(patch).iter().map(overlap).sum() };
            mound(at, reach, rise / crowd)
        };
        let nodes: Vec<Mound> = (0..tree.nodes().len() as u32).into_par_iter().map(node).collect();
        let own = |((number, patch), circle): ((u32, &orograph_graph::Cluster), &Circle)| {
            let is_cluster = number != Hierarchy::ROOT && lod.cluster(number).is_some() && patch.size() > 1;
            let own = mound(
                circle.centre,
                CLUSTER_REACH * lod.radii[number as usize] * f32::from(is_cluster),
                CLUSTER_RISE,
            );
            (
                own,
                if patch.is_lowest() { patch.ranks.clone() } else { patch.children.clone() },
                patch.is_lowest(),
            )
        };
        let lod: Vec<_> = (0..).zip(tree.clusters()).zip(&lod.circles).map(own).collect();

        let mut radii = vec![0f32; lod.len()];
        for (number, (own, parts, are_nodes)) in lod.iter().enumerate().rev() {
            let reach = |part: u32| match (are_nodes, part as usize) {
                (true, slot) => (nodes[slot].centre, nodes[slot].reach),
                (false, child) => (lod[child].0.centre, radii[child]),
            };
            let reaches = parts.clone().map(reach).filter(|&(_, reach)| reach > 0.0);
            radii[number] =
                reaches.map(|(centre, reach)| centre.distance(own.centre) + reach).fold(own.reach, f32::max);
        }
        let centres = |axis: usize| lod.iter().map(|(own, ..)| own.centre[axis]).collect();
        let mut bounds: [Vec<f32>; 3] =
            [centres(0), centres(1), radii.iter().map(|radius| radius * radius).collect()];
        bounds.iter_mut().for_each(|list| list.extend([0.0; 3]));
        let mut rng = rng_for(0, 3);
        Self {
            bounds,
            lod,
            nodes,
            turns: std::array::from_fn(|_| Vec2::from_angle(rng.f32() * std::f32::consts::TAU)),
        }
    }

    /// The mounds at a point. They fade out as their reach falls to `grain`: first their spurs, then
    /// their shading, which aliases sooner than their height, and last that.
    pub fn at(&self, point: Vec2, grain: f32) -> MoundSample {
        let mut mounds_here = MoundSample::default();
        self.add_patches(0..1, point, grain, &mut mounds_here);
        mounds_here
    }

    /// The height of the mounds under the node at each rank, or 0 if the filter hides it. The nodes of
    /// a patch share one walk, which makes this several times as quick as asking for each.
    pub fn under_nodes(&self, context: &GraphContext) -> Vec<f32> {
        let under_patch = |near: &mut Vec<(Mound, usize)>, (own, slots, _): &(Mound, Range<u32>, bool)| {
            let points = self.nodes[slots.start as usize..slots.end as usize].iter().map(|node| node.centre);
            let radius = points.clone().map(|point| point.distance(own.centre)).fold(0.0, f32::max);
            near.clear();
            self.gather(0..1, Circle::new(own.centre, radius), near);
            let height = |point: Vec2| {
                let (mut mounds_here, mut under) = (MoundSample::default(), [0; 64]);
                // Which mounds a point is under cannot be predicted, so nothing branches on it.
                for mounds in near.chunks(under.len()) {
                    let count = (0..).zip(mounds).fold(0, |count, (place, (mound, _))| {
                        under[count] = place;
                        count + usize::from(mound.centre.distance_squared(point) < mound.reach * mound.reach)
                    });
                    under[..count].iter().for_each(|&place: &usize| {
                        self.add(&mounds[place].0, mounds[place].1, point, 0.0, &mut mounds_here)
                    });
                }
                mounds_here.height
            };
            Vec::from_iter(slots.clone().zip(points.map(height)))
        };
        let lowest = self.lod.par_iter().filter(|(.., are_nodes)| *are_nodes);
        let mut heights = vec![0.0; context.graph.node_count()];
        for (slot, height) in lowest.map_init(Vec::new, under_patch).collect::<Vec<_>>().into_iter().flatten()
        {
            heights[context.lod.rank_at(slot) as usize] = height;
        }
        heights
    }

    /// Lists the mounds in some patches that reach into a circle, each with its number.
    fn gather(&self, lod: Range<u32>, circle: Circle, near: &mut Vec<(Mound, usize)>) {
        let reaches = |centre: Vec2, reach: f32| {
            reach > 0.0 && centre.distance_squared(circle.centre) < (reach + circle.radius).powi(2)
        };
        let [xs, ys, squared_radii] = &self.bounds;
        for number in lod.start as usize..lod.end as usize {
            if !reaches(Vec2::new(xs[number], ys[number]), squared_radii[number].sqrt()) {
                continue;
            }
            let (own, parts, are_nodes) = &self.lod[number];
            near.extend(reaches(own.centre, own.reach).then_some((*own, number)));
            if *are_nodes {
                let nodes = parts.clone().map(|slot| (self.nodes[slot as usize], slot as usize));
                near.extend(nodes.filter(|(node, _)| reaches(node.centre, node.reach)));
            } else {
                self.gather(parts.clone(), circle, near);
            }
        }
    }

    fn add_patches(&self, lod: Range<u32>, point: Vec2, grain: f32, mounds_here: &mut MoundSample) {
        for first in lod.clone().step_by(4) {
            let [xs, ys, squared_radii] =
                self.bounds.each_ref().map(|list| Vec4::from_slice(&list[first as usize..]));
            let (dx, dy) = (xs - point.x, ys - point.y);
            let mut hits = (dx * dx + dy * dy).max(Vec4::splat(grain * grain)).cmplt(squared_radii).bitmask();
            while hits != 0 && first + hits.trailing_zeros() < lod.end {
                self.add_patch((first + hits.trailing_zeros()) as usize, point, grain, mounds_here);
                hits &= hits - 1;
            }
        }
    }

    fn add_patch(&self, number: usize, point: Vec2, grain: f32, mounds_here: &mut MoundSample) {
        let (own, parts, are_nodes) = &self.lod[number];
        let is_under = |mound: &Mound| {
            mound.centre.distance_squared(point).max(grain * grain) < mound.reach * mound.reach
        };
        if is_under(own) {
            self.add(own, number, point, grain, mounds_here);
        }
        if !are_nodes {
            return self.add_patches(parts.clone(), point, grain, mounds_here);
        }
        let nodes = (parts.start as usize..).zip(&self.nodes[parts.start as usize..parts.end as usize]);
        nodes
            .filter(|(_, node)| is_under(node))
            .for_each(|(slot, node)| self.add(node, slot, point, grain, mounds_here));
    }

    // Inlined, the fading and the slope vanish where only the height is asked for.
    #[inline(always)]
    fn add(&self, mound: &Mound, number: usize, point: Vec2, grain: f32, mounds_here: &mut MoundSample) {
        let (outward, distance) = (point - mound.centre).normalize_and_length();
        let (samples, share) =
            (if grain > 0.0 { mound.reach / grain } else { f32::MAX }, distance / mound.reach);
        // Powers of the direction, as a complex number, are the waves around the mound.
        let (mut wave, mut before) = (outward.rotate(outward), outward);
        let (mut spurs, mut twist) = (0.0, 0.0);
        for (index, (count, depth)) in SPURS.into_iter().enumerate() {
            (wave, before) = (wave.rotate(before), wave);
            let turned = wave.rotate(self.turns[(number * (2 * index + 3) + 17 * index + number / 64) % 64]);
            let depth = depth * smoothstep(1.0, 3.0, samples / count);
            (spurs, twist) = (spurs + depth * turned.x, twist - depth * count * turned.y);
        }
        // A cone with a rounded top, whose foot runs out flat. Spurs fade towards the foot.
        let warped = share * (1.0 + spurs * (1.0 - share));
        let rounded = (warped * warped + 0.02).sqrt();
        let rise = (1.0 - rounded).max(0.0);
        let presence = smoothstep(1.0, 2.5, samples) * mound.height;
        let (height, steepness) =
            (presence * rise * rise * (2.0 - rise), presence * rise * (4.0 - 3.0 * rise) * warped / rounded);
        let warping = outward * (1.0 + spurs * (1.0 - 2.0 * share)) + outward.perp() * twist * (1.0 - share);
        mounds_here.height += height;
        let shading = smoothstep(2.0, 5.5, samples);
        mounds_here.slope -= warping * (shading * steepness / mound.reach);
        mounds_here.prominence +=
            shading * (height - presence * 1.5 * rise * (1.0 - rise)) / (NODE_RISE * mound.reach);
    }
}
