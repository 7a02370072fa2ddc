//! What the user adds to a map by hand: nodes that are moved, and notes.

use orograph_stage::{StageError, section};

use crate::Thing;
use crate::network::Network;

section! {
    /// Nodes that you have moved, and your notes.
    EditSettings {
        /// Moved nodes, each as NODE=EAST NORTH: the way from its own place, on a map of radius 1. It stops at its region's border.
        #[title = "Moved nodes"]
        moves: Vec<String> = Vec::new();
        /// Notes, each as NODE=TEXT or CLUSTER=TEXT. They show on the map and in figures.
        #[title = "Notes"]
        notes: Vec<String> = Vec::new();
    }
}

/// The edits that apply to one graph.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Edits {
    /// Each moved node, and its way to the east and the north.
    pub moves: Vec<(u32, [f32; 2])>,
    /// Each note, and what it is on.
    pub notes: Vec<(Thing, String)>,
}

impl Edits {
    /// What the settings name.
    pub fn new(network: &Network, settings: &EditSettings) -> Result<Self, StageError> {
        let mut edits = Self::default();
        for entry in &settings.moves {
            let malformed = || {
                StageError::setting(
                    "edits.moves",
                    format!("`{entry}` is not a move"),
                    "write it as NODE=EAST NORTH, as in Ada=0.02 -0.01",
                )
            };
            let (name, way) = entry.rsplit_once('=').ok_or_else(malformed)?;
            let parts: Option<Vec<f32>> = way
                .split_whitespace()
                .map(|part| part.parse().ok().filter(|part: &f32| part.abs() < 1e6))
                .collect();
            let way: [f32; 2] = parts.and_then(|parts| parts.try_into().ok()).ok_or_else(malformed)?;
            edits
                .moves
                .extend(network.find_nodes(&[name.into()], "edits.moves")?.pop().map(|node| (node, way)));
        }
        for entry in &settings.notes {
            let (thing, text) = split_note(entry, network)?;
            edits.notes.extend(thing.map(|thing| (thing, text.into())));
        }
        Ok(edits)
    }
}

/// Both the name and the text may hold an equals sign.
fn split_note<'a>(entry: &'a str, network: &Network) -> Result<(Option<Thing>, &'a str), StageError> {
    const KEY: &str = "edits.notes";
    let mut splits = entry.match_indices('=').filter(|&(at, _)| at > 0).map(|(at, _)| {
        network.find_things(&[entry[..at].into()], KEY).map(|things| (things[0], entry[at + 1..].trim()))
    });
    let first = splits.next().ok_or_else(|| {
        StageError::setting(KEY, format!("`{entry}` has no text"), "write it as NODE=TEXT or CLUSTER=TEXT")
    })?;
    first.or_else(|error| splits.find(Result::is_ok).unwrap_or(Err(error)))
}

// For Orograph's own crates.
#[doc(hidden)]
impl EditSettings {
    /// Gives a node its way from its own place, or puts it back there.
    pub fn set_move(&mut self, node: u32, way: Option<[f32; 2]>, network: &Network) {
        let is_this = |(name, _): (&str, &str)| {
            network.find_nodes(&[name.into()], "").is_ok_and(|found| found == [node])
        };
        self.moves.retain(|entry| !entry.rsplit_once('=').is_some_and(is_this));
        self.moves.extend(
            way.map(|[east, north]| format!("{}={east} {north}", network.reference(Thing::Node(node)))),
        );
    }

    /// Puts a note on a thing, in place of any that it has. An empty text only removes that.
    pub fn set_note(&mut self, thing: Thing, text: &str, network: &Network) {
        self.notes.retain(|entry| !split_note(entry, network).is_ok_and(|(own, _)| own == Some(thing)));
        self.notes.extend(
            (!text.trim().is_empty()).then(|| format!("{}={}", network.reference(thing), text.trim())),
        );
    }
}
