//! Moves the nodes of one level towards balance. A step costs O(n log n + edges).
//!
//! The repulsion has no constant. In each step it is made just strong enough that the layout as a whole neither
//! grows nor shrinks. Only the shape has to settle then, whatever the level, the exponent or the weights.

use glam::Vec2;
use orograph_stage::{Cancelled, Progress, thinned};

use super::levels::Level;
use crate::forces::{Falloff, Load, Simulation, Trees};

/// The mean distance from the middle is that of so many nodes.
const SAMPLE: usize = 2048;
/// Gravity sets in at this many times the mean distance from the middle. Nearer, it would round every outline.
const FREE_REACH: f32 = 1.4;
const MOMENTUM: f32 = 0.85;
/// The share of its force over its stiffness that a node moves by.
const GAIN: f32 = 0.8;
const SHORTEST: f32 = 1e-4;

/// How hard an edge pulls.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spring {
    /// Its energy is this power of its length: 1 is LinLog, and 3 Fruchterman and Reingold's.
    Power(f32),
    /// Fruchterman and Reingold's up to this length, and no stronger beyond.
    Capped(f32),
    /// Eades's, with its length at rest.
    Logarithmic(f32),
}

impl Spring {
    /// The force over the length, and how fast the force may change.
    #[inline(always)]
    pub fn at(self, length: f32) -> (f32, f32) {
        match self {
            Self::Power(1.0) => (length.recip(), length.recip()),
            Self::Power(2.0) => (1.0, 1.0),
            Self::Power(3.0) => (length, 2.0 * length),
            Self::Power(exponent) => {
                let tension = length.powf(exponent - 2.0);
                (tension, tension * (exponent - 1.0).max(1.0))
            }
            Self::Capped(longest) if length < longest => (length, 2.0 * length),
            Self::Capped(longest) => (longest * longest / length, 2.0 * longest * longest / length),
            Self::Logarithmic(rest) => {
                let force = (length / rest).ln();
                (force / length, force.abs().max(1.0) / length)
            }
        }
    }

    /// The load on a node from springs to some places, each with its weight.
    #[inline(always)]
    fn load(self, at: Vec2, first: (Vec2, f32), others: impl Iterator<Item = (Vec2, f32)>) -> Load<Vec2> {
        let towards = |(to, weight): (Vec2, f32)| {
            let (tension, stiffness) = self.at(at.distance(to).max(SHORTEST));
            Load { force: (to - at) * (tension * weight), stiffness: stiffness * weight }
        };
        let mut load = towards(first);
        for end in others {
            load.add(towards(end));
        }
        load
    }
}

/// What acts on the nodes of a level.
pub struct Forces<'a> {
    /// The springs after a share of the steps.
    pub springs: &'a (dyn Fn(f32) -> Spring + Sync),
    pub falloff: Falloff,
    pub trees: Trees,
    /// How hard the middle pulls on outliers, as a share of what all edges do.
    pub gravity: f32,
}

impl Forces<'_> {
    pub fn relax(
        &self,
        level: &Level,
        positions: &mut [Vec2],
        steps: u32,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let (count, masses) = (level.count(), &level.masses[..]);
        let mut simulation = Simulation::new(masses, self.falloff);
        simulation.repulsion.trees = self.trees;
        let mass: f64 = masses.iter().copied().map(f64::from).sum();
        let paired_mass =
            masses.iter().map(|&own| f64::from(own) * (mass - f64::from(own))).sum::<f64>() / 2.0;
        let gravity = self.gravity
            * ((0..count as u32).map(|node| level.adjacency.strength(node)).sum::<f64>() / mass) as f32;
        for step in 0..steps {
            progress.check()?;
            let moments = positions.iter().zip(masses).map(|(at, &mass)| at.as_dvec2() * f64::from(mass));
            let middle = (moments.sum::<glam::DVec2>() / mass).as_vec2();
            let (share, places) = (step as f32 / steps as f32, &*positions);
            let spread: f32 = thinned(places, SAMPLE).map(|at| at.distance(middle)).sum();
            let usual = (spread / thinned(places, SAMPLE).len() as f32).max(SHORTEST);
            let spring = (self.springs)(share);

            // How hard the springs work to shrink the layout, and the repulsion to grow it.
            let works = simulation.load(places, |node, push, works| {
                let at = places[node];
                let held = gravity * masses[node] * (at.distance(middle) / usual - FREE_REACH).max(0.0);
                let ends =
                    level.adjacency.arcs(node as u32).map(|(other, weight)| (places[other as usize], weight));
                // The usual kind gets a loop of its own, which need not ask for the kind at each edge.
                let attraction = match spring {
                    Spring::Power(1.0) => Spring::Power(1.0).load(at, (middle, held), ends),
                    spring => spring.load(at, (middle, held), ends),
                };
                let outwards = at - middle;
                *works +=
                    Vec2::new(-attraction.force.dot(outwards), masses[node] * push.dot(outwards)).as_dvec2();
                attraction
            });
            let [shrinking, growing] = works.to_array();
            // For a force of 1 / d every pair adds the same, so the sum is known exactly.
            let growing = if self.falloff == Falloff::Inverse { paired_mass } else { growing };
            let strength = (shrinking.max(0.0) / growing.max(1e-30)) as f32;

            let longest_step = 0.3 * (count as f32).sqrt() * (1.0 - share);
            let calm = (4.0 * (1.0 - share)).min(1.0);
            let (momentum, gain) = (MOMENTUM * calm, GAIN * (0.4 + 0.6 * calm));
            simulation.advance(positions, strength, gain, |at, velocity, shift| {
                *velocity = (*velocity * momentum + shift).clamp_length_max(longest_step);
                *at += *velocity - middle;
            });
        }
        Ok(())
    }
}
