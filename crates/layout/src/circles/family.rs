//! Arranges the children of one cluster in the unit circle: forces first, then the blow-up.

use fastrand::Rng;
use glam::Vec2;
use orograph_graph::{Adjacency, Link};
use orograph_stage::{Cancelled, Progress};

use super::blow_up::{self, Bounds};
use super::{levelling, skerries, smoothing};
use crate::forces::{Anchor, System, facing};
use crate::{Circle, LayoutSettings};

/// Pulls are scaled to this sum for each child, so that every family meets the centre force alike.
const PULL_PER_CHILD: f32 = 1.5;
/// Uncles pull this much harder on clusters than on nodes, whose neighbours matter more.
const CLUSTER_UNCLE_FACTOR: f32 = 3.0;
/// The share of a cluster's repulsion that comes from its links and not from its size.
const MASS_BY_LINKS: f32 = 0.4;

/// Families of fewer or more children than these get fewer steps.
const FEW: usize = 8;
const MANY: usize = 2000;
/// An island of fewer clusters has no hole worth closing, and keeps its irregular outline.
const LEAST_HOLLOW: usize = 100;

/// The children of one cluster, and what pulls on them.
pub struct Family {
    /// The number of nodes in each child.
    pub sizes: Vec<f32>,
    /// Where the file put each child, or nothing.
    pub starts: Vec<Vec2>,
    pub links: Vec<Link>,
    pub anchors: Vec<Anchor>,
    pub is_root: bool,
    pub is_lowest: bool,
}

