//! The members that are typical of each cluster.
//!
//! The best-connected member is often the least typical, since its edges go everywhere. A typical one has many edges inside the
//! cluster, and has most of its edges there. Where edges have a direction, it is also linked to more than it links: a list or
//! an index has many edges too. The cost is O(edges × depth).

use orograph_graph::{Adjacency, Graph, Hierarchy};
use rayon::prelude::*;

/// So many are kept for each cluster, as its ancestors may have taken the first.
pub const KEPT: usize = 8;

/// Scores how typical a node is of a set of nodes.
pub struct Typicality {
    /// One more than the directed edges to and from each node, or nothing if there are none.
    in_and_out: Vec<[f32; 2]>,
}

impl Typicality {
    /// Counts the directed edges.
    pub fn new(graph: &Graph) -> Self {
        let mut in_and_out = vec![[1f32; 2]; if graph.directed.is_empty() { 0 } else { graph.node_count() }];
        for (_, &[from, to]) in graph.edges.iter().enumerate().filter(|&(edge, _)| graph.is_directed(edge)) {
            in_and_out[to as usize][0] += 1.0;
            in_and_out[from as usize][1] += 1.0;
        }
        Self { in_and_out }
    }

    /// The score of a node that has so many of its neighbours `inside` the set.
    #[inline]
    pub fn of(&self, node: u32, inside: usize, degree: usize) -> f32 {
        let cited =
            self.in_and_out.get(node as usize).map_or(1.0, |[inward, outward]| inward / (inward + outward));
        inside as f32 * (inside as f32 / degree.max(1) as f32) * cited
    }
}

/// Nodes with their scores, best first.
type Best = Vec<(f32, u32)>;

fn keep_best(best: &mut Best) {
    best.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    best.truncate(KEPT);
}

/// The most typical nodes of each cluster, best first.
pub fn typical_members(graph: &Graph, adjacency: &Adjacency, hierarchy: &Hierarchy) -> Vec<Vec<u32>> {
    let typicality = Typicality::new(graph);
    // The best of one lowest cluster, for itself and for each cluster around it.
    let of_lowest = |ranks: &mut Vec<u32>, lowest: u32| {
        let lineage = hierarchy.lineage(lowest).filter(|&cluster| cluster != Hierarchy::ROOT);
        let mut found = Vec::from_iter(lineage.map(|cluster| (cluster, Best::new())));
        for &node in hierarchy.members(lowest) {
            ranks.clear();
            ranks.extend(adjacency.arcs(node).iter().map(|&(other, _)| hierarchy.ranks()[other as usize]));

            for (cluster, best) in &mut found {
                let range = &hierarchy.cluster(*cluster).ranks;
                let inside = ranks
                    .iter()
                    .filter(|&&rank| rank.wrapping_sub(range.start) < range.end - range.start)
                    .count();
                best.push((typicality.of(node, inside, ranks.len()), node));
            }
        }
        found.iter_mut().for_each(|(_, best)| {
            keep_best(best);
            best.shrink_to_fit();
        });
        found
    };
    let lowest = (0..hierarchy.clusters().len() as u32)
        .into_par_iter()
        .filter(|&cluster| hierarchy.cluster(cluster).is_lowest());
    let mut all = vec![Best::new(); hierarchy.clusters().len()];
    for (cluster, best) in lowest.map_init(Vec::new, of_lowest).collect::<Vec<_>>().into_iter().flatten() {
        all[cluster as usize].extend(best);
    }
    let nodes = |mut best: Best| {
        keep_best(&mut best);
        best.into_iter().map(|(_, node)| node).collect()
    };
    all.into_par_iter().map(nodes).collect()
}
