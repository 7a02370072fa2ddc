//! Spreads very many nodes evenly over a disc or a ball, keeping their order from left to right and from
//! bottom to top. Pushing them apart would take quadratic time wherever the forces left a crowd.

use std::f32::consts::FRAC_PI_4;

use fastrand::Rng;
use glam::Vec2;

use crate::Point;

/// How far a node lies from the middle of its cell, at most, as a share of the cell. It hides the rows.
const JITTER: f32 = 0.6;

pub fn level<P: Point>(positions: &mut [P], radius: f32, rng: &mut Rng) {
    let mut nodes: Vec<(P, u32)> = positions.iter().copied().zip(0..).collect();
    fill(&mut nodes, P::splat(-1.0), P::splat(2.0), rng.fork());
    nodes.into_iter().for_each(|(at, node)| positions[node as usize] = rounded(at) * radius);
}

/// Gives each node an equal part of a box.
fn fill<P: Point>(nodes: &mut [(P, u32)], corner: P, size: P, mut rng: Rng) {
    if let [(at, _)] = nodes {
        *at = corner + P::from_fn(|axis| size[axis] * (0.5 + JITTER * (rng.f32() - 0.5)));
        return;
    }
    let (axis, count) = (size.max_position(), nodes.len());
    nodes.select_nth_unstable_by(count / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (lower, upper) = nodes.split_at_mut(count / 2);
    let (mut cut, mut lower_size, forked) = (P::ZERO, size, rng.fork());
    cut[axis] = size[axis] * (lower.len() as f32 / count as f32);
    lower_size[axis] = cut[axis];
    rayon::join(|| fill(lower, corner, lower_size, forked), || fill(upper, corner + cut, size - cut, rng));
}

/// A point of the square as one of the disc, or one of the cube as one of the ball.
fn rounded<P: Point>(at: P) -> P {
    if P::AXES == 2 {
        let on_disc = disc_from_square(Vec2::new(at[0], at[1]));
        return P::from_fn(|axis| on_disc[axis]);
    }
    at.normalize_or_zero() * (0..P::AXES).map(|axis| at[axis].abs()).fold(0.0, f32::max)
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
