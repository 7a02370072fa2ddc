//! The keys under which the dialects of JSON have their lists, ids, ends and attributes.

use crate::InputSettings;
use crate::columns::RawColumns;
use crate::error::Parsed;
use crate::readers::record::Record;
use crate::table::headings::{self, Strength};

/// These are in lower case.
pub const NODE_LISTS: &[&str] = &["nodes", "vertices", "items", "nodedataarray"];
pub const EDGE_LISTS: &[&str] =
    &["links", "edges", "connections", "relationships", "rels", "relations", "arcs", "ties", "linkdataarray"];
/// Objects that hold such lists.
pub const HOLDERS: &[&str] = &["elements", "graph", "network", "options", "graphdataset", "fullgraph"];

pub const IDS: &[&str] = &["id", "data.id", "key", "_id"];
const ENDS: &[[&str; 2]] = &[
    ["source", "target"],
    ["data.source", "data.target"],
    ["from", "to"],
    ["source.id", "target.id"],
    ["source.index", "target.index"],
    ["source_id", "target_id"],
    ["start.id", "end.id"],
    ["_from", "_to"],
];
/// The objects whose members are the attributes themselves.
const WRAPPERS: &[&str] = &["data.", "attributes.", "metadata.", "position.", "properties."];

/// Finds the keys of the ends in one edge after another.
pub struct EndKeys<'s> {
    settings: &'s InputSettings,
    /// The last keys that were found by their wording, which takes long, and whether they are a guess.
    last: Option<([String; 2], bool)>,
}

impl<'s> EndKeys<'s> {
    pub fn new(settings: &'s InputSettings) -> Self {
        Self { settings, last: None }
    }

    /// The keys of an edge's source and target, and whether they are a guess. In a list that may hold nodes too,
    /// what has an id or a name is an edge only by the usual keys.
    pub fn of<'r>(&mut self, record: &'r Record, is_edge: bool) -> Option<([&'r str; 2], bool)> {
        let both = |[source, target]: [&str; 2]| Some([record.spelling(source)?, record.spelling(target)?]);
        let InputSettings { source, target, .. } = self.settings;
        if !source.is_empty() && !target.is_empty() {
            return both([source, target]).map(|keys| (keys, false));
        }
        let again = || {
            self.last
                .as_ref()
                .and_then(|([source, target], is_guess)| Some((both([source, target])?, *is_guess)))
        };
        if let Some(found) = ENDS.iter().find_map(|&keys| both(keys)).map(|keys| (keys, false)).or_else(again)
        {
            return Some(found);
        } else if !is_edge && IDS.iter().chain(&["name", "label"]).any(|key| record.get(key).is_some()) {
            return None;
        }
        let keys = Vec::from_iter(record.pairs().map(|(key, _)| key).take(64));
        let is_end = |&place: &usize| {
            ![headings::TIMES, headings::MEASURES].iter().any(|known| headings::has_word(keys[place], known))
        };
        let pairs = headings::named_pairs(keys.iter().copied())
            .into_iter()
            .rev()
            .filter(|pair| pair.ends.iter().all(is_end));
        let best = pairs.max_by_key(|pair| pair.strength)?;
        let found = (best.ends.map(|place| keys[place]), best.strength != Strength::Usual);
        self.last = Some((found.0.map(Into::into), found.1));
        Some(found)
    }
}

/// Sets all of a record but the `skipped` keys and what is inside those. The items of a list are joined.
pub fn set_attributes<const N: usize>(
    record: &Record,
    skipped: [&str; N],
    row: u32,
    columns: &mut RawColumns,
) -> Parsed<()> {
    // Beside its data, an element of Cytoscape.js has only the state of that program.
    let is_element = ["data.id", "data.source"].iter().any(|key| record.get(key).is_some());
    let skipped = skipped.map(|key| record.spelling(key).unwrap_or(key));
    for (key, joined) in record.joined() {
        let unwrapped = WRAPPERS.iter().find_map(|wrapper| key.strip_prefix(wrapper));
        let is_skipped = |own: &&str| {
            key.strip_prefix(own)
                .is_some_and(|rest| rest.is_empty() || (rest.starts_with('.') && !own.is_empty()))
        };
        if joined.is_empty() || skipped.iter().any(is_skipped) || (unwrapped.is_none() && is_element) {
            continue;
        }
        // The y of Cytoscape points down.
        let turned = (is_element && key == "position.y").then(|| crate::number::negated(&joined));
        // A relationship of Neo4j has its type as `label`, and may have a property of that name too.
        let name = if key == "properties.label" && record.get("label").is_some() {
            key
        } else {
            unwrapped.unwrap_or(key)
        };
        columns.set(name, row, turned.as_deref().unwrap_or(&joined), record.line)?;
    }
    Ok(())
}
