//! Moves nodes between communities while modularity rises, revisiting only the neighbours of nodes
//! that moved.
//!
//! A small level is worked through one node at a time. In a large one, all threads choose moves for
//! a batch of nodes against the same state, and those that still gain are then made in order. The
//! batches do not depend on the threads, so neither does the result.

use std::hint::{black_box, select_unpredictable};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;
use orograph_graph::{Tallies, Tally};
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::modularity::{Level, Partition};

/// A sweep over a large level is cut into this many batches, so few neighbours choose at once.
const BATCHES: usize = 8;
const ARCS_PER_JOB: usize = 4096;
/// A batch is done again, one node at a time, if no more than one in so many of its moves could be made.
const CROWDED: usize = 16;

/// The partition after sweeps over the nodes, up to the first that raises modularity by no more than
/// `least_gain`.
pub fn move_nodes(
    level: &Level,
    start: Partition,
    least_gain: f64,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Partition, Cancelled> {
    let count = level.node_count();
    let mut communities = Communities::new(level, start);
    let is_due: Vec<AtomicBool> = (0..count).map(|_| AtomicBool::new(true)).collect();
    let (mut batches, tallies) =
        (vec![Vec::new(); if level.is_shared() { BATCHES } else { 1 }], Tallies::new(count));
    loop {
        let gain: f64 = if let [nodes] = &mut batches[..] {
            // Which nodes are due cannot be predicted, so nothing branches on it.
            nodes.resize(count, 0);
            let due_count = (0..).zip(&is_due).fold(0, |found, (node, is_due)| {
                nodes[found] = node;
                found + usize::from(is_due.load(Relaxed))
            });
            nodes.truncate(due_count);
            rng.shuffle(nodes);
            tallies.with(|tally| communities.move_in_turn(nodes, &is_due, tally))
        } else {
            let due = (0..count as u32).filter(|&node| is_due[node as usize].load(Relaxed));
            due.for_each(|node| batches[rng.usize(..BATCHES)].push(node));
            let batches = batches.iter().take_while(|_| progress.check().is_ok());
            batches.map(|nodes| communities.move_together(nodes, &is_due, &tallies)).sum()
        };
        progress.check()?;
        if 2.0 * gain <= least_gain * level.volume {
            return Ok(Partition::from_labels(communities.of, count));
        }
        batches.iter_mut().for_each(Vec::clear);
    }
}

/// A move that gained when it was chosen.
#[derive(Clone, Copy)]
struct Move {
    node: u32,
    /// `None` founds a new community.
    target: Option<u32>,
    /// The node's pull to the target less that to its home.
    weight: f32,
}

struct Communities<'a> {
    level: &'a Level<'a>,
    of: Vec<u32>,
    volumes: Vec<f64>,
    sizes: Vec<u32>,
    vacant: Vec<u32>,
}

impl<'a> Communities<'a> {
    fn new(level: &'a Level, start: Partition) -> Self {
        let count = level.node_count();
        let (mut volumes, mut sizes) = (level.community_volumes(&start), vec![0; count]);
        volumes.resize(count, 0.0);
        start.of.iter().for_each(|&community| sizes[community as usize] += 1);
        Self { level, of: start.of, volumes, sizes, vacant: (start.count as u32..count as u32).collect() }
    }

    fn move_in_turn(&mut self, nodes: &[u32], is_due: &[AtomicBool], tally: &mut Tally) -> f64 {
        nodes.iter().fold(0.0, |total, &node| total + self.visit(node, is_due, tally))
    }

    /// Moves a node if that gains, and returns the gain.
    #[inline(always)]
    fn visit(&mut self, node: u32, is_due: &[AtomicBool], tally: &mut Tally) -> f64 {
        is_due[node as usize].store(false, Relaxed);
        let of = &self.of[..];
        tally.add_all(self.level.graph.arcs(node).map(|(next, weight)| (of[next as usize], weight)));
        let Some(chosen) = self.choose(node, tally) else { return 0.0 };
        let Some(gain) = self.make(chosen) else { return 0.0 };
        self.wake_neighbours(node, is_due);
        gain
    }

