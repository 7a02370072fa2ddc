//! Synthetic graphs of any size, for tests and benchmarks.
//!
//! Each is simple and undirected, and its nodes are in random order, so that nothing about its
//! structure can be read from their numbers. `degree` is the mean degree that is aimed at.

mod grid;
mod hubs;
mod planted;

use fastrand::Rng;
use rayon::prelude::*;

pub use grid::grid;
pub use hubs::hubs;
pub use planted::planted;

use crate::{Graph, Grouping};

/// The mean degree of the thesis's graph of a million nodes.
pub const USUAL_DEGREE: f32 = 15.7;

/// A graph and the hierarchy that it was made from, which may have no groups.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generated {
    /// The graph.
    pub graph: Graph,
    /// Its true clusters.
    pub groups: Grouping,
}

impl Generated {
    /// Numbers the nodes at random, drops loops and repeats, and sorts the edges by their ends.
    fn shuffled(mut edges: Vec<[u32; 2]>, mut groups: Grouping, rng: &mut Rng) -> Self {
        let count = groups.group_of.len() as u32;
        let mut order: Vec<u32> = (0..count).collect();
        rng.shuffle(&mut order);
        let mut numbers = vec![0; order.len()];
        (0..).zip(&order).for_each(|(new, &old)| numbers[old as usize] = new);
        groups.keep_nodes(&order);

        edges.retain(|[a, b]| a != b);
        edges.par_iter_mut().for_each(|ends| {
            let [a, b] = ends.map(|end| numbers[end as usize]);
            *ends = [a.min(b), a.max(b)];
        });
        edges.par_sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
        edges.dedup();
        Self { graph: Graph::from_edges(count, edges), groups }
    }
}

/// How many edges one node draws: half the degree, rounded up or down at random.
fn edges_to_draw(degree: f32, rng: &mut Rng) -> u32 {
    (degree / 2.0 + rng.f32()) as u32
}
