//! Edge lists and edge tables: one edge per row, with or without a header.

use super::cells::{dictionary, is_dictionary};
use super::edge_plan::Plan;
use super::profile::Kind;
use super::row::Row;
use super::{Table, adjacency_list, lists};
use crate::builder::Builder;
use crate::error::{Fault, Parsed, quoted};

/// Each target in a list gets a copy of the rest of its row.
const MOST_COPIED_BYTES: u64 = 16 << 20;

pub fn read(table: &mut Table, plan: &Plan, builder: &mut Builder) -> Parsed<()> {
    // SNAP and KONECT say so in their opening comments.
    let is_bipartite = table.preamble.starts_with("% bip");
    let is_directed =
        plan.is_directed || table.preamble.contains("# directed") || table.preamble.starts_with("% asym");
    let message = "the two sides of a bipartite KONECT graph got the ids r1, r2... and c1, c2...";
    builder.report.add(message, is_bipartite.into(), "");
    let counts = table.sample.front().filter(|row| plan.header.is_none() && row.width() == 2);
    let counts = counts.map(|row| (row.line, row.cell(1).parse::<usize>()));
    let has_plain_pairs =
        plan.ends == [0, 1] && plan.direction.is_none() && plan.database.is_none() && !is_bipartite;

    builder.edge_columns.headings.clone_from(&plan.names);
    builder.roles.ends = Some(plan.ends);
    let (mut row, mut pairs, mut lacking) = (Row::default(), Vec::new(), (0, 0));
    while table.next(&mut row)? {
        let line = row.line;
        check_width(&row, plan, table)?;
        if plan.database.as_ref().is_some_and(|database| !database.is_directed())
            && row.cells.as_slice().contains('\n')
        {
            return Err(Fault::at(line, "a quote is not closed in its row", "close it, or remove it"));
        }
        if plan
            .header
            .as_ref()
            .is_some_and(|header| plan.ends.iter().all(|&end| header.cell(end) == row.cell(end)))
        {
            builder.report.add("rows that repeat the header were skipped", 1, format_args!("line {line}"));
            continue;
        } else if let Some(database) = &plan.database
            && database.read_node(&row, plan.header.as_ref(), builder)?
        {
            continue;
        }
        let ids = [0, 1].map(|end| id_of(&row, plan, end));
        // A survey has such rows for those who named nobody.
        if ids.contains(&"") && (table.is_delimited() || row.width() > 1) {
            ids.iter().filter(|id| !id.is_empty()).try_for_each(|id| builder.mention(id, line).map(drop))?;
            lacking = (lacking.0 + 1, if lacking.0 == 0 { line } else { lacking.1 });
            continue;
        }
        let is_odd = |end: usize| plan.are_numbered[end] && Kind::of(ids[end]) != Kind::Integer;
        if let Some(end) = (0..2).find(|&end| is_odd(end)) {
            let message = "ids that are no whole numbers, in a column of those, are nodes all the same";
            builder.report.add(message, 1, format_args!("{} on line {line}", quoted(ids[end])));
        }
        let is_directed =
            plan.direction.map_or(is_directed, |column| row.cell(column).eq_ignore_ascii_case("directed"));
        match plan.separator {
            _ if is_bipartite => {
                add_edge([&format!("r{}", ids[0]), &format!("c{}", ids[1])], false, &row, plan, builder)?
            }
            None => add_edge(ids, is_directed, &row, plan, builder)?,
            Some(separator) => {
                let copies = lists::items(ids[1], separator).count().saturating_sub(1);
                if (copies * (row.cells.as_slice().len() - ids[1].len())) as u64 > MOST_COPIED_BYTES {
                    return Err(Fault::at(
                        line,
                        "this row has too many targets for the length of its other cells",
                        "shorten those",
                    ));
                }
                builder.mention(ids[0], line)?;
                lists::items(ids[1], separator)
                    .try_for_each(|target| add_edge([ids[0], target], is_directed, &row, plan, builder))?;
            }
        }
        if has_plain_pairs {
            let first_line = table.next_pairs(&mut pairs)?;
            builder.add_numbered_edges(&pairs, is_directed, first_line)?;
        }
    }
    if lacking.0 > builder.edges().len() {
        let remedy = format!(
            "name their columns with input.source and input.target, or the delimiter with {}",
            table.options.delimiter_key
        );
        return Err(Fault::at(lacking.1, "most rows lack a source or a target", remedy));
    }
    builder.report.add(
        "rows lack a source or a target, and give no edge",
        lacking.0,
        format_args!("line {}", lacking.1),
    );
    if plan.database.is_none() {
        builder.merge_float_ids();
    }
    builder.declare_mentioned();
    builder.edge_columns.normalise_numbers(
        table.options.decimal,
        table.has_semicolons(),
        &mut builder.report,
    );
    // In a small list, this would often be chance.
    let edge_count = builder.edges().len();
    if let Some((line, _)) = counts.filter(|(_, count)| edge_count > 20 && *count == Ok(edge_count - 1)) {
        let message = "the first row was taken as an edge; if it has the numbers of nodes and edges, set input.header=yes";
        builder.report.add(message, 1, format_args!("line {line}"));
    }
    Ok(())
}

