//! A hierarchy from the top down: Leiden or balanced merging on the whole graph, then inside each large cluster as a
//! graph of its own. Depth follows the structure, so it differs from branch to branch.
//!
//! Most of Leiden's time goes into its first step, from nodes to parts of a few nodes, and those
//! hardly depend on the cluster around them. A large graph takes that step once, and all depths then
//! divide the much smaller graph of these *grains*. Where communities are weak, many grains straddle two. Single nodes then move
//! between the top-level clusters, and the depths below divide nodes.
//!
//! Each depth costs about O(edges).

use orograph_graph::{Adjacency, Grouping, Hierarchy};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::leiden::{Effort, first_parts, leiden, moved_singly};
use crate::modularity::{Level, Partition};
use crate::{ClusterSettings, Clustering, balanced};

/// The top clusters shape the whole picture, and get more care than those below. In a large graph a
/// second round gains too little for its time.
const TOP: Effort = Effort { rounds: 3, least_gain: 1e-5 };
const LARGE_TOP: Effort = Effort { rounds: 1, least_gain: 3e-3 };
const INNER: Effort = Effort { rounds: 1, least_gain: 2e-2 };
const GRAINS_LEAST_GAIN: f64 = 2e-2;
/// Communities below this modularity are weak, and nodes move between them until a sweep gains no more than the second.
const WEAK: f64 = 0.5;
const WEAK_LEAST_GAIN: f64 = 5e-3;
/// A graph with more pairs than this is large.
const MOST_PAIRS_OF_SMALL: usize = 1_000_000;
/// A split below this modularity only shaves crumbs off a star or a clique.
const WEAKEST_SPLIT: f64 = 0.08;
/// At the top only a split that gains nothing is refused, as are all of a complete bipartite graph.
const WEAKEST_TOP_SPLIT: f64 = 1e-6;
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
    let divider = Divider { whole: graph, grains: None, settings, progress };
    let tree = if is_large(graph) && settings.method != Clustering::Balanced {
        divider.divide_large()?
    } else {
        divider.divide(graph, (0..graph.node_count() as u32).collect(), 0, TOP)?
    };
    let mut grouping = Grouping::new(graph.node_count());
    record(tree, Grouping::ROOT, &mut grouping);
    Ok(grouping)
}

/// Whether `refine_weak` applies to a graph, should its communities be weak.
pub fn may_refine(graph: &Adjacency, settings: &ClusterSettings) -> bool {
    settings.refine_weak
        && matches!(settings.method, Clustering::Auto | Clustering::Leiden)
        && is_large(graph)
}

/// Whether the communities of a hierarchy may have been weak before they were refined.
pub fn may_be_weak(graph: &Adjacency, hierarchy: &Hierarchy) -> bool {
    // Refining raises modularity, but by far less than this margin.
    crate::modularity(graph, hierarchy) < WEAK + 0.2
}

/// Whether a graph is divided by its grains.
fn is_large(graph: &Adjacency) -> bool {
    graph.pair_count() > MOST_PAIRS_OF_SMALL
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
    fn divide_large(&self) -> Result<Branch, Cancelled> {
        let Self { whole, settings, progress, .. } = *self;
        let (renumbered, originals) = whole.breadth_first(progress)?;
        let (level, rng) =
            (Level::new(&renumbered, settings.resolution), &mut rng_for(settings.seed.into(), u64::MAX));
        let mut parts = first_parts(&level, GRAINS_LEAST_GAIN, rng, progress)?;
        let Level { graph: coarse, volumes, .. } = level.merge(&parts, progress)?;
        let coarse = coarse.into_owned();
        let (mut nodes, starts) = parts.sorted();
        nodes.par_iter_mut().for_each(|node| *node = originals[*node as usize]);
        let inner_volumes =
            (0..).zip(volumes).map(|(grain, volume)| (volume - coarse.strength(grain)).max(0.0)).collect();
        let grains = Grains { nodes, starts, inner_volumes };

        let (of_grains, members) =
            (Divider { grains: Some(&grains), ..*self }, Vec::from_iter(0..parts.count as u32));
        let (top, modularity) = of_grains.partition(&coarse, &members, 0, LARGE_TOP)?;
        if modularity >= WEAK || !settings.refine_weak {
            drop((level, parts, originals));
            drop(renumbered);
            return of_grains.split(&coarse, members, (top, modularity), 0);
        }
        parts.of.iter_mut().for_each(|grain| *grain = top.of[*grain as usize]);
        let top =
            moved_singly(&level, Partition { count: top.count, ..parts }, WEAK_LEAST_GAIN, rng, progress)?;
        self.split(&renumbered, originals, (top, modularity), 0)
    }

    /// Divides `graph`, whose nodes are the nodes or grains `members`.
    fn divide(
        &self,
        graph: &Adjacency,
        members: Vec<u32>,
        depth: u32,
        effort: Effort,
    ) -> Result<Branch, Cancelled> {
        let found = self.partition(graph, &members, depth, effort)?;
        self.split(graph, members, found, depth)
    }

    /// The communities of `graph`, and their modularity.
    fn partition(
        &self,
        graph: &Adjacency,
        members: &[u32],
        depth: u32,
        effort: Effort,
    ) -> Result<(Partition, f64), Cancelled> {
        let inner_volume =
            |member: u32| self.grains.map_or(0.0, |grains| grains.inner_volumes[member as usize]);
        let volumes = (0..).zip(members).map(|(node, &member)| graph.strength(node) + inner_volume(member));
        let level = Level::with_volumes(graph, volumes.collect(), self.settings.resolution);
        let job = u64::from(depth) << 32 | u64::from(members.first().copied().unwrap_or(0));
        match self.settings.method {
            Clustering::Balanced => balanced::merge(&level, self.settings.balance, self.progress),
            _ => leiden(&level, effort, &mut rng_for(self.settings.seed.into(), job), self.progress),
        }
    }

    /// Divides each of those communities in turn, if they are worth having.
    fn split(
        &self,
        graph: &Adjacency,
        members: Vec<u32>,
        (mut partition, modularity): (Partition, f64),
        depth: u32,
    ) -> Result<Branch, Cancelled> {
        if depth == 0
            && modularity.abs() < WEAKEST_TOP_SPLIT
            && members.len() > self.settings.max_size as usize
        {
            // Components stay apart even if that gains nothing, as with a clique and some lone nodes.
            let (of, count) = graph.components();
            if count < partition.count {
                partition = Partition { of, count };
            }
        }
        if partition.count <= 1 || depth > 0 && modularity < WEAKEST_SPLIT {
            return self.keep_or_divide_nodes(members, depth);
        }

        let (sorted, starts) = partition.sorted();
        let mut place = vec![0; sorted.len()];
        (0..).zip(&sorted).for_each(|(index, &node)| place[node as usize] = index);
        let branches = starts.par_windows(2).with_max_len(1).map(|span| {
            let inside = &sorted[span[0]..span[1]];
            let originals: Vec<u32> = inside.iter().map(|&node| members[node as usize]).collect();
            if self.is_final(&originals, depth + 1) {
                return self.keep(originals);
            }
            let renumber = |node: u32| u32::wrapping_sub(place[node as usize], span[0] as u32);
            self.divide(&graph.among(inside, renumber, self.progress)?, originals, depth + 1, INNER)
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
        let graph =
            self.whole.among(&nodes, |node| places.get(&node).copied().unwrap_or(u32::MAX), self.progress)?;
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
