//! The heightfield as a right-triangulated irregular network (Evans, Kirkpatrick and Townsend).
//!
//! A regular grid spends most of its triangles on flat sea. Here a triangle is halved only while
//! that corrects the surface by more than a tolerance, which is chosen to meet a triangle budget.
//! Each point's error includes those of the points that depend on it, so there are no cracks.

use glam::Vec3;
use rayon::prelude::*;

use super::Field;
use crate::{quantile, world_from_plane};

/// A mesh whose triangles wind anticlockwise seen from above.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct TerrainMesh {
    /// Corners in the world.
    pub positions: Vec<Vec3>,
    /// Three corners for each triangle.
    pub indices: Vec<u32>,
    /// About the most by which the mesh is above or below the field.
    pub tolerance: f32,
}

type Corner = [usize; 2];

impl TerrainMesh {
    /// The flat apron around the field is this many times as wide, to reach the horizon.
    pub const APRON_SCALE: f32 = 200.0;

    pub(super) fn new(field: &Field, peak_height: f32, triangles: usize) -> Self {
        // Every second point is enough for the outline; the finest scale shows through shading.
        let levels = &field.decimated();
        let (side, last) = (levels.side(), levels.side() - 1);
        let errors = errors(levels);
        // Every point that is kept adds two triangles. The stride must share no factor with the rows.
        let stride = if side.is_multiple_of(7) { 11 } else { 7 };
        let kept_share = (triangles as f32 / 2.0 / (side * side) as f32).min(1.0);
        let tolerance =
            quantile(errors.iter().step_by(stride).copied().collect(), 1.0 - kept_share).max(1e-4);

        let dropped = (1..field.side() - 1)
            .step_by(8)
            .flat_map(|row| (1..field.side() - 1).step_by(8).map(move |column| (column, row)));
        let misses = dropped.map(|(column, row)| {
            (field.row(row)[column].max(0.0) - levels.at(field.point(column, row)).max(0.0)).abs()
        });
        let mesh = Self {
            tolerance: (tolerance + quantile(misses.collect(), 0.99)) * peak_height,
            ..Self::default()
        };
        let mut builder =
            Builder { levels, errors, tolerance, peak_height, numbers: vec![0; side * side], mesh };
        builder.divide([last, last], [0, 0], [last, 0]);
        builder.divide([0, 0], [last, last], [0, last]);
        builder.mesh
    }
}

/// For each point, the largest correction that it or any point that depends on it makes.
fn errors(levels: &Field) -> Vec<f32> {
    let side = levels.side();
    let level = |column: usize, row: usize| levels.values[row * side + column].max(0.0);
    let miss = |[x, y]: Corner, [ax, ay]: Corner, [bx, by]: Corner| {
        (level(x, y) - 0.5 * (level(ax, ay) + level(bx, by))).abs()
    };
    // Whether a point is the middle of a side or of a diagonal, and of which, follows from its place.
    let own_error = |x: usize, y: usize| {
        let step = 1 << (x | y | (side - 1)).trailing_zeros();
        match (x & step != 0, y & step != 0) {
            _ if step == side - 1 => 0.0,
            (true, false) => miss([x, y], [x - step, y], [x + step, y]),
            (false, true) => miss([x, y], [x, y - step], [x, y + step]),
            _ if (x ^ y) & (2 * step) == 0 => miss([x, y], [x - step, y - step], [x + step, y + step]),
            _ => miss([x, y], [x - step, y + step], [x + step, y - step]),
        }
    };
    let mut errors = vec![0.0; side * side];
    errors
        .par_chunks_mut(side)
        .enumerate()
        .for_each(|(y, row)| (0..side).zip(row).for_each(|(x, error)| *error = own_error(x, y)));

    let mut inherit = |x: usize, y: usize, offsets: [[isize; 2]; 4]| {
        for [dx, dy] in offsets {
            let (column, row) = (x.wrapping_add_signed(dx), y.wrapping_add_signed(dy));
            if column < side && row < side {
                errors[y * side + x] = errors[y * side + x].max(errors[row * side + column]);
            }
        }
    };
    for step in (0..(side - 1).ilog2()).map(|power| 1usize << power) {
        let (whole, half) = (step as isize, step as isize / 2);
        for y in (0..side).step_by(step).filter(|_| half > 0) {
            for x in ((y & step) ^ step..side).step_by(2 * step) {
                inherit(x, y, [[-half, -half], [half, -half], [-half, half], [half, half]]);
            }
        }
        for y in (step..side).step_by(2 * step) {
            (step..side)
                .step_by(2 * step)
                .for_each(|x| inherit(x, y, [[-whole, 0], [whole, 0], [0, -whole], [0, whole]]));
        }
    }
    errors
}

