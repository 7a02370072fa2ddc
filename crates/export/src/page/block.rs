//! The data of a page, as deflated blocks. `assets/web/blocks.js` reads them.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde_json::Value;

/// Positions are whole numbers of steps, of which a unit of the world has this many. In a graph of ten million nodes, a step is
/// still a hundredth of their spacing.
pub const STEPS_PER_UNIT: f32 = 131_072.0;

/// A positive number is kept to this many steps for each doubling.
pub const STEPS_PER_OCTAVE: f32 = 16.0;

/// The markup around a block, without its name.
const MARKUP_BYTES: usize = 64;

pub struct Block {
    pub name: String,
    pub deflated: Vec<u8>,
}

impl Block {
    pub fn bytes(name: impl Into<String>, bytes: &[u8]) -> Self {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(6));
        // Writing to memory cannot fail.
        _ = encoder.write_all(bytes);
        Self { name: name.into(), deflated: encoder.finish().unwrap_or_default() }
    }

    pub fn json(name: impl Into<String>, value: &Value) -> Self {
        Self::bytes(name, value.to_string().as_bytes())
    }

    /// Whole numbers as zigzag varints, so that small ones of either sign take one byte.
    pub fn integers(name: impl Into<String>, values: impl IntoIterator<Item = i32>) -> Self {
        let mut bytes = Vec::new();
        for value in values {
            let mut rest = ((value << 1) ^ (value >> 31)) as u32;
            while rest >= 128 {
                bytes.push(rest as u8 | 128);
                rest >>= 7;
            }
            bytes.push(rest as u8);
        }
        Self::bytes(name, &bytes)
    }

    /// Whole numbers that change slowly, each as its difference from the one before.
    pub fn deltas(name: impl Into<String>, values: impl IntoIterator<Item = i32>) -> Self {
        let mut last = 0;
        Self::integers(
            name,
            values.into_iter().map(|value| value.wrapping_sub(std::mem::replace(&mut last, value))),
        )
    }

    /// A square grid of whole numbers, each as its difference from the plane through its three earlier neighbours.
    pub fn grid(name: &str, side: usize, value: impl Fn(usize, usize) -> i32) -> Self {
        let values = Vec::from_iter((0..side * side).map(|index| value(index % side, index / side)));
        let rise = |index: usize| values[index] - index.checked_sub(side).map_or(0, |below| values[below]);
        Self::deltas(name, (0..values.len()).map(rise))
    }

    /// Texts, as a JSON list.
    pub fn texts<T: AsRef<str>>(name: impl Into<String>, texts: impl IntoIterator<Item = T>) -> Self {
        let mut json = vec![b'['];
        for (place, text) in texts.into_iter().enumerate() {
            json.extend((place > 0).then_some(b','));
            _ = serde_json::to_writer(&mut json, text.as_ref());
        }
        json.push(b']');
        Self::bytes(name, &json)
    }
}

/// The bytes that some blocks take in a page, at most.
pub fn size_of(blocks: &[Block]) -> usize {
    blocks.iter().map(|block| 4 * block.deflated.len().div_ceil(3) + block.name.len() + MARKUP_BYTES).sum()
}

/// A length in steps.
pub fn fixed(length: f32) -> i32 {
    (length * STEPS_PER_UNIT).round() as i32
}

/// The logarithm of a positive number in steps. Zero and infinity get steps that stand for next to the same.
pub fn logarithmic(value: f32) -> i32 {
    (value.log2().clamp(-60.0, 60.0) * STEPS_PER_OCTAVE).round() as i32
}

/// A number to a few decimal places, which JSON writes briefly.
pub fn rounded(value: f32, places: i32) -> f64 {
    (f64::from(value) * 10f64.powi(places)).round() / 10f64.powi(places)
}

/// The blocks of as many of `count` things as fit into `room` bytes, nearly, and their number. `encode` takes the most
/// important so many. With no room for any, it is those of none.
pub fn fitted<E>(
    mut count: usize,
    room: usize,
    encode: impl Fn(usize) -> Result<Vec<Block>, E>,
) -> Result<(Vec<Block>, usize), E> {
    loop {
        let blocks = encode(count)?;
        let size = size_of(&blocks);
        if size <= room || count == 0 {
            return Ok((blocks, count));
        }
        // Fewer things lie farther apart, and so each takes more.
        count = (0.98 * count as f64 * (room as f64 / size as f64).powf(1.15)) as usize;
    }
}
