//! The solids that nodes, edges and surfaces are made of.

use std::f32::consts::{PI, TAU};

use glam::Vec3;
use orograph_draw::{Isosurface, quad_indices, world_from_space};

use super::Part;
use orograph_draw::TieLine;

/// The unit sphere, coarse or fine. Its positions are also its normals.
pub fn sphere(is_fine: bool) -> Part {
    let (rings, around): (u32, u32) = if is_fine { (7, 14) } else { (2, 5) };
    // Every other ring is turned by half a step, which makes the coarse one nearly an icosahedron.
    let point = |(ring, step): (u32, u32)| {
        let (tilt, turn) = (
            PI * (ring + 1) as f32 / (rings + 1) as f32,
            TAU * (step as f32 + 0.5 * ring as f32) / around as f32,
        );
        Vec3::new(tilt.sin() * turn.cos(), tilt.cos(), -tilt.sin() * turn.sin())
    };
    let grid = (0..rings).flat_map(|ring| (0..around).map(move |step| (ring, step)));
    let (at, poles) = (|ring: u32, step: u32| ring * around + step % around, rings * around);
    let bands = grid.clone().filter(|&(ring, _)| ring + 1 < rings).flat_map(|(ring, step)| {
        [
            at(ring, step),
            at(ring + 1, step),
            at(ring, step + 1),
            at(ring, step + 1),
            at(ring + 1, step),
            at(ring + 1, step + 1),
        ]
    });
    let caps = (0..around).flat_map(|step| {
        [poles, at(0, step), at(0, step + 1), poles + 1, at(rings - 1, step + 1), at(rings - 1, step)]
    });
    Part {
        indices: bands.chain(caps).collect(),
        positions: grid.map(point).chain([Vec3::Y, Vec3::NEG_Y]).collect(),
        ..Part::default()
    }
}

pub fn add_sphere(part: &mut Part, sphere: &Part, centre: Vec3, radius: f32) {
    let first = part.positions.len() as u32;
    part.indices.extend(sphere.indices.iter().map(|index| first + index));
    part.positions.extend(sphere.positions.iter().map(|&way| centre + way * radius));
    part.normals.extend(&sphere.positions);
}

/// A tube of three sides along a line whose middle rises by `lift`.
pub fn add_tube(part: &mut Part, [from, to]: [Vec3; 2], lift: f32, radius: f32) {
    let pieces = if lift > 0.0 { 8 } else { 1 };
    let ring = |t: f32| {
        (
            from.lerp(to, t) + Vec3::Y * 4.0 * lift * t * (1.0 - t),
            to - from + Vec3::Y * 4.0 * lift * (1.0 - 2.0 * t),
            radius,
        )
    };
    add_hose(part, (0..=pieces).map(|piece| ring(piece as f32 / pieces as f32)));
}

/// A tube along a tie, with a cone for each arrowhead. `unit` is the length of a point.
pub fn add_tie(part: &mut Part, tie: &TieLine, unit: f32) {
    let (points, radius) = (&tie.points, (0.5 * tie.width_pt + 0.5) * unit);
    let (last, head) = (points.len() - 1, points.len() / 8);
    let ring = |index: usize| {
        let from_tip = [index, last - index]
            .into_iter()
            .zip(tie.arrowheads)
            .filter(|&(_, is_pointed)| is_pointed)
            .map(|(steps, _)| steps)
            .min();
        let width =
            from_tip.filter(|&steps| steps <= head).map_or(1.0, |steps| 2.2 * steps as f32 / head as f32);
        (
            points[index] + Vec3::Y * radius,
            points[(index + 1).min(last)] - points[index.saturating_sub(1)],
            radius * width,
        )
    };
    add_hose(part, (0..=last).map(ring));
}

/// A tube of three sides through rings, each with its middle, its direction and its radius.
pub fn add_hose(part: &mut Part, rings: impl Iterator<Item = (Vec3, Vec3, f32)>) {
    let (first, mut up) = (part.positions.len() as u32, Vec3::Y);
    for (middle, along, radius) in rings {
        let along = along.normalize_or(Vec3::X);
        let aside = along.cross(up).try_normalize().unwrap_or_else(|| along.any_orthonormal_vector());
        up = aside.cross(along);
        let ways =
            [0.0, 1.0, 2.0].map(|side: f32| up * (side * TAU / 3.0).cos() + aside * (side * TAU / 3.0).sin());
        part.positions.extend(ways.map(|way| middle + way * radius));
        part.normals.extend(ways);
    }
    let pieces = (part.positions.len() as u32 - first) / 3 - 1;
    for (piece, side) in (0..pieces).flat_map(|piece| (0..3).map(move |side| (first + 3 * piece, side))) {
        let [a, b] = [side, (side + 1) % 3].map(|side| piece + side);
        part.indices.extend([a, b, a + 3, b, b + 3, a + 3]);
    }
}

/// A translucent surface. A flat one lies just under those inside it.
pub fn add_isosurface(part: &mut Part, isosurface: &Isosurface) {
    let (mesh, first) = (&isosurface.mesh, part.positions.len() as u32);
    let sunk = if mesh.normals.is_empty() { 0.002 / (1 + isosurface.layer) as f32 } else { 0.0 };
    part.positions.extend(mesh.points.iter().map(|&point| world_from_space(point) - Vec3::Y * sunk));
    part.normals.extend(mesh.normals.iter().copied().map(world_from_space));
    part.normals.resize(part.positions.len(), Vec3::Y);
    part.indices.extend(mesh.triangles.as_flattened().iter().map(|corner| first + corner));
    part.is_sheer = true;
}

/// A level rectangle that faces up.
pub fn add_rectangle(part: &mut Part, strip: [Vec3; 4], height: f32) {
    part.indices.extend(quad_indices(part.positions.len() as u32));
    part.positions.extend(strip.map(|corner| corner.with_y(height)));
    part.normals.extend([Vec3::Y; 4]);
}
