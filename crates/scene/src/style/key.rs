//! What the legend says about one use of colour or size.

use orograph_draw::{Ramp, Rgb};
use orograph_query::Span;

/// What an entry of the legend stands for.
#[derive(Debug, Clone, PartialEq)]
pub enum LegendItem {
    /// A cluster.
    Cluster(u32),
    /// The nodes or the edges that have a value in a column.
    Category {
        /// Whether it is a column of the edges.
        of_edges: bool,
        /// The name of the column.
        column: String,
        /// The value, which is empty for those that have none.
        value: String,
    },
    /// The nodes or the edges whose column or measure lies in a range.
    Range {
        /// Whether it is a column or a measure of the edges.
        of_edges: bool,
        /// Its name.
        name: String,
        /// The range.
        span: Span,
    },
}

/// A colour and what it stands for.
#[derive(Debug, Clone, PartialEq)]
pub struct Swatch {
    /// The colour.
    pub color: Rgb,
    /// An empty text gives a swatch without a row of its own.
    pub text: String,
    /// What a click on it means.
    pub item: Option<LegendItem>,
}

impl Swatch {
    /// A swatch that cannot be clicked.
    pub fn plain(color: Rgb, text: &str) -> Self {
        Self { color, text: text.into(), item: None }
    }
}

/// One entry of the legend.
#[derive(Debug, Clone, PartialEq)]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Key {
    /// Colours, each with its meaning.
    Swatches { title: String, entries: Vec<Swatch> },
    /// A ramp, the text at its two ends, and what each of its equal parts stands for.
    Scale { title: String, ramp: Ramp, ends: [String; 2], parts: Vec<LegendItem> },
    /// A narrow and a wide tie, and the text beside each.
    Ties {
        title: String,
        ends: [&'static str; 2],
        /// Their colour, unless it is the theme's.
        color: Option<Rgb>,
    },
    /// A title that needs no picture.
    Remark(String),
}

impl Key {
    /// What it explains.
    pub fn title(&self) -> &str {
        let (Self::Swatches { title, .. }
        | Self::Scale { title, .. }
        | Self::Ties { title, .. }
        | Self::Remark(title)) = self;
        title
    }

    /// This key with only the named swatches whose colour is among some. It goes if none is left.
    pub fn of_colors(mut self, colors: impl Iterator<Item = Rgb>) -> Option<Self> {
        let Self::Swatches { entries, .. } = &mut self else { return Some(self) };
        let mut absent =
            Vec::from_iter(entries.iter().filter(|own| !own.text.is_empty()).map(|own| own.color));
        for color in colors {
            absent.retain(|&own| own != color);
            if absent.is_empty() {
                break;
            }
        }
        entries.retain(|entry| !absent.contains(&entry.color));
        (!entries.is_empty()).then_some(self)
    }
}
