//! The top level of the plane: one island for each connected piece, each with a free outline.

use fastrand::Rng;
use glam::Vec2;
use orograph_graph::{Adjacency, Link};
use orograph_stage::{Cancelled, Progress};

use super::blow_up::{self, Bounds};
use super::family::Family;
use super::small_components;
use crate::{Circle, LayoutSettings};

/// An island of fewer clusters has no hole worth closing, and keeps its irregular outline.
const LEAST_HOLLOW: usize = 100;

impl Family<Vec2> {
    /// Lays out each connected piece as an island, and scatters the smaller around the largest.
    pub fn archipelago(
        &self,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Vec<Circle>, Cancelled> {
        let (members, mut islands) = self.packed_islands(settings, rng, progress)?;
        small_components::scatter(&mut islands, rng, progress)?;
        let mut circles = vec![Circle::default(); self.sizes.len()];
        members
            .iter()
            .flatten()
            .zip(islands.iter().flatten())
            .for_each(|(&child, &circle)| circles[child] = circle);
        Ok(circles)
    }

    /// The children in each connected piece, and their packed circles.
    pub fn packed_islands(
        &self,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<(Vec<Vec<usize>>, Vec<Vec<Circle>>), Cancelled> {
        let (members, pieces) = self.pieces();
        let mut islands = Vec::new();
        for piece in pieces {
            let mut positions = piece.settle(settings, rng, progress)?;
            if self.starts.is_empty() {
                if piece.sizes.len() >= LEAST_HOLLOW {
                    close_middle(&mut positions, &piece.sizes);
                }
                lay_flat(&mut positions, &piece.sizes);
            }
            islands.push(blow_up::pack(&positions, &piece.sizes, &piece.links, &[], Bounds::Free, progress)?);
        }
        Ok((members, islands))
    }

    /// The children in each connected piece, and each piece as a family of its own.
    fn pieces(&self) -> (Vec<Vec<usize>>, Vec<Self>) {
        let ends: Vec<[u32; 2]> = self.links.iter().map(|link| [link.from, link.to]).collect();
        let (piece_of, count) = Adjacency::of_edges(self.sizes.len(), &ends, &[]).components();
        let (mut members, mut links) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut place = Vec::new();
        for (child, &piece) in piece_of.iter().enumerate() {
            place.push(members[piece as usize].len() as u32);
            members[piece as usize].push(child);
        }
        for link in &self.links {
            let (from, to) = (link.from as usize, link.to as usize);
            links[piece_of[from] as usize].push(Link { from: place[from], to: place[to], ..*link });
        }
        let family = |(members, links): (&Vec<usize>, Vec<Link>)| Self {
            sizes: members.iter().map(|&child| self.sizes[child]).collect(),
            starts: members.iter().filter_map(|&child| self.starts.get(child).copied()).collect(),
            links,
            anchors: Vec::new(),
            ..*self
        };
        let pieces = members.iter().zip(links).map(family).collect();
        (members, pieces)
    }
}

/// Draws in whatever lies farther out than it would in an evenly filled disc. Forces leave a mesh of
/// clusters hollow and its rim crowded, and the blow-up cannot close so wide a hole.
fn close_middle(positions: &mut [Vec2], sizes: &[f32]) {
    let total: f32 = sizes.iter().sum();
    let mut outwards: Vec<_> = positions.iter_mut().zip(sizes).collect();
    outwards.sort_by(|a, b| a.0.length_squared().total_cmp(&b.0.length_squared()));
    let (rim, mut inside) = (outwards.last().map_or(0.0, |(position, _)| position.length()), 0.0);
    for (position, size) in outwards {
        inside += size;
        *position = position.clamp_length_max(rim * (inside / total).sqrt());
    }
}

/// Turns an island so that it is widest from west to east, and widens it a little: screens are wide.
fn lay_flat(positions: &mut [Vec2], sizes: &[f32]) {
    turn_wide(positions, sizes);
    positions.iter_mut().for_each(|position| position.x *= 1.15);
}

/// Turns points so that they are widest from west to east.
pub fn turn_wide(positions: &mut [Vec2], sizes: &[f32]) {
    let weighted = || positions.iter().zip(sizes);
    let middle =
        weighted().map(|(&position, &size)| position * size).sum::<Vec2>() / sizes.iter().sum::<f32>();
    // Squared as complex numbers, offsets along the main axis add up instead of cancelling.
    let doubled: Vec2 =
        weighted().map(|(&position, &size)| (position - middle).rotate(position - middle) * size).sum();
    let axis = (doubled.normalize_or(Vec2::X) + Vec2::X).normalize_or(Vec2::Y);
    positions
        .iter_mut()
        .for_each(|position| *position = Vec2::new(position.dot(axis), axis.perp_dot(*position)));
}
