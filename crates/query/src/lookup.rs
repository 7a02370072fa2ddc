//! Finds nodes by the ids or labels that settings give.

use foldhash::HashMap;
use orograph_graph::Texts;
use orograph_stage::StageError;
use rayon::prelude::*;

use crate::{Network, Thing};

impl Network<'_> {
    /// The node that has each of these ids or, failing that, the first with such a label. Those that only the source graph has are
    /// left out.
    pub fn find_nodes(&self, names: &[String], key: &'static str) -> Result<Vec<u32>, StageError> {
        Ok(self.find_each_node(names, key)?.into_iter().flatten().collect())
    }

    fn find_each_node(&self, names: &[String], key: &'static str) -> Result<Vec<Option<u32>>, StageError> {
        let mut found =
            look_up(names, [Some(&self.graph.ids), Some(&self.graph.labels), self.readable_labels]);
        let is_id = |name: &String, node: Option<u32>| {
            node.is_some_and(|node| self.graph.ids.get(node as usize) == name)
        };
        let mut known = found.clone();
        if let Some(source) = self
            .source
            .map(|(graph, readable)| [Some(&graph.ids), Some(&graph.labels), readable])
            .filter(|_| !names.iter().zip(&found).all(|(name, &node)| is_id(name, node)))
        {
            known = look_up(names, source);
            // The id of a node that is gone must not find another by its label.
            for ((name, node), there) in names.iter().zip(&mut found).zip(&known) {
                let was_id =
                    source[0].zip(*there).is_some_and(|(ids, there)| ids.get(there as usize) == name);
                node.take_if(|&mut node| was_id && !is_id(name, Some(node)));
            }
        }
        let Some((name, _)) = names.iter().zip(known).find(|(_, node)| node.is_none()) else {
            return Ok(found);
        };
        let guess = self.search(&format!("node:{name}"), 1, None).pop();
        let guess = guess.map(|hit| format!("did you mean `{}`?", self.name(hit.thing)));
        let remedy = guess.unwrap_or("give the id or the label of a node".into());
        Err(StageError::setting(key, format!("no node is called `{name}`"), remedy))
    }

    /// The node with an id or a label, or else the cluster with a name or a key, unless that lies outside this graph.
    pub fn find_thing(&self, name: &str, key: &'static str) -> Result<Option<Thing>, StageError> {
        self.find_nodes(&[name.into()], key).map(|mut nodes| nodes.pop().map(Thing::Node)).or_else(
            |no_node| {
                self.cluster_names.find(name, key).map(|cluster| cluster.map(Thing::Cluster)).or(Err(no_node))
            },
        )
    }

    /// What settings should call a node or a cluster: its id, or its key.
    pub fn reference(&self, thing: Thing) -> String {
        match thing {
            Thing::Node(node) => self.graph.ids.get(node as usize).into(),
            Thing::Cluster(cluster) => self.cluster_names.reference(cluster),
        }
    }
}

/// For each name, the first row that has it in the first list that does.
fn look_up(names: &[String], lists: [Option<&Texts>; 3]) -> Vec<Option<u32>> {
    let mut found: HashMap<&str, Option<u32>> = names.iter().map(|name| (name.as_str(), None)).collect();
    for texts in lists.into_iter().flatten() {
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
