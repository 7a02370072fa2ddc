//! The node-link JSON of NetworkX and d3.

use std::io::{self, Write};

use super::sheet::{Sheet, Sheets, Value};

pub fn text_of(value: Value) -> String {
    match value {
        Value::Number(number) if number.is_finite() => number.to_string(),
        Value::Flag(flag) => flag.to_string(),
        // JSON has no infinity and no NaN.
        value => serde_json::Value::from(value.to_string()).to_string(),
    }
}

fn write_items(out: &mut dyn Write, sheet: &Sheet, own: impl Fn(u32) -> String + Sync) -> io::Result<()> {
    let keys = Vec::from_iter(sheet.columns.iter().map(|(name, _)| text_of(Value::Text(name))));
    sheet.write(out, |place, row, out| {
        write!(out, "{}\n{{{}", if place > 0 { "," } else { "" }, own(row))?;
        sheet
            .values(row)
            .try_for_each(|(place, value)| write!(out, ", {}: {}", keys[place], text_of(value)))?;
        write!(out, "}}")
    })
}

pub fn write(out: &mut dyn Write, sheets: &Sheets) -> io::Result<()> {
    let id = |node: u32| text_of(Value::Text(sheets.id(node)));
    write!(
        out,
        r#"{{"directed": {}, "multigraph": {}, "graph": {{}}, "nodes": ["#,
        sheets.is_directed,
        sheets.has_repeats()
    )?;
    write_items(out, &sheets.nodes, |node| {
        format!(r#""id": {}, "x": {}, "y": {}"#, id(node), sheets.position(node).x, sheets.position(node).y)
    })?;
    write!(out, "\n], \"edges\": [")?;
    write_items(out, &sheets.edges, |edge| {
        let [source, target] = sheets.ends(edge).map(id);
        let weight = sheets
            .weight(edge)
            .map_or(String::new(), |weight| format!(r#", "weight": {}"#, text_of(Value::Number(weight))));
        format!(r#""source": {source}, "target": {target}{weight}"#)
    })?;
    writeln!(out, "\n]}}")
}
