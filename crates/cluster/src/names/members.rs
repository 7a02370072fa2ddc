//! The members that are typical of each cluster.
//!
//! The best-connected member is often the least typical, since its edges go everywhere. A typical one has many edges inside the
//! cluster, and has most of its edges there. Where edges have a direction, it is also linked to more than it links: a list or
//! an index has many edges too. The cost is O(edges × depth).

use orograph_graph::{Adjacency, Graph, Hierarchy};
use orograph_stage::{Cancelled, Progress};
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

/// The best nodes so far with their scores, best first, and of equals the earliest.
#[derive(Clone, Default)]
struct Best(Vec<(f32, u32)>);

impl Best {
    #[inline]
    fn offer(&mut self, score: f32, node: u32) {
        let is_better = |&(known, other): &(f32, u32)| known > score || (known == score && other < node);
        if !self.0.get(KEPT - 1).is_some_and(is_better) {
            self.0.truncate(KEPT - 1);
            self.0.insert(self.0.partition_point(is_better), (score, node));
        }
    }

    fn nodes(&self) -> Vec<u32> {
        self.0.iter().map(|&(_, node)| node).collect()
    }
}

/// The most typical nodes of each cluster, best first.
pub fn typical_members(
    graph: &Graph,
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    progress: &Progress,
) -> Result<Vec<Vec<u32>>, Cancelled> {
    let typicality = Typicality::new(graph);
    let clusters = hierarchy.clusters();
    let mut lowest =
        Vec::from_iter((0..clusters.len() as u32).filter(|&cluster| hierarchy.cluster(cluster).is_lowest()));
    lowest.sort_unstable_by_key(|&cluster| hierarchy.cluster(cluster).ranks.start);
    // The best of a run of lowest clusters, for each of them and for each cluster around those.
    let of_run = |run: &[u32]| {
        let (mut open, mut closed) = (Vec::<(u32, Best)>::new(), Vec::new());
        let (mut lineage, mut ranks) = (Vec::new(), Vec::new());
        for &home in run {
            lineage.clear();
            lineage.extend(hierarchy.lineage(home).filter(|&cluster| cluster != Hierarchy::ROOT));
            lineage.reverse();
            let shared =
                open.iter().zip(&lineage).take_while(|(known, cluster)| known.0 == **cluster).count();
            closed.extend(open.drain(shared..));
            open.extend(lineage[shared..].iter().map(|&cluster| (cluster, Best::default())));
            for batch in hierarchy.members(home).chunks(64) {
                progress.check()?;
                // Fetching many rows before looking at any lets their cache misses overlap.
                ranks.clear();
                batch.iter().for_each(|&node| adjacency.append_arcs(node, &mut ranks));
                ranks.iter_mut().for_each(|(other, _)| *other = hierarchy.ranks()[*other as usize]);
                let mut rest = &ranks[..];
                for &node in batch {
                    let own = rest.split_off(..adjacency.degree(node)).unwrap_or_default();
                    for (cluster, best) in &mut open {
                        let range = &hierarchy.cluster(*cluster).ranks;
                        let is_inside = |&(rank, _): &(u32, f32)| {
                            u32::from(rank.wrapping_sub(range.start) < range.end - range.start)
                        };
                        best.offer(
                            typicality.of(node, own.iter().map(is_inside).sum::<u32>() as usize, own.len()),
                            node,
                        );
                    }
                }
            }
        }
        closed.extend(open);
        Ok(closed)
    };
    let runs: Vec<_> = lowest.par_chunks(256).map(of_run).collect::<Result<_, Cancelled>>()?;
    let mut all = vec![Best::default(); clusters.len()];
    for (cluster, best) in runs.into_iter().flatten() {
        match &mut all[cluster as usize] {
            known if known.0.is_empty() => *known = best,
            known => best.0.into_iter().for_each(|(score, node)| known.offer(score, node)),
        }
    }
    Ok(all.par_iter().map(Best::nodes).collect())
}
