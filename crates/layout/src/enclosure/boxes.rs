//! A rectangle for every cluster: by Clenccon, or as a treemap.

use glam::{DVec2, Vec2};
use orograph_graph::{Adjacency, Hierarchy, Link, Links, Tallies};
use orograph_stage::choice;
use rayon::prelude::*;

use super::siblings;
use super::tiling::{LEFT_AND_TOP, Tile};
use crate::{Circle, Frame, Layout, LayoutSettings, Point};

choice! {
    /// How a treemap divides a box.
    Tiling {
        /// Into boxes that are nearly square, the largest at the top left.
        Squarified = "squarified",
        /// Into slices, upright and level by turns.
        SliceAndDice = "slice-and-dice",
    }
}

/// Nested rectangles. That of something hidden is empty.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Boxes {
    /// That of each cluster.
    pub clusters: Vec<Tile>,
    /// In a treemap, that of the node at each rank.
    pub nodes: Vec<Tile>,
    /// In an enclosure, the links among the children of each cluster of clusters.
    pub links: Vec<Vec<Link>>,
}

impl Boxes {
    /// Clenccon. `ranked` is the graph in hierarchy order, and `weights` are those of its nodes, of which 0 hides one.
    pub fn enclosure(
        whole: Tile,
        hierarchy: &Hierarchy,
        ranked: &Adjacency,
        weights: &[f64],
        settings: &LayoutSettings,
    ) -> Self {
        // Eq. 1.
        let weights =
            summed(hierarchy, weights, |sum| f64::from(sum > 0.0) + f64::from(settings.child_share) * sum);
        let tallies = Tallies::new(weights.len());
        let links_in =
            |number: u32| match hierarchy.cluster(number).is_lowest() || weights[number as usize] == 0.0 {
                true => Vec::new(),
                false => Links::of(number, hierarchy, ranked, &tallies).siblings,
            };
        let links: Vec<Vec<Link>> = (0..weights.len() as u32).into_par_iter().map(links_in).collect();
        let clusters = nested(whole, hierarchy, &weights, settings.gap, |number, tile, weights| {
            siblings::divide(tile, weights, &links[number as usize])
        });
        Self { clusters, nodes: Vec::new(), links }
    }

    /// A treemap of nodes with these weights by rank.
    pub fn treemap(whole: Tile, hierarchy: &Hierarchy, weights: &[f64], tiling: Tiling, gap: f32) -> Self {
        let divide = |number: u32, tile: Tile, weights: &[f64]| {
            let mut order = Vec::from_iter((0..weights.len()).filter(|&place| weights[place] > 0.0));
            if tiling == Tiling::Squarified {
                order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
            }
            let (sorted, axis) = (
                Vec::from_iter(order.iter().map(|&place| weights[place])),
                hierarchy.cluster(number).depth as usize % 2,
            );
            let parts = if tiling == Tiling::Squarified {
                tile.divided(&sorted, LEFT_AND_TOP)
            } else {
                tile.sliced(&sorted, axis, axis == 0)
            };
            let mut tiles = vec![Tile::default(); weights.len()];
            order.into_iter().zip(parts).for_each(|(place, part)| tiles[place] = part);
            tiles
        };
        let (clusters, mut nodes) = (
            nested(whole, hierarchy, &summed(hierarchy, weights, |sum| sum), gap, divide),
            vec![Tile::default(); weights.len()],
        );
        for (number, cluster) in (0..).zip(hierarchy.clusters()).filter(|(_, cluster)| cluster.is_lowest()) {
            nodes[cluster.span()].copy_from_slice(&divide(
                number,
                clusters[number as usize],
                &weights[cluster.span()],
            ));
        }
        Self { clusters, nodes, links: Vec::new() }
    }

    /// Whether every node has a box of its own.
    pub fn is_treemap(&self) -> bool {
        !self.nodes.is_empty()
    }

    /// The circle around each box.
    pub(super) fn circles(&self) -> Vec<Circle> {
        self.clusters
            .iter()
            .map(|tile| Circle::new(tile.centre().as_vec2(), tile.size().length() as f32 / 2.0))
            .collect()
    }

    /// The layout that has each node in its own box or, if it has none, the drawing of each lowest cluster
    /// stretched to that one's. Hidden nodes stay where they are.
    pub fn around(self, drawn: &Layout, hierarchy: &Hierarchy) -> Layout {
        let mut positions = drawn.positions.clone();
        for (cluster, tile) in hierarchy
            .clusters()
            .iter()
            .zip(&self.clusters)
            .filter(|(cluster, tile)| cluster.is_lowest() && !tile.is_empty())
        {
            let own = &mut positions[cluster.span()];
            let (low, high) = Vec2::bounds(own.iter().copied());
            // Nodes keep about half their spacing from the sides.
            let room = tile.size() * (1.0 - (own.len() as f64).sqrt().recip()).min(0.94);
            let scale = room / (high - low).as_dvec2().max(DVec2::splat(1e-6));
            for (rank, at) in cluster.span().zip(own) {
                let stretched = || tile.centre() + (*at - low.midpoint(high)).as_dvec2() * scale;
                *at = self.nodes.get(rank).map_or_else(stretched, |tile| tile.centre()).as_vec2();
            }
        }
        let layout = Layout::nested(positions, self.circles());
        Layout { frame: Some(Frame::AS_IS), boxes: Some(self.into()), ..layout }
    }
}

/// The weight of every cluster, from the summed weights of its children.
fn summed(hierarchy: &Hierarchy, of_nodes: &[f64], weight: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut weights = vec![0.0; hierarchy.clusters().len()];
    for (number, cluster) in hierarchy.clusters().iter().enumerate().rev() {
        let children = cluster.children.start as usize..cluster.children.end as usize;
        weights[number] = weight(
            if cluster.is_lowest() { &of_nodes[cluster.span()] } else { &weights[children] }.iter().sum(),
        );
    }
    weights
}

/// The tile of every cluster, from the root down. An only child needs no gap.
fn nested(
    whole: Tile,
    hierarchy: &Hierarchy,
    weights: &[f64],
    gap: f32,
    divide: impl Fn(u32, Tile, &[f64]) -> Vec<Tile> + Sync,
) -> Vec<Tile> {
    let mut tiles = vec![whole];
    for depth in 0..hierarchy.depth() {
        let of_children = |number: u32| {
            let children = &hierarchy.cluster(number).children;
            let weights = weights.get(children.start as usize..children.end as usize).unwrap_or_default();
            let margin = if weights.iter().filter(|&&weight| weight > 0.0).count() > 1 {
                f64::from(gap) / 2.0
            } else {
                0.0
            };
            divide(number, tiles[number as usize], weights).into_iter().map(move |tile| tile.inset(margin))
        };
        let level: Vec<Tile> = hierarchy.at_depth(depth).into_par_iter().flat_map_iter(of_children).collect();
        tiles.extend(level);
    }
    tiles
}
