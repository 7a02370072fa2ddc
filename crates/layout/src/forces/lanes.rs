//! Bodies and their loads in blocks of sixteen, and the steps of the simulation on whole blocks.
//!
//! Each lane is one body and adds its terms in order, with no fused or approximate operations. Every
//! instruction set therefore gives the same bits.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::kernel::{LANES, SOFTENING};

const MOMENTUM: f32 = 0.6;

pub type Lanes = [f32; LANES];

/// Sixteen bodies. Spare lanes have no mass, and rest in the middle.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Block {
    pub at: [Lanes; 2],
    pub velocity: [Lanes; 2],
    pub mass: Lanes,
    pub force: [Lanes; 2],
    pub stiffness: Lanes,
}

/// One anchor, or none, for each body of a block.
#[derive(Debug, Clone, Copy, Default)]
pub struct AnchorRow {
    pub at: [Lanes; 2],
    pub pull: Lanes,
}

/// Sets the load of a block to the repulsion and attraction of all bodies, whose pulls on
/// it are `pulls`. In a small family this beats visiting only the links, one by one.
#[inline(always)]
pub fn load_densely<S: Simd>(
    simd: S,
    blocks: &mut [Block],
    index: usize,
    pulls: &[Lanes],
    spring_length: f32,
) {
    let load = |lanes: &Lanes| f32x16::from_slice(simd, lanes);
    let (own, zero) = (&blocks[index], f32x16::splat(simd, 0.0));
    let (xs, ys, repelling) =
        (load(&own.at[0]), load(&own.at[1]), load(&own.mass) * (spring_length * spring_length));
    let (mut force_x, mut force_y, mut stiffness, strength) = (zero, zero, zero, spring_length.recip());
    for (other, pulls) in blocks.iter().zip(pulls.chunks(LANES)) {
        for (lane, pulls) in (0..LANES).zip(pulls) {
            let (dx, dy) = (xs - other.at[0][lane], ys - other.at[1][lane]);
            let squared = dx * dx + dy * dy;
            let push =
                squared.simd_gt(zero).select(repelling * other.mass[lane] / (squared + SOFTENING), zero);
            let tension = squared.sqrt() * (load(pulls) * strength);
            force_x += dx * (push - tension);
            force_y += dy * (push - tension);
            stiffness += push + tension + tension;
        }
    }
    let own = &mut blocks[index];
    force_x.store_slice(&mut own.force[0]);
    force_y.store_slice(&mut own.force[1]);
    stiffness.store_slice(&mut own.stiffness);
}

/// Adds the centre force and the anchors to the load of a block, and moves its bodies, by no more
/// than `temperature` and not out of the unit circle. Returns how many hit the rim.
#[inline(always)]
pub fn advance<S: Simd>(
    simd: S,
    block: &mut Block,
    anchors: &[AnchorRow],
    spring_length: f32,
    temperature: f32,
) -> usize {
    let load = |lanes: &Lanes| f32x16::from_slice(simd, lanes);
    let (xs, ys, one) = (load(&block.at[0]), load(&block.at[1]), f32x16::splat(simd, 1.0));
    let tension = (xs * xs + ys * ys).sqrt() * load(&block.mass);
    let (mut force_x, mut force_y) =
        (load(&block.force[0]) - xs * tension, load(&block.force[1]) - ys * tension);
    let (mut stiffness, strength) = (load(&block.stiffness) + tension + tension, spring_length.recip());
    for row in anchors {
        let (dx, dy) = (load(&row.at[0]) - xs, load(&row.at[1]) - ys);
        let tension = (dx * dx + dy * dy).sqrt() * (load(&row.pull) * strength);
        force_x += dx * tension;
        force_y += dy * tension;
        stiffness += tension + tension;
    }

    // Spare lanes have no load at all, and stay where they are.
    let yielding = one / (stiffness + 1e-20);
    let step_x = load(&block.velocity[0]) * MOMENTUM + force_x * yielding;
    let step_y = load(&block.velocity[1]) * MOMENTUM + force_y * yielding;
    let braking = one / ((step_x * step_x + step_y * step_y).sqrt() * temperature.recip()).max(one);
    let (step_x, step_y) = (step_x * braking, step_y * braking);
    let (xs, ys) = (xs + step_x, ys + step_y);
    let reach = (xs * xs + ys * ys).sqrt().max(one);
    step_x.store_slice(&mut block.velocity[0]);
    step_y.store_slice(&mut block.velocity[1]);
    (xs / reach).store_slice(&mut block.at[0]);
    (ys / reach).store_slice(&mut block.at[1]);
    reach.simd_gt(one).to_bitmask().count_ones() as usize
}
