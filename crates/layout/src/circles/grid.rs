//! Finds the circles that may touch another, in constant time for each.

use glam::Vec2;

use crate::Circle;

const NONE: u32 = u32::MAX;

/// A square grid of lists. A circle is listed in every cell that its box covers; whatever lies
/// outside the grid falls into the cells of its border.
pub struct Grid {
    corner: Vec2,
    cells_per_unit: f32,
    side: usize,
    /// The last entry of each cell.
    last: Vec<u32>,
    /// A circle, and the entry before it in the same cell.
    entries: Vec<(u32, u32)>,
}

impl Grid {
    /// An empty grid over `bounds`, for about `count` circles.
    pub fn new(bounds: Circle, count: usize) -> Self {
        let side = count.isqrt().max(1);
        Self {
            corner: bounds.centre - bounds.radius,
            cells_per_unit: side as f32 / (2.0 * bounds.radius),
            side,
            last: vec![NONE; side * side],
            entries: Vec::with_capacity(4 * count),
        }
    }

    fn cells(&self, circle: Circle) -> impl Iterator<Item = usize> + use<> {
        let side = self.side;
        let cell = |point: Vec2| {
            ((point - self.corner) * self.cells_per_unit).to_array().map(|at| (at as usize).min(side - 1))
        };
        let ([left, bottom], [right, top]) =
            (cell(circle.centre - circle.radius), cell(circle.centre + circle.radius));
        (bottom..top + 1).flat_map(move |row| row * side + left..row * side + right + 1)
    }

    pub fn insert(&mut self, index: usize, circle: Circle) {
        self.cells(circle).for_each(|cell| {
            self.entries.push((index as u32, self.last[cell]));
            self.last[cell] = self.entries.len() as u32 - 1;
        });
    }

    /// Visits every inserted circle that may overlap this one, some more than once.
    pub fn visit_near(&self, circle: Circle, mut visit: impl FnMut(usize)) {
        self.cells(circle).for_each(|cell| self.listed_in(cell).for_each(&mut visit));
    }

    /// Whether any of those passes a test.
    pub fn any_near(&self, circle: Circle, test: impl Fn(usize) -> bool) -> bool {
        self.cells(circle).any(|cell| self.listed_in(cell).any(&test))
    }

    fn listed_in(&self, cell: usize) -> impl Iterator<Item = usize> {
        let entry = |number: u32| self.entries.get(number as usize);
        std::iter::successors(entry(self.last[cell]), move |&&(_, before)| entry(before))
            .map(|&(index, _)| index as usize)
    }
}

/// Visits every pair of circles that may overlap, some more than once. `visit` may move them.
pub fn visit_pairs(circles: &mut [Circle], mut visit: impl FnMut(&mut [Circle], usize, usize)) {
    const MOST_WITHOUT_GRID: usize = 80;
    if circles.len() <= MOST_WITHOUT_GRID {
        return (0..circles.len()).for_each(|a| (0..a).for_each(|b| visit(circles, a, b)));
    }
    let reach =
        circles.iter().map(|circle| circle.centre.abs().max_element()).fold(f32::MIN_POSITIVE, f32::max);
    let mut grid = Grid::new(Circle::new(Vec2::ZERO, reach), circles.len());
    for a in 0..circles.len() {
        grid.visit_near(circles[a], |b| visit(circles, a, b));
        grid.insert(a, circles[a]);
    }
}
