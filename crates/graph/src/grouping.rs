/// A tree of groups over the nodes, as a file or a clustering describes it. It may hold empty
/// groups, and nodes beside subgroups; [`Hierarchy::new`](crate::Hierarchy::new) tidies both.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Grouping {
    pub(crate) parents: Vec<u32>,
    pub(crate) names: Vec<String>,
    pub(crate) group_of: Vec<u32>,
}

impl Grouping {
    /// The group that holds everything.
    pub const ROOT: u32 = 0;

    /// All nodes directly in the root.
    pub fn new(node_count: usize) -> Self {
        Self { parents: vec![Self::ROOT], names: vec![String::new()], group_of: vec![Self::ROOT; node_count] }
    }

    /// Adds a group inside an existing one and returns its number. The name may be empty.
    pub fn add_group(&mut self, parent: u32, name: impl Into<String>) -> u32 {
        assert!((parent as usize) < self.parents.len(), "a parent must exist before its child");
        self.parents.push(parent);
        self.names.push(name.into());
        self.parents.len() as u32 - 1
    }

    /// Moves a node into a group.
    pub fn assign(&mut self, node: u32, group: u32) {
        self.group_of[node as usize] = group;
    }
}

// For Orograph's own crates.
#[doc(hidden)]
impl Grouping {
    /// The group of a node that is left out. In a hierarchy, such a node has this as its rank.
    pub const NONE: u32 = u32::MAX;

    /// The group that directly holds a node.
    pub fn group_of(&self, node: u32) -> u32 {
        self.group_of[node as usize]
    }

    /// The parent and the name of each group besides the root.
    pub fn groups(&self) -> impl Iterator<Item = (u32, &str)> {
        self.parents.iter().copied().zip(self.names.iter().map(String::as_str)).skip(1)
    }

    /// The number of groups besides the root.
    pub fn group_count(&self) -> usize {
        self.parents.len() - 1
    }

    /// Keeps only the given nodes, numbered by their place in the list.
    pub fn keep_nodes(&mut self, kept: &[u32]) {
        self.group_of = kept.iter().map(|&node| self.group_of(node)).collect();
    }
}
