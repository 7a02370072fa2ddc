//! Reads graph files into a [`Graph`], and writes layouts.
//!
//! Every reader streams decoded [`text`] into one [`builder`], so that encodings, ids, attributes,
//! weights and groups follow the same rules in every format.

mod adjacency_table;
mod ascii;
mod builder;
mod cells;
mod cgl;
mod cluster_files;
mod columns;
mod detect;
mod dot;
mod edge_list;
mod error;
mod gexf;
mod gml;
mod graphml;
mod input;
mod json;
mod limits;
mod matrix_market;
mod metis;
mod node_table;
mod number;
mod output;
mod pajek;
mod preview;
mod reading;
mod record;
mod report;
mod sif;
mod skeleton;
mod table;
mod text;
mod unpack;
mod workbook;
mod writers;
mod xml;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DVec2;
use orograph_graph::{Graph, Grouping, Hierarchy};
use orograph_layout::{Circle, Layout};
use orograph_stage::{choice, section};

pub use cgl::write_cgl;
pub use cluster_files::read_cluster_files;
pub use detect::has_extension;
pub use error::ReadError;
pub use output::{PendingFile, WriteError, XmlText, check_writable, write_file};
pub use preview::{Preview, Sample, preview, preview_nodes};
pub use reading::{read, read_text};
pub use report::{Note, Report};
pub use skeleton::{SkeletonFormat, write_cluster_file};
pub use writers::{GraphFormat, LaidOut};

choice! {
    /// The format of a graph file.
    Format {
        /// Recognise it by its content and its extension.
        Auto = "auto",
        /// The adjacency lists of METIS.
        Metis = "metis",
        /// The Graph Modelling Language.
        Gml = "gml",
        /// GraphML.
        GraphMl = "graphml",
        /// Gephi's GEXF.
        Gexf = "gexf",
        /// Graphviz's DOT.
        Dot = "dot",
        /// Pajek's networks and projects.
        Pajek = "pajek",
        /// Matrix Market.
        MatrixMarket = "mtx",
        /// The JSON of d3, NetworkX, Cytoscape.js or graphology.
        Json = "json",
        /// Cytoscape's simple interaction format.
        Sif = "sif",
        /// An adjacency matrix, as text or in a workbook.
        Matrix = "matrix",
        /// One edge per row, as text or in a workbook.
        EdgeList = "edgelist",
        /// The thesis's node count, coordinates and edges.
        Ascii = "ascii",
        /// The thesis's clustered graph layout.
        Cgl = "cgl",
    }
}

choice! {
    /// Whether the first row of an edge list names its columns.
    Header {
        /// Decide from the first rows.
        Auto = "auto",
        /// It does.
        Yes = "yes",
        /// It is an edge.
        No = "no",
    }
}

choice! {
    /// Whether edges have a direction.
    Direction {
        /// As the file says.
        Auto = "auto",
        /// All have one.
        Yes = "yes",
        /// None has.
        No = "no",
    }
}

section! {
    /// How the graph file is read.
    InputSettings {
        /// The format of the graph file.
        format: Format = Format::Auto;
        /// The text encoding, such as windows-1251; empty means recognise it.
        encoding: String = String::new();
        /// Whether the first row of an edge list names its columns.
        header: Header = Header::Auto;
        /// What sets the cells of an edge table apart: a sign, tab or space; empty means recognise it.
        delimiter: String = String::new();
        /// The sheet of a workbook that has the edges; empty means find it.
        sheet: String = String::new();
        /// The column of an edge table that has the sources, by name or number; empty means find it.
        source: String = String::new();
        /// The column that has the targets.
        target: String = String::new();
        /// Whether edges have a direction; auto follows the file.
        directed: Direction = Direction::Auto;
        /// A table of node attributes with one row per node id.
        node_table: String = String::new();
        /// The sheet that has the nodes, in the node table or else in the graph's workbook; empty means find it.
        node_sheet: String = String::new();
        /// The column of the node table that has the ids, by name or number; empty means find it.
        id: String = String::new();
        /// The node column that names the group around each node, or none; empty means parent.
        parent: String = String::new();
        /// The node column, or id, that holds a path of groups, or none; empty means path or hierarchy.
        path: String = String::new();
        /// What divides such a path; empty means recognise it.
        separator: String = String::new();
        /// The node column that holds the labels, or id; empty means label or name.
        label: String = String::new();
        /// The edge column that holds the weights, or none; empty means weight, value or the like.
        weight: String = String::new();
        /// Keep nodes that have no edges.
        keep_isolated: bool = true;
    }
}

/// Where a graph comes from.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A file on disk.
    File(PathBuf),
    /// The bytes of a file, with the name that messages and the choice of format go by.
    Memory(PathBuf, Arc<[u8]>),
}

impl Source {
    /// The name of the file.
    pub fn path(&self) -> &Path {
        match self {
            Self::File(path) | Self::Memory(path, _) => path,
        }
    }
}

/// All that a file holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Document {
    /// The format that it was read as.
    pub format: Format,
    /// Its nodes, edges and attributes.
    pub graph: Graph,
    /// Its groups, if it has any.
    pub groups: Option<Grouping>,
    /// The circle of each group, the root first, if the file is a finished layout; else nothing.
    pub circles: Vec<Circle>,
    /// What was skipped, merged or guessed.
    pub report: Report,
}

impl From<Graph> for Document {
    /// A graph that came from no file.
    fn from(graph: Graph) -> Self {
        Self { format: Format::Auto, graph, groups: None, circles: Vec::new(), report: Report::default() }
    }
}

impl Document {
    /// The layout of a `.cgl` file, for the hierarchy of its groups.
    pub fn stored_layout(&self) -> Option<Layout> {
        let (root, hierarchy) = (*self.circles.first()?, Hierarchy::new(self.groups.clone()?));
        let (xs, ys) = (self.graph.node_column("x")?.numbers()?, self.graph.node_column("y")?.numbers()?);
        let position = |&node: &u32| {
            root.inward(Circle::new(DVec2::new(xs[node as usize], ys[node as usize]).as_vec2(), 0.0)).centre
        };
        let positions: Vec<_> = hierarchy.nodes().iter().map(position).collect();
        let circles =
            hierarchy.clusters().iter().map(|cluster| match self.circles.get(cluster.group as usize) {
                Some(&circle) => root.inward(circle),
                // The hierarchy made this cluster, for nodes that lie beside smaller circles.
                None => Circle::around(positions[cluster.span()].iter().map(|&at| Circle::new(at, 1e-3))),
            });
        let circles = circles.collect();
        Some(Layout::nested(positions, circles))
    }

    /// Drops the nodes that have no edges, from the graph, its groups and `also`.
    pub fn drop_isolated(&mut self, also: Option<&mut Grouping>) {
        let kept = self.graph.linked_nodes();
        let dropped = self.graph.node_count() - kept.len();
        if kept.is_empty() {
            self.report.add("nodes without edges were kept, since the graph has no others", dropped, "");
            return;
        }
        self.report.add("nodes without edges were dropped", dropped, "");
        if dropped > 0 {
            self.graph = self.graph.among(&kept);
        }
        self.groups.iter_mut().chain(also).for_each(|groups| groups.keep_nodes(&kept));
    }
}
