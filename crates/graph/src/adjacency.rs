use std::ops::Range;

use rayon::prelude::*;

use crate::{Csr, Graph, Hierarchy, Tallies, distribute};

/// The simple undirected graph that clustering and layout work on, in compressed rows.
///
/// Repeated and opposite edges are merged and their weights added. Self-loops are left out.
#[derive(Debug, Clone, PartialEq)]
pub struct Adjacency(Csr<(u32, f32)>);

impl Adjacency {
    /// The pairs of a graph, weighted by [`Graph::relative_weights`].
    pub fn of(graph: &Graph) -> Self {
        Self::of_edges(graph.node_count(), &graph.edges, &graph.relative_weights())
    }

    /// The pairs among some edges, with a weight for each edge, or none if all weigh the same.
    pub fn of_edges(node_count: usize, edges: &[[u32; 2]], weights: &[f32]) -> Self {
        let weight = |edge: usize| weights.get(edge).copied().unwrap_or(1.0);
        let listed = Self(Csr::of_edges(node_count, edges, |node| node, weight));
        let repeats = |node: u32| listed.arcs(node).array_windows().any(|[a, b]| a.0 == b.0);
        if (0..node_count as u32).into_par_iter().any(repeats) { listed.merged() } else { listed }
    }

    /// Merges repeated arcs, which lie side by side, in place.
    fn merged(mut self) -> Self {
        let Csr { starts, items } = &mut self.0;
        let (mut read, mut written) = (0, 0);
        for end in &mut starts[1..] {
            for index in read..*end {
                if index > read && items[index].0 == items[written - 1].0 {
                    items[written - 1].1 += items[index].1;
                } else {
                    items[written] = items[index];
                    written += 1;
                }
            }
            read = std::mem::replace(end, written);
        }
        items.truncate(written);
        items.shrink_to_fit();
        self
    }

    /// The graph with these arcs. Every arc needs its opposite.
    pub fn from_rows(rows: Csr<(u32, f32)>) -> Self {
        Self(rows)
    }

    /// The graph among `members`. `renumber` maps a member to its place in that list, and any other
    /// node to a number past its end.
    pub fn among(&self, members: &[u32], renumber: impl Fn(u32) -> u32 + Sync) -> Self {
        let capacity = members.iter().map(|&node| self.degree(node)).sum();
        Self(Csr::build(members.len(), capacity, capacity, |rows, part| {
            // Fetching many rows before looking at any lets their cache misses overlap.
            for batch in members[rows.start as usize..rows.end as usize].chunks(64) {
                let (first_row, first) = (part.starts.len(), part.items.len());
                batch.iter().for_each(|&node| part.push_row(|arcs| arcs.extend_from_slice(self.arcs(node))));
                part.items[first..].iter_mut().for_each(|arc| arc.0 = renumber(arc.0));
                keep_below(part, first_row, members.len() as u32);
            }
        }))
    }

    /// The same graph, numbered by rank.
    pub fn ranked(&self, hierarchy: &Hierarchy) -> Self {
        self.among(hierarchy.nodes(), |node| hierarchy.ranks()[node as usize])
    }

    /// The graph with one node for each of `count` groups, and the summed weights between those.
    pub fn quotient(&self, group_of: &[u32], count: usize) -> Self {
        let mut members = vec![0; group_of.len()];
        let starts =
            distribute(count, group_of.iter().map(|&group| group as usize).zip(0u32..), &mut members);
        let (tallies, arc_count) = (Tallies::new(count), 2 * self.pair_count());
        Self(Csr::build(count, arc_count, arc_count.min(16 * count), |groups, rows| {
            tallies.with(|tally| {
                for group in groups {
                    for &node in &members[starts[group as usize]..starts[group as usize + 1]] {
                        tally.add_all(
                            self.arcs(node).iter().map(|&(next, weight)| (group_of[next as usize], weight)),
                        );
                    }
                    rows.push_row(|arcs| {
                        tally.drain(|other, weight| arcs.extend((other != group).then_some((other, weight))))
                    });
                }
            });
        }))
    }

