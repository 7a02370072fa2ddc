//! Whatever a graph holds comes back from every format that it is written in.

use std::path::{Path, PathBuf};

use orograph_formats::{GraphFormat, LaidOut, write_file};
use orograph_graph::{Adjacency, Column, Graph, Grouping, Hierarchy, Values};
use orograph_layout::lay_out;
use proptest::prelude::*;

use crate::{read_with, seeded};

/// Text that could be taken for syntax or a formula. Readers trim, so none ends in a space.
fn awkward_text() -> impl Strategy<Value = String> {
    let pieces = [
        "\"", "'", "\\", "<b>", "&", "&amp;", "&#9;", "]]>", ",", ";", " ", "\t", "\n", "#", "%", "*", "\\N",
        "{", "é", "北", "a", "7",
    ];
    let start = prop::sample::select(vec!["=", "+", "@", "\"", "#", "%", "*", "<", "x"]);
    (start, prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..5))
        .prop_map(|(start, rest)| format!("{start}{}z", rest.concat()))
}

fn graph() -> impl Strategy<Value = Graph> {
    let nodes = prop::collection::vec((awkward_text(), awkward_text(), awkward_text(), -1e12..1e12f64), 2..7);
    let edges = prop::collection::vec(
        (any::<[u32; 2]>(), any::<bool>(), prop_oneof![-9.0..9.0f64, Just(1e300), Just(0.0)]),
        1..9,
    );
    (nodes, edges, any::<[bool; 3]>()).prop_map(
        |(nodes, edges, [has_numbers, has_weights, has_directions])| {
            let mut graph = Graph::from_edges(
                nodes.len() as u32,
                edges.iter().map(|edge| edge.0.map(|end| end % nodes.len() as u32)).collect(),
            );
            if !has_numbers {
                graph.ids =
                    nodes.iter().enumerate().map(|(number, node)| format!("{}{number}", node.0)).collect();
            }
            graph.labels = nodes.iter().map(|node| &node.1).collect();
            graph.node_columns = vec![
                Column::new("note", Values::Texts(nodes.iter().map(|node| &node.2).collect())),
                Column::new("mass", Values::Numbers(nodes.iter().map(|node| node.3).collect())),
            ];
            graph.weights = edges.iter().filter(|_| has_weights).map(|edge| edge.2).collect();
            graph.directed = edges.iter().filter(|_| has_directions).map(|edge| edge.1).collect();
            graph
        },
    )
}

/// A row for each node and for each edge, in an order that does not depend on their numbers.
fn contents(graph: &Graph) -> Vec<String> {
    let id = |node: u32| graph.ids.get(node as usize);
    let values = |node: u32| {
        ["note", "mass"].map(|name| graph.node_column(name).map(|column| column.text(node as usize)))
    };
    let nodes = (0..graph.node_count() as u32)
        .map(|node| format!("{:?}", (id(node), graph.label(node), values(node))));
    let edges = graph
        .edges
        .iter()
        .enumerate()
        .map(|(edge, ends)| format!("{:?}", (ends.map(id), graph.weight(edge), graph.is_directed(edge))));
    let mut rows = Vec::from_iter(nodes.chain(edges));
    rows.sort();
    rows
}

/// Writes the graph with its even and its odd nodes as clusters. Returns the last of its files, and the paths of any others.
pub fn written(graph: &Graph, folder: &Path, name: &str) -> (Vec<u8>, Vec<PathBuf>) {
    let mut grouping = Grouping::new(graph.node_count());
    let halves = ["even", "odd"].map(|name| grouping.add_group(Grouping::ROOT, name));
    (0..graph.node_count() as u32).for_each(|node| grouping.assign(node, halves[node as usize % 2]));
    let hierarchy = Hierarchy::new(grouping);
    let layout = lay_out(
        graph,
        &Adjacency::of(graph),
        &hierarchy,
        &Default::default(),
        &Default::default(),
        &mut |_, _| {},
    )
    .unwrap();
    let names = Vec::from_iter(hierarchy.clusters().iter().map(|cluster| cluster.given_name.clone()));
    let laid_out = LaidOut { graph, hierarchy: &hierarchy, names: &names, layout: &layout, kept: None };
    let files = GraphFormat::files(&folder.join(name)).unwrap();
    let mut bytes = Vec::new();
    let ((_, last), others) = files.split_last().unwrap();
    last.write(&mut bytes, &laid_out).unwrap();
    others.iter().for_each(|(path, format)| write_file(path, |out| format.write(out, &laid_out)).unwrap());
    (bytes, others.iter().map(|(path, _)| path.clone()).collect())
}

pub fn written_and_read(graph: &Graph, folder: &Path, name: &str) -> Graph {
    let (bytes, others) = written(graph, folder, name);
    let read = read_with(name, &bytes, |settings| {
        settings.node_table.extend(others.iter().map(|path| path.to_str().unwrap()))
    });
    read.unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(&bytes))).graph
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_format_keeps_ids_labels_values_clusters_and_positions(graph in graph()) {
        let folder = tempfile::tempdir().unwrap();
        for name in ["a.graphml", "a.gexf", "a.gml", "a.dot", "a.net", "a.json.gz", "a.csv", "a.parquet"] {
            let read = written_and_read(&graph, folder.path(), name);
            prop_assert_eq!(contents(&read), contents(&graph), "{}", name);
            let second = read.ids.iter().position(|id| id == graph.ids.get(1)).unwrap();
            prop_assert_eq!(read.node_column("cluster_1").unwrap().text(second), "odd");
            prop_assert!(["x", "y"].iter().all(|axis| read.node_column(axis).unwrap().numbers().unwrap()[second].is_finite()));
        }
    }
}

#[test]
fn no_cell_is_a_formula_and_no_control_character_is_written_raw() {
    let (folder, mut graph) = (tempfile::tempdir().unwrap(), Graph::from_edges(2, vec![[0, 1]]));
    graph.labels = ["=HYPERLINK(1)", "bell\u{7}nul\0"].into_iter().collect();
    assert_eq!(written_and_read(&graph, folder.path(), "a.csv").label(0), "=HYPERLINK(1)");
    assert!(std::fs::read_to_string(folder.path().join("a.csv")).unwrap().contains("\"'=HYPERLINK(1)\""));
    for name in ["a.graphml", "a.gexf", "a.gml", "a.dot", "a.net"] {
        assert_eq!(written_and_read(&graph, folder.path(), name).label(1), "bell␇nul␀", "{name}");
    }
}
