//! The step that the layouts of a whole graph share, in the plane and on the sphere: all nodes repel, each is
//! pulled by its edges, and each moves by its force over its stiffness. A step costs O(n log n + edges).

use glam::DVec2;
use rayon::prelude::*;

use super::{Falloff, Load, Repulsion};
use crate::Point;

/// Sums are taken in batches of this many nodes, so that they do not depend on the threads.
const BATCH: usize = 2048;

/// The loads and velocities of some nodes.
pub struct Simulation<'a, P> {
    masses: &'a [f32],
    pub repulsion: Repulsion<P>,
    pushes: Vec<Load<P>>,
    attractions: Vec<Load<P>>,
    velocities: Vec<P>,
}

impl<'a, P: Point> Simulation<'a, P> {
    pub fn new(masses: &'a [f32], falloff: Falloff) -> Self {
        let [pushes, attractions] = [(); 2].map(|()| vec![Load::default(); masses.len()]);
        Self {
            masses,
            repulsion: Repulsion::new(falloff),
            pushes,
            attractions,
            velocities: vec![P::ZERO; masses.len()],
        }
    }

    /// Finds the loads of a step. `attraction` gets a node and the repulsion on a unit mass there, and adds to two sums of
    /// the caller's own, which are returned.
    pub fn load(
        &mut self,
        places: &[P],
        attraction: impl Fn(usize, P, &mut DVec2) -> Load<P> + Sync,
    ) -> DVec2 {
        self.repulsion.measure_again(places, self.masses, &mut self.pushes);
        let attraction_batch = |(batch, attractions): (usize, &mut [Load<P>])| {
            let mut sums = DVec2::ZERO;
            for (node, own) in (batch * BATCH..).zip(attractions) {
                *own = attraction(node, self.pushes[node].force, &mut sums);
            }
            sums
        };
        let sums: Vec<DVec2> =
            self.attractions.par_chunks_mut(BATCH).enumerate().map(attraction_batch).collect();
        sums.into_iter().sum()
    }

    /// Lets `advance` change the place and the velocity of each node, given the share `gain` of its way to balance
    /// under a repulsion of this strength.
    pub fn advance(
        &mut self,
        places: &mut [P],
        strength: f32,
        gain: f32,
        advance: impl Fn(&mut P, &mut P, P) + Sync,
    ) {
        let nodes = places.par_iter_mut().zip(&mut self.velocities).enumerate().with_min_len(BATCH);
        nodes.for_each(|(node, (at, velocity))| {
            let (attraction, push, repelled) =
                (self.attractions[node], self.pushes[node], strength * self.masses[node]);
            let stiffness = attraction.stiffness + repelled * push.stiffness;
            advance(at, velocity, (attraction.force + push.force * repelled) * (gain / stiffness.max(1e-30)));
        });
    }
}
