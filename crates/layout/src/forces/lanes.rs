//! Bodies and their loads in blocks of sixteen, and the steps of the simulation on whole blocks.
//!
//! Each lane is one body and adds its terms in order, with no fused or approximate operations. Every
//! instruction set therefore gives the same bits.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::kernel::SOFTENING;
use super::vectors::{LANES, Lanes, Vectors};
use crate::Point;

const MOMENTUM: f32 = 0.6;

/// Sixteen bodies. Spare lanes have no mass, and rest in the middle.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Block {
    pub at: [Lanes; 3],
    pub velocity: [Lanes; 3],
    pub mass: Lanes,
    pub force: [Lanes; 3],
    pub stiffness: Lanes,
}

/// One anchor, or none, for each body of a block.
#[derive(Debug, Clone, Copy, Default)]
pub struct AnchorRow {
    pub at: [Lanes; 3],
    pub weight: Lanes,
}

/// Sets the load of a block to the repulsion and attraction of all bodies, whose pulls on
/// it are `weights`. In a small family this beats visiting only the links, one by one.
#[inline(always)]
pub fn load_densely<S: Simd, P: Point>(
    simd: S,
    blocks: &mut [Block],
    index: usize,
    weights: &[Lanes],
    spring_length: f32,
) {
    let load = |lanes: &Lanes| f32x16::from_slice(simd, lanes);
    let (own, zero) = (&blocks[index], f32x16::splat(simd, 0.0));
    let (at, repelling) =
        (Vectors::<S, P>::load(simd, &own.at), load(&own.mass) * (spring_length * spring_length));
    let (mut force, mut stiffness, strength) = (at.each(|_, _| zero), zero, spring_length.recip());
    for (other, weights) in blocks.iter().zip(weights.chunks(LANES)) {
        for (lane, weights) in (0..LANES).zip(weights) {
            let offset = at.each(|axis, own| own - other.at[axis][lane]);
            let squared = offset.length_squared();
            let push =
                squared.simd_gt(zero).select(repelling * other.mass[lane] / (squared + SOFTENING), zero);
            let tension = squared.sqrt() * (load(weights) * strength);
            force = force.plus(offset, push - tension);
            stiffness += push + tension + tension;
        }
    }
    force.store(&mut blocks[index].force);
    stiffness.store_slice(&mut blocks[index].stiffness);
}

/// Adds the centre force and the anchors to the load of a block, and moves its bodies, by no more
/// than `temperature` and not out of the unit circle. Returns how many hit the rim.
#[inline(always)]
pub fn advance<S: Simd, P: Point>(
    simd: S,
    block: &mut Block,
    anchors: &[AnchorRow],
    spring_length: f32,
    temperature: f32,
) -> usize {
    let load = |lanes: &Lanes| f32x16::from_slice(simd, lanes);
    let (at, one) = (Vectors::<S, P>::load(simd, &block.at), f32x16::splat(simd, 1.0));
    let tension = at.length_squared().sqrt() * load(&block.mass);
    let mut force = Vectors::load(simd, &block.force).plus(at, -tension);
    let (mut stiffness, strength) = (load(&block.stiffness) + tension + tension, spring_length.recip());
    for row in anchors {
        let offset = at.each(|axis, own| load(&row.at[axis]) - own);
        let tension = offset.length_squared().sqrt() * (load(&row.weight) * strength);
        force = force.plus(offset, tension);
        stiffness += tension + tension;
    }

    // Spare lanes have no load at all, and stay where they are.
    let yielding = one / (stiffness + 1e-20);
    let step = Vectors::load(simd, &block.velocity).each(|_, own| own * MOMENTUM).plus(force, yielding);
    let braking = one / (step.length_squared().sqrt() * temperature.recip()).max(one);
    let at = at.plus(step, braking);
    let reach = at.length_squared().sqrt().max(one);
    step.each(|_, own| own * braking).store(&mut block.velocity);
    at.each(|_, own| own / reach).store(&mut block.at);
    reach.simd_gt(one).to_bitmask().count_ones() as usize
}
