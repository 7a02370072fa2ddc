//! The surface for one view, as a right-triangulated irregular network (Evans, Kirkpatrick and
//! Townsend), refined as in ROAM (Duchaineau and others, 1997).
//!
//! A *point* of a very fine lattice halves the two triangles whose long side it lies on. Points are
//! added in order of their error on screen until the budget is spent, each after the two that it
//! depends on, so there are no cracks. The cost follows the budget, at any zoom.

use std::collections::BinaryHeap;

use foldhash::HashMap;
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use orograph_draw::{Camera, world_from_plane};
use rayon::prelude::*;

use crate::field::Field;
use crate::terrain::Terrain;

/// The lattice has this many cells along each side; finer ones would be lost in rounding.
const SIDE: i32 = 1 << 21;
/// The error that a triangle counts as having for its size alone, since mounds are not in the
/// heightfield. The sea is divided a little too, or its corners would be too far off to be exact.
const LAND_ROUGHNESS: f32 = 0.06;
const SEA_ROUGHNESS: f32 = 0.004;
/// Water above this level is divided like land, since it shapes the shore.
const SHALLOWS: f32 = -0.1;
/// Errors count for this much out of view, which keeps a coarse surface ready for a quick turn.
const UNSEEN_WEIGHT: f32 = 0.03;
const LEAST_ERROR_PX: f32 = 0.15;

/// A mesh whose triangles wind anticlockwise seen from above.
#[derive(Debug, Clone, Default)]
pub struct TerrainMesh {
    /// Corners in the world.
    pub positions: Vec<Vec3>,
    /// For each corner, the slope of the mounds along x and y, and how high on them it lies.
    pub mounds: Vec<Vec3>,
    /// Three corners for each triangle.
    pub indices: Vec<u32>,
    /// About the most by which the mesh in view is off the surface, as a share of the distance.
    pub tolerance: f32,
}

impl TerrainMesh {
    /// The flat apron around the field is this many times as wide, to reach the horizon.
    pub const APRON_SCALE: f32 = 200.0;

    /// The surface as a camera needs it, in at most about so many triangles.
    pub fn new(terrain: &Terrain, camera: &Camera, triangles: usize) -> Self {
        let mut network = Network::default();
        let tolerance = network.refine(terrain, camera, triangles / 2);
        let corner = |&point: &IVec2| {
            let point = plane_from_lattice(point);
            let distance = camera.distance_to(world_from_plane(point, terrain.broad_height_at(point)));
            let long_side = distance * tolerance / LAND_ROUGHNESS;
            let mounds_here = terrain.mounds_at(point, 0.4 * long_side);
            (world_from_plane(point, mounds_here.height), mounds_here.slope.extend(mounds_here.prominence))
        };
        let (positions, mounds) = network.points.par_iter().with_min_len(1024).map(corner).unzip();
        let mut mesh = Self { positions, mounds, indices: Vec::with_capacity(3 * triangles), tolerance };
        let [south_west, south_east, north_west, north_east] = [0, 1, 2, 3];
        mesh.add_pair(
            &network,
            [[north_east, south_west, south_east], [south_west, north_east, north_west]],
            camera.eye,
        );
        mesh
    }

    /// Adds two triangles, the nearer first, so that hidden ground is not shaded.
    fn add_pair(&mut self, network: &Network, mut pair: [[u32; 3]; 2], eye: Vec3) {
        let distance = |corners: [u32; 3]| {
            (corners.map(|corner| self.positions[corner as usize]).iter().sum::<Vec3>() - 3.0 * eye)
                .xz()
                .length_squared()
        };
        if distance(pair[1]) < distance(pair[0]) {
            pair.reverse();
        }
        pair.into_iter().for_each(|triangle| self.add(network, triangle, eye));
    }

    /// Adds the triangle whose long side is from `a` to `b`, or its two halves.
    fn add(&mut self, network: &Network, [a, b, apex]: [u32; 3], eye: Vec3) {
        let point = |corner: u32| network.points[corner as usize];
        let twice = point(a) + point(b);
        if let Some(&middle) = network.numbers.get(&(twice / 2)).filter(|_| twice % 2 == IVec2::ZERO) {
            return self.add_pair(network, [[apex, a, middle], [b, apex, middle]], eye);
        }
        self.indices.extend([a, b, apex]);
        for (from, to) in [(a, b), (b, apex), (apex, a)] {
            if (0..2).any(|axis| point(from)[axis] == point(to)[axis] && point(from)[axis] % SIDE == 0) {
                self.extend_to_horizon(from, to);
            }
        }
    }

    fn extend_to_horizon(&mut self, from: u32, to: u32) {
        let (far, outward) =
            (self.positions.len() as u32, Vec3::new(Self::APRON_SCALE, 1.0, Self::APRON_SCALE));
        for near in [from, to] {
            self.positions.push(self.positions[near as usize] * outward);
            self.mounds.push(Vec3::ZERO);
        }
        self.indices.extend([to, from, far, to, far, far + 1]);
    }
}

