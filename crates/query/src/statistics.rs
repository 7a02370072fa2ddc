//! The figures of a whole graph, or of what passes the filter.

use std::cell::{LazyCell, OnceCell};
use std::ops::Range;

use foldhash::HashSet;
use orograph_graph::Graph;
use orograph_measure::{EdgeLength, Estimate, Measure, MeasureSettings, Quantity, Structure};
use orograph_stage::{Progress, StageError, choice};

use crate::between::commonest;
use crate::filter_mask::FilterMask;
use crate::network::Network;

choice! {
    /// A figure of a whole graph.
    Statistic {
        /// The number of nodes.
        Nodes = "nodes",
        /// The number of edges as they are listed.
        Edges = "edges",
        /// The number of pairs of linked nodes.
        Pairs = "pairs",
        /// The number of self-loops.
        SelfLoops = "self_loops",
        /// The share of the possible links that exist.
        Density = "density",
        /// The mean number of neighbours.
        MeanDegree = "mean_degree",
        /// The number of weak components.
        Components = "components",
        /// The number of nodes in the largest.
        LargestComponent = "largest_component",
        /// The number of nodes with no neighbour.
        Isolated = "isolated",
        /// The number of nodes that the filter has cut off.
        CutOff = "cut_off",
        /// The number of strong components.
        StrongComponents = "strong_components",
        /// The share of the links that go both ways.
        Reciprocity = "reciprocity",
        /// The global clustering coefficient.
        Clustering = "clustering",
        /// The mean local clustering coefficient.
        MeanClustering = "mean_clustering",
        /// The degree assortativity.
        Assortativity = "assortativity",
        /// The number of top-level clusters.
        Clusters = "clusters",
        /// Their modularity.
        Modularity = "modularity",
        /// The longest of the shortest paths.
        Diameter = "diameter",
        /// The mean of the shortest paths.
        MeanPathLength = "mean_path_length",
    }
}

impl Statistic {
    /// Those that say something of a graph, with or without a filter.
    pub fn usual(graph: &Graph, is_filtered: bool) -> impl Iterator<Item = Self> {
        Self::NAMES.iter().filter_map(|name| Self::named(name)).filter(move |own| match own {
            Self::CutOff => is_filtered,
            Self::StrongComponents | Self::Reciprocity => !graph.directed.is_empty(),
            _ => true,
        })
    }

    /// The name that users type.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// Whether it needs the clusters.
    pub fn needs_clusters(self) -> bool {
        matches!(self, Self::Clusters | Self::Modularity)
    }

    /// Whether it needs all shortest paths, and so may take a minute.
    pub fn needs_paths(self) -> bool {
        matches!(self, Self::Diameter | Self::MeanPathLength)
    }

    /// What it is, and how the settings have it measured.
    pub fn note(self, settings: &MeasureSettings) -> String {
        let direction = if settings.directed { "directed" } else { "undirected" };
        let weights = if settings.weighted { "weighted" } else { "unweighted" };
        let lengths = if settings.weighted && settings.length == EdgeLength::Inverse {
            "by inverse weights"
        } else {
            weights
        };
        match self {
            Self::Nodes => String::new(),
            Self::Edges => "with repeats and self-loops".into(),
            Self::Pairs => "linked pairs of different nodes".into(),
            Self::SelfLoops => "left out of all measures".into(),
            Self::Density => format!("share of the possible links; {direction}"),
            Self::MeanDegree => "neighbours of a node".into(),
            Self::Components => "weakly connected".into(),
            Self::LargestComponent => "nodes in it".into(),
            Self::Isolated => "nodes with no neighbour".into(),
            Self::CutOff => "nodes that the filter parts from the largest piece of their component".into(),
            Self::StrongComponents => "strongly connected".into(),
            Self::Reciprocity => "share of the links that go both ways".into(),
            Self::Clustering => "global coefficient (transitivity)".into(),
            Self::MeanClustering => "over the nodes with two neighbours or more".into(),
            Self::Assortativity => format!("by degree; {direction}"),
            Self::Clusters => "on the top level".into(),
            Self::Modularity => format!("of the top-level clusters; {direction} and {weights}"),
            Self::Diameter => format!("longest shortest path; {direction} and {lengths}"),
            Self::MeanPathLength => format!("over the pairs that a path joins; {direction} and {lengths}"),
        }
    }
}

