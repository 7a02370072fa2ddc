//! What Louvain and Leiden share: partitions, their modularity, and the merging of communities
//! into the nodes of a coarser graph.

use std::borrow::Cow;

use orograph_graph::{Adjacency, distribute};
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

/// A level of this many pairs is worked on by all threads. The rule must not depend on their number.
const LEAST_SHARED_PAIRS: usize = 200_000;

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
            // Whether a label is new cannot be predicted, so nothing branches on it.
            let number = &mut numbers[*label as usize];
            *number = (*number).min(count);
            (*label, count) = (*number, count + u32::from(*number == count));
        }
        Self { of, count: count as usize }
    }

    /// All nodes sorted by community, and where each community starts and the last one ends.
    pub fn sorted(&self) -> (Vec<u32>, Vec<usize>) {
        let mut nodes = vec![0; self.of.len()];
        let starts =
            distribute(self.count, self.of.iter().map(|&community| community as usize).zip(0..), &mut nodes);
        (nodes, starts)
    }
}

/// A graph whose nodes may stand for whole communities of a finer one.
#[derive(Clone)]
pub struct Level<'a> {
    pub graph: Cow<'a, Adjacency>,
    /// The summed strength of the original nodes behind each node.
    pub volumes: Vec<f64>,
    /// The sum of all volumes.
    pub volume: f64,
    /// Times two volumes, the weight expected between them by chance, scaled by the resolution.
    pub chance: f64,
}

impl<'a> Level<'a> {
    pub fn new(graph: &'a Adjacency, resolution: f32) -> Self {
        let nodes = (0..graph.node_count() as u32).into_par_iter().with_min_len(1 << 15);
        Self::with_volumes(graph, nodes.map(|node| graph.strength(node)).collect(), resolution)
    }

    pub fn with_volumes(graph: &'a Adjacency, volumes: Vec<f64>, resolution: f32) -> Self {
        let volume = volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE.sqrt());
        Self { graph: Cow::Borrowed(graph), volumes, volume, chance: f64::from(resolution) / volume }
    }

    pub fn node_count(&self) -> usize {
        self.volumes.len()
    }

    pub fn is_shared(&self) -> bool {
        self.graph.pair_count() >= LEAST_SHARED_PAIRS
    }

    /// The volume of each community.
    pub fn community_volumes(&self, partition: &Partition) -> Vec<f64> {
        let mut totals = vec![0.0; partition.count];
        partition
            .of
            .iter()
            .zip(&self.volumes)
            .for_each(|(&community, volume)| totals[community as usize] += volume);
        totals
    }

    /// The modularity of the partition that has one community for each node of this level, at a
    /// resolution of 1 whatever the level's is.
    pub fn modularity(&self) -> f64 {
        let lost = |(node, volume): (u32, &f64)| self.graph.strength(node) + volume * volume / self.volume;
        1.0 - (0..).zip(&self.volumes).map(lost).sum::<f64>() / self.volume
    }

    /// The graph with one node for each community.
    pub fn merge(&self, partition: &Partition, progress: &Progress) -> Result<Level<'a>, Cancelled> {
        let graph = Cow::Owned(self.graph.quotient(&partition.of, partition.count, progress)?);
        Ok(Level { graph, volumes: self.community_volumes(partition), ..*self })
    }
}
