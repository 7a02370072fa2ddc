//! Answers questions about a clustered graph: what is called so, what passes a filter, which way is
//! shortest, and what a node or cluster is like. Nothing here knows where things are drawn.
//!
//! Settings name nodes by id and clusters by [`ClusterNames::reference`], never by number, so that they
//! stay true when the graph is clustered again.

mod cluster_names;
mod distribution;
mod filter;
mod filter_mask;
mod index;
mod lookup;
mod network;
mod route;
mod search;
mod selection;
mod span;
mod summary;
mod table;

pub use cluster_names::HierarchySettings;
pub use filter::FilterSettings;
pub use route::{PathLength, PathSettings};
pub use selection::SelectionSettings;

// For Orograph's own crates.
#[doc(hidden)]
pub use {
    cluster_names::ClusterNames,
    distribution::{Bin, categories, histogram},
    filter_mask::FilterMask,
    index::SearchIndex,
    network::Network,
    route::{Hop, Route},
    search::Hit,
    selection::Selection,
    span::Span,
    summary::{Neighbour, Summary},
    table::{Cell, TableColumn},
};

/// A node or a cluster, by its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Thing {
    /// A node of the graph.
    Node(u32),
    /// A cluster of the hierarchy.
    Cluster(u32),
}

impl Thing {
    /// The node itself, or those inside the cluster.
    pub fn nodes<'a>(&'a self, hierarchy: &'a orograph_graph::Hierarchy) -> &'a [u32] {
        match self {
            Self::Node(node) => std::slice::from_ref(node),
            Self::Cluster(cluster) => hierarchy.members(*cluster),
        }
    }
}
