//! The order of the rows.

use std::cmp::Reverse;

use orograph_graph::{Adjacency, Graph, Hierarchy};
use orograph_stage::{Cancelled, Progress, choice};
use rayon::prelude::*;

use super::similarity::chained;

choice! {
    /// A way to order the rows of a fabric.
    RowOrder {
        /// Breadth first from the node of highest degree, with neighbours by falling degree.
        Degree = "degree",
        /// Each node is followed by the one whose neighbours are most like its own, by their cosine.
        Cosine = "cosine",
        /// A chain of similar nodes, by the share of their neighbours that both have.
        Jaccard = "jaccard",
        /// Cluster by cluster, and inside each as by degree.
        Cluster = "cluster",
    }
}

impl RowOrder {
    /// Every node, from the top row down. Of two with the same degree, the label that sorts first leads.
    #[doc(hidden)]
    pub fn rows(
        self,
        graph: &Graph,
        adjacency: &Adjacency,
        hierarchy: &Hierarchy,
        progress: &Progress,
    ) -> Result<Vec<u32>, Cancelled> {
        let mut rows = breadth_first(graph, adjacency);
        match self {
            Self::Degree => {}
            Self::Cluster => {
                rows.par_sort_by_key(|&node| hierarchy.cluster(hierarchy.home_of(node)).ranks.start)
            }
            Self::Cosine => rows = chained(adjacency, &rows, |both, [a, b]| both / (a * b).sqrt(), progress)?,
            Self::Jaccard => {
                rows = chained(adjacency, &rows, |both, [a, b]| both / (a + b - both), progress)?
            }
        }
        Ok(rows)
    }
}

fn breadth_first(graph: &Graph, adjacency: &Adjacency) -> Vec<u32> {
    let count = adjacency.node_count();
    let mut by_degree = Vec::from_iter(0..count as u32);
    by_degree.par_sort_unstable_by_key(|&node| (Reverse(adjacency.degree(node)), graph.label(node), node));
    let (mut precedence, mut has_row) = (vec![0u32; count], vec![false; count]);
    (0..).zip(&by_degree).for_each(|(place, &node)| precedence[node as usize] = place);

    let (mut rows, mut current) = (Vec::with_capacity(count), 0);
    let mut is_new = |node: &u32| !std::mem::replace(&mut has_row[*node as usize], true);
    for first in by_degree {
        rows.extend(Some(first).filter(&mut is_new));
        while let Some(&node) = rows.get(current) {
            let known = rows.len();
            rows.extend(adjacency.neighbours(node).filter(&mut is_new));
            rows[known..].sort_unstable_by_key(|&other| precedence[other as usize]);
            current += 1;
        }
    }
    rows
}
