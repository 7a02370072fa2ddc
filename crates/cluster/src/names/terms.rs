//! The attribute values and the words of labels that are common inside a cluster and rare outside it.

use std::borrow::Cow;

use foldhash::HashMap;
use orograph_graph::{Column, Graph, Tally, Texts, Values};
use orograph_stage::{Cancelled, Progress};

/// The share of a cluster's nodes that must hold an attribute value, or a word, to name it.
pub const DOMINANT_SHARE: f32 = 0.6;
pub const WORD_SHARE: f32 = 0.25;
/// Fewer holders than this may be chance, as with three authors of one surname.
const FEWEST_HOLDERS: f32 = 4.0;
/// A term must be this many times as common inside the cluster as outside.
const LEAST_LIFT: f32 = 3.0;
/// Whole numbers with more different values than this are quantities.
const MOST_CODES: usize = 100;
const FILLERS: &[&str] =
    &["the", "and", "for", "with", "from", "der", "van", "von", "des", "del", "www", "com", "http", "https"];

/// The terms that each node holds, and how many nodes hold each term.
#[derive(Default)]
pub struct Terms {
    texts: Vec<String>,
    holders: Vec<f32>,
    held: Vec<u32>,
    starts: Vec<usize>,
    tally: Tally,
}

impl Terms {
    pub fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    /// The values of the columns that read as categories and pass a test.
    pub fn values(
        graph: &Graph,
        is_wanted: impl Fn(&Column) -> bool,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let is_category = |column: &&Column| {
            // A code is only as telling as the name of its column.
            let is_nameless = ["value", "column"].contains(&column.name.trim_end_matches(char::is_numeric));
            matches!(column.values, Values::Texts(_)) || (!is_nameless && column.holds_codes(MOST_CODES))
        };
        let columns: Vec<&Column> = graph
            .node_columns
            .iter()
            .filter(|column| !is_incidental(&column.name) && is_wanted(column))
            .filter(is_category)
            .collect();
        if columns.is_empty() {
            return Ok(Self::default());
        }
        let is_name = |value: &Cow<str>| {
            value.len() <= 40 && !value.starts_with('#') && value.chars().any(char::is_alphabetic)
        };
        Self::collect(graph, progress, |node| {
            columns.iter().map(move |column| column.title(node as usize)).filter(is_name)
        })
    }

    /// The words of the labels.
    pub fn words<'a>(
        graph: &Graph,
        label: impl Fn(u32) -> &'a str,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let is_numeric =
            |texts: &Texts| texts.parts().0.bytes().fold(true, |all, byte| all & byte.is_ascii_digit());
        if is_numeric(&graph.ids) && is_numeric(&graph.labels) {
            return Ok(Self::default());
        }
        let is_word = |word: &&str| {
            let is_long = word.chars().count() >= if word.is_ascii() { 3 } else { 2 };
            is_long
                && word.chars().any(char::is_alphabetic)
                && !FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word))
        };
        Self::collect(graph, progress, |node| {
            label(node).split(|c: char| !c.is_alphanumeric()).filter(is_word).map(Cow::from)
        })
    }

    fn collect<'a, I: Iterator<Item = Cow<'a, str>>>(
        graph: &Graph,
        progress: &Progress,
        terms_of: impl Fn(u32) -> I,
    ) -> Result<Self, Cancelled> {
        let mut terms = Self { starts: vec![0], ..Self::default() };
        let mut numbers: HashMap<Cow<str>, u32> = HashMap::default();
        for node in 0..graph.node_count() as u32 {
            progress.check()?;
            let start = terms.held.len();
            for text in terms_of(node).take(64) {
                let folded = if text.chars().any(char::is_uppercase) {
                    text.to_lowercase().into()
                } else {
                    text.clone()
                };
                let term = *numbers.entry(folded).or_insert_with(|| {
                    terms.texts.push(text.into());
                    terms.holders.push(0.0);
                    terms.texts.len() as u32 - 1
                });
                if !terms.held[start..].contains(&term) {
                    terms.held.push(term);
                    terms.holders[term as usize] += 1.0;
                }
            }
            terms.starts.push(terms.held.len());
        }
        terms.tally = Tally::new(terms.texts.len());
        Ok(terms)
    }

    /// The terms that at least `share` of the members hold and few others do, the most telling first.
    pub fn telling(&mut self, members: &[u32], share: f32) -> Vec<&str> {
        self.telling_with_shares(members, share).into_iter().map(|(term, _)| term).collect()
    }

    /// Whether a node holds a term.
    pub fn is_held_by(&self, text: &str, node: u32) -> bool {
        self.held[self.starts[node as usize]..self.starts[node as usize + 1]]
            .iter()
            .any(|&term| self.texts[term as usize] == text)
    }

    /// [`Self::telling`], each with the share of its holders that are among the members.
    pub fn telling_with_shares(&mut self, members: &[u32], share: f32) -> Vec<(&str, f32)> {
        for &node in members {
            let held = &self.held[self.starts[node as usize]..self.starts[node as usize + 1]];
            held.iter().for_each(|&term| self.tally.add(term, 1.0));
        }
        let (size, others) = (members.len() as f32, (self.starts.len() - members.len()) as f32);
        let mut found = Vec::new();
        self.tally.drain(|term, count| {
            let (inside, outside) = (count / size, (self.holders[term as usize] - count) / others);
            if count >= FEWEST_HOLDERS && inside >= share && inside >= LEAST_LIFT * outside {
                found.push((inside * count / self.holders[term as usize], term, count));
            }
        });
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found
            .iter()
            .map(|&(_, term, count)| {
                (self.texts[term as usize].as_str(), count / self.holders[term as usize])
            })
            .collect()
    }
}

/// Whether a column says how another tool drew or measured the node, not what it is.
fn is_incidental(name: &str) -> bool {
    let name = name.to_lowercase();
    let words = [
        "color",
        "colour",
        "fill",
        "shape",
        "font",
        "template",
        "size",
        "weight",
        "degree",
        "eccentricity",
        "triangles",
    ];
    name.len() == 1 || words.iter().any(|word| name.contains(word))
}
