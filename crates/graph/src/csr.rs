//! Lists of items, one for each row, in one allocation, and ways to fill them on all cores.

use std::ops::Range;

use rayon::prelude::*;

/// The items that one job reads, and the jobs whose results are held at once before they are joined.
const WORK_PER_JOB: usize = 1 << 15;
const JOBS_PER_WAVE: usize = 64;
/// Scattering sorts items into bands of rows first. A band's items fit the cache.
const BAND_BITS: u32 = 13;
const SCATTERING_JOBS: usize = 32;

/// Compressed rows.
#[derive(Debug, Clone, PartialEq)]
pub struct Csr<T> {
    pub(crate) starts: Vec<usize>,
    pub(crate) items: Vec<T>,
}

impl<T: Copy + Send + Sync> Csr<T> {
    /// No rows yet, with room for so many rows and items.
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(items) }
    }

    /// Adds a row with whatever `fill` appends to the items.
    #[inline]
    pub fn push_row(&mut self, fill: impl FnOnce(&mut Vec<T>)) {
        fill(&mut self.items);
        self.starts.push(self.items.len());
    }

    /// Builds `count` rows on all cores: `fill` pushes a range of them. `work` is about how many
    /// items it reads in all, and `capacity` how many it pushes.
    pub fn build(
        count: usize,
        work: usize,
        capacity: usize,
        fill: impl Fn(Range<u32>, &mut Self) + Sync,
    ) -> Self {
        let mut all = Self::with_capacity(count, capacity);
        let rows_per_job = count.div_ceil(work / WORK_PER_JOB + 1).max(1);
        let firsts: Vec<usize> = (0..count).step_by(rows_per_job).collect();
        if firsts.len() <= 8 {
            fill(0..count as u32, &mut all);
            return all;
        }
        for wave in firsts.chunks(JOBS_PER_WAVE) {
            let part = |&first: &usize| {
                let mut part = Self::with_capacity(rows_per_job, capacity / firsts.len() * 5 / 4);
                fill(first as u32..count.min(first + rows_per_job) as u32, &mut part);
                part
            };
            for part in wave.par_iter().map(part).collect::<Vec<_>>() {
                all.starts.extend(part.starts[1..].iter().map(|end| all.items.len() + end));
                all.items.extend(part.items);
            }
        }
        all
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items of one row.
    #[inline]
    pub fn row(&self, row: u32) -> &[T] {
        self.run(row..row + 1)
    }

    /// The items of consecutive rows.
    #[inline]
    pub fn run(&self, rows: Range<u32>) -> &[T] {
        &self.items[self.starts[rows.start as usize]..self.starts[rows.end as usize]]
    }
}

