use orograph_graph::Adjacency;
use orograph_measure::{Estimate, Measures};

/// What passes the filters. Nodes and edges keep their numbers.
#[derive(Debug)]
#[non_exhaustive]
pub struct FilterMask {
    /// Whether each node passes.
    pub nodes: Vec<bool>,
    /// Whether each edge does, and both its ends.
    pub edges: Vec<bool>,
    /// The graph of those edges.
    pub adjacency: Adjacency,
    /// Its measures.
    pub measures: Measures,
    /// How many nodes pass.
    pub node_count: usize,
    /// How many edges pass.
    pub edge_count: usize,
    /// Why a measure that it rests on is not exact, if one is not.
    pub estimate: Option<Estimate>,
    /// Whether `filter.cut_off` has kept only what is cut off.
    pub is_cut_off: bool,
    /// Whether a range of a measure is among its filters.
    pub tests_measures: bool,
}
impl FilterMask {
    /// Whether a node passes, as all do where there is no filter mask.
    #[inline]
    pub fn passes_node(mask: Option<&Self>, node: u32) -> bool {
        mask.is_none_or(|mask| mask.nodes[node as usize])
    }

    /// Whether an edge passes, as all do with no mask.
    #[inline]
    pub fn passes_edge(mask: Option<&Self>, edge: usize) -> bool {
        mask.is_none_or(|mask| mask.edges[edge])
    }
}
