//! Layouts that follow the edges alone: LinLog as van Ham and van Wijk reach it (section 3), and the forces of
//! Fruchterman and Reingold or of Eades.
//!
//! Each component is coarsened to a few nodes, and then relaxed level by level on the way back, at a cost of
//! O(n log n + edges) for a step. `docs/layout.md` lists where this departs from the papers.

mod levels;
mod packing;
mod relax;

use glam::{FloatExt, Vec2};
use orograph_graph::{Adjacency, Csr};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::forces::{Falloff, Trees};
use crate::{Circle, LayoutMethod, LayoutSettings, Springs};
use levels::Level;
use relax::Forces;
pub use relax::Spring;

/// Coarsening ends at this many nodes.
const COARSEST: usize = 8;
/// The exponent falls on the finest level that has no more nodes than this.
const MOST_SCHEDULED: usize = 3000;
/// Up to this many nodes, a repulsion of 1 / d unfolds a level. Beyond, it would stretch the middle and crush the rim.
const MOST_UNFOLDED: usize = 1000;
/// On finer levels, an edge of more than so many usual lengths pulls no harder. The shortcuts of a small world must be long, and
/// would drag their ends away from their other neighbours.
const LONGEST_PULLING: f32 = 1.3;
/// The paper's t1 and t2: the shares of the steps between which it falls.
const FALL: [f32; 2] = [0.5, 0.6];

/// The position of each node, at a scale at which a node has about the room of a disc of radius 1.
pub fn lay_out(
    adjacency: &Adjacency,
    settings: &LayoutSettings,
    progress: &Progress,
) -> Result<Vec<Vec2>, Cancelled> {
    progress.begin("Laying out", 2 * adjacency.node_count() as u64);
    // In this order each component is a run, and neighbours are near in memory.
    let (ordered, nodes) = adjacency.breadth_first(progress)?;
    let pieces = ordered.components().0;
    let mut end = 0;
    let runs = Vec::from_iter(pieces.chunk_by(|a, b| a == b).map(|run| {
        end += run.len() as u32;
        end - run.len() as u32..end
    }));
    let mut components: Vec<Vec<Vec2>> = runs
        .into_par_iter()
        .map(|run| component(&ordered, run, settings, progress))
        .collect::<Result<_, _>>()?;
    packing::pack(&mut components, &mut rng_for(settings.seed.into(), u64::MAX), progress)?;
    let mut positions = vec![Vec2::ZERO; nodes.len()];
    nodes.iter().zip(components.iter().flatten()).for_each(|(&node, &at)| positions[node as usize] = at);
    Ok(positions)
}

fn component(
    ordered: &Adjacency,
    run: std::ops::Range<u32>,
    settings: &LayoutSettings,
    progress: &Progress,
) -> Result<Vec<Vec2>, Cancelled> {
    let mut rng = rng_for(settings.seed.into(), run.start.into());
    if run.len() <= 2 {
        progress.advance(2 * run.len() as u64)?;
        let end = Vec2::from_angle(rng.f32() * std::f32::consts::TAU) * 0.7;
        return Ok([end, -end][..run.len()].into());
    }
    let (mut level, mut finer) = (finest(ordered, run, settings, progress)?, Vec::new());
    while settings.multilevel && level.count() > COARSEST {
        let (coarse, groups) = level.coarsened(progress)?;
        // A star becomes one node, which has no layout to hand down.
        if coarse.count() < 2 {
            break;
        }
        finer.push((std::mem::replace(&mut level, coarse), groups));
    }
    let mut positions = Vec::from_iter((0..level.count()).map(|_| Circle::UNIT.random_point(&mut rng)));
    let mut has_fallen = false;
    loop {
        let falls = !has_fallen && finer.last().is_none_or(|(next, _)| next.count() > MOST_SCHEDULED);
        let exponents = [has_fallen, has_fallen || falls]
            .map(|is_low| if is_low { 1.0 } else { settings.start_exponent });
        packing::normalise(&mut positions);
        settle(&level, &mut positions, exponents, settings, progress)?;
        progress.advance(level.count() as u64)?;
        has_fallen |= falls;
        let Some((next, groups)) = finer.pop() else { return Ok(positions) };
        positions = next.spread(&level, &groups, &positions, &mut rng);
        level = next;
    }
}

/// A component as a graph of its own. Edges pull by the square root of their weight and within bounds, or heavy ones would pile their nodes up.
fn finest(
    ordered: &Adjacency,
    run: std::ops::Range<u32>,
    settings: &LayoutSettings,
    progress: &Progress,
) -> Result<Level, Cancelled> {
    let arc_count = ordered.arcs_of_run(run.clone()).len();
    let adjacency =
        Adjacency::from_rows(Csr::build(run.len(), arc_count, arc_count, progress, |nodes, rows| {
            for node in nodes {
                let arcs = ordered.arcs(run.start + node);
                rows.push_row(|row| {
                    row.extend(
                        arcs.map(|(other, weight)| (other - run.start, weight.sqrt().clamp(0.1, 10.0))),
                    )
                });
            }
        })?);
    let masses = (0..run.len() as u32)
        .map(|node| (adjacency.strength(node) as f32).powf(settings.degree_repulsion))
        .collect();
    Ok(Level { adjacency, masses })
}

/// Relaxes a level by the method of the settings. For LinLog, the exponent goes from the first to the second.
fn settle(
    level: &Level,
    positions: &mut [Vec2],
    [first, last]: [f32; 2],
    settings: &LayoutSettings,
    progress: &Progress,
) -> Result<(), Cancelled> {
    // Small levels are cheap and decide the shape. Large ones start close to their end.
    let count = level.count() as f32;
    let effort = (20_000.0 / count).powf(0.35).clamp(0.3, 4.0).min(0.3 * count.sqrt());
    let steps = (settings.steps as f32 * effort * if first > last { 2.0 } else { 1.0 }).ceil() as u32;
    let scheduled = |share: f32| {
        Spring::Power(first.lerp(last, f32::inverse_lerp(FALL[0], FALL[1], share).clamp(0.0, 1.0)))
    };
    let spring = match settings.springs {
        Springs::Quadratic if settings.tuned_forces && level.count() > MOST_UNFOLDED => {
            Spring::Capped(LONGEST_PULLING * usual_length(level, positions))
        }
        Springs::Quadratic => Spring::Power(3.0),
        Springs::Logarithmic => Spring::Logarithmic(0.6 * usual_length(level, positions)),
    };
    let is_steep = settings.springs == Springs::Logarithmic || level.count() > MOST_UNFOLDED;
    let falloff = if is_steep { Falloff::InverseSquare } else { Falloff::Inverse };
    let trees = if settings.tuned_forces { Trees::Adaptive } else { Trees::Fixed };
    let forces = match settings.method {
        LayoutMethod::LinLog => {
            Forces { springs: &scheduled, falloff: Falloff::Inverse, trees, gravity: settings.gravity }
        }
        _ => Forces { springs: &|_| spring, falloff, trees, gravity: 0.0 },
    };
    forces.relax(level, positions, steps, progress)
}

/// The geometric mean of the lengths of some edges.
fn usual_length(level: &Level, positions: &[Vec2]) -> f32 {
    let nodes = (0..level.count()).step_by(level.count().div_ceil(4096));
    let logarithms = nodes.flat_map(|node| {
        level.adjacency.neighbours(node as u32).map(move |other| {
            Vec2::new(positions[node].distance(positions[other as usize]).max(1e-4).ln(), 1.0)
        })
    });
    let sum: Vec2 = logarithms.sum();
    (sum.x / sum.y).exp()
}
