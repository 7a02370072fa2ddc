//! Fuzzy search over labels, ids, cluster names and attributes.
//!
//! Every text that has the letters of the query is scored, on all cores. Attributes repeat, so each different value is scored once and
//! stands for all its holders.

use std::borrow::Cow;
use std::cmp::Reverse;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use orograph_graph::{Graph, NAME_JOINER, Texts, Values};
use rayon::prelude::*;

use crate::index::{Letters, letters_of};
use crate::{FilterMask, Network, Thing};

/// A letter that matches scores 16, less a penalty for gaps. Under this mean, the letters are strewn by chance.
const LEAST_SCORE_PER_LETTER: u32 = 16;
/// Letters in one run from the start of a word score at least this.
const TIGHT_SCORE_PER_LETTER: u32 = 24;
const ROWS_PER_JOB: usize = 1 << 16;

/// Something that a search found.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Hit {
    /// The node or cluster. For an attribute, the first node that has the value.
    pub thing: Thing,
    /// The node column whose value matched, unless a name did.
    pub column: Option<usize>,
    /// How many nodes have that value, or 1.
    pub count: u32,
    /// Whether the text is the query, letter case aside.
    pub is_exact: bool,
}

impl Hit {
    /// All that it stands for and that passes the filter.
    pub fn things(&self, graph: &Graph, mask: Option<&FilterMask>) -> Vec<Thing> {
        let (Thing::Node(first), Some(column)) = (self.thing, self.column) else { return vec![self.thing] };
        let (column, first) = (&graph.node_columns[column], first as usize);
        let is_alike = |&row: &usize| match column.numbers() {
            Some(numbers) => numbers[row] == numbers[first],
            None => column.text(row) == column.text(first),
        };
        (first..graph.node_count())
            .into_par_iter()
            .filter(|&row| mask.is_none_or(|mask| mask.nodes[row]))
            .filter(is_alike)
            .map(|row| Thing::Node(row as u32))
            .collect()
    }
}

/// How well a text fits, best first: how exactly, whether its letters are together, whether it is a name, its score, and how much it stands for.
type MatchScore = Reverse<(u8, bool, bool, u32, usize)>;

struct Query<'a> {
    text: &'a str,
    letters: Letters,
    pattern: Pattern,
    is_exact_only: bool,
    least_score: u32,
    tight_score: u32,
    most: usize,
}

impl Query<'_> {
    /// The best of the texts that have these letters. `describe` gives the hit for a row and its weight, unless it is hidden.
    fn best<'t>(
        &self,
        known: &[Letters],
        text_of: impl Fn(usize) -> &'t str + Sync,
        describe: impl Fn(usize) -> Option<(Hit, usize)> + Sync,
    ) -> Vec<(MatchScore, Hit)> {
        let count = known.len();
        let job = |first: usize| {
            let (mut matcher, mut letters) = (Matcher::new(Config::DEFAULT), Vec::new());
            let mut best: Vec<(MatchScore, Hit)> = Vec::new();
            for row in (first..count.min(first + ROWS_PER_JOB)).filter(|&row| self.letters & !known[row] == 0)
            {
                let text = text_of(row);
                if self.is_exact_only && !text.eq_ignore_ascii_case(self.text) {
                    continue;
                }
                let score = self.pattern.score(Utf32Str::new(text, &mut letters), &mut matcher);
                let Some(score) = score.filter(|&score| score >= self.least_score) else { continue };
                let Some((hit, weight)) = describe(row) else { continue };
                let exactness = u8::from(text == self.text) + u8::from(text.eq_ignore_ascii_case(self.text));
                let ranked = (
                    Reverse((exactness, score >= self.tight_score, hit.column.is_none(), score, weight)),
                    Hit { is_exact: exactness > 0, ..hit },
                );
                if best.len() < self.most || best.last().is_some_and(|last| ranked < *last) {
                    best.insert(best.partition_point(|other| *other < ranked), ranked);
                    best.truncate(self.most);
                }
            }
            best
        };
        (0..count).into_par_iter().step_by(ROWS_PER_JOB).flat_map_iter(job).collect()
    }
}