    /// The same graph, numbered breadth first, and the old number of each node. Neighbours then
    /// lie near each other in memory, whatever their order in the file was.
    pub fn breadth_first(&self) -> (Self, Vec<u32>) {
        let count = self.node_count();
        let mut rows = Csr::with_capacity(count, self.0.items.len());
        let (mut numbers, mut order) = (vec![u32::MAX; count], Vec::with_capacity(count));
        for first in 0..count as u32 {
            if numbers[first as usize] == u32::MAX {
                numbers[first as usize] = order.len() as u32;
                order.push(first);
            }
            while rows.row_count() < order.len() {
                let fetched = rows.items.len();
                for &node in order[rows.row_count()..].iter().take(64) {
                    rows.push_row(|arcs| arcs.extend_from_slice(self.arcs(node)));
                }
                for (next, _) in &mut rows.items[fetched..] {
                    if numbers[*next as usize] == u32::MAX {
                        numbers[*next as usize] = order.len() as u32;
                        order.push(*next);
                    }
                    *next = numbers[*next as usize];
                }
            }
        }
        (Self(rows), order)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.0.row_count()
    }

    /// The number of distinct pairs of linked nodes.
    pub fn pair_count(&self) -> usize {
        self.0.items.len() / 2
    }

    /// Each neighbour of a node, with the weight between them.
    #[inline]
    pub fn arcs(&self, node: u32) -> &[(u32, f32)] {
        self.0.row(node)
    }

    /// The arcs of consecutive nodes.
    #[inline]
    pub fn arcs_of_run(&self, nodes: Range<u32>) -> &[(u32, f32)] {
        self.0.run(nodes)
    }

    /// The number of neighbours of a node.
    #[inline]
    pub fn degree(&self, node: u32) -> usize {
        self.arcs(node).len()
    }

    /// The summed weight on a node.
    pub fn strength(&self, node: u32) -> f64 {
        self.arcs(node).iter().map(|&(_, weight)| f64::from(weight)).sum()
    }

    /// The connected component of each node, and the number of those.
    pub fn components(&self) -> (Vec<u32>, usize) {
        let mut piece_of = vec![u32::MAX; self.node_count()];
        let (mut count, mut open) = (0, Vec::new());
        for first in 0..self.node_count() as u32 {
            if piece_of[first as usize] != u32::MAX {
                continue;
            }
            piece_of[first as usize] = count;
            open.push(first);
            while let Some(node) = open.pop() {
                for &(next, _) in self.arcs(node) {
                    if piece_of[next as usize] == u32::MAX {
                        piece_of[next as usize] = count;
                        open.push(next);
                    }
                }
            }
            count += 1;
        }
        (piece_of, count as usize)
    }
}

/// Drops the arcs to nodes from `count` up, in the rows that end at `starts[first_end]` or later.
fn keep_below(rows: &mut Csr<(u32, f32)>, first_end: usize, count: u32) {
    let mut read = rows.starts[first_end - 1];
    let mut written = read;
    for end in &mut rows.starts[first_end..] {
        for index in read..*end {
            let arc = rows.items[index];
            rows.items[written] = arc;
            written += usize::from(arc.0 < count);
        }
        read = std::mem::replace(end, written);
    }
    rows.items.truncate(written);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_add_up_and_loops_do_not_weight() {
        let adjacency = Adjacency::of(&Graph::from_edges(4, vec![[0, 1], [1, 0], [2, 2], [0, 1], [1, 2]]));
        assert_eq!(adjacency.pair_count(), 2);
        assert_eq!(adjacency.arcs(1), [(0, 3.0), (2, 1.0)]);
        assert_eq!(adjacency.arcs(2), [(1, 1.0)]);
        assert_eq!(adjacency.components(), (vec![0, 0, 0, 1], 2));
    }

    #[test]
    fn renumbering_keeps_the_graph() {
        let path = Adjacency::of(&Graph::from_edges(5, vec![[0, 4], [4, 1], [1, 3], [3, 1]]));
        let (ordered, nodes) = path.breadth_first();
        assert_eq!((nodes, ordered.arcs(2)), (vec![0, 4, 1, 3, 2], &[(3, 2.0), (1, 1.0)][..]));
        let inner = path.among(&[4, 1], |node| [9, 1, 9, 9, 0][node as usize]);
        assert_eq!([inner.arcs(0), inner.arcs(1)], [[(1, 1.0)], [(0, 1.0)]]);
    }
}
