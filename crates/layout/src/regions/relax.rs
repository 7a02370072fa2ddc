//! Moves the nodes inside their regions, so that neighbours gather and nodes face the borders that they have edges across.
//!
//! Near nodes repel, borders repel, and an edge attracts as in t-SNE: most at about the spacing of the nodes, and less beyond. In
//! a round every lowest cluster is an independent job, which sees the others as they were when the round began.
//!
//! Each lane is one node and adds its terms in order, so every instruction set gives the same bits. A step costs O(k²) for a small
//! cluster. A large one is sorted into tiles, and only near tiles meet, for O(k + edges).

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::Vec2;
use orograph_graph::{Adjacency, Hierarchy};
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::Circle;
use crate::cells::Cells;
use crate::circles::grid::visit_pairs;
use crate::forces::vectors::{LANES, Lanes};
use crate::polygon::{HalfPlane, area_and_centroid, half_planes};
use crate::warp::{Warp, wave};

const ROUNDS: u32 = 3;
const STEPS: u32 = 8;
/// Lengths are in spacings of the nodes. Nodes repel within this distance, and borders within the second.
const NODE_RANGE: f32 = 1.35;
const BORDER_RANGE: f32 = 0.5;
/// No node comes nearer to a border than this.
const MARGIN: f32 = 0.03;
const NODE_REPULSION: f32 = 0.3;
const BORDER_REPULSION: f32 = 0.5;
/// Keeps the repulsion of coincident nodes finite. It is a squared distance.
const SOFTENING: f32 = 0.04;
/// An edge of length d is a spring of stiffness `ATTRACTION / (1 + FADING d²)`, and of a share of that if it crosses a border.
const ATTRACTION: f32 = 1.9;
const FADING: f32 = 1.5;
const CROSSING_SHARE: f32 = 0.55;
/// The edges of a node of this degree attract half as much.
const HUB_DEGREE: f32 = 250.0;
/// Those across a border do so from this many more than three.
const DENSE_DEGREE: f32 = 3.0;
/// A step is `GAIN` times the force over the stiffness, plus a share of the last step, and at most so long along each axis.
const GAIN: f32 = 1.1;
const MOMENTUM: f32 = 0.75;
const LONGEST_STEP: f32 = 0.8;
/// The most nodes of a cluster whose edges go into a dense matrix.
pub const MOST_DENSE: usize = 96;
/// A cluster of more nodes gets only one round.
const MANY: usize = 2000;

/// The units of progress that it reports.
pub fn work(node_count: usize) -> u64 {
    u64::from(ROUNDS) * node_count as u64 / 2
}

/// Moves the node of each rank. `ranked` is numbered by rank.
pub fn relax(
    positions: &mut Vec<Vec2>,
    ranked: &Adjacency,
    hierarchy: &Hierarchy,
    cells: &Cells,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let mut lowest =
        Vec::from_iter((0..).zip(hierarchy.clusters()).filter(|(_, cluster)| cluster.is_lowest()));
    lowest.sort_unstable_by_key(|(_, cluster)| cluster.ranks.start);
    let scales: Vec<EdgeScale> =
        (0..positions.len() as u32).into_par_iter().map(|rank| EdgeScale::of(ranked.arcs(rank))).collect();
    let (level, mut moved) = (Level::new(), positions.clone());
    for round in 0..ROUNDS {
        let mut rest = &mut moved[..];
        let jobs =
            Vec::from_iter(lowest.iter().filter_map(|&(number, cluster)| {
                Some((number, cluster, rest.split_off_mut(..cluster.size())?))
            }));
        let graph = Snapshot { positions, ranked, scales: &scales };
        jobs.into_par_iter().try_for_each(|(number, cluster, out)| {
            out.copy_from_slice(&graph.positions[cluster.span()]);
            // A vast cluster is a star or the like, which more rounds would not improve.
            if cluster.size() > 1 && (cluster.size() <= MANY || round % 2 == 1) {
                ClusterJob::new(cluster.ranks.clone(), cells.corners(number), &cells.warp, out)
                    .relax(level, &graph, out);
            }
            progress.advance(cluster.size() as u64 / 2)
        })?;
        std::mem::swap(positions, &mut moved);
    }
    Ok(())
}

