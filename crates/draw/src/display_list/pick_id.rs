use orograph_query::Thing;

/// What a primitive stands for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum PickId {
    /// Nothing that can be pointed at.
    #[default]
    None,
    /// A node or a cluster.
    Thing(Thing),
    /// An edge of the graph.
    Edge(u32),
    /// The node in a slot of the LOD tree.
    Slot(u32),
    /// A patch of the LOD tree.
    Patch(u32),
    /// An edge or a link, by its place in the visible set.
    Line(u32),
    /// Something that only the view can name, by a number of its choosing.
    Local(u32),
}
