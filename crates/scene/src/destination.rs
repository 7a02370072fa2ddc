//! What the camera can be sent to.

use glam::Vec2;
use orograph_draw::{CameraSettings, Pose};
use orograph_graph::Hierarchy;
use orograph_lod::GraphContext;
use orograph_query::{Network, Thing};
use orograph_stage::StageError;

/// Somewhere to fly to.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Destination {
    /// A node with its surroundings, or a cluster.
    Thing(Thing),
    /// All of some nodes.
    Nodes(Vec<u32>),
    /// A point of the layout, seen from a distance.
    Point(Vec2, f32),
    /// A pose.
    #[doc(hidden)]
    Pose(Pose),
}

#[doc(hidden)]
impl Destination {
    /// What `camera.focus` names: a bookmark, the key of a cluster, or else the best hit of a search.
    pub fn named(name: &str, context: &GraphContext, settings: &CameraSettings) -> Result<Self, StageError> {
        if let Some(mark) = settings.bookmark(name)? {
            let problem = format!("the bookmark `{name}` was made in another landscape");
            let elsewhere = StageError::setting(
                "camera.focus",
                problem,
                format!("add --set hierarchy.alone={}", mark.alone),
            );
            return if mark.alone == context.cluster_names.part_key() {
                Ok(Self::Pose(mark.pose))
            } else {
                Err(elsewhere)
            };
        }
        if let Some(cluster) =
            context.cluster_names.find(name, "").ok().flatten().filter(|_| name.starts_with('@'))
        {
            return Ok(Self::Thing(Thing::Cluster(cluster)));
        }
        let problem = || format!("no cluster, node or attribute is like `{name}`");
        let missing = || {
            StageError::setting(
                "camera.focus",
                problem(),
                "give a name that shows on the map, or part of one",
            )
        };
        let hit = context.search(name, 1, context.mask).pop().ok_or_else(missing)?;
        Ok(Self::of_things(&hit.things(context.graph, context.mask), context))
    }

    /// The node that `camera.focus` names, if it names one.
    pub(crate) fn focused_node(context: &GraphContext, settings: &CameraSettings) -> Option<u32> {
        let name = Some(&settings.focus).filter(|name| !name.is_empty())?;
        match Self::named(name, context, settings) {
            Ok(Self::Thing(Thing::Node(node))) => Some(node),
            _ => None,
        }
    }

    /// Whether a graph has all that it names. One that was meant for the graph before may not.
    pub fn is_in(&self, network: &Network) -> bool {
        let has_node = |&node: &u32| (node as usize) < network.graph.node_count();
        match self {
            Self::Thing(Thing::Node(node)) => has_node(node),
            Self::Thing(Thing::Cluster(cluster)) => (*cluster as usize) < network.hierarchy.clusters().len(),
            Self::Nodes(nodes) => nodes.iter().all(has_node),
            Self::Point(point, distance) => point.extend(*distance).is_finite(),
            Self::Pose(_) => true,
        }
    }

    /// The one thing, or else the nodes of all of them.
    pub fn of_things(things: &[Thing], network: &Network) -> Self {
        let nodes = things.iter().flat_map(|thing| thing.nodes(network.hierarchy));
        if let [thing] = things { Self::Thing(*thing) } else { Self::Nodes(nodes.copied().collect()) }
    }
}

/// What is to be framed.
#[derive(Debug, Clone, Copy)]
pub enum FramingTarget<'a> {
    /// The whole graph.
    All,
    /// A node or a cluster.
    Thing(Thing),
    /// Some nodes.
    Nodes(&'a [u32]),
}

impl FramingTarget<'_> {
    /// Its nodes, or none for the whole graph.
    pub fn nodes<'a>(&'a self, hierarchy: &'a Hierarchy) -> &'a [u32] {
        match self {
            Self::All => &[],
            Self::Thing(thing) => thing.nodes(hierarchy),
            Self::Nodes(nodes) => nodes,
        }
    }
}
