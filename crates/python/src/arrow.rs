//! Columns in Arrow's stream format, which pyarrow reads without a copy.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::{ArrayRef, BooleanArray, Float64Array, Int64Array, RecordBatch, StringArray};
use arrow_ipc::writer::StreamWriter;
use orograph_graph::{Column, Values};
use orograph_stage::Progress;

use crate::error::Error;

const ROWS_PER_BATCH: usize = 1 << 16;
/// Up to here, a float holds every whole number.
const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;

/// The columns of a table, each with whether its numbers are integers.
#[derive(Default)]
pub struct Columns(Vec<(Column, bool)>);

impl Columns {
    /// Adds a column whose numbers are integers if they `may_be_whole` and all are. A name that is taken gets a number.
    pub fn push(&mut self, mut column: Column, may_be_whole: bool) {
        let name = column.name.clone();
        for number in 2.. {
            if self.0.iter().all(|(other, _)| other.name != column.name) {
                break;
            }
            column.name = format!("{name}_{number}");
        }
        let is_whole =
            |number: &f64| number.is_nan() || (number.fract() == 0.0 && number.abs() <= LARGEST_WHOLE);
        let are_integers =
            may_be_whole && column.numbers().is_some_and(|numbers| numbers.iter().all(is_whole));
        self.0.push((column, are_integers));
    }

    pub fn push_integers(&mut self, name: &str, numbers: impl Iterator<Item = Option<u32>>) {
        let numbers = numbers.map(|number| number.map_or(f64::NAN, f64::from));
        self.push(Column::new(name, Values::Numbers(numbers.collect())), true);
    }

    pub fn push_reals(&mut self, name: &str, numbers: impl Iterator<Item = f32>) {
        self.push(Column::new(name, Values::Numbers(numbers.map(f64::from).collect())), false);
    }

    pub fn push_texts(&mut self, name: &str, texts: impl Iterator<Item = impl AsRef<str>>) {
        self.push(Column::new(name, Values::Texts(texts.collect())), false);
    }
}

pub fn stream(Columns(columns): &Columns, progress: &Progress) -> Result<Vec<u8>, Error> {
    let batch = |rows: Range<usize>| {
        let named = columns.iter().map(|(column, are_integers)| {
            (&column.name, array(&column.values, *are_integers, rows.clone()), true)
        });
        RecordBatch::try_from_iter_with_nullable(named)
    };
    let row_count = columns.first().map_or(0, |(column, _)| column.row_count());
    progress.begin("Tabulating", row_count as u64);
    let mut writer = StreamWriter::try_new(Vec::new(), &batch(0..0)?.schema())?;
    for start in (0..row_count).step_by(ROWS_PER_BATCH) {
        writer.write(&batch(start..row_count.min(start + ROWS_PER_BATCH))?)?;
        progress.advance(ROWS_PER_BATCH as u64)?;
    }
    Ok(writer.into_inner()?)
}

/// NaN and the empty string, which stand for missing values, become nulls.
fn array(values: &Values, are_integers: bool, rows: Range<usize>) -> ArrayRef {
    match values {
        Values::Numbers(numbers) => {
            let given = numbers[rows].iter().map(|&number| (!number.is_nan()).then_some(number));
            match are_integers {
                true => Arc::new(Int64Array::from_iter(given.map(|number| number.map(|whole| whole as i64)))),
                false => Arc::new(Float64Array::from_iter(given)),
            }
        }
        Values::Flags(flags) => Arc::new(BooleanArray::from_iter(flags[rows].iter().copied())),
        Values::Texts(texts) => Arc::new(StringArray::from_iter(
            rows.map(|row| Some(texts.get(row)).filter(|text| !text.is_empty())),
        )),
        _ => Arc::new(StringArray::new_null(rows.len())),
    }
}
