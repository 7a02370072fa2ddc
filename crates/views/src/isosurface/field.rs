//! The field of Eqs. 1 and 2 on a grid. In the plane, that has one layer.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{UVec3, Vec3};
use orograph_layout::{Region, Sphere};

/// Of the balls of one generator, only the largest in each box of this many cells counts: in the plane, and in space.
const THINNING: [f32; 2] = [0.35, 0.8];

pub trait Solid: Send + Sync {
    /// Whether a point is inside, to within half a cell.
    fn holds(&self, point: Vec3) -> bool;
}

/// A solid that adds to a field.
pub struct Generator {
    /// The solid is these, and all that `solid` holds.
    pub balls: Vec<Sphere>,
    pub solid: Option<Arc<dyn Solid>>,
    /// Its radius of influence.
    pub reach: f32,
}

/// Where the points of a grid are. They are listed along x, then y, then z.
#[derive(Debug, Clone, Copy)]
pub struct Lattice {
    pub corner: Vec3,
    pub cell: f32,
    pub size: UVec3,
}

impl Lattice {
    /// A point in cells from the corner.
    pub fn place(&self, point: Vec3) -> Vec3 {
        (point - self.corner) / self.cell
    }

    pub fn point(&self, place: Vec3) -> Vec3 {
        self.corner + place * self.cell
    }

    pub fn index(&self, at: UVec3) -> usize {
        (at.x + self.size.x * (at.y + self.size.y * at.z)) as usize
    }

    /// The first and the last point of the box around a ball, in cells. None is on the border, so every surface closes.
    fn span(&self, ball: Sphere) -> [UVec3; 2] {
        let last = self.size.saturating_sub(UVec3::splat(2));
        [(ball.centre - ball.radius).ceil(), ball.centre + ball.radius]
            .map(|end| end.as_uvec3().max(UVec3::ONE).min(last))
    }
}

/// The first point of each row of a box.
fn rows([low, high]: [UVec3; 2]) -> impl Iterator<Item = UVec3> {
    (low.z..high.z + 1).flat_map(move |z| (low.y..high.y + 1).map(move |y| UVec3::new(low.x, y, z)))
}

pub struct Grid {
    pub lattice: Lattice,
    /// Negative inside the surface, and nearly linear across it.
    pub values: Vec<f32>,
}

impl Grid {
    pub fn new(generators: &[Generator], cell: f32, is_spatial: bool, threshold: f32) -> Self {
        let reached = generators
            .iter()
            .flat_map(|own| own.balls.iter().map(|ball| (ball.centre, ball.radius + own.reach + cell)));
        let (low, high) = reached.fold((Vec3::MAX, Vec3::MIN), |(low, high), (at, reach)| {
            (low.min(at - reach), high.max(at + reach))
        });
        let mut lattice = Lattice { corner: low, cell, size: ((high - low) / cell).as_uvec3() + 2 };
        if !is_spatial {
            (lattice.corner.z, lattice.size.z) = (0.0, 1);
        }
        let count = lattice.size.element_product() as usize;
        let (mut grid, mut distances) =
            (Self { lattice, values: vec![0.0; count] }, vec![f32::INFINITY; count]);
        generators
            .iter()
            .for_each(|generator| grid.add(generator, THINNING[usize::from(is_spatial)], &mut distances));
        grid.values.iter_mut().for_each(|sum| *sum = threshold.sqrt() - sum.sqrt());
        grid
    }

    /// `distances` is infinite before and after.
    fn add(&mut self, generator: &Generator, thinning: f32, distances: &mut [f32]) {
        let (lattice, mut balls) = (self.lattice, BTreeMap::new());
        let reach = generator.reach / lattice.cell;
        for ball in &generator.balls {
            let ball = Sphere::new(lattice.place(ball.centre), ball.radius / lattice.cell);
            let kept: &mut Sphere =
                balls.entry((ball.centre / thinning).as_uvec3().to_array()).or_insert(ball);
            if ball.radius > kept.radius {
                *kept = ball;
            }
        }
        let mut touched = [lattice.size, UVec3::ZERO];
        for &Sphere { centre, radius } in balls.values() {
            let span @ [low, high] = lattice.span(Sphere::new(centre, radius + reach));
            touched = [touched[0].min(low), touched[1].max(high)];
            for first in rows(span) {
                let offset = first.as_vec3() - centre;
                let aside = offset.y * offset.y + offset.z * offset.z;
                if aside < (radius + reach).powi(2) {
                    let row = &mut distances[lattice.index(first)..][..(high.x + 1 - low.x) as usize];
                    for (distance, step) in row.iter_mut().zip(0i32..) {
                        let own = ((offset.x + step as f32).powi(2) + aside).sqrt() - radius;
                        *distance = if own < *distance { own } else { *distance };
                    }
                }
            }
        }
        for first in rows(touched) {
            for at in (first.x..touched[1].x + 1).map(|x| first.with_x(x)) {
                let distance = std::mem::replace(&mut distances[lattice.index(at)], f32::INFINITY);
                let is_inside =
                    generator.solid.as_ref().is_some_and(|solid| solid.holds(lattice.point(at.as_vec3())));
                self.values[lattice.index(at)] += if is_inside { 1.0 } else { density(distance / reach) };
            }
        }
    }

    /// Cuts off all that lies outside a region.
    pub fn confine(&mut self, region: Region) {
        let lattice = self.lattice;
        for at in (0..lattice.size.y).flat_map(|y| (0..lattice.size.x).map(move |x| UVec3::new(x, y, 0))) {
            let outside = -region.depth(lattice.point(at.as_vec3()).truncate());
            self.values[lattice.index(at)] =
                self.values[lattice.index(at)].max(0.25 * outside / lattice.cell);
        }
    }
}

/// Eq. 1, at a share of the radius of influence.
fn density(share: f32) -> f32 {
    (1.0 - share.clamp(0.0, 1.0).powi(2)).powi(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grid_holds_the_sum_of_equation_two() {
        let sources = [(Vec3::ZERO, 0.0, 1.0), (Vec3::new(1.2, 0.3, 0.0), 0.4, 0.7)];
        let generators = sources.map(|(at, radius, reach)| Generator {
            balls: vec![Sphere::new(at, radius)],
            solid: None,
            reach,
        });
        for is_spatial in [false, true] {
            let Grid { lattice, values } = Grid::new(&generators, 0.13, is_spatial, 0.3);
            for at in rows([UVec3::ZERO, lattice.size - 1])
                .flat_map(|row| (0..lattice.size.x).map(move |x| row.with_x(x)))
            {
                let shares = sources.map(|(centre, radius, reach)| {
                    (lattice.point(at.as_vec3()).distance(centre) - radius).max(0.0) / reach
                });
                let sum: f32 = shares
                    .iter()
                    .filter(|&&share| share < 1.0)
                    .map(|share| (1.0 - share * share).powi(2))
                    .sum();
                assert!((values[lattice.index(at)] - (0.3f32.sqrt() - sum.sqrt())).abs() < 1e-4);
            }
        }
    }
}
