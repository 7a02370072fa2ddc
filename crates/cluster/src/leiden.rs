//! Flat communities of high modularity, by the Leiden algorithm (Traag, Waltman and van Eck, 2019).
//! A round costs a small multiple of the number of edges.
//!
//! The refinement joins each node to the subcommunity that gains most, where the paper draws one at
//! random: the random order of nodes varies the result enough. A last pass splits any community
//! that is not connected, which can only raise modularity.

use std::borrow::Cow;

use fastrand::Rng;
use orograph_graph::Tally;
use orograph_stage::{Cancelled, Progress};

use crate::modularity::{Level, Partition};

/// Connected communities after `rounds` rounds, each of which starts from the one before.
pub fn leiden(
    level: &Level,
    rounds: u32,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Partition, Cancelled> {
    let mut partition = Partition::singletons(level.node_count());
    for _ in 0..rounds {
        partition = improve(level, partition, rng, progress)?;
    }
    let (of, count) = level.graph.pieces(|a, b| partition.of[a as usize] == partition.of[b as usize]);
    Ok(Partition { of, count })
}

fn improve(
    finest: &Level,
    mut partition: Partition,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Partition, Cancelled> {
    let mut level = Cow::Borrowed(finest);
    let mut merged_into = Partition::singletons(finest.node_count()).of;
    loop {
        partition = level.move_nodes(partition, rng, progress)?;
        if partition.count == level.node_count() {
            break;
        }
        let mut parts = refine(&level, &partition, rng);
        if parts.count == level.node_count() {
            parts = partition.clone(); // Nothing merged; go on as Louvain would, so that the loop ends.
        }
        let mut coarse = vec![0; parts.count];
        parts.of.iter().zip(&partition.of).for_each(|(&part, &community)| coarse[part as usize] = community);
        merged_into.iter_mut().for_each(|node| *node = parts.of[*node as usize]);
        partition.of = coarse;
        level = Cow::Owned(level.merge(&parts));
    }
    merged_into.iter_mut().for_each(|node| *node = partition.of[*node as usize]);
    Ok(Partition { of: merged_into, count: partition.count })
}

/// Grows well-connected parts inside each community, from single nodes.
fn refine(level: &Level, partition: &Partition, rng: &mut Rng) -> Partition {
    let count = level.node_count();
    let totals = level.community_volumes(&partition.of);
    let inner_arcs = |node: u32| {
        let community = partition.of[node as usize];
        level.graph.arcs(node).iter().filter(move |arc| partition.of[arc.0 as usize] == community)
    };

    let mut part_of = Partition::singletons(count).of;
    let mut volumes = level.volumes.clone();
    // The pull between each part and the rest of its community.
    let mut outward: Vec<f64> =
        (0..count as u32).map(|node| inner_arcs(node).map(|&(_, pull)| f64::from(pull)).sum()).collect();
    let mut alone = vec![true; count];
    let mut tally = Tally::new(count);
    for node in level.shuffled_nodes(rng) {
        let (own, total) = (node as usize, totals[partition.of[node as usize] as usize]);
        let well_connected =
            |part: usize| outward[part] >= level.chance * volumes[part] * (total - volumes[part]);
        if !alone[own] || !well_connected(own) {
            continue;
        }
        inner_arcs(node).for_each(|&(next, pull)| tally.add(part_of[next as usize], pull));
        let (mut best_gain, mut best) = (0.0, None);
        tally.drain(|part, pull| {
            let gain = f64::from(pull) - level.chance * volumes[own] * volumes[part as usize];
            if gain > best_gain && well_connected(part as usize) {
                (best_gain, best) = (gain, Some((part as usize, f64::from(pull))));
            }
        });
        if let Some((part, pull)) = best {
            part_of[own] = part as u32;
            alone[part] = false;
            volumes[part] += volumes[own];
            outward[part] += outward[own] - 2.0 * pull;
        }
    }
    Partition::from_labels(part_of, count)
}
