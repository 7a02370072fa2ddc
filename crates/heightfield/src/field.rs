//! A square grid of values over the layout, and the pyramid of coarser and finer ones.

use glam::{Vec2, Vec4};
use rayon::prelude::*;

/// Values at the corners of a square grid. Its side is a power of two plus one, and row 0 is south.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    side: usize,
    pub(crate) values: Vec<f32>,
}

impl Field {
    /// Every field reaches this far from the origin along both axes.
    pub const EXTENT: f32 = 1.35;

    pub(crate) fn zeros(side: usize) -> Self {
        Self { side, values: vec![0.0; side * side] }
    }

    /// The number of points along each side.
    pub fn side(&self) -> usize {
        self.side
    }

    /// The distance between neighbouring points.
    #[inline]
    pub fn cell(&self) -> f32 {
        Self::cell_for(self.side)
    }

    /// The columns or the rows within `radius` of a coordinate.
    pub(crate) fn span(&self, centre: f32, radius: f32) -> std::ops::Range<usize> {
        let [first, last] =
            [centre - radius, centre + radius].map(|at| ((at + Self::EXTENT) / self.cell()) as usize);
        first.min(self.side)..(last + 2).min(self.side)
    }

    pub(crate) fn cell_for(side: usize) -> f32 {
        2.0 * Self::EXTENT / (side - 1) as f32
    }

    /// The place in the layout of a column and row.
    #[inline]
    pub(crate) fn point(&self, column: usize, row: usize) -> Vec2 {
        Vec2::new(column as f32, row as f32) * self.cell() - Self::EXTENT
    }

