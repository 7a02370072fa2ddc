//! How the values of a column are spread, for choosing a filter.

use std::borrow::Cow;

use foldhash::HashMap;
use orograph_graph::Column;

use crate::Span;

/// One bar of a histogram.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bin {
    /// The least and the greatest value in it. An empty bin has its middle for both.
    pub span: Span,
    /// How many values are in it.
    pub count: usize,
}

/// At most `most` bins over the finite values. Their widths grow if the values have a heavy tail.
pub fn histogram(values: &[f64], most: usize) -> Vec<Bin> {
    let finite = || values.iter().copied().filter(|value| value.abs() < 1e300);
    let (low, high) =
        finite().fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let mut sample: Vec<f64> =
        finite().step_by(values.len() / 4096 + 1).filter(|&value| value > low).collect();
    sample.sort_by(f64::total_cmp);
    if low > high {
        return Vec::new();
    }
    let are_whole = finite().all(|value| value.fract() == 0.0);
    let count = if are_whole || low == high { (high - low + 1.0).min(most as f64) as usize } else { most };
    let median = sample.get(sample.len() / 2).map_or(high - low, |median| median - low);
    // Bins are even up to about this far above the lowest value, and logarithmic beyond.
    let knee = match count == most && high - low > 12.0 * median {
        true if are_whole => median.max(most as f64 / 4.0),
        true => median,
        false => 1e6 * (high - low).max(1e-290),
    };
    let step = ((high - low) / knee).ln_1p() / (count - 1).max(1) as f64;

    let middle = |index: usize| low + knee * (index as f64 * step).exp_m1();
    let middles = (0..count).map(middle).map(|middle| if are_whole { middle.round() } else { middle });
    let mut bins: Vec<Bin> =
        middles.map(|middle| Bin { span: Span { low: middle, high: middle }, count: 0 }).collect();
    for value in finite() {
        let bin = &mut bins[((((value - low) / knee).ln_1p() / step).round() as usize).min(count - 1)];
        let Span { low, high } = if bin.count == 0 { Span { low: value, high: value } } else { bin.span };
        *bin = Bin { span: Span { low: low.min(value), high: high.max(value) }, count: bin.count + 1 };
    }
    // A bin that is narrower than 1 may have no whole number of its own.
    let holds_no_number = |empty: &Bin, other: &Bin| empty.count == 0 && other.span.holds(empty.span.low);
    bins.dedup_by(|next, kept| {
        if holds_no_number(kept, next) {
            std::mem::swap(kept, next);
        }
        holds_no_number(next, kept)
    });
    bins
}

/// The different values in some rows of a column and how often each occurs, commonest first.
pub fn categories(column: &Column, rows: impl Iterator<Item = usize>) -> Vec<(String, usize)> {
    let mut counts: HashMap<Cow<str>, usize> = HashMap::default();
    rows.for_each(|row| *counts.entry(column.text(row)).or_default() += 1);
    let mut found: Vec<_> = counts.into_iter().map(|(value, count)| (value.into_owned(), count)).collect();
    found.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    found
}