fn add_edge(ids: [&str; 2], is_directed: bool, row: &Row, plan: &Plan, builder: &mut Builder) -> Parsed<()> {
    let known = builder.entry_count() as u32;
    let edge = builder.add_edge_by_id(ids, is_directed, row.line)?;
    if let Some(database) = &plan.database {
        let mut new =
            builder.edges()[edge as usize].into_iter().enumerate().filter(|&(_, entry)| entry >= known);
        new.try_for_each(|(end, entry)| database.describe(row, end, entry, builder))?;
    }
    set_attributes(row, edge, plan, builder)
}

fn check_width(row: &Row, plan: &Plan, table: &Table) -> Parsed<()> {
    let (width, most) = (row.width(), plan.names.len());
    let is_too_short = !table.is_delimited() && width < 2;
    // DIP's MITAB has more dashes than headings.
    let is_padded = || plan.database.is_some() && row.cells().skip(most).all(crate::number::is_missing);
    if (width <= most || is_padded()) && !is_too_short {
        return Ok(());
    }
    let problem = match is_too_short {
        true => "this row has one value, and an edge needs two".into(),
        false => format!("this row has {width} values where at most {most} belong"),
    };
    let remedy =
        if is_too_short { "give it a target" } else { "put quotes around values that hold the delimiter" };
    let fault = Fault::at(row.line, problem, remedy);
    Err(match plan.header {
        Some(_) => fault,
        None if table.sample().all(|other| other.width() < 2) && width < 2 && table.sample().count() > 0 => {
            fault.or_else(&format!("name what stands between the two with {}", table.options.delimiter_key))
        }
        None if adjacency_list::could_be(row) => {
            fault.or_else("if each row is a node and its neighbours, use --format adjlist")
        }
        None => fault.or_else("name the ends by their headings with input.source and input.target"),
    })
}

/// The id of an end, which is empty if the row has none.
fn id_of<'r>(row: &'r Row, plan: &Plan, end: usize) -> &'r str {
    let cell = row.cell(plan.ends[end]);
    match &plan.database {
        Some(database) => database.id(cell, end),
        None if plan.are_numbered[end] && Kind::of(cell) == Kind::Empty => "",
        None => cell,
    }
}

fn set_attributes(row: &Row, edge: u32, plan: &Plan, builder: &mut Builder) -> Parsed<()> {
    let (columns, width) = (&mut builder.edge_columns, row.width());
    for &column in plan.attributes.iter().take_while(|&&column| column < width) {
        let own_heading = plan
            .database
            .as_ref()
            .zip(plan.header.as_ref())
            .and_then(|(database, header)| database.heading(header, column));
        let name = own_heading.unwrap_or(&plan.names[column]);
        match row.cell(column) {
            "" => {}
            "-" if plan.database.is_some() => {}
            cell if plan.header.is_none()
                && (is_dictionary(cell) || (cell.starts_with('{') && cell.contains("\": "))) =>
            {
                dictionary(cell).try_for_each(|(key, value)| columns.set(key, edge, value, row.line))?;
            }
            cell => columns.set(name, edge, cell, row.line)?,
        }
    }
    Ok(())
}
