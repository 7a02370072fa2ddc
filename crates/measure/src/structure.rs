//! Figures of a whole subgraph that take one pass over it.

use orograph_graph::Hierarchy;
use orograph_stage::StageError;

use crate::arcs::{Arcs, Direction, Weighting};
use crate::subgraph::Subgraph;

/// The arcs of a subgraph as the settings see them. A figure that is not defined is NaN.
#[derive(Debug)]
pub struct Structure(Arcs);

impl Structure {
    /// Merges the edges, in their direction if they are `directed`, and with their summed weights if they are `weighted`.
    pub fn new(subgraph: Subgraph, directed: bool, weighted: bool) -> Result<Self, StageError> {
        let direction = if directed { Direction::Forward } else { Direction::Both };
        Arcs::new(
            subgraph,
            direction,
            if weighted { Weighting::Sum } else { Weighting::None },
            &Default::default(),
        )
        .map(Self)
    }

    /// The nodes at the tail and the head of every arc, and its weight. An undirected edge is two arcs.
    pub fn arcs(&self) -> impl Iterator<Item = ([u32; 2], f64)> {
        self.0
            .iter()
            .map(|(tail, head, weight)| ([tail, head].map(|end| self.0.components.nodes[end]), weight))
    }

    /// The share of the possible arcs that exist.
    pub fn density(&self) -> f64 {
        let count = self.0.node_count() as f64;
        self.0.heads.len() as f64 / (count * (count - 1.0))
    }

    /// The share of the arcs whose opposite exists.
    pub fn reciprocity(&self) -> f64 {
        let mutual = self
            .0
            .iter()
            .filter(|&(tail, head, _)| self.0.heads_of(head as u32).binary_search(&(tail as u32)).is_ok());
        mutual.count() as f64 / self.0.heads.len() as f64
    }

    /// Newman's degree assortativity: over all arcs, the correlation of the tail's out-degree with the head's in-degree.
    pub fn assortativity(&self) -> f64 {
        let (arcs, mut indegrees) = (&self.0, vec![0.0; self.0.node_count()]);
        arcs.heads.iter().for_each(|&head| indegrees[head as usize] += 1.0);
        let pairs = arcs.iter().map(|(tail, head, _)| (arcs.span(tail as u32).len() as f64, indegrees[head]));
        let (sum_x, sum_y) = pairs.clone().fold((0.0, 0.0), |sums, (x, y)| (sums.0 + x, sums.1 + y));
        let centred =
            pairs.map(|(x, y)| (x - sum_x / arcs.heads.len() as f64, y - sum_y / arcs.heads.len() as f64));
        let [xy, xx, yy] =
            centred.fold([0.0; 3], |[xy, xx, yy], (x, y)| [xy + x * y, xx + x * x, yy + y * y]);
        xy / (xx * yy).sqrt()
    }

    /// The modularity of the top-level clusters; with direction, Leicht and Newman's.
    pub fn modularity(&self, hierarchy: &Hierarchy) -> f64 {
        let tops = self.0.top_clusters(hierarchy);
        let (mut volumes, mut inside, mut total) = (vec![[0.0; 2]; hierarchy.clusters().len()], 0.0, 0.0);
        for (tail, head, weight) in self.0.iter() {
            volumes[tops[tail] as usize][0] += weight;
            volumes[tops[head] as usize][1] += weight;
            (inside, total) = (inside + if tops[tail] == tops[head] { weight } else { 0.0 }, total + weight);
        }
        (inside - volumes.iter().map(|[outward, inward]| outward * inward).sum::<f64>() / total) / total
    }

    /// The number of strongly connected components, by Gabow's path-based search.
    pub fn strong_component_count(&self) -> usize {
        const NEW: usize = usize::MAX;
        const DONE: usize = usize::MAX - 1;
        // Each node's place among the open ones, and the places at which a component may begin.
        let (mut places, mut open, mut starts) =
            (vec![NEW; self.0.node_count()], Vec::<u32>::new(), Vec::new());
        let (mut path, mut count) = (Vec::<(u32, std::slice::Iter<u32>)>::new(), 0);
        let mut roots = 0..self.0.node_count() as u32;
        loop {
            let next = match path.last_mut() {
                Some((_, heads)) => heads.next().copied(),
                None => roots.next(),
            };
            match next.map(|node| (node, places[node as usize])) {
                Some((node, NEW)) => {
                    places[node as usize] = open.len();
                    starts.push(open.len());
                    open.push(node);
                    path.push((node, self.0.heads_of(node).iter()));
                }
                Some((_, place)) => while starts.pop_if(|start| *start > place).is_some() {},
                None => {
                    let Some((node, _)) = path.pop() else { return count };
                    if let Some(start) = starts.pop_if(|start| *start == places[node as usize]) {
                        open.drain(start..).for_each(|member| places[member as usize] = DONE);
                        count += 1;
                    }
                }
            }
        }
    }
}
