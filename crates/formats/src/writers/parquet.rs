//! A node table and an edge table in Parquet, with the columns of those in CSV.

use std::io::{self, Write};
use std::sync::Arc;

use arrow_array::{ArrayRef, BooleanArray, Float64Array, Int64Array, RecordBatch, StringArray};
use orograph_graph::Values;
use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;

use super::sheet::{Sheet, Sheets, are_whole};

/// The footer names its writer so.
const CREATOR: &str = concat!("Orograph version ", env!("CARGO_PKG_VERSION"));
const ROWS_PER_GROUP: usize = 1 << 18;

fn array_of(values: &Values, is_whole: bool, rows: &[u32]) -> ArrayRef {
    let rows = rows.iter().map(|&row| row as usize);
    match values {
        Values::Numbers(numbers) => {
            let given = rows.map(|row| Some(numbers[row]).filter(|number| !number.is_nan()));
            match is_whole {
                true => Arc::new(Int64Array::from_iter(given.map(|number| number.map(|whole| whole as i64)))),
                false => Arc::new(Float64Array::from_iter(given)),
            }
        }
        Values::Flags(flags) => Arc::new(BooleanArray::from_iter(rows.map(|row| flags[row]))),
        Values::Texts(texts) => Arc::new(StringArray::from_iter(
            rows.map(|row| Some(texts.get(row)).filter(|text| !text.is_empty())),
        )),
        _ => Arc::new(StringArray::new_null(rows.len())),
    }
}

/// Writes a sheet after the columns that `own` gives for some rows.
pub fn write_table(
    out: &mut dyn Write,
    sheet: &Sheet,
    own: impl Fn(&[u32]) -> Vec<(&str, ArrayRef)>,
) -> io::Result<()> {
    let wholes = Vec::from_iter(
        sheet
            .columns
            .iter()
            .map(|(_, values)| matches!(&**values, Values::Numbers(numbers) if are_whole(numbers))),
    );
    let batch = |rows: &[u32]| {
        let columns = sheet.columns.iter().zip(&wholes);
        let users =
            columns.map(|((name, values), &is_whole)| (name.as_str(), array_of(values, is_whole, rows)));
        let all = own(rows).into_iter().chain(users).map(|(name, array)| (name, array, true));
        RecordBatch::try_from_iter_with_nullable(all).map_err(io::Error::other)
    };
    let properties =
        WriterProperties::builder().set_compression(Compression::SNAPPY).set_created_by(CREATOR.into());
    // The library wants a writer that it can send to another thread, so each row group passes through memory.
    let mut writer = ArrowWriter::try_new(Vec::new(), batch(&[])?.schema(), Some(properties.build()))?;
    for rows in sheet.rows.chunks(ROWS_PER_GROUP) {
        writer.write(&batch(rows)?)?;
        writer.flush()?;
        out.write_all(&std::mem::take(writer.inner_mut()))?;
    }
    out.write_all(&writer.into_inner()?)
}

fn texts<'a>(values: impl Iterator<Item = &'a str>) -> ArrayRef {
    Arc::new(StringArray::from_iter_values(values))
}

fn reals(values: impl Iterator<Item = f64>) -> ArrayRef {
    Arc::new(Float64Array::from_iter_values(values))
}

pub fn nodes(out: &mut dyn Write, sheets: &Sheets) -> io::Result<()> {
    write_table(out, &sheets.nodes, |nodes| {
        let along = |axis: usize| reals(nodes.iter().map(|&node| sheets.position(node)[axis].into()));
        vec![("id", texts(nodes.iter().map(|&node| sheets.id(node)))), ("x", along(0)), ("y", along(1))]
    })
}

pub fn edges(out: &mut dyn Write, sheets: &Sheets) -> io::Result<()> {
    let (is_weighted, is_all_directed) =
        (!sheets.laid_out.graph.weights.is_empty(), sheets.is_all_directed());
    write_table(out, &sheets.edges, |edges| {
        let end = |end: usize| texts(edges.iter().map(|&edge| sheets.id(sheets.ends(edge)[end])));
        let weights =
            is_weighted.then(|| ("weight", reals(edges.iter().filter_map(|&edge| sheets.weight(edge)))));
        let directed = is_all_directed
            .then(|| ("directed", Arc::new(BooleanArray::from(vec![true; edges.len()])) as ArrayRef));
        [("source", end(0)), ("target", end(1))].into_iter().chain(weights).chain(directed).collect()
    })
}
