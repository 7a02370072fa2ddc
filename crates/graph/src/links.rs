//! The meta-graph of Athenstädt's thesis (2.2): the edges of a graph, summed up the hierarchy.
//!
//! The thesis stores every link of every level at once. Here the links of one cluster are derived
//! when that cluster is laid out, in one pass over its nodes' arcs, so they take no lasting memory.

use std::ops::Range;

use rayon::prelude::*;

use crate::{Adjacency, Cluster, Hierarchy, Tallies};

/// The links of a cluster of this many nodes are worth gathering on several threads.
const LEAST_SHARED_NODES: usize = 5_000;
const NODES_PER_BATCH: usize = 256;

/// The summed weight of all edges between two nodes or clusters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Link {
    /// A child of the cluster, counted from its first.
    pub from: u32,
    /// Another child for a sibling link; the number of a cluster for an uncle link.
    pub to: u32,
    /// The summed weight.
    pub weight: f32,
}

/// The links of the children of one cluster, be they clusters or nodes.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Links {
    /// Links between two children, each listed once.
    pub siblings: Vec<Link>,
    /// Links from a child to a sibling of the cluster or of one of its ancestors.
    pub uncles: Vec<Link>,
}

impl Links {
    /// The links of a cluster's children. `ranked` is the graph in hierarchy order, and `tallies`
    /// have a key for every cluster.
    pub fn of(cluster: u32, hierarchy: &Hierarchy, ranked: &Adjacency, tallies: &Tallies) -> Self {
        let home = hierarchy.cluster(cluster);
        let child_count = if home.is_lowest() { home.size() } else { home.children.len() } as u32;
        let of_children = |children| Self::of_children(children, cluster, hierarchy, ranked, tallies);
        if home.size() < LEAST_SHARED_NODES {
            return of_children(0..child_count);
        }
        let step = child_count.div_ceil(64);
        let jobs = (0..child_count).into_par_iter().step_by(step as usize);
        jobs.map(|first| of_children(first..child_count.min(first + step))).reduce(
            Self::default,
            |mut a, b| {
                a.siblings.extend(b.siblings);
                a.uncles.extend(b.uncles);
                a
            },
        )
    }

    fn of_children(
        children: Range<u32>,
        cluster: u32,
        hierarchy: &Hierarchy,
        ranked: &Adjacency,
        tallies: &Tallies,
    ) -> Self {
        let home = hierarchy.cluster(cluster);
        let lineage: Vec<&Cluster> =
            hierarchy.lineage(cluster).map(|above| hierarchy.cluster(above)).collect();
        // The child or uncle that holds a rank. Searching down from here stays within the cache.
        let relative_at = |rank: u32| {
            let holder = lineage.iter().find(|above| above.ranks.contains(&rank));
            holder.map_or(Hierarchy::ROOT, |holder| hierarchy.child_at(holder, rank))
        };

        let (mut links, mut leaving) = (Self::default(), Vec::new());
        // Arcs in a row mostly lead to the same relative.
        let (mut relative, mut its_ranks) = (Hierarchy::ROOT, 0..0);
        tallies.with(|tally| {
            for from in children {
                let ranks = if home.is_lowest() {
                    home.ranks.start + from..home.ranks.start + from + 1
                } else {
                    hierarchy.cluster(home.children.start + from).ranks.clone()
                };
                // The others lie inside this child, or were listed from an earlier one.
                for batch in ranks.clone().step_by(NODES_PER_BATCH) {
                    let nodes = batch..ranks.end.min(batch + NODES_PER_BATCH as u32);
                    for &(rank, weight) in
                        arcs_beyond(ranked, nodes, home.ranks.start..ranks.end, &mut leaving)
                    {
                        if home.is_lowest() && home.ranks.contains(&rank) {
                            links.siblings.push(Link { from, to: rank - home.ranks.start, weight });
                            continue;
                        } else if !its_ranks.contains(&rank) {
                            relative = relative_at(rank);
                            its_ranks = hierarchy.cluster(relative).ranks.clone();
                        }
                        tally.add(relative, weight);
                    }
                }
                tally.drain(|to, weight| {
                    if home.children.contains(&to) {
                        links.siblings.push(Link { from, to: to - home.children.start, weight });
                    } else {
                        links.uncles.push(Link { from, to, weight });
                    }
                });
            }
        });
        links
    }
}

/// The arcs of some nodes that lead out of a range. Which do cannot be predicted, so nothing branches on it.
#[inline]
fn arcs_beyond<'a>(
    ranked: &Adjacency,
    nodes: Range<u32>,
    range: Range<u32>,
    room: &'a mut Vec<(u32, f32)>,
) -> &'a [(u32, f32)] {
    let arcs = ranked.arcs_of_run(nodes);
    room.resize(room.len().max(arcs.len()), (0, 0.0));
    let (room, width) = (&mut room[..], range.end - range.start);
    let count = arcs.fold(0, |count, arc| {
        room[count] = arc;
        count + usize::from(arc.0.wrapping_sub(range.start) >= width)
    });
    &room[..count]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;
    use crate::hierarchy::tests::garden;

    #[test]
    fn edges_become_sibling_and_uncle_links() {
        let hierarchy = garden();
        let graph = Graph::from_edges(5, vec![[1, 3], [1, 0], [4, 0], [4, 2], [0, 2]]);
        let ranked = Adjacency::of(&graph).ranked(&hierarchy, &Default::default()).unwrap();
        let links = |cluster| {
            let links = Links::of(cluster, &hierarchy, &ranked, &Tallies::new(5));
            [links.siblings, links.uncles]
                .map(|list| list.iter().map(|l| (l.from, l.to, l.weight)).collect::<Vec<_>>())
        };
        assert_eq!(links(0), [vec![(0, 1, 2.0)], vec![]]);
        assert_eq!(links(1), [vec![(0, 1, 2.0)], vec![(0, 2, 1.0), (1, 2, 1.0)]]);
        assert_eq!(links(3), [vec![(0, 1, 1.0)], vec![(0, 4, 1.0), (2, 4, 1.0), (2, 2, 1.0)]]);
        // Seen from the shrubs, everything else is the one uncle "trees".
        assert_eq!(links(2), [vec![], vec![(0, 1, 2.0)]]);
    }
}