struct Builder<'a> {
    levels: &'a Field,
    errors: Vec<f32>,
    tolerance: f32,
    peak_height: f32,
    /// One more than the vertex of each point, or 0.
    numbers: Vec<u32>,
    mesh: TerrainMesh,
}

impl Builder<'_> {
    /// Emits the triangle with the long side from `a` to `b`, or its two halves.
    fn divide(&mut self, a: Corner, b: Corner, apex: Corner) {
        let side = self.levels.side();
        let middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
        let is_smallest = a[0].abs_diff(apex[0]) + a[1].abs_diff(apex[1]) == 1;
        if !is_smallest && self.errors[middle[1] * side + middle[0]] > self.tolerance {
            self.divide(apex, a, middle);
            return self.divide(b, apex, middle);
        }
        let vertices = [a, b, apex].map(|corner| self.vertex(corner));
        self.mesh.indices.extend(vertices);
        for (from, to) in [(a, b), (b, apex), (apex, a)] {
            if (0..2).any(|axis| from[axis] == to[axis] && (from[axis] == 0 || from[axis] == side - 1)) {
                self.extend_to_horizon(from, to);
            }
        }
    }

    fn vertex(&mut self, [column, row]: Corner) -> u32 {
        let index = row * self.levels.side() + column;
        if self.numbers[index] == 0 {
            let height = self.levels.values[index].max(0.0) * self.peak_height;
            self.mesh.positions.push(world_from_plane(self.levels.point(column, row), height));
            self.numbers[index] = self.mesh.positions.len() as u32;
        }
        self.numbers[index] - 1
    }

    fn extend_to_horizon(&mut self, from: Corner, to: Corner) {
        let (near, far) = ([from, to].map(|corner| self.vertex(corner)), self.mesh.positions.len() as u32);
        let outward = Vec3::new(TerrainMesh::APRON_SCALE, 1.0, TerrainMesh::APRON_SCALE);
        near.iter()
            .for_each(|&vertex| self.mesh.positions.push(self.mesh.positions[vertex as usize] * outward));
        self.mesh.indices.extend([near[1], near[0], far, near[1], far, far + 1]);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::plane_from_world;

    #[test]
    fn the_mesh_meets_its_budget_follows_the_field_and_has_no_cracks() {
        let mut field = Field::zeros(257);
        field.change(|point, _| {
            (point.x * 9.0).sin() * (point.y * 7.0).cos() * (1.0 - point.length()).max(0.0)
        });
        let mesh = TerrainMesh::new(&field, 0.2, 4000);
        assert!((3000..5000).contains(&(mesh.indices.len() / 3)), "{}", mesh.indices.len() / 3);

        let triangles = mesh.indices.as_chunks::<3>().0;
        let sides: HashSet<_> = triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
        let is_near = |vertex: u32| mesh.positions[vertex as usize].length() < 2.0;
        assert!(
            sides.iter().filter(|&&(a, b)| is_near(a) && is_near(b)).all(|&(a, b)| sides.contains(&(b, a)))
        );
        for corners in triangles {
            let [a, b, c] = corners.map(|vertex| mesh.positions[vertex as usize]);
            assert!((b - a).cross(c - a).y > 0.0);
            let middle = (a + b + c) / 3.0;
            assert!(
                (middle.y - field.at(plane_from_world(middle)).max(0.0) * 0.2).abs() <= 2.5 * mesh.tolerance
            );
        }
    }
}
