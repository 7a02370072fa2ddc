//! Repulsion between all bodies: exact for few, by Barnes and Hut's approximation for many.
//!
//! The tree splits at medians instead of into quadrants, so it stays shallow even if all bodies
//! share one point, and each leaf fills the lanes of the kernel. One walk serves a whole leaf.

use std::ops::Range;

use fearless_simd::Level;
use orograph_stage::thinned;
use rayon::prelude::*;

use super::Load;
use super::kernel::{Falloff, Source, repel};
use super::vectors::LANES;
use crate::Point;

/// Up to this many bodies, the exact sum is faster than building a tree.
const MOST_EXACT: usize = 600;
const LEAF_BODIES: usize = 2 * LANES;
/// A cell counts as one source if its diagonal is less than this times its distance.
const OPENING: f32 = 0.9;
/// A tree serves for at most so many steps. A new one costs as much as so many sources for each leaf.
const MOST_STEPS_PER_TREE: u32 = 5;
const SOURCES_PER_BUILD: usize = 500;
/// So many bodies are worth splitting on two threads.
const LEAST_SHARED: usize = 4096;

/// How trees are made. The two differ in rounding and in timing, which is enough to give other clusters by position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trees {
    /// On all cores, and as soon as the last one has grown slow.
    Adaptive,
    /// On one core and at fixed intervals, exactly as in the first releases.
    Fixed,
}

/// A box of bodies. Cells are stored depth first, so a cell's first child follows it.
struct Cell<P> {
    whole: Source<P>,
    squared_diagonal: f32,
    bodies: Range<usize>,
    /// The first cell that is not inside this one.
    after: usize,
}

/// Scratch space that lasts from step to step.
pub struct Repulsion<P> {
    level: Level,
    falloff: Falloff,
    pub trees: Trees,
    sources: Vec<Source<P>>,
    order: Vec<(Source<P>, u32)>,
    cells: Vec<Cell<P>>,
    /// The steps that the tree has served, and the most that it may.
    age: u32,
    lifetime: u32,
    /// The sources that all leaves met when the tree was new.
    fresh_work: usize,
}

impl<P: Point> Repulsion<P> {
    pub fn new(falloff: Falloff) -> Self {
        let (sources, order, cells) = Default::default();
        Self {
            level: Level::new(),
            falloff,
            trees: Trees::Adaptive,
            sources,
            order,
            cells,
            age: 0,
            lifetime: MOST_STEPS_PER_TREE,
            fresh_work: 0,
        }
    }

    /// Sets each load to the repulsion on a unit mass at a spring length of 1.
    pub fn measure(&mut self, positions: &[P], masses: &[f32], loads: &mut [Load<P>]) {
        let sources = positions.iter().zip(masses).map(|(&at, &mass)| Source { at, mass });
        self.sources.clear();
        if positions.len() <= MOST_EXACT {
            self.sources.extend(sources);
            return repel(self.level, self.falloff, &self.sources, &self.sources, loads);
        }

        self.order.clear();
        self.order.extend(sources.zip(0..));
        self.cells.clear();
        if self.trees == Trees::Fixed {
            build_in_turn(&mut self.order, 0, &mut self.cells);
            self.sources.extend(self.order.iter().map(|&(source, _)| source));
        } else {
            split(&mut self.order);
            add_cells(0..positions.len(), &mut self.cells);
            self.sources.extend(self.order.iter().map(|&(source, _)| source));
            self.fit_cells();
        }
        (self.age, self.fresh_work) = (1, self.sum_over_tree(loads));
    }

    /// The repulsion of the same bodies after a move. For a few steps the tree keeps its shape, and only its boxes are fitted anew.
    pub fn measure_again(&mut self, positions: &[P], masses: &[f32], loads: &mut [Load<P>]) {
        if self.cells.is_empty() || self.age >= self.lifetime {
            return self.measure(positions, masses, loads);
        }
        self.sources
            .iter_mut()
            .zip(&self.order)
            .for_each(|(source, &(_, body))| source.at = positions[body as usize]);
        self.fit_cells();
        // In dense clumps bodies mix quickly, and the boxes soon overlap by the thousand.
        let is_slow =
            self.sum_over_tree(loads) > self.fresh_work + SOURCES_PER_BUILD * loads.len() / LEAF_BODIES;
        if is_slow && self.trees == Trees::Adaptive {
            self.lifetime = self.age;
        }
        self.age += 1;
    }

    fn fit_cells(&mut self) {
        let mut boxes = vec![(P::ZERO, P::ZERO); self.cells.len()];
        for index in (0..self.cells.len()).rev() {
            let cell = &self.cells[index];
            let (low, high, whole) = if cell.after == index + 1 {
                let sources = self.sources[cell.bodies.clone()].iter();
                let (low, high) = bounds(sources.clone());
                (low, high, together(sources))
            } else {
                let [a, b] = [index + 1, self.cells[index + 1].after];
                let whole = together([&self.cells[a].whole, &self.cells[b].whole].into_iter());
                (boxes[a].0.min(boxes[b].0), boxes[a].1.max(boxes[b].1), whole)
            };
            boxes[index] = (low, high);
            (self.cells[index].whole, self.cells[index].squared_diagonal) =
                (whole, (high - low).length_squared());
        }
    }

