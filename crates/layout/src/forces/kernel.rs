//! The repulsion of many sources on sixteen bodies at once, in the widest SIMD that the CPU has.
//!
//! Each lane is one body and adds its sources in order, with no fused or approximate operations.
//! Every instruction set therefore gives the same bits as the scalar twin in the tests.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::Vec2;

use super::Load;

pub const LANES: usize = 16;
/// Keeps the force between two very close bodies finite.
pub const SOFTENING: f32 = 1e-9;

/// A body, or a distant group of bodies, that repels.
#[derive(Debug, Clone, Copy)]
pub struct Source {
    pub at: Vec2,
    pub mass: f32,
}

/// Sets the load of each of `bodies` to the sum of `mass · offset / distance²` over `sources`.
/// A source at a body's own place, which is usually the body itself, adds nothing.
pub fn repel(level: Level, bodies: &[Source], sources: &[Source], loads: &mut [Load]) {
    dispatch!(level, simd => repel_with(simd, bodies, sources, loads));
}

#[inline(always)]
fn repel_with<S: Simd>(simd: S, bodies: &[Source], sources: &[Source], loads: &mut [Load]) {
    for (bodies, loads) in bodies.chunks(LANES).zip(loads.chunks_mut(LANES)) {
        let (mut xs, mut ys) = ([0.0; LANES], [0.0; LANES]);
        for (lane, body) in bodies.iter().enumerate() {
            (xs[lane], ys[lane]) = body.at.into();
        }
        let (xs, ys) = (f32x16::from_slice(simd, &xs), f32x16::from_slice(simd, &ys));
        let zero = f32x16::splat(simd, 0.0);
        let (mut force_x, mut force_y, mut stiffness) = (zero, zero, zero);
        for source in sources {
            let (dx, dy) = (xs - source.at.x, ys - source.at.y);
            let squared = dx * dx + dy * dy;
            let share =
                squared.simd_gt(zero).select(f32x16::splat(simd, source.mass) / (squared + SOFTENING), zero);
            force_x += dx * share;
            force_y += dy * share;
            stiffness += share;
        }
        for (lane, load) in loads.iter_mut().enumerate() {
            *load = Load { force: Vec2::new(force_x[lane], force_y[lane]), stiffness: stiffness[lane] };
        }
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::Circle;

    pub fn scalar_twin(body: Vec2, sources: &[Source]) -> Load {
        let mut load = Load::default();
        for source in sources.iter().filter(|source| source.at != body) {
            let offset = body - source.at;
            let share = source.mass / (offset.length_squared() + SOFTENING);
            load.add(Load { force: offset * share, stiffness: share });
        }
        load
    }

    pub fn scattered(count: usize) -> Vec<Source> {
        let mut rng = fastrand::Rng::with_seed(count as u64);
        (0..count)
            .map(|_| Source { at: Circle::UNIT.random_point(&mut rng), mass: 0.1 + rng.f32() })
            .collect()
    }

    #[test]
    fn the_best_and_the_plainest_instruction_set_give_the_bits_of_the_scalar_twin() {
        for count in [1, 2, 15, 16, 17, 100] {
            let mut sources = scattered(count);
            sources.push(sources[0]);
            let expected: Vec<Load> = sources.iter().map(|body| scalar_twin(body.at, &sources)).collect();
            for level in [Level::new(), Level::baseline()] {
                let mut loads = vec![Load::default(); sources.len()];
                repel(level, &sources, &sources, &mut loads);
                assert_eq!(loads, expected);
            }
        }
    }
}
