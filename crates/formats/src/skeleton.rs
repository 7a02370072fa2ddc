//! Writes the structure of a graph alone: numbered nodes, edges and clusters, with no attributes.

use std::io::{self, Write};
use std::path::Path;

use orograph_graph::{Adjacency, Graph, Hierarchy};

use crate::escaping::XmlText;
use crate::file_names;
use crate::row_writing::{maybe_gzipped, push_number, write_rows};

#[derive(Debug, Clone, Copy)]
enum Syntax {
    Metis,
    /// With its header and its delimiter.
    EdgeList(&'static str, u8),
    Gml,
    GraphMl,
}

/// A way to write the structure of a graph.
#[derive(Debug, Clone, Copy)]
pub struct SkeletonFormat {
    syntax: Syntax,
    is_gzipped: bool,
}

impl SkeletonFormat {
    /// The extensions that have a format, for messages.
    pub const EXTENSIONS: &str =
        ".graph, .metis, .txt, .edges, .csv, .tsv, .gml or .graphml, with or without .gz";

    /// The format that a file's name asks for.
    pub fn of(path: &Path) -> Option<Self> {
        let syntax = match file_names::extension(path).as_str() {
            "graph" | "metis" => Syntax::Metis,
            "txt" | "edges" | "edgelist" | "el" => Syntax::EdgeList("", b' '),
            "csv" => Syntax::EdgeList("source,target\n", b','),
            "tsv" => Syntax::EdgeList("source\ttarget\n", b'\t'),
            "gml" => Syntax::Gml,
            "graphml" => Syntax::GraphMl,
            _ => return None,
        };
        Some(Self { syntax, is_gzipped: file_names::is_gzipped(path)? })
    }

    /// Whether the file itself holds the clusters. Else they need [`write_cluster_file`].
    pub fn holds_clusters(self) -> bool {
        matches!(self.syntax, Syntax::Gml | Syntax::GraphMl)
    }

    /// Writes a simple, undirected graph. The ids are the numbers of its nodes.
    pub fn write(self, out: &mut dyn Write, graph: &Graph, hierarchy: &Hierarchy) -> io::Result<()> {
        maybe_gzipped(out, self.is_gzipped, |out| match self.syntax {
            Syntax::Metis => write_metis(out, &Adjacency::of(graph)),
            Syntax::EdgeList(header, delimiter) => write_edge_list(out, graph, header, delimiter),
            Syntax::Gml => write_gml(out, graph, hierarchy),
            Syntax::GraphMl => write_graphml(out, graph, hierarchy),
        })
    }
}

/// Writes the clusters at one depth as the thesis's cluster file. Given names are the ids, so those
/// of one depth must differ and be single words.
pub fn write_cluster_file(out: &mut dyn Write, hierarchy: &Hierarchy, depth: u32) -> io::Result<()> {
    writeln!(out, "{}", hierarchy.ranks().len())?;
    write_rows(out, hierarchy.ranks().len(), |node, row| {
        let number = hierarchy.holder_at(depth, hierarchy.ranks()[node]);
        match hierarchy.cluster(number).given_name.as_str() {
            "" => push_number(row, number, b'\n'),
            name => row.extend(name.bytes().chain([b'\n'])),
        }
    })
}

fn write_metis(out: &mut dyn Write, adjacency: &Adjacency) -> io::Result<()> {
    writeln!(out, "{} {}", adjacency.node_count(), adjacency.pair_count())?;
    write_rows(out, adjacency.node_count(), |node, row| {
        adjacency.neighbours(node as u32).for_each(|next| push_number(row, next + 1, b' '));
        row.pop_if(|last| *last == b' ');
        row.push(b'\n');
    })
}

fn write_edge_list(out: &mut dyn Write, graph: &Graph, header: &str, delimiter: u8) -> io::Result<()> {
    // Only a loop can name a node that has no edge.
    let mut linked = graph.linked_nodes().into_iter().peekable();
    let lone = (0..graph.node_count() as u32).filter(|node| linked.next_if_eq(node).is_none());
    out.write_all(header.as_bytes())?;
    [&graph.edges, &lone.map(|node| [node; 2]).collect()].into_iter().try_for_each(|edges| {
        write_rows(out, edges.len(), |edge, row| {
            push_number(row, edges[edge][0], delimiter);
            push_number(row, edges[edge][1], b'\n');
        })
    })
}

/// Writes each edge as its two ends between three pieces of text.
fn write_edges(out: &mut dyn Write, graph: &Graph, [before, between, after]: [&str; 3]) -> io::Result<()> {
    write_rows(out, graph.edges.len(), |edge, row| {
        let [source, target] = graph.edges[edge];
        _ = writeln!(row, "{before}{source}{between}{target}{after}");
    })
}

fn write_gml(out: &mut dyn Write, graph: &Graph, hierarchy: &Hierarchy) -> io::Result<()> {
    let id = |cluster: u32| graph.node_count() + cluster as usize;
    let inside = |cluster: u32| {
        if cluster == Hierarchy::ROOT { String::new() } else { format!(" gid {}", id(cluster)) }
    };
    writeln!(out, "graph [\ndirected 0")?;
    write_rows(out, graph.node_count(), |node, row| {
        _ = writeln!(row, "node [ id {node}{} ]", inside(hierarchy.lowest_at(hierarchy.ranks()[node])));
    })?;
    for (number, cluster) in (0..).zip(hierarchy.clusters()).skip(1) {
        let label = XmlText(&cluster.given_name);
        writeln!(out, "node [ id {} label \"{label}\" isGroup 1{} ]", id(number), inside(cluster.parent))?;
    }
    write_edges(out, graph, ["edge [ source ", " target ", " ]"])?;
    writeln!(out, "]")
}

fn write_graphml(out: &mut dyn Write, graph: &Graph, hierarchy: &Hierarchy) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    writeln!(out, r#"<key id="label" for="node" attr.name="label" attr.type="string"/>"#)?;
    writeln!(out, r#"<graph edgedefault="undirected">"#)?;
    write_graphml_members(out, hierarchy, Hierarchy::ROOT)?;
    write_edges(out, graph, [r#"<edge source=""#, r#"" target=""#, r#""/>"#])?;
    writeln!(out, "</graph>\n</graphml>")
}

fn write_graphml_members(out: &mut dyn Write, hierarchy: &Hierarchy, number: u32) -> io::Result<()> {
    let cluster = hierarchy.cluster(number);
    if cluster.is_lowest() {
        return hierarchy.nodes()[cluster.span()]
            .iter()
            .try_for_each(|node| writeln!(out, r#"<node id="{node}"/>"#));
    }
    for child in cluster.children.clone() {
        let label = XmlText(&hierarchy.cluster(child).given_name);
        writeln!(
            out,
            r#"<node id="c{child}"><data key="label">{label}</data><graph edgedefault="undirected">"#
        )?;
        write_graphml_members(out, hierarchy, child)?;
        writeln!(out, "</graph></node>")?;
    }
    Ok(())
}
