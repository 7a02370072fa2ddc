//! A hierarchy from the top down: Leiden or balanced merging on the whole graph, then inside each large cluster as a
//! graph of its own. Depth follows the structure, so it differs from branch to branch.
//!
//! Most of Leiden's time goes into its first step, from nodes to parts of a few nodes, and those
//! hardly depend on the cluster around them. A large graph takes that step once, and all depths then
//! divide the much smaller graph of these *grains*.
//!
//! Each depth costs about O(edges).

use orograph_graph::{Adjacency, Grouping};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::leiden::{Effort, first_parts, leiden};
use crate::modularity::Level;
use crate::{ClusterSettings, Clustering, balanced};

/// The top clusters shape the whole picture, and get more care than those below. In a large graph a
/// second round gains too little for its time.
const TOP: Effort = Effort { rounds: 3, least_gain: 1e-5 };
const LARGE_TOP: Effort = Effort { rounds: 1, least_gain: 3e-3 };
const INNER: Effort = Effort { rounds: 1, least_gain: 2e-2 };
const GRAINS_LEAST_GAIN: f64 = 2e-2;
/// A graph with more pairs than this is large.
const MOST_PAIRS_OF_SMALL: usize = 1_000_000;
/// A split below this modularity only shaves crumbs off a star or a clique.
const WEAKEST_SPLIT: f64 = 0.08;
/// Stops chains of lopsided splits; ten million nodes need about six levels.
const DEEPEST: u32 = 12;

enum Branch {
    Nodes(Vec<u32>),
    Split(Vec<Branch>),
}

/// The nodes in each grain, and the weight between them, counted from both ends.
struct Grains {
    nodes: Vec<u32>,
    starts: Vec<usize>,
    inner_volumes: Vec<f64>,
}

impl Grains {
    fn nodes(&self, grain: u32) -> &[u32] {
        &self.nodes[self.starts[grain as usize]..self.starts[grain as usize + 1]]
    }
}

pub fn group(
    graph: &Adjacency,
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<Grouping, Cancelled> {
    progress.begin("Clustering", graph.node_count() as u64);
    let everything = |graph: &Adjacency| (0..graph.node_count() as u32).collect();
    let divider = Divider { whole: graph, grains: None, settings, progress };
    let tree = if graph.pair_count() <= MOST_PAIRS_OF_SMALL || settings.method == Clustering::Balanced {
        divider.divide(graph, everything(graph), 0, TOP)?
    } else {
        let (coarse, grains) = grind(graph, settings, progress)?;
        progress.begin("Clustering", graph.node_count() as u64);
        Divider { grains: Some(&grains), ..divider }.divide(&coarse, everything(&coarse), 0, LARGE_TOP)?
    };
    let mut grouping = Grouping::new(graph.node_count());
    record(tree, Grouping::ROOT, &mut grouping);
    Ok(grouping)
}

/// The graph of the grains, and the grains.
fn grind(
    graph: &Adjacency,
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<(Adjacency, Grains), Cancelled> {
    let (renumbered, originals) = graph.breadth_first();
    let level = Level::new(&renumbered, settings.resolution);
    let parts =
        first_parts(&level, GRAINS_LEAST_GAIN, &mut rng_for(settings.seed.into(), u64::MAX), progress)?;
    let Level { graph: coarse, volumes, .. } = level.merge(&parts);
    let (mut nodes, starts) = parts.sorted();
    nodes.par_iter_mut().for_each(|node| *node = originals[*node as usize]);
    let inner_volumes =
        (0..).zip(volumes).map(|(grain, volume)| (volume - coarse.strength(grain)).max(0.0)).collect();
    Ok((coarse.into_owned(), Grains { nodes, starts, inner_volumes }))
}

#[derive(Clone, Copy)]
struct Divider<'a> {
    whole: &'a Adjacency,
    /// With none, it divides nodes.
    grains: Option<&'a Grains>,
    settings: &'a ClusterSettings,
    progress: &'a Progress,
}

impl Divider<'_> {
    /// Divides `graph`, whose nodes are the nodes or grains `members`.
    fn divide(
        &self,
        graph: &Adjacency,
        members: Vec<u32>,
        depth: u32,
        effort: Effort,
    ) -> Result<Branch, Cancelled> {
        let inner_volume =
            |member: u32| self.grains.map_or(0.0, |grains| grains.inner_volumes[member as usize]);
        let volumes = (0..).zip(&members).map(|(node, &member)| graph.strength(node) + inner_volume(member));
        let level = Level::with_volumes(graph, volumes.collect(), self.settings.resolution);
        let job = u64::from(depth) << 32 | u64::from(members.first().copied().unwrap_or(0));
        let (partition, modularity) = match self.settings.method {
            Clustering::Balanced => balanced::merge(&level, self.settings.balance, self.progress)?,
            _ => leiden(&level, effort, &mut rng_for(self.settings.seed.into(), job), self.progress)?,
        };
        if partition.count <= 1 || (depth > 0 && modularity < WEAKEST_SPLIT) {
            return self.keep_or_divide_nodes(members, depth);
        }

        let (sorted, starts) = partition.sorted();
        let mut place = vec![0; sorted.len()];
        (0..).zip(&sorted).for_each(|(index, &node)| place[node as usize] = index);
        let branches = starts.par_windows(2).map(|span| {
            let inside = &sorted[span[0]..span[1]];
            let originals: Vec<u32> = inside.iter().map(|&node| members[node as usize]).collect();
            if self.is_final(&originals, depth + 1) {
                return self.keep(originals);
            }
            let renumber = |node: u32| u32::wrapping_sub(place[node as usize], span[0] as u32);
            self.divide(&graph.among(inside, renumber), originals, depth + 1, INNER)
        });
        branches.collect::<Result<_, _>>().map(Branch::Split)
    }

    fn is_final(&self, members: &[u32], depth: u32) -> bool {
        let size = |grains: &Grains| members.iter().map(|&grain| grains.nodes(grain).len()).sum();
        self.grains.map_or(members.len(), size) <= self.settings.max_size as usize || depth == DEEPEST
    }

    fn nodes_of(&self, members: Vec<u32>) -> Vec<u32> {
        let nodes =
            |grains: &Grains| members.iter().flat_map(|&grain| grains.nodes(grain)).copied().collect();
        self.grains.map(nodes).unwrap_or(members)
    }

    fn keep(&self, members: Vec<u32>) -> Result<Branch, Cancelled> {
        let nodes = self.nodes_of(members);
        self.progress.advance(nodes.len() as u64).map(|()| Branch::Nodes(nodes))
    }

    /// Where grains do not part, their nodes still may.
    fn keep_or_divide_nodes(&self, members: Vec<u32>, depth: u32) -> Result<Branch, Cancelled> {
        if self.grains.is_none() || depth == 0 {
            return self.keep(members);
        }
        let nodes = self.nodes_of(members);
        let places: foldhash::HashMap<u32, u32> = nodes.iter().copied().zip(0..).collect();
        let graph = self.whole.among(&nodes, |node| places.get(&node).copied().unwrap_or(u32::MAX));
        Self { grains: None, ..*self }.divide(&graph, nodes, depth, INNER)
    }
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
