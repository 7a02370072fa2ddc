//! A hierarchy from the top down: Leiden on the whole graph, then inside each large cluster as a
//! graph of its own. Depth follows the structure, so it differs from branch to branch.

use orograph_graph::{Adjacency, Grouping};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::ClusterSettings;
use crate::leiden::leiden;
use crate::modularity::Level;

/// Rounds of Leiden for the top clusters, which shape the whole picture, and for those below.
const TOP_ROUNDS: u32 = 3;
const INNER_ROUNDS: u32 = 1;
/// A split below this modularity only shaves crumbs off a star or a clique.
const WEAKEST_SPLIT: f64 = 0.08;
/// Stops chains of lopsided splits; ten million nodes need about six levels.
const DEEPEST: u32 = 12;

enum Branch {
    Nodes(Vec<u32>),
    Split(Vec<Branch>),
}

pub fn group(
    graph: &Adjacency,
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<Grouping, Cancelled> {
    progress.begin("Clustering", graph.node_count() as u64);
    let nodes = (0..graph.node_count() as u32).collect();
    let mut grouping = Grouping::new(graph.node_count());
    record(divide(graph, nodes, 0, settings, progress)?, Grouping::ROOT, &mut grouping);
    Ok(grouping)
}

/// Divides `graph`, whose nodes are `nodes` in the whole graph.
fn divide(
    graph: &Adjacency,
    nodes: Vec<u32>,
    depth: u32,
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<Branch, Cancelled> {
    let keep = |nodes: Vec<u32>| progress.advance(nodes.len() as u64).map(|()| Branch::Nodes(nodes));
    let job = u64::from(depth) << 32 | u64::from(nodes.first().copied().unwrap_or(0));
    let level = Level::new(graph, settings.resolution);
    let rounds = if depth == 0 { TOP_ROUNDS } else { INNER_ROUNDS };
    let partition = leiden(&level, rounds, &mut rng_for(settings.seed.into(), job), progress)?;
    if partition.count <= 1 || (depth > 0 && level.modularity(&partition) < WEAKEST_SPLIT) {
        return keep(nodes);
    }

    let (sorted, starts) = partition.sorted();
    let mut place = vec![0; sorted.len()];
    (0..).zip(&sorted).for_each(|(index, &node)| place[node as usize] = index);
    let branches = starts.par_windows(2).map(|span| {
        let members = &sorted[span[0]..span[1]];
        let originals = members.iter().map(|&member| nodes[member as usize]).collect();
        if members.len() <= settings.max_size as usize || depth + 1 == DEEPEST {
            return keep(originals);
        }
        let inside = span[0] as u32..span[1] as u32;
        let renumber =
            |node: u32| inside.contains(&place[node as usize]).then(|| place[node as usize] - inside.start);
        divide(&graph.among(members, renumber), originals, depth + 1, settings, progress)
    });
    branches.collect::<Result<_, _>>().map(Branch::Split)
}

fn record(branch: Branch, group: u32, grouping: &mut Grouping) {
    match branch {
        Branch::Nodes(nodes) => nodes.into_iter().for_each(|node| grouping.assign(node, group)),
        Branch::Split(branches) => {
            for branch in branches {
                record(branch, grouping.add_group(group, ""), grouping);
            }
        }
    }
}
