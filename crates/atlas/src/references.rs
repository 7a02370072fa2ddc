//! The clusters that settings refer to, by name or by key.

use orograph_query::ClusterNames;
use orograph_stage::Value;

use crate::{Settings, Target};

/// The settings that may refer to clusters. An entry of some goes on with `=` and a value.
const KEYS: &[&str] = &[
    "hierarchy.names",
    "hierarchy.colors",
    "hierarchy.open",
    "hierarchy.closed",
    "hierarchy.alone",
    "selection.clusters",
    "filter.clusters",
    "filter.hidden_clusters",
    "filter.hidden_edges",
    "edits.notes",
    "camera.focus",
    "lens.foci",
    "boxes.zoomed",
];

/// All that some settings and their tour may call a cluster. Some of it may mean nodes instead.
pub struct References(Vec<String>);

impl References {
    pub fn of(settings: &Settings) -> Self {
        let changes = settings.keyframes.iter().flat_map(|keyframe| keyframe.changes.clone());
        let values =
            settings.values().into_iter().chain(changes).filter(|(key, _)| KEYS.contains(&key.as_str()));
        let entries = values.flat_map(|(_, value)| match value {
            Value::Text(text) => vec![text],
            Value::List(texts) => texts,
            _ => Vec::new(),
        });
        let targets = settings.keyframes.iter().filter_map(|keyframe| match &keyframe.target {
            Target::Named(name) | Target::Cluster(name) => Some(name.clone()),
            _ => None,
        });
        Self(entries.chain(targets).filter(|entry| !entry.is_empty()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many fit none of these clusters.
    pub fn unknown_count(&self, names: &ClusterNames) -> usize {
        let is_known = |reference: &str| matches!(names.find(reference.trim(), ""), Ok(Some(_)));
        self.0
            .iter()
            .filter(|entry| !(is_known(entry) || entry.split_once('=').is_some_and(|(own, _)| is_known(own))))
            .count()
    }
}
