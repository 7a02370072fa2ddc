//! Ways to build a cluster hierarchy over a graph, and names for its clusters.

mod balanced;
mod columns;
mod leiden;
mod louvain;
mod method;
mod modularity;
mod moves;
mod names;
mod recursive;
mod spatial;

use orograph_stage::{Cancelled, choice, section};

// For Orograph's own crates.
#[doc(hidden)]
pub use {
    method::{cluster, cluster_by_place, modularity},
    names::{former::former_names, members::Typicality, name_clusters},
    recursive::{may_be_weak, may_refine},
};

choice! {
    /// Where the hierarchy comes from.
    Clustering {
        /// Cluster files, else `cluster.columns`, else the groups of the file, else Leiden.
        Auto = "auto",
        /// Leiden on the whole graph, and again inside every large cluster.
        Leiden = "leiden",
        /// One level for each pass of Louvain, as in the thesis.
        Louvain = "louvain",
        /// Greedy merging that favours clusters of similar size, and again inside every large cluster.
        Balanced = "balanced",
        /// One level for each of `cluster.columns`.
        Columns = "columns",
        /// By the positions of the layout, again and again inside every large cluster.
        Spatial = "spatial",
    }
}

section! {
    /// How nodes are grouped.
    ClusterSettings {
        /// Where the hierarchy comes from; auto takes one that is given, else Leiden, or spatial where regions follow from positions.
        #[title = "Clustering method"]
        method: Clustering = Clustering::Auto;
        /// Higher values give more and smaller clusters.
        #[title = "Resolution"]
        resolution: f32 = 1.0, 0.05..=20.0;
        /// How strongly balanced clustering favours merging small clusters; 0 is plain greedy merging.
        #[title = "Balance of sizes"]
        balance: f32 = 1.0, 0.0..=4.0;
        /// Leiden, balanced and spatial clustering divide every cluster of more nodes than this, if they can.
        #[title = "Largest undivided cluster"]
        max_size: u32 = 40, 2..=100_000;
        /// In a graph of over a million edges with weak communities, Leiden also moves single nodes between the top-level clusters.
        #[title = "Refine weak clusters"]
        refine_weak: bool = true;
        /// Node columns whose values are the clusters, coarsest first.
        #[title = "Columns to group by"]
        columns: Vec<String> = Vec::new();
        /// Files with the cluster of each node, one per level, finest first.
        #[title = "Cluster files"]
        files: Vec<String> = Vec::new();
        /// The seed of the random choices.
        #[title = "Clustering seed"]
        seed: u32 = 1, 0..=u32::MAX;
    }
}

impl ClusterSettings {
    /// Whether groups inside the graph's own file, if it has any, are the hierarchy.
    #[doc(hidden)]
    pub fn keeps_groups_of_graph(&self) -> bool {
        self.method == Clustering::Auto && self.files.is_empty() && self.columns.is_empty()
    }
}

/// Why no hierarchy was built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[doc(hidden)]
pub enum ClusterError {
    /// A setting names a column that the graph lacks.
    #[error("there is no node column `{name}` to cluster by\n{available}")]
    UnknownColumn {
        /// The name that was asked for.
        name: String,
        /// The columns that exist, in words.
        available: String,
    },
    /// Clustering by columns was asked for, but no column was named.
    #[error("no column to cluster by\nname one with --set cluster.columns=NAME; {0}")]
    NoColumns(String),
    /// Spatial clustering was asked of [`cluster`], which knows no positions.
    #[error("spatial clustering needs the positions of the nodes\ncall `cluster_by_place` with them")]
    NoPositions,
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
