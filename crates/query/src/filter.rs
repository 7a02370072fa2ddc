//! Filters, applied in the order of their settings, each to what those before it left.

use std::collections::BTreeMap;

use foldhash::HashSet;
use orograph_graph::{Adjacency, Graph, Measure, Measures};
use orograph_stage::{Progress, StageError, section};
use rayon::prelude::*;

use crate::{FilterMask, Network, Selection, Span};

section! {
    /// Which nodes and edges are shown. Each filter works on what those before it left.
    FilterSettings {
        /// Clusters to keep, by name or key. In the views of boxes these are the opened ones.
        clusters: Vec<String> = Vec::new();
        /// Ranges of measures or numeric columns, each as NAME=LOW..HIGH; an end may be left out.
        ranges: Vec<String> = Vec::new();
        /// Values to keep, each as COLUMN=VALUE; a node needs one of those given for a column.
        categories: Vec<String> = Vec::new();
        /// The range of edge weights as LOW..HIGH; nodes with no edge in it go too.
        weights: String = String::new();
        /// Keep nodes within this many steps of the selection; 0 keeps all.
        distance: u32 = 0, 0..=100;
        /// Keep the k-core: the nodes that all have at least this many neighbours among them.
        core: u32 = 0, 0..=100_000;
        /// Keep one component, counted from the largest as 1; 0 keeps all.
        component: u32 = 0, 0..=u32::MAX;
    }
}

impl FilterMask {
    /// What passes, unless the settings ask for no filter.
    pub fn new(
        network: &Network,
        selection: &Selection,
        settings: &FilterSettings,
        progress: &Progress,
    ) -> Result<Option<Self>, StageError> {
        let distance = if selection.members.is_empty() { 0 } else { settings.distance };
        // Keys from another clustering lie dormant.
        let mut clusters = settings.clusters.clone();
        clusters.retain(|reference| !matches!(network.cluster_names.find(reference, ""), Ok(None)));
        if (FilterSettings { distance, clusters, ..settings.clone() }) == FilterSettings::default() {
            return Ok(None);
        }
        let graph = network.graph;
        let mut nodes = by_values(network, settings, progress)?;
        progress.begin("Filtering", 4);
        let mut edges = vec![true; graph.edges.len()];
        if !settings.weights.is_empty() {
            let span = Span::of_setting(&settings.weights, "filter.weights")?;
            edges = graph.summed_weights().into_iter().map(|weight| span.holds(weight)).collect();
        }

        let weights = graph.relative_weights();
        let mut mask = Self::of(graph, &weights, nodes.clone(), edges);
        let mut keep = |passes: &(dyn Fn(usize) -> bool + Sync), mask: Self| {
            nodes.par_iter_mut().enumerate().for_each(|(node, is_kept)| *is_kept &= passes(node));
            let next =
                if nodes == mask.nodes { mask } else { Self::of(graph, &weights, nodes.clone(), mask.edges) };
            progress.advance(1).map(|()| next)
        };
        if !settings.weights.is_empty() {
            let mut is_linked = vec![false; graph.node_count()];
            let kept = graph.edges.iter().zip(&mask.edges).filter(|(_, is_kept)| **is_kept);
            kept.flat_map(|(ends, _)| ends).for_each(|&node| is_linked[node as usize] = true);
            mask = keep(&|node| is_linked[node], mask)?;
        }
        if distance > 0 {
            let is_near = within(&mask.adjacency, &selection.members, distance);
            mask = keep(&|node| is_near[node], mask)?;
        }
        if settings.core > 0 {
            let cores = Measure::Coreness.of(&mask.adjacency, progress)?;
            mask = keep(&|node| cores[node] >= settings.core.into(), mask)?;
        }
        if settings.component > 0 {
            let (pieces, count) = mask.adjacency.components();
            let mut sizes = vec![0; count];
            pieces
                .iter()
                .zip(&mask.nodes)
                .for_each(|(&piece, &is_kept)| sizes[piece as usize] += u32::from(is_kept));
            let mut by_size: Vec<u32> = (0..count as u32).collect();
            by_size.sort_by_key(|&piece| std::cmp::Reverse(sizes[piece as usize]));
            let wanted = by_size.get(settings.component as usize - 1);
            mask = keep(&|node| Some(&pieces[node]) == wanted, mask)?;
        }
        Ok(Some(mask))
    }

