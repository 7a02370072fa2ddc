//! The heightfield over a layout (the thesis, 3.1), with its lighting and its mesh.
//!
//! Relief is a weighted sum of [`layers`], cut by decorative [`gullies`] and set on a [`coast`] that
//! keeps every node on land. On top lie [`mounds`] that are too small for the field.

mod average;
mod bare;
mod canopy;
mod coast;
mod errors;
mod field;
mod gaussian;
mod gullies;
mod layers;
mod lighting;
mod mesh;
mod mounds;

use std::sync::Arc;

use glam::{Vec2, Vec3};
use orograph_layout::Circle;
use orograph_stage::{Progress, choice, section};
use rayon::prelude::*;

pub use field::Field;
pub use mesh::TerrainMesh;
use mounds::{Mounds, Swell};

use crate::{Backdrop, Subject, Unmet, Viewer, plane_from_world, smoothstep, world_from_plane};

/// The height of the highest peak at `terrain.height = 1`, in radii of the layout.
const PEAK_HEIGHT: f32 = 0.16;
/// In a large graph, whose clusters are all about as high, those narrower than this get lower peaks.
/// They would be needles, and every close view would face a cliff.
const FULL_HEIGHT_RADIUS: f32 = 0.085;
/// A graph becomes large between these sizes. The sample behind a preview must count as large too.
const LARGE_NODES: [f32; 2] = [30e3, 48e3];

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
        /// The weight of a hill under every cluster, higher for a larger one.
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
        /// The height of the mounds under small clusters and single nodes, which show up close.
        mounds: f32 = 1.0, 0.0..=2.0;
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
    mounds: Arc<Mounds>,
    /// The height of the mounds under the node at each rank.
    under_nodes: Vec<f32>,
    /// The rank of the outermost node in each of several directions.
    outermost: Vec<usize>,
}

impl Bedrock {
    /// The bedrock for a `terrain.resolution`.
    pub fn new(subject: &Subject, resolution: u32) -> Self {
        let side = (1 << resolution) + 1;
        let (points, mounds) = (&subject.layout.positions, Arc::new(Mounds::new(subject)));
        let outermost = (0..16).into_par_iter().filter_map(|step| {
            let way = Vec2::from_angle(step as f32 * std::f32::consts::TAU / 16.0);
            let reaches =
                subject.patches.shown.iter().map(|&rank| (rank as usize, points[rank as usize].dot(way)));
            reaches.reduce(|a, b| if b.1 > a.1 { b } else { a }).map(|(rank, _)| rank)
        });
        let (coast, under_nodes) =
            rayon::join(|| coast::Coast::new(subject, side), || mounds.under_nodes(subject));
        Self {
            side,
            coast,
            grain: gullies::Grain::new(side),
            under_nodes,
            mounds,
            outermost: outermost.collect(),
        }
    }
}

/// The land.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Terrain {
    /// Whether there is any. Without land, all heights are 0.
    pub backdrop: Backdrop,
    /// Land from 0 to 1 at the highest peak, and sea from 0 to -1 at the deepest.
    pub levels: Field,
    /// The height in the world of level 1.
    pub peak_height: f32,
    /// For each point of `levels`, four half floats: level, slope along x and y, and openness to the sky.
    pub surface: Vec<[u16; 4]>,
    /// For each point of `levels`, how much of the sun reaches it.
    pub sunlight: Vec<u8>,

    /// The point of the world on which the node at each rank stands.
    pub nodes: Vec<Vec3>,
    /// What height stands for, in words.
    pub meaning: String,
    /// The outermost node in each of several directions.
    pub(crate) outermost: Vec<Vec3>,
    /// For every second point of `levels`, how much it and the points that depend on it correct a mesh.
    errors: Field,
    /// Smooth levels that clear the hills.
    canopy: Field,
    mounds: Option<Arc<Mounds>>,
    mound_scale: f32,
}

impl Terrain {
    /// The direction to the sun. It stands in the west, so that shadows fall along rows of the field.
    pub const SUN: Vec3 = Vec3::new(-0.819, 0.574, 0.0);

    /// Builds the land.
    pub fn new(
        subject: &Subject,
        bedrock: &Bedrock,
        settings: &TerrainSettings,
        progress: &Progress,
    ) -> Result<Self, Unmet> {
        progress.begin("Raising the land", 1);
        let (relief, meaning) = layers::relief(subject, bedrock, settings, progress)?;
        progress.begin("Shaping the land", 3);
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

        let narrowness = 1.0 - (subject.usual_top_radius() / FULL_HEIGHT_RADIUS).powi(2).clamp(0.3, 1.0);
        let breadth =
            1.0 - narrowness * smoothstep(LARGE_NODES[0], LARGE_NODES[1], subject.graph.node_count() as f32);
        let peak_height = PEAK_HEIGHT * breadth * settings.height * subject.bulk_radius();
        let (errors, (surface, sunlight)) =
            rayon::join(|| errors::errors(&levels.decimated()), || lighting::bake(&levels, peak_height));
        let mut terrain = Self {
            backdrop: Backdrop::Land,
            canopy: canopy::over(&levels),
            levels,
            peak_height,
            surface,
            sunlight,
            nodes: Vec::new(),
            meaning,
            outermost: Vec::new(),
            errors,
            mounds: Some(bedrock.mounds.clone()),
            mound_scale: settings.mounds * settings.height,
        };
        let ground = |(&point, under): (&Vec2, &f32)| {
            let (broad, scale) = terrain.footing_at(point);
            world_from_plane(point, broad + scale * under)
        };
        terrain.nodes = subject.layout.positions.par_iter().zip(&bedrock.under_nodes).map(ground).collect();
        terrain.outermost = bedrock.outermost.iter().map(|&rank| terrain.nodes[rank]).collect();
        Ok(terrain)
    }

