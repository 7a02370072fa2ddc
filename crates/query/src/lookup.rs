//! Finds nodes by the ids or labels that settings give.

use foldhash::HashMap;
use orograph_graph::Texts;
use orograph_stage::StageError;
use rayon::prelude::*;

use crate::Network;

impl Network<'_> {
    /// The node that has each of these ids or, failing that, the first with such a label.
    pub fn find_nodes(&self, names: &[String], key: &'static str) -> Result<Vec<u32>, StageError> {
        let mut found: HashMap<&str, Option<u32>> = names.iter().map(|name| (name.as_str(), None)).collect();
        for texts in [&self.graph.ids, &self.graph.labels].into_iter().chain(self.readable_labels) {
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
                Err(StageError::setting(key, format!("no node is called `{name}`"), remedy))
            }
            None => Ok(names.iter().filter_map(|name| found[name.as_str()]).collect()),
        }
    }
}

fn rows_among(texts: &Texts, is_wanted: impl Fn(&str) -> bool + Sync) -> Vec<u32> {
    (0..texts.len() as u32).into_par_iter().filter(|&row| is_wanted(texts.get(row as usize))).collect()
}
