//! Measures that follow from the surroundings of a node.
//!
//! Coreness is Batagelj and Zaveršnik's, at O(edges). The clustering coefficient counts triangles in O(edges^1.5).

use orograph_graph::{Adjacency, Csr, Hierarchy};
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::arcs::Arcs;
use crate::subgraph::Subgraph;

/// The number of edges from each node (`end` 0) or to it (1). An undirected edge counts as both, and a self-loop as neither.
pub fn edges_at(subgraph: Subgraph, end: usize) -> Vec<f64> {
    let mut counts = vec![0.0; subgraph.graph.node_count()];
    for (edge, ends) in subgraph.edges().filter(|(_, [a, b])| a != b) {
        counts[ends[end] as usize] += 1.0;
        counts[ends[1 - end] as usize] += f64::from(!subgraph.graph.is_directed(edge));
    }
    counts
}

/// In the units of the file. A missing weight counts as 0.
pub fn strength(subgraph: Subgraph) -> Vec<f64> {
    let mut sums = vec![0.0; subgraph.graph.node_count()];
    for (edge, ends) in
        subgraph.edges().filter(|&(edge, [a, b])| a != b && !subgraph.graph.weight(edge).is_nan())
    {
        ends.into_iter().for_each(|end| sums[end as usize] += subgraph.graph.weight(edge));
    }
    sums
}

/// One less the sum of the squared shares that the top-level clusters have of a node's arcs. With no arc, it is 0.
pub fn participation(arcs: &Arcs, hierarchy: &Hierarchy) -> Vec<f64> {
    let tops = arcs.top_clusters(hierarchy);
    let of_node = |parts: &mut Vec<(u32, f64)>, node: u32| {
        parts.clear();
        parts.extend(arcs.span(node).map(|arc| (tops[arcs.heads[arc] as usize], arcs.weight(arc))));
        parts.sort_by_key(|&(top, _)| top);
        let sums = parts
            .chunk_by(|a, b| a.0 == b.0)
            .map(|alike| alike.iter().map(|(_, weight)| weight).sum::<f64>());
        let total: f64 = sums.clone().sum();
        if total > 0.0 { 1.0 - sums.map(|sum| (sum / total).powi(2)).sum::<f64>() } else { 0.0 }
    };
    let values: Vec<f64> =
        (0..arcs.node_count() as u32).into_par_iter().map_init(Vec::new, of_node).collect();
    arcs.by_node(&values)
}

pub fn component_numbers(subgraph: Subgraph) -> Vec<f64> {
    let mut numbers = vec![0.0; subgraph.graph.node_count()];
    for (number, nodes) in (1u32..).zip(subgraph.components().iter()) {
        nodes.iter().for_each(|&node| numbers[node as usize] = number.into());
    }
    numbers
}

/// The coreness of each node. Peels nodes in order of remaining degree, in linear time.
pub fn coreness(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    progress.begin("Measuring coreness", graph.node_count() as u64);
    let mut remaining: Vec<usize> = (0..graph.node_count() as u32).map(|node| graph.degree(node)).collect();
    let mut buckets = vec![Vec::new(); remaining.iter().max().map_or(0, |most| most + 1)];
    (0..).zip(&remaining).for_each(|(node, &degree)| buckets[degree].push(node));
    for core in 0..buckets.len() {
        while let Some(node) = buckets[core].pop() {
            if remaining[node as usize] != core {
                continue;
            }
            progress.advance(1)?;
            for next in graph.neighbours(node) {
                if remaining[next as usize] > core {
                    remaining[next as usize] -= 1;
                    buckets[remaining[next as usize]].push(next);
                }
            }
        }
    }
    Ok(remaining.into_iter().map(|core| core as f64).collect())
}

/// Counts each triangle once, from its corner of lowest degree, so that hubs cost little.
pub fn clustering(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    let count = graph.node_count();
    progress.begin("Counting triangles", count as u64);
    let order = |node: u32| (graph.degree(node), node);
    let upward = Csr::build(count, 2 * graph.pair_count(), graph.pair_count(), progress, |nodes, rows| {
        for node in nodes {
            rows.push_row(|row| row.extend(graph.neighbours(node).filter(|&to| order(to) > order(node))));
        }
    })?;
    let (mut triangles, mut seen_from) = (vec![0.0; count], vec![u32::MAX; count]);
    for a in 0..count as u32 {
        progress.advance(1)?;
        upward.row(a).iter().for_each(|&b| seen_from[b as usize] = a);
        for &b in upward.row(a) {
            for &c in upward.row(b).iter().filter(|&&c| seen_from[c as usize] == a) {
                [a, b, c].iter().for_each(|&corner| triangles[corner as usize] += 1.0);
            }
        }
    }
    let pairs = |node: u32| (graph.degree(node) * graph.degree(node).saturating_sub(1) / 2).max(1) as f64;
    Ok((0..).zip(triangles).map(|(node, closed)| closed / pairs(node)).collect())
}