/// How the edges of a node attract.
#[derive(Clone, Copy)]
struct EdgeScale {
    /// One over the summed roots of their weights, so that a node with many edges is not crushed.
    share: f32,
    /// Below 1 for a hub, whose neighbours could not all lie beside it.
    damping: f32,
    /// What its edges across a border count for. With many, they would drag its whole cluster into one corner.
    crossing: f32,
}

impl EdgeScale {
    fn of(arcs: impl ExactSizeIterator<Item = (u32, f32)>) -> Self {
        let (degree, sum): (_, f32) = (arcs.len(), arcs.map(|(_, weight)| weight.sqrt()).sum());
        Self {
            share: sum.max(1e-9).recip(),
            damping: (1.0 + degree as f32 / HUB_DEGREE).recip(),
            crossing: CROSSING_SHARE / (1.0 + degree.saturating_sub(3) as f32 / DENSE_DEGREE),
        }
    }

    #[inline(always)]
    fn attraction(self, other: Self, weight: f32) -> f32 {
        weight.sqrt() * (self.share + other.share) * self.damping.min(other.damping)
    }
}

/// The whole graph at the start of a round, by rank.
struct Snapshot<'a> {
    positions: &'a [Vec2],
    ranked: &'a Adjacency,
    scales: &'a [EdgeScale],
}

/// The x and y of sixteen nodes.
type Points = [Lanes; 2];

#[derive(Clone, Copy, Default)]
struct Block {
    at: Points,
    /// Where they are before the warp.
    straight: Points,
    velocity: Points,
    /// The springs that are not in the dense matrix, summed: their stiffness, and their force on a node at the origin.
    stiffness: Lanes,
    force: Points,
}

/// One lowest cluster, in units of the spacing of its nodes.
struct ClusterJob {
    ranks: Range<u32>,
    /// The origin and the unit.
    frame: Circle,
    warp: Warp,
    borders: Vec<HalfPlane>,
    /// The node in each lane, counted from the cluster's first.
    order: Vec<u32>,
}

impl ClusterJob {
    fn new(ranks: Range<u32>, corners: &[Vec2], warp: &Warp, positions: &[Vec2]) -> Self {
        let (area, centroid) = area_and_centroid(corners.iter().copied());
        let frame = Circle::new(centroid, (area / ranks.len() as f32).max(1e-30).sqrt());
        let local = Vec::from_iter(corners.iter().map(|corner| (corner - centroid) / frame.radius));
        let mut order = Vec::from_iter(0..ranks.len() as u32);
        if order.len() > MOST_DENSE {
            let by = |axis: usize| {
                move |&a: &u32, &b: &u32| {
                    positions[a as usize][axis].total_cmp(&positions[b as usize][axis]).then(a.cmp(&b))
                }
            };
            order.par_sort_unstable_by(by(1));
            let strip = LANES * (order.len() / LANES).isqrt();
            order.chunks_mut(strip).for_each(|strip| strip.sort_unstable_by(by(0)));
        }
        Self { ranks, frame, warp: warp.within(frame), borders: half_planes(&local).collect(), order }
    }

    fn relax(&self, level: Level, graph: &Snapshot, positions: &mut [Vec2]) {
        let (count, Circle { centre, radius: unit }) = (self.order.len(), self.frame);
        let mut blocks = vec![Block::default(); count.div_ceil(LANES)];
        let mut points =
            Vec::from_iter(self.order.iter().map(|&node| (positions[node as usize] - centre) / unit));
        for (block, points) in blocks.iter_mut().zip(points.chunks(LANES)) {
            block.at =
                [0, 1].map(|axis| std::array::from_fn(|lane| points[lane.min(points.len() - 1)][axis]));
        }
        dispatch!(level, simd => blocks.iter_mut().for_each(#[inline(always)] |block| {
            block.straight = self.straighten(load(simd, &block.at)).map(Into::into);
        }));
        let is_dense = count <= MOST_DENSE;
        let mut weights = vec![[0.0; LANES]; if is_dense { blocks.len() * count } else { 0 }];
        let near = if is_dense { Vec::new() } else { near_blocks(&points) };

