//! Fields that follow the circles of clusters.

use glam::Vec2;
use orograph_layout::Circle;
use rayon::prelude::*;

use crate::field::Field;
use crate::gaussian;

/// The blurred sum over circles of a height by distance, which ends at `reach` times their radius.
/// Each circle comes with the share of its nodes that pass the filter.
pub fn over_circles<S: Fn(f32) -> f32>(
    circles: &[(Circle, f32)],
    reach: f32,
    sigma: f32,
    side: usize,
    shape_of: impl Fn(Circle, f32) -> S + Sync,
) -> Field {
    const BAND_ROWS: usize = 64;
    let mut field = Field::zeros(gaussian::side_for(sigma, side));
    let (side, cell) = (field.side(), field.cell());
    let spans =
        Vec::from_iter(circles.iter().map(|(circle, _)| {
            circle.centre.to_array().map(|centre| field.span(centre, circle.radius * reach))
        }));
    field.values.par_chunks_mut(BAND_ROWS * side).enumerate().for_each(|(band, values)| {
        for (&(circle, share), [columns, rows]) in circles.iter().zip(&spans) {
            for row in rows.start.max(band * BAND_ROWS)..rows.end.min((band + 1) * BAND_ROWS) {
                let shape = shape_of(circle, share);
                let start =
                    Vec2::new(columns.start as f32, row as f32) * cell - Field::EXTENT - circle.centre;
                for (step, value) in (0i32..).zip(&mut values[row % BAND_ROWS * side..][columns.clone()]) {
                    *value += shape((start + Vec2::X * step as f32 * cell).length());
                }
            }
        }
    });
    blurred(field, sigma)
}

pub fn blurred(field: Field, sigma: f32) -> Field {
    gaussian::blur(&field, (sigma / field.cell()).max(0.5))
}
