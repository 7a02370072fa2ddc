//! The meta-graph of Athenstädt's thesis (2.2): the edges of a graph, summed up the hierarchy.
//!
//! The thesis stores every link of every level at once. Here the links of one cluster are derived
//! when that cluster is laid out, in one pass over its nodes' arcs, so they take no lasting memory.

use rayon::prelude::*;

use crate::{Adjacency, Graph, Hierarchy, Tally};

/// The summed pull of all edges between two things.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Link {
    /// A child of the cluster, counted from its first.
    pub from: u32,
    /// Another child for a sibling link; the number of a cluster for an uncle link.
    pub to: u32,
    /// The summed pull.
    pub pull: f32,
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
    /// The links of a cluster's children. `ranked` is the graph in hierarchy order, and `tally` is
    /// empty scratch space with a key for every cluster.
    pub fn of(cluster: u32, hierarchy: &Hierarchy, ranked: &Adjacency, tally: &mut Tally) -> Self {
        let home = hierarchy.cluster(cluster);
        // The child or uncle that holds a rank: the first ancestor whose parent also holds `home`.
        let relative_at = |rank: u32| {
            let holds_home = |&relative: &u32| {
                let parent = hierarchy.cluster(hierarchy.cluster(relative).parent);
                parent.depth <= home.depth && parent.ranks.contains(&home.ranks.start)
            };
            hierarchy.lineage(hierarchy.lowest_at(rank)).find(holds_home).unwrap_or(Hierarchy::ROOT)
        };

        let mut links = Self::default();
        let child_count = if home.is_lowest() { home.size() } else { home.children.len() };
        for from in 0..child_count as u32 {
            let ranks = if home.is_lowest() {
                home.ranks.start + from..home.ranks.start + from + 1
            } else {
                hierarchy.cluster(home.children.start + from).ranks.clone()
            };
            for &(rank, pull) in ranks.clone().flat_map(|rank| ranked.arcs(rank)) {
                if (home.ranks.start..ranks.end).contains(&rank) {
                    continue; // Inside this child, or already listed from an earlier one.
                } else if home.is_lowest() && home.ranks.contains(&rank) {
                    links.siblings.push(Link { from, to: rank - home.ranks.start, pull });
                } else {
                    tally.add(relative_at(rank), pull);
                }
            }
            tally.drain(|to, pull| {
                if home.children.contains(&to) {
                    links.siblings.push(Link { from, to: to - home.children.start, pull });
                } else {
                    links.uncles.push(Link { from, to, pull });
                }
            });
        }
        links
    }
}

/// An edge in hierarchy order.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct OwnedEdge {
    /// The lowest cluster that holds both ends.
    pub owner: u32,
    /// The ranks of its source and target.
    pub ends: [u32; 2],
    /// Whether it points from source to target.
    pub directed: bool,
    /// The first edge of the graph between these ends.
    pub edge: u32,
    /// The summed weight of all edges between them.
    pub weight: f32,
}

impl OwnedEdge {
    /// The distinct edges of a graph, without loops, sorted by owner.
    pub fn all(graph: &Graph, hierarchy: &Hierarchy) -> Vec<Self> {
        let owned = |(edge, nodes): (usize, &[u32; 2])| {
            let [a, b] = nodes.map(|node| hierarchy.ranks()[node as usize]);
            let directed = graph.is_directed(edge);
            let ends = if directed { [a, b] } else { [a.min(b), a.max(b)] };
            Self {
                owner: hierarchy.owner(a, b),
                ends,
                directed,
                edge: edge as u32,
                weight: graph.weights.get(edge).map_or(1.0, |&weight| weight as f32),
            }
        };
        let mut edges: Vec<Self> =
            graph.edges.par_iter().enumerate().filter(|(_, [a, b])| a != b).map(owned).collect();
        edges.par_sort_unstable_by_key(|owned| (owned.owner, owned.ends, owned.directed, owned.edge));
        edges.dedup_by(|repeat, first| {
            let is_repeat = (repeat.ends, repeat.directed) == (first.ends, first.directed);
            first.weight += if is_repeat { repeat.weight } else { 0.0 };
            is_repeat
        });
        edges
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hierarchy::tests::garden;

    #[test]
    fn edges_become_sibling_and_uncle_links() {
        let hierarchy = garden();
        let graph = Graph::from_edges(5, vec![[1, 3], [1, 0], [4, 0], [4, 2], [0, 2]]);
        let ranked =
            Adjacency::of(&graph).among(hierarchy.nodes(), |node| Some(hierarchy.ranks()[node as usize]));
        let links = |cluster| {
            let links = Links::of(cluster, &hierarchy, &ranked, &mut Tally::new(5));
            [links.siblings, links.uncles]
                .map(|list| list.iter().map(|l| (l.from, l.to, l.pull)).collect::<Vec<_>>())
        };
        assert_eq!(links(0), [vec![(0, 1, 2.0)], vec![]]);
        assert_eq!(links(1), [vec![(0, 1, 2.0)], vec![(0, 2, 1.0), (1, 2, 1.0)]]);
        assert_eq!(links(3), [vec![(0, 1, 1.0)], vec![(0, 4, 1.0), (2, 4, 1.0), (2, 2, 1.0)]]);
        // Seen from the shrubs, everything else is the one uncle "trees".
        assert_eq!(links(2), [vec![], vec![(0, 1, 2.0)]]);
    }
}
