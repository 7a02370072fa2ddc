//! Bakes what a shader would need many samples for: slopes, shadows and occlusion.

use glam::Vec3;
use half::f16;
use half::slice::HalfFloatSliceExt;
use orograph_draw::smoothstep;
use rayon::prelude::*;

use crate::field::Field;

/// The direction to the sun. It stands in the west, so that shadows fall along rows of the field.
pub const SUN: Vec3 = Vec3::new(-0.819, 0.574, 0.0);

/// The surface and the sunlight of a terrain.
pub fn bake(levels: &Field, peak_height: f32) -> (Vec<[u16; 4]>, Vec<u8>) {
    let side = levels.side();
    let mut heights = levels.clone();
    heights.change(|_, level| level.max(0.0) * peak_height);
    let hollows = surroundings(&heights);

    let (mut surface, mut sunlight) = (vec![[0; 4]; side * side], vec![0; side * side]);
    let rows = surface.par_chunks_mut(side).zip(sunlight.par_chunks_mut(side)).with_min_len(16).enumerate();
    rows.for_each_init(
        || (<[Vec<f32>; 3]>::default(), vec![f16::ZERO; 4 * side]),
        |([east, north, floats], halves), (row, (surface, sunlight))| {
            heights.slopes(row, east, north);
            floats.resize(4 * side, 0.0);
            let points = levels.row(row).iter().zip(hollows.row(row)).zip(east.iter().zip(&*north));
            for (texel, ((&level, hollow), (&east, &north))) in
                floats.as_chunks_mut().0.iter_mut().zip(points)
            {
                *texel = [level, east, north, 1.0 / (1.0 + hollow.clamp(-0.15, 10.0))];
            }
            halves.convert_from_f32_slice(floats);
            surface.as_flattened_mut().copy_from_slice(halves.reinterpret_cast());
            cast_shadows(heights.row(row), heights.cell(), sunlight);
        },
    );
    (surface, sunlight)
}

/// How steeply the surroundings rise above each point, summed over several distances.
fn surroundings(heights: &Field) -> Field {
    let (mut coarse, mut means, mut total) = (heights.halved(), Vec::new(), 0.0);
    while coarse.side() > 33 {
        coarse = coarse.halved();
        let weight = 0.8 / coarse.cell();
        let mut mean = coarse.clone();
        mean.change(|_, height| height * weight);
        means.push(mean);
        total += weight;
    }
    let mut rise = Field::sum(means, heights.side());
    rise.combine(heights, |around, here| around - here * total);
    rise
}

/// Sweeps a row from the west, carrying the height of the shadow for a low and a high edge of a
/// broad sun. Between the two lies the penumbra, which widens with distance as a real one does.
fn cast_shadows(heights: &[f32], cell: f32, sunlight: &mut [u8]) {
    let drop = cell * SUN.y / -SUN.x;
    let (mut umbra, mut penumbra) = (0f32, 0f32);
    for (&height, light) in heights.iter().zip(sunlight) {
        (umbra, penumbra) = (umbra - 1.25 * drop, penumbra - 0.55 * drop);
        if height >= penumbra {
            (umbra, penumbra, *light) = (height, height, u8::MAX);
        } else {
            *light = (255.0 * smoothstep(umbra.min(height) - 2.0 * cell, penumbra, height)) as u8;
            umbra = umbra.max(height);
        }
    }
}
