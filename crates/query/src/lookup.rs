//! Finds nodes by the ids or labels that settings give.

use foldhash::HashMap;
use orograph_graph::{Graph, Texts};
use orograph_stage::StageError;
use rayon::prelude::*;

use crate::{Network, Thing};

impl Network<'_> {
    /// The node that has each of these ids or, failing that, the first with such a label. Those that only the source graph has are
    /// left out.
    pub fn find_nodes(&self, names: &[String], key: &'static str) -> Result<Vec<u32>, StageError> {
        let found = names
            .iter()
            .zip(self.look_up(names))
            .map(|(name, found)| found.ok_or_else(|| self.unknown("node", name, key)));
        found.filter_map(Result::transpose).collect()
    }

    /// For each name, nothing if it is unknown, and else its node unless only the source graph has that.
    fn look_up(&self, names: &[String]) -> Vec<Option<Option<u32>>> {
        let found = rows_of(names, self.graph, self.readable_labels);
        let is_id = |graph: &Graph, name: &String, node: Option<u32>| {
            node.is_some_and(|node| graph.ids.get(node as usize) == name)
        };
        let are_ids = names.iter().zip(&found).all(|(name, &node)| is_id(self.graph, name, node));
        let Some((source, readable)) = self.source.filter(|_| !are_ids) else {
            return found.into_iter().map(|node| node.map(Some)).collect();
        };
        // The id of a node that is gone must not find another by its label.
        let own = |((name, here), there): ((&String, Option<u32>), Option<u32>)| {
            there
                .or(here)
                .map(|_| here.filter(|_| is_id(self.graph, name, here) || !is_id(source, name, there)))
        };
        names.iter().zip(found).zip(rows_of(names, source, readable)).map(own).collect()
    }

    fn unknown(&self, kind: &str, name: &str, key: &'static str) -> StageError {
        let guess = self.search(&format!("node:{name}"), 1, None).pop();
        let guess = guess.map(|hit| format!("did you mean `{}`?", self.name(hit.thing)));
        StageError::setting(
            key,
            format!("no {kind} is called `{name}`"),
            guess.unwrap_or("give the id or the label of a node".into()),
        )
    }

    /// For each name, the node with that id or label, or else the cluster with that name or key, unless it lies outside this graph.
    pub fn find_things(&self, names: &[String], key: &'static str) -> Result<Vec<Option<Thing>>, StageError> {
        let thing = |(name, node): (&String, Option<Option<u32>>)| match node {
            Some(node) => Ok(node.map(Thing::Node)),
            None => self
                .cluster_names
                .find(name, key)
                .map(|cluster| cluster.map(Thing::Cluster))
                .map_err(|_| self.unknown("node or cluster", name, key)),
        };
        names.iter().zip(self.look_up(names)).map(thing).collect()
    }

    /// What settings should call a node or a cluster: its id, or its key.
    pub fn reference(&self, thing: Thing) -> String {
        match thing {
            Thing::Node(node) => self.graph.ids.get(node as usize).into(),
            Thing::Cluster(cluster) => self.cluster_names.reference(cluster),
        }
    }
}

/// For each name, the node with that id, or else the first with that label.
#[doc(hidden)]
pub fn rows_of(names: &[String], graph: &Graph, readable_labels: Option<&Texts>) -> Vec<Option<u32>> {
    let mut found: HashMap<&str, Option<u32>> = names.iter().map(|name| (name.as_str(), None)).collect();
    for texts in [&graph.ids, &graph.labels].into_iter().chain(readable_labels) {
        if found.values().any(Option::is_none) {
            for node in rows_among(texts, |text| !text.is_empty() && found.get(text) == Some(&None)) {
                found.entry(texts.get(node as usize)).and_modify(|known| _ = known.get_or_insert(node));
            }
        }
    }
    names.iter().map(|name| found[name.as_str()]).collect()
}

fn rows_among(texts: &Texts, is_wanted: impl Fn(&str) -> bool + Sync) -> Vec<u32> {
    (0..texts.len() as u32).into_par_iter().filter(|&row| is_wanted(texts.get(row as usize))).collect()
}
