//! Spreads very many nodes evenly over a disc, keeping their order from left to right and from
//! bottom to top. Pushing them apart would take quadratic time wherever the forces left a crowd.

use std::f32::consts::FRAC_PI_4;

use fastrand::Rng;
use glam::Vec2;

/// How far a node lies from the middle of its cell, at most, as a share of the cell. It hides the rows.
const JITTER: f32 = 0.6;

pub fn level(positions: &mut [Vec2], radius: f32, rng: &mut Rng) {
    let mut nodes: Vec<(Vec2, u32)> = positions.iter().copied().zip(0..).collect();
    fill(&mut nodes, Vec2::NEG_ONE, Vec2::splat(2.0), rng.fork());
    nodes.into_iter().for_each(|(at, node)| positions[node as usize] = disc_from_square(at) * radius);
}

/// Gives each node an equal part of a box.
fn fill(nodes: &mut [(Vec2, u32)], corner: Vec2, size: Vec2, mut rng: Rng) {
    if let [(at, _)] = nodes {
        *at = corner + size * (0.5 + JITTER * (Vec2::new(rng.f32(), rng.f32()) - 0.5));
        return;
    }
    let (axis, count) = (size.max_position(), nodes.len());
    nodes.select_nth_unstable_by(count / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (lower, upper) = nodes.split_at_mut(count / 2);
    let cut = Vec2::AXES[axis] * size * (lower.len() as f32 / count as f32);
    let (lower_size, forked) = (size - Vec2::AXES[axis] * size + cut, rng.fork());
    rayon::join(|| fill(lower, corner, lower_size, forked), || fill(upper, corner + cut, size - cut, rng));
}

/// The concentric map of Shirley and Chiu (1997), which keeps areas in proportion.
fn disc_from_square(at: Vec2) -> Vec2 {
    let is_wide = at.x.abs() > at.y.abs();
    let (long, short) = if is_wide { (at.x, at.y) } else { (at.y, at.x) };
    let angle = if long == 0.0 { 0.0 } else { FRAC_PI_4 * short / long };
    // A series, since sines differ between platforms.
    let sine = angle * (1.0 - angle * angle / 6.0 * (1.0 - angle * angle / 20.0));
    let (along, across) = (long * (1.0 - sine * sine).sqrt(), long * sine);
    if is_wide { Vec2::new(along, across) } else { Vec2::new(across, along) }
}
