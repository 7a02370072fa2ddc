//! Adjacency matrices as tables, with or without names along the top and down the side. A symmetric one
//! is undirected. If its rows and its columns have different names, they are the sides of a bipartite graph.

use foldhash::HashMap;

use super::Table;
use super::row::{Row, plain};
use crate::builder::Builder;
use crate::error::{Fault, Parsed, quoted};
use crate::{Decimal, notation, number};

const SYNTAX: &str =
    "a matrix has a number or nothing in each cell; for one edge per row use --format edgelist";

/// The weight in a cell, which is 0 for no edge.
fn weight_of(cell: &str, decimal: Decimal) -> Option<f64> {
    if let [digit @ b'0'..=b'9'] = cell.as_bytes() {
        return Some(f64::from(digit - b'0'));
    }
    match cell.to_lowercase().as_str() {
        "x" | "true" | "yes" => Some(1.0),
        "false" | "no" | "nan" => Some(0.0),
        cell if number::is_missing(cell) => Some(0.0),
        cell => number::parse(&notation::plain(cell, decimal)?),
    }
}

/// The decimal separator for cells such as `1,234`, by the sample.
fn decimal_of(table: &Table) -> (Decimal, Option<&'static str>) {
    let cells = table.sample().flat_map(Row::cells).filter(|cell| cell.len() > 1 && number::is_any(cell));
    let setting = table.options.decimal;
    notation::Evidence::of(cells)
        .map_or((setting, None), |evidence| evidence.decide(setting, table.has_semicolons(), false))
}

/// Drops rows of one word above the matrix.
pub fn skip_titles(table: &mut Table) {
    let titles = table.sample().take_while(|row| row.width() == 1 && !number::is_any(row.cell(0))).count();
    table.skip_titles(if titles < table.sample.len() { titles } else { 0 });
}

/// Whether a heading is a row's name as R's `read.csv` and `data.frame` rewrite it: `Ash.tree` for `Ash tree`,
/// `X3rd` for `3rd`.
fn is_mangled(heading: &str, name: &str) -> bool {
    let is_prefixed = !name.starts_with(char::is_alphabetic) && heading.starts_with('X');
    !name.is_empty() && plain(&heading[usize::from(is_prefixed)..]) == plain(name)
}

/// Which of a matrix's first row and column hold names.
#[derive(Clone, Copy, PartialEq)]
enum Names {
    None,
    /// The top row alone, as pandas writes without an index.
    Top,
    /// The first column alone.
    Side,
    /// Both. The top row's begin in this column: R leaves the corner out, and others leave it empty or name it.
    Both(usize),
}

impl Names {
    fn has_top(self) -> bool {
        matches!(self, Self::Top | Self::Both(_))
    }

    fn has_side(self) -> bool {
        matches!(self, Self::Side | Self::Both(_))
    }
}

fn names_in(table: &Table) -> Names {
    let (top, rest) = (&table.sample[0], || table.sample.iter().skip(1));
    let is_name = |cell: &str| !cell.is_empty() && weight_of(cell, Decimal::Point).is_none();
    let has_side = rest().any(|row| is_name(row.cell(0)));
    let has_distinct_cells = top.cells().skip(1).collect::<foldhash::HashSet<_>>().len() + 1 == top.width();
    let is_counting = [0, 1]
        .iter()
        .any(|&from| top.cells().zip(from..).all(|(cell, number)| number::plain(cell) == Some(number)));
    let is_echoed = rest().count() > 2
        && top.cell(0) != "0"
        && has_distinct_cells
        && rest().zip(1..).all(|(row, column)| row.cell(0) == top.cell(column));
    match (top.cells().any(is_name), has_side) {
        _ if top.cell(0).is_empty() => Names::Both(1),
        (false, false) if is_echoed => Names::Both(1),
        (false, false) if is_counting && (rest().count() == top.width() || table.is_longer_than_sample) => {
            Names::Top
        }
        (false, false) => Names::None,
        (true, true) if !has_distinct_cells && !top.cells().skip(1).any(is_name) => Names::Side,
        _ if rest().any(|row| row.width() == top.width() + 1) => Names::Both(0),
        (true, false) if rest().count() == top.width() || table.is_longer_than_sample && !is_echoed => {
            Names::Top
        }
        _ => Names::Both(1),
    }
}

/// Whether a table looks like a matrix. If its first row `names_ends`, it takes the same names down the side.
pub fn is_likely(table: &Table, names_ends: bool) -> bool {
    let (top, names) = (&table.sample[0], names_in(table));
    let (rows, side) =
        (Vec::from_iter(table.sample.iter().skip(names.has_top().into())), usize::from(names.has_side()));
    let headings: foldhash::HashSet<&str> =
        top.cells().skip(if let Names::Both(first) = names { first } else { 0 }).collect();
    let columns = if names.has_top() { headings.len() } else { top.width() - side };
    let weights =
        || rows.iter().flat_map(|row| row.cells().skip(side)).map(|cell| weight_of(cell, Decimal::Point));
    // Names that repeat in order leave no doubt, so that a bad cell is an error and no reason to guess anew.
    if let Names::Both(first) = names
        && columns > 2
        && rows.len() > 2
        && rows.len() <= columns
        && 2 * weights().flatten().count() > weights().count()
        && rows.iter().zip(top.cells().skip(first)).all(|(row, name)| is_mangled(name, row.cell(0)))
    {
        return true;
    } else if names_ends || rows.is_empty() || columns < 2 || weights().any(|weight| weight.is_none()) {
        return false;
    }
    let is_square = rows.len() == columns || (table.is_longer_than_sample && columns > rows.len());
    // A few rows of three or four numbers are more often weighted edges, unless the diagonal is empty.
    let is_hollow = rows
        .iter()
        .enumerate()
        .all(|(place, row)| weight_of(row.cell(side + place), Decimal::Point) == Some(0.0));
    let is_plain = is_square && columns > 2 && (columns > 4 || is_hollow);
    let is_ticked = || weights().flatten().all(|weight| weight == 0.0 || weight == 1.0);
    match names {
        Names::None | Names::Top | Names::Side => {
            is_plain && rows.iter().all(|row| row.width() == side + columns)
        }
        _ if is_square && rows.iter().all(|row| headings.contains(row.cell(0))) => true,
        // The index that pandas and R write beside an edge table also leaves a corner empty.
        _ if table.has_row_numbers() => top.cell(0).is_empty() && (is_plain || (columns > 2 && is_ticked())),
        _ => {
            top.cell(0).is_empty()
                || (columns > 2 && is_ticked() && rows.iter().all(|row| number::parse(row.cell(0)).is_none()))
        }
    }
}

