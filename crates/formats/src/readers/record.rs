use std::borrow::Cow;

use orograph_graph::Texts;

use crate::error::{Fault, Parsed};
use crate::limits::{LONGEST_KEY_BYTES, LONGEST_PIECE_BYTES};
use crate::text::trimmed;

/// The keys and values of one node or edge of GML or JSON. Nested keys are flattened to `outer.inner`.
#[derive(Default)]
pub struct Record {
    keys: Texts,
    values: Texts,
    /// The [`bit_of`] each key. Readers look for many keys that are not there.
    key_bits: u64,
    pub line: u64,
}

impl Record {
    /// Empties it for one that begins on a line.
    pub fn begin(&mut self, line: u64) {
        self.keys.clear();
        self.values.clear();
        (self.key_bits, self.line) = (0, line);
    }

    #[inline]
    pub fn push(&mut self, key: &str, value: &str) -> Parsed<()> {
        self.key_bits |= bit_of(key);
        self.keys.push(key);
        self.values.push(value);
        // Each key repeats those around it, so a long one could multiply.
        match (self.keys.parts().0.len() as u64) < LONGEST_PIECE_BYTES && key.len() <= LONGEST_KEY_BYTES {
            true => Ok(()),
            false => Err(Fault::at(self.line, "the keys of a node or edge are too long", "check the format")),
        }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.keys.iter().zip(self.values.iter())
    }

    /// Every value of a key.
    pub fn all<'r>(&'r self, wanted: &'r str) -> impl Iterator<Item = &'r str> {
        self.pairs().filter(move |(key, _)| *key == wanted).map(|(_, value)| value)
    }

    /// The keys and values with the items of a list, which repeat their key, as one value.
    pub fn joined(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut pairs = self.pairs().peekable();
        std::iter::from_fn(move || {
            let (key, mut value) = pairs.next().map(|(key, value)| (key, Cow::from(value)))?;
            while let Some((_, item)) = pairs.next_if(|(next, _)| *next == key) {
                value.to_mut().extend(["; ", item]);
            }
            Some((key, value))
        })
    }

    /// The place of a key: as it is spelled if that occurs, else in another letter case.
    #[inline]
    fn place_of(&self, wanted: &str) -> Option<usize> {
        if self.key_bits & bit_of(wanted) == 0 { None } else { self.search(wanted) }
    }

    fn search(&self, wanted: &str) -> Option<usize> {
        let (letters, ends) = self.keys.parts();
        let (mut start, mut alike) = (0, None);
        for (place, &end) in ends.iter().enumerate() {
            let key = &letters.as_bytes()[std::mem::replace(&mut start, end)..end];
            if key.len() != wanted.len() {
                continue;
            } else if key.iter().eq(wanted.as_bytes()) {
                return Some(place);
            } else if key.eq_ignore_ascii_case(wanted.as_bytes()) {
                alike = alike.or(Some(place));
            }
        }
        alike
    }

    /// How a key is spelled here.
    #[inline]
    pub fn spelling(&self, wanted: &str) -> Option<&str> {
        self.place_of(wanted).map(|place| self.keys.get(place))
    }

    /// The first value of a key.
    #[inline]
    pub fn get(&self, wanted: &str) -> Option<&str> {
        self.place_of(wanted).map(|place| trimmed(self.values.get(place)))
    }

    /// The value of a key as an id. A list is one of Python's tuples.
    pub fn id(&self, wanted: &str) -> Option<Cow<'_, str>> {
        let first = self.place_of(wanted)?;
        let end = (first + 1..self.keys.len())
            .find(|&next| self.keys.get(next) != self.keys.get(first))
            .unwrap_or(self.keys.len());
        Some(match end - first {
            1 => trimmed(self.values.get(first)).into(),
            _ => format!("({})", Vec::from_iter((first..end).map(|place| self.values.get(place))).join(", "))
                .into(),
        })
    }
}

/// One of 64 bits, by a hash that is the same in any letter case.
#[inline]
fn bit_of(key: &str) -> u64 {
    let [first, last] =
        [key.bytes().next(), key.bytes().next_back()].map(|byte| usize::from(byte.unwrap_or(0) & 31));
    1 << ((7 * key.len() + 3 * first + last) % 64)
}

/// Whether a flag of GML or XGMML is set.
pub fn is_true(value: &str) -> bool {
    value == "1" || value.eq_ignore_ascii_case("true")
}
