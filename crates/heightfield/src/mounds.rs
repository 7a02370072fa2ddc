//! Relief too fine for the heightfield: a mound under every small cluster and every node.
//!
//! A field that resolved single nodes of a large graph would not fit in memory. Mounds are functions
//! instead, found by a walk down the patches, so they hold at any zoom and cost nothing unseen.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::{Vec2, Vec4};
use orograph_draw::smoothstep;
use orograph_graph::Hierarchy;
use orograph_layout::Circle;
use orograph_lod::GraphContext;
use orograph_stage::{Cancelled, Progress, rng_for};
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
const TOP_ROUNDING: f32 = 0.02;
const LANES: usize = 16;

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
        let is_spaced = context.layout.is_nested() && context.layout.cells.is_none();
        let mut nodes = vec![Mound { centre: Vec2::ZERO, reach: 0.0, height: 0.0 }; tree.nodes().len()];
        by_lowest_patch(tree, &mut nodes).for_each_init(Vec::new, |points, (patch, nodes)| {
            points.clear();
            points.extend(lod.ranks_in(patch).iter().map(|&rank| context.layout.positions[rank as usize]));
            // The nodes that a filter leaves keep their mounds, however much room they now have.
            let share = lod.cluster(patch).map_or(1.0, |cluster| context.shown_share(cluster));
            let reach = NODE_REACH * lod.spacing_in(patch) * share.sqrt();
            for ((slot, node), &at) in tree.cluster(patch).ranks.clone().zip(nodes).zip(&*points) {
                let degree = context.edge_index.arcs(slot).len() as f32;
                let rise = NODE_RISE * 2.0 * (degree + 1.0) / (degree + usual_degree + 2.0);
                // Nodes may lie close together, and in a given layout many on one spot. They share a mound, or it would be a needle.
                *node = mound(
                    at,
                    reach,
                    rise / if is_spaced || reach == 0.0 { 1.0 } else { crowd(points, at, reach) },
                );
            }
        });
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
    pub fn under_nodes(&self, context: &GraphContext, progress: &Progress) -> Result<Vec<f32>, Cancelled> {
        let (tree, level) = (&context.lod.tree, Level::new());
        let mut by_slot = vec![0.0; self.nodes.len()];
        by_lowest_patch(tree, &mut by_slot).try_for_each_init(Vec::new, |near, (patch, heights)| {
            let (centre, nodes) = (self.lod[patch as usize].0.centre, &self.nodes[tree.cluster(patch).span()]);
            let radius = nodes.iter().map(|node| node.centre.distance(centre)).fold(0.0, f32::max);
            near.clear();
            self.gather(0..1, Circle::new(centre, radius), near);
            dispatch!(level, simd => for (nodes, heights) in nodes.chunks(LANES).zip(heights.chunks_mut(LANES)) {
                let points = [0, 1].map(|axis| std::array::from_fn(|lane| nodes[lane.min(nodes.len() - 1)].centre[axis]));
                heights.copy_from_slice(&self.heights_at(simd, &points, near)[..nodes.len()]);
            });
            progress.check()
        })?;
        Ok(tree.ranks().par_iter().map(|&slot| by_slot.get(slot as usize).copied().unwrap_or(0.0)).collect())
    }

    /// The height that [`Self::add`] gives at no grain, summed over some mounds, for sixteen points at once.
    #[inline(always)]
    fn heights_at<S: Simd>(
        &self,
        simd: S,
        [xs, ys]: &[[f32; LANES]; 2],
        mounds: &[(Mound, usize)],
    ) -> [f32; LANES] {
        let (xs, ys, zero) =
            (f32x16::from_slice(simd, xs), f32x16::from_slice(simd, ys), f32x16::splat(simd, 0.0));
        let mut heights = zero;
        for &(mound, number) in mounds {
            let (x, y) = (xs - mound.centre.x, ys - mound.centre.y);
            let squared = x * x + y * y;
            let is_under = squared.simd_lt(zero + mound.reach * mound.reach);
            if is_under.to_bitmask() == 0 {
                continue;
            }
            let distance = squared.sqrt();
            let (share, scale) =
                (distance * mound.reach.recip(), (zero + 1.0) / distance.max(zero + f32::MIN_POSITIVE));
            let mut before = (x * scale, y * scale);
            let mut wave = (before.0 * before.0 - before.1 * before.1, before.0 * before.1 * 2.0);
            let mut spurs = zero;
            for (index, (_, depth)) in SPURS.into_iter().enumerate() {
                (wave, before) =
                    ((wave.0 * before.0 - wave.1 * before.1, wave.1 * before.0 + wave.0 * before.1), wave);
                let turn = self.turn_of(number, index) * depth;
                spurs += wave.0 * turn.x - wave.1 * turn.y;
            }
            let warped = share * (spurs * (zero + 1.0 - share) + 1.0);
            let rise = (zero + 1.0 - (warped * warped + TOP_ROUNDING).sqrt()).max(zero);
            heights += is_under.select(rise * rise * (zero + 2.0 - rise) * mound.height, zero);
        }
        heights.into()
    }

    #[inline(always)]
    fn turn_of(&self, number: usize, spur: usize) -> Vec2 {
        self.turns[(number * (2 * spur + 3) + 17 * spur + number / 64) % 64]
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
            let turned = wave.rotate(self.turn_of(number, index));
            let depth = depth * smoothstep(1.0, 3.0, samples / count);
            (spurs, twist) = (spurs + depth * turned.x, twist - depth * count * turned.y);
        }
        // A cone with a rounded top, whose foot runs out flat. Spurs fade towards the foot.
        let warped = share * (1.0 + spurs * (1.0 - share));
        let rounded = (warped * warped + TOP_ROUNDING).sqrt();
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

/// Each patch that holds nodes, with its part of some values by slot.
fn by_lowest_patch<'a, T: Send>(
    tree: &Hierarchy,
    mut values: &'a mut [T],
) -> impl ParallelIterator<Item = (u32, &'a mut [T])> {
    let (mut parts, mut slot) = (Vec::new(), 0);
    while !values.is_empty() {
        let patch = tree.lowest_at(slot);
        parts.extend(values.split_off_mut(..tree.cluster(patch).size()).map(|own| (patch, own)));
        slot = tree.cluster(patch).ranks.end;
    }
    parts.into_par_iter()
}

/// How many of some points share a mound with the one at `at`. Those farther away count for less.
fn crowd(points: &[Vec2], at: Vec2, reach: f32) -> f32 {
    let overlaps = |four: &[Vec2]| {
        let [x, y] = [0, 1].map(|axis| {
            Vec4::from_array(std::array::from_fn(|lane| four.get(lane).map_or(1e9, |point| point[axis])))
                - at[axis]
        });
        let nearness = (1.0 - (x * x + y * y).sqrt() / reach).max(Vec4::ZERO);
        nearness * nearness * (3.0 - 2.0 * nearness)
    };
    points.chunks(4).map(overlaps).sum::<Vec4>().element_sum()
}
