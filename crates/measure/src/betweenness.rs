//! Node and edge betweenness by Brandes's algorithm, at O(edges) for each source, or O(edges log nodes) with weights.
//!
//! In place of a list of predecessors for each node, one flat list holds the arcs on shortest paths. Paths are counted forwards
//! through it, and dependencies backwards.

use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::arcs::Arcs;
use crate::measure::Measured;
use crate::search::Search;
use crate::sources::{Sources, run_in_order};
use crate::subgraph::Subgraph;

/// A large lattice has more shortest paths than a float can count. From here on, their logarithms are counted.
const MOST_PATHS: f64 = 1e280;

/// The betweenness of each node of the graph.
pub fn of_nodes(arcs: &Arcs, samples: u32, progress: &Progress) -> Result<Measured, Cancelled> {
    let sources = Sources::new(arcs, samples, 1.0);
    let sums = sum_over::<2>(arcs, &sources, progress)?;
    let share = if arcs.is_symmetric { 0.5 } else { 1.0 };
    let values = Vec::from_iter(sums.iter().zip(&sources.scales).map(|(sum, scale)| sum * scale * share));
    Ok(Measured { values: arcs.by_node(&values), estimate: sources.estimate })
}

/// The betweenness of each edge of the graph. Repeats all have that of their pair, and a self-loop has 0.
pub fn of_edges(
    subgraph: Subgraph,
    arcs: &Arcs,
    samples: u32,
    progress: &Progress,
) -> Result<Measured, Cancelled> {
    let sources = Sources::new(arcs, samples, 1.0);
    let sums = sum_over::<3>(arcs, &sources, progress)?;
    let flow = |ends: [u32; 2]| {
        arcs.find(ends).map_or(0.0, |arc| sums[arc] * sources.scales[arcs.heads[arc] as usize])
    };
    let value = |(edge, &[a, b]): (usize, &[u32; 2])| match () {
        () if !subgraph.has_edge(edge) => f64::NAN,
        () if arcs.is_symmetric => 0.5 * (flow([a, b]) + flow([b, a])),
        () if subgraph.graph.is_directed(edge) => flow([a, b]),
        () => flow([a, b]) + flow([b, a]),
    };
    Ok(Measured {
        values: subgraph.graph.edges.par_iter().enumerate().map(value).collect(),
        estimate: sources.estimate,
    })
}

/// The dependencies of all sources on each node or, if `N` is 3, on each arc.
fn sum_over<const N: usize>(
    arcs: &Arcs,
    sources: &Sources,
    progress: &Progress,
) -> Result<Vec<f64>, Cancelled> {
    progress.begin("Measuring betweenness", sources.nodes.len() as u64);
    let length = if N == 3 { arcs.heads.len() } else { arcs.node_count() };
    let new_scratch =
        || (Search::<N>::new(arcs), vec![0.0; arcs.node_count()], vec![[0.0; 2]; arcs.node_count()]);
    let run = |(search, paths, shares): &mut (Search<N>, Vec<f64>, Vec<[f64; 2]>), job: &&[(u32, u32)]| {
        let mut sums = vec![0.0; length];
        for &source in *job {
            search.run(arcs, source);
            accumulate(search, paths, shares, &mut sums);
            progress.advance(1)?;
        }
        Ok(sums)
    };
    let mut total = vec![0.0; length];
    let merge = |sums: Vec<f64>| total.iter_mut().zip(sums).for_each(|(total, part)| *total += part);
    run_in_order(&sources.jobs(arcs), arcs, new_scratch, run, merge).map(|()| total)
}

/// Adds the dependencies of one source. `shares` gets 1 and the dependency of each node, both over its number of paths, so that an
/// arc needs no division. `paths` is all 0 before and after.
fn accumulate<const N: usize>(
    search: &Search<N>,
    paths: &mut [f64],
    shares: &mut [[f64; 2]],
    sums: &mut [f64],
) {
    let reached = search.reached();
    paths[reached[0] as usize] = 1.0;
    search.on_paths().iter().for_each(|arc| paths[arc[1] as usize] += paths[arc[0] as usize]);
    let mut overflows = false;
    for &node in reached {
        shares[node as usize] = [paths[node as usize].recip(), 0.0];
        overflows |= paths[node as usize] > MOST_PATHS;
    }
    if overflows {
        return accumulate_logarithms(search, paths, shares, sums);
    }
    for arc in search.on_paths().iter().rev() {
        let [own, passed] = shares[arc[1] as usize];
        shares[arc[0] as usize][1] += own + passed;
        if N == 3 {
            sums[arc[N - 1] as usize] += paths[arc[0] as usize] * (own + passed);
        }
    }
    paths[reached[0] as usize] = 0.0;
    for &node in reached {
        let count = std::mem::take(&mut paths[node as usize]);
        if N == 2 {
            sums[node as usize] += count * shares[node as usize][1];
        }
    }
}

/// [`accumulate`] for any number of paths. `shares` gets the dependencies themselves.
#[cold]
fn accumulate_logarithms<const N: usize>(
    search: &Search<N>,
    paths: &mut [f64],
    shares: &mut [[f64; 2]],
    sums: &mut [f64],
) {
    let reached = search.reached();
    reached.iter().for_each(|&node| paths[node as usize] = f64::NEG_INFINITY);
    paths[reached[0] as usize] = 0.0;
    for arc in search.on_paths() {
        let (from, to) = (paths[arc[0] as usize], paths[arc[1] as usize]);
        paths[arc[1] as usize] = from.max(to) + (-(from - to).abs()).exp().ln_1p();
    }
    for arc in search.on_paths().iter().rev() {
        let (tail, head) = (arc[0] as usize, arc[1] as usize);
        let flow = (paths[tail] - paths[head]).exp() * (1.0 + shares[head][1]);
        shares[tail][1] += flow;
        if N == 3 {
            sums[arc[N - 1] as usize] += flow;
        }
    }
    for &node in &reached[1..] {
        paths[node as usize] = 0.0;
        if N == 2 {
            sums[node as usize] += shares[node as usize][1];
        }
    }
}
