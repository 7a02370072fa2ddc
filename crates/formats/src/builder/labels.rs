//! Picks the labels among the columns of the nodes.

use orograph_graph::Texts;

use crate::columns::{RawColumn, RawColumns};
use crate::error::{Parsed, quoted};
use crate::{Report, number, time};

const LABEL_NAMES: &[&str] = &["label", "name"];
/// Parts of the headings of other columns that name a node, the likeliest first.
const NAMING_WORDS: &[&str] = &["name", "label", "title", "symbol"];
/// Parts of the headings of columns that differ from node to node and name none.
const OTHER_WORDS: &[&str] = &["color", "colour", "cluster", "uuid", "guid", "hash", "graphics"];
/// Among fewer nodes, a column of categories is often distinct by chance.
const LEAST_TELLING_NODES: usize = 8;
/// Enough to judge a column by.
const MOST_JUDGED: usize = 50_000;

#[derive(Default)]
pub struct Labels<'a> {
    /// One for each entry, or none.
    pub texts: Vec<&'a str>,
    /// The column that the labels take the place of. A column that is only guessed also stays one.
    pub replaced_column: Option<&'a String>,
    /// The column that they are from.
    pub column: Option<&'a String>,
}

/// `chosen` is `input.label`.
pub fn find_labels<'a>(
    columns: &'a RawColumns,
    ids: &Texts,
    chosen: &str,
    report: &mut Report,
) -> Parsed<Labels<'a>> {
    let named: Vec<&RawColumn> = match chosen {
        "" => LABEL_NAMES.iter().filter_map(|name| columns.find(name)).collect(),
        "id" if columns.find("id").is_none() => Vec::new(),
        name => vec![columns.chosen(name, "input.label")?],
    };
    for column in named {
        let mut texts = column.spread(ids.len(), Some);
        if texts.iter().any(|label| !label.is_empty()) {
            // In a property graph, people have names and films have titles.
            let titles =
                columns.find("title").filter(|_| chosen.is_empty() && ids.iter().all(number::is_integer));
            let titles = titles.map_or_else(Vec::new, |titles| titles.spread(ids.len(), Some));
            for (label, title) in
                texts.iter_mut().zip(titles).filter(|(label, title)| label.is_empty() && !title.is_empty())
            {
                report.add("nodes without a label got their title as one", 1, quoted(title));
                *label = title;
            }
            return Ok(Labels { texts, replaced_column: Some(&column.name), column: Some(&column.name) });
        }
    }
    let may_guess =
        chosen.is_empty() && columns.iter().next().is_some() && ids.iter().all(number::is_integer);
    let ranked =
        columns.iter().filter(|_| may_guess).filter_map(|column| Some((rank(column, ids.len())?, column)));
    let Some((_, column)) = ranked.min_by_key(|&(rank, _)| rank) else { return Ok(Labels::default()) };
    report.add(
        "a node column was taken as the labels; else set input.label to another, or to id",
        1,
        quoted(&column.name),
    );
    Ok(Labels { texts: column.spread(ids.len(), Some), replaced_column: None, column: Some(&column.name) })
}

/// How likely a column is to name the nodes, 0 being the likeliest, if it holds short and nearly distinct texts.
fn rank(column: &RawColumn, node_count: usize) -> Option<usize> {
    column.first_text()?;
    let heading = column.name.to_lowercase();
    let naming = NAMING_WORDS.iter().position(|word| heading.contains(word));
    let filled = || column.cells().filter(|cell| !number::is_missing(cell));
    let judged = Vec::from_iter(filled().take(MOST_JUDGED));
    let is_name = |cell: &&&str| {
        cell.len() <= 200
            && cell.contains(char::is_alphabetic)
            && !(number::is_any(cell)
                || time::is_date(cell)
                || cell.contains("://")
                || cell.starts_with(['{', '[']))
    };
    let names: foldhash::HashSet<&&str> = judged.iter().filter(is_name).collect();
    // People and places share names, so a heading that says so excuses more repeats.
    let least_tenths = if naming.is_some() { 7 } else { 9 };
    let is_likely = 2 * filled().count() > node_count
        && 10 * names.len() >= least_tenths * judged.len()
        && (naming.is_some() || node_count >= LEAST_TELLING_NODES)
        && !OTHER_WORDS.iter().any(|word| heading.contains(word));
    is_likely.then_some(naming.unwrap_or(NAMING_WORDS.len()))
}