/// Some figures of a graph.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Each with its value, which is NaN if it is not defined, and why that is not exact.
    pub figures: Vec<(Statistic, f64, Option<Estimate>)>,
    /// Each degree that occurs and how many nodes have it, in rising order.
    pub degrees: Vec<(u32, usize)>,
}

impl Statistics {
    /// The number of nodes of degree 0, 1, 2 to 3, 4 to 7 and so on, with the least and the greatest degree of each bin.
    pub fn degree_bins(&self) -> impl Iterator<Item = ([u32; 2], usize)> + Clone {
        self.degrees.chunk_by(|a, b| a.0.leading_zeros() == b.0.leading_zeros()).map(|alike| {
            let low: u32 = alike[0].0.checked_ilog2().map_or(0, |power| 1 << power);
            ([low, low + low.saturating_sub(1)], alike.iter().map(|(_, count)| count).sum())
        })
    }
}

impl Network<'_> {
    /// Some figures of what passes a filter.
    pub fn statistics(
        &self,
        wanted: &[Statistic],
        mask: Option<&FilterMask>,
        progress: &Progress,
    ) -> Result<Statistics, StageError> {
        let (subgraph, settings) = (self.subgraph(mask), self.measure_settings);
        let (nodes, degree) = (subgraph.nodes(), |node: u32| subgraph.adjacency.degree(node));
        let components = LazyCell::new(|| subgraph.components());
        let structures: [[OnceCell<_>; 2]; 2] = Default::default();
        let structure = |directed: bool, weighted: bool| {
            let known = &structures[usize::from(directed)][usize::from(weighted)];
            known
                .get_or_init(|| Structure::new(subgraph, directed, weighted))
                .as_ref()
                .map_err(StageError::clone)
        };
        let mean_clustering = |weight: fn(f64) -> f64| {
            let local = self.measured(Measure::Clustering.into(), mask, progress)?;
            let weighted = nodes
                .clone()
                .filter(|&node| degree(node) > 1)
                .map(|node| (local.values[node as usize], weight(degree(node) as f64)));
            let (sum, weights) = weighted
                .fold((0.0, 0.0), |(sum, weights), (value, weight)| (sum + value * weight, weights + weight));
            Ok::<_, StageError>(sum / weights)
        };
        let figure = |&statistic: &Statistic| {
            progress.check()?;
            let value = match statistic {
                Statistic::Nodes => nodes.clone().count() as f64,
                Statistic::Edges => subgraph.edges().count() as f64,
                Statistic::Pairs => subgraph.adjacency.pair_count() as f64,
                Statistic::SelfLoops => subgraph.edges().filter(|(_, [a, b])| a == b).count() as f64,
                Statistic::Density => structure(settings.directed, false)?.density(),
                Statistic::MeanDegree => {
                    2.0 * subgraph.adjacency.pair_count() as f64 / nodes.clone().count() as f64
                }
                Statistic::Components => components.spans.len() as f64,
                Statistic::LargestComponent => components.spans.first().map_or(0, Range::len) as f64,
                Statistic::Isolated => nodes.clone().filter(|&node| degree(node) == 0).count() as f64,
                Statistic::CutOff => mask
                    .map_or(f64::NAN, |mask| self.cut_off(mask).iter().map(Vec::len).sum::<usize>() as f64),
                Statistic::StrongComponents => structure(true, false)?.strong_component_count() as f64,
                Statistic::Reciprocity => structure(true, false)?.reciprocity(),
                Statistic::Clustering => mean_clustering(|degree| degree * (degree - 1.0))?,
                Statistic::MeanClustering => mean_clustering(|_| 1.0)?,
                Statistic::Assortativity => structure(settings.directed, false)?.assortativity(),
                Statistic::Clusters => {
                    HashSet::from_iter(nodes.clone().map(|node| self.holder_of(1, node))).len() as f64
                }
                Statistic::Modularity => {
                    structure(settings.directed, settings.weighted)?.modularity(self.hierarchy)
                }
                Statistic::Diameter | Statistic::MeanPathLength => {
                    let lengths = self.measured(Quantity::PathLengths, mask, progress)?;
                    return Ok((
                        statistic,
                        lengths.values[usize::from(statistic != Statistic::Diameter)],
                        lengths.estimate,
                    ));
                }
            };
            Ok((statistic, value, None))
        };
        let figures = wanted.iter().map(figure).collect::<Result<_, StageError>>()?;
        let mut degrees = commonest(nodes.map(|node| degree(node) as u32).collect());
        degrees.sort_unstable();
        Ok(Statistics { figures, degrees })
    }
}
