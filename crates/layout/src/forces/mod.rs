//! The modified Fruchterman-Reingold method of Athenstädt's thesis (2.4.2), in the unit circle or sphere.
//!
//! Bodies repel, links attract and a centre force holds them together. In the first half of the
//! steps the spring length shrinks while too many bodies hit the rim; in the second half, anchors
//! that stand for uncles pull too. A step costs O(n log n + links).
//!
//! Three changes let a few dozen steps do the work of the thesis's 10 n. A body moves by its force
//! over its stiffness, so it settles instead of swinging by the full temperature. The spring length
//! starts from an estimate and not from the radius. And before anchors pull, the whole arrangement
//! is turned or mirrored to face them, which forces alone could only do by tangling it.

mod facing;
mod kernel;
mod lanes;
mod repulsion;
mod simulation;
pub(crate) mod vectors;

use fearless_simd::{Level, dispatch};
use orograph_graph::Link;
use orograph_stage::{Cancelled, Progress};

use crate::Point;
pub use facing::Facing;
pub use kernel::Falloff;
use lanes::{AnchorRow, Block};
use repulsion::Repulsion;
pub use repulsion::Trees;
pub use simulation::Simulation;
use vectors::{LANES, Lanes};

const START_TEMPERATURE: f32 = 0.25;
/// Up to this many bodies, springs are summed over all pairs together with the repulsion.
const MOST_DENSE: usize = 80;

/// A fixed point that pulls one body.
#[derive(Debug, Clone, Copy)]
pub struct Anchor<P> {
    pub body: u32,
    pub at: P,
    pub weight: f32,
}

/// The force on a body, and how fast that force changes as the body moves.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Load<P> {
    pub force: P,
    pub stiffness: f32,
}

impl<P: Point> Load<P> {
    /// The attraction of Fruchterman and Reingold, which grows with the square of the distance.
    fn of_spring(towards: P, strength: f32) -> Self {
        let tension = towards.length() * strength;
        Self { force: towards * tension, stiffness: 2.0 * tension }
    }

    pub fn add(&mut self, other: Self) {
        self.force += other.force;
        self.stiffness += other.stiffness;
    }
}

/// Bodies and what acts on them. Masses and pulls should be near 1 on average.
pub struct System<'a, P> {
    pub masses: &'a [f32],
    pub links: &'a [Link],
    pub anchors: &'a [Anchor<P>],
}

/// How the loads between bodies are found.
enum Pairs<P> {
    /// For each block, the weights of each body on it.
    Dense(Vec<Lanes>),
    Sparse(Repulsion<P>, Vec<Load<P>>),
}

