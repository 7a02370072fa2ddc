//! Numbers as graph files spell them.

use std::str::FromStr;

use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::text::Text;

/// A decimal or C99 hexadecimal number, infinity or NaN.
pub fn parse(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| match text.strip_prefix(['-', '\u{2212}']) {
        Some(size) => size.parse().ok().or_else(|| parse_hexadecimal(size)).map(|size: f64| -size),
        None => parse_hexadecimal(text),
    })
}

/// The whole number that opens `bytes`, and its length, if it has at most eight digits and no
/// leading zero: then it is the only spelling of its value.
#[inline(always)]
pub fn plain_prefix(bytes: &[u8]) -> Option<(u32, usize)> {
    // All eight bytes are worked on at once, since a loop would mispredict where each number ends.
    let digits = first_eight(bytes) ^ 0x3030_3030_3030_3030;
    let others = (digits | digits.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080;
    let length = others.trailing_zeros() as usize / 8;
    if length == 0
        || (length > 1 && bytes[0] == b'0')
        || (length == 8 && bytes.get(8).is_some_and(u8::is_ascii_digit))
    {
        return None;
    }
    let digits = digits << (64 - 8 * length);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours * 10_000 + (fours >> 32)) as u32, length))
}

/// The first eight bytes as one little-endian word, with zeros for those that are missing.
#[inline]
fn first_eight(bytes: &[u8]) -> u64 {
    match (bytes.first_chunk(), bytes.first_chunk().zip(bytes.last_chunk())) {
        (Some(&eight), _) => u64::from_le_bytes(eight),
        (None, Some((&low, &high))) => {
            u64::from(u32::from_le_bytes(low))
                | u64::from(u32::from_le_bytes(high)) << (8 * (bytes.len() - 4))
        }
        _ => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// Whether a text is digits with perhaps a minus and a point. That is quicker to see than its value.
#[inline]
pub fn is_decimal(text: &str) -> bool {
    let bytes = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let whole = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match &bytes[whole..] {
        [] => whole > 0,
        [b'.', fraction @ ..] => whole > 0 && fraction.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

/// The value of a text that is one number as [`plain_prefix`] takes them.
#[inline]
pub fn plain(text: &str) -> Option<u32> {
    plain_prefix(text.as_bytes()).filter(|&(_, length)| length == text.len()).map(|(number, _)| number)
}

fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.strip_prefix("0x")?.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut mantissa = 0.0;
    for digit in whole.chars().chain(fraction.chars()) {
        mantissa = mantissa * 16.0 + f64::from(digit.to_digit(16)?);
    }
    Some(mantissa / 16f64.powi(fraction.len() as i32) * 2f64.powi(exponent.parse().ok()?))
}

/// A number such as `1,5`, `1.234,5` or `2,5E-3` as Rust reads it. `1,234` and `1.234` could mean two things,
/// and are such numbers only if the file `is_known` to have decimal commas.
pub fn with_decimal_point(text: &str, is_known: bool) -> Option<String> {
    let (whole, fraction) =
        text.trim_start_matches('-').split_once(',').unwrap_or((text.trim_start_matches('-'), ""));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let may_lead = |part: &str| is_digits(part) && part.len() <= 3 && !part.starts_with('0');
    let is_grouped = whole.split_once('.').is_some_and(|(lead, rest)| {
        may_lead(lead) && rest.split('.').all(|group| group.len() == 3 && is_digits(group))
    });
    let is_one = match fraction {
        "" => is_grouped && is_known,
        _ => is_grouped || (is_digits(whole) && (is_known || !(may_lead(whole) && fraction.len() == 3))),
    };
    (is_one && !fraction.contains('.'))
        .then(|| text.replace('.', "").replace(',', "."))
        .filter(|plain| plain.parse::<f64>().is_ok())
}

/// A number with thousands separators and perhaps a decimal point, such as `1,250.75` or `1'250`, as Rust
/// reads it.
pub fn without_thousands(text: &str) -> Option<String> {
    const SEPARATORS: [char; 4] = [',', '\'', '\u{a0}', '\u{202f}'];
    let whole = text.strip_prefix('-').unwrap_or(text).split('.').next()?;
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (lead, rest) = whole.split_once(SEPARATORS)?;
    let is_grouped = (1..=3).contains(&lead.len())
        && is_digits(lead)
        && !lead.starts_with('0')
        && rest.split(SEPARATORS).all(|group| group.len() == 3 && is_digits(group))
        && !text.split_once('.').is_some_and(|(_, fraction)| fraction.contains(SEPARATORS));
    is_grouped.then(|| text.replace(SEPARATORS, "")).filter(|plain| plain.parse::<f64>().is_ok())
}

/// Whether a cell is a number with either decimal separator, with or without thousands separators.
pub fn is_any(text: &str) -> bool {
    // Rust also parses words such as `inf` and `Nan`.
    text.bytes().any(|byte| byte.is_ascii_digit())
        && (parse(text).is_some()
            || with_decimal_point(text, true).or_else(|| without_thousands(text)).is_some())
}

/// A number with the other sign. Any other text stays as it is.
pub fn negated(text: &str) -> String {
    parse(text).map_or_else(|| text.into(), |value| (0.0 - value).to_string())
}

/// Whether a text is digits, perhaps after a minus.
pub fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits of a whole number that went through a float: pandas' `2.0`, R's `1e+05` or NumPy's `2.00e+00`.
pub fn integer_behind_float(text: &str) -> Option<String> {
    let is_written_so = match text.split_once("e+") {
        Some((mantissa, exponent)) => {
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
            exponent.len() == 2 && whole.trim_start_matches('-').len() == 1 && is_integer(fraction)
        }
        None => text.strip_suffix(".0").is_some_and(|whole| {
            is_integer(whole) && (whole == "0" || !whole.trim_start_matches('-').starts_with('0'))
        }),
    };
    let number: f64 = is_written_so.then(|| text.parse().ok())??;
    (number.fract() == 0.0 && number.abs() < 1e15).then(|| (number as i64).to_string())
}

/// Whether a cell is one of the usual ways to write "no value".
pub fn is_missing(text: &str) -> bool {
    ["", "na", "n/a", "#n/a", "null", "none", "-", "\\N"].iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

/// The numbers of a file in which line ends mean no more than spaces.
pub struct Numbers<'t, 'a> {
    text: &'t mut Text<'a>,
    word: String,
    /// The layout of the format, as the remedy for any fault.
    syntax: &'static str,
}

impl<'t, 'a> Numbers<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>, syntax: &'static str) -> Self {
        Self { text, word: String::new(), syntax }
    }

    pub fn line(&self) -> u64 {
        self.text.line()
    }

    /// The text of the last number.
    pub fn word(&self) -> &str {
        &self.word
    }

    pub fn fault(&self, problem: String) -> Fault {
        Fault::at(self.line(), problem, self.syntax)
    }

    /// The next number, or `None` at the end of the file. `what` names it in an error.
    pub fn next<T: FromStr>(&mut self, what: &str) -> Parsed<Option<T>> {
        if self.text.next_word(&mut self.word)?.is_none() {
            return Ok(None);
        }
        self.word
            .parse()
            .map(Some)
            .map_err(|_| self.fault(format!("expected {what}, found {}", quoted(&self.word))))
    }

    pub fn expect<T: FromStr>(&mut self, what: &str) -> Parsed<T> {
        let number = self.next(what)?;
        number.ok_or_else(|| {
            Fault::at(self.text.last_line(), format!("the file ends where {what} should be"), CUT_SHORT)
        })
    }

    pub fn expect_finite(&mut self, what: &str) -> Parsed<f64> {
        let number: f64 = self.expect(what)?;
        if number.is_finite() {
            Ok(number)
        } else {
            Err(self.fault(format!("{what} is {}", quoted(&self.word))))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_numbers_are_those_that_print_as_they_are_written() {
        let texts = [
            "0",
            "7",
            "10",
            "1234567",
            "99999999",
            "100000000",
            "007",
            "",
            "-1",
            "+1",
            "1.0",
            "1:",
            "/1",
            "1é",
        ];
        for text in texts {
            let printed =
                text.parse().ok().filter(|number: &u32| number.to_string() == text && text.len() <= 8);
            assert_eq!(plain(text), printed, "{text}");
        }
        assert_eq!(plain_prefix(b"305 123456789"), Some((305, 3)));
    }
}
