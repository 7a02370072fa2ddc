//! Node tables: one row of attributes per node.

use super::node_shape::{self, NodeShape, node_of};
use super::row::{Row, unnamed};
use super::{Table, misspelt};
use crate::InputSettings;
use crate::builder::Builder;
use crate::error::{Fault, Parsed, listed, quoted};

/// Gives the rows of a table to their nodes.
struct Join<'j> {
    shape: &'j NodeShape,
    builder: &'j mut Builder,
    /// Whether each entry has had a row.
    described: Vec<bool>,
}

impl Join<'_> {
    /// Sets the values of a row on a node, or else on the node of its id, which is added if it is new.
    fn describe(&mut self, row: &Row, node: Option<u32>) -> Parsed<()> {
        let Self { shape, builder, described } = self;
        let id = row.cell(shape.id_column);
        let entry = node.map_or_else(|| builder.introduce(id, row.line), Ok)?;
        described.resize(builder.entry_count(), false);
        if std::mem::replace(&mut described[entry as usize], true) {
            builder.report.add("rows of the node table repeat an id, and the last counts", 1, quoted(id));
        }
        let mut cells =
            row.cells().enumerate().filter(|&(column, cell)| !cell.is_empty() && shape.is_attribute(column));
        cells.try_for_each(|(column, cell)| {
            builder.node_columns.set(&shape.names[column], entry, cell, row.line)
        })
    }

    /// Describes the rows that named no node, each as the node without a row that it is like, if there is one.
    fn describe_strays(&mut self, rows: &[Row], known: usize) -> Parsed<()> {
        let lacking = Vec::from_iter(
            (0..known as u32)
                .filter(|&entry| !self.described[entry as usize])
                .take(misspelt::MOST_STRAYS + 1),
        );
        let ids = Vec::from_iter(rows.iter().map(|row| row.cell(self.shape.id_column)));
        let pairs = misspelt::pair_up(
            &ids,
            &Vec::from_iter(lacking.iter().map(|&entry| self.builder.id(entry))),
            known,
        );
        for ((row, id), node) in
            rows.iter().zip(ids).zip(pairs.into_iter().map(|place| Some(lacking[place?])))
        {
            if let Some(node) = node {
                let first = format!("{} as {}", quoted(id), quoted(self.builder.id(node)));
                let message = "ids in the node table were taken as misspellings of the graph's; else set input.join_misspelt=false";
                self.builder.report.add(message, 1, first);
            }
            self.describe(row, node)?;
        }
        Ok(())
    }
}

pub fn read(table: &mut Table, settings: &InputSettings, builder: &mut Builder) -> Parsed<()> {
    join_on_labels_if_needed(table, builder);
    let shape = node_shape::decide(table, &settings.id, &mut |id| builder.find(id))?;
    let (names, id_column, known) = (&shape.names, shape.id_column, builder.entry_count());
    (builder.guesses_hierarchy, builder.roles.node_table) = (true, Some(shape.sample_of(table)));
    builder.node_columns.headings.clone_from(names);

    let mut join = Join { shape: &shape, builder, described: vec![false; known] };
    // Rows that name no node wait until the end, unless they prove too many to be misspellings.
    let (mut row, mut strays) = (Row::default(), settings.join_misspelt.then(Vec::new));
    while table.next(&mut row)? {
        let (id, line, report) = (row.cell(id_column), row.line, &mut join.builder.report);
        if row.width() > names.len() {
            let problem = format!("this row has {} values where the first has {}", row.width(), names.len());
            let fault = Fault::at(line, problem, "put quotes around values that hold the delimiter");
            return Err(fault.or_else("name the delimiter with input.node_delimiter"));
        } else if id.is_empty() || id == "\\N" {
            report.add("rows of the node table have no id and were skipped", 1, format_args!("line {line}"));
            continue;
        } else if shape.header.as_ref().is_some_and(|header| header.cells == row.cells) {
            report.add("rows that repeat the header were skipped", 1, format_args!("line {line}"));
            continue;
        }
        match (node_of(id, &mut |id| join.builder.find(id)), &mut strays) {
            (None, Some(waiting)) => waiting.push(row.clone()),
            (node, _) => join.describe(&row, node)?,
        }
        let too_many = strays.take_if(|waiting| waiting.len() > misspelt::MOST_STRAYS);
        too_many.iter().flatten().try_for_each(|row| join.describe(row, None))?;
    }
    join.describe_strays(&strays.unwrap_or_default(), known)?;
    let Join { builder, described, .. } = join;
    builder.node_columns.normalise_numbers(
        table.options.decimal,
        table.has_semicolons(),
        &mut builder.report,
    );

    let unmatched = described[..known].iter().filter(|&&seen| !seen).count();
    if unmatched == known && known > 0 {
        let name = names.get(id_column).cloned().unwrap_or_else(|| unnamed(id_column));
        let remedy = format!(
            "the graph has ids such as {}; name the column that has those with input.id, or the delimiter with input.node_delimiter",
            listed((0..known.min(3) as u32).map(|entry| builder.id(entry)))
        );
        return Err(Fault::at(
            shape.line,
            format!("no value of the column {} is an id of the graph", quoted(&name)),
            remedy,
        ));
    }
    builder.report.add("nodes have no row in the node table", unmatched, "");
    builder.report.add("rows of the node table are on no edge", described.len() - known, "");
    Ok(())
}

/// NetworkX numbers the nodes of a GML file, and has their names as labels. If the table goes by those, they
/// become the ids.
fn join_on_labels_if_needed(table: &Table, builder: &mut Builder) {
    let id_column =
        table.sample.front().and_then(|first| first.position_of(&["id", "nodeid", "node"])).unwrap_or(0);
    let listed: foldhash::HashSet<&str> = table.sample().map(|row| row.cell(id_column)).collect();
    if listed.iter().all(|id| builder.find(id).is_none())
        && builder
            .node_columns
            .find("label")
            .is_some_and(|labels| labels.cells().any(|label| listed.contains(label)))
    {
        builder.id_column = Some("label");
        builder.take_ids_from_column();
    }
}
