//! The modified Fruchterman-Reingold method of Athenstädt's thesis (2.4.2), in the unit circle.
//!
//! Bodies repel, links attract and a centre force holds them together. In the first half of the
//! steps the spring length shrinks while too many bodies hit the rim; in the second half, anchors
//! that stand for uncles pull too. A step costs O(n log n + links).
//!
//! Three changes let a few dozen steps do the work of the thesis's 10 n. A body moves by its force
//! over its stiffness, so it settles instead of swinging by the full temperature. The spring length
//! starts from an estimate and not from the radius. And before anchors pull, the whole arrangement
//! is turned or mirrored to face them, which forces alone could only do by tangling it.

mod kernel;
mod repulsion;

use glam::{Mat2, Vec2};
use orograph_graph::Link;
use orograph_stage::{Cancelled, Progress};

use repulsion::Repulsion;

const START_TEMPERATURE: f32 = 0.25;
const MOMENTUM: f32 = 0.6;

/// A fixed point that pulls one body.
#[derive(Debug, Clone, Copy)]
pub struct Anchor {
    pub body: u32,
    pub at: Vec2,
    pub pull: f32,
}

/// The force on a body, and how fast that force changes as the body moves.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Load {
    pub force: Vec2,
    pub stiffness: f32,
}

impl Load {
    /// The attraction of Fruchterman and Reingold, which grows with the square of the distance.
    fn of_spring(towards: Vec2, strength: f32) -> Self {
        let tension = towards.length() * strength;
        Self { force: towards * tension, stiffness: 2.0 * tension }
    }

    fn add(&mut self, other: Self) {
        self.force += other.force;
        self.stiffness += other.stiffness;
    }
}

/// Bodies and what acts on them. Masses and pulls should be near 1 on average.
pub struct System<'a> {
    pub masses: &'a [f32],
    pub links: &'a [Link],
    pub anchors: &'a [Anchor],
}

impl System<'_> {
    /// Moves the bodies towards balance.
    pub fn settle(&self, positions: &mut [Vec2], steps: u32, progress: &Progress) -> Result<(), Cancelled> {
        let count = positions.len();
        let mut spring_length = self.first_spring_length();
        let mut repulsion = Repulsion::new();
        let (mut loads, mut velocities) = (vec![Load::default(); count], vec![Vec2::ZERO; count]);
        for step in 0..steps {
            progress.check()?;
            let is_anchored = step >= steps / 2;
            if step == steps / 2 {
                let turn = facing(self.anchors, |body| positions[body]);
                positions.iter_mut().for_each(|position| *position = turn * *position);
                velocities.fill(Vec2::ZERO);
            }
            repulsion.measure(positions, self.masses, &mut loads);
            for ((load, &mass), &position) in loads.iter_mut().zip(self.masses).zip(&*positions) {
                let scale = spring_length * spring_length * mass;
                *load = Load { force: load.force * scale, stiffness: load.stiffness * scale };
                load.add(Load::of_spring(-position, mass));
            }
            self.attract(positions, is_anchored, spring_length.recip(), &mut loads);

            let temperature = START_TEMPERATURE * (1.0 - step as f32 / steps as f32);
            let mut clamped = 0;
            for ((position, velocity), load) in positions.iter_mut().zip(&mut velocities).zip(&loads) {
                *velocity = (*velocity * MOMENTUM + load.force / load.stiffness.max(1e-20))
                    .clamp_length_max(temperature);
                *position += *velocity;
                if position.length_squared() > 1.0 {
                    *position = position.normalize();
                    clamped += 1;
                }
            }
            if !is_anchored && clamped * 10 > count {
                spring_length *= 0.9;
            }
        }
        Ok(())
    }

    /// The length at which repulsion balances the centre force and links as long as the radius.
    fn first_spring_length(&self) -> f32 {
        let mass: f32 = self.masses.iter().sum();
        let pull: f32 = self.links.iter().map(|link| link.pull).sum();
        ((2.0 * pull / (mass * mass)).cbrt() + mass.sqrt().recip()).min(1.0)
    }

    fn attract(&self, positions: &[Vec2], is_anchored: bool, strength: f32, loads: &mut [Load]) {
        for link in self.links {
            let (from, to) = (link.from as usize, link.to as usize);
            let load = Load::of_spring(positions[to] - positions[from], link.pull * strength);
            loads[from].add(load);
            loads[to].add(Load { force: -load.force, ..load });
        }
        for anchor in if is_anchored { self.anchors } else { &[] } {
            let body = anchor.body as usize;
            loads[body].add(Load::of_spring(anchor.at - positions[body], anchor.pull * strength));
        }
    }
}

/// The rotation or reflection about the origin that brings bodies nearest to their anchors.
pub fn facing(anchors: &[Anchor], position_of: impl Fn(usize) -> Vec2) -> Mat2 {
    let fit = |mirror: Vec2| {
        let agreement = |anchor: &Anchor| {
            let position = position_of(anchor.body as usize) * mirror;
            Vec2::new(position.dot(anchor.at), position.perp_dot(anchor.at)) * anchor.pull
        };
        (anchors.iter().map(agreement).sum::<Vec2>(), mirror)
    };
    let (plain, mirrored) = (fit(Vec2::ONE), fit(Vec2::new(1.0, -1.0)));
    let (turn, mirror) =
        if mirrored.0.length_squared() > plain.0.length_squared() { mirrored } else { plain };
    turn.try_normalize()
        .map_or(Mat2::IDENTITY, |turn| Mat2::from_cols(turn, turn.perp()) * Mat2::from_diagonal(mirror))
}
