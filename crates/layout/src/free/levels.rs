//! Ever coarser copies of a connected graph, and the way from the layout of one to that of the next finer.

use fastrand::Rng;
use glam::Vec2;
use orograph_graph::Adjacency;
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::Circle;

const UNMATCHED: u32 = u32::MAX;

/// A graph whose nodes stand for groups of the original's.
pub struct Level {
    pub adjacency: Adjacency,
    pub masses: Vec<f32>,
}

impl Level {
    pub fn count(&self) -> usize {
        self.masses.len()
    }

    /// The level of at most half as many nodes, and the node there of each one here. A node pairs off with the
    /// neighbour that it is most tightly coupled to, or joins that one's group if no near equal is free.
    pub fn coarsened(&self, progress: &Progress) -> Result<(Self, Vec<u32>), Cancelled> {
        let (mut groups, mut masses) = (vec![UNMATCHED; self.count()], Vec::<f32>::new());
        for node in 0..self.count() as u32 {
            if groups[node as usize] != UNMATCHED {
                continue;
            }
            progress.check()?;
            let own = self.masses[node as usize];
            let coupling = |(other, weight): (u32, f32)| match groups[other as usize] {
                UNMATCHED => (weight / self.masses[other as usize], other),
                group => (0.5 * weight / masses[group as usize], other),
            };
            let couplings = self.adjacency.arcs(node).map(coupling);
            let partner =
                couplings.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(node, |(_, other)| other) as usize;
            if groups[partner] == UNMATCHED {
                groups[partner] = masses.len() as u32;
                masses.push(self.masses[partner]);
            }
            groups[node as usize] = groups[partner];
            masses[groups[partner] as usize] += own;
        }

        Ok((Self { adjacency: self.adjacency.quotient(&groups, masses.len(), progress)?, masses }, groups))
    }

    /// Starting positions from those of the next coarser level: beside the group, towards the neighbours.
    pub fn spread(&self, coarse: &Self, groups: &[u32], places: &[Vec2], rng: &mut Rng) -> Vec<Vec2> {
        // Short edges count most, so that a long one does not drag a node out of its cluster.
        let room = |group: u32| {
            let (at, arcs) = (places[group as usize], coarse.adjacency.arcs(group));
            let nearness =
                |(other, weight): (u32, f32)| weight / at.distance(places[other as usize]).max(1e-3);
            coarse.adjacency.strength(group) as f32 / arcs.map(nearness).sum::<f32>()
        };
        let rooms: Vec<f32> =
            (0..coarse.count() as u32).into_par_iter().with_min_len(1024).map(room).collect();
        let jitters = Vec::from_iter((0..self.count()).map(|_| Circle::UNIT.random_point(rng)));
        let start = |(node, (&group, jitter)): (usize, (&u32, Vec2))| {
            let (at, room) = (places[group as usize], rooms[group as usize]);
            let towards = |(other, weight): (u32, f32)| {
                let offset = places[groups[other as usize] as usize] - at;
                offset.extend(1.0) * weight / (room + offset.length())
            };
            let sum: glam::Vec3 = self.adjacency.arcs(node as u32).map(towards).sum();
            at + 0.8 * sum.truncate() / sum.z + 0.1 * room * jitter
        };
        groups.par_iter().zip(jitters).enumerate().with_min_len(1024).map(start).collect()
    }
}
