use std::fmt;
use std::str::FromStr;

use orograph_stage::StageError;

/// A range of numbers that holds its ends, written as `LOW..HIGH`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    /// The least, which may be minus infinity.
    pub low: f64,
    /// The greatest, which may be infinity.
    pub high: f64,
}

impl Span {
    /// Every number.
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// Whether a value is in it. A missing value never is.
    pub fn holds(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The range that a text gives. An error blames the setting `key`.
    pub fn of_setting(text: &str, key: &'static str) -> Result<Self, StageError> {
        let remedy = "write it as LOW..HIGH, with the lower end first, as in 2..10 or 5..";
        text.parse().map_err(|()| StageError::setting(key, format!("`{text}` is not a range"), remedy))
    }
}

impl FromStr for Span {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (low, high) = text.split_once("..").ok_or(())?;
        let end = |text: &str, open: f64| {
            if text.trim().is_empty() { Ok(open) } else { text.trim().parse().or(Err(())) }
        };
        let span = Self { low: end(low, Self::ALL.low)?, high: end(high, Self::ALL.high)? };
        if span.low <= span.high && !high.starts_with('.') { Ok(span) } else { Err(()) }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [low, high] =
            [self.low, self.high].map(|end| if end.is_finite() { end.to_string() } else { String::new() });
        write!(out, "{low}..{high}")
    }
}
