//! Columns of results as one table: CSV, a JSON list of objects, or Parquet.

use std::io::{self, Write};
use std::path::Path;

use orograph_graph::{Column, inert};

use super::sheet::{Sheet, Value};
use super::{json, parquet};
use crate::file_names::has_extension;
use std::borrow::Cow;

/// A format of tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableFormat {
    /// With a header. A text that a spreadsheet would run gets an apostrophe in front.
    Csv,
    /// A missing value is null.
    Json,
    /// Whole numbers are integers.
    Parquet,
}

impl TableFormat {
    /// The extension of each format.
    pub const EXTENSIONS: [&str; 3] = ["csv", "json", "parquet"];

    /// The format that the extension of a path stands for.
    pub fn of(path: &Path) -> Option<Self> {
        let mut formats = [Self::Csv, Self::Json, Self::Parquet].into_iter();
        formats.find(|&format| has_extension(path, Self::EXTENSIONS[format as usize]))
    }

    /// Writes columns of one length.
    pub fn write(self, out: &mut dyn Write, columns: &[Column]) -> io::Result<()> {
        let sheet = Sheet {
            rows: (0..columns.first().map_or(0, Column::row_count) as u32).collect(),
            columns: columns
                .iter()
                .map(|column| (column.name.clone(), Cow::Borrowed(&column.values)))
                .collect(),
        };
        match self {
            Self::Csv => write_csv(out, &sheet),
            Self::Json => write_json(out, &sheet),
            Self::Parquet => parquet::write_table(out, &sheet, |_| Vec::new()),
        }
    }
}

/// Every value of a row, missing or not.
fn cells<'a>(sheet: &'a Sheet, row: u32) -> impl Iterator<Item = Option<Value<'a>>> {
    let mut values = sheet.values(row).peekable();
    (0..sheet.columns.len())
        .map(move |place| values.next_if(|(own, _)| *own == place).map(|(_, value)| value))
}

fn write_csv(out: &mut dyn Write, sheet: &Sheet) -> io::Result<()> {
    fn write_row<'a>(out: &mut dyn Write, cells: impl Iterator<Item = Option<Value<'a>>>) -> io::Result<()> {
        for (place, cell) in cells.enumerate() {
            out.write_all(&b","[..place.min(1)])?;
            match cell {
                // A semicolon or a tab is a delimiter to some spreadsheets.
                Some(Value::Text(text)) if text.contains([',', '"', '\n', '\r', ';', '\t']) => {
                    write!(out, "\"{}\"", inert(text.into()).replace('"', "\"\""))?
                }
                Some(Value::Text(text)) => out.write_all(inert(text.into()).as_bytes())?,
                Some(value) => write!(out, "{value}")?,
                None => {}
            }
        }
        out.write_all(b"\n")
    }
    write_row(out, sheet.columns.iter().map(|(name, _)| Some(Value::Text(name))))?;
    sheet.write(out, |_, row, out| write_row(out, cells(sheet, row)))
}

fn write_json(out: &mut dyn Write, sheet: &Sheet) -> io::Result<()> {
    let keys = Vec::from_iter(sheet.columns.iter().map(|(name, _)| json::text_of(Value::Text(name))));
    write!(out, "[")?;
    sheet.write(out, |place, row, out| {
        let pairs = keys
            .iter()
            .zip(cells(sheet, row))
            .map(|(key, cell)| format!("{key}: {}", cell.map_or("null".into(), json::text_of)));
        write!(out, "{}\n{{{}}}", if place > 0 { "," } else { "" }, Vec::from_iter(pairs).join(", "))
    })?;
    writeln!(out, "\n]")
}
