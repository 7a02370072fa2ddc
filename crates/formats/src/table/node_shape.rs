//! Decides which column of a node table or a cluster table has the ids, and whether there is a header.

use foldhash::HashSet;

use super::profile::{MOST_PROFILED, Profile};
use super::row::{Row, column_number, unnamed};
use super::{Table, header};
use crate::error::{Fault, Parsed, quoted};
use crate::{Header, NodeSample, number};

const ID_HEADINGS: &[&str] = &["id", "nodeid", "node", "vertex"];

/// The node that has an id, if the graph has one.
pub type FindNode<'f> = &'f mut dyn FnMut(&str) -> Option<u32>;

pub struct NodeShape {
    pub id_column: usize,
    pub header: Option<Row>,
    pub names: Vec<String>,
    /// The line of the first row.
    pub line: u64,
    /// The share of the sample's rows that name a node of the graph.
    pub joined: f32,
}

impl NodeShape {
    /// The start of the table that it was decided from.
    pub fn sample_of(&self, table: &Table) -> NodeSample {
        NodeSample {
            sample: table.start(self.names.clone()),
            id: self.id_column,
            has_header: self.header.is_some(),
        }
    }

    /// Whether a column is neither the ids nor the index that pandas and R write under an empty heading.
    pub fn is_attribute(&self, column: usize) -> bool {
        column != self.id_column
            && !(column == 0 && self.header.as_ref().is_some_and(|header| header.cell(0).is_empty()))
    }
}

/// The node of a cell, also if one of the two files has its whole number as a float.
pub fn node_of(cell: &str, find: FindNode) -> Option<u32> {
    find(cell).or_else(|| match number::integer_behind_float(cell) {
        Some(integer) => find(&integer),
        None => number::is_integer(cell).then(|| find(&format!("{cell}.0")))?,
    })
}

/// The points of the best reading of a table. `chosen` is `input.id`.
pub fn judge(table: &mut Table, chosen: &str, find: FindNode) -> f32 {
    let is_named = table.sample().take(10).any(|row| row.width() > 1 && id_heading(row, chosen).is_some());
    decide(table, chosen, find).map_or(-10.0, |shape| 10.0 * shape.joined + if is_named { 4.0 } else { 0.0 })
}

fn id_heading(row: &Row, chosen: &str) -> Option<usize> {
    match chosen {
        "" => row.position_of(ID_HEADINGS),
        _ if column_number(chosen).is_some() => None,
        _ => row.headed(chosen),
    }
}

/// Takes the titles and the header off the table.
pub fn decide(table: &mut Table, chosen: &str, find: FindNode) -> Parsed<NodeShape> {
    let narrowest = table.sample().take(10).map(Row::filled).min().unwrap_or(0);
    let first_line = table.sample.front().map_or(1, |row| row.line);
    // Below a row as wide as itself, a row with the word is data, as Idaho's `ID`.
    let may_be_header = |row: &Row| row.line <= first_line || row.filled() > narrowest;
    header::find_start(table, &|row| may_be_header(row) && id_heading(row, chosen).is_some());
    let remedy = "give a table with one row for each node";
    let first = table.sample.front().cloned().ok_or_else(|| Fault::at(1, "the table is empty", remedy))?;
    let named = id_heading(&first, chosen).filter(|_| table.options.header != Header::No);

    let width = first.cells.len().clamp(1, MOST_PROFILED);
    let matches_in = |column: usize, find: FindNode| {
        let nodes: HashSet<u32> = table.sample().filter_map(|row| node_of(row.cell(column), find)).collect();
        nodes.len()
    };
    let mut has_rival = false;
    let id_column = match chosen {
        "" => {
            let counts = Vec::from_iter((0..width).map(|column| matches_in(column, find)));
            let best = best_fit(table, &first, named, &counts);
            let is_rival = |column: usize| {
                column != best
                    && counts[column] > 1
                    && counts[column] >= counts[best]
                    && table.sample().skip(1).any(|row| row.cell(column) != row.cell(best))
            };
            has_rival = named != Some(best) && (0..width).any(is_rival);
            best
        }
        _ => first.chosen(
            chosen,
            "input.id",
            column_number(chosen).is_none() && table.options.header != Header::No,
        )?,
    };
    let joined = matches_in(id_column, find) as f32 / table.sample.len() as f32;

    let body = Vec::from_iter(table.sample().skip(1));
    let is_named = named == Some(id_column);
    let points = match () {
        () if is_named => 20.0,
        () if node_of(first.cell(id_column), find).is_some() => -20.0,
        () if number::is_any(first.cell(id_column)) => -6.0,
        // If nearly all other rows name a node, one that does not is the header.
        () => 1.0 + 3.0 * joined + header::evidence(&first, &body, &Profile::of(&body, width)).max(-3.0),
    };
    let header = header::decide(table, points, is_named).then(|| table.take_header());
    let names = header.as_ref().map_or_else(
        || (0..header::usual_width(table).max(first.cells.len())).map(unnamed).collect(),
        Row::names,
    );
    if chosen.is_empty() && (has_rival || id_column != named.unwrap_or(0)) {
        let name = names.get(id_column).cloned().unwrap_or_else(|| unnamed(id_column));
        table.report.add(
            "the ids were found in a column of the node table; else set input.id",
            1,
            quoted(&name),
        );
    }
    Ok(NodeShape { id_column, header, names, line: first.line, joined })
}

/// The column that is `named` as the ids if any of its values fit, else the one in which most do.
fn best_fit(table: &Table, first: &Row, named: Option<usize>, counts: &[usize]) -> usize {
    // Numbers fit by chance, and do not overrule a column that is called id. Nor does the index of pandas win a tie.
    let has_words =
        |column: usize| table.sample().skip(1).any(|row| row.cell(column).parse::<f64>().is_err());
    let rivals = (0..counts.len())
        .rev()
        .filter(|&column| counts[column] > 0 && (named.is_none() || has_words(column)));
    let best = rivals.max_by_key(|&column| (counts[column], !first.cell(column).is_empty()));
    named.filter(|&column| counts.get(column) != Some(&0)).or(best).or(named).unwrap_or(0)
}
