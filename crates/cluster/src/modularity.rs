//! The steps that Louvain and Leiden share: moving nodes between communities while modularity
//! rises, and merging communities into the nodes of a coarser graph.

use std::borrow::Cow;
use std::collections::VecDeque;

use fastrand::Rng;
use orograph_graph::{Adjacency, Tally};
use orograph_stage::{Cancelled, Progress};

/// A community for each node, numbered from 0 without gaps.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Partition {
    pub of: Vec<u32>,
    pub count: usize,
}

impl Partition {
    pub fn singletons(node_count: usize) -> Self {
        Self { of: (0..node_count as u32).collect(), count: node_count }
    }

    /// Numbers labels, each below `label_count`, in order of first use.
    pub fn from_labels(mut of: Vec<u32>, label_count: usize) -> Self {
        let (mut numbers, mut count) = (vec![u32::MAX; label_count], 0);
        for label in &mut of {
            if numbers[*label as usize] == u32::MAX {
                numbers[*label as usize] = count;
                count += 1;
            }
            *label = numbers[*label as usize];
        }
        Self { of, count: count as usize }
    }

    /// All nodes sorted by community, and where each community starts and the last one ends.
    pub fn sorted(&self) -> (Vec<u32>, Vec<usize>) {
        let mut starts = vec![0; self.count + 1];
        self.of.iter().for_each(|&community| starts[community as usize + 1] += 1);
        (1..starts.len()).for_each(|community| starts[community] += starts[community - 1]);
        let (mut next, mut nodes) = (starts.clone(), vec![0; self.of.len()]);
        for (node, &community) in (0..).zip(&self.of) {
            nodes[next[community as usize]] = node;
            next[community as usize] += 1;
        }
        (nodes, starts)
    }
}

/// A graph whose nodes may stand for whole communities of a finer one.
#[derive(Clone)]
pub struct Level<'a> {
    pub graph: Cow<'a, Adjacency>,
    /// The summed strength of the original nodes behind each node.
    pub volumes: Vec<f64>,
    /// Times two volumes, the pull expected between them by chance, scaled by the resolution.
    pub chance: f64,
}

impl<'a> Level<'a> {
    pub fn new(graph: &'a Adjacency, resolution: f32) -> Self {
        let volumes: Vec<f64> = (0..graph.node_count() as u32).map(|node| graph.strength(node)).collect();
        let chance = f64::from(resolution) / volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE.sqrt());
        Self { graph: Cow::Borrowed(graph), volumes, chance }
    }

    pub fn node_count(&self) -> usize {
        self.volumes.len()
    }

    pub fn shuffled_nodes(&self, rng: &mut Rng) -> Vec<u32> {
        let mut nodes: Vec<u32> = (0..self.node_count() as u32).collect();
        rng.shuffle(&mut nodes);
        nodes
    }

    /// The volume of each community, in a list with room for one community per node.
    pub fn community_volumes(&self, community_of: &[u32]) -> Vec<f64> {
        let mut totals = vec![0.0; self.node_count()];
        community_of
            .iter()
            .zip(&self.volumes)
            .for_each(|(&community, volume)| totals[community as usize] += volume);
        totals
    }

    /// The modularity of a partition, at this level's resolution.
    pub fn modularity(&self, partition: &Partition) -> f64 {
        let inside = |node: u32| {
            let same = move |arc: &&(u32, f32)| partition.of[arc.0 as usize] == partition.of[node as usize];
            self.graph.arcs(node).iter().filter(same).map(|&(_, pull)| f64::from(pull))
        };
        let kept: f64 = (0..self.node_count() as u32).flat_map(inside).sum();
        let expected: f64 = self.community_volumes(&partition.of).iter().map(|v| v * v * self.chance).sum();
        (kept - expected) / self.volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// Moves each node to the community that gains most, revisiting only the neighbours of nodes
    /// that moved, until none gains.
    pub fn move_nodes(
        &self,
        start: Partition,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Partition, Cancelled> {
        let count = self.node_count();
        let mut community_of = start.of;
        let mut totals = self.community_volumes(&community_of);
        let mut sizes = vec![0u32; count];
        community_of.iter().for_each(|&community| sizes[community as usize] += 1);
        let mut vacant: Vec<u32> = (start.count as u32..count as u32).collect();

        let mut queue = VecDeque::from(self.shuffled_nodes(rng));
        let mut queued = vec![true; count];
        let mut tally = Tally::new(count);
        while let Some(node) = queue.pop_front() {
            if node % 1024 == 0 {
                progress.check()?;
            }
            queued[node as usize] = false;
            let (home, volume) = (community_of[node as usize], self.volumes[node as usize]);
            let arcs = self.graph.arcs(node);
            arcs.iter().for_each(|&(next, pull)| tally.add(community_of[next as usize], pull));
            totals[home as usize] -= volume;
            let gain = |community: u32, pull: f32| {
                f64::from(pull) - volume * self.chance * totals[community as usize]
            };

            // The margin exceeds the rounding of summed pulls, so two nodes cannot swap for ever.
            let mut best = (gain(home, tally.get(home)) + volume * 1e-5, home);
            tally.drain(|community, pull| {
                if gain(community, pull) > best.0 {
                    best = (gain(community, pull), community);
                }
            });
            let alone = best.0 < 0.0 && sizes[home as usize] > 1;
            let target = if alone { vacant.pop().unwrap_or(home) } else { best.1 };
            totals[target as usize] += volume;
            if target == home {
                continue;
            }

            community_of[node as usize] = target;
            sizes[target as usize] += 1;
            sizes[home as usize] -= 1;
            if sizes[home as usize] == 0 {
                vacant.push(home);
            }
            for &(next, _) in arcs {
                if !queued[next as usize] && community_of[next as usize] != target {
                    queued[next as usize] = true;
                    queue.push_back(next);
                }
            }
        }
        Ok(Partition::from_labels(community_of, count))
    }

    /// The graph with one node for each community.
    pub fn merge(&self, partition: &Partition) -> Level<'a> {
        let (nodes, starts) = partition.sorted();
        let mut tally = Tally::new(partition.count);
        let graph = Adjacency::from_rows(partition.count, |community, arcs| {
            let members = &nodes[starts[community as usize]..starts[community as usize + 1]];
            for &(next, pull) in members.iter().flat_map(|&node| self.graph.arcs(node)) {
                if partition.of[next as usize] != community {
                    tally.add(partition.of[next as usize], pull);
                }
            }
            tally.drain(|other, pull| arcs.push((other, pull)));
        });
        let mut volumes = self.community_volumes(&partition.of);
        volumes.truncate(partition.count);
        Level { graph: Cow::Owned(graph), volumes, chance: self.chance }
    }
}
