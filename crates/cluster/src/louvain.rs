//! A hierarchy from the bottom up, one level for each pass of the Louvain method (Blondel,
//! Guillaume, Lambiotte and Lefebvre, 2008), which is how the thesis clusters its graphs.
//!
//! A pass costs about O(edges). Unlike the paper it revisits only the neighbours of nodes that moved, which is faster,
//! and moves a large graph in fixed batches, so that threads change nothing.

use orograph_graph::{Adjacency, Grouping};
use orograph_stage::{Cancelled, Progress, rng_for};

use crate::ClusterSettings;
use crate::modularity::{Level, Partition};
use crate::moves::move_nodes;

/// A pass ends with the first sweep that raises modularity by no more than this.
const LEAST_GAIN: f64 = 1e-6;

pub fn group(
    graph: &Adjacency,
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<Grouping, Cancelled> {
    progress.begin("Clustering", graph.node_count() as u64);
    let mut rng = rng_for(settings.seed.into(), 0);
    let mut level = Level::new(graph, settings.resolution);
    let mut passes = Vec::new();
    loop {
        let partition =
            move_nodes(&level, Partition::singletons(level.node_count()), LEAST_GAIN, &mut rng, progress)?;
        if partition.count == level.node_count() {
            break;
        }
        progress.advance((level.node_count() - partition.count) as u64)?;
        level = level.merge(&partition, progress)?;
        passes.push(partition);
    }

    let mut grouping = Grouping::new(graph.node_count());
    let mut groups: Vec<u32> =
        (0..level.node_count()).map(|_| grouping.add_group(Grouping::ROOT, "")).collect();
    for (pass, partition) in passes.iter().enumerate().rev() {
        let (_, starts) = partition.sorted();
        let group_for = |&community: &u32| {
            let (parent, community) = (groups[community as usize], community as usize);
            // The first pass holds nodes, and a community that passes through unchanged needs no level.
            let stays = pass == 0 || starts[community + 1] - starts[community] == 1;
            if stays { parent } else { grouping.add_group(parent, "") }
        };
        groups = partition.of.iter().map(group_for).collect();
    }
    (0..).zip(groups).for_each(|(node, group)| grouping.assign(node, group));
    Ok(grouping)
}