    fn move_together(&mut self, nodes: &[u32], is_due: &[AtomicBool], tallies: &Tallies) -> f64 {
        let graph = &*self.level.graph;
        let choose = |nodes: &[u32]| -> Vec<Move> {
            nodes.iter().for_each(|&node| is_due[node as usize].store(false, Relaxed));
            // Each of these passes is simple enough for its cache misses to overlap.
            let mut weights = Vec::with_capacity(2 * ARCS_PER_JOB);
            nodes.iter().for_each(|&node| graph.append_arcs(node, &mut weights));
            weights.iter_mut().for_each(|(next, _)| *next = self.of[*next as usize]);
            tallies.with(|tally| {
                let fetch = |&(community, _): &(u32, f32)| {
                    self.volumes[community as usize].to_bits() ^ u64::from(tally.get(community).to_bits())
                };
                black_box(weights.iter().map(fetch).fold(0, u64::wrapping_add));
                let mut rest = &weights[..];
                let choose = |&node: &u32| {
                    tally.add_all(rest.split_off(..graph.degree(node))?.iter().copied());
                    self.choose(node, tally)
                };
                nodes.iter().filter_map(choose).collect()
            })
        };
        let nodes_per_job = (ARCS_PER_JOB * self.of.len()).div_ceil(2 * graph.pair_count());
        let chosen: Vec<Vec<Move>> = nodes.par_chunks(nodes_per_job).map(choose).collect();
        let gains = chosen.iter().flatten().filter_map(|&chosen| self.make(chosen));
        let (made_count, gain) = gains.fold((0, 0.0), |(count, sum), gain| (count + 1, sum + gain));
        let chosen_count = chosen.iter().map(Vec::len).sum::<usize>();
        // Nodes with the same neighbours all choose the same community, which has room for few of them.
        if chosen_count > CROWDED * (made_count + 1) {
            return gain + tallies.with(|tally| self.move_in_turn(nodes, is_due, tally));
        }
        // If most nodes moved, nearly all have a neighbour that did.
        if 2 * chosen_count > nodes.len().max(self.of.len() / BATCHES) {
            is_due.iter().for_each(|is_due| is_due.store(true, Relaxed));
        } else {
            chosen
                .par_iter()
                .for_each(|moves| moves.iter().for_each(|made| self.wake_neighbours(made.node, is_due)));
        }
        gain
    }

    /// The best move of a node, whose pull to each community is in the tally.
    #[inline(always)]
    fn choose(&self, node: u32, tally: &mut Tally) -> Option<Move> {
        let (home, volume) = (self.of[node as usize], self.level.volumes[node as usize]);

        let (home_weight, cost) = (tally.get(home), volume * self.level.chance);
        // The margin exceeds the rounding of summed weights, so two nodes cannot swap for ever.
        let staying = f64::from(home_weight) - cost * (self.volumes[home as usize] - volume) + volume * 1e-5;
        let (mut best_gain, mut best, mut best_weight) = (staying, home, home_weight);
        tally.drain(|community, weight| {
            let gain = f64::from(weight) - cost * self.volumes[community as usize];
            let kept = (best_gain, best, best_weight);
            (best_gain, best, best_weight) =
                select_unpredictable(gain > best_gain, (gain, community, weight), kept);
        });
        if best_gain < 0.0 {
            return Some(Move { node, target: None, weight: -home_weight });
        }
        (best != home).then_some(Move { node, target: Some(best), weight: best_weight - home_weight })
    }

    /// Makes a move if it gains by the present volumes, and returns the gain.
    #[inline(always)]
    fn make(&mut self, Move { node, target, weight }: Move) -> Option<f64> {
        let (home, volume) = (self.of[node as usize] as usize, self.level.volumes[node as usize]);
        let target = match target {
            Some(target) => Some(target).filter(|&target| self.sizes[target as usize] > 0),
            None => self.vacant.last().copied(),
        }? as usize;
        let gain = f64::from(weight)
            - volume * self.level.chance * (self.volumes[target] - self.volumes[home] + volume);
        if gain <= 0.0 {
            return None;
        }
        if self.sizes[target] == 0 {
            self.vacant.pop();
        }
        self.of[node as usize] = target as u32;
        (self.volumes[target], self.sizes[target]) = (self.volumes[target] + volume, self.sizes[target] + 1);
        (self.volumes[home], self.sizes[home]) = (self.volumes[home] - volume, self.sizes[home] - 1);
        if self.sizes[home] == 0 {
            self.vacant.push(home as u32);
        }
        Some(gain)
    }

    #[inline(always)]
    fn wake_neighbours(&self, node: u32, is_due: &[AtomicBool]) {
        let (home, unheard) = (self.of[node as usize], AtomicBool::new(false));
        self.level.graph.neighbours(node).for_each(|next| {
            select_unpredictable(self.of[next as usize] == home, &unheard, &is_due[next as usize])
                .store(true, Relaxed);
        });
    }
}
