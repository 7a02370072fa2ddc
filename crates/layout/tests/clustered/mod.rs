//! Random graphs with random hierarchies, for property tests.

use orograph_graph::{Graph, Grouping};
use proptest::collection::vec;
use proptest::prelude::*;

/// A graph of fewer than `most` nodes with any weights, and groups that nest to any depth.
pub fn graphs(most: usize) -> impl Strategy<Value = (Graph, Grouping)> {
    let parts = (
        vec(any::<u16>(), 1..most),
        vec(any::<u32>(), 0..120),
        vec((any::<u32>(), any::<u32>(), any::<f64>()), 0..600),
    );
    parts.prop_map(|(homes, parents, ends)| {
        let count = homes.len() as u32;
        let mut graph =
            Graph::from_edges(count, ends.iter().map(|(a, b, _)| [a % count, b % count]).collect());
        graph.weights = ends.iter().map(|&(_, _, weight)| weight).collect();
        let mut grouping = Grouping::new(homes.len());
        for (existing, parent) in (1..).zip(&parents) {
            grouping.add_group(if parent % 3 == 0 { 0 } else { parent % existing }, "");
        }
        // Cubing makes a few groups large and many small.
        let group = |home: u16| ((f32::from(home) / 65536.0).powi(3) * (parents.len() + 1) as f32) as u32;
        (0..).zip(&homes).for_each(|(node, &home)| grouping.assign(node, group(home)));
        (graph, grouping)
    })
}