impl<'a> Network<'a> {
    /// What a hit is shown as: the name of its thing, or the value of its attribute.
    pub fn text_of(&self, hit: &Hit) -> Cow<'a, str> {
        match (hit.thing, hit.column) {
            (Thing::Node(node), Some(column)) => self.graph.node_columns[column].text(node as usize),
            _ => self.name(hit.thing).into(),
        }
    }

    /// At most `most` things whose text has the letters of each word of the query in order, best
    /// first. After `node:` or `cluster:`, only single ones of those count. Nodes that the filter mask hides do not.
    pub fn search(&self, query: &str, most: usize, mask: Option<&FilterMask>) -> Vec<Hit> {
        let (graph, names) = (self.graph, self.cluster_names.all());
        let only =
            |kind: &str| query.trim().strip_prefix(kind).filter(|rest| !rest.starts_with(':')).map(str::trim);
        let (only_nodes, only_clusters) = (only("node:"), only("cluster:"));
        let text = only_nodes.or(only_clusters).unwrap_or(query.trim());
        if text.is_empty() {
            return Vec::new();
        }
        let pattern = Pattern::new(text, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let letters = pattern.atoms.iter().map(|atom| atom.needle_text().len() as u32).sum::<u32>();
        // More are gathered, since a node may be found by its label, its readable label and its id.
        let query = Query {
            text,
            letters: letters_of(text).unwrap_or(0),
            is_exact_only: false,
            pattern,
            least_score: LEAST_SCORE_PER_LETTER * letters,
            tight_score: TIGHT_SCORE_PER_LETTER * letters,
            most: 3 * most + 8,
        };
        let named = |thing| Hit { thing, column: None, count: 1, is_exact: false };
        let passes = |node: usize| mask.is_none_or(|mask| mask.nodes[node]);

        let mut found = Vec::new();
        if only_nodes.is_none() {
            let cluster = |row: usize| {
                let members = self.hierarchy.members(row as u32);
                // A cluster of one node that is named after it says nothing more.
                if members.len() == 1
                    && self.name(Thing::Node(members[0])) == names[row]
                    && only_clusters.is_none()
                {
                    return None;
                }
                members
                    .iter()
                    .any(|&node| passes(node as usize))
                    .then(|| (named(Thing::Cluster(row as u32)), members.len()))
            };
            found.extend(query.best(&vec![Letters::MAX; names.len()], |row| &names[row], cluster));
            // A former name does not show, so it counts only in full.
            let (former, pattern) = (self.cluster_names.former_names(), query.pattern.clone());
            let by_former = |row: usize| {
                cluster(row)
                    .filter(|_| former[row] != names[row] && self.hierarchy.members(row as u32).len() > 1)
            };
            let exactly = Query { is_exact_only: true, pattern, ..query };
            found.extend(exactly.best(&vec![Letters::MAX; names.len()], |row| &former[row], by_former));
        }
        let any_letters = vec![Letters::MAX; self.readable_labels.map_or(0, Texts::len)];
        for (texts, letters) in [&graph.labels, &graph.ids]
            .into_iter()
            .zip(&self.index.get(graph).names)
            .chain(self.readable_labels.zip(Some(&any_letters)))
            .filter(|_| only_clusters.is_none())
        {
            let node = |row: usize| {
                passes(row).then(|| (named(Thing::Node(row as u32)), self.adjacency.degree(row as u32)))
            };
            found.extend(query.best(letters, |row| texts.get(row), node));
        }
        // An attribute outranks a name that fits tightly only by being exact, which spares scoring it when those abound.
        let is_exact_only = found.iter().filter(|(Reverse(merit), _)| merit.1).count() >= query.most;
        if only_clusters.is_none() {
            let query = Query { is_exact_only, ..query };
            found.extend(
                self.attribute_hits(&query)
                    .into_iter()
                    .filter(|(_, hit)| only_nodes.is_none() || hit.count == 1),
            );
        }
        found.sort_unstable();

        let mut hits: Vec<Hit> = Vec::new();
        for (_, mut hit) in found {
            // The index knows nothing of the filter, so the holders of a value are counted again.
            if let (Some(_), Some(_), Thing::Node(first)) = (mask, hit.column, hit.thing) {
                let is_moot = hits.len() >= most || (hit.count == 1 && !passes(first as usize));
                let holders = if is_moot {
                    Vec::new()
                } else if hit.count == 1 {
                    vec![hit.thing]
                } else {
                    hit.things(graph, mask)
                };
                let Some(&thing) = holders.first() else { continue };
                (hit.thing, hit.count) = (thing, holders.len() as u32);
            }
            // A node comes before the clusters that are named after it.
            let is_namesake = |other: &Hit| {
                let (Thing::Node(node), None, Thing::Cluster(cluster)) = (hit.thing, hit.column, other.thing)
                else {
                    return false;
                };
                let (own, name) = (self.name(hit.thing), self.name(other.thing));
                name == own
                    || name.split(NAME_JOINER).any(|part| part == own)
                    || self.cluster_names.former_names()[cluster as usize] == graph.label(node)
            };
            if !hits.iter().any(|other| other.thing == hit.thing && other.count == 1 && hit.count == 1) {
                hits.insert(hits.iter().position(is_namesake).unwrap_or(hits.len()), hit);
            }
        }
        hits.truncate(most);
        hits
    }

    /// Text values that match, and numbers that equal the query.
    fn attribute_hits(&self, query: &Query) -> Vec<(MatchScore, Hit)> {
        let (mut found, number) = (Vec::new(), query.text.parse::<f64>().ok());
        for (index, (column, (values, letters))) in
            self.graph.node_columns.iter().zip(&self.index.get(self.graph).columns).enumerate()
        {
            let hit = |(first, count): (u32, u32)| Hit {
                thing: Thing::Node(first),
                column: Some(index),
                count,
                is_exact: true,
            };
            match (&column.values, number) {
                (Values::Texts(texts), _) => {
                    let describe = |row: usize| Some((hit(values[row]), values[row].1 as usize));
                    found.extend(query.best(letters, |row| texts.get(values[row].0 as usize), describe));
                }
                (Values::Numbers(numbers), Some(number)) => {
                    let mut rows =
                        (0..).zip(numbers).filter(|(_, value)| **value == number).map(|(row, _)| row);
                    let holders = rows.next().map(|first| (first, 1 + rows.count() as u32));
                    found.extend(
                        holders
                            .map(|holders| (Reverse((1, true, false, 0, holders.1 as usize)), hit(holders))),
                    );
                }
                _ => {}
            }
        }
        found
    }
}
