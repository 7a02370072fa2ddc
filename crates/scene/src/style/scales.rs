//! From values to colours and sizes.

use std::borrow::Cow;

use foldhash::HashMap;
use orograph_draw::{CATEGORIES, Ramp, Rgb, UNCATEGORISED, value_ramp};
use orograph_graph::Column;
use orograph_lod::finite_or_nan;
use orograph_stage::{quantile, thinned};

/// The columns in which files give their own colours.
pub const COLOR_COLUMNS: [&str; 3] = ["color", "colour", "fill"];

/// What the legend says about one use of colour or size.
#[derive(Debug, Clone, PartialEq)]
pub enum Key {
    /// Colours and what each stands for. An empty text gives a swatch without a row of its own.
    Swatches { title: String, entries: Vec<(Rgb, String)> },
    /// A ramp, and the text at its two ends.
    Scale { title: String, ramp: Ramp, ends: [String; 2] },
    /// A narrow and a wide tie, and the text beside each.
    Ties { title: String, ends: [&'static str; 2] },
    /// A title that needs no picture.
    Remark(String),
}

/// Maps numbers to the range from 0 to 1, logarithmically if a few are far above the rest.
pub struct Scale {
    low: f32,
    high: f32,
    /// The distance from `low` at which a logarithmic scale starts to bend.
    bend: Option<f32>,
}

impl Scale {
    pub fn over(values: &[f32]) -> Self {
        let (low, high) =
            values.iter().fold((f32::MAX, f32::MIN), |(low, high), &value| (low.min(value), high.max(value)));
        let (low, high) = if low <= high { (low, high) } else { (0.0, 0.0) };
        let typical = quantile(
            thinned(values, 4096).map(|value| value - low).filter(|&above| above > 0.0).collect(),
            0.5,
        );
        Self { low, high, bend: (typical > 0.0 && high - low > 12.0 * typical).then_some(typical) }
    }

    /// The place of a value. NaN stays NaN.
    pub fn place(&self, value: f32) -> f32 {
        let (above, range) = (value - self.low, self.high - self.low);
        match self.bend {
            Some(bend) => (above / bend).ln_1p() / (range / bend).ln_1p(),
            None if range > 0.0 => above / range,
            None => above + 0.3,
        }
    }

    fn title(&self, title: String) -> String {
        if self.bend.is_some() { title + " (log)" } else { title }
    }

    pub fn remark(&self, title: String) -> Key {
        let [low, high] = [self.low, self.high].map(short);
        Key::Remark(self.title(if low == high {
            format!("{title}, all {low}")
        } else {
            format!("{title}, {low} to {high}")
        }))
    }
}

/// A number in about three digits.
pub fn short(value: f32) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if !(1e-3..1e7).contains(&size) => format!("{value:.1e}"),
        size if size >= 100.0 => format!("{value:.0}"),
        size => format!("{value:.*}", (2.0 - size.log10().floor()) as usize)
            .trim_end_matches('0')
            .trim_end_matches('.')
            .into(),
    }
}

pub(super) fn color_numbers(values: &[f32], title: String) -> (Vec<Rgb>, Key) {
    let (scale, ramp) = (Scale::over(values), value_ramp());
    let colors = values
        .iter()
        .map(|&value| if value.is_nan() { UNCATEGORISED } else { ramp.at(scale.place(value)) })
        .collect();
    (colors, Key::Scale { title: scale.title(title), ramp, ends: [scale.low, scale.high].map(short) })
}

/// Colours some rows of a column: as written if most are colours, by a ramp if they are quantities,
/// and else by category. `what` opens the title of the key.
pub(super) fn color_column(
    column: &Column,
    rows: impl Iterator<Item = usize>,
    what: &str,
) -> (Vec<Rgb>, Key) {
    /// Whole numbers with no more distinct values than this are taken for categories.
    const MOST_CODES: usize = 2 * CATEGORIES.len();
    let title = format!("{what}: {}", column.name);
    if let Some(numbers) = column.numbers().filter(|_| !column.holds_codes(MOST_CODES)) {
        return color_numbers(&rows.map(|row| finite_or_nan(numbers[row])).collect::<Vec<_>>(), title);
    }
    let texts: Vec<Cow<str>> = rows.map(|row| column.text(row)).collect();
    let mut counts: HashMap<&str, usize> = HashMap::default();
    texts.iter().filter(|text| !text.is_empty()).for_each(|text| *counts.entry(text).or_default() += 1);
    let written: HashMap<&str, Rgb> =
        counts.keys().filter_map(|&text| Some((text, Rgb::parse_css(text)?))).collect();
    let readable: usize = written.keys().map(|text| counts[text]).sum();
    let unreadable = counts.values().sum::<usize>() - readable;
    if readable >= 3 * unreadable {
        let colors = texts.iter().map(|text| written.get(&**text).copied().unwrap_or(UNCATEGORISED));
        let others = if unreadable > 0 { ", grey if unreadable" } else { "" };
        return (colors.collect(), Key::Remark(format!("{what}: as in the file{others}")));
    }

    let mut commonest: Vec<(&str, usize)> = counts.into_iter().collect();
    commonest.sort_by_key(|&(text, count)| (std::cmp::Reverse(count), text));
    // A second round of paler colours doubles the categories that can be told apart.
    let palette = CATEGORIES.into_iter().chain(CATEGORIES.map(|color| color.mix(Rgb::hex(0xffffff), 0.6)));
    let mut entries: Vec<(Rgb, String)> =
        palette.zip(&commonest).map(|(color, &(text, _))| (color, text.into())).collect();
    let color_of = |text: &Cow<str>| {
        entries.iter().find(|(_, own)| own == text).map_or(UNCATEGORISED, |&(color, _)| color)
    };
    let colors: Vec<Rgb> = texts.iter().map(color_of).collect();
    if colors.contains(&UNCATEGORISED) {
        entries
            .push((UNCATEGORISED, if commonest.len() > entries.len() { "other" } else { "no value" }.into()));
    }
    (colors, Key::Swatches { title, entries })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heavy_tail_gets_a_logarithmic_scale() {
        let mut values: Vec<f32> = (1..=9).map(|value| value as f32).collect();
        assert_eq!(Scale::over(&values).place(5.0), 0.5);
        values.extend([5000.0, f32::NAN]);
        let scale = Scale::over(&values);
        assert!(scale.place(9.0) > 0.1 && scale.place(5000.0) == 1.0);
    }

    #[test]
    fn a_column_of_colours_is_taken_as_written_and_the_key_tells_when_it_is_not() {
        let colored = |texts: &[&str]| {
            let column = Column::new("color", orograph_graph::Values::Texts(texts.iter().collect()));
            color_column(&column, 0..texts.len(), "Colour")
        };
        let (colors, key) = colored(&["#102030", "Red", "rgb(1, 2, 3)", "mauvish"]);
        assert_eq!(colors, [Rgb::hex(0x102030), Rgb::hex(0xff0000), Rgb([1, 2, 3]), UNCATEGORISED]);
        assert_eq!(key, Key::Remark("Colour: as in the file, grey if unreadable".into()));
        assert!(matches!(colored(&["olive", "oak", "elm"]).1, Key::Swatches { .. }));
    }

    #[test]
    fn numbers_are_short() {
        assert_eq!(
            [0.0, 10.0, 2.5, 0.012345, 2390.4, 1e-5].map(short),
            ["0", "10", "2.5", "0.0123", "2390", "1.0e-5"]
        );
    }
}
