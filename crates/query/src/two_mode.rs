//! Projects a two-mode graph onto one of its sides: two nodes are linked if they share a neighbour on the other side, and the edge
//! weighs the number that they share. It costs the sum of the squared degrees on the other side.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use orograph_graph::{Adjacency, Graph, Tallies};
use orograph_stage::{Progress, StageError, counted, section};
use rayon::prelude::*;

use crate::filter::conditions::apply_categories;

const KEY: &str = "two_mode.keep";

section! {
    /// The projection of a two-mode (bipartite) graph onto one of its sides.
    TwoModeSettings {
        /// The side to keep: sources, targets, or the nodes with a COLUMN=VALUE; empty leaves the graph as it is.
        #[title = "Side to keep"]
        keep: String = String::new();
        /// Link two nodes if they share at least this many neighbours on the other side.
        #[title = "Least shared"]
        min_shared: u32 = 1, 1..=1_000_000;
        /// Leave out the nodes of the other side that have more neighbours than this; 0 leaves out none.
        #[title = "Largest degree"]
        max_degree: u32 = 0, 0..=u32::MAX;
        /// Stop with an error rather than make more edges than this.
        #[title = "Most edges"]
        max_pairs: u32 = 10_000_000, 1..=2_000_000_000;
    }
}

/// The projection of a graph.
#[derive(Debug)]
#[non_exhaustive]
pub struct Projected {
    /// The new graph.
    pub graph: Graph,
    /// The number that each of its nodes had.
    pub nodes: Vec<u32>,
    /// The number of linked pairs within one side, which are ignored.
    pub pairs_within: usize,
    /// The number of nodes that `max_degree` left out.
    pub hubs_left_out: usize,
}

// For Orograph's own crates.
#[doc(hidden)]
impl TwoModeSettings {
    /// The values of `keep` for which a graph is bipartite, each with the number of nodes that it keeps.
    pub fn sides_of(graph: &Graph) -> Vec<(String, usize)> {
        const MOST_SIDES: usize = 4;
        let counted = |keep: String| {
            let is_kept = side(graph, &keep).ok()?;
            let is_bipartite = graph.edges.iter().all(|&[a, b]| is_kept[a as usize] != is_kept[b as usize]);
            is_bipartite.then(|| (keep, is_kept.iter().filter(|&&is_kept| is_kept).count()))
        };
        let Some(&[a, b]) = graph.edges.first() else { return Vec::new() };
        let by_columns = graph
            .node_columns
            .iter()
            .flat_map(|column| [a, b].map(|end| format!("{}={}", column.name, column.text(end as usize))));
        let found =
            Vec::from_iter(by_columns.filter_map(counted).filter(|&(_, count)| count > 1).take(MOST_SIDES));
        if found.is_empty() {
            ["sources", "targets"].map(String::from).into_iter().filter_map(counted).collect()
        } else {
            found
        }
    }

    /// Projects a graph.
    pub fn project(
        &self,
        graph: &Graph,
        adjacency: &Adjacency,
        progress: &Progress,
    ) -> Result<Projected, StageError> {
        let is_kept = side(graph, &self.keep)?;
        let nodes = Vec::from_iter((0..graph.node_count() as u32).filter(|&node| is_kept[node as usize]));
        if nodes.is_empty() || nodes.len() == graph.node_count() {
            let sides = Vec::from_iter(Self::sides_of(graph).into_iter().map(|(keep, _)| keep));
            let remedy = if sides.is_empty() {
                "the graph has no two sides".into()
            } else {
                format!("its sides are: {}", sides.join(", "))
            };
            let amount = if nodes.is_empty() { "no" } else { "every" };
            return Err(StageError::setting(KEY, format!("`{}` keeps {amount} node", self.keep), remedy));
        }
        let mut numbers = vec![u32::MAX; graph.node_count()];
        (0..).zip(&nodes).for_each(|(number, &node)| numbers[node as usize] = number);
        let is_hub = |node: u32| {
            !is_kept[node as usize]
                && self.max_degree > 0
                && adjacency.degree(node) > self.max_degree as usize
        };
        progress.begin("Projecting", nodes.len() as u64);
        let (tallies, made) = (Tallies::new(nodes.len()), AtomicUsize::new(0));
        let pairs_of = |&node: &u32| {
            progress.advance(1)?;
            let mut pairs = Vec::new();
            tallies.with(|tally| {
                for shared in
                    adjacency.neighbours(node).filter(|&other| !is_kept[other as usize] && !is_hub(other))
                {
                    let later = adjacency.neighbours(shared).skip_while(|&other| other <= node);
                    tally.add_all(
                        later
                            .filter(|&other| is_kept[other as usize])
                            .map(|other| (numbers[other as usize], 1.0)),
                    );
                }
                tally.drain(|other, count| {
                    pairs.extend(
                        (count >= self.min_shared as f32)
                            .then_some(([numbers[node as usize], other], f64::from(count))),
                    )
                });
            });
            pairs.sort_unstable_by_key(|&(ends, _)| ends);
            if made.fetch_add(pairs.len(), Relaxed) + pairs.len() > self.max_pairs as usize {
                let problem = format!(
                    "the projection would have more than {}",
                    counted(self.max_pairs as usize, "edge")
                );
                return Err(StageError::setting(
                    "two_mode.max_pairs",
                    problem,
                    "raise it or two_mode.min_shared, or set two_mode.max_degree",
                ));
            }
            Ok(pairs)
        };
        let pairs: Vec<Vec<([u32; 2], f64)>> =
            nodes.par_iter().map(pairs_of).collect::<Result<_, StageError>>()?;
        let mut projected = graph.subgraph(&nodes, |_| false);
        (projected.edges, projected.weights) = pairs.into_iter().flatten().unzip();
        projected.edge_columns.clear();
        let all = 0..graph.node_count() as u32;
        let arcs_within =
            all.clone().flat_map(|node| adjacency.neighbours(node).map(move |other| [node, other]));
        let pairs_within =
            arcs_within.filter(|&[a, b]| a < b && is_kept[a as usize] == is_kept[b as usize]).count();
        Ok(Projected {
            graph: projected,
            nodes,
            pairs_within,
            hubs_left_out: all.filter(|&node| is_hub(node)).count(),
        })
    }
}

/// Whether each node is on the side that `two_mode.keep` names.
fn side(graph: &Graph, keep: &str) -> Result<Vec<bool>, StageError> {
    let end = ["sources", "targets"].iter().position(|own| own.eq_ignore_ascii_case(keep));
    let mut is_kept = vec![end.is_none(); graph.node_count()];
    match end {
        Some(end) => graph.edges.iter().for_each(|ends| is_kept[ends[end] as usize] = true),
        None => apply_categories(&mut is_kept, &[keep.into()], &graph.node_columns).map_err(|_| {
            StageError::setting(
                KEY,
                format!("`{keep}` is not sources, targets or COLUMN=VALUE for a node column"),
                graph.describe_node_columns(),
            )
        })?,
    }
    Ok(is_kept)
}
