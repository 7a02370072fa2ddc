//! Files are written beside their final name and renamed into place, so a failed write leaves the
//! old file whole.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{}: cannot write it: {cause}\ncheck that its folder exists, may be written to and has room", file.display())]
pub struct WriteError {
    file: PathBuf,
    cause: io::Error,
}

/// Replaces a file with what `fill` writes, or leaves it as it was.
pub fn write_file(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WriteError> {
    let write = || {
        let mut out = BufWriter::with_capacity(1 << 16, open(path)?);
        fill(&mut out)?;
        out.into_inner()?.commit()
    };
    write().map_err(|cause| WriteError { file: path.into(), cause })
}

/// Finds out before any long work whether [`write_file`] could start. Leaves nothing behind.
pub fn check_writable(path: &Path) -> Result<(), WriteError> {
    open(path).and_then(AtomicWriteFile::discard).map_err(|cause| WriteError { file: path.into(), cause })
}

fn open(path: &Path) -> io::Result<AtomicWriteFile> {
    // Renaming over a link would cut it, and renaming over a device would replace the device.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    if target.exists() && !target.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    AtomicWriteFile::open(target)
}
