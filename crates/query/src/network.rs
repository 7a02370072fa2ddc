use orograph_graph::{Adjacency, Graph, Hierarchy, Measure, Measures, Texts};
use orograph_stage::{Progress, StageError};

use crate::{ClusterNames, SearchIndex, Thing};

/// A clustered graph, with all that questions about it need.
#[derive(Clone, Copy)]
pub struct Network<'a> {
    /// The graph as read.
    pub graph: &'a Graph,
    /// Its labels as people read them, if those differ.
    pub readable_labels: Option<&'a Texts>,
    /// Its simple undirected form.
    pub adjacency: &'a Adjacency,
    /// Its measures.
    pub measures: &'a Measures,
    /// What makes searching it quick.
    pub index: &'a SearchIndex,
    /// Its clusters.
    pub hierarchy: &'a Hierarchy,
    /// What those are called.
    pub cluster_names: &'a ClusterNames,
}

impl<'a> Network<'a> {
    /// The label of a node as people read it, or the name of a cluster.
    pub fn name(&self, thing: Thing) -> &'a str {
        match thing {
            Thing::Node(node) => self
                .readable_labels
                .map_or_else(|| self.graph.label(node), |labels| labels.get(node as usize)),
            Thing::Cluster(cluster) => &self.cluster_names.all()[cluster as usize],
        }
    }

    /// A numeric column or else a measure, by node. An error blames the setting `key`.
    pub fn numbers(
        &self,
        name: &str,
        key: &'static str,
        progress: &Progress,
    ) -> Result<&'a [f64], StageError> {
        let column = self.graph.node_column(name);
        if let Some(numbers) = column.and_then(|column| column.numbers()) {
            return Ok(numbers);
        } else if let Some(measure) = Measure::named(name) {
            return Ok(self.measures.get(measure, self.graph, self.adjacency, progress)?);
        }
        let problem =
            if column.is_some() { "does not hold numbers" } else { "is neither a measure nor a node column" };
        let measures: Vec<&str> = Measure::ALL.iter().map(|&(_, name)| name).collect();
        let remedy =
            format!("the measures are: {}; {}", measures.join(", "), self.graph.describe_node_columns());
        Err(StageError::setting(key, format!("`{name}` {problem}"), remedy))
    }
}
