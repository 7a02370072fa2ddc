//! The space-filling layout of Huang and Nguyen (5.1): every cluster is a rectangle, which its children divide
//! by their weights, and the nodes of a lowest one are drawn to fit it. It costs one pass over the edges for each depth.

mod leaves;
mod siblings;
mod tiling;

use glam::{DVec2, Vec2};
use orograph_graph::{Adjacency, Hierarchy, Links, Tallies};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::circles::family_of;
use crate::{Circle, Frame, Layout, LayoutSettings};
use tiling::Tile;

/// The shape of a usual window.
const ASPECT: DVec2 = DVec2::new(16.0, 9.0);

pub fn lay_out(
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    settings: &LayoutSettings,
    progress: &Progress,
) -> Result<Layout, Cancelled> {
    progress.begin("Laying out", hierarchy.nodes().len() as u64);
    let ranked = adjacency.among(hierarchy.nodes(), |node| hierarchy.ranks()[node as usize]);
    let (tallies, weights) =
        (Tallies::new(hierarchy.clusters().len()), weights(hierarchy, settings.child_share));
    let links_of = |cluster: u32| Links::of(cluster, hierarchy, &ranked, &tallies);
    let mut tiles = vec![Tile { low: -ASPECT.normalize(), high: ASPECT.normalize() }];
    for depth in 0..hierarchy.depth() {
        progress.check()?;
        let divide = |number: u32| match hierarchy.cluster(number).children.clone() {
            children if children.is_empty() => Vec::new(),
            children => siblings::divide(
                tiles[number as usize],
                &weights[children.start as usize..children.end as usize],
                &links_of(number).siblings,
            ),
        };
        let level: Vec<Tile> = hierarchy.at_depth(depth).into_par_iter().flat_map_iter(divide).collect();
        tiles.extend(level.into_iter().map(|tile| tile.inset(f64::from(settings.gap) / 2.0)));
    }

    let circles = Vec::from_iter(
        tiles.iter().map(|tile| Circle::new(tile.centre().as_vec2(), tile.size().length() as f32 / 2.0)),
    );
    let lowest = Vec::from_iter((0..).zip(hierarchy.clusters()).filter(|(_, cluster)| cluster.is_lowest()));
    let fill = |&(number, cluster): &(u32, &orograph_graph::Cluster)| {
        let (family, tile) =
            (family_of(number, hierarchy, links_of(number), &circles, None), tiles[number as usize]);
        let square =
            leaves::place(family, settings, &mut rng_for(settings.seed.into(), number.into()), progress)?;
        progress.advance(cluster.size() as u64)?;
        Ok(Vec::from_iter(
            square.into_iter().map(|at| (tile.centre() + at.as_dvec2() * tile.size() / 2.0).as_vec2()),
        ))
    };
    let filled: Vec<Vec<Vec2>> = lowest.par_iter().map(fill).collect::<Result<_, Cancelled>>()?;
    let mut positions = vec![Vec2::ZERO; hierarchy.nodes().len()];
    lowest.iter().zip(filled).for_each(|((_, cluster), own)| positions[cluster.span()].copy_from_slice(&own));
    Ok(Layout { frame: Some(Frame::AS_IS), ..Layout::nested(positions, circles) })
}

/// Eq. 1 for every cluster: 1, plus a share of the weights of its children. A node weighs 1.
fn weights(hierarchy: &Hierarchy, share: f32) -> Vec<f64> {
    let mut weights = vec![0.0; hierarchy.clusters().len()];
    for (number, cluster) in hierarchy.clusters().iter().enumerate().rev() {
        let children = cluster.children.clone().map(|child| weights[child as usize]);
        weights[number] =
            1.0 + f64::from(share) * if cluster.is_lowest() { cluster.size() as f64 } else { children.sum() };
    }
    weights
}