        for step in 0..STEPS {
            if is_dense {
                if step == 0 {
                    (0..).zip(&mut blocks).for_each(|(index, block)| {
                        self.set_springs(index, block, graph, positions, &mut weights)
                    });
                }
                dispatch!(level, simd => for (block, weights) in blocks.iter_mut().zip(weights.chunks(count)) {
                    self.step(simd, block, points.iter().copied().zip(weights));
                });
            } else {
                blocks.par_iter_mut().zip(&near).enumerate().with_min_len(64).for_each(|(index, (block, near))| {
                    self.set_springs(index, block, graph, positions, &mut []);
                    let others = near.iter().flat_map(|&other| &points[other as usize * LANES..count.min((other as usize + 1) * LANES)]);
                    dispatch!(level, simd => self.step(simd, block, others.map(|&point| (point, &[0.0; LANES]))));
                });
            }
            for (points, block) in points.chunks_mut(LANES).zip(&blocks) {
                points
                    .iter_mut()
                    .enumerate()
                    .for_each(|(lane, point)| *point = Vec2::new(block.at[0][lane], block.at[1][lane]));
            }
            if !is_dense || step + 1 == STEPS {
                self.order
                    .iter()
                    .zip(&points)
                    .for_each(|(&node, point)| positions[node as usize] = centre + point * unit);
            }
        }
    }

    /// Sums the edges of a block's nodes as springs of their present stiffness. Those inside the cluster go into `weights`
    /// instead, unless that is empty. `own` are the positions of the cluster's nodes.
    fn set_springs(
        &self,
        index: usize,
        block: &mut Block,
        graph: &Snapshot,
        own: &[Vec2],
        weights: &mut [Lanes],
    ) {
        let (Circle { centre, radius: unit }, first) = (self.frame, self.ranks.start);
        let per_unit = unit.recip();
        for (lane, &node) in self.order[index * LANES..].iter().take(LANES).enumerate() {
            let (at, scale) = (own[node as usize], graph.scales[(first + node) as usize]);
            let (mut stiffness, mut force) = (0.0, Vec2::ZERO);
            for (other, weight) in graph.ranked.arcs(first + node) {
                let attraction = ATTRACTION * scale.attraction(graph.scales[other as usize], weight);
                let (offset, attraction) = match own.get(other.wrapping_sub(first) as usize) {
                    Some(_) if !weights.is_empty() => {
                        weights[index * own.len() + (other - first) as usize][lane] = attraction;
                        continue;
                    }
                    Some(inside) => ((inside - at) * per_unit, attraction),
                    None => ((graph.positions[other as usize] - at) * per_unit, scale.crossing * attraction),
                };
                let spring = attraction / (1.0 + FADING * offset.length_squared());
                (stiffness, force) = (stiffness + spring, force + offset * spring);
            }
            block.stiffness[lane] = stiffness;
            [block.force[0][lane], block.force[1][lane]] =
                (force + (at - centre) * per_unit * stiffness).into();
        }
    }

    #[inline(always)]
    fn straighten<S: Simd>(&self, [mut x, mut y]: [f32x16<S>; 2]) -> [f32x16<S>; 2] {
        for shear in &self.warp.shears {
            let turns = x * shear.frequency.x + y * shear.frequency.y + shear.phase;
            let (height, way) = (
                wave(
                    turns,
                    #[inline(always)]
                    |offset| offset.abs(),
                ),
                shear.frequency.perp() * shear.amplitude,
            );
            (x, y) = (x + height * way.x, y + height * way.y);
        }
        [x, y]
    }

    /// Moves a block by its force over its stiffness. `others` are the nodes that may be near, each with its attraction.
    #[inline(always)]
    fn step<'a, S: Simd>(&self, simd: S, block: &mut Block, others: impl Iterator<Item = (Vec2, &'a Lanes)>) {
        let ([x, y], [straight_x, straight_y]) = (load(simd, &block.at), load(simd, &block.straight));
        let (zero, springs) = (f32x16::splat(simd, 0.0), f32x16::from_slice(simd, &block.stiffness));
        let [mut force_x, mut force_y] = load(simd, &block.force);
        (force_x, force_y) = (force_x - x * springs, force_y - y * springs);
        let mut stiffness = springs + 0.05;
        for (other, attraction) in others {
            let (dx, dy) = (x - other.x, y - other.y);
            let squared = dx * dx + dy * dy;
            let overlap = squared
                .simd_gt(zero)
                .select((squared * -(NODE_RANGE * NODE_RANGE).recip() + 1.0).max(zero), zero);
            // One division serves both.
            let (core, fading) = (squared + SOFTENING, squared * FADING + 1.0);
            let inverse = (zero + 1.0) / (core * fading);
            let (push, pull) = (
                overlap * overlap * NODE_REPULSION * fading * inverse,
                f32x16::from_slice(simd, attraction) * core * inverse,
            );
            (force_x, force_y) = (force_x + dx * (push - pull), force_y + dy * (push - pull));
            stiffness += push + push + pull;
        }
        for border in &self.borders {
            let outwards = straight_x * border.normal.x + straight_y * border.normal.y - border.offset;
            let overlap = (outwards * BORDER_RANGE.recip() + 1.0).max(zero);
            let push = overlap * overlap * BORDER_REPULSION;
            (force_x, force_y) = (force_x - push * border.normal.x, force_y - push * border.normal.y);
            stiffness += overlap * (2.0 * BORDER_REPULSION / BORDER_RANGE);
        }

        let (gain, [old_x, old_y]) = ((zero + GAIN) / stiffness, load(simd, &block.velocity));
        let move_x = (old_x * MOMENTUM + force_x * gain).max(zero - LONGEST_STEP).min(zero + LONGEST_STEP);
        let move_y = (old_y * MOMENTUM + force_y * gain).max(zero - LONGEST_STEP).min(zero + LONGEST_STEP);
        let [new_x, new_y] = self.straighten([x + move_x, y + move_y]);
        let mut outwards = zero - 1.0;
        for border in &self.borders {
            outwards = outwards.max(new_x * border.normal.x + new_y * border.normal.y - border.offset);
        }
        let is_inside = outwards.simd_lt(zero - MARGIN);
        let (move_x, move_y) = (is_inside.select(move_x, zero), is_inside.select(move_y, zero));
        (block.at, block.velocity) =
            ([(x + move_x).into(), (y + move_y).into()], [move_x.into(), move_y.into()]);
        block.straight =
            [is_inside.select(new_x, straight_x).into(), is_inside.select(new_y, straight_y).into()];
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y]: &Points) -> [f32x16<S>; 2] {
    [f32x16::from_slice(simd, x), f32x16::from_slice(simd, y)]
}

/// For each block, itself and those whose nodes may come within range of its own.
fn near_blocks(points: &[Vec2]) -> Vec<Vec<u32>> {
    let around = |points: &[Vec2]| {
        let centre = points.iter().sum::<Vec2>() / points.len() as f32;
        Circle::new(
            centre,
            points.iter().map(|point| point.distance(centre)).fold(0.0, f32::max) + 0.6 * NODE_RANGE,
        )
    };
    let mut circles = Vec::from_iter(points.chunks(LANES).map(around));
    let middle = circles.iter().map(|circle| circle.centre).sum::<Vec2>() / circles.len() as f32;
    circles.iter_mut().for_each(|circle| circle.centre -= middle);
    let mut near = Vec::from_iter((0..circles.len() as u32).map(|block| vec![block]));
    visit_pairs(&mut circles, |circles, a, b| {
        if circles[a].centre.distance(circles[b].centre) < circles[a].radius + circles[b].radius
            && !near[a].contains(&(b as u32))
        {
            near[a].push(b as u32);
            near[b].push(a as u32);
        }
    });
    near
}
