use crate::{Graph, Tally};

/// The simple undirected graph that clustering and layout work on, in compressed rows.
///
/// Repeated and opposite edges are merged and their pulls added. Loops are left out.
#[derive(Debug, Clone, PartialEq)]
pub struct Adjacency {
    starts: Vec<usize>,
    arcs: Vec<(u32, f32)>,
}

impl Adjacency {
    /// The pairs of a graph, weighted by [`Graph::pulls`].
    pub fn of(graph: &Graph) -> Self {
        let mut starts = vec![0; graph.node_count() + 1];
        for &[a, b] in graph.edges.iter().filter(|[a, b]| a != b) {
            starts[a as usize + 1] += 1;
            starts[b as usize + 1] += 1;
        }
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);

        let mut next = starts.clone();
        let mut arcs = vec![(0, 0.0); starts[graph.node_count()]];
        for (&[a, b], pull) in graph.edges.iter().zip(graph.pulls()).filter(|([a, b], _)| a != b) {
            for (from, to) in [(a, b), (b, a)] {
                arcs[next[from as usize]] = (to, pull);
                next[from as usize] += 1;
            }
        }
        Self { starts, arcs }.merged()
    }

    /// Merges repeated arcs in place.
    fn merged(mut self) -> Self {
        let mut tally = Tally::new(self.node_count());
        let (mut read, mut written) = (0, 0);
        for end in &mut self.starts[1..] {
            self.arcs[read..*end].iter().for_each(|&(to, pull)| tally.add(to, pull));
            tally.drain(|to, pull| {
                self.arcs[written] = (to, pull);
                written += 1;
            });
            read = std::mem::replace(end, written);
        }
        self.arcs.truncate(written);
        self.arcs.shrink_to_fit();
        self
    }

    /// Builds row after row: `fill` appends the arcs of one node. Every arc needs its opposite.
    pub fn from_rows(node_count: usize, mut fill: impl FnMut(u32, &mut Vec<(u32, f32)>)) -> Self {
        let mut starts = Vec::with_capacity(node_count + 1);
        let mut arcs = Vec::new();
        starts.push(0);
        for node in 0..node_count as u32 {
            fill(node, &mut arcs);
            starts.push(arcs.len());
        }
        Self { starts, arcs }
    }

    /// The graph among `members`, which `renumber` maps to their place in that list.
    pub fn among(&self, members: &[u32], renumber: impl Fn(u32) -> Option<u32>) -> Self {
        Self::from_rows(members.len(), |member, arcs| {
            let row = self.arcs(members[member as usize]);
            arcs.extend(row.iter().filter_map(|&(to, pull)| Some((renumber(to)?, pull))));
        })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of distinct pairs of linked nodes.
    pub fn pair_count(&self) -> usize {
        self.arcs.len() / 2
    }

    /// Each neighbour of a node, with the pull between them.
    #[inline]
    pub fn arcs(&self, node: u32) -> &[(u32, f32)] {
        &self.arcs[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// The number of neighbours of a node.
    pub fn degree(&self, node: u32) -> usize {
        self.arcs(node).len()
    }

    /// The summed pull on a node.
    pub fn strength(&self, node: u32) -> f64 {
        self.arcs(node).iter().map(|&(_, pull)| f64::from(pull)).sum()
    }

    /// Numbers the connected pieces that remain when only arcs that `joins` accepts count.
    /// Returns the piece of each node and the number of pieces.
    pub fn pieces(&self, joins: impl Fn(u32, u32) -> bool) -> (Vec<u32>, usize) {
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
                    if piece_of[next as usize] == u32::MAX && joins(node, next) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_add_up_and_loops_do_not_pull() {
        let adjacency = Adjacency::of(&Graph::from_edges(4, vec![[0, 1], [1, 0], [2, 2], [0, 1], [1, 2]]));
        assert_eq!(adjacency.pair_count(), 2);
        assert_eq!(adjacency.arcs(1), [(0, 3.0), (2, 1.0)]);
        assert_eq!(adjacency.arcs(2), [(1, 1.0)]);
        assert_eq!(adjacency.pieces(|_, _| true), (vec![0, 0, 0, 1], 2));
    }
}
