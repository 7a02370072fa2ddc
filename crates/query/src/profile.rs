//! What each group of a partition of the nodes is like, and what joins it to the others. It costs O(edges log edges).

use std::cmp::Reverse;

use foldhash::HashMap;
use orograph_cluster::Typicality;
use orograph_measure::{MeasureSettings, Structure, Subgraph};
use orograph_stage::{Progress, StageError};
use rayon::prelude::*;

use crate::between::commonest;
use crate::distribution::categories;
use crate::filter_mask::FilterMask;
use crate::network::Network;

/// So many typical members, attribute values and bridges are kept.
const MOST_LISTED: usize = 6;
/// A value is over-represented if so many of a group have it, and such a share; if it is so many times as common there as in
/// the whole; and if it lies so many standard deviations above chance.
const LEAST_HOLDERS: usize = 3;
const LEAST_SHARE: f64 = 0.1;
const LEAST_LIFT: f64 = 1.25;
const LEAST_DEVIATIONS: f64 = 3.0;
/// Whole numbers with more different values than this are quantities.
const MOST_CODES: usize = 100;

/// A set of nodes in a few figures.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The number of its nodes.
    pub size: usize,
    /// The number of edges with both ends in it, repeats and self-loops included.
    pub inner_edges: usize,
    /// The number of edges with one end in it.
    pub outer_edges: usize,
    /// The share of its pairs of nodes that are linked.
    pub density: f64,
    /// Its links to the rest, as a share of all link ends on the side that has fewer.
    pub conductance: f64,
    /// The nodes that have many neighbours in it and few outside, best first.
    pub typical_members: Vec<u32>,
    /// The attribute values that are far more common in it than in the whole, most telling first.
    pub frequent_values: Vec<FrequentValue>,
}

/// An over-represented attribute value.
#[derive(Debug, Clone, PartialEq)]
pub struct FrequentValue {
    /// It and its column, as `COLUMN=VALUE`.
    pub condition: String,
    /// The share of the group that has it, and the share of all nodes.
    pub shares: [f64; 2],
}

impl FrequentValue {
    /// Its shares in words.
    pub fn comparison(&self) -> String {
        let [own, overall] =
            self.shares.map(|share| format!("{:.*}%", usize::from(share < 0.0095), 100.0 * share));
        format!("{own} against {overall}")
    }
}

/// The edges between two groups.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TieProfile {
    /// The groups, the lower number first.
    pub ends: [u32; 2],
    /// The number of edges.
    pub edge_count: usize,
    /// Their summed weight. A missing one counts as 0.
    pub weight: f64,
    /// How many of them are directed away from each end.
    pub directed_from: [usize; 2],
    /// For each end, the nodes that have most of them, and how many.
    pub bridges: [Vec<(u32, usize)>; 2],
}

/// The profiles of all groups, and their ties.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Profiles {
    /// By the number of the cluster. One that is not in the partition is empty.
    pub groups: Vec<Profile>,
    /// Heaviest first.
    pub ties: Vec<TieProfile>,
}

impl Network<'_> {
    /// Profiles what passes a filter of the clusters at a depth. Any `members` are taken out of those, and form one more group
    /// after the last cluster.
    pub fn profiles(
        &self,
        depth: u32,
        members: &[u32],
        mask: Option<&FilterMask>,
        progress: &Progress,
    ) -> Result<Profiles, StageError> {
        progress.begin("Describing clusters", 3);
        let (subgraph, count) = (self.subgraph(mask), self.hierarchy.clusters().len());
        let mut group_of: Vec<u32> =
            self.hierarchy.ranks().par_iter().map(|&rank| self.hierarchy.holder_at(depth, rank)).collect();
        members.iter().for_each(|&node| group_of[node as usize] = count as u32);
        let mut groups = vec![Profile::default(); count + 1];
        subgraph.nodes().for_each(|node| groups[group_of[node as usize] as usize].size += 1);
        let ties = add_edges(&mut groups, &group_of, subgraph);
        progress.advance(1)?;
        add_ratios(&mut groups, &group_of, subgraph, self.measure_settings)?;
        progress.advance(1)?;
        add_typical_members(&mut groups, &group_of, subgraph);
        add_frequent_values(&mut groups, &group_of, subgraph);
        Ok(Profiles { groups, ties })
    }
}

/// Counts the edges of each group, and returns the ties.
fn add_edges(groups: &mut [Profile], group_of: &[u32], subgraph: Subgraph) -> Vec<TieProfile> {
    let (graph, mut crossing) = (subgraph.graph, Vec::new());
    for (edge, ends) in subgraph.edges() {
        let [a, b] = ends.map(|end| group_of[end as usize]);
        if a == b {
            groups[a as usize].inner_edges += 1;
        } else {
            [a, b].into_iter().for_each(|group| groups[group as usize].outer_edges += 1);
            crossing.push(([a.min(b), a.max(b)], edge as u32));
        }
    }
    crossing.par_sort_unstable();
    let tie = |alike: &[([u32; 2], u32)]| {
        let (ends, edges) = (alike[0].0, alike.iter().map(|&(_, edge)| edge as usize));
        let is_on = |side: usize, node: u32| group_of[node as usize] == ends[side];
        TieProfile {
            ends,
            edge_count: alike.len(),
            weight: edges.clone().map(|edge| graph.weight(edge)).filter(|weight| !weight.is_nan()).sum(),
            directed_from: [0, 1].map(|side| {
                edges
                    .clone()
                    .filter(|&edge| graph.is_directed(edge) && is_on(side, graph.edges[edge][0]))
                    .count()
            }),
            bridges: [0, 1].map(|side| {
                let nodes =
                    edges.clone().flat_map(|edge| graph.edges[edge]).filter(|&node| is_on(side, node));
                commonest(nodes.collect()).iter().take(MOST_LISTED).copied().collect()
            }),
        }
    };
    let mut ties: Vec<TieProfile> = crossing.par_chunk_by(|a, b| a.0 == b.0).map(tie).collect();
    ties.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    ties
}

