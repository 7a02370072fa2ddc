//! Forces on the unit sphere, as in Shelley and Gunes's GerbilSphere (2012) after Kobourov and Wampler (2005): each
//! node sums its forces in its own tangent plane, moves there, and returns to the sphere. A step costs
//! O(n log n + edges).
//!
//! The paper repels only within neighbouring cells of a grid, which lets a small world shrink onto one side. Here the
//! index is Barnes and Hut's tree, so all nodes repel. Springs are logarithmic, since quadratic ones blur communities.

use std::f32::consts::PI;

use glam::{DVec3, Vec3};
use orograph_graph::{Adjacency, Hierarchy};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::forces::{Falloff, Load, Simulation};
use crate::free::Spring;
use crate::{Layout, Sphere};

const MOMENTUM: f32 = 0.8;
/// The longest step at the start, in radians.
const TEMPERATURE: f32 = 0.3;

/// What shapes a layout on the sphere.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SphereForces {
    /// The steps for a graph of 20,000 nodes. Smaller ones get more.
    pub steps: u32,
    /// How hard nodes repel. At 2, that would just hold the springs in the plane.
    pub pressure: f32,
    /// From 0 to 1, how much less an edge pulls if it leaves its top-level cluster.
    pub cohesion: f32,
}

/// The point of each node on the sphere, starting from `flat` wrapped around it.
pub fn on_sphere(
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    flat: &Layout,
    SphereForces { steps, pressure, cohesion }: SphereForces,
    progress: &Progress,
) -> Result<Vec<Vec3>, Cancelled> {
    let count = adjacency.node_count();
    let steps = (steps as f32 * (20_000.0 / count as f32).powf(0.45).clamp(0.3, 6.0)).ceil() as u32;
    progress.begin("Laying out on the sphere", steps.into());
    let ranked = adjacency.ranked(hierarchy, progress)?;
    let masses = Vec::from_iter((0..count as u32).map(|rank| (1.0 + ranked.degree(rank) as f32).powf(0.6)));
    let mass: f64 = masses.iter().copied().map(f64::from).sum();
    let spacing = (4.0 * PI / count as f32).sqrt().min(0.6);
    let (spring, mut points) = (Spring::Logarithmic(0.8 * spacing), wrapped(flat, &masses, 0.1 * spacing));
    let mut simulation = Simulation::new(&masses, Falloff::Inverse);

    for step in 0..steps {
        progress.advance(1)?;
        let works = simulation.load(&points, |rank, _, works| {
            let (mut attraction, top) =
                (Load::default(), &hierarchy.cluster(hierarchy.holder_at(1, rank as u32)).ranks);
            for (other, weight) in ranked.arcs(rank as u32) {
                let (offset, length) = on_tangent_plane(points[rank], points[other as usize]);
                let ((tension, stiffness), weight) = (spring.at(length), weight.sqrt().clamp(0.3, 3.0));
                let weight = weight * if top.contains(&other) { 1.0 } else { 1.0 - cohesion };
                attraction.add(Load { force: offset * tension * weight, stiffness: stiffness * weight });
                works.x += f64::from((tension * length).max(0.2) * length * weight);
            }
            attraction
        });
        let strength = pressure * (works.x.max(1e-3) / (mass * mass)) as f32;
        // A graph with few long edges would gather on one side, whatever the pressure.
        let moments = points.iter().zip(&masses).map(|(at, &mass)| at.as_dvec3() * f64::from(mass));
        let lopsidedness = (moments.sum::<DVec3>() / mass).as_vec3();

        let left = 1.0 - step as f32 / steps as f32;
        let momentum = MOMENTUM * (4.0 * left).min(1.0);
        simulation.advance(&mut points, strength, 0.7, |at, velocity, shift| {
            *velocity = (*velocity * momentum + shift - 0.1 * lopsidedness)
                .reject_from_normalized(*at)
                .clamp_length_max(TEMPERATURE * left);
            *at = (*at + *velocity).normalize();
        });
    }
    Ok(hierarchy.ranks().iter().map(|&rank| points[rank as usize]).collect())
}

/// Where a point lies in the tangent plane of another, so that its bearing and its distance along the sphere are
/// kept; and that distance.
#[inline]
fn on_tangent_plane(own: Vec3, other: Vec3) -> (Vec3, f32) {
    let chord = other - own;
    let half = (0.5 * chord.length()).min(1.0);
    let length = if half < 0.15 { half * (2.0 + half * half / 3.0) } else { 2.0 * half.asin() };
    (chord.reject_from_normalized(own).normalize_or_zero() * length, length.max(1e-5))
}

/// A layout spread evenly over the sphere, with its middle at positive y. Nodes on one spot part by `jitter`.
fn wrapped(flat: &Layout, masses: &[f32], jitter: f32) -> Vec<Vec3> {
    let positions = &flat.positions;
    let middle =
        (positions.iter().map(|at| at.as_dvec2()).sum::<glam::DVec2>() / masses.len() as f64).as_vec2();
    let mut outwards = Vec::from_iter(0..masses.len());
    outwards.par_sort_by_key(|&rank| positions[rank].distance_squared(middle).to_bits());
    let (mut points, mut rng, mut inside) = (vec![Vec3::ZERO; masses.len()], rng_for(0, 0), 0.0);
    let mass: f64 = masses.iter().copied().map(f64::from).sum();
    for rank in outwards {
        let height = (1.0 - (2.0 * inside + f64::from(masses[rank])) / mass) as f32;
        let bearing = (positions[rank] - middle).try_normalize();
        let aside = bearing.unwrap_or_else(|| glam::Vec2::from_angle(2.0 * PI * rng.f32()))
            * (1.0 - height * height).max(0.0).sqrt();
        let shift = Sphere::UNIT.random_point(&mut rng) * jitter;
        points[rank] = (Vec3::new(aside.x, height, aside.y) + shift).normalize();
        inside += f64::from(masses[rank]);
    }
    points
}