impl<P: Facing> System<'_, P> {
    /// Moves the bodies towards balance.
    pub fn settle(&self, positions: &mut [P], steps: u32, progress: &Progress) -> Result<(), Cancelled> {
        self.settle_with(Level::new(), positions.len() <= MOST_DENSE, positions, steps, progress)
    }

    fn settle_with(
        &self,
        level: Level,
        is_dense: bool,
        positions: &mut [P],
        steps: u32,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let count = positions.len();
        let mut pairs = match is_dense {
            true => Pairs::Dense(self.weight_matrix()),
            false => Pairs::Sparse(Repulsion::new(Falloff::Inverse), vec![Load::default(); count]),
        };
        let (mut blocks, mut anchors) = (self.blocks_at(positions), Vec::new());
        let mut spring_length = self.first_spring_length();
        for step in 0..steps {
            progress.check()?;
            if step == steps / 2 {
                read_positions(&blocks, positions);
                let turn = P::facing(self.anchors, |body| positions[body]);
                positions.iter_mut().for_each(|position| *position = turn * *position);
                (blocks, anchors) = (self.blocks_at(positions), self.anchor_rows());
            }
            if let Pairs::Sparse(repulsion, loads) = &mut pairs {
                read_positions(&blocks, positions);
                repulsion.measure(positions, self.masses, loads);
                self.load_sparsely(positions, loads, spring_length, &mut blocks);
            }
            let temperature = START_TEMPERATURE * (1.0 - step as f32 / steps as f32);
            let mut clamped = 0;
            dispatch!(level, simd => {
                if let Pairs::Dense(matrix) = &pairs {
                    for (index, weights) in matrix.chunks(count).enumerate() {
                        lanes::load_densely::<_, P>(simd, &mut blocks, index, weights, spring_length);
                    }
                }
                for (index, block) in blocks.iter_mut().enumerate() {
                    let anchors = anchors.get(index).map_or(&[][..], Vec::as_slice);
                    clamped += lanes::advance::<_, P>(simd, block, anchors, spring_length, temperature);
                }
            });
            if step < steps / 2 && clamped * 10 > count {
                spring_length *= 0.9;
            }
        }
        read_positions(&blocks, positions);
        Ok(())
    }

    /// The length at which repulsion balances the centre force and links as long as the radius.
    fn first_spring_length(&self) -> f32 {
        let mass: f32 = self.masses.iter().sum();
        let weight: f32 = self.links.iter().map(|link| link.weight).sum();
        ((2.0 * weight / (mass * mass)).cbrt() + mass.sqrt().recip()).min(1.0)
    }

    fn blocks_at(&self, positions: &[P]) -> Vec<Block> {
        let mut blocks = vec![Block::default(); positions.len().div_ceil(LANES)];
        for (body, (position, &mass)) in positions.iter().zip(self.masses).enumerate() {
            let (block, lane) = (&mut blocks[body / LANES], body % LANES);
            (0..P::AXES).for_each(|axis| block.at[axis][lane] = position[axis]);
            block.mass[lane] = mass;
        }
        blocks
    }

    fn weight_matrix(&self) -> Vec<Lanes> {
        let count = self.masses.len();
        let mut matrix = vec![Lanes::default(); count.div_ceil(LANES) * count];
        for link in self.links {
            let (from, to) = (link.from as usize, link.to as usize);
            matrix[from / LANES * count + to][from % LANES] += link.weight;
            matrix[to / LANES * count + from][to % LANES] += link.weight;
        }
        matrix
    }

    /// For each block, as many rows as its body with the most anchors needs.
    fn anchor_rows(&self) -> Vec<Vec<AnchorRow>> {
        let mut blocks = vec![Vec::new(); self.masses.len().div_ceil(LANES)];
        let mut used = vec![0; self.masses.len()];
        for anchor in self.anchors {
            let body = anchor.body as usize;
            let (rows, lane) = (&mut blocks[body / LANES], body % LANES);
            rows.resize(rows.len().max(used[body] + 1), AnchorRow::default());
            let row = &mut rows[used[body]];
            (0..P::AXES).for_each(|axis| row.at[axis][lane] = anchor.at[axis]);
            row.weight[lane] = anchor.weight;
            used[body] += 1;
        }
        blocks
    }

    /// Scales the repulsion in `loads`, adds the links, and puts the sums into the blocks.
    fn load_sparsely(
        &self,
        positions: &[P],
        loads: &mut [Load<P>],
        spring_length: f32,
        blocks: &mut [Block],
    ) {
        for (load, &mass) in loads.iter_mut().zip(self.masses) {
            let scale = spring_length * spring_length * mass;
            *load = Load { force: load.force * scale, stiffness: load.stiffness * scale };
        }
        let strength = spring_length.recip();
        for link in self.links {
            let (from, to) = (link.from as usize, link.to as usize);
            let load = Load::of_spring(positions[to] - positions[from], link.weight * strength);
            loads[from].add(load);
            loads[to].add(Load { force: -load.force, ..load });
        }
        for (block, loads) in blocks.iter_mut().zip(loads.chunks(LANES)) {
            for (lane, load) in loads.iter().enumerate() {
                (0..P::AXES).for_each(|axis| block.force[axis][lane] = load.force[axis]);
                block.stiffness[lane] = load.stiffness;
            }
        }
    }
}

fn read_positions<P: Point>(blocks: &[Block], positions: &mut [P]) {
    for (block, positions) in blocks.iter().zip(positions.chunks_mut(LANES)) {
        positions
            .iter_mut()
            .enumerate()
            .for_each(|(lane, position)| *position = P::from_fn(|axis| block.at[axis][lane]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forces::kernel::tests::scattered;
    use glam::Vec2;

    #[test]
    fn dense_steps_match_sparse_ones_and_have_the_same_bits_on_any_instruction_set() {
        for count in [2, 16, 37] {
            let (starts, masses): (Vec<_>, Vec<_>) =
                scattered::<Vec2>(count).iter().map(|body| (body.at, body.mass)).unzip();
            let links: Vec<_> = (1..count as u32)
                .map(|from| Link { from, to: from / 3, weight: 0.5 + from as f32 / 9.0 })
                .collect();
            let anchors = [(1, Vec2::X), (1, Vec2::Y), (0, Vec2::NEG_Y)].map(|(body, at)| Anchor {
                body,
                at,
                weight: 0.7,
            });
            let settled = |level: Level, is_dense: bool| {
                let mut positions = starts.clone();
                let system = System { masses: &masses, links: &links, anchors: &anchors };
                system.settle_with(level, is_dense, &mut positions, 6, &Progress::default()).unwrap();
                positions
            };
            let dense = settled(Level::new(), true);
            assert!(dense != starts && dense == settled(Level::baseline(), true));
            assert!(dense.iter().zip(settled(Level::new(), false)).all(|(a, b)| a.distance(b) < 1e-3));
        }
    }

    #[test]
    fn one_step_is_the_force_over_the_stiffness() {
        let (start, anchor) = (Vec2::new(0.1, 0.0), Anchor { body: 0, at: Vec2::new(0.4, 0.0), weight: 2.0 });
        let mut load = Load::of_spring(-start, 1.0);
        load.add(Load::of_spring(anchor.at - start, anchor.weight));
        let mut positions = [start];
        System { masses: &[1.0], links: &[], anchors: &[anchor] }
            .settle(&mut positions, 1, &Progress::default())
            .unwrap();
        assert!(positions[0].distance(start + load.force / load.stiffness) < 1e-6, "{positions:?}");
    }
}
