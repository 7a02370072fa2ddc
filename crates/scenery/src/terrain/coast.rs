//! Where the sea ends. A fixed sea level would drown the sparse parts of a graph, so the coast is
//! drawn first, around the nodes, and the relief is set on top of it.

use glam::Vec2;
use orograph_graph::Hierarchy;
use orograph_stage::{Noise, rng_for};

use super::{Field, gaussian, layers};
use crate::{Subject, quantile, smoothstep, thinned};

/// The shore is where the cover falls to this. A lone node covers its own place with about 1.
const SHORE_COVER: f32 = 0.42;
/// The level of flat land behind the beach.
const LOWLAND: f32 = 0.035;
/// Noise moves the shore by changing the cover by up to this share, which keeps nodes dry.
const RAGGEDNESS: f32 = 0.42;

pub struct Coast {
    /// How much land the nodes claim at each point.
    cover: Field,
    /// From 0 in the open sea to 1 near much land.
    shelf: Field,
}

impl Coast {
    pub fn new(subject: &Subject, side: usize) -> Self {
        let points = &subject.layout.positions;
        let top =
            subject.hierarchy.cluster(Hierarchy::ROOT).children.start.min(subject.names.len() as u32 - 1);
        let natural = layers::natural_sigma(subject);
        let fine = (0.36 * subject.spacing_in(top)).clamp(Field::cell_for(side), 0.11);
        let relative_density = |sigma: f32| {
            let mut field = gaussian::sum(points, |_| 1.0, sigma, side);
            let usual =
                quantile(thinned(points, 2048).map(|&point| field.at(point)).collect(), 0.7).max(1e-6);
            field.change(|_, density| density / usual);
            field
        };

        // Dense regions claim the gaps between their clusters too, or the land would be a sieve.
        let mut mainland = relative_density(1.25 * natural);
        mainland.change(|_, density| 3.0 * smoothstep(0.12, 0.85, density).powi(2));
        let mut cover = Field::sum(vec![gaussian::sum(points, |_| 1.0, fine, side), mainland], side);
        let noise = Noise::new(&mut rng_for(0, 0));
        let (frequency, finest) = (0.3 / fine, 0.35 / cover.cell());
        cover.change(|point, cover| {
            if !(0.05..3.0).contains(&cover) {
                return cover * rim_fade(point);
            }
            let octaves = [(1.0, 0.6), (2.3, 0.35), (5.1, 0.2), (11.7, 0.1)]
                .into_iter()
                .take_while(|(scale, _)| frequency * scale <= finest);
            let ripple: f32 = octaves
                .map(|(scale, share)| {
                    share * noise.at(point.x * frequency * scale, point.y * frequency * scale)
                })
                .sum();
            let near_shore = smoothstep(0.05, 0.25, cover) * smoothstep(3.0, 1.0, cover);
            cover * (1.0 + RAGGEDNESS * (1.6 * ripple).clamp(-1.0, 1.0) * near_shore) * rim_fade(point)
        });

        let shelves = [(1.0, 0.55), (3.0, 0.45)].map(|(scale, share)| {
            let mut shelf = relative_density((scale * natural.max(2.0 * fine)).min(0.2));
            shelf.change(|point, density| share * density / (density + 0.12) * 1.12 * rim_fade(point));
            shelf
        });
        Self { cover, shelf: Field::sum(shelves.into(), side) }
    }

    /// The levels of land and sea, with a relief from 0 to 1 on the land.
    pub fn carry(mut self, mut relief: Field) -> Field {
        self.cover.combine(&self.shelf, |cover, shelf| {
            let share = cover / SHORE_COVER;
            // At the shore the bed has the slope of the beach, so the waterline interpolates well.
            if share >= 1.0 {
                share - 1.0
            } else {
                (share - 1.0)
                    * (1.0 - shelf.min(0.9) * 0.8)
                    * (LOWLAND + (1.0 - LOWLAND) * (1.0 - share).powi(2))
            }
        });
        relief.combine(&self.cover, |relief, inland| {
            if inland <= 0.0 {
                inland
            } else {
                LOWLAND * inland / (inland + 1.0)
                    + relief.max(0.0) * (inland / (inland + 3.0)).powi(2).min(0.5) * 2.0
            }
        });
        relief
    }
}

/// The levels of a relief on an endless dry plain.
pub fn without_sea(mut relief: Field) -> Field {
    relief.change(|point, relief| 1e-3 + relief.max(0.0) * rim_fade(point));
    relief
}

/// Falls from 1 to 0 before the border of the field, along a circle, so that no square edge shows.
fn rim_fade(point: Vec2) -> f32 {
    smoothstep(Field::EXTENT - 0.02, 1.06, point.length())
}
