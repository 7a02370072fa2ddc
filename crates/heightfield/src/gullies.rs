//! Ridges and gullies that run down every slope, as hachures do on a map.
//!
//! Gaussian hills are too smooth for shading to show their form. Simulating erosion would take
//! seconds and move the peaks. Instead, noise that is stretched along the fall line is added at several
//! scales, in proportion to the slope. Each scale follows the slopes of the one before, so gullies
//! branch, while summits and plains, which have no slope, keep their height.
//!
//! Each scale costs one pass over the field.

use glam::Vec2;
use orograph_draw::smoothstep;
use orograph_stage::{Noise, rng_for};
use rayon::prelude::*;

use crate::field::Field;

const COARSEST_SIDE: usize = 33;
/// The distance between ridges, in cells of their grid.
const WIDTH_CELLS: f32 = 4.2;
/// Ground below this level stays smooth.
const LOWEST: f32 = 0.01;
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

/// The noise along each direction at each point of a grid. Every scale reads the same pattern, since
/// gullies are equally many cells wide on all of them.
#[derive(Debug)]
pub struct Grain {
    side: usize,
    /// One plane of `side` rows for each direction.
    planes: Vec<i8>,
}

impl Grain {
    pub fn new(side: usize) -> Self {
        let (noise, mut planes) = (Noise::new(&mut rng_for(0, 1)), vec![0; DIRECTIONS.len() * side * side]);
        planes.par_chunks_mut(side).enumerate().for_each(|(index, values)| {
            let direction = DIRECTIONS[index / side];
            for (column, value) in (0u32..).zip(values) {
                let place = Vec2::new(column as f32, (index % side) as f32) / WIDTH_CELLS;
                *value = (127.0
                    * noise
                        .at(place.perp_dot(direction), place.dot(direction) / STRETCH + 17.0 * direction.x))
                    as i8;
            }
        });
        Self { side, planes }
    }

    /// Cuts gullies into a relief whose hills are about `hill_sigma` wide.
    pub fn carve(&self, relief: Field, strength: f32, hill_sigma: f32) -> Field {
        if strength <= 0.0 {
            return relief;
        }
        let mut pyramid = vec![relief];
        while let Some(finer) = pyramid.last().filter(|finer| finer.side() > COARSEST_SIDE) {
            pyramid.push(finer.halved());
        }
        let mut cuts = Field::zeros(COARSEST_SIDE);
        loop {
            let mut relief = pyramid.pop().expect("the loop ends with the finest relief");
            cuts = cuts.refined(relief.side());
            relief.combine(&cuts, |relief, cut| relief + cut);
            // Gullies as wide as the hills would hide them, and the finest would only be noise.
            let width = WIDTH_CELLS * relief.cell() / hill_sigma;
            let depth = 1.3 * strength * smoothstep(4.5, 1.0, width) * width.min(1.0).powf(0.35);
            if pyramid.is_empty() {
                cuts.values.copy_from_slice(&relief.values);
                self.cut_slopes(&mut cuts, &relief, depth);
                return cuts;
            }
            self.cut_slopes(&mut cuts, &relief, depth);
        }
    }

    /// Each pass over a row is a plain loop without branches, which the compiler turns into SIMD.
    fn cut_slopes(&self, cuts: &mut Field, relief: &Field, depth: f32) {
        let amplitude = depth * relief.cell();
        cuts.rows_mut().for_each_init(
            <[Vec<f32>; 4]>::default,
            |[east, north, sums, squares], (row, cuts)| {
                let levels = relief.row(row);
                let Some(first) = levels.iter().position(|&level| level > LOWEST) else { return };
                let span = first..levels.iter().rposition(|&level| level > LOWEST).unwrap_or(first) + 1;
                relief.slopes(row, east, north);
                let slopes = || east[span.clone()].iter().zip(&north[span.clone()]);
                for list in [&mut *sums, &mut *squares] {
                    list.clear();
                    list.resize(span.len(), 1e-30);
                }
                for (plane, direction) in DIRECTIONS.into_iter().enumerate() {
                    let noise = &self.planes[(plane * self.side + row) * self.side..][span.clone()];
                    for (((sum, square), (x, y)), &noise) in
                        sums.iter_mut().zip(&mut *squares).zip(slopes()).zip(noise)
                    {
                        let excess = (x * direction.x + y * direction.y).powi(2) - 0.75 * (x * x + y * y);
                        let weight = if excess > 0.0 { excess } else { 0.0 };
                        *sum += weight * f32::from(noise) / 127.0;
                        *square += weight * weight;
                    }
                }
                let points = cuts[span.clone()].iter_mut().zip(&levels[span.clone()]).zip(slopes());
                for (((cut, level), (x, y)), (sum, square)) in points.zip(sums.iter().zip(&*squares)) {
                    let (ridge, slope) =
                        (1.0 - 3.0 * (sum * sum / square + 0.004).sqrt(), (x * x + y * y).sqrt());
                    *cut += amplitude * ridge * ((level - LOWEST) * 8.0).clamp(0.0, 1.0) * slope * STEEP
                        / (slope + STEEP);
                }
            },
        );
    }
}