fn plane_from_lattice(point: IVec2) -> Vec2 {
    (point - SIDE / 2).as_vec2() * (2.0 * Field::EXTENT / SIDE as f32)
}

/// Half the side of the square in whose middle, or in the middle of whose side, a point lies.
fn step_of(point: IVec2) -> i32 {
    1 << (point.x | point.y | SIDE).trailing_zeros()
}

fn is_middle_of_square(point: IVec2) -> bool {
    point.x & point.y & step_of(point) != 0
}

fn is_inside(point: &IVec2) -> bool {
    point.min_element() >= 0 && point.max_element() <= SIDE
}

/// The corners opposite the side that a point halves.
fn parents(point: IVec2) -> [IVec2; 2] {
    let step = step_of(point);
    let across = match (point.x & step != 0, point.y & step != 0) {
        (true, false) => IVec2::Y,
        (false, true) => IVec2::X,
        _ if (point.x ^ point.y) & (2 * step) == 0 => IVec2::new(1, -1),
        _ => IVec2::ONE,
    };
    [point + across * step, point - across * step]
}

/// The points that halve the triangles that a point makes.
fn children(point: IVec2) -> impl Iterator<Item = IVec2> {
    let step = step_of(point);
    let arm = if is_middle_of_square(point) { IVec2::X * step } else { IVec2::splat(step / 2) };
    [arm, arm.perp(), -arm, -arm.perp()].into_iter().map(move |arm| point + arm).filter(is_inside)
}

#[derive(Default)]
struct Network {
    points: Vec<IVec2>,
    numbers: HashMap<IVec2, u32>,
}

impl Network {
    /// Adds up to `count` points, and returns the error that is left, as a share of the distance.
    fn refine(&mut self, terrain: &Terrain, camera: &Camera, count: usize) -> f32 {
        self.numbers.reserve(count);
        [[0, 0], [SIDE, 0], [0, SIDE], [SIDE, SIDE]].into_iter().for_each(|corner| self.push(corner.into()));
        let least = LEAST_ERROR_PX * camera.pixels_per_point / camera.focal_length_px;
        // The bits of positive floats are in the order of their values.
        let mut waiting = BinaryHeap::from([(f32::MAX.to_bits(), [SIDE / 2; 2], 0)]);
        while let Some((error, point, lift)) = waiting.pop() {
            let first_new = self.points.len();
            if first_new >= count {
                return f32::from_bits(error);
            }
            self.add(point.into());
            for child in self.points[first_new..]
                .iter()
                .filter(|&&new| step_of(new) > 1)
                .flat_map(|&new| children(new))
            {
                let (error, lift) = error_in_view(child, f32::from_bits(lift), terrain, camera);
                waiting.extend((error > least).then(|| (error.to_bits(), child.to_array(), lift.to_bits())));
            }
        }
        least
    }

    fn add(&mut self, point: IVec2) {
        if !self.numbers.contains_key(&point) {
            parents(point).into_iter().filter(is_inside).for_each(|parent| self.add(parent));
            self.push(point);
        }
    }

    fn push(&mut self, point: IVec2) {
        self.numbers.insert(point, self.points.len() as u32);
        self.points.push(point);
    }
}

/// How far off the surface is for lack of a point and those below it, as a share of the distance.
/// `lift` is about the height of the mounds there; a better guess is returned too.
fn error_in_view(point: IVec2, mut lift: f32, terrain: &Terrain, camera: &Camera) -> (f32, f32) {
    let (step, place) = (step_of(point), plane_from_lattice(point));
    let long_side = step as f32
        * (4.0 * Field::EXTENT / SIDE as f32)
        * if is_middle_of_square(point) { 1.414 } else { 1.0 };
    let cell = SIDE / (terrain.errors.side() as i32 - 1);
    let known = if step >= cell {
        terrain.errors.row((point.y / cell) as usize)[(point.x / cell) as usize]
    } else {
        0.0
    };
    let level = terrain.levels.smooth_at(place);
    let roughness = if level > SHALLOWS || known > 0.0 { LAND_ROUGHNESS } else { SEA_ROUGHNESS };
    let error = known * terrain.peak_height + roughness * long_side;

    // Finding the mounds is slow, and the guess is good enough once a triangle is small for its distance.
    let broad = level.max(0.0) * terrain.peak_height;
    if 12.0 * long_side > camera.distance_to(world_from_plane(place, broad + lift)) {
        lift = terrain.height_at(place) - broad;
    }
    let (centre, radius) = (world_from_plane(place, broad + lift), long_side + error);
    let distance = camera.distance_to(centre);
    let weight = if camera.may_see(centre, radius + 0.12 * distance) { 1.0 } else { UNSEEN_WEIGHT };
    (weight * error / (distance - 0.5 * radius).max(0.1 * radius), lift)
}
