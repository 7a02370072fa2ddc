//! Finds the circles that may touch another, in constant time for each.

use crate::{Ball, Point};

const NONE: u32 = u32::MAX;

/// A square or cubic grid of lists. A circle is listed in every cell that its box covers; whatever lies
/// outside the grid falls into the cells of its border.
pub struct Grid<P> {
    corner: P,
    cells_per_unit: f32,
    side: usize,
    /// The last entry of each cell.
    last: Vec<u32>,
    /// A circle, and the entry before it in the same cell.
    entries: Vec<(u32, u32)>,
}

impl<P: Point> Grid<P> {
    /// An empty grid over `bounds`, for about `count` circles.
    pub fn new(bounds: Ball<P>, count: usize) -> Self {
        let side = (P::side_of(count as f64) as usize).max(1);
        Self {
            corner: bounds.centre - P::splat(bounds.radius),
            cells_per_unit: side as f32 / (2.0 * bounds.radius),
            side,
            last: vec![NONE; side.pow(P::AXES as u32)],
            entries: Vec::with_capacity(4 * count),
        }
    }

    fn cells(&self, circle: Ball<P>) -> impl Iterator<Item = usize> + use<P> {
        let side = self.side;
        let cell = |by: f32| {
            let at = (circle.centre + P::splat(by) - self.corner) * self.cells_per_unit;
            [0, 1, 2].map(|axis| if axis < P::AXES { (at[axis] as usize).min(side - 1) } else { 0 })
        };
        let ([left, bottom, near], [right, top, far]) = (cell(-circle.radius), cell(circle.radius));
        let rows = (near..far + 1).flat_map(move |layer| layer * side + bottom..layer * side + top + 1);
        rows.flat_map(move |row| row * side + left..row * side + right + 1)
    }

    pub fn insert(&mut self, index: usize, circle: Ball<P>) {
        self.cells(circle).for_each(|cell| {
            self.entries.push((index as u32, self.last[cell]));
            self.last[cell] = self.entries.len() as u32 - 1;
        });
    }

    /// Visits every inserted circle that may overlap this one, some more than once.
    pub fn visit_near(&self, circle: Ball<P>, mut visit: impl FnMut(usize)) {
        self.cells(circle).for_each(|cell| self.listed_in(cell).for_each(&mut visit));
    }

    /// Whether any of those passes a test.
    pub fn any_near(&self, circle: Ball<P>, test: impl Fn(usize) -> bool) -> bool {
        self.cells(circle).any(|cell| self.listed_in(cell).any(&test))
    }

    fn listed_in(&self, cell: usize) -> impl Iterator<Item = usize> {
        let entry = |number: u32| self.entries.get(number as usize);
        std::iter::successors(entry(self.last[cell]), move |&&(_, before)| entry(before))
            .map(|&(index, _)| index as usize)
    }
}

/// Visits every pair of circles that may overlap, some more than once. `visit` may move them.
pub fn visit_pairs<P: Point>(circles: &mut [Ball<P>], mut visit: impl FnMut(&mut [Ball<P>], usize, usize)) {
    const MOST_WITHOUT_GRID: usize = 80;
    if circles.len() <= MOST_WITHOUT_GRID {
        return (0..circles.len()).for_each(|a| (0..a).for_each(|b| visit(circles, a, b)));
    }
    let reach = circles
        .iter()
        .map(|circle| circle.centre.max(-circle.centre))
        .map(|reach| reach[reach.max_position()])
        .fold(f32::MIN_POSITIVE, f32::max);
    let mut grid = Grid::new(Ball::new(P::ZERO, reach), circles.len());
    for a in 0..circles.len() {
        grid.visit_near(circles[a], |b| visit(circles, a, b));
        grid.insert(a, circles[a]);
    }
}
