//! What can be measured, and what the result is.

use std::fmt;

use orograph_graph::Graph;
use orograph_stage::{choice, counted};

choice! {
    /// A number that the structure of the graph gives each node.
    Measure {
        /// The number of neighbours.
        Degree = "degree",
        /// The number of edges that lead to it.
        Indegree = "indegree",
        /// The number of edges that lead from it.
        Outdegree = "outdegree",
        /// The summed weight of its edges.
        Strength = "strength",
        /// Weighted PageRank with a damping of 0.85. The values add up to 1.
        PageRank = "pagerank",
        /// The largest k for which it is in the k-core.
        Coreness = "coreness",
        /// The share of its pairs of neighbours that are linked.
        Clustering = "clustering",
        /// Guimerà and Amaral's participation coefficient, over the top-level clusters.
        Participation = "participation",
        /// The number of its component, counted from the largest as 1.
        Component = "component",
        /// Its entry in the leading eigenvector of the adjacency matrix. The greatest is 1.
        Eigenvector = "eigenvector",
        /// Kleinberg's hub score. The greatest is 1.
        Hub = "hub",
        /// Kleinberg's authority score. The greatest is 1.
        Authority = "authority",
        /// One over its mean distance to the nodes that it reaches.
        Closeness = "closeness",
        /// The mean of one over its distance to every other node.
        Harmonic = "harmonic",
        /// The shortest paths between other nodes that pass through it.
        Betweenness = "betweenness",
    }
}

impl Measure {
    /// Every measure, the quick ones first.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::NAMES.iter().filter_map(|name| Self::named(name))
    }

    /// The name that users type.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// What the window calls it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Degree => "Degree",
            Self::Indegree => "In-degree",
            Self::Outdegree => "Out-degree",
            Self::Strength => "Weighted degree",
            Self::PageRank => "PageRank",
            Self::Coreness => "Coreness",
            Self::Clustering => "Clustering coefficient",
            Self::Participation => "Participation",
            Self::Component => "Component",
            Self::Eigenvector => "Eigenvector centrality",
            Self::Hub => "Hub score",
            Self::Authority => "Authority score",
            Self::Closeness => "Closeness",
            Self::Harmonic => "Harmonic closeness",
            Self::Betweenness => "Betweenness",
        }
    }

    /// What it says of a node, in a few words.
    pub fn help(self) -> &'static str {
        match self {
            Self::Degree => "The number of its neighbours",
            Self::Indegree => "The number of edges that lead to it",
            Self::Outdegree => "The number of edges that lead from it",
            Self::Strength => "The summed weight of its edges",
            Self::PageRank => "The share of its time that a random walk spends on it",
            Self::Coreness => "The largest k for which it is in the k-core",
            Self::Clustering => "The share of its pairs of neighbours that are linked",
            Self::Participation => "How evenly its edges spread over the clusters",
            Self::Component => "Its component, counted from the largest",
            Self::Eigenvector => "How central its neighbours are",
            Self::Hub => "How much it links to authorities",
            Self::Authority => "How much hubs link to it",
            Self::Closeness => "One over its mean distance to the nodes that it reaches",
            Self::Harmonic => "The mean of one over its distance to all other nodes",
            Self::Betweenness => "How many shortest paths pass through it",
        }
    }

    /// Whether it is worth offering for a graph. With no directed edge, some only repeat another measure.
    pub fn applies_to(self, graph: &Graph) -> bool {
        !graph.directed.is_empty()
            || !matches!(self, Self::Indegree | Self::Outdegree | Self::Hub | Self::Authority)
    }
}

/// A list of numbers that [`Measures`](crate::Measures) keeps.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    /// A measure of each node.
    Node(Measure),
    /// For each edge, the shortest paths that run along it or its repeats.
    EdgeBetweenness,
    /// Two numbers: the diameter, and the mean length of the shortest paths.
    PathLengths,
}

impl From<Measure> for Quantity {
    fn from(measure: Measure) -> Self {
        Self::Node(measure)
    }
}

/// Why values are not exact.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Estimate {
    /// They rest on the shortest paths from so many nodes of each larger component.
    Sampled(usize),
    /// An iteration had not converged after so many rounds.
    Unconverged(usize),
}

impl fmt::Display for Estimate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Sampled(sources) => write!(out, "sample of {}", counted(sources, "node")),
            Self::Unconverged(rounds) => write!(out, "stopped after {}", counted(rounds, "round")),
        }
    }
}

/// The values of a [`Quantity`]. What is not in the subgraph, or has no value, has NaN.
#[derive(Debug, Clone, PartialEq)]
pub struct Measured {
    /// The values.
    pub values: Vec<f64>,
    /// Why they are not exact, if they are not.
    pub estimate: Option<Estimate>,
}

impl Estimate {
    /// A name, marked if it stands for an estimate.
    pub fn mark(estimate: Option<Self>, name: &str) -> String {
        estimate.map_or_else(|| name.into(), |estimate| format!("≈ {name} ({estimate})"))
    }
}
