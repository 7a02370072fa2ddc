//! The nodes around a node, or around several.

use orograph_graph::Adjacency;
use rayon::prelude::*;

use crate::Network;
use crate::filter_mask::FilterMask;

/// A node at the other end of one or more edges.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// The node.
    pub node: u32,
    /// The summed weight of those edges.
    pub weight: f64,
    /// Whether a directed edge leads to it.
    pub is_target: bool,
    /// Whether one comes from it.
    pub is_source: bool,
}

impl Network<'_> {
    /// The neighbours of a node, by falling weight and then by falling degree.
    pub fn neighbours(&self, node: u32, mask: Option<&FilterMask>) -> Vec<Neighbour> {
        let graph = self.graph;
        let neighbour = |(edge, &[from, to]): (usize, &[u32; 2])| {
            let (is_out, is_directed) = (from == node, graph.is_directed(edge));
            (is_out != (to == node) && FilterMask::passes_edge(mask, edge)).then(|| Neighbour {
                node: if is_out { to } else { from },
                weight: graph.weight(edge),
                is_target: is_directed && is_out,
                is_source: is_directed && !is_out,
            })
        };
        let mut found: Vec<Neighbour> = graph.edges.par_iter().enumerate().filter_map(neighbour).collect();
        found.sort_by_key(|neighbour| neighbour.node);
        found.dedup_by(|repeat, first| {
            let is_repeat = repeat.node == first.node;
            if is_repeat {
                first.weight += repeat.weight;
                first.is_target |= repeat.is_target;
                first.is_source |= repeat.is_source;
            }
            is_repeat
        });
        let degree = |neighbour: &Neighbour| self.adjacency.degree(neighbour.node);
        found.sort_by(|a, b| b.weight.total_cmp(&a.weight).then(degree(b).cmp(&degree(a))));
        found
    }
}

/// Whether each node is at most `steps` from one of the sources.
pub fn within(graph: &Adjacency, sources: &[u32], steps: u32) -> Vec<bool> {
    let (mut is_near, mut front) = (vec![false; graph.node_count()], sources.to_vec());
    sources.iter().for_each(|&source| is_near[source as usize] = true);
    for _ in 0..steps {
        let reached = front.iter().flat_map(|&node| graph.neighbours(node));
        front = reached.filter(|&next| !std::mem::replace(&mut is_near[next as usize], true)).collect();
    }
    is_near
}