/// Density follows `measures.directed`, and conductance `measures.weighted`.
fn add_ratios(
    groups: &mut [Profile],
    group_of: &[u32],
    subgraph: Subgraph,
    settings: &MeasureSettings,
) -> Result<(), StageError> {
    // For each group: the arcs inside it, the weight that leaves it, and the weight on all its arcs.
    let mut sums = vec![[0.0; 3]; groups.len()];
    let mut add = |[tail, head]: [u32; 2], parts: [f64; 2]| {
        let (own, is_inside) =
            (&mut sums[group_of[tail as usize] as usize], group_of[tail as usize] == group_of[head as usize]);
        own[usize::from(!is_inside)] += parts[usize::from(!is_inside)];
        own[2] += parts[1];
    };
    let counts_once = f64::from(!settings.directed);
    if settings.weighted {
        Structure::new(subgraph, false, true)?
            .arcs()
            .for_each(|(ends, weight)| add(ends, [counts_once, weight]));
    } else {
        subgraph.nodes().for_each(|node| {
            subgraph.adjacency.neighbours(node).for_each(|other| add([node, other], [counts_once, 1.0]))
        });
    }
    if settings.directed {
        Structure::new(subgraph, true, false)?.arcs().for_each(|(ends, _)| add(ends, [1.0, 0.0]));
    }
    let total: f64 = sums.iter().map(|own| own[2]).sum();
    for (group, [inside, cut, volume]) in groups.iter_mut().zip(sums) {
        group.density = inside / (group.size * group.size.saturating_sub(1)) as f64;
        group.conductance =
            if volume > 0.0 && volume < total { cut / volume.min(total - volume) } else { f64::NAN };
    }
    Ok(())
}

fn add_typical_members(groups: &mut [Profile], group_of: &[u32], subgraph: Subgraph) {
    let (typicality, nodes) = (Typicality::new(subgraph.graph), Vec::from_iter(subgraph.nodes()));
    let scored = |&node: &u32| {
        let (group, arcs) = (group_of[node as usize], subgraph.adjacency.neighbours(node));
        let inside = arcs.clone().filter(|&other| group_of[other as usize] == group).count();
        // The bits of positive floats are in the order of their values.
        (group, Reverse(typicality.of(node, inside, arcs.len()).to_bits()), node)
    };
    let mut ranked: Vec<_> = nodes.par_iter().map(scored).collect();
    ranked.par_sort_unstable();
    for alike in ranked.chunk_by(|a, b| a.0 == b.0) {
        groups[alike[0].0 as usize].typical_members =
            alike.iter().take(MOST_LISTED).map(|&(.., node)| node).collect();
    }
}

fn add_frequent_values(groups: &mut [Profile], group_of: &[u32], subgraph: Subgraph) {
    let (total, mut found) = (subgraph.nodes().count() as f64, Vec::new());
    for column in subgraph
        .graph
        .node_columns
        .iter()
        .filter(|column| column.numbers().is_none() || column.holds_codes(MOST_CODES))
    {
        let mut overall = HashMap::from_iter(categories(column, subgraph.nodes().map(|node| node as usize)));
        overall.retain(|value, count| *count >= LEAST_HOLDERS && !value.is_empty());
        let mut counts = HashMap::<(u32, &str), usize>::default();
        for node in subgraph.nodes() {
            if let Some((value, _)) = overall.get_key_value(&*column.text(node as usize)) {
                *counts.entry((group_of[node as usize], value)).or_default() += 1;
            }
        }
        for ((group, value), count) in counts {
            let size = groups[group as usize].size as f64;
            let [own, usual] = [count as f64 / size, overall[value] as f64 / total];
            // Of the hypergeometric distribution: the group's nodes drawn from all at random.
            let deviation = (usual * (1.0 - usual) / size * (total - size) / (total - 1.0)).sqrt();
            if count >= LEAST_HOLDERS
                && own >= LEAST_SHARE.max(LEAST_LIFT * usual)
                && own - usual >= LEAST_DEVIATIONS * deviation
            {
                found.push((
                    group,
                    own * (own / usual).ln(),
                    FrequentValue { condition: format!("{}={value}", column.name), shares: [own, usual] },
                ));
            }
        }
    }
    found.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.2.condition.cmp(&b.2.condition)));
    for (group, _, value) in found {
        let listed = &mut groups[group as usize].frequent_values;
        listed.extend((listed.len() < MOST_LISTED).then_some(value));
    }
}
