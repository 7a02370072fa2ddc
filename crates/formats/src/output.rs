//! Files are written beside their final name and renamed into place, so a failed write leaves the
//! old file whole.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use rayon::prelude::*;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{}: cannot write it: {cause}\ncheck that its folder exists, may be written to and has room", file.display())]
pub struct WriteError {
    file: PathBuf,
    cause: io::Error,
}

impl WriteError {
    /// The failure to write a file.
    pub fn new(file: &Path, cause: io::Error) -> Self {
        Self { file: file.into(), cause }
    }
}

/// A file that is still being written. Unless it is committed, it leaves nothing behind.
#[derive(Debug)]
pub struct PendingFile(BufWriter<AtomicWriteFile>);

impl PendingFile {
    /// Begins the file that is to have this path.
    pub fn create(path: &Path) -> io::Result<Self> {
        Ok(Self(BufWriter::with_capacity(1 << 16, open(path)?)))
    }

    /// Puts it in the place of any old one.
    pub fn commit(self) -> io::Result<()> {
        self.0.into_inner()?.commit()
    }
}

impl Write for PendingFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Seek for PendingFile {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place)
    }
}

/// Replaces a file with what `fill` writes, or leaves it as it was.
pub fn write_file(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WriteError> {
    let write = || {
        let mut out = PendingFile::create(path)?;
        fill(&mut out)?;
        out.commit()
    };
    write().map_err(|cause| WriteError::new(path, cause))
}

/// Writes what `format` appends to a buffer for each of `count` rows, formatting them on all cores.
pub(crate) fn write_rows(
    out: &mut dyn Write,
    count: usize,
    format: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    const ROWS_PER_JOB: usize = 8192;
    let mut buffers = vec![Vec::new(); 16];
    for first in (0..count).step_by(buffers.len() * ROWS_PER_JOB) {
        buffers.par_iter_mut().enumerate().for_each(|(job, shared)| {
            // Neighbouring vectors share a cache line, so each is filled away from the others.
            let (mut buffer, start) = (std::mem::take(shared), first + job * ROWS_PER_JOB);
            buffer.clear();
            (start..count.min(start + ROWS_PER_JOB)).for_each(|row| format(row, &mut buffer));
            *shared = buffer;
        });
        buffers.iter().try_for_each(|buffer| out.write_all(buffer))?;
    }
    Ok(())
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

/// A letter, or the picture of a control character that XML and other formats have no place for.
pub(crate) fn visible(letter: char) -> char {
    match letter {
        '\t' | '\n' => letter,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(letter)).unwrap_or(letter),
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => letter,
    }
}

/// A text on one line, with references such as `&#34;` for line ends, tabs and the letters that `needs_one`.
pub(crate) fn with_references(text: &str, needs_one: impl Fn(char) -> bool) -> String {
    let mut written = String::with_capacity(text.len());
    for letter in text.chars().map(visible) {
        match letter.is_ascii_control() || needs_one(letter) {
            true => written.push_str(&format!("&#{};", u32::from(letter))),
            false => written.push(letter),
        }
    }
    written
}

/// Shows a user's text so that it stays text inside an element or an attribute of XML.
#[derive(Debug, Clone, Copy)]
pub struct XmlText<'a>(pub &'a str);

impl std::fmt::Display for XmlText<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&with_references(self.0, |letter| "<>&\"".contains(letter)))
    }
}

/// Appends a whole number and the byte that ends it.
#[inline]
pub(crate) fn push_number(row: &mut Vec<u8>, number: u32, end: u8) {
    row.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    row.push(end);
}

/// Finds out before any long work whether [`write_file`] could start. Leaves nothing behind.
pub fn check_writable(path: &Path) -> Result<(), WriteError> {
    open(path).and_then(AtomicWriteFile::discard).map_err(|cause| WriteError::new(path, cause))
}

fn open(path: &Path) -> io::Result<AtomicWriteFile> {
    // Renaming over a link would cut it, and renaming over a device would replace the device.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    if target.exists() && !target.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    AtomicWriteFile::open(target)
}
