use glam::Vec3;
use rayon::prelude::*;

use super::patches::extremes;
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
        let spans = extremes(&patches.tree, |rank| terrain.nodes[rank as usize].y);
        let sphere = |(circle, [low, high]): (&orograph_layout::Circle, [f32; 2])| {
            (world_from_plane(circle.centre, low.midpoint(high)), circle.radius.hypot((high - low) / 2.0))
        };
        Self { clusters, spheres: patches.circles.iter().zip(spans).map(sphere).collect() }
    }

    /// The point of the world at the middle of a cluster.
    pub fn cluster(&self, cluster: u32) -> Vec3 {
        self.clusters[cluster as usize]
    }
}