    /// The height of the land or the water.
    pub fn height_at(&self, point: Vec2) -> f32 {
        self.swell_at(point, 0.0).height
    }

    /// The height without the mounds that reach less far than `grain`.
    pub(crate) fn height_seen_at(&self, point: Vec2, grain: f32) -> f32 {
        self.swell_at(point, grain).height
    }

    /// The height without the mounds, which is much quicker to find and never higher.
    #[inline]
    pub(crate) fn broad_height_at(&self, point: Vec2) -> f32 {
        self.footing_at(point).0
    }

    /// A smooth height that clears the hills.
    pub(crate) fn canopy_at(&self, point: Vec2) -> f32 {
        self.canopy.smooth_at(point) * self.peak_height
    }

    /// The broad height, and what multiplies the mounds there: they flatten towards the shore.
    #[inline]
    fn footing_at(&self, point: Vec2) -> (f32, f32) {
        let level = self.levels.smooth_at(point).max(0.0);
        (level * self.peak_height, self.mound_scale * smoothstep(0.0, 0.04, level))
    }

    /// The mounds that reach farther than `grain`, with the broad height added to theirs.
    fn swell_at(&self, point: Vec2, grain: f32) -> Swell {
        let (broad, scale) = self.footing_at(point);
        let swell = self
            .mounds
            .as_ref()
            .filter(|_| scale > 0.0)
            .map(|mounds| mounds.at(point, grain))
            .unwrap_or_default();
        Swell {
            height: broad + swell.height * scale,
            slope: swell.slope * scale,
            prominence: swell.prominence * scale.min(1.0),
        }
    }

    /// The upward normal of the surface, without the mounds that reach less far than `grain`.
    pub fn normal_at(&self, point: Vec2, grain: f32) -> Vec3 {
        let step = self.levels.cell();
        let rise = |way: Vec2| {
            (self.broad_height_at(point + way * step) - self.broad_height_at(point - way * step))
                / (2.0 * step)
        };
        world_from_plane(-Vec2::new(rise(Vec2::X), rise(Vec2::Y)) - self.swell_at(point, grain).slope, 1.0)
            .normalize()
    }

    /// The level of the land or the sea bed, as smooth as the surface is drawn.
    pub fn level_at(&self, point: Vec2) -> f32 {
        self.levels.smooth_at(point)
    }

    /// How much of the sun, and how much of the sky, reaches a point.
    pub(crate) fn light_at(&self, point: Vec2) -> Vec2 {
        let side = self.levels.side();
        let place = self.levels.place(point).clamp(Vec2::ZERO, Vec2::splat(side as f32 - 1.001));
        let (first, share) = (place.y as usize * side + place.x as usize, place.fract());
        let light = |index: usize| {
            Vec2::new(
                f32::from(self.sunlight[index]) / 255.0,
                half::f16::from_bits(self.surface[index][3]).to_f32(),
            )
        };
        let row = |first: usize| light(first).lerp(light(first + 1), share.x);
        row(first).lerp(row(first + side), share.y)
    }

    /// The point of the surface above a point of the layout.
    pub fn ground_at(&self, point: Vec2) -> Vec3 {
        world_from_plane(point, self.height_at(point))
    }

    /// So many points of the surface along a circle, and the first again.
    pub fn rim_of(&self, circle: Circle, count: u32) -> impl Iterator<Item = Vec3> {
        let way = move |step: u32| Vec2::from_angle(step as f32 * std::f32::consts::TAU / count as f32);
        (0..=count).map(move |step| self.ground_at(circle.centre + way(step) * circle.radius))
    }

    /// How far a point of the world is above the surface; negative below it. In space, every point is well clear.
    pub fn clearance(&self, point: Vec3) -> f32 {
        if self.backdrop == Backdrop::Space { 1.0 } else { point.y - self.height_at(plane_from_world(point)) }
    }

    /// Whether the surface lies between a point on it and a viewer. `leeway` is how far behind a ridge
    /// the point may be and still count as seen.
    pub(crate) fn hides(&self, point: Vec3, leeway: f32, viewer: &Viewer) -> bool {
        if viewer.is_flat() {
            return false;
        }
        let side = self.clearance(viewer.eye).signum();
        let start = if side > 0.0 { point } else { self.ground_at(plane_from_world(point)) };
        let start = start + Vec3::Y * side * leeway;
        let (direction, distance) = (viewer.eye - start).normalize_and_length();
        let steps = |first: f32, growth: f32| {
            let travelled = std::iter::successors(Some(first), move |travelled| Some(travelled * growth));
            travelled
                .take_while(move |&travelled| travelled < distance)
                .map(move |travelled| start + direction * travelled)
        };
        // Mounds cost more to find, and hide anything only from near by.
        let is_near = distance < 0.1;
        (!(is_near && side < 0.0)
            && steps(self.levels.cell(), 1.2)
                .any(|at| (at.y - self.broad_height_at(plane_from_world(at))) * side < 0.0))
            || (is_near && steps(0.03 * distance, 2.0).any(|at| self.clearance(at) * side < 0.0))
    }

    /// Where a ray first passes through the surface, from either side, within `reach`.
    pub fn hit(&self, origin: Vec3, direction: Vec3, reach: f32) -> Option<Vec3> {
        let side = self.clearance(origin).signum();
        let (mut travelled, mut gap) = (0.0, self.clearance(origin) * side);
        while travelled < reach {
            let step = (0.4 * gap).max(0.005 * travelled).max(1e-6);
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
