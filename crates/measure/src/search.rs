//! Single-source shortest paths, as the list of all arcs that lie on one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::arcs::Arcs;

/// Two lengths this close are equal, as they are to igraph.
const TOLERANCE: f64 = 1e-10;

/// A search and its scratch space. An arc is listed as its tail, its head and, if `N` is 3, its number.
pub struct Search<const N: usize> {
    is_reached: Vec<bool>,
    /// Both lists have room for an item past their end, so that they can be appended to without a branch.
    reached: Vec<u32>,
    reached_count: usize,
    on_paths: Vec<[u32; N]>,
    on_path_count: usize,
    /// In a weighted search, the distance of each node, and infinity for one that is not reached.
    pub distances: Vec<f64>,
    heap: BinaryHeap<Reverse<(u64, u32)>>,
}

#[inline]
fn listed<const N: usize>(tail: u32, head: u32, arc: usize) -> [u32; N] {
    std::array::from_fn(|place| [tail, head, arc as u32][place])
}

impl<const N: usize> Search<N> {
    pub fn new(arcs: &Arcs) -> Self {
        let count = arcs.node_count();
        Self {
            is_reached: vec![false; count],
            reached: vec![0; count + 1],
            reached_count: 0,
            on_paths: vec![[0; N]; arcs.heads.len() + 1],
            on_path_count: 0,
            distances: vec![f64::INFINITY; if arcs.weights.is_empty() { 0 } else { count }],
            heap: BinaryHeap::new(),
        }
    }

    /// The nodes that the last search reached, nearest first.
    pub fn reached(&self) -> &[u32] {
        &self.reached[..self.reached_count]
    }

    /// The arcs on its shortest paths. All that lead to a node come before any that lead from it.
    pub fn on_paths(&self) -> &[[u32; N]] {
        &self.on_paths[..self.on_path_count]
    }

    /// Searches from a node of a component.
    pub fn run(&mut self, arcs: &Arcs, (source, component): (u32, u32)) {
        if arcs.weights.is_empty() {
            self.breadth_first(arcs, source, arcs.components.spans[component as usize].clone());
        } else {
            self.dijkstra(arcs, source);
            self.list_tight_arcs(arcs);
        }
    }

    fn clear(&mut self) {
        for &node in &self.reached[..std::mem::take(&mut self.reached_count)] {
            self.is_reached[node as usize] = false;
            self.distances.get_mut(node as usize).into_iter().for_each(|distance| *distance = f64::INFINITY);
        }
    }

    /// Whether an arc leads to a new node cannot be predicted, so nothing branches on it: every arc is written, and the end of the
    /// list moves on only for those that count. Where the unreached nodes have fewer arcs than the frontier, theirs are scanned
    /// instead (Beamer's direction-optimizing search).
    fn breadth_first(&mut self, arcs: &Arcs, source: u32, component: Range<usize>) {
        self.clear();
        let (is_reached, reached, on_paths) =
            (&mut self.is_reached[..], &mut self.reached[..], &mut self.on_paths[..]);
        (is_reached[source as usize], reached[0]) = (true, source);
        let (mut frontier, mut end, mut unreached_arcs) = (0..1, 0, arcs.count_from(&component));
        while !frontier.is_empty() {
            let (first, nodes) = (end, &reached[frontier.clone()]);
            let frontier_arcs: usize = nodes.iter().map(|&node| arcs.span(node).len()).sum();
            unreached_arcs -= frontier_arcs;
            if arcs.is_symmetric && unreached_arcs + 2 * component.len() < frontier_arcs + 8 * nodes.len() {
                for head in
                    (component.start as u32..component.end as u32).filter(|&node| !is_reached[node as usize])
                {
                    for (arc, &tail) in arcs.span(head).zip(arcs.heads_of(head)) {
                        on_paths[end] = listed(tail, head, arc);
                        end += usize::from(is_reached[tail as usize]);
                    }
                }
            } else {
                for &tail in nodes {
                    for (arc, &head) in arcs.span(tail).zip(arcs.heads_of(tail)) {
                        on_paths[end] = listed(tail, head, arc);
                        end += usize::from(!is_reached[head as usize]);
                    }
                }
            }
            let mut count = frontier.end;
            for arc in &on_paths[first..end] {
                reached[count] = arc[1];
                count += usize::from(!std::mem::replace(&mut is_reached[arc[1] as usize], true));
            }
            frontier = frontier.end..count;
        }
        (self.reached_count, self.on_path_count) = (frontier.end, end);
    }

    /// Finds the distances and the reached nodes alone.
    pub fn dijkstra(&mut self, arcs: &Arcs, source: u32) {
        self.clear();
        self.distances[source as usize] = 0.0;
        // The bits of positive floats are in the order of their values.
        self.heap.push(Reverse((0, source)));
        while let Some(Reverse((bits, node))) = self.heap.pop() {
            if std::mem::replace(&mut self.is_reached[node as usize], true) {
                continue;
            }
            self.reached[self.reached_count] = node;
            self.reached_count += 1;
            for (&head, length) in arcs.heads_of(node).iter().zip(&arcs.weights[arcs.span(node)]) {
                let distance = f64::from_bits(bits) + length;
                if distance < self.distances[head as usize] {
                    self.distances[head as usize] = distance;
                    self.heap.push(Reverse((distance.to_bits(), head)));
                }
            }
        }
    }

    /// Only arcs to nodes that were settled later count, or two nodes within the tolerance of each other would form a cycle.
    fn list_tight_arcs(&mut self, arcs: &Arcs) {
        let mut end = 0;
        for &tail in &self.reached[..self.reached_count] {
            self.is_reached[tail as usize] = false;
            for (arc, &head) in arcs.span(tail).zip(arcs.heads_of(tail)) {
                let through = self.distances[tail as usize] + arcs.weights[arc];
                let is_tight = through <= self.distances[head as usize] * (1.0 + 2.0 * TOLERANCE);
                self.on_paths[end] = listed(tail, head, arc);
                end += usize::from(is_tight & self.is_reached[head as usize]);
            }
        }
        self.on_path_count = end;
    }
}
