//! A name for every cluster: the given one, else an attribute value that dominates it, else the
//! words that set its members' labels apart, else its best-connected member.
//!
//! Values and words must be both common inside the cluster and rare outside it, and a cluster does
//! not repeat a value or word that an ancestor or a larger sibling already bears.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use orograph_graph::{Adjacency, Cluster, Column, Graph, Hierarchy, Tally, Values};
use rayon::prelude::*;

/// The share of a cluster's nodes that must hold an attribute value, or a word, to name it.
const DOMINANT_SHARE: f32 = 0.6;
const WORD_SHARE: f32 = 0.25;
/// Fewer holders than this may be chance, as with three authors of one surname.
const FEWEST_HOLDERS: f32 = 4.0;
/// A term must be this many times as common inside the cluster as outside.
const LEAST_LIFT: f32 = 3.0;
/// Whole numbers with more different values than this are quantities.
const MOST_CODES: usize = 100;
const FILLERS: &[&str] =
    &["the", "and", "for", "with", "from", "der", "van", "von", "des", "del", "www", "com", "http", "https"];

/// The name of each cluster. The root's is empty.
pub fn name_clusters(graph: &Graph, adjacency: &Adjacency, hierarchy: &Hierarchy) -> Vec<String> {
    let (values, words) = rayon::join(|| Terms::values(graph), || Terms::words(graph));
    let mut sources = vec![(values, DOMINANT_SHARE, 1), (words, WORD_SHARE, 2)];
    sources.retain(|(terms, ..)| !terms.texts.is_empty());
    let hubs = hubs(adjacency, hierarchy);
    let mut names = vec![String::new()];
    let mut borne: HashSet<(u32, String)> = HashSet::default();
    for (number, cluster) in (0..).zip(hierarchy.clusters()).skip(1) {
        let members = &hierarchy.nodes()[cluster.span()];
        let is_free = |name: &String| {
            !hierarchy.lineage(cluster.parent).any(|above| borne.contains(&(above, name.clone())))
        };
        let name = given_name(number, cluster, hierarchy).unwrap_or_else(|| {
            let mut described =
                sources.iter_mut().filter_map(|(terms, share, most)| terms.describe(members, *share, *most));
            described.find(is_free).unwrap_or_else(|| graph.label(hubs[number as usize]).into())
        });
        borne.insert((cluster.parent, name.clone()));
        names.push(name);
    }
    names
}

/// The cluster's own name or, for the loose nodes of a named group, the name of that group.
fn given_name(number: u32, cluster: &Cluster, hierarchy: &Hierarchy) -> Option<String> {
    let parent = hierarchy.cluster(cluster.parent);
    let is_loose = || {
        parent
            .children
            .clone()
            .all(|other| other == number || !hierarchy.cluster(other).given_name.is_empty())
    };
    let bearer = if cluster.given_name.is_empty() && !parent.given_name.is_empty() && is_loose() {
        parent
    } else {
        cluster
    };
    Some(bearer.given_name.clone()).filter(|name| !name.is_empty())
}

/// The best-connected node of each cluster, and of equals the first.
fn hubs(adjacency: &Adjacency, hierarchy: &Hierarchy) -> Vec<u32> {
    let degrees: Vec<usize> = hierarchy.nodes().par_iter().map(|&node| adjacency.degree(node)).collect();
    let hub = |cluster: &Cluster| {
        cluster.span().rev().max_by_key(|&rank| degrees[rank]).map_or(0, |rank| hierarchy.nodes()[rank])
    };
    hierarchy.clusters().par_iter().map(hub).collect()
}

/// The terms that each node holds, and how many nodes hold each term.
#[derive(Default)]
struct Terms {
    texts: Vec<String>,
    holders: Vec<f32>,
    held: Vec<u32>,
    starts: Vec<usize>,
    tally: Tally,
}

impl Terms {
    /// The values of columns that read as categories.
    fn values(graph: &Graph) -> Self {
        let is_category = |column: &&Column| {
            // A code is only as telling as the name of its column.
            let is_nameless = ["value", "column"].contains(&column.name.trim_end_matches(char::is_numeric));
            matches!(column.values, Values::Texts(_)) || (!is_nameless && column.holds_codes(MOST_CODES))
        };
        let columns: Vec<&Column> = graph
            .node_columns
            .iter()
            .filter(|column| !is_incidental(&column.name))
            .filter(is_category)
            .collect();
        let is_name = |value: &Cow<str>| {
            value.len() <= 40 && !value.starts_with('#') && value.chars().any(char::is_alphabetic)
        };
        Self::collect(graph, |node| {
            columns.iter().map(move |column| column.title(node as usize)).filter(is_name)
        })
    }

    /// The words of the labels.
    fn words(graph: &Graph) -> Self {
        let is_word = |word: &&str| {
            let is_long = word.chars().count() >= if word.is_ascii() { 3 } else { 2 };
            is_long
                && word.chars().any(char::is_alphabetic)
                && !FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word))
        };
        Self::collect(graph, |node| {
            graph.label(node).split(|c: char| !c.is_alphanumeric()).filter(is_word).map(Cow::from)
        })
    }

    fn collect<'a, I: Iterator<Item = Cow<'a, str>>>(graph: &Graph, terms_of: impl Fn(u32) -> I) -> Self {
        let mut terms = Self { starts: vec![0], ..Self::default() };
        let mut numbers: HashMap<Cow<str>, u32> = HashMap::default();
        for node in 0..graph.node_count() as u32 {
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
        terms
    }

    /// At most `most` terms that at least `share` of the members hold and few others do.
    fn describe(&mut self, members: &[u32], share: f32, most: usize) -> Option<String> {
        for &node in members {
            let held = &self.held[self.starts[node as usize]..self.starts[node as usize + 1]];
            held.iter().for_each(|&term| self.tally.add(term, 1.0));
        }
        let (size, others) = (members.len() as f32, (self.starts.len() - members.len()) as f32);
        let mut found = Vec::new();
        self.tally.drain(|term, count| {
            let (inside, outside) = (count / size, (self.holders[term as usize] - count) / others);
            if count >= FEWEST_HOLDERS && inside >= share && inside >= LEAST_LIFT * outside {
                found.push((inside * count / self.holders[term as usize], term));
            }
        });
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let chosen: Vec<&str> =
            found.iter().take(most).map(|&(_, term)| self.texts[term as usize].as_str()).collect();
        (!chosen.is_empty()).then(|| chosen.join(" · "))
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
