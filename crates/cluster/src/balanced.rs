//! Newman's greedy merging, made to favour clusters of similar size (Huang and Nguyen, section 4).
//!
//! The paper leaves the balance term open. Here the gain in modularity of a merge is divided by a power of the
//! larger size, so all clusters grow at one pace. Merging ends when no gain is left.
//!
//! Only a merge can make a pair better, and then the merged cluster finds that pair. So the queue holds one
//! offer for each cluster, which is checked when its turn comes. A merge costs about the links of its cluster.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use orograph_graph::Tally;
use orograph_stage::{Cancelled, Progress};

use crate::modularity::{Level, Partition};

/// For each so many links, a cluster takes one more small partner at once. A hub would else take its leaves in quadratic time.
const LINKS_PER_FURTHER_PARTNER: usize = 48;
/// Those partners together add at most this share to its volume.
const FURTHER_VOLUME: f64 = 0.1;

struct Merger {
    /// For each node, one that it has joined, or itself if it stands for its cluster.
    leaders: Vec<u32>,
    /// These three are by cluster. A link may name any node of the other end, and may repeat.
    links: Vec<Vec<(u32, f32)>>,
    volumes: Vec<f64>,
    /// The number of nodes, and that to the power of the balance.
    sizes: Vec<(u32, f32)>,
    chance: f64,
    balance: f32,
    tally: Tally,
}

/// The clusters, and their modularity. A `balance` of 0 is plain greedy merging.
pub fn merge(level: &Level, balance: f32, progress: &Progress) -> Result<(Partition, f64), Cancelled> {
    let count = level.node_count();
    let nodes = 0..count as u32;
    let mut merger = Merger {
        leaders: nodes.clone().collect(),
        links: nodes.clone().map(|node| level.graph.arcs(node).collect()).collect(),
        volumes: level.volumes.clone(),
        sizes: vec![(1, 1.0); count],
        chance: level.chance,
        balance,
        tally: Tally::new(count),
    };
    // The bits of positive floats are in the order of their values.
    let offer = |merger: &Merger, cluster: u32| {
        merger.best(cluster).map(|(score, _)| (score.to_bits(), Reverse(cluster)))
    };
    let mut queue = BinaryHeap::from_iter(nodes.clone().filter_map(|node| offer(&merger, node)));
    while let Some((_, Reverse(cluster))) = queue.pop() {
        if merger.leaders[cluster as usize] != cluster {
            continue;
        }
        progress.check()?;
        merger.tidy(cluster);
        let Some((score, partner)) = merger.best(cluster) else { continue };
        if queue.peek().is_some_and(|&(next, _)| next > score.to_bits()) {
            queue.push((score.to_bits(), Reverse(cluster)));
            continue;
        }
        let is_larger = merger.links[cluster as usize].len() >= merger.links[partner as usize].len();
        let [smaller, larger] = if is_larger { [partner, cluster] } else { [cluster, partner] };
        merger.join(smaller, larger);
        merger.tidy(larger);
        merger.take_further_partners(larger);
        queue.extend(offer(&merger, larger));
    }
    let partition = Partition::from_labels(nodes.map(|node| merger.leader_of(node)).collect(), count);
    let modularity = level.merge(&partition, progress)?.modularity();
    Ok((partition, modularity))
}

impl Merger {
    fn leader_of(&mut self, mut node: u32) -> u32 {
        while self.leaders[node as usize] != node {
            self.leaders[node as usize] = self.leaders[self.leaders[node as usize] as usize];
            node = self.leaders[node as usize];
        }
        node
    }

    /// Leaves a cluster one link to each neighbouring cluster.
    fn tidy(&mut self, cluster: u32) {
        let mut links = std::mem::take(&mut self.links[cluster as usize]);
        for (other, weight) in links.drain(..) {
            let other = self.leader_of(other);
            if other != cluster {
                self.tally.add(other, weight);
            }
        }
        self.tally.drain(|other, weight| links.push((other, weight)));
        self.links[cluster as usize] = links;
    }

