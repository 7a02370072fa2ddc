use orograph_graph::Hierarchy;
use orograph_stage::{SharedList, StageError, section};

use crate::between::Between;
use crate::filter_mask::FilterMask;
use crate::neighbours::within;
use crate::{Network, Thing};

section! {
    /// What is selected.
    SelectionSettings {
        /// Nodes, each by its id or its label.
        #[title = "Selected nodes"]
        nodes: SharedList = SharedList::default();
        /// Clusters, each by its name or its key.
        #[title = "Selected clusters"]
        clusters: Vec<String> = Vec::new();
        /// Also select all nodes within this many steps of those, along the edges that pass the filter.
        #[title = "Grow the selection"]
        grow: u32 = 0, 0..=100;
        /// With two nodes or clusters, select only the edges between them; with one node, its self-loops.
        #[title = "Select edges between"]
        between: bool = false;
        /// How much all else is dimmed while there is a selection or a path.
        #[title = "Dim the rest"]
        dim: f32 = 0.7, 0.0..=1.0;
    }
}

impl SelectionSettings {
    /// Whether nothing is selected.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.clusters.is_empty()
    }

    /// Selects nothing.
    pub fn clear(&mut self) {
        (self.nodes, self.clusters, self.grow, self.between) = Default::default();
    }
}

// For Orograph's own crates.
#[doc(hidden)]
impl SelectionSettings {
    /// Selects these things, in place of what is selected or, if `adds`, beside it.
    pub fn select(&mut self, things: impl IntoIterator<Item = Thing>, adds: bool, network: &Network) {
        if !adds {
            self.clear();
        }
        self.between = false;
        let known: foldhash::HashSet<&str> = self.nodes.iter().map(String::as_str).collect();
        let mut ids = self.nodes.to_vec();
        for thing in things {
            match thing {
                Thing::Node(node) => {
                    let id = network.graph.ids.get(node as usize);
                    ids.extend((!known.contains(id)).then(|| id.to_owned()));
                }
                Thing::Cluster(cluster) => network.cluster_names.enlist(&mut self.clusters, cluster, true),
            }
        }
        self.nodes = ids.into();
    }

    /// Selects the edges between two things.
    pub fn select_between(&mut self, [from, to]: [Thing; 2], network: &Network) {
        self.select([from, to].into_iter().take(if from == to { 1 } else { 2 }), false, network);
        self.between = true;
    }

    /// Adds a thing, or takes it out if it is selected.
    pub fn toggle(&mut self, thing: Thing, network: &Network) {
        self.between = false;
        let before = self.nodes.len() + self.clusters.len();
        match thing {
            Thing::Node(node) => {
                let names = [network.graph.ids.get(node as usize), network.graph.label(node)];
                let listed = names.into_iter().find(|name| self.nodes.iter().any(|id| id == name));
                self.nodes =
                    Vec::from_iter(self.nodes.iter().filter(|id| Some(id.as_str()) != listed).cloned())
                        .into();
            }
            Thing::Cluster(cluster) => network.cluster_names.enlist(&mut self.clusters, cluster, false),
        }
        if self.nodes.len() + self.clusters.len() == before {
            self.select([thing], true, network);
        }
    }
}

/// The selected things of one graph.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The nodes and then the clusters, each in the order in which they were selected.
    pub things: Vec<Thing>,
    /// The selected nodes and the members of the selected clusters, in rising order.
    pub members: Vec<u32>,
    /// The selected edges, if it is those between its things. The members are then their ends.
    pub between: Option<Between>,
}

impl Selection {
    /// What the settings name.
    pub fn new(network: &Network, settings: &SelectionSettings) -> Result<Self, StageError> {
        let nodes = network.find_nodes(&settings.nodes, "selection.nodes")?;
        let clusters = network.cluster_names.find_all(&settings.clusters, "selection.clusters")?;
        let things = nodes.into_iter().map(Thing::Node).chain(clusters.into_iter().map(Thing::Cluster));
        Ok(Self::of(things.collect(), network.hierarchy))
    }

    /// The selection of some things, of which the nodes must come first.
    pub fn of(things: Vec<Thing>, hierarchy: &Hierarchy) -> Self {
        let mut members = Vec::from_iter(things.iter().flat_map(|thing| thing.nodes(hierarchy)).copied());
        members.sort_unstable();
        members.dedup();
        Self { things, members, between: None }
    }

    /// The selection of the edges between two things that pass a filter.
    pub fn of_edges(ends: [Thing; 2], network: &Network, mask: Option<&FilterMask>) -> Self {
        let between = network.between(ends, mask);
        let nodes = between.bridges.iter().flatten().map(|&(node, _)| Thing::Node(node));
        let (members, things) = (
            Self::of(nodes.collect(), network.hierarchy).members,
            ends[..1 + usize::from(ends[0] != ends[1])].into(),
        );
        Self { things, members, between: Some(between) }
    }

    /// This selection as `selection.grow` and `selection.between` change it.
    pub fn along_edges(
        &self,
        network: &Network,
        mask: Option<&FilterMask>,
        settings: &SelectionSettings,
    ) -> Self {
        let ends = self
            .things
            .first()
            .zip(self.things.last())
            .filter(|_| settings.between && self.things.len() <= 2);
        let selection =
            ends.map_or_else(|| self.clone(), |(&from, &to)| Self::of_edges([from, to], network, mask));
        if settings.grow == 0 {
            return selection;
        }
        let things = match selection.between {
            Some(_) => selection.members.iter().copied().map(Thing::Node).collect(),
            None => selection.things.clone(),
        };
        let is_near = within(network.subgraph(mask).adjacency, &selection.members, settings.grow);
        let added = (0..)
            .zip(is_near)
            .filter(|&(node, is_near)| is_near && !selection.holds(node))
            .map(|(node, _)| Thing::Node(node));
        let (nodes, clusters) =
            things.split_at(things.partition_point(|thing| matches!(thing, Thing::Node(_))));
        Self::of(
            nodes.iter().copied().chain(added).chain(clusters.iter().copied()).collect(),
            network.hierarchy,
        )
    }

    /// Whether a node is selected, itself or with its cluster.
    pub fn holds(&self, node: u32) -> bool {
        self.members.binary_search(&node).is_ok()
    }
}
