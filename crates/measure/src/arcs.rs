//! A subgraph as the algorithms walk it: simple, numbered without gaps, and with the direction and the weights that are asked for.

use std::ops::Range;

use orograph_graph::{Csr, Hierarchy};
use orograph_stage::{Progress, StageError};
use rayon::prelude::*;

use crate::subgraph::{Components, Subgraph};

/// Which way a directed edge can be followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Both,
    Forward,
    Backward,
}

/// What an arc weighs, given the edges that it merges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Weighting {
    /// Arcs have no weights.
    None,
    Sum,
    Least,
    /// One over the sum.
    Inverse,
    /// The sum of the weights that the layout uses, which are all positive.
    Relative,
}

/// Compressed rows of arcs, each sorted by its heads. Nodes are numbered by their place in `components`.
#[derive(Debug)]
pub struct Arcs {
    pub components: Components,
    /// Whether every arc has an opposite one of its weight.
    pub is_symmetric: bool,
    pub heads: Vec<u32>,
    /// One for each arc, or nothing.
    pub weights: Vec<f64>,
    starts: Vec<usize>,
    /// The number here of each node of the graph.
    numbers: Vec<u32>,
}

impl Arcs {
    pub fn new(
        subgraph: Subgraph,
        direction: Direction,
        weighting: Weighting,
        progress: &Progress,
    ) -> Result<Self, StageError> {
        check_weights(subgraph, weighting)?;
        let (graph, components) = (subgraph.graph, subgraph.components());
        let mut numbers = vec![u32::MAX; graph.node_count()];
        (0..).zip(&components.nodes).for_each(|(number, &node)| numbers[node as usize] = number);
        let count = components.nodes.len();
        let listed = Csr::of_edges(
            count,
            &subgraph.masked_edges(),
            |node| numbers[node as usize],
            |other, edge| (other, edge as u32),
            progress,
        )?;
        let relative = if weighting == Weighting::Relative { graph.relative_weights() } else { Vec::new() };
        let is_symmetric = direction == Direction::Both || graph.directed.is_empty();
        let (mut starts, mut heads, mut weights) = (vec![0], Vec::new(), Vec::new());
        for (row, &node) in (0..).zip(&components.nodes) {
            let leads_on = |&edge: &usize| {
                is_symmetric
                    || !graph.is_directed(edge)
                    || (graph.edges[edge][0] == node) == (direction == Direction::Forward)
            };
            for parallel in listed.row(row).chunk_by(|a, b| a.0 == b.0) {
                let edges = parallel.iter().map(|&(_, edge)| edge as usize).filter(leads_on);
                if edges.clone().next().is_none() {
                    continue;
                }
                heads.push(parallel[0].0);
                let given = edges.clone().map(|edge| graph.weight(edge));
                weights.extend(match weighting {
                    Weighting::None => None,
                    Weighting::Sum => Some(given.sum()),
                    Weighting::Least => given.reduce(f64::min),
                    Weighting::Inverse => Some(given.sum::<f64>().recip()),
                    Weighting::Relative => {
                        Some(edges.map(|edge| relative.get(edge).map_or(1.0, |&own| f64::from(own))).sum())
                    }
                });
            }
            starts.push(heads.len());
        }
        Ok(Self { components, is_symmetric, heads, weights, starts, numbers })
    }

    /// These arcs with 1 as their greatest weight, so that powers of the adjacency matrix neither overflow nor vanish.
    pub fn normalised(mut self) -> Self {
        let greatest = self.weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        self.weights.iter_mut().for_each(|weight| *weight /= greatest);
        self
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The numbers of the arcs from a node.
    #[inline]
    pub fn span(&self, node: u32) -> Range<usize> {
        self.starts[node as usize]..self.starts[node as usize + 1]
    }

    /// The number of arcs from consecutive nodes.
    pub fn count_from(&self, nodes: &Range<usize>) -> usize {
        self.starts[nodes.end] - self.starts[nodes.start]
    }

    #[inline]
    pub fn heads_of(&self, node: u32) -> &[u32] {
        &self.heads[self.span(node)]
    }

    #[inline]
    pub fn weight(&self, arc: usize) -> f64 {
        self.weights.get(arc).copied().unwrap_or(1.0)
    }

    /// The tail, the head and the weight of every arc.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize, f64)> + Clone {
        (0..self.node_count()).flat_map(move |tail| {
            self.span(tail as u32).map(move |arc| (tail, self.heads[arc] as usize, self.weight(arc)))
        })
    }

    /// The arc between two nodes of the graph.
    pub fn find(&self, ends: [u32; 2]) -> Option<usize> {
        let [tail, head] = ends.map(|node| self.numbers[node as usize]);
        Some(self.span(tail).start + self.heads_of(tail).binary_search(&head).ok()?)
    }

    /// Values in the order of the graph's nodes, with NaN for those that are not here.
    pub fn by_node(&self, values: &[f64]) -> Vec<f64> {
        self.numbers.iter().map(|&number| values.get(number as usize).copied().unwrap_or(f64::NAN)).collect()
    }

    /// The adjacency matrix times a vector.
    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let row = |node: u32| match self.weights.is_empty() {
            true => self.heads_of(node).iter().map(|&head| vector[head as usize]).sum::<f64>(),
            false => self.span(node).map(|arc| self.weights[arc] * vector[self.heads[arc] as usize]).sum(),
        };
        (0..self.node_count() as u32).into_par_iter().with_min_len(4096).map(row).collect()
    }

    /// The top-level cluster of each node.
    pub fn top_clusters(&self, hierarchy: &Hierarchy) -> Vec<u32> {
        let ranks = hierarchy.ranks();
        self.components.nodes.iter().map(|&node| hierarchy.holder_at(1, ranks[node as usize])).collect()
    }
}

/// Lengths must be positive, and other weights not negative. The bounds keep sums and products finite.
fn check_weights(subgraph: Subgraph, weighting: Weighting) -> Result<(), StageError> {
    let (least, need) = match weighting {
        Weighting::None | Weighting::Relative => return Ok(()),
        Weighting::Sum => (0.0, "from 0"),
        Weighting::Least | Weighting::Inverse => (1e-100, "from above 0"),
    };
    let graph = subgraph.graph;
    let unfit =
        subgraph.edges().find(|&(edge, [a, b])| a != b && !(least..=1e100).contains(&graph.weight(edge)));
    unfit.map_or(Ok(()), |(edge, [a, b])| {
        Err(StageError::setting(
            "measures.weighted",
            format!("the edge from {} to {} has the weight {}", graph.label(a), graph.label(b), graph.weight(edge)),
            format!("this measure needs weights {need} to 1e100; measure without weights, or filter by filter.edge_ranges=weight=LOW..HIGH"),
        ))
    })
}
