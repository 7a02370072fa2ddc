//! Ridges and gullies that run down every slope, as hachures do on a map.
//!
//! Gaussian hills are too smooth for shading to show their form. Simulating erosion would take
//! seconds and move the peaks. Instead, noise that is stretched along the fall line is added at several
//! scales, in proportion to the slope. Each scale follows the slopes of the one before, so gullies
//! branch, while summits and plains, which have no slope, keep their height.

use glam::Vec2;
use orograph_stage::{Noise, rng_for};
use rayon::prelude::*;

use super::Field;
use crate::smoothstep;

const COARSEST_SIDE: usize = 33;
/// The distance between ridges, in cells of their grid.
const WIDTH_CELLS: f32 = 4.2;
const STRETCH: f32 = 3.2;
/// Slopes steeper than this, in levels per unit of the layout, cut no deeper.
const STEEP: f32 = 14.0;

/// Six directions over half a turn. Noise is laid along these and blended, since noise that turned
/// freely with the slope would swirl.
const DIRECTIONS: [Vec2; 6] = [
    Vec2::new(1.0, 0.0),
    Vec2::new(0.866, 0.5),
    Vec2::new(0.5, 0.866),
    Vec2::new(0.0, 1.0),
    Vec2::new(-0.5, 0.866),
    Vec2::new(-0.866, 0.5),
];

pub fn carve(relief: Field, strength: f32, hill_sigma: f32) -> Field {
    if strength <= 0.0 {
        return relief;
    }
    let noise = Noise::new(&mut rng_for(0, 1));
    let mut pyramid = vec![relief];
    while let Some(finer) = pyramid.last().filter(|finer| finer.side() > COARSEST_SIDE) {
        pyramid.push(finer.halved());
    }

    let mut carved = pyramid.pop().expect("the pyramid starts with the relief");
    let mut cuts = Field::zeros(carved.side());
    loop {
        // Gullies as wide as the hills would hide them, and the finest would only be noise.
        let width = WIDTH_CELLS * carved.cell() / hill_sigma;
        let depth = strength * 1.3 * smoothstep(4.5, 1.0, width) * width.min(1.0).powf(0.35);
        let mut base = carved.clone();
        carved.combine(&cuts, |relief, cut| relief + cut);
        cut_slopes(&mut cuts, &carved, depth, &noise);
        let Some(finer) = pyramid.pop() else {
            base.combine(&cuts, |relief, cut| relief + cut);
            return base;
        };
        (cuts, carved) = (cuts.refined(finer.side()), finer);
    }
}

fn cut_slopes(cuts: &mut Field, relief: &Field, depth: f32, noise: &Noise) {
    if depth == 0.0 {
        return;
    }
    let amplitude = depth * relief.cell();
    cuts.rows_mut().for_each(|(row, cuts)| {
        for (column, cut) in cuts.iter_mut().enumerate().filter(|&(column, _)| relief.row(row)[column] > 0.01)
        {
            let (fall, slope) = relief.slope(column, row).normalize_and_length();
            let place = Vec2::new(column as f32, row as f32) / WIDTH_CELLS;
            let (mut sum, mut squares) = (0.0, 1e-12);
            for direction in DIRECTIONS {
                let weight = fall.dot(direction).powi(2) - 0.75;
                if weight > 0.0 {
                    sum += weight
                        * noise.at(
                            place.perp_dot(direction),
                            place.dot(direction) / STRETCH + 17.0 * direction.x,
                        );
                    squares += weight * weight;
                }
            }
            let ridge = 1.0 - 3.0 * (sum * sum / squares + 0.004).sqrt();
            let fade = ((relief.row(row)[column] - 0.01) * 8.0).min(1.0);
            *cut += amplitude * ridge * fade * slope * STEEP / (slope + STEEP);
        }
    });
}