    /// The score of each merge of a tidy cluster that would raise modularity, and the partner.
    fn offers(&self, cluster: u32) -> impl Iterator<Item = (f32, u32)> {
        let (expected, own) = (self.chance * self.volumes[cluster as usize], self.sizes[cluster as usize].1);
        let scored = self.links[cluster as usize].iter().map(move |&(other, weight)| {
            let (gain, size) =
                (f64::from(weight) - expected * self.volumes[other as usize], self.sizes[other as usize].1);
            (gain as f32 / own.max(size), other)
        });
        scored.filter(|&(score, _)| score > 0.0)
    }

    fn best(&self, cluster: u32) -> Option<(f32, u32)> {
        self.offers(cluster).max_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn join(&mut self, gone: u32, kept: u32) {
        let (links, [gone, kept]) =
            (std::mem::take(&mut self.links[gone as usize]), [gone as usize, kept as usize]);
        self.links[kept].extend(links);
        let size = self.sizes[kept].0 + self.sizes[gone].0;
        (self.leaders[gone], self.sizes[kept]) = (kept as u32, (size, (size as f32).powf(self.balance)));
        self.volumes[kept] += self.volumes[gone];
    }

    /// Only those count that have no other neighbour, and so no better merge to wait for.
    fn take_further_partners(&mut self, cluster: u32) {
        let most = self.links[cluster as usize].len() / LINKS_PER_FURTHER_PARTNER;
        let leaves = self
            .offers(cluster)
            .map(|(_, other)| other)
            .filter(|&other| self.links[other as usize].len() == 1);
        let (leaves, mut room) =
            (Vec::from_iter(leaves.take(most)), FURTHER_VOLUME * self.volumes[cluster as usize]);
        for &leaf in &leaves {
            room -= self.volumes[leaf as usize];
            if room >= 0.0 {
                self.join(leaf, cluster);
            }
        }
        if !leaves.is_empty() {
            self.tidy(cluster);
        }
    }
}

#[cfg(test)]
mod tests {
    use orograph_graph::Adjacency;

    use super::*;

    /// Scores every pair of clusters anew before each merge.
    fn naive(level: &Level, balance: f32) -> Partition {
        let mut partition = Partition::singletons(level.node_count());
        loop {
            let (merged, size) = (level.merge(&partition, &Progress::default()).unwrap(), |own: u32| {
                partition.of.iter().filter(|&&of| of == own).count() as f64
            });
            let pairs = (0..partition.count as u32)
                .flat_map(|a| merged.graph.arcs(a).map(move |(b, weight)| (a, b, weight)));
            let scored = pairs.map(|(a, b, weight)| {
                let gain = f64::from(weight)
                    - merged.chance * merged.volumes[a as usize] * merged.volumes[b as usize];
                (gain / size(a).max(size(b)).powf(balance.into()), a, b)
            });
            let Some((_, a, b)) = scored.filter(|own| own.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)) else {
                return partition;
            };
            partition = Partition::from_labels(
                partition.of.iter().map(|&own| if own == a { b } else { own }).collect(),
                partition.count,
            );
        }
    }

    #[test]
    fn clusters_are_those_of_the_naive_method() {
        for seed in 0..40 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (count, balance) = (rng.u32(2..45), [0.0, 0.5, 1.0][seed as usize % 3]);
            let edges = Vec::from_iter((0..2 * count).map(|_| [rng.u32(..count), rng.u32(..count)]));
            let graph = Adjacency::of_edges(
                count as usize,
                &edges,
                &Vec::from_iter(edges.iter().map(|_| 0.5 + rng.f32())),
            );
            let level = Level::new(&graph, 1.0);
            assert_eq!(
                merge(&level, balance, &Progress::default()).unwrap().0,
                naive(&level, balance),
                "seed {seed}"
            );
        }
    }
}
