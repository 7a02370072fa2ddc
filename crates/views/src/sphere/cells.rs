//! The sphere divided as the faces of a cube are, by even angles.

use std::f32::consts::FRAC_PI_4;

use glam::Vec3;

const NODES_PER_CELL: usize = 60;

#[derive(Debug)]
pub struct Cells {
    side: usize,
    pub centres: Vec<Vec3>,
}

impl Cells {
    pub fn for_nodes(count: usize) -> Self {
        let side = (count / 6 / NODES_PER_CELL).isqrt().clamp(2, 24);
        let centre = |cell: usize| {
            let (face, mut point) = (cell / (side * side), Vec3::ZERO);
            point[face % 3] = if face < 3 { 1.0 } else { -1.0 };
            for (axis, step) in [(1, cell / side % side), (2, cell % side)] {
                point[(face + axis) % 3] = (FRAC_PI_4 * ((2 * step + 1) as f32 / side as f32 - 1.0)).tan();
            }
            point.normalize()
        };
        Self { side, centres: (0..6 * side * side).map(centre).collect() }
    }

    pub fn count(&self) -> usize {
        self.centres.len()
    }

    /// No point of a cell is farther from its centre than this.
    pub fn radius(&self) -> f32 {
        1.35 / self.side as f32
    }

    pub fn at(&self, point: Vec3) -> u32 {
        let main = point.abs().max_position();
        let step = |axis: usize| {
            let angle = (point[(main + axis) % 3] / point[main].abs()).atan();
            (((angle / FRAC_PI_4 + 1.0) / 2.0 * self.side as f32) as usize).min(self.side - 1)
        };
        (((main + if point[main] < 0.0 { 3 } else { 0 }) * self.side + step(1)) * self.side + step(2)) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_point_is_within_reach_of_the_centre_of_its_cell() {
        let mut rng = fastrand::Rng::with_seed(1);
        for cells in [10, 5000, 1_000_000].map(Cells::for_nodes) {
            for _ in 0..20_000 {
                let point = (Vec3::new(rng.f32(), rng.f32(), rng.f32()) - 0.5).normalize();
                assert!(cells.centres[cells.at(point) as usize].distance(point) < cells.radius());
            }
        }
    }
}
