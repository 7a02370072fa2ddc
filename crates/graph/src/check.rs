//! What must hold of a graph that no reader made.

use crate::{Graph, Grouping};

impl Graph {
    /// Says what does not fit together in a graph and its groups, if anything.
    #[doc(hidden)]
    pub fn check(&self, groups: Option<&Grouping>) -> Result<(), String> {
        let (nodes, edges) = (self.node_count(), self.edges.len());
        if nodes == 0 {
            return Err("the graph has no nodes".into());
        } else if let Some(edge) =
            self.edges.iter().position(|ends| ends.iter().any(|&end| end as usize >= nodes))
        {
            return Err(format!("edge {edge} ends on a node that does not exist"));
        }
        let mut ids = Vec::from_iter(self.ids.iter());
        ids.sort_unstable();
        if let Some([id, _]) = ids.array_windows().find(|[id, next]| id == next) {
            return Err(format!("two nodes have the id `{id}`"));
        }
        let optional = [
            ("labels", self.labels.len(), nodes),
            ("weights", self.weights.len(), edges),
            ("directed", self.directed.len(), edges),
        ];
        let columns = [(&self.node_columns, nodes), (&self.edge_columns, edges)].into_iter().flat_map(
            |(columns, due)| {
                columns.iter().map(move |column| (column.name.as_str(), column.row_count(), due))
            },
        );
        let grouped = groups.map(|groups| ("groups", groups.group_of.len(), nodes));
        let mut lists =
            optional.into_iter().filter(|&(_, length, _)| length > 0).chain(columns).chain(grouped);
        if let Some((name, length, due)) = lists.find(|(_, length, due)| length != due) {
            return Err(format!("`{name}` has {length} values where {due} belong"));
        }
        let stray = groups
            .and_then(|groups| groups.group_of.iter().position(|&own| own as usize > groups.group_count()));
        stray.map_or(Ok(()), |node| Err(format!("node {node} is in a group that does not exist")))
    }
}
