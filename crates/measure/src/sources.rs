//! The nodes that shortest paths start from, and how their searches share the cores.
//!
//! A component has all its nodes as sources or, if it has more than the sample size, a uniform sample of that size (Brandes and
//! Pich). So small components are always exact. The size follows from the graph and never from a clock, so results repeat.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use orograph_stage::Cancelled;
use rayon::prelude::*;

use crate::arcs::Arcs;
use crate::measure::Estimate;

/// The arcs that breadth-first searches scan in about a minute on two cores.
const EXACT_BUDGET: f64 = 7e10;
/// What a node costs a search, in arcs.
const NODE_COST: f64 = 12.0;
/// How many times as slow Dijkstra's search is.
const WEIGHTED_COST: f64 = 6.0;
/// The share of the budget that a sample gets. Larger graphs miss the cache, and so are slower for each arc.
const SAMPLE_SHARE: f64 = 0.15;
const LEAST_SAMPLE: usize = 128;

pub struct Sources {
    /// Each source, with the number of its component.
    pub nodes: Vec<(u32, u32)>,
    /// For each node, how many nodes a source of its component stands for.
    pub scales: Vec<f64>,
    pub estimate: Option<Estimate>,
}

impl Sources {
    /// `samples` is the setting. `speedup` is how many times as fast as one search for each source the algorithm is at least.
    pub fn new(arcs: &Arcs, samples: u32, speedup: f64) -> Self {
        let spans = &arcs.components.spans;
        let slowdown = if arcs.weights.is_empty() { 1.0 } else { WEIGHTED_COST };
        let cost =
            |span: &Range<usize>| slowdown * (arcs.count_from(span) as f64 + NODE_COST * span.len() as f64);
        let size = match samples {
            0 if spans.iter().map(|span| span.len() as f64 * cost(span)).sum::<f64>()
                <= speedup * EXACT_BUDGET =>
            {
                usize::MAX
            }
            0 => ((SAMPLE_SHARE * EXACT_BUDGET / cost(&(0..arcs.node_count()))) as usize).max(LEAST_SAMPLE),
            samples => samples as usize,
        };
        let (mut nodes, mut scales) = (Vec::new(), Vec::new());
        for (component, span) in (0..).zip(spans) {
            let all = span.start as u32..span.end as u32;
            let mut chosen = if span.len() <= size {
                all.collect()
            } else {
                orograph_stage::rng_for(0, component.into()).choose_multiple(all, size)
            };
            chosen.sort_unstable();
            scales.resize(span.end, span.len() as f64 / chosen.len() as f64);
            nodes.extend(chosen.into_iter().map(|node| (node, component)));
        }
        let estimate = (nodes.len() < arcs.node_count()).then_some(Estimate::Sampled(size));
        Self { nodes, scales, estimate }
    }

    /// Fixed runs of sources, each enough work to be worth sums of its own.
    pub fn jobs(&self, arcs: &Arcs) -> Vec<&[(u32, u32)]> {
        let work = |&(_, component): &(u32, u32)| {
            let span = &arcs.components.spans[component as usize];
            arcs.count_from(span) + span.len()
        };
        let enough = (arcs.heads.len() + arcs.node_count()).max(1 << 22);
        let mut sum = 0;
        let jobs = self.nodes.split_inclusive(|source| {
            sum += work(source);
            sum >= enough && std::mem::take(&mut sum) > 0
        });
        jobs.collect()
    }
}

/// Runs jobs on all cores, and gives their results to `merge` in order, so that sums of floats do not depend on the number of
/// threads. A job borrows scratch space that `new_scratch` makes.
pub fn run_in_order<J: Sync, S: Send, R: Send>(
    jobs: &[J],
    arcs: &Arcs,
    new_scratch: impl Fn() -> S + Sync,
    run: impl Fn(&mut S, &J) -> Result<R, Cancelled> + Sync,
    mut merge: impl FnMut(R),
) -> Result<(), Cancelled> {
    let idle = Mutex::new(Vec::new());
    let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
    let run = |job: &J| {
        let spare = idle().pop();
        let mut scratch = spare.unwrap_or_else(&new_scratch);
        let result = run(&mut scratch, job);
        idle().push(scratch);
        result
    };
    // The results of a wave are held at once, and each is as large as the graph.
    let jobs_per_thread = ((1 << 23) / (arcs.heads.len() + arcs.node_count() + 1)).clamp(1, 16);
    for wave in jobs.chunks(jobs_per_thread * rayon::current_num_threads()) {
        let results: Result<Vec<R>, Cancelled> = wave.par_iter().with_max_len(1).map(run).collect();
        results?.into_iter().for_each(&mut merge);
    }
    Ok(())
}
