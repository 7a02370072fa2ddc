//! Edge lists and edge tables: one edge per row, with or without a header.

use std::path::Path;

use crate::builder::Builder;
use crate::error::{Fault, Parsed, quoted};
use crate::table::{Row, Table, unnamed};
use crate::text::Text;
use crate::{Header, Report, detect, number};

const SOURCE_NAMES: &[&str] =
    &["source", "from", "src", "origin", "sourceid", "fromnodeid", "startid", "node1", "bait"];
const TARGET_NAMES: &[&str] =
    &["target", "to", "dst", "destination", "dest", "targetid", "tonodeid", "endid", "node2", "prey"];

/// What each column of the table is.
struct Plan {
    ends: [usize; 2],
    /// The column that says `Directed` or `Undirected`, as Gephi writes it.
    direction: Option<usize>,
    attributes: Vec<(usize, String)>,
    width: usize,
}

pub fn read(text: &mut Text, path: &Path, header: Header, builder: &mut Builder) -> Parsed<()> {
    let mut table = Table::open(text, &mut builder.report)?;
    let is_spreadsheet = table.is_delimited() && matches!(detect::extension(path).as_str(), "csv" | "tsv");
    let Some(plan) = plan(&mut table, header, is_spreadsheet, &mut builder.report)? else { return Ok(()) };
    // SNAP and KONECT say so in their opening comments.
    let directed = table.preamble.contains("# directed") || table.preamble.starts_with("% asym");

    let (mut row, mut pairs) = (Row::default(), Vec::new());
    while table.next(&mut row)? {
        let line = row.line;
        if row.width() > plan.width || (row.width() < 2 && !table.is_delimited()) {
            let problem = format!(
                "this row has {} values where the first has {}",
                row.width(),
                plan.width.min(plan.attributes.len() + 2)
            );
            return Err(Fault::at(
                line,
                problem,
                "give each row a source and a target; for adjacency lists use --format metis",
            ));
        }
        let directed =
            plan.direction.map_or(directed, |column| row.cell(column).eq_ignore_ascii_case("directed"));
        let edge = builder.add_edge_by_id(plan.ends.map(|column| row.cell(column)), directed, line)?;
        for (column, name) in &plan.attributes {
            match row.cell(*column) {
                "" => {}
                cell if cell.starts_with('{') && !table.is_delimited() => {
                    dictionary(cell)
                        .try_for_each(|(key, value)| builder.edge_columns.set(key, edge, value, line))?;
                }
                cell => builder.edge_columns.set(name, edge, &table.value(cell), line)?,
            }
        }
        if plan.ends == [0, 1] && plan.direction.is_none() {
            let first_line = table.next_pairs(&mut pairs)?;
            builder.add_numbered_edges(&pairs, directed, first_line)?;
        }
    }
    builder.declare_mentioned();
    Ok(())
}

/// The keys and values of a flat Python dictionary.
fn dictionary(cell: &str) -> impl Iterator<Item = (&str, &str)> {
    fn bare(text: &str) -> &str {
        let text = text.trim();
        let wrapped = text.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
        wrapped.unwrap_or(text).trim_matches(['\'', '"'])
    }
    let items = cell.trim_matches(['{', '}']).split(", '");
    items.filter_map(|item| item.split_once(':')).map(|(key, value)| (bare(key), bare(value)))
}

fn named_ends(row: &Row) -> Option<[usize; 2]> {
    Some([row.position_of(SOURCE_NAMES)?, row.position_of(TARGET_NAMES)?])
}

/// Takes the header off the table, if it has one. Returns `None` for a table without rows.
fn plan(
    table: &mut Table,
    header: Header,
    is_spreadsheet: bool,
    report: &mut Report,
) -> Parsed<Option<Plan>> {
    let named = table
        .sample
        .iter()
        .take(10)
        .position(|row| named_ends(row).is_some())
        .filter(|_| header != Header::No);
    table.skip_titles(named.unwrap_or(0), report);
    let Some(first) = table.sample.front().cloned() else { return Ok(None) };
    if is_matrix(table) {
        return Err(Fault::at(
            first.line,
            "this is an adjacency matrix, which Orograph does not read",
            "save it as one edge per row",
        ));
    }

    let has_header = match header {
        Header::Yes => true,
        Header::No => false,
        Header::Auto => named.is_some() || guess_header(table, is_spreadsheet, report),
    };
    let (ends, names) = if has_header {
        table.sample.pop_front();
        (named_ends(&first).unwrap_or([0, 1]), first.names())
    } else {
        let is_weight =
            |row: &Row| number::parse(&table.value(row.cell(2))).is_some() || row.cell(2).is_empty();
        let weighted = 2 * table.sample.iter().filter(|row| is_weight(row)).count() > table.sample.len();
        let name = |column| if column == 2 && weighted { "weight".into() } else { unnamed(column) };
        ([0, 1], (0..first.width().max(3)).map(name).collect())
    };

    let says_direction = |row: &Row, column| {
        ["directed", "undirected", ""].contains(&row.cell(column).to_lowercase().as_str())
    };
    let direction = first
        .position_of(&["type"])
        .filter(|&column| has_header && table.sample.iter().all(|row| says_direction(row, column)));
    let width = names.len();
    let attributes = names
        .into_iter()
        .enumerate()
        .filter(|(column, _)| !ends.contains(column) && Some(*column) != direction);
    Ok(Some(Plan { ends, direction, attributes: attributes.collect(), width }))
}

/// Whether the first column repeats the names of the first row, which has an empty corner.
fn is_matrix(table: &Table) -> bool {
    let first = &table.sample[0];
    first.cell(0).is_empty() && table.sample.get(1).is_some_and(|second| second.cell(0) == first.cell(1))
}

/// Whether a first row without the usual column names is a header all the same.
fn guess_header(table: &Table, is_spreadsheet: bool, report: &mut Report) -> bool {
    let (first, others) = (&table.sample[0], table.sample.iter().skip(1));
    let is_number = |cell: &str| number::parse(&table.value(cell)).is_some();
    if table.sample.len() == 1 || first.cells().any(is_number) {
        return false;
    }
    let heads_numbers =
        (0..first.width()).any(|column| others.clone().all(|row| is_number(row.cell(column))));
    let recurs = others.clone().any(|row| (0..2).any(|a| (0..2).any(|b| row.cell(a) == first.cell(b))));
    let is_header = !recurs && (heads_numbers || is_spreadsheet);
    let ends = format_args!("{} and {}", quoted(first.cell(0)), quoted(first.cell(1)));
    if is_header {
        report.add(
            "the first row was taken as a header, with the ends of edges first; else set input.header=no",
            1,
            ends,
        );
    } else if !recurs {
        report.add("the first row was taken as an edge; if it is a header, set input.header=yes", 1, ends);
    }
    is_header
}
