use orograph_graph::Cluster;
use orograph_lod::GraphContext;
use orograph_stage::keep_first;
use rayon::prelude::*;

use crate::label_candidate::LabelId;

const MOST_LANDMARKS: usize = 30;

/// The nodes that are named from farther away than others.
#[derive(Debug, Clone)]
pub struct Landmarks {
    /// For each cluster, the rank of the node that it is named after, if any.
    pub(crate) namesakes: Vec<Option<u32>>,
    /// Where no clusters are named, the ranks of the nodes that are named from any distance.
    pub(crate) hubs: Vec<u32>,
}

impl Landmarks {
    /// Finds them.
    pub fn new(context: &GraphContext) -> Self {
        let degrees: Vec<usize> =
            context.hierarchy.nodes().par_iter().map(|&node| context.adjacency.degree(node)).collect();
        let degree = |rank: u32| degrees[rank as usize];
        let namesake = |(cluster, name): (&Cluster, &String)| {
            let hub = cluster.ranks.clone().rev().max_by_key(|&rank| degree(rank));
            hub.filter(|&hub| cluster.given_name.is_empty() && LabelId::Node(hub).text(context) == name)
        };
        let namesakes = context
            .hierarchy
            .clusters()
            .par_iter()
            .zip(&**context.cluster_names.all())
            .map(namesake)
            .collect();
        let has_regions = context.lod.follow_clusters() && context.hierarchy.depth() > 0;
        let mut hubs = if has_regions { Vec::new() } else { context.lod.shown.clone() };
        if keep_first(&mut hubs, MOST_LANDMARKS, |&a, &b| degree(b).cmp(&degree(a)).then(a.cmp(&b))).is_some()
        {
            hubs.retain(|&rank| degree(rank) > 1);
        }
        Self { namesakes, hubs }
    }
}