    /// The column and row, with fractions, of a place in the layout.
    #[inline]
    pub(crate) fn place(&self, point: Vec2) -> Vec2 {
        (point + Self::EXTENT) / self.cell()
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.side..][..self.side]
    }

    /// A row at an offset from another; rows past the border repeat it.
    #[inline]
    pub(crate) fn row_near(&self, row: usize, offset: isize) -> &[f32] {
        self.row(row.saturating_add_signed(offset).min(self.side - 1))
    }

    pub(crate) fn rows_mut(&mut self) -> impl IndexedParallelIterator<Item = (usize, &mut [f32])> {
        self.values.par_chunks_mut(self.side).with_min_len(16).enumerate()
    }

    /// The value at any point, by bilinear interpolation. Outside, the border goes on.
    #[inline]
    pub fn at(&self, point: Vec2) -> f32 {
        let place = self.place(point).clamp(Vec2::ZERO, Vec2::splat(self.side as f32 - 1.001));
        let (column, row) = (place.x as usize, place.y as usize);
        let along = |row: &[f32]| row[column] + (row[column + 1] - row[column]) * (place.x - column as f32);
        let (low, high) = (along(self.row(row)), along(self.row(row + 1)));
        low + (high - low) * (place.y - row as f32)
    }

    /// The value at any point, by the cubic B-spline that the shader uses too. Up close, the creases
    /// of bilinear interpolation would show.
    #[inline]
    pub(crate) fn smooth_at(&self, point: Vec2) -> f32 {
        let place = self.place(point).clamp(Vec2::ONE, Vec2::splat(self.side as f32 - 2.001));
        let [(column, across), (row, up)] = place.to_array().map(|at| {
            let t = at - (at as i32) as f32;
            let (s, middle) = (1.0 - t, |t: f32| 4.0 + t * t * (3.0 * t - 6.0));
            (at as i32 as usize - 1, Vec4::new(s * s * s, middle(t), middle(s), t * t * t) / 6.0)
        });
        let rows =
            (0..4).map(|step| Vec4::from_slice(&self.values[(row + step) * self.side + column..]) * up[step]);
        rows.sum::<Vec4>().dot(across)
    }

    /// The change of the value along x and along y at each point of a row.
    pub(crate) fn slopes(&self, row: usize, east: &mut Vec<f32>, north: &mut Vec<f32>) {
        let scale = 0.5 / self.cell();
        east.clear();
        east.push(0.0);
        east.extend(
            self.row(row)[2..].iter().zip(self.row(row)).map(|(after, before)| (after - before) * scale),
        );
        east.push(0.0);
        north.clear();
        north.extend(
            self.row_near(row, 1)
                .iter()
                .zip(self.row_near(row, -1))
                .map(|(after, before)| (after - before) * scale),
        );
    }

    pub(crate) fn largest(&self) -> f32 {
        self.values
            .par_chunks(1 << 14)
            .map(|values| values.iter().fold(0.0, |a: f32, &b| if b > a { b } else { a }))
            .reduce(|| 0.0, f32::max)
    }

    /// Replaces each value, given its place in the layout.
    pub(crate) fn change(&mut self, new: impl Fn(Vec2, f32) -> f32 + Sync) {
        let cell = self.cell();
        self.rows_mut().for_each(|(row, values)| {
            for (column, value) in (0..values.len() as i32).zip(values) {
                *value = new(Vec2::new(column as f32, row as f32) * cell - Self::EXTENT, *value);
            }
        });
    }

    /// Raises the values within four cells of a point to a floor, given their squared distance in cells.
    pub(crate) fn raise_around(&mut self, point: Vec2, floor: impl Fn(f32) -> f32) {
        let (place, side) = (self.place(point), self.side);
        let near = |at: f32| (at - 3.0) as usize..((at + 5.0) as usize).min(side);
        for (row, column) in near(place.y).flat_map(|row| near(place.x).map(move |column| (row, column))) {
            let value = &mut self.values[row * side + column];
            *value = value.max(floor(place.distance_squared(Vec2::new(column as f32, row as f32))));
        }
    }

    /// Replaces each value, given the one at the same point of a field of the same side.
    pub(crate) fn combine(&mut self, other: &Self, new: impl Fn(f32, f32) -> f32 + Sync) {
        assert_eq!(self.side, other.side);
        self.rows_mut().for_each(|(row, values)| {
            values.iter_mut().zip(other.row(row)).for_each(|(value, &other)| *value = new(*value, other));
        });
    }

    /// The same field on a finer grid, by cubic B-spline subdivision. Each doubling blurs it by a
    /// variance of one of its new cells squared.
    pub(crate) fn refined(self, side: usize) -> Self {
        if self.side >= side {
            return self;
        }
        let mut fine = Self::zeros(2 * self.side - 1);
        fine.rows_mut().for_each_init(Vec::new, |mixed, (row, values)| {
            let weights = if row % 2 == 0 { [0.125, 0.75, 0.125] } else { [0.0, 0.5, 0.5] };
            self.mix_rows(row / 2, weights, mixed);
            for (pair, near) in values.chunks_exact_mut(2).zip(mixed.array_windows::<3>()) {
                (pair[0], pair[1]) =
                    (0.125 * (near[0] + near[2]) + 0.75 * near[1], 0.5 * (near[1] + near[2]));
            }
            values[values.len() - 1] = 0.125 * mixed[self.side - 1] + 0.875 * mixed[self.side];
        });
        fine.refined(side)
    }

    /// Every second point of every second row, unchanged.
    pub(crate) fn decimated(&self) -> Self {
        let values = (0..self.side).step_by(2).flat_map(|row| self.row(row).iter().step_by(2));
        Self { side: self.side / 2 + 1, values: values.copied().collect() }
    }

    /// The field, smoothed, on a grid of half the resolution.
    pub(crate) fn halved(&self) -> Self {
        let mut coarse = Self::zeros(self.side / 2 + 1);
        coarse.rows_mut().for_each_init(Vec::new, |mixed, (row, values)| {
            self.mix_rows(2 * row, [0.25, 0.5, 0.25], mixed);
            for (value, near) in values.iter_mut().zip(mixed.array_windows::<3>().step_by(2)) {
                *value = 0.25 * (near[0] + near[2]) + 0.5 * near[1];
            }
        });
        coarse
    }

    /// A weighted sum of a row and its two neighbours, with its first and last value repeated.
    fn mix_rows(&self, row: usize, [south, here, north]: [f32; 3], mixed: &mut Vec<f32>) {
        let rows = self.row_near(row, -1).iter().zip(self.row(row)).zip(self.row_near(row, 1));
        mixed.clear();
        mixed.push(0.0);
        mixed.extend(rows.map(|((a, b), c)| a * south + b * here + c * north));
        mixed[0] = mixed[1];
        mixed.push(mixed[self.side]);
    }

    /// The sum of fields of any sides, on a grid of `side`. They share the work of refining.
    pub(crate) fn sum(mut fields: Vec<Self>, side: usize) -> Self {
        fields.sort_by_key(Self::side);
        let add = |total: Self, mut field: Self| {
            field.combine(&total.refined(field.side), |a, b| a + b);
            field
        };
        fields.into_iter().reduce(add).map_or_else(|| Self::zeros(side), |total| total.refined(side))
    }
}
