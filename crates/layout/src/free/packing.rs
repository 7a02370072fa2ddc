//! Brings the components of a graph to one scale, and scatters the smaller around the largest.

use fastrand::Rng;
use glam::Vec2;
use orograph_stage::{Cancelled, Progress};

use crate::Circle;
use crate::circles::archipelago::turn_wide;
use crate::circles::small_components;

/// A component of more nodes than this takes only the water that it covers, and not its whole circle.
const MOST_ROUND: usize = 200;
const CELLS_ACROSS: f32 = 40.0;

/// Centres a component, and scales it to about the area of its nodes as discs of radius 1.
pub fn normalise(positions: &mut [Vec2]) {
    let count = positions.len() as f32;
    let middle = (positions.iter().map(|at| at.as_dvec2()).sum::<glam::DVec2>() / f64::from(count)).as_vec2();
    let spread = positions.iter().map(|at| f64::from(at.distance(middle))).sum::<f64>() as f32 / count;
    let scale = 2.0 / 3.0 * count.sqrt() / spread.max(1e-20);
    positions.iter_mut().for_each(|at| *at = (*at - middle) * scale);
}

/// Moves whole components, so that none touch.
pub fn pack(components: &mut [Vec<Vec2>], rng: &mut Rng, progress: &Progress) -> Result<(), Cancelled> {
    for positions in components.iter_mut().filter(|positions| positions.len() > 2) {
        normalise(positions);
        // A large component is clumped, and would look small beside evenly strewn islets.
        let room = (positions.len() as f32).powf(0.05);
        positions.iter_mut().for_each(|at| *at *= room);
        let sizes = vec![1.0; positions.len()];
        turn_wide(positions, &sizes);
    }
    let mut islands = Vec::from_iter(components.iter().map(|positions| cover(positions)));
    let before = Vec::from_iter(islands.iter().map(|circles| circles[0].centre));
    small_components::scatter(&mut islands, rng, progress)?;
    for ((positions, circles), before) in components.iter_mut().zip(islands).zip(before) {
        positions.iter_mut().for_each(|at| *at += circles[0].centre - before);
    }
    Ok(())
}

/// Circles that cover all the nodes.
fn cover(positions: &[Vec2]) -> Vec<Circle> {
    if positions.len() <= MOST_ROUND {
        return vec![Circle::around(positions.iter().map(|&at| Circle::new(at, 1.0)))];
    }
    let side = (2.0 * (positions.len() as f32).sqrt() / CELLS_ACROSS).max(2.0);
    let mut cells = Vec::from_iter(positions.iter().map(|&at| (at / side).round().as_ivec2().to_array()));
    cells.dedup();
    cells.sort_unstable();
    cells.dedup();
    cells
        .into_iter()
        .map(|[x, y]| Circle::new(Vec2::new(x as f32, y as f32) * side, 0.71 * side + 1.0))
        .collect()
}
