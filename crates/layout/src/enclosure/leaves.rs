//! The nodes of a lowest cluster, in the square from -1 to 1: simply placed, on a circle, or by springs.

use std::f32::consts::{FRAC_PI_2, TAU};

use fastrand::Rng;
use glam::Vec2;
use orograph_graph::Adjacency;
use orograph_stage::{Cancelled, Progress};

use crate::circles::family::Family;
use crate::{LayoutSettings, Point};

pub fn place(
    family: Family<Vec2>,
    settings: &LayoutSettings,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Vec<Vec2>, Cancelled> {
    let count = family.sizes.len();
    // Nodes keep about half their spacing from the sides.
    let reach = 1.0 - (count as f32).sqrt().recip();
    if count < settings.box_ring_below as usize
        || family.links.len() as f32 > settings.box_circle_above * count as f32
    {
        let mut positions = vec![Vec2::ZERO; count];
        for (place, node) in chained(&family).into_iter().enumerate() {
            positions[node] = Vec2::from_angle(FRAC_PI_2 + TAU * (place as f32 + 0.5) / count as f32)
                * (1.3 * reach).min(0.9);
        }
        return Ok(positions);
    }
    let disc = Vec::from_iter(family.arrange(settings, rng, progress)?.into_iter().map(|node| node.centre));
    let widest = disc.iter().map(|at| at.length()).fold(f32::MIN_POSITIVE, f32::max);
    // Each ring of the disc becomes a rounded square, so that the corners are used too.
    let squared =
        |at: Vec2| at / widest * (at.length() / at.abs().max_element().max(f32::MIN_POSITIVE)).powf(0.85);
    let square = Vec::from_iter(disc.into_iter().map(squared));
    let (low, high) = Vec2::bounds(square.iter().copied());
    let scale = 2.0 * reach / (high - low).max(Vec2::splat(1e-6));
    Ok(square.into_iter().map(|at| (at - low.midpoint(high)) * scale).collect())
}

/// The nodes in an order in which each is followed by the one that shares most with the last few.
fn chained(family: &Family<Vec2>) -> Vec<usize> {
    let (ends, weights): (Vec<_>, Vec<_>) =
        family.links.iter().map(|link| ([link.from, link.to], link.weight)).unzip();
    let (count, graph) = (family.sizes.len(), Adjacency::of_edges(family.sizes.len(), &ends, &weights));
    // Each node's attraction to the chain, and the place in the chain at which that was last raised.
    let (mut attractions, mut is_placed) = (vec![(0f32, 0); count], vec![false; count]);
    let (mut order, mut unplaced) = (Vec::<usize>::with_capacity(count), 0..count);
    while order.len() < count {
        let neighbours = order.last().map(|&last| graph.arcs(last as u32)).into_iter().flatten();
        let raised = neighbours.filter(|&(other, _)| !is_placed[other as usize]).map(|(other, weight)| {
            let (attraction, since) = &mut attractions[other as usize];
            (*attraction, *since) =
                (*attraction * 0.7f32.powi((order.len() - *since) as i32) + weight, order.len());
            (*attraction, other as usize)
        });
        let best = raised.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node);
        let Some(next) = best.or_else(|| unplaced.find(|&node| !is_placed[node])) else { break };
        is_placed[next] = true;
        order.push(next);
    }
    order
}
