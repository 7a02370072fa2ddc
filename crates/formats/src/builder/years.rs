//! Gives a column of dates a twin of numbers, which can be filtered by a range and coloured by a ramp.

use orograph_graph::{Column, Values};

use crate::columns::{RawColumn, RawColumns};
use crate::error::{Fault, Parsed, quoted};
use crate::{Report, time};

/// The column that `input.time` or `input.node_time` names, if any.
pub fn time_column<'a>(columns: &'a RawColumns, chosen: &str, key: &str) -> Parsed<Option<&'a RawColumn>> {
    (!chosen.is_empty()).then(|| columns.chosen(chosen, key)).transpose()
}

/// Adds the column `year`, unless the times are years or steps already.
pub fn add_years(columns: &mut Vec<Column>, times: Option<&RawColumn>, report: &mut Report) -> Parsed<()> {
    let Some((times, column)) = times.and_then(|times| Some((times, Column::named(columns, &times.name)?)))
    else {
        return Ok(());
    };
    if let Some(numbers) = column.numbers() {
        let (least, most) =
            numbers.iter().fold((f64::MAX, f64::MIN), |(low, high), &own| (low.min(own), high.max(own)));
        if !time::are_timestamps(least, most) {
            return Ok(());
        }
    }
    let texts = || (0..column.row_count()).map(|row| column.text(row));
    let years = Vec::from_iter(texts().map(|text| time::year_of(&text).unwrap_or(f64::NAN)));
    let mut unread = texts().zip(&years).filter(|(text, year)| year.is_nan() && !text.is_empty());
    if let Some((first, _)) = unread.next() {
        if years.iter().all(|year| year.is_nan()) {
            let problem = format!("the time {} is not a date with its year first", quoted(&first));
            return Err(Fault::at(times.first_line, problem, "write dates as 2024-12-31, or as Unix time"));
        }
        report.add("times that are no dates have no year", 1 + unread.count(), quoted(&first));
    } else {
        drop(unread);
    }
    let name =
        if Column::named(columns, "year").is_some() { format!("{}_year", times.name) } else { "year".into() };
    columns.push(Column::new(name, Values::Numbers(years)));
    Ok(())
}
