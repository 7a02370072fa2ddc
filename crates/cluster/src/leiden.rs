//! Flat communities of high modularity, by the Leiden algorithm (Traag, Waltman and van Eck, 2019).
//! A round costs a small multiple of the number of edges.
//!
//! The refinement joins each node to the subcommunity that gains most, where the paper draws one at
//! random: the random order of nodes varies the result enough. Only refined parts are ever merged,
//! and the result is the nodes of the last level, so every community is connected.

use std::borrow::Cow;

use fastrand::Rng;
use orograph_graph::{Tallies, Tally};
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::modularity::{Level, Partition};
use crate::moves::move_nodes;

/// The communities of one job of the refinement have about this many nodes in all.
const NODES_PER_JOB: usize = 512;

/// How hard to try.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// Each round starts from the result of the one before.
    pub rounds: u32,
    /// Nodes are moved until a sweep raises modularity by no more than this.
    pub least_gain: f64,
}

/// Connected communities, and their modularity.
pub fn leiden(
    level: &Level,
    effort: Effort,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<(Partition, f64), Cancelled> {
    let mut result = (Partition::singletons(level.node_count()), 0.0);
    for _ in 0..effort.rounds {
        result = improve(level, result.0, effort.least_gain, rng, progress)?;
    }
    Ok(result)
}

/// The first step of Leiden alone: small connected parts that lie within communities.
pub fn first_parts(
    level: &Level,
    least_gain: f64,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Partition, Cancelled> {
    let partition = move_nodes(level, Partition::singletons(level.node_count()), least_gain, rng, progress)?;
    refine(level, &partition, rng, progress)
}

/// Connected communities, after single nodes have moved between those of `start`, which was found on a coarser graph.
pub fn moved_singly(
    level: &Level,
    start: Partition,
    least_gain: f64,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Partition, Cancelled> {
    let moved = move_nodes(level, start, least_gain, rng, progress)?;
    let (of, count) = level.graph.components_by(|a, b| moved.of[a as usize] == moved.of[b as usize]);
    // A node that left may have cut its community in two, and the smaller piece may fit better elsewhere.
    let mut pieces = Partition { of, count };
    let (joined, _) =
        improve(&level.merge(&pieces, progress)?, Partition::singletons(count), least_gain, rng, progress)?;
    pieces.of.iter_mut().for_each(|piece| *piece = joined.of[*piece as usize]);
    Ok(Partition { count: joined.count, ..pieces })
}

fn improve(
    finest: &Level,
    mut partition: Partition,
    least_gain: f64,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<(Partition, f64), Cancelled> {
    let (mut level, mut merges) = (Cow::Borrowed(finest), Vec::new());
    loop {
        partition = move_nodes(&level, partition, least_gain, rng, progress)?;
        if partition.count == level.node_count() {
            break;
        }
        let parts = refine(&level, &partition, rng, progress)?;
        if parts.count == level.node_count() {
            break;
        }
        let mut coarse = vec![0; parts.count];
        parts.of.iter().zip(&partition.of).for_each(|(&part, &community)| coarse[part as usize] = community);
        partition.of = coarse;
        level = Cow::Owned(level.merge(&parts, progress)?);
        merges.push(parts.of);
    }
    let mut result = Partition::singletons(level.node_count());
    for mut finer in merges.into_iter().rev() {
        finer.iter_mut().for_each(|part| *part = result.of[*part as usize]);
        result.of = finer;
    }
    Ok((result, level.modularity()))
}

/// Grows well-connected parts inside each community, from single nodes.
fn refine(
    level: &Level,
    partition: &Partition,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Partition, Cancelled> {
    let (mut nodes, starts) = partition.sorted();
    let (mut jobs, mut first) = (Vec::new(), 0);
    for (next, &[start, end]) in (1..).zip(starts.array_windows()) {
        rng.shuffle(&mut nodes[start..end]);
        if end - starts[first] >= NODES_PER_JOB || next == partition.count {
            jobs.push(&starts[std::mem::replace(&mut first, next)..=next]);
        }
    }
    let mut place = vec![0; level.node_count()];
    (0..).zip(&nodes).for_each(|(index, &node)| place[node as usize] = index);

    let tallies = Tallies::new(starts.array_windows().map(|[start, end]| end - start + 1).max().unwrap_or(0));
    let refine_job = |starts: &&[usize]| {
        let mut labels = Vec::with_capacity(starts[starts.len() - 1] - starts[0]);
        let mut community = Community {
            level,
            place: &place,
            first: 0,
            members: &[],
            part_of: Vec::new(),
            parts: Vec::new(),
        };
        tallies.with(|tally| {
            for &[start, end] in starts.array_windows() {
                (community.first, community.members) = (start as u32, &nodes[start..end]);
                community.grow_parts(tally);
                labels.extend(community.part_of[..end - start].iter().map(|part| start as u32 + part));
            }
        });
        progress.check().map(|()| labels)
    };
    let labels = jobs.par_iter().map(refine_job).collect::<Result<Vec<_>, _>>()?.concat();
    Ok(Partition::from_labels(place.iter().map(|&index| labels[index as usize]).collect(), labels.len()))
}

/// One community, whose members are numbered from 0.
struct Community<'a> {
    level: &'a Level<'a>,
    /// The number of a member is its place less `first`.
    place: &'a [u32],
    first: u32,
    members: &'a [u32],
    /// The part of each member, and then one part for all that lies outside.
    part_of: Vec<u32>,
    parts: Vec<Part>,
}

#[derive(Clone, Copy)]
struct Part {
    volume: f64,
    /// The weight to the rest of the community, once it has more than one node. A single node is well
    /// connected, or it would have left.
    outward: Option<f64>,
}

impl Community<'_> {
    /// The member at the end of each arc of a member, or the number of members for any other node.
    #[inline(always)]
    fn arcs(&self, member: usize) -> impl Iterator<Item = (usize, f32)> {
        let number =
            |node: u32| (self.place[node as usize].wrapping_sub(self.first) as usize).min(self.members.len());
        self.level.graph.arcs(self.members[member]).map(move |(next, weight)| (number(next), weight))
    }

    fn grow_parts(&mut self, tally: &mut Tally) {
        let (count, chance) = (self.members.len(), self.level.chance);
        self.part_of.clear();
        self.part_of.extend(0..=count as u32);
        self.parts.clear();
        self.parts.extend(
            self.members
                .iter()
                .map(|&node| Part { volume: self.level.volumes[node as usize], outward: None }),
        );
        let total: f64 = self.parts.iter().map(|part| part.volume).sum();

        for own in 0..count {
            let Part { volume, outward: None } = self.parts[own] else { continue };
            tally.add_all(self.arcs(own).map(|(next, weight)| (self.part_of[next], weight)));
            let (mut inner_weight, mut best_gain, mut best) = (0.0, 0.0, None);
            tally.drain(|number, weight| {
                let Some(part) = self.parts.get(number as usize) else { return };
                let gain = f64::from(weight) - chance * volume * part.volume;
                inner_weight += f64::from(weight);
                if gain > best_gain
                    && part
                        .outward
                        .is_none_or(|outward| outward >= chance * part.volume * (total - part.volume))
                {
                    (best_gain, best) = (gain, Some((number as usize, f64::from(weight))));
                }
            });
            if let Some((number, weight)) = best {
                let inner = |(next, weight): (usize, f32)| f64::from(weight) * f64::from(next < count);
                let outward =
                    self.parts[number].outward.unwrap_or_else(|| self.arcs(number).map(inner).sum());
                self.parts[number] = Part {
                    volume: self.parts[number].volume + volume,
                    outward: Some(outward + inner_weight - 2.0 * weight),
                };
                self.part_of[own] = number as u32;
            }
        }
    }
}
