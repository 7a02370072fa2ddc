//! The rows and columns of a fabric.

use std::collections::BTreeSet;

use orograph_graph::{Adjacency, Column, Graph, Grouping, Hierarchy, Values};
use orograph_layout::{Fabric, RowOrder};
use orograph_stage::{Progress, rng_for};

/// Nodes are letters from `a`, and edges pairs of them.
fn lettered(count: u32, edges: &str) -> Graph {
    let ends = |edge: &str| [0, 1].map(|end| u32::from(edge.as_bytes()[end] - b'a'));
    let mut graph = Graph::from_edges(count, edges.split(' ').map(ends).collect());
    graph.ids = (b'a'..).take(count as usize).map(|letter| char::from(letter).to_string()).collect();
    graph
}

fn rows(graph: &Graph, order: RowOrder, grouping: Grouping) -> Vec<u32> {
    order.rows(graph, &Adjacency::of(graph), &Hierarchy::new(grouping), &Progress::default()).unwrap()
}

fn by_degree(graph: &Graph, has_shadows: bool) -> Fabric {
    let rows = rows(graph, RowOrder::Degree, Grouping::new(graph.node_count()));
    Fabric::new(graph, rows, |_| true, graph.edge_columns.first(), has_shadows)
}

fn spelled(graph: &Graph, nodes: &[u32]) -> String {
    nodes.iter().map(|&node| graph.label(node)).collect()
}

fn columns(graph: &Graph, fabric: &Fabric) -> String {
    let ends = fabric.threads().iter().map(|thread| thread.rows.map(|row| fabric.nodes()[row as usize]));
    Vec::from_iter(ends.map(|ends| spelled(graph, &ends))).join(" ")
}

/// d has 4 neighbours, b and f have 3, a and e have 2; h and i are a pair apart, and j is alone.
const WORKED: &str = "ab da bd dc fd fe eb gf ih";

#[test]
fn rows_go_breadth_first_by_degree_and_columns_by_rising_length() {
    let graph = lettered(10, WORKED);
    let fabric = by_degree(&graph, false);
    assert_eq!(spelled(&graph, fabric.nodes()), "dbfaceghij");
    assert_eq!(columns(&graph, &fabric), "db df da dc ba be fe fg hi");
    assert_eq!([fabric.zone(1), fabric.zone(3)], [4..6, 8..8]);
    assert_eq!([fabric.span(1), fabric.span(5), fabric.span(9)], [[0, 5], [5, 6], [9, 9]]);
    assert_eq!([[5, 2], [0, 5]].map(|rows| fabric.column_between(rows)), [Some(6), None]);
}

#[test]
fn shadows_put_all_edges_of_a_row_side_by_side() {
    let graph = lettered(10, WORKED);
    let fabric = by_degree(&graph, true);
    assert_eq!(columns(&graph, &fabric), "db df da dc bd ba be fd fe fg ad ab cd eb ef gf hi ih");
    assert_eq!(fabric.threads().iter().filter(|thread| thread.is_shadow()).count(), 9);
}

#[test]
fn parallel_edges_go_by_relation_and_then_downward_first_and_a_loop_has_a_column() {
    let mut graph = lettered(2, "ba ab ba ab aa");
    graph.directed = vec![true; 5];
    graph
        .edge_columns
        .push(Column::new("interaction", Values::Texts(["pp", "pp", "pd", "pd", "x"].iter().collect())));
    let edges = Vec::from_iter(by_degree(&graph, false).threads().iter().map(|thread| thread.edge));
    assert_eq!(edges, [4, 3, 2, 1, 0]);
}

#[test]
fn rows_by_cluster_keep_each_cluster_together() {
    let (graph, mut grouping) = (lettered(10, WORKED), Grouping::new(10));
    let groups = [0, 1].map(|_| grouping.add_group(Grouping::ROOT, ""));
    (0..10).for_each(|node| grouping.assign(node, groups[usize::from(node < 4)]));
    assert_eq!(spelled(&graph, &rows(&graph, RowOrder::Cluster, grouping)), "feghijdbac");
}

#[test]
fn each_row_by_similarity_is_as_like_the_one_above_as_any_below() {
    let mut rng = rng_for(3, 0);
    let graph = Graph::from_edges(
        150,
        (0..500).map(|_| [rng.u32(..150), rng.u32(..150) % rng.u32(1..=150)]).collect(),
    );
    let adjacency = Adjacency::of(&graph);
    let neighbours = |node: u32| BTreeSet::from_iter(adjacency.neighbours(node));
    let mut orders = Vec::new();
    for order in [RowOrder::Cosine, RowOrder::Jaccard] {
        let likeness = |a: u32, b: u32| {
            let (a, b) = (neighbours(a), neighbours(b));
            let whole = match order {
                RowOrder::Cosine => ((a.len() * b.len()) as f64).sqrt(),
                _ => a.union(&b).count() as f64,
            };
            a.intersection(&b).count() as f64 / whole.max(1.0)
        };
        let rows = rows(&graph, order, Grouping::new(150));
        assert_eq!(BTreeSet::from_iter(&rows).len(), 150);
        for (place, &[above, own]) in rows.array_windows().enumerate() {
            assert!(
                rows[place + 1..].iter().all(|&other| likeness(above, other) <= likeness(above, own) + 1e-6)
            );
        }
        orders.push(rows);
    }
    assert_ne!(orders[0], orders[1]);
}
