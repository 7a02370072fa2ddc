//! The part of a graph that is measured.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use orograph_graph::{Adjacency, Graph};

/// Some nodes and edges of a graph, which keep their numbers.
#[derive(Debug, Clone, Copy)]
pub struct Subgraph<'a> {
    /// The whole graph.
    pub graph: &'a Graph,
    /// The simple undirected graph of the edges that are kept.
    pub adjacency: &'a Adjacency,
    /// Whether each node is kept, and each edge, unless all are. An edge needs its ends.
    pub kept: Option<[&'a [bool]; 2]>,
}

/// The connected components, whatever the direction of the edges.
#[derive(Debug, Clone)]
pub struct Components {
    /// Every node, the largest component first, and breadth first within each. Neighbours so lie near each other.
    pub nodes: Vec<u32>,
    /// The part of that list which each component is.
    pub spans: Vec<Range<usize>>,
    /// The most steps from the first node of a component to another.
    pub depth: usize,
}

impl<'a> Subgraph<'a> {
    /// Whether a node is kept.
    #[inline]
    pub fn has_node(&self, node: u32) -> bool {
        self.kept.is_none_or(|[nodes, _]| nodes[node as usize])
    }

    /// Whether an edge is kept.
    #[inline]
    pub fn has_edge(&self, edge: usize) -> bool {
        self.kept.is_none_or(|[_, edges]| edges[edge])
    }

    /// Its nodes, in rising order.
    pub fn nodes(self) -> impl Iterator<Item = u32> + Clone + use<'a> {
        (0..self.graph.node_count() as u32).filter(move |&node| self.has_node(node))
    }

    /// The number and the ends of each of its edges, self-loops included.
    pub fn edges(self) -> impl Iterator<Item = (usize, [u32; 2])> + Clone + use<'a> {
        self.graph.edges.iter().copied().enumerate().filter(move |&(edge, _)| self.has_edge(edge))
    }

    /// The ends of every edge of the graph, with a self-loop in place of each that is not kept. Compressed rows leave those out,
    /// so the others keep their numbers.
    pub fn masked_edges(&self) -> Cow<'a, [[u32; 2]]> {
        self.kept.map_or(self.graph.edges[..].into(), |[_, edges]| self.graph.masked_edges(edges).into())
    }

    /// Its components. Of two of one size, that with the earlier node comes first.
    pub fn components(&self) -> Components {
        let (mut is_seen, mut found, mut spans) =
            (vec![false; self.graph.node_count()], Vec::new(), Vec::new());
        let mut depth = 0;
        for first in self.nodes() {
            if std::mem::replace(&mut is_seen[first as usize], true) {
                continue;
            }
            let (start, mut next, mut level_end, mut steps) = (found.len(), found.len(), found.len() + 1, 0);
            found.push(first);
            while let Some(&node) = found.get(next) {
                if next == level_end {
                    (level_end, steps) = (found.len(), steps + 1);
                }
                let neighbours = self.adjacency.neighbours(node);
                found.extend(
                    neighbours.filter(|&other| !std::mem::replace(&mut is_seen[other as usize], true)),
                );
                next += 1;
            }
            spans.push(start..found.len());
            depth = depth.max(steps);
        }
        spans.sort_by_key(|span| Reverse(span.len()));
        let mut nodes = Vec::with_capacity(found.len());
        for span in &mut spans {
            nodes.extend_from_slice(&found[span.clone()]);
            *span = nodes.len() - span.len()..nodes.len();
        }
        Components { nodes, spans, depth }
    }
}

impl Components {
    /// The nodes of each component, the largest first.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> + Clone {
        self.spans.iter().map(|span| &self.nodes[span.clone()])
    }
}