    /// Returns how many sources the leaves met in all.
    fn sum_over_tree(&self, loads: &mut [Load<P>]) -> usize {
        let mut sorted_loads = vec![Load::default(); loads.len()];
        let leaves = self.sources.par_chunks(LEAF_BODIES).zip(sorted_loads.par_chunks_mut(LEAF_BODIES));
        let sum_leaf = |seen: &mut Vec<_>, (bodies, loads): (&[Source<P>], _)| {
            self.gather(bounds(bodies.iter()), seen);
            repel(self.level, self.falloff, bodies, seen, loads);
            seen.len()
        };
        let work = leaves.with_min_len(32).map_init(Vec::new, sum_leaf).sum();
        self.order.iter().zip(sorted_loads).for_each(|(&(_, body), load)| loads[body as usize] = load);
        work
    }

    /// The sources as a box of bodies sees them: near ones singly, far ones in groups.
    fn gather(&self, (low, high): (P, P), seen: &mut Vec<Source<P>>) {
        seen.clear();
        let mut index = 0;
        while let Some(cell) = self.cells.get(index) {
            let squared_distance = (cell.whole.at.max(low).min(high) - cell.whole.at).length_squared();
            if cell.squared_diagonal <= OPENING * OPENING * squared_distance {
                seen.push(cell.whole);
                index = cell.after;
                continue;
            }
            if cell.after == index + 1 {
                seen.extend_from_slice(&self.sources[cell.bodies.clone()]);
            }
            index += 1;
        }
    }
}

fn bounds<'a, P: Point + 'a>(sources: impl Iterator<Item = &'a Source<P>>) -> (P, P) {
    P::bounds(sources.map(|source| source.at))
}

fn together<'a, P: Point + 'a>(sources: impl Iterator<Item = &'a Source<P>>) -> Source<P> {
    let (moment, mass) =
        sources.fold((P::ZERO, 0.0), |(moment, mass), s| (moment + s.at * s.mass, mass + s.mass));
    Source { at: moment / mass, mass }
}

/// How many of a cell's bodies go to its first child, if it has children.
fn middle_of(count: usize) -> Option<usize> {
    let unit = if count > LEAF_BODIES { LEAF_BODIES } else { LANES };
    (count > LANES).then(|| count.div_ceil(2 * unit) * unit)
}

type Bodies<P> = [(Source<P>, u32)];

/// The first `middle` bodies along an axis, and the rest.
fn halves<P: Point>(bodies: &mut Bodies<P>, middle: usize, axis: usize) -> (&mut Bodies<P>, &mut Bodies<P>) {
    bodies.select_nth_unstable_by(middle, |a, b| a.0.at[axis].total_cmp(&b.0.at[axis]));
    bodies.split_at_mut(middle)
}

/// Orders bodies so that each cell is a run of them, divided across its longer side.
fn split<P: Point>(bodies: &mut Bodies<P>) {
    let Some(middle) = middle_of(bodies.len()) else { return };
    let (low, high) = bounds(thinned(&*bodies, 256).map(|(source, _)| source));
    let (axis, is_shared) = ((high - low).max_position(), bodies.len() >= LEAST_SHARED);
    let (lower, upper) = halves(bodies, middle, axis);
    if is_shared {
        rayon::join(|| split(lower), || split(upper));
    } else {
        split(lower);
        split(upper);
    }
}

/// Splits bodies and adds their cells with their boxes, one after another.
fn build_in_turn<P: Point>(bodies: &mut Bodies<P>, first: usize, cells: &mut Vec<Cell<P>>) {
    let sources = || bodies.iter().map(|(source, _)| source);
    let ((low, high), whole, index) = (bounds(sources()), together(sources()), cells.len());
    let squared_diagonal = (high - low).length_squared();
    cells.push(Cell { whole, squared_diagonal, bodies: first..first + bodies.len(), after: 0 });
    if let Some(middle) = middle_of(bodies.len()) {
        let (lower, upper) = halves(bodies, middle, (high - low).max_position());
        build_in_turn(lower, first, cells);
        build_in_turn(upper, first + middle, cells);
    }
    cells[index].after = cells.len();
}

/// Adds the cell of some bodies and those inside it, with no boxes yet.
fn add_cells<P: Point>(bodies: Range<usize>, cells: &mut Vec<Cell<P>>) {
    let (index, whole) = (cells.len(), Source { at: P::ZERO, mass: 0.0 });
    cells.push(Cell { whole, squared_diagonal: 0.0, bodies: bodies.clone(), after: 0 });
    if let Some(middle) = middle_of(bodies.len()) {
        add_cells(bodies.start..bodies.start + middle, cells);
        add_cells(bodies.start + middle..bodies.end, cells);
    }
    cells[index].after = cells.len();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forces::kernel::tests::{scalar_twin, scattered};
    use glam::Vec2;

    #[test]
    fn the_tree_is_within_a_percent_of_the_exact_sum_when_new_and_when_refitted() {
        let (mut sources, mut repulsion) = (scattered::<Vec2>(3001), Repulsion::new(Falloff::Inverse));
        for measure in [Repulsion::measure, Repulsion::measure_again] {
            sources.iter_mut().for_each(|source| source.at += 0.2 * source.at.perp() * source.at.x);
            let (positions, masses): (Vec<_>, Vec<_>) =
                sources.iter().map(|source| (source.at, source.mass)).unzip();
            let mut loads = vec![Load::default(); sources.len()];
            measure(&mut repulsion, &positions, &masses, &mut loads);
            let exact: Vec<Vec2> =
                positions.iter().map(|&body| scalar_twin(Falloff::Inverse, body, &sources).force).collect();
            let error: f32 = loads.iter().zip(&exact).map(|(load, exact)| load.force.distance(*exact)).sum();
            let total: f32 = exact.iter().map(|force| force.length()).sum();
            assert!(error > 0.0 && error < 0.01 * total, "{error} of {total}");
        }
    }
}
