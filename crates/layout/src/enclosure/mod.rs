//! The space-filling layout of Huang and Nguyen (5.1): every cluster is a rectangle, which its children divide
//! by their weights, and the nodes of a lowest one are drawn to fit it. It costs one pass over the edges for each depth.

mod boxes;
mod leaves;
mod siblings;
mod tiling;
mod zoom;

use glam::Vec2;
use orograph_graph::{Adjacency, Hierarchy, Links, Tallies};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::circles::family_of;
use crate::{Frame, Layout, LayoutSettings};
pub use boxes::{Boxes, Tiling};
pub use tiling::Tile;

pub fn lay_out(
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    settings: &LayoutSettings,
    progress: &Progress,
) -> Result<Layout, Cancelled> {
    progress.begin("Laying out", hierarchy.nodes().len() as u64);
    let ranked = adjacency.among(hierarchy.nodes(), |node| hierarchy.ranks()[node as usize]);
    let boxes = Boxes::enclosure(Tile::WINDOW, hierarchy, &ranked, &vec![1.0; ranked.node_count()], settings);
    let (tiles, circles, tallies) =
        (&boxes.clusters, boxes.circles(), Tallies::new(hierarchy.clusters().len()));
    let links_of = |cluster: u32| Links::of(cluster, hierarchy, &ranked, &tallies);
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
