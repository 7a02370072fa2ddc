//! Closeness, harmonic centrality, the diameter and the mean path length, from one pass over all distances.
//!
//! Without weights, 256 breadth-first searches run at once, each in one bit (Then and others, "The More the Merrier"). Distances
//! are summed at the node that a search reaches, so arcs must be given backwards, and a sample of sources serves every node
//! (Eppstein and Wang).

use orograph_stage::{Cancelled, Progress};

use crate::arcs::Arcs;
use crate::measure::Measured;
use crate::search::Search;
use crate::sources::{Sources, run_in_order};

/// A bit for each search of a batch.
type Lanes = [u64; 4];
const BATCH: usize = 256;
/// How many times as fast a batch is as its searches one by one: in a small world of at most this depth, where they come to a
/// node in few rounds, and on a road network.
const SMALL_WORLD_DEPTH: usize = 24;
const BATCH_SPEEDUPS: [f64; 2] = [14.0, 4.5];

pub struct Distances {
    pub closeness: Measured,
    pub harmonic: Measured,
    /// The diameter and the mean path length.
    pub path_lengths: Measured,
}

/// For each node the number of sources that reach it, the sum of their distances, and the sum of the inverses. Then the greatest
/// distance.
type Sums = (Vec<[f64; 3]>, f64);

pub fn distances(backward: &Arcs, samples: u32, progress: &Progress) -> Result<Distances, Cancelled> {
    let (arcs, count) = (backward, backward.node_count());
    let sources = Sources::new(
        arcs,
        samples,
        if arcs.weights.is_empty() {
            BATCH_SPEEDUPS[usize::from(arcs.components.depth > SMALL_WORLD_DEPTH)]
        } else {
            1.0
        },
    );
    progress.begin("Measuring distances", sources.nodes.len() as u64);
    let (mut totals, mut diameter) = (vec![[0.0; 3]; count], 0f64);
    let merge = |(sums, greatest): Sums| {
        totals
            .as_flattened_mut()
            .iter_mut()
            .zip(sums.as_flattened())
            .for_each(|(total, part)| *total += part);
        diameter = diameter.max(greatest);
    };
    if arcs.weights.is_empty() {
        let nodes = in_balls(arcs, &sources);
        // Many small components are quick to search, and would be slow to merge batch by batch.
        let jobs = Vec::from_iter(nodes.chunks(BATCH * (nodes.len() / (1024 * BATCH) + 1)));
        let run = |lanes: &mut [Vec<Lanes>; 3], job: &&[u32]| {
            let mut sums = (vec![[0.0; 3]; count], 0.0);
            job.chunks(BATCH)
                .try_for_each(|batch| search_batch(arcs, batch, lanes, &mut sums, progress))
                .map(|()| sums)
        };
        run_in_order(&jobs, arcs, || [(); 3].map(|()| vec![Lanes::default(); count]), run, merge)?;
    } else {
        let run = |search: &mut Search<0>, job: &&[(u32, u32)]| {
            let mut sums = (vec![[0.0; 3]; count], 0.0);
            for &(source, _) in *job {
                search.dijkstra(arcs, source);
                search.reached()[1..]
                    .iter()
                    .for_each(|&node| add(&mut sums, node, 1.0, search.distances[node as usize]));
                progress.advance(1)?;
            }
            Ok(sums)
        };
        run_in_order(&sources.jobs(arcs), arcs, || Search::new(arcs), run, merge)?;
    }
    let scaled =
        |part: usize| totals.iter().zip(&sources.scales).map(move |(sums, scale)| sums[part] * scale);
    let closeness = Vec::from_iter(totals.iter().map(|[reached, sum, _]| reached / sum));
    let harmonic = Vec::from_iter(scaled(2).map(|sum| sum / (count.max(2) - 1) as f64));
    let measured = |values| Measured { values, estimate: sources.estimate };
    Ok(Distances {
        closeness: measured(arcs.by_node(&closeness)),
        harmonic: measured(arcs.by_node(&harmonic)),
        path_lengths: measured(vec![diameter, scaled(1).sum::<f64>() / scaled(0).sum::<f64>()]),
    })
}

#[inline]
fn add((sums, greatest): &mut Sums, node: u32, sources: f64, distance: f64) {
    let [reached, sum, inverse_sum] = &mut sums[node as usize];
    (*reached, *sum, *inverse_sum) =
        (*reached + sources, *sum + sources * distance, *inverse_sum + sources / distance);
    *greatest = greatest.max(distance);
}

/// The sources in an order in which those of a batch lie close together, so that their searches reach a node in few rounds.
fn in_balls(arcs: &Arcs, sources: &Sources) -> Vec<u32> {
    let (mut is_waiting, mut order) =
        (vec![false; arcs.node_count()], Vec::with_capacity(sources.nodes.len()));
    sources.nodes.iter().for_each(|&(node, _)| is_waiting[node as usize] = true);
    for &(first, _) in &sources.nodes {
        let (mut next, full) = (order.len(), (order.len() + 1).next_multiple_of(BATCH));
        order.extend(std::mem::take(&mut is_waiting[first as usize]).then_some(first));
        while let Some(&node) = order.get(next).filter(|_| order.len() < full) {
            let waiting =
                arcs.heads_of(node).iter().filter(|&&head| std::mem::take(&mut is_waiting[head as usize]));
            order.extend(waiting.take(full - order.len()));
            next += 1;
        }
    }
    order
}

/// Searches from up to [`BATCH`] sources. For each node, the lanes say which searches have seen it, which are at it, and which
/// come to it next. They are all 0 before and after.
fn search_batch(
    arcs: &Arcs,
    batch: &[u32],
    [seen, present, coming]: &mut [Vec<Lanes>; 3],
    sums: &mut Sums,
    progress: &Progress,
) -> Result<(), Cancelled> {
    const NONE: Lanes = [0; 4];
    let is_empty = |lanes: Lanes| lanes.iter().fold(0, |any, word| any | word) == 0;
    for (lane, &source) in batch.iter().enumerate() {
        present[source as usize][lane / 64] = 1 << (lane % 64);
        seen[source as usize] = present[source as usize];
    }
    let (mut frontier, mut visited, mut touched, mut distance) =
        (batch.to_vec(), batch.to_vec(), Vec::new(), 0.0);
    while !frontier.is_empty() {
        progress.check()?;
        distance += 1.0;
        for node in frontier.drain(..) {
            let lanes = std::mem::take(&mut present[node as usize]);
            for &head in arcs.heads_of(node) {
                let known = &mut coming[head as usize];
                if is_empty(*known) {
                    touched.push(head);
                }
                *known = std::array::from_fn(|word| known[word] | lanes[word]);
            }
        }
        for node in touched.drain(..) {
            let (before, lanes) = (seen[node as usize], std::mem::take(&mut coming[node as usize]));
            let new: Lanes = std::array::from_fn(|word| lanes[word] & !before[word]);
            if !is_empty(new) {
                visited.extend(is_empty(before).then_some(node));
                (seen[node as usize], present[node as usize]) =
                    (std::array::from_fn(|word| before[word] | new[word]), new);
                add(sums, node, new.iter().map(|word| word.count_ones()).sum::<u32>().into(), distance);
                frontier.push(node);
            }
        }
    }
    visited.into_iter().for_each(|node| seen[node as usize] = NONE);
    progress.advance(batch.len() as u64)
}
