//! Node tables: one row of attributes per node. The id is in the column `id`, or else the first.

use crate::builder::Builder;
use crate::error::{Fault, Parsed, quoted};
use crate::table::{Row, Table, unnamed};
use crate::text::Text;

const SYNTAX: &str =
    "a node table has one row per node, with the ids of the graph in a column `id` or in its first";

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    let mut table = Table::open(text, &mut builder.report)?;
    let first = table.sample.front().cloned().ok_or_else(|| Fault::at(1, "the table is empty", SYNTAX))?;
    let named_id = first.position_of(&["id", "nodeid"]);
    let is_data =
        named_id.is_none() && (builder.knows(first.cell(0)) || first.cell(0).parse::<f64>().is_ok());
    let names: Vec<String> = if is_data { (0..first.width()).map(unnamed).collect() } else { first.names() };
    if !is_data {
        table.sample.pop_front();
    }

    let (id_column, known) = (named_id.unwrap_or(0), builder.entry_count());
    let (mut row, mut described) = (Row::default(), vec![false; known]);
    while table.next(&mut row)? {
        let (id, line) = (row.cell(id_column), row.line);
        if id.is_empty() {
            return Err(Fault::at(line, "this row has no id", SYNTAX));
        } else if row.width() > names.len() {
            let problem = format!("this row has {} values where the first has {}", row.width(), names.len());
            return Err(Fault::at(line, problem, "put quotes around values that hold the delimiter"));
        }
        let entry = if builder.knows(id) { builder.mention(id, line)? } else { builder.declare(id, line)? };
        described.resize(builder.entry_count(), false);
        if std::mem::replace(&mut described[entry as usize], true) {
            builder.report.add("rows of the node table repeat an id, and the last counts", 1, quoted(id));
        }
        for (column, name) in names.iter().enumerate().filter(|&(column, _)| column != id_column) {
            builder.node_columns.set(name, entry, &table.value(row.cell(column)), line)?;
        }
    }

    let unmatched = described[..known].iter().filter(|&&seen| !seen).count();
    if unmatched == known && known > 0 {
        let problem = format!("no value of the column {} is an id of the graph", quoted(&names[id_column]));
        return Err(Fault::at(first.line, problem, SYNTAX));
    }
    builder.report.add("nodes have no row in the node table", unmatched, "");
    builder.report.add("rows of the node table became nodes without edges", described.len() - known, "");
    Ok(())
}
