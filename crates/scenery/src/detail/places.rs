use glam::Vec3;
use rayon::prelude::*;

use crate::{Subject, Terrain, thinned, world_from_plane};

/// Where the clusters and patches are in the world.
#[derive(Debug, Clone)]
pub struct Places {
    /// The point at which each cluster is named.
    clusters: Vec<Vec3>,
    /// The centre and radius of a sphere around the nodes of each patch.
    pub(crate) spheres: Vec<(Vec3, f32)>,
}

impl Places {
    /// Sets every cluster and patch on the land.
    pub fn new(subject: &Subject, terrain: &Terrain) -> Self {
        let anchor = |(cluster, circle): (&orograph_graph::Cluster, &orograph_layout::Circle)| {
            let heights = thinned(&terrain.nodes[cluster.span()], 64).map(|node| node.y);
            let mean = heights.clone().sum::<f32>() / heights.len().max(1) as f32;
            world_from_plane(circle.centre, terrain.broad_height_at(circle.centre).max(mean))
        };
        let clusters =
            subject.hierarchy.clusters().par_iter().zip(&subject.layout.circles).map(anchor).collect();

        let patches = subject.patches;
        let mut spans = vec![(f32::INFINITY, f32::NEG_INFINITY); patches.circles.len()];
        let widen = |(low, high): (f32, f32), other: (f32, f32)| (low.min(other.0), high.max(other.1));
        for (number, patch) in patches.tree.clusters().iter().enumerate().rev() {
            if patch.is_lowest() {
                let heights =
                    patches.ranks_in(number as u32).iter().map(|&rank| terrain.nodes[rank as usize].y);
                spans[number] = heights.map(|height| (height, height)).fold(spans[number], widen);
            }
            spans[patch.parent as usize] = widen(spans[patch.parent as usize], spans[number]);
        }
        let sphere = |(circle, (low, high)): (&orograph_layout::Circle, (f32, f32))| {
            (world_from_plane(circle.centre, low.midpoint(high)), circle.radius.hypot((high - low) / 2.0))
        };
        Self { clusters, spheres: patches.circles.iter().zip(spans).map(sphere).collect() }
    }

    /// The point of the world at the middle of a cluster.
    pub fn cluster(&self, cluster: u32) -> Vec3 {
        self.clusters[cluster as usize]
    }
}