impl<T: Copy + Default + Send + Sync> Csr<(u32, T)> {
    /// Lists each edge in the rows of both its ends, as the other end and what `describe` says of
    /// the edge's number. `renumber` gives the row of an end. Loops are left out. A row is sorted by
    /// the other end, and then by the edge's number.
    pub fn of_edges(
        count: usize,
        edges: &[[u32; 2]],
        renumber: impl Fn(u32) -> u32 + Sync,
        describe: impl Fn(usize) -> T + Sync,
    ) -> Self {
        let band_count = count.div_ceil(1 << BAND_BITS);
        let edges_per_job = edges.len().div_ceil(SCATTERING_JOBS).max(WORK_PER_JOB);
        let visit_edges = |job: usize, visit: &mut dyn FnMut(&[[u32; 2]], usize)| {
            let own = &edges[job * edges_per_job..edges.len().min((job + 1) * edges_per_job)];
            for (first, batch) in (job * edges_per_job..).step_by(1024).zip(own.chunks(1024)) {
                visit(&batch.iter().map(|&[a, b]| [renumber(a), renumber(b)]).collect::<Vec<_>>(), first);
            }
        };
        let count_job = |job: usize| {
            let mut sizes = vec![0; band_count];
            visit_edges(job, &mut |batch, _| {
                batch
                    .iter()
                    .filter(|[a, b]| a != b)
                    .flatten()
                    .for_each(|end| sizes[(end >> BAND_BITS) as usize] += 1);
            });
            sizes
        };
        let sizes: Vec<Vec<usize>> =
            (0..edges.len().div_ceil(edges_per_job)).into_par_iter().map(count_job).collect();
        let band_sizes = (0..band_count).map(|band| sizes.iter().map(|job| job[band]).sum::<usize>());

        // Each job has its own piece of each band, and notes the row within the band beside each item.
        let total = band_sizes.clone().sum();
        let (mut items, mut rows) = (vec![Default::default(); total], vec![0u16; total]);
        let piece_sizes = (0..band_count).flat_map(|band| sizes.iter().map(move |job| job[band]));
        let mut pieces: Vec<Vec<_>> = sizes.iter().map(|_| Vec::with_capacity(band_count)).collect();
        let split =
            split_by(&mut items, piece_sizes.clone()).into_iter().zip(split_by(&mut rows, piece_sizes));
        split
            .enumerate()
            .for_each(|(index, (items, rows))| pieces[index % sizes.len()].push(items.iter_mut().zip(rows)));
        pieces.into_par_iter().enumerate().for_each(|(job, mut pieces)| {
            visit_edges(job, &mut |batch, first| {
                for (edge, &[a, b]) in (first..).zip(batch).filter(|(_, [a, b])| a != b) {
                    for (from, to) in [(a, b), (b, a)] {
                        let (item, row) =
                            pieces[(from >> BAND_BITS) as usize].next().expect("the arcs were counted");
                        (*item, *row) = ((to, describe(edge)), (from % (1 << BAND_BITS)) as u16);
                    }
                }
            });
        });

        let sort_band =
            |unsorted: &mut Vec<(u32, T)>, (band, (items, rows)): (usize, (&mut [(u32, T)], &mut [u16]))| {
                items[..].clone_into(unsorted);
                let keyed = rows.iter().map(|&row| usize::from(row)).zip(unsorted.iter().copied());
                let starts = distribute((count - (band << BAND_BITS)).min(1 << BAND_BITS), keyed, items);
                starts.array_windows().for_each(|&[start, end]| items[start..end].sort_by_key(|arc| arc.0));
                starts
            };
        let bands =
            split_by(&mut items, band_sizes.clone()).into_par_iter().zip(split_by(&mut rows, band_sizes));
        let mut starts = Vec::with_capacity(count + 1);
        starts.push(0);
        for band in bands.enumerate().map_init(Vec::new, sort_band).collect::<Vec<_>>() {
            let before = starts[starts.len() - 1];
            starts.extend(band[1..].iter().map(|end| before + end));
        }
        Self { starts, items }
    }
}

/// A stable counting sort of `items` by their keys into `sorted`. Returns where each key starts,
/// and where the last one ends.
pub fn distribute<T>(
    key_count: usize,
    items: impl Iterator<Item = (usize, T)> + Clone,
    sorted: &mut [T],
) -> Vec<usize> {
    let mut starts = vec![0; key_count + 2];
    items.clone().for_each(|(key, _)| starts[key + 2] += 1);
    (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
    items.for_each(|(key, item)| {
        sorted[starts[key + 1]] = item;
        starts[key + 1] += 1;
    });
    starts.pop();
    starts
}

/// Consecutive pieces of the given sizes.
fn split_by<T>(mut items: &mut [T], sizes: impl Iterator<Item = usize>) -> Vec<&mut [T]> {
    sizes.map(|size| items.split_off_mut(..size).expect("the sizes add up to the length")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_made_in_bands_and_waves_are_those_made_one_by_one() {
        let (count, mut rng) = (150_000, orograph_stage::rng_for(0, 0));
        let edges: Vec<[u32; 2]> = (0..600_000).map(|_| [rng.u32(..count), rng.u32(..50)]).collect();
        let mut lists = vec![Vec::new(); count as usize];
        for (edge, &[a, b]) in edges.iter().enumerate().filter(|(_, [a, b])| a != b) {
            lists[a as usize].push((b, edge));
            lists[b as usize].push((a, edge));
        }
        lists.iter_mut().for_each(|list| list.sort());

        let scattered = Csr::of_edges(count as usize, &edges, |node| node, |edge| edge);
        assert!((0..count).all(|row| scattered.row(row) == lists[row as usize]));
        let built = Csr::build(count as usize, 5_000_000, 0, |rows, part| {
            rows.for_each(|row| part.push_row(|items| items.extend(&lists[row as usize])));
        });
        assert_eq!(built, scattered);
    }
}
