//! A name for every cluster: the given one, else an attribute value that dominates it, else the words that set its members'
//! labels apart, else two or three of its typical members.
//!
//! A cluster repeats no value, word or member that a cluster around it bears, nor the name of a sibling.

pub mod former;
pub mod members;
mod terms;

use foldhash::HashSet;
use orograph_graph::{Adjacency, Column, Graph, Hierarchy, LONGEST_NAME, NAME_JOINER, Texts};
use orograph_stage::{Cancelled, Progress};

use crate::names::terms::{DOMINANT_SHARE, Terms, WORD_SHARE};

/// A third member is named if the whole then has at most so many letters.
const SHORT_NAME: usize = 28;

/// A value names a cluster alone if that has this share of its holders.
const OWN_SHARE: f32 = 0.5;
/// A number after one of these says nothing of the members.
const GENERIC_WORDS: &[&str] = &[
    "",
    "cluster",
    "community",
    "comm",
    "group",
    "module",
    "modularity",
    "modularityclass",
    "partition",
    "louvain",
    "leiden",
];
/// Codes in these columns say how another tool drew the graph.
const DRAWING_WORDS: &[&str] =
    &["level", "depth", "layer", "rank", "order", "zoom", "width", "height", "style", "index"];

/// The name of each cluster; the root's is empty. `labels` take the place of the graph's own.
pub fn name_clusters(
    graph: &Graph,
    labels: Option<&Texts>,
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    progress: &Progress,
) -> Result<Vec<String>, Cancelled> {
    let label = |node: u32| labels.map_or_else(|| graph.label(node), |labels| labels.get(node as usize));
    let is_telling = |column: &Column| {
        let name = letters_of(&column.name);
        column.numbers().is_none()
            || !(GENERIC_WORDS.contains(&&*name) || DRAWING_WORDS.iter().any(|word| name.ends_with(word)))
    };
    let ((values, words), typical) = rayon::join(
        || (Terms::values(graph, is_telling, progress), Terms::words(graph, label, progress)),
        || members::typical_members(graph, adjacency, hierarchy, progress),
    );
    let mut sources = vec![(values?, DOMINANT_SHARE, 1), (words?, WORD_SHARE, 2)];
    sources.retain(|(terms, ..)| !terms.is_empty());

    // The parts of each cluster's name, and the names among the children of each.
    let (mut parts, mut names) = (vec![Vec::<String>::new()], vec![String::new()]);
    let mut among_siblings = HashSet::<(u32, String)>::default();
    for (cluster, typical) in hierarchy.clusters().iter().zip(&typical?).skip(1) {
        progress.check()?;
        let is_new = |part: &&str| {
            let mut borne = hierarchy.lineage(cluster.parent).flat_map(|above| &parts[above as usize]);
            !borne.any(|other| other.eq_ignore_ascii_case(part))
        };
        let (given, mut phrase) = (&cluster.given_name, None);
        let own: Vec<String> = if !given.is_empty() && !is_bare(given) {
            vec![given.clone()]
        } else {
            let mut described = sources.iter_mut().map(|(terms, share, most)| {
                let mut found = terms.telling_with_shares(&hierarchy.nodes()[cluster.span()], *share);
                found.retain(|(term, _)| is_new(term) && !is_bare(term) && !is_generic(term));
                let mut parts = Vec::from_iter(found.iter().take(*most).map(|&(term, _)| String::from(term)));
                // A value that is mostly held elsewhere does not tell this cluster from the others that hold it.
                if *most == 1 && found.first().is_some_and(|&(_, share)| share < OWN_SHARE) {
                    let mut holders = typical
                        .iter()
                        .filter(|&&node| terms.is_held_by(&parts[0], node))
                        .map(|&node| label(node));
                    let member =
                        holders.find(|member| is_new(member) && *member != parts[0]).map(String::from);
                    parts.splice(..0, member);
                }
                parts
            });
            let labels = hierarchy.nodes()[cluster.span()].iter().take(200).map(|&node| label(node));
            let terms = described.find(|terms| {
                phrase = phrase_of(terms, labels.clone());
                let name = phrase.clone().unwrap_or_else(|| joined(terms));
                !terms.is_empty() && !among_siblings.contains(&(cluster.parent, name))
            });
            phrase = phrase.filter(|_| terms.is_some());
            terms.unwrap_or_else(|| by_members(typical.iter().map(|&node| label(node)), is_new))
        };
        let mut name = phrase.unwrap_or_else(|| joined(&own));
        if !sources.is_empty() {
            among_siblings.insert((cluster.parent, name.clone()));
        }
        // The number still ties the cluster to the user's own data. Beside numbers for labels it would only confuse.
        if is_bare(given) {
            let number = given.trim_start_matches(|letter: char| !letter.is_ascii_digit());
            name = if name.contains(char::is_alphabetic) {
                format!("{name} ({number})")
            } else {
                format!("{given}: {name}")
            };
        }
        parts.push(own);
        names.push(name);
    }
    Ok(names)
}

fn by_members<'a>(
    labels: impl Iterator<Item = &'a str> + Clone,
    is_new: impl Fn(&&str) -> bool,
) -> Vec<String> {
    let mut chosen = Vec::<String>::new();
    for label in labels.clone().filter(is_new) {
        let length =
            chosen.iter().map(|part| part.chars().count() + 3).sum::<usize>() + label.chars().count();
        // Numbers say little, so two are enough.
        let is_worth_third = length <= SHORT_NAME && label.contains(char::is_alphabetic);
        if chosen.len() == 3 || (chosen.len() == 2 && !is_worth_third) {
            break;
        } else if !chosen.iter().any(|part| part == label) {
            chosen.push(label.into());
        }
    }
    if chosen.is_empty() { labels.take(1).map(Into::into).collect() } else { chosen }
}

fn joined(parts: &[String]) -> String {
    let lengths = parts.iter().map(|part| part.chars().count());
    let room = LONGEST_NAME - NAME_JOINER.chars().count();
    let most = room - lengths.min().unwrap_or(0).min(room / 2 + 1);
    let shortened = |part: &String| {
        let part = part.replace('\n', " ");
        match part.char_indices().nth(most - 1).filter(|_| part.chars().count() > most) {
            Some((end, _)) => format!("{}…", part[..end].trim_end()),
            None => part,
        }
    };
    if let [only] = parts {
        only.clone()
    } else {
        Vec::from_iter(parts.iter().map(shortened)).join(NAME_JOINER)
    }
}

/// Two words as one phrase, such as "United States", if most labels that have both have them so.
fn phrase_of<'a>(words: &[String], labels: impl Iterator<Item = &'a str> + Clone) -> Option<String> {
    let [first, second] = words else { return None };
    let with_both = labels.filter(|label| label.contains(first) && label.contains(second));
    let is_usual = |phrase: &String| {
        2 * with_both.clone().filter(|label| label.contains(phrase)).count() > with_both.clone().count()
    };
    [format!("{first} {second}"), format!("{second} {first}")].into_iter().find(is_usual)
}

fn letters_of(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

fn is_generic(text: &str) -> bool {
    GENERIC_WORDS.contains(&&*letters_of(text))
}

/// Whether a name is only a word such as "cluster" and a number. A number alone may be a year or a postcode.
fn is_bare(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.ends_with(|last: char| last.is_ascii_digit())
        && is_generic(name)
}
