//! Level of detail by priority sampling (Duffield, Lund and Thorup, 2007). Each item has its importance over a random
//! number of its own, and those above a threshold are drawn. So a sample only grows as the view narrows, and never reshuffles.
//!
//! After one sort, a frame costs as much as it draws.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use orograph_draw::smoothstep;
use orograph_graph::distribute;
use rayon::prelude::*;

/// Items fade in while the threshold falls by this factor.
const FADE: f32 = 1.25;

/// A number above 0 and up to 1 that an item always draws.
pub fn random_key(item: u32, draw: u64) -> f32 {
    ((FixedState::with_seed(draw).hash_one(item) >> 40) + 1) as f32 / (1 << 24) as f32
}

/// Items in cells, each cell by falling priority.
#[derive(Debug)]
pub struct PrioritySample {
    starts: Vec<usize>,
    entries: Vec<(f32, u32)>,
}

impl PrioritySample {
    /// Each of `items` has its cell, its number and its importance.
    pub fn new(cell_count: usize, items: &[(u32, u32, f32)]) -> Self {
        let mut entries = vec![(0.0, 0); items.len()];
        let keyed = items
            .iter()
            .map(|&(cell, item, importance)| (cell as usize, (importance / random_key(item, 0), item)));
        let starts = distribute(cell_count, keyed, &mut entries);
        let mut rest = &mut entries[..];
        let cells = Vec::from_iter(
            starts.array_windows().filter_map(|[start, end]| rest.split_off_mut(..end - start)),
        );
        cells.into_par_iter().for_each(|cell| cell.sort_by(|a, b| b.0.total_cmp(&a.0)));
        Self { starts, entries }
    }

    fn cell(&self, cell: u32) -> &[(f32, u32)] {
        &self.entries[self.starts[cell as usize]..self.starts[cell as usize + 1]]
    }

    pub fn count_in(&self, cell: u32) -> usize {
        self.cell(cell).len()
    }

    /// The threshold above which the items of some cells cost about `most`, or 0 if all of them cost less. Each cell
    /// comes with the cost of one of its items.
    pub fn threshold(&self, cells: &[(u32, f32)], most: usize) -> f32 {
        let fits = |threshold: f32| {
            let cost = |&(cell, each): &(u32, f32)| {
                self.cell(cell).partition_point(|own| own.0 > threshold) as f32 * each
            };
            cells.iter().map(cost).sum::<f32>() <= most as f32
        };
        if fits(0.0) {
            return 0.0;
        }
        let mut exponents = [-24f32, 40.0];
        for _ in 0..14 {
            let middle = exponents[0].midpoint(exponents[1]);
            exponents[usize::from(fits(middle.exp2()))] = middle;
        }
        exponents[1].exp2()
    }

    /// The items of a cell that are above a threshold, each with how far it has faded in.
    pub fn above(&self, cell: u32, threshold: f32) -> impl Iterator<Item = (u32, f32)> {
        let passing = self.cell(cell).iter().take_while(move |own| own.0 > threshold);
        passing.map(move |&(priority, item)| (item, smoothstep(threshold, FADE * threshold, priority)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_fits_its_budget_favours_the_important_and_holds_every_smaller_one() {
        let items =
            Vec::from_iter((0..20_000).map(|item| (item % 2, item, if item % 2 == 0 { 4.0 } else { 1.0 })));
        let strata = PrioritySample::new(2, &items);
        let sample = |most: usize| {
            let threshold = strata.threshold(&[(0, 1.0), (1, 1.0)], most);
            [0, 1].map(|cell| Vec::from_iter(strata.above(cell, threshold).map(|(item, _)| item)))
        };
        let ([strong, weak], larger) = (sample(1000), sample(3000));
        assert!((980..=1000).contains(&(strong.len() + weak.len())));
        assert!((3.3..4.8).contains(&(strong.len() as f32 / weak.len() as f32)));
        assert!(larger[0].starts_with(&strong) && larger[1].starts_with(&weak));
        assert!(strata.above(0, strata.threshold(&[(0, 1.0)], 10_000)).all(|(_, shown)| shown == 1.0));
    }
}
