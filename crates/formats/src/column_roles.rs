//! What the reader took the columns for, so that a user can see it and choose otherwise.

/// The start of a table.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    /// The name of each column.
    pub names: Vec<String>,
    /// The cells of the first rows below the header.
    pub rows: Vec<Vec<String>>,
    /// The sheets, if it is from a workbook.
    pub sheets: Vec<String>,
}

/// The start of a node table, and how it is joined to the graph.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeSample {
    /// Its first rows.
    pub sample: Sample,
    /// The column with the ids.
    pub id: usize,
    /// Whether the first row is taken as a header.
    pub has_header: bool,
}

/// The columns that were given a role, each by its name.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnRoles {
    /// The places of the source and the target among the columns of an edge table.
    pub ends: Option<[usize; 2]>,
    /// The last node table that was read.
    pub node_table: Option<NodeSample>,
    /// The edge column with the weights.
    pub weight: Option<String>,
    /// The edge column with the time or the start of each edge.
    pub time: Option<String>,
    /// The edge column with the end of each edge.
    pub end_time: Option<String>,
    /// The node column with the time or the start of each node.
    pub node_time: Option<String>,
    /// The node column with the end of each node.
    pub node_end_time: Option<String>,
    /// The node column with the labels.
    pub label: Option<String>,
    /// The node column that names the group around each node.
    pub parent: Option<String>,
    /// The node column with a path of groups.
    pub path: Option<String>,
}
