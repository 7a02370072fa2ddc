use foldhash::HashMap;
use orograph_graph::{Adjacency, Graph, Hierarchy, Measure, Measures, Texts};
use orograph_stage::{Progress, Unmet};
use rayon::prelude::*;

use crate::{Register, SearchIndex, Thing};

/// A clustered graph, with all that questions about it need.
#[derive(Clone, Copy)]
pub struct Network<'a> {
    /// The graph as read.
    pub graph: &'a Graph,
    /// Its simple undirected form.
    pub adjacency: &'a Adjacency,
    /// Its measures.
    pub measures: &'a Measures,
    /// What makes searching it quick.
    pub index: &'a SearchIndex,
    /// Its clusters.
    pub hierarchy: &'a Hierarchy,
    /// What those are called.
    pub register: &'a Register,
}

impl<'a> Network<'a> {
    /// The label of a node, or the name of a cluster.
    pub fn name(&self, thing: Thing) -> &'a str {
        match thing {
            Thing::Node(node) => self.graph.label(node),
            Thing::Cluster(cluster) => &self.register.names()[cluster as usize],
        }
    }

    /// A numeric column or else a measure, by node. An error blames the setting `key`.
    pub fn numbers(&self, name: &str, key: &'static str, progress: &Progress) -> Result<&'a [f64], Unmet> {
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
        Err(Unmet::setting(key, format!("`{name}` {problem}"), remedy))
    }

    /// The node that has each of these ids or, failing that, the first with such a label.
    pub fn find_nodes(&self, names: &[String], key: &'static str) -> Result<Vec<u32>, Unmet> {
        let mut found: HashMap<&str, Option<u32>> = names.iter().map(|name| (name.as_str(), None)).collect();
        for texts in [&self.graph.ids, &self.graph.labels] {
            if found.values().any(Option::is_none) {
                for node in rows_among(texts, |text| found.get(text) == Some(&None)) {
                    found.entry(texts.get(node as usize)).and_modify(|known| _ = known.get_or_insert(node));
                }
            }
        }
        match names.iter().find(|name| found[name.as_str()].is_none()) {
            Some(name) => {
                let guess = self.search(&format!("node:{name}"), 1, None).pop();
                let guess = guess.map(|hit| format!("did you mean `{}`?", self.name(hit.thing)));
                let remedy = guess.unwrap_or("give the id or the label of a node".into());
                Err(Unmet::setting(key, format!("no node is called `{name}`"), remedy))
            }
            None => Ok(names.iter().filter_map(|name| found[name.as_str()]).collect()),
        }
    }
}

fn rows_among(texts: &Texts, is_wanted: impl Fn(&str) -> bool + Sync) -> Vec<u32> {
    (0..texts.len() as u32).into_par_iter().filter(|&row| is_wanted(texts.get(row as usize))).collect()
}
