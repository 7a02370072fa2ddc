//! The Gaussian-weighted average of a value (the thesis, Fig. 3.3).
//!
//! Near nodes it is the ratio of two fast sums. Far from them both sums vanish, but their ratio
//! tends to the value of the nearest nodes, which gives the thesis's Voronoi-like plains. There it is
//! summed directly, relative to the nearest node, over the few nodes that can matter to each tile.

use glam::Vec2;
use rayon::prelude::*;

use crate::field::Field;
use crate::gaussian;

/// Below this sum of weights, which is about two sigmas from a lone node, the fast ratio is too rough.
const LEAST_WEIGHT: f32 = 0.15;
/// Nodes whose weight is below e to minus this, relative to the nearest, are left out.
const NEGLIGIBLE: f32 = 9.0;
const TILE: usize = 8;

/// The average on a grid of `side`. Nodes whose value is NaN do not count, and plains that are
/// not needed are left at 0.
pub fn average(
    points: &[Vec2],
    values: &[f32],
    sigma: f32,
    side: usize,
    is_needed: impl Fn(Vec2) -> bool + Sync,
) -> Field {
    let (points, values): (Vec<Vec2>, Vec<f32>) =
        points.iter().zip(values).filter(|(_, value)| !value.is_nan()).unzip();
    let sigma = sigma.max(Field::cell_for(side));
    let weights = gaussian::sum(&points, |_| 1.0, sigma, side).refined(side);
    let mut field = gaussian::sum(&points, |node| values[node], sigma, side).refined(side);
    if points.is_empty() {
        return field;
    }
    field.combine(&weights, |total, weight| if weight >= LEAST_WEIGHT { total / weight } else { f32::NAN });
    field.change(|point, value| if value.is_nan() && !is_needed(point) { 0.0 } else { value });

    let nodes = spots(points, values);
    let plains = Plains { field: &field, falloff: 0.5 / (sigma * sigma) };
    for (index, value) in plains.fill([0, 0], 2 * (side - 1), &nodes) {
        field.values[index] = value;
    }
    field
}

/// A place, with the summed value and the number of the nodes on it.
type Spot = (Vec2, Vec2);

/// Nodes on one place count as one, since no tile could leave any of them out.
fn spots(points: Vec<Vec2>, values: Vec<f32>) -> Vec<Spot> {
    let mut nodes: Vec<(Vec2, f32)> = points.into_iter().zip(values).collect();
    nodes.par_sort_by_key(|(at, _)| at.to_array().map(f32::to_bits));
    let sums = |alike: &[(Vec2, f32)]| alike.iter().map(|&(_, value)| Vec2::new(value, 1.0)).sum();
    nodes.chunk_by(|a, b| a.0 == b.0).map(|alike| (alike[0].0, sums(alike))).collect()
}

struct Plains<'a> {
    /// NaN where the fast ratio does not hold.
    field: &'a Field,
    falloff: f32,
}

impl Plains<'_> {
    /// The index and value of each missing point in a square of the grid.
    fn fill(&self, [left, bottom]: [usize; 2], size: usize, nodes: &[Spot]) -> Vec<(usize, f32)> {
        let side = self.field.side();
        let (columns, rows) = (left..(left + size).min(side), bottom..(bottom + size).min(side));
        if columns.is_empty()
            || !rows
                .clone()
                .any(|row| self.field.row(row)[columns.clone()].iter().any(|value| value.is_nan()))
        {
            return Vec::new();
        }
        let near =
            self.near(self.field.point(left, bottom), self.field.point(columns.end - 1, rows.end - 1), nodes);
        if size > TILE {
            let half = size / 2;
            let quarters =
                [[left, bottom], [left + half, bottom], [left, bottom + half], [left + half, bottom + half]];
            return quarters
                .par_iter()
                .map(|&corner| self.fill(corner, half, &near))
                .collect::<Vec<_>>()
                .concat();
        }
        let points = rows.flat_map(|row| columns.clone().map(move |column| (column, row)));
        let missing = points.filter(|&(column, row)| self.field.row(row)[column].is_nan());
        missing
            .map(|(column, row)| (row * side + column, self.direct(self.field.point(column, row), &near)))
            .collect()
    }

    /// The nodes that matter somewhere in a box. The difference between two squared distances is
    /// linear in the point, so comparing with one near node at the best corner is enough.
    fn near(&self, low: Vec2, high: Vec2, nodes: &[Spot]) -> Vec<Spot> {
        let (middle, half) = ((low + high) / 2.0, (high - low) / 2.0);
        let by_distance =
            |a: &Vec2, b: &Vec2| a.distance_squared(middle).total_cmp(&b.distance_squared(middle));
        let nearest = nodes.iter().map(|&(at, _)| at).min_by(by_distance).unwrap_or(middle);
        let matters = |&&(at, _): &&Spot| {
            let excess = at.distance_squared(middle)
                - nearest.distance_squared(middle)
                - 2.0 * (at - nearest).abs().dot(half);
            excess * self.falloff < NEGLIGIBLE
        };
        nodes.iter().filter(matters).copied().collect()
    }

    fn direct(&self, point: Vec2, nodes: &[Spot]) -> f32 {
        let exponents = nodes.iter().map(|&(at, sums)| (at.distance_squared(point) * self.falloff, sums));
        let least = exponents.clone().fold(f32::INFINITY, |least, (exponent, _)| least.min(exponent));
        let terms = exponents.filter(|&(exponent, _)| exponent - least < NEGLIGIBLE);
        let sums: Vec2 = terms.map(|(exponent, sums)| sums * (least - exponent).exp()).sum();
        sums.x / sums.y
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gaussian::tests::{nodes, worst_error};

    #[test]
    fn averages_are_within_a_percent_of_the_thesis_even_on_the_plains() {
        let (mut points, values) = nodes();
        (points[13], points[20]) = (points[6], points[6]);
        for sigma in [0.016f32, 0.022, 0.05, 0.09, 0.3] {
            let direct = |at: Vec2| {
                let exponents: Vec<f64> = points
                    .iter()
                    .map(|p| f64::from(at.distance_squared(*p) / (2.0 * sigma * sigma)))
                    .collect();
                let least = exponents.iter().copied().fold(f64::INFINITY, f64::min);
                let weights = exponents.iter().map(|exponent| (least - exponent).exp());
                (weights.clone().zip(&values).map(|(w, &v)| w * f64::from(v)).sum::<f64>()
                    / weights.sum::<f64>()) as f32
            };
            let error = worst_error(&average(&points, &values, sigma, 257, |_| true), direct);
            assert!(error < 0.01, "sigma {sigma}: {error}");
        }
    }

    #[test]
    fn far_from_all_nodes_the_nearest_one_rules() {
        let field =
            average(&[Vec2::NEG_X * 0.1, Vec2::X * 0.1, Vec2::Y], &[2.0, 5.0, f32::NAN], 0.01, 129, |_| true);
        assert_eq!([field.at(Vec2::new(-1.2, 1.2)), field.at(Vec2::new(1.2, -1.2))], [2.0, 5.0]);
    }
}
