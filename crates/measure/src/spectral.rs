//! The centralities that are eigenvectors: Bonacich's, Kleinberg's hubs and authorities, and Brin and Page's PageRank.

use orograph_stage::{Cancelled, Progress};

use crate::arcs::Arcs;
use crate::eigenpair::{self, Eigenvector};
use crate::measure::Measured;

/// Below this share of the greatest, an entry is what is left of 0 when the iteration ends.
const NOISE: f64 = 1e-10;

/// An eigenvector by the nodes of the graph, with 1 as its greatest entry. With no edges, all are 1.
fn scaled(arcs: &Arcs, (vector, estimate): Eigenvector) -> Measured {
    let greatest = vector.iter().fold(0.0, |greatest, part| part.abs().max(greatest));
    let share = |part: &f64| if greatest > 0.0 { part.abs() / greatest } else { 1.0 };
    let values =
        Vec::from_iter(vector.iter().map(share).map(|share| if share < NOISE { 0.0 } else { share }));
    Measured { values: arcs.by_node(&values), estimate }
}

/// A node is as central as those that lead to it together.
pub fn eigenvector(backward: &Arcs, progress: &Progress) -> Result<Measured, Cancelled> {
    let found = match backward.is_symmetric {
        true => eigenpair::of_symmetric(backward, |vector| backward.times(vector), progress)?,
        false => match sinks_if_acyclic(backward) {
            Some(sinks) => (sinks, None),
            None => eigenpair::of_any(backward, progress)?,
        },
    };
    Ok(scaled(backward, found))
}

/// Every eigenvalue of an acyclic graph is 0. Then igraph gives 1 to the nodes that lead nowhere, and 0 to all others.
fn sinks_if_acyclic(backward: &Arcs) -> Option<Vec<f64>> {
    let heads = |node: u32| {
        backward.span(node).filter(|&arc| backward.weight(arc) > 0.0).map(|arc| backward.heads[arc])
    };
    let (nodes, mut outdegrees) = (0..backward.node_count() as u32, vec![0u32; backward.node_count()]);
    nodes.clone().flat_map(heads).for_each(|head| outdegrees[head as usize] += 1);
    let sinks = outdegrees.iter().map(|&count| f64::from(count == 0)).collect();
    let mut peeled = Vec::from_iter(nodes.filter(|&node| outdegrees[node as usize] == 0));
    while let Some(node) = peeled.pop() {
        for head in heads(node) {
            outdegrees[head as usize] -= 1;
            peeled.extend((outdegrees[head as usize] == 0).then_some(head));
        }
    }
    outdegrees.iter().all(|&count| count == 0).then_some(sinks)
}

/// The hub and the authority scores. Without direction, both are the eigenvector centrality.
pub fn hubs_and_authorities(
    forward: &Arcs,
    backward: &Arcs,
    progress: &Progress,
) -> Result<[Measured; 2], Cancelled> {
    if forward.is_symmetric {
        return eigenvector(forward, progress).map(|measured| [measured.clone(), measured]);
    }
    let (hubs, estimate) =
        eigenpair::of_symmetric(forward, |vector| forward.times(&backward.times(vector)), progress)?;
    Ok([hubs.clone(), backward.times(&hubs)].map(|vector| scaled(forward, (vector, estimate))))
}

/// A walk that reaches a node with no way on starts again anywhere.
pub fn page_rank(backward: &Arcs, progress: &Progress) -> Result<Measured, Cancelled> {
    const DAMPING: f64 = 0.85;
    const TOLERANCE: f64 = 1e-10;
    /// Each sweep shrinks the change by the damping at least, so it takes no more than this many.
    const MOST_SWEEPS: u64 = 150;
    progress.begin("Measuring PageRank", MOST_SWEEPS);
    let (count, mut strengths) = (backward.node_count() as f64, vec![0.0; backward.node_count()]);
    backward.iter().for_each(|(_, from, weight)| strengths[from] += weight);
    let mut ranks = vec![1.0 / count; strengths.len()];
    for _ in 0..MOST_SWEEPS {
        progress.advance(1)?;
        let stranded: f64 = ranks
            .iter()
            .zip(&strengths)
            .filter(|(_, strength)| **strength == 0.0)
            .map(|(rank, _)| rank)
            .sum();
        let base = (1.0 - DAMPING + DAMPING * stranded) / count;
        let mut next = backward
            .times(&Vec::from_iter(ranks.iter().zip(&strengths).map(|(rank, strength)| rank / strength)));
        next.iter_mut().for_each(|received| *received = base + DAMPING * *received);
        let change: f64 = ranks.iter().zip(&next).map(|(old, new)| (old - new).abs()).sum();
        ranks = next;
        if change < TOLERANCE {
            break;
        }
    }
    Ok(Measured { values: backward.by_node(&ranks), estimate: None })
}
