//! The edges behind a line on the map: those between two nodes or clusters.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::Thing;
use crate::filter_mask::FilterMask;
use crate::network::Network;

/// The edges between two nodes or clusters. If both are the same node, they are its self-loops.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Between {
    /// The two.
    pub ends: [Thing; 2],
    /// The edges, in the order of the file.
    pub edges: Vec<u32>,
    /// How many of those are directed away from each end.
    pub directed_from: [usize; 2],
    /// For each end, its nodes that have such an edge and how many each has, most first.
    pub bridges: [Vec<(u32, usize)>; 2],
}

impl Network<'_> {
    /// The edges that join two things, in either direction, and pass a filter.
    pub fn edges_between(&self, [from, to]: [Thing; 2], mask: Option<&FilterMask>) -> Vec<u32> {
        let joins = |a: u32, b: u32| from.holds(a, self.hierarchy) && to.holds(b, self.hierarchy);
        let found =
            self.graph.edges.par_iter().enumerate().filter(|&(edge, &[a, b])| {
                (joins(a, b) || joins(b, a)) && FilterMask::passes_edge(mask, edge)
            });
        found.map(|(edge, _)| edge as u32).collect()
    }

    /// [`Self::edges_between`], with their directions and their nodes.
    pub fn between(&self, ends: [Thing; 2], mask: Option<&FilterMask>) -> Between {
        let (edges, mut directed_from, mut nodes) =
            (self.edges_between(ends, mask), [0; 2], [Vec::new(), Vec::new()]);
        for &edge in &edges {
            let [source, target] = self.graph.edges[edge as usize];
            let side = usize::from(
                !(ends[0].holds(source, self.hierarchy) && ends[1].holds(target, self.hierarchy)),
            );
            directed_from[side] += usize::from(self.graph.is_directed(edge as usize));
            nodes[side].push(source);
            nodes[1 - side].push(target);
        }
        Between { ends, edges, directed_from, bridges: nodes.map(commonest) }
    }
}

/// Each different number of a list and how often it occurs, commonest first.
pub fn commonest(mut numbers: Vec<u32>) -> Vec<(u32, usize)> {
    numbers.sort_unstable();
    let mut counts = Vec::from_iter(numbers.chunk_by(|a, b| a == b).map(|alike| (alike[0], alike.len())));
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
}
