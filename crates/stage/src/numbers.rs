//! Numbers as people read them.

/// A count and what it counts, as in `12,345 nodes`.
pub fn counted(count: usize, what: &str) -> String {
    format!("{} {what}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A count with its digits in groups of three.
pub fn grouped(count: usize) -> String {
    let digits = count.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

/// A whole number in full, any other to about four digits, and nothing for a missing one.
pub fn brief(value: f64) -> String {
    match value.abs() {
        size if size.is_nan() => String::new(),
        size if value.fract() == 0.0 && size < 1e15 => value.to_string(),
        size if !(1e-6..1e15).contains(&size) => format!("{value:.3e}"),
        size => {
            let text = format!("{value:.*}", (3.0 - size.log10().floor()).max(2.0) as usize);
            text.trim_end_matches('0').trim_end_matches('.').into()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_brief_but_whole_ones_exact() {
        let written = [1984.0, 0.5, 2.0 / 3.0, -123.456, 1.23456e-7, 99.99999, f64::NAN].map(brief);
        assert_eq!(written, ["1984", "0.5", "0.6667", "-123.46", "1.235e-7", "100", ""]);
    }
}