pub fn read(table: &mut Table, builder: &mut Builder) -> Parsed<()> {
    let Some(top) = table.sample.front().cloned() else { return Ok(()) };
    let names = names_in(table);
    let skipped = usize::from(names.has_side());
    let first = if let Names::Both(first) = names { first } else { skipped };
    let ((decimal, guess), is_counted) = (decimal_of(table), table.has_row_numbers());
    guess.into_iter().for_each(|guess| builder.report.add(guess, 1, "the matrix"));
    let heading = |column: usize| {
        if names.has_top() { top.cell(column).into() } else { (column + 1 - first).to_string() }
    };
    let mut headings = Vec::from_iter((first..top.width()).map(heading));
    if let Some(column) = headings.iter().position(String::is_empty) {
        return Err(Fault::at(top.line, format!("column {} has no name", first + column + 1), SYNTAX));
    } else if names.has_top() {
        table.take_header();
    }

    let (mut row, mut sides, mut cells) = (Row::default(), Vec::new(), Vec::new());
    while table.next(&mut row)? {
        let is_unnamed = if skipped == 0 { sides.len() == headings.len() } else { row.cell(0).is_empty() };
        if row.width() > skipped + headings.len() || is_unnamed {
            let problem = format!("this row does not fit a matrix of {} columns", headings.len());
            return Err(Fault::at(row.line, problem, SYNTAX));
        }
        for (to, cell) in (0..).zip(row.cells().skip(skipped)) {
            let weight = weight_of(cell, decimal)
                .ok_or_else(|| Fault::at(row.line, format!("{} is not a number", quoted(cell)), SYNTAX))?;
            cells.extend((weight != 0.0).then_some(([sides.len() as u32, to], weight, row.line)));
        }
        sides.push((row.cell(0).to_owned(), row.line));
    }

    let is_square = skipped == 1 && sides.len() == headings.len();
    if is_square && names == Names::Side {
        headings = sides.iter().map(|(name, _)| name.clone()).collect();
    } else if is_square && sides.iter().zip(&headings).all(|((name, _), heading)| is_mangled(heading, name)) {
        for ((name, _), heading) in
            sides.iter().zip(&mut headings).filter(|((name, _), heading)| name != *heading)
        {
            let first = format_args!("{} as {}", quoted(heading), quoted(name));
            builder.report.add(
                "headings that R has rewritten were read as the names of their rows",
                1,
                first,
            );
            heading.clone_from(name);
        }
    }
    let columns: Vec<u32> =
        headings.iter().map(|name| builder.declare(name, top.line)).collect::<Parsed<_>>()?;
    // Rows that are only counted, in a square, stand for the nodes of the columns.
    let goes_by_place = skipped == 0
        || (is_square && is_counted && sides.iter().all(|(name, _)| builder.find(name).is_none()));
    let rows: Vec<u32> = match goes_by_place {
        true => columns[..sides.len()].into(),
        false => sides.iter().map(|(name, line)| builder.introduce(name, *line)).collect::<Parsed<_>>()?,
    };
    cells
        .iter_mut()
        .for_each(|([from, to], ..)| (*from, *to) = (rows[*from as usize], columns[*to as usize]));

    let is_bipartite = rows.iter().all(|&row| row as usize >= columns.len());
    let weights: HashMap<[u32; 2], f64> = cells.iter().map(|&(ends, weight, _)| (ends, weight)).collect();
    let is_symmetric = cells.iter().all(|([from, to], weight, _)| weights.get(&[*to, *from]) == Some(weight));
    let is_triangle =
        cells.iter().all(|([from, to], ..)| from <= to) || cells.iter().all(|([from, to], ..)| from >= to);
    let is_directed = !(is_bipartite || is_symmetric || is_triangle);
    let kind = if is_bipartite {
        "bipartite"
    } else if is_directed {
        "directed"
    } else if is_symmetric {
        "undirected"
    } else {
        "a triangle, so undirected unless input.directed=yes"
    };
    builder.report.add("the table was read as an adjacency matrix; else use --format edgelist", 1, kind);
    let is_weighted = cells.iter().any(|&(_, weight, _)| weight != 1.0);
    for (ends, weight, line) in cells.into_iter().filter(|([from, to], ..)| !is_symmetric || from <= to) {
        let edge = builder.add_edge(ends, is_directed, line)?;
        if is_weighted {
            builder.edge_columns.set("weight", edge, &weight.to_string(), line)?;
        }
    }
    for entry in (0..builder.entry_count()).filter(|_| is_bipartite) {
        builder.node_columns.set(
            "side",
            entry as u32,
            if entry < columns.len() { "column" } else { "row" },
            top.line,
        )?;
    }
    Ok(())
}
