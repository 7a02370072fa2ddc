//! The heightfield over a layout (the thesis, 3.1), with its lighting and its mesh.
//!
//! Relief is a weighted sum of [`layers`], cut by decorative [`gullies`] and set on a [`coast`] that
//! keeps every node on land.

mod average;
mod coast;
mod field;
mod gaussian;
mod gullies;
mod layers;
mod lighting;
mod mesh;

use glam::{Vec2, Vec3};
use orograph_stage::{Progress, choice, section};
use rayon::prelude::*;

pub use field::Field;
pub use mesh::TerrainMesh;

use crate::{SceneryError, Subject, plane_from_world, world_from_plane};

/// The height of the highest peak at `terrain.height = 1`, in radii of the layout.
const PEAK_HEIGHT: f32 = 0.16;

choice! {
    /// What the sigmas of the layers are measured in.
    SigmaUnit {
        /// A length that suits the number of nodes.
        Auto = "auto",
        /// The radius of the whole layout.
        Radius = "radius",
        /// The units of a given layout: degrees, for latitude and longitude.
        Given = "given",
    }
}

section! {
    /// What the height of the land stands for. Layers are scaled alike and added by their weights.
    TerrainSettings {
        /// The height of the highest peak.
        height: f32 = 1.0, 0.0..=3.0;
        /// Multiplies the sigma of every layer: small is rugged, large is smooth.
        sigma: f32 = 1.0, 0.1..=8.0;
        /// The weight of node density.
        density: f32 = 0.25, 0.0..=1.0;
        /// The sigma of node density.
        density_sigma: f32 = 1.0, 0.001..=1000.0;
        /// The weight of the Gaussian-weighted sum of a value.
        sum: f32 = 1.0, 0.0..=1.0;
        /// The measure or numeric column to sum; none gives a second layer of density.
        sum_value: String = "degree".into();
        /// The sigma of the sum.
        sum_sigma: f32 = 1.0, 0.001..=1000.0;
        /// The weight of the Gaussian-weighted average of a value.
        average: f32 = 0.0, 0.0..=1.0;
        /// The measure or numeric column to average.
        average_value: String = "degree".into();
        /// The sigma of the average.
        average_sigma: f32 = 1.0, 0.001..=1000.0;
        /// The weight of a hill under every cluster, as high as the cluster is wide.
        hills: f32 = 0.7, 0.0..=1.0;
        /// The sigma that rounds the hills.
        hills_sigma: f32 = 0.2, 0.001..=1000.0;
        /// The weight of one step up for every cluster around a point.
        terraces: f32 = 0.0, 0.0..=1.0;
        /// The sigma that softens the steps.
        terraces_sigma: f32 = 0.1, 0.001..=1000.0;
        /// What sigmas are measured in: a length that suits the graph, its radius, or given units.
        sigma_unit: SigmaUnit = SigmaUnit::Auto;
        /// How much of a finer and a coarser sigma is added to density and sum.
        detail: f32 = 0.6, 0.0..=1.0;
        /// Evens out heavy tails, so that one hub cannot flatten the rest; 0 is linear.
        compress: f32 = 0.4, 0.0..=0.9;
        /// Ridges and gullies that make slopes easier to read; they stand for nothing.
        erosion: f32 = 1.0, 0.0..=2.0;
        /// Put sea wherever there are no nodes.
        sea: bool = true;
        /// The heightfield has 2 to this power cells along each side.
        resolution: u32 = 10, 7..=12;
    }
}

/// What the land of a layout rests on, whatever its height stands for. Keeping it makes sliders fast.
#[derive(Debug)]
pub struct Bedrock {
    side: usize,
    coast: coast::Coast,
    grain: gullies::Grain,
}

impl Bedrock {
    /// The bedrock for a `terrain.resolution`.
    pub fn new(subject: &Subject, resolution: u32) -> Self {
        let side = (1 << resolution) + 1;
        Self { side, coast: coast::Coast::new(subject, side), grain: gullies::Grain::new(side) }
    }
}

/// The land.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Terrain {
    /// Land from 0 to 1 at the highest peak, and sea from 0 to -1 at the deepest.
    pub levels: Field,
    /// The height in the world of level 1.
    pub peak_height: f32,
    /// For each point of `levels`, four half floats: level, slope along x and y, and openness to the sky.
    pub surface: Vec<[u16; 4]>,
    /// For each point of `levels`, how much of the sun reaches it.
    pub sunlight: Vec<u8>,
    /// The surface as triangles.
    pub mesh: TerrainMesh,
    /// The point of the world on which the node at each rank stands.
    pub nodes: Vec<Vec3>,
    /// What height stands for, in words.
    pub meaning: String,
}

impl Terrain {
    /// The direction to the sun. It stands in the west, so that shadows fall along rows of the field.
    pub const SUN: Vec3 = Vec3::new(-0.819, 0.574, 0.0);

    /// Builds the land, with a mesh of about `triangles` triangles.
    pub fn new(
        subject: &Subject,
        bedrock: &Bedrock,
        settings: &TerrainSettings,
        triangles: usize,
        progress: &Progress,
    ) -> Result<Self, SceneryError> {
        progress.begin("Raising the land", 3);
        let (relief, meaning) = layers::relief(subject, bedrock, settings)?;
        let relief = bedrock.grain.carve(
            relief,
            settings.erosion,
            layers::natural_sigma(subject) * settings.sigma.max(1.0),
        );
        progress.advance(1)?;

        let mut levels = if settings.sea { bedrock.coast.carry(relief) } else { coast::without_sea(relief) };
        let scale = levels.largest().max(0.3).recip();
        levels.change(|_, level| if level > 0.0 { level * scale } else { level });
        progress.advance(1)?;

        let peak_height = PEAK_HEIGHT * settings.height * subject.bulk_radius();
        let (mesh, (surface, sunlight)) = rayon::join(
            || TerrainMesh::new(&levels, peak_height, triangles),
            || lighting::bake(&levels, peak_height),
        );
        let mut terrain = Self { levels, peak_height, surface, sunlight, mesh, nodes: Vec::new(), meaning };
        terrain.nodes =
            subject.layout.positions.par_iter().map(|&position| terrain.ground_at(position)).collect();
        Ok(terrain)
    }

    /// The height of the land or the water.
    pub fn height_at(&self, point: Vec2) -> f32 {
        self.levels.at(point).max(0.0) * self.peak_height
    }

    /// The point of the surface above a point of the layout.
    pub fn ground_at(&self, point: Vec2) -> Vec3 {
        world_from_plane(point, self.height_at(point))
    }

    /// How far a point of the world is above the surface; negative below it.
    pub fn clearance(&self, point: Vec3) -> f32 {
        point.y - self.height_at(plane_from_world(point))
    }

    /// Where a ray first passes through the surface, from either side, within `reach`.
    pub fn hit(&self, origin: Vec3, direction: Vec3, reach: f32) -> Option<Vec3> {
        let side = self.clearance(origin).signum();
        let (mut travelled, mut gap) = (0.0, self.clearance(origin) * side);
        while travelled < reach {
            let step = (0.4 * gap).max(0.002 * travelled).max(0.25 * self.levels.cell());
            let next_gap = self.clearance(origin + direction * (travelled + step)) * side;
            if next_gap <= 0.0 {
                return Some(
                    origin + direction * (travelled + step * gap / (gap - next_gap).max(f32::MIN_POSITIVE)),
                );
            }
            (travelled, gap) = (travelled + step, next_gap);
        }
        None
    }
}
