//! The shortest path between two nodes, by Dijkstra's algorithm, over the edges that pass the filter.
//! It costs O(edges log nodes).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use orograph_graph::{Csr, Graph};
use orograph_stage::{Progress, StageError, choice, section};

use crate::{FilterMask, Network};

choice! {
    /// What makes a path long.
    PathLength {
        /// Every edge counts 1.
        Steps = "steps",
        /// A weight is a distance. Of repeated edges, the shortest counts.
        Weight = "weight",
        /// A weight is a strength, and an edge counts 1 over it. Repeated edges add their weights.
        Inverse = "inverse",
    }
}

section! {
    /// The shortest path between two nodes.
    PathSettings {
        /// The id or label of the node at which it starts.
        #[title = "Start of the path"]
        from: String = String::new();
        /// The id or label of the node at which it ends.
        #[title = "End of the path"]
        to: String = String::new();
        /// Count steps, add weights as distances, or add their inverses so that strong ties are short.
        #[title = "Path length"]
        length: PathLength = PathLength::Steps;
        /// Follow directed edges only in their direction; else opposite edges count as repeats.
        #[title = "Path follows directions"]
        directed: bool = true;
    }
}

/// A node on a path.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Hop {
    /// The node.
    pub node: u32,
    /// The length of the path up to it.
    pub travelled: f64,
}

/// The answer to a question for a path.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The nodes that were asked for.
    pub ends: [u32; 2],
    /// Every node from the one to the other, or nothing if no path joins them.
    pub hops: Vec<Hop>,
}

impl Route {
    /// The nodes at which the settings have a path start and end.
    pub fn ends(network: &Network, settings: &PathSettings) -> Result<[Option<u32>; 2], StageError> {
        let find = |name: &String, key| match name.is_empty() {
            true => Ok(None),
            false => network.find_nodes(std::slice::from_ref(name), key).map(|mut found| found.pop()),
        };
        Ok([find(&settings.from, "path.from")?, find(&settings.to, "path.to")?])
    }

    /// The shortest path from one node to another.
    pub fn new(
        network: &Network,
        [from, to]: [u32; 2],
        mask: Option<&FilterMask>,
        settings: &PathSettings,
        progress: &Progress,
    ) -> Result<Self, StageError> {
        let graph = network.graph;
        progress.begin("Finding the path", graph.node_count() as u64);
        let edges = network.subgraph(mask).masked_edges();
        let lengths = lengths(graph, &edges, mask, settings)?;
        let arcs = Csr::of_edges(
            graph.node_count(),
            &edges,
            |node| node,
            |other, edge| (other, edge as u32),
            progress,
        )?;

        let mut reached = vec![(f64::INFINITY, from); graph.node_count()];
        reached[from as usize].0 = 0.0;
        // The bits of positive floats are in the order of their values.
        let mut waiting = BinaryHeap::from([Reverse((0, from))]);
        while let Some(Reverse((bits, node))) = waiting.pop().filter(|Reverse((_, node))| *node != to) {
            let travelled = f64::from_bits(bits);
            if travelled > reached[node as usize].0 {
                continue;
            }
            progress.advance(1)?;
            for &(next, edge) in arcs.row(node) {
                let edge = edge as usize;
                let is_against = settings.directed && graph.is_directed(edge) && graph.edges[edge][0] != node;
                let further = travelled + lengths.get(edge).unwrap_or(&1.0);
                if !is_against && further < reached[next as usize].0 {
                    reached[next as usize] = (further, node);
                    waiting.push(Reverse((further.to_bits(), next)));
                }
            }
        }

        let last = Some(to).filter(|&to| reached[to as usize].0.is_finite());
        let back = std::iter::successors(last, |&node| (node != from).then(|| reached[node as usize].1));
        let mut hops: Vec<Hop> = back.map(|node| Hop { node, travelled: reached[node as usize].0 }).collect();
        hops.reverse();
        Ok(Self { ends: [from, to], hops })
    }
}

/// The length of each edge, or nothing if each counts 1. An edge of infinite length is never taken.
fn lengths(
    graph: &Graph,
    edges: &[[u32; 2]],
    mask: Option<&FilterMask>,
    settings: &PathSettings,
) -> Result<Vec<f64>, StageError> {
    let lengths = match settings.length {
        PathLength::Steps => Vec::new(),
        PathLength::Weight => graph.weights.clone(),
        PathLength::Inverse => graph
            .summed_weights(mask.map(|mask| &mask.edges[..]), settings.directed)
            .into_iter()
            .map(|weight| (weight + 0.0).recip())
            .collect(),
    };
    let is_unfit = |(length, [a, b]): &(&f64, &[u32; 2])| a != b && (**length < 0.0 || length.is_nan());
    match lengths.iter().zip(edges).find(is_unfit) {
        None => Ok(lengths),
        Some((_, &[a, b])) => Err(StageError::setting(
            "path.length",
            format!("the edge from {} to {} has a negative weight, or none", graph.label(a), graph.label(b)),
            "count steps, or filter the edge weights from 0 up",
        )),
    }
}
