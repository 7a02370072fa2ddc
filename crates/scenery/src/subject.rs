//! The graph that is being drawn, and its values by name.

use std::sync::{Arc, OnceLock};

use orograph_graph::{Adjacency, Graph, Hierarchy, Measure};
use orograph_layout::Layout;
use orograph_stage::{Cancelled, Progress};

use crate::{EdgeMarks, Item, NodeMarks, Patches, Places, SceneryError, Terrain, Wiring};

/// The measures of one graph, each computed when it is first asked for.
#[derive(Debug, Default)]
pub struct Measures([OnceLock<Arc<[f64]>>; Measure::ALL.len()]);

impl Measures {
    fn get(&self, measure: Measure, graph: &Adjacency, progress: &Progress) -> Result<&[f64], Cancelled> {
        let kept = &self.0[measure as usize];
        if let Some(values) = kept.get() {
            return Ok(values);
        }
        let values = measure.of(graph, progress)?;
        Ok(kept.get_or_init(|| values.into()))
    }
}

/// Everything above the scenery in the pipeline.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The graph as read.
    pub graph: &'a Graph,
    /// Its simple undirected form.
    pub adjacency: &'a Adjacency,
    /// Its measures.
    pub measures: &'a Measures,
    /// Its clusters.
    pub hierarchy: &'a Hierarchy,
    /// The name of each cluster.
    pub names: &'a [String],

    /// Where it all is.
    pub layout: &'a Layout,
    /// Its clusters as level of detail needs them.
    pub patches: &'a Patches,
    /// Its edges in the order of those.
    pub wiring: &'a Wiring,
}

/// A subject on its land, with its marks: all that is needed to draw a view of it.
#[derive(Clone, Copy)]
pub struct Scenery<'a> {
    /// The graph.
    pub subject: Subject<'a>,
    /// The land.
    pub terrain: &'a Terrain,
    /// Clusters and patches on the land.
    pub places: &'a Places,
    /// How nodes are drawn.
    pub nodes: &'a NodeMarks,
    /// How edges are drawn.
    pub edges: &'a EdgeMarks,
}

impl Subject<'_> {
    /// A numeric column or else a measure, by rank. NaN marks a missing or infinite value.
    pub(crate) fn values(
        &self,
        name: &str,
        key: &'static str,
        progress: &Progress,
    ) -> Result<Vec<f32>, SceneryError> {
        let column = self.graph.node_column(name);
        let measured = || Some(self.measures.get(Measure::named(name)?, self.adjacency, progress));
        let values =
            column.and_then(|column| column.numbers()).map(Ok).or_else(measured).ok_or_else(|| {
                let problem = if column.is_some() {
                    "does not hold numbers"
                } else {
                    "is neither a measure nor a node column"
                };
                let measures: Vec<&str> = Measure::ALL.iter().map(|&(_, name)| name).collect();
                let remedy = format!(
                    "the measures are: {}; {}",
                    measures.join(", "),
                    self.graph.describe_node_columns()
                );
                SceneryError::setting(key, format!("`{name}` {problem}"), remedy)
            })??;
        Ok(self.hierarchy.nodes().iter().map(|&node| finite_or_nan(values[node as usize])).collect())
    }

    /// The node in a slot of the patches.
    pub(crate) fn node_in(&self, slot: u32) -> u32 {
        self.hierarchy.nodes()[self.patches.rank_at(slot) as usize]
    }

    /// The ranks of the nodes that an item stands for.
    pub(crate) fn ranks_in(&self, item: Item) -> &[u32] {
        match item {
            Item::Node(slot) => &self.patches.tree.nodes()[slot as usize..][..1],
            Item::Patch(patch) => self.patches.ranks_in(patch),
        }
    }

    /// The lowest and the highest of those ranks.
    pub(crate) fn rank_bounds(&self, item: Item) -> [u32; 2] {
        match item {
            Item::Node(slot) => [self.patches.rank_at(slot); 2],
            Item::Patch(patch) => self.patches.rank_bounds[patch as usize],
        }
    }

    /// The top-level cluster around a cluster, or the root for the root.
    pub(crate) fn top_cluster(&self, cluster: u32) -> u32 {
        self.hierarchy
            .lineage(cluster)
            .find(|&above| self.hierarchy.cluster(above).depth <= 1)
            .unwrap_or(Hierarchy::ROOT)
    }

    /// The radius that most nodes lie within, which sets the scale of the hills.
    pub(crate) fn bulk_radius(&self) -> f32 {
        self.layout.frame.map_or(1.0, |frame| frame.bulk_radius())
    }

    /// The radius of the top-level cluster around an average node, or 1 if there are no such circles.
    pub(crate) fn usual_top_radius(&self) -> f32 {
        let tops = self.hierarchy.at_depth(1).map(|top| self.layout.circles[top as usize].radius);
        let (cubes, squares) = tops
            .fold((0.0, 0.0), |(cubes, squares), radius| (cubes + radius.powi(3), squares + radius.powi(2)));
        if self.layout.is_nested() && squares > 0.0 { cubes / squares } else { 1.0 }
    }

    /// The distance between neighbouring nodes if they were spread evenly inside a cluster.
    pub(crate) fn spacing_in(&self, cluster: u32) -> f32 {
        if !self.layout.is_nested() {
            return (self.bulk_radius() / (self.graph.node_count() as f32).sqrt()).min(0.3);
        }
        self.layout.circles[cluster as usize].radius
            * (std::f32::consts::PI / self.hierarchy.cluster(cluster).size().max(1) as f32).sqrt()
    }
}

pub(crate) fn finite_or_nan(value: f64) -> f32 {
    if value.abs() < 1e30 { value as f32 } else { f32::NAN }
}
