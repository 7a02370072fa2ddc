//! Writes many rows quickly.

use rayon::prelude::*;
use std::io::{self, BufWriter, Write};

/// Writes what `format` appends to a buffer for each of `count` rows, formatting them on all cores.
pub(crate) fn write_rows(
    out: &mut dyn Write,
    count: usize,
    format: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    const ROWS_PER_JOB: usize = 8192;
    const JOBS_PER_WAVE: usize = 16;
    let fill = |first: usize, buffers: &mut Vec<Vec<u8>>| {
        buffers.par_iter_mut().enumerate().for_each(|(job, shared)| {
            // Neighbouring vectors share a cache line, so each is filled away from the others.
            let (mut buffer, start) = (std::mem::take(shared), first + job * ROWS_PER_JOB);
            buffer.clear();
            (start..count.min(start + ROWS_PER_JOB)).for_each(|row| format(row, &mut buffer));
            *shared = buffer;
        });
    };
    let [mut ready, mut next] = [(); 2].map(|()| vec![Vec::new(); JOBS_PER_WAVE]);
    let mut write = |buffers: &[Vec<u8>]| buffers.iter().try_for_each(|buffer| out.write_all(buffer));
    for first in (0..count).step_by(JOBS_PER_WAVE * ROWS_PER_JOB) {
        // One wave is written while the next is formatted.
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| fill(first, &mut next));
            write(&ready)
        })?;
        std::mem::swap(&mut ready, &mut next);
    }
    write(&ready)
}

/// Lets `fill` write, through gzip if that is asked for.
pub(crate) fn maybe_gzipped(
    out: &mut dyn Write,
    is_gzipped: bool,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if !is_gzipped {
        return fill(out);
    }
    let mut packed = BufWriter::new(flate2::write::GzEncoder::new(out, flate2::Compression::fast()));
    fill(&mut packed)?;
    packed.into_inner()?.try_finish()
}

/// Appends a whole number and the byte that ends it.
#[inline]
pub(crate) fn push_number(row: &mut Vec<u8>, number: u32, end: u8) {
    row.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    row.push(end);
}
