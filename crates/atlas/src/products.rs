//! What the stages make. Each product is shared, and is the very same one until its stage reruns.

use std::sync::Arc;

use orograph_formats::{Document, Report};
use orograph_graph::{Adjacency, Grouping, Hierarchy};
use orograph_layout::Layout;
use orograph_scenery::{
    Borders, Drape, EdgeMarks, Landmarks, Legend, Look, Measures, NodeMarks, Patches, Places, Scenery,
    Subject, Terrain, Wiring,
};

use crate::Settings;

/// A graph, as read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// What the file holds.
    pub document: Document,
    /// The simple undirected graph.
    pub adjacency: Adjacency,
    /// The clusters of `cluster.files`.
    pub cluster_files: Option<Grouping>,
    /// Its measures, computed on demand.
    pub measures: Measures,
}

/// A graph, clustered and laid out.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Map {
    /// The graph.
    pub loaded: Arc<Loaded>,
    /// Its clusters.
    pub hierarchy: Arc<Hierarchy>,
    /// Where they and the nodes are.
    pub layout: Arc<Layout>,
}

impl Map {
    /// The import report, and the nodes that a given layout could not place.
    pub fn report(&self) -> Report {
        let (document, unplaced) = (&self.loaded.document, &self.layout.unplaced);
        let mut report = document.report.clone();
        for (nodes, what) in [(&unplaced.missing, "no coordinates"), (&unplaced.stray, "stray coordinates")] {
            if let Some(&first) = nodes.first() {
                let message = format!("nodes with {what} were placed by their neighbours, or at the rim");
                report.add(&message, nodes.len(), document.graph.ids.get(first as usize).escape_debug());
            }
        }
        report
    }
}

/// Everything that a picture shows.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Scene {
    /// The settings that it was made with.
    pub settings: Settings,
    /// The laid-out graph.
    pub map: Map,
    /// Whether it shows a coarse stand-in for a graph that is still being laid out.
    pub is_preview: bool,
    /// The name of each cluster.
    pub names: Arc<Vec<String>>,
    /// The clusters as level of detail needs them.
    pub patches: Arc<Patches>,
    /// The edges in the order of those.
    pub wiring: Arc<Wiring>,
    /// The nodes that are named from afar.
    pub landmarks: Arc<Landmarks>,
    /// The land.
    pub terrain: Arc<Terrain>,
    /// Clusters and nodes on the land.
    pub places: Arc<Places>,
    /// The paint.
    pub look: Arc<Look>,
    /// The user's image, if there is one.
    pub drape: Arc<Option<Drape>>,
    /// The cluster circles.
    pub borders: Arc<Borders>,
    /// How nodes are drawn.
    pub nodes: Arc<NodeMarks>,
    /// How edges are drawn.
    pub edges: Arc<EdgeMarks>,

    /// The legend; empty if it is turned off.
    pub legend: Legend,
}

impl Scene {
    /// The graph as the scenery sees it.
    pub fn subject(&self) -> Subject<'_> {
        subject(&self.map, &self.names, &self.patches, &self.wiring)
    }

    /// All that a view of it is drawn from.
    pub fn scenery(&self) -> Scenery<'_> {
        Scenery {
            subject: self.subject(),
            terrain: &self.terrain,
            places: &self.places,
            nodes: &self.nodes,
            edges: &self.edges,
        }
    }
}

pub(crate) fn subject<'a>(
    map: &'a Map,
    names: &'a [String],
    patches: &'a Patches,
    wiring: &'a Wiring,
) -> Subject<'a> {
    Subject {
        graph: &map.loaded.document.graph,
        adjacency: &map.loaded.adjacency,
        measures: &map.loaded.measures,
        hierarchy: &map.hierarchy,
        names,
        patches,
        wiring,
        layout: &map.layout,
    }
}