    fn of(graph: &Graph, weights: &[f32], nodes: Vec<bool>, mut edges: Vec<bool>) -> Self {
        let has_ends = |ends: &[u32; 2]| ends.iter().all(|&end| nodes[end as usize]);
        edges.par_iter_mut().zip(&graph.edges).for_each(|(is_kept, ends)| *is_kept &= has_ends(ends));
        let [node_count, edge_count] =
            [&nodes, &edges].map(|flags| flags.iter().filter(|&&flag| flag).count());
        let adjacency = Adjacency::of_edges(nodes.len(), &as_loops(graph, &edges), weights);
        Self { nodes, edges, adjacency, measures: Measures::default(), node_count, edge_count }
    }

    /// The edges of the graph, with a loop in place of each that does not pass. Rows of edges leave
    /// loops out, so the others keep their numbers.
    pub fn passing_edges(&self, graph: &Graph) -> Vec<[u32; 2]> {
        as_loops(graph, &self.edges)
    }
}

fn as_loops(graph: &Graph, is_kept: &[bool]) -> Vec<[u32; 2]> {
    graph.edges.par_iter().zip(is_kept).map(|(&ends, &is_kept)| if is_kept { ends } else { [0; 2] }).collect()
}

/// Whether each node is in one of the clusters, and in all ranges and categories.
fn by_values(
    network: &Network,
    settings: &FilterSettings,
    progress: &Progress,
) -> Result<Vec<bool>, StageError> {
    let graph = network.graph;
    let clusters = network.cluster_names.find_all(&settings.clusters, "filter.clusters")?;
    let mut nodes = vec![clusters.is_empty(); graph.node_count()];
    clusters
        .iter()
        .flat_map(|&cluster| network.hierarchy.members(cluster))
        .for_each(|&node| nodes[node as usize] = true);
    for entry in &settings.ranges {
        let (name, span) = entry.rsplit_once('=').unwrap_or((entry, ""));
        let span = Span::of_setting(span, "filter.ranges")?;
        let values = network.numbers(name.trim(), "filter.ranges", progress)?;
        nodes.iter_mut().zip(values).for_each(|(is_kept, &value)| *is_kept &= span.holds(value));
    }

    let mut wanted: BTreeMap<&str, HashSet<&str>> = BTreeMap::new();
    for entry in &settings.categories {
        // Both the column's name and the value may hold an equals sign.
        let mut splits = entry.match_indices('=').map(|(at, _)| (&entry[..at], &entry[at + 1..]));
        let (column, value) =
            splits.find_map(|(name, value)| Some((graph.node_column(name)?, value))).ok_or_else(|| {
                let problem = format!("`{entry}` is not COLUMN=VALUE for any node column");
                StageError::setting("filter.categories", problem, graph.describe_node_columns())
            })?;
        wanted.entry(&column.name).or_default().insert(value);
    }
    for column in &graph.node_columns {
        if let Some(values) = wanted.get(column.name.as_str()) {
            nodes
                .par_iter_mut()
                .enumerate()
                .for_each(|(node, is_kept)| *is_kept &= values.contains(&*column.text(node)));
        }
    }
    Ok(nodes)
}

/// Whether each node is at most `steps` from one of the sources.
fn within(graph: &Adjacency, sources: &[u32], steps: u32) -> Vec<bool> {
    let (mut is_near, mut front) = (vec![false; graph.node_count()], sources.to_vec());
    sources.iter().for_each(|&source| is_near[source as usize] = true);
    for _ in 0..steps {
        let reached = front.iter().flat_map(|&node| graph.arcs(node)).map(|&(next, _)| next);
        front = reached.filter(|&next| !std::mem::replace(&mut is_near[next as usize], true)).collect();
    }
    is_near
}