impl Family {
    /// The circle of each child. For nodes only the centres matter.
    pub fn arrange(
        self,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Vec<Circle>, Cancelled> {
        if self.is_lowest {
            let mut positions = self.settle(settings, rng, progress)?;
            if positions.len() <= MANY {
                return blow_up::space_nodes(&positions, progress);
            }
            levelling::level(&mut positions, 0.99, rng);
            return Ok(positions.into_iter().map(|position| Circle::new(position, 0.0)).collect());
        }
        let fill = Some(settings.fill).filter(|&fill| fill > 0.0);
        if self.is_root {
            let mut circles = self.archipelago(settings, rng, progress)?;
            if blow_up::fit(&mut circles, fill) {
                return Ok(circles);
            }
        }
        let mut circles = blow_up::pack(
            &self.settle(settings, rng, progress)?,
            &self.sizes,
            &self.links,
            &self.anchors,
            Bounds::Round(fill),
            progress,
        )?;
        blow_up::fit(&mut circles, fill);
        // Packing moves large circles a long way, so the best turn has to be found again.
        let turn = facing(&self.anchors, |child| circles[child].centre);
        circles.iter_mut().for_each(|circle| circle.centre = turn * circle.centre);
        Ok(circles)
    }

    /// Lays out each connected piece as an island, and scatters the smaller around the largest.
    fn archipelago(
        &self,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Vec<Circle>, Cancelled> {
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
        skerries::scatter(&mut islands, rng, progress)?;
        let mut circles = vec![Circle::default(); self.sizes.len()];
        members
            .iter()
            .flatten()
            .zip(islands.iter().flatten())
            .for_each(|(&child, &circle)| circles[child] = circle);
        Ok(circles)
    }

    /// The children in each connected piece, and each piece as a family of its own.
    fn pieces(&self) -> (Vec<Vec<usize>>, Vec<Self>) {
        let ends: Vec<[u32; 2]> = self.links.iter().map(|link| [link.from, link.to]).collect();
        let (piece_of, count) = Adjacency::of_edges(self.sizes.len(), &ends, &[]).pieces(|_, _| true);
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

    /// Positions in the unit circle at which the forces balance.
    fn settle(
        &self,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Vec<Vec2>, Cancelled> {
        let count = self.sizes.len();
        if count <= 1 {
            return Ok(vec![Vec2::ZERO; count]);
        }
        let (mut links, mut anchors) = (self.links.clone(), self.anchors.clone());
        if self.is_lowest {
            // Weights of single edges span orders of magnitude; undamped they would tie knots.
            links
                .iter_mut()
                .map(|link| &mut link.pull)
                .chain(anchors.iter_mut().map(|a| &mut a.pull))
                .for_each(|pull| *pull = pull.sqrt());
        }
        let total: f32 = if links.is_empty() {
            anchors.iter().map(|a| a.pull).sum()
        } else {
            links.iter().map(|l| l.pull).sum()
        };
        let scale = PULL_PER_CHILD * count as f32 / total;
        links.iter_mut().for_each(|link| link.pull *= scale);
        let uncle_scale =
            scale * settings.uncle_pull * if self.is_lowest { 1.0 } else { CLUSTER_UNCLE_FACTOR };
        anchors.iter_mut().for_each(|anchor| anchor.pull *= uncle_scale);

        let mut positions = self.first_positions(rng);
        if self.starts.is_empty() && !self.is_lowest && count >= FEW && !links.is_empty() {
            smoothing::smooth(&mut positions, &links, 0.8);
        }
        let steps = self.steps(settings);
        System { masses: &self.masses(&links), links: &links, anchors: &anchors }.settle(
            &mut positions,
            steps,
            progress,
        )?;
        Ok(positions)
    }

    /// A few children settle in few steps. A vast cluster of nodes is a star or the like, which no number of
    /// steps would give a shape.
    fn steps(&self, settings: &LayoutSettings) -> u32 {
        let count = self.sizes.len() as f32;
        let factor = if self.is_lowest { (MANY as f32 / count).sqrt().clamp(0.15, 1.0) } else { 2.0 };
        (settings.steps as f32 * factor * (count / FEW as f32).min(1.0)).ceil() as u32
    }

    /// How hard each child repels, 1 on average. The thesis weighs by node count alone, which
    /// drives large clusters with few links to the rim; counting links too keeps them among their peers.
    fn masses(&self, links: &[Link]) -> Vec<f32> {
        let mut strengths = vec![0.0; self.sizes.len()];
        links.iter().for_each(|link| {
            [link.from, link.to].into_iter().for_each(|end| strengths[end as usize] += link.pull)
        });
        let by_links = if links.is_empty() || self.is_lowest { 0.0 } else { MASS_BY_LINKS };
        let count = self.sizes.len() as f32;
        let (size, strength) =
            (self.sizes.iter().sum::<f32>(), strengths.iter().sum::<f32>().max(f32::MIN_POSITIVE));
        let mass = |(own_size, own_strength): (&f32, f32)| {
            (1.0 - by_links) * own_size / size + by_links * own_strength / strength
        };
        self.sizes.iter().zip(strengths).map(mass).map(|share| share * count).collect()
    }

    /// The file's positions if it has any, with enough noise to part equal ones; else just noise.
    fn first_positions(&self, rng: &mut Rng) -> Vec<Vec2> {
        let points = self.starts.iter().map(|&start| Circle::new(start, 0.0));
        let bounds = Circle::around(points.clone());
        if bounds.radius < 1e-6 {
            return self.sizes.iter().map(|_| Circle::UNIT.random_point(rng) * 0.8).collect();
        }
        points.map(|point| Circle::new(bounds.inward(point).centre * 0.7, 0.1).random_point(rng)).collect()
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
    let weighted = || positions.iter().zip(sizes);
    let middle =
        weighted().map(|(&position, &size)| position * size).sum::<Vec2>() / sizes.iter().sum::<f32>();
    // Squared as complex numbers, offsets along the main axis add up instead of cancelling.
    let doubled: Vec2 =
        weighted().map(|(&position, &size)| (position - middle).rotate(position - middle) * size).sum();
    let axis = (doubled.normalize_or(Vec2::X) + Vec2::X).normalize_or(Vec2::Y);
    positions
        .iter_mut()
        .for_each(|position| *position = Vec2::new(1.15 * position.dot(axis), axis.perp_dot(*position)));
}
