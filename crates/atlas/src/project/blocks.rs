//! The container of a project: a header, and then blocks that each have a length and a checksum.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;

use bytemuck::Pod;
use orograph_formats::{ReadError, Source, has_extension};
use orograph_stage::Progress;

const _: () = assert!(cfg!(target_endian = "little"), "arrays are stored as they lie in memory");

/// As in PNG, the odd bytes show whether the file was treated as text on its way.
const SIGNATURE: [u8; 8] = *b"\x89ORO\r\n\x1a\n";
/// The version that this release writes, and the newest that it reads.
const VERSION: u32 = 3;
/// A block is read in pieces that stay in the cache until their checksum is taken.
const PIECE_BYTES: usize = 1 << 18;

pub struct Writer<'a>(&'a mut dyn Write);

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut dyn Write) -> io::Result<Self> {
        out.write_all(&SIGNATURE)?;
        let mut writer = Self(out);
        writer.block(&[VERSION]).map(|()| writer)
    }

    pub fn block<T: Pod>(&mut self, items: &[T]) -> io::Result<()> {
        let (bytes, mut checksum) = (bytemuck::cast_slice::<T, u8>(items), crc32fast::Hasher::new());
        for piece in [&(bytes.len() as u64).to_le_bytes()[..]].into_iter().chain(bytes.chunks(PIECE_BYTES)) {
            checksum.update(piece);
            self.0.write_all(piece)?;
        }
        self.0.write_all(&checksum.finalize().to_le_bytes())
    }
}

pub struct Reader<'a> {
    input: Box<dyn Read + 'a>,
    path: &'a Path,
    /// The bytes not yet read, which bound what a block may claim.
    left: u64,
    pub version: u32,
    progress: &'a Progress,
}

impl<'a> Reader<'a> {
    /// A reader past the header, unless the source is no project and does not claim to be one.
    pub fn new(source: &'a Source, progress: &'a Progress) -> Result<Option<Self>, ReadError> {
        let path = source.path();
        let (input, left): (Box<dyn Read>, u64) = match source {
            Source::Memory(_, bytes) => (Box::new(&bytes[..]), bytes.len() as u64),
            // Looking into a pipe would use up its start. The reader of graphs explains what cannot be opened.
            _ => match path
                .is_file()
                .then(|| File::open(path).and_then(|file| Ok((file.metadata()?.len(), file))))
            {
                Some(Ok((size, file))) => (Box::new(BufReader::new(file)), size),
                _ => return Ok(None),
            },
        };
        let (mut reader, mut signature) = (Self { input, path, left, version: 0, progress }, [0; 8]);
        if reader.fill(&mut signature).is_err() || signature != SIGNATURE {
            let claims =
                has_extension(path, "oro") || signature[1..4] == SIGNATURE[1..4] && signature[0] > 127;
            return if claims {
                Err(reader.damaged("it does not begin as a project does"))
            } else {
                Ok(None)
            };
        }
        progress.begin("Reading", left);
        match reader.sized::<u32>("version", 1)?[0] {
            version @ 1..=VERSION => Ok(Some(Self { version, ..reader })),
            version => {
                let problem = format!(
                    "this project is of version {version}, and this Orograph reads up to version {VERSION}"
                );
                Err(ReadError::new(path, None, problem, "use a newer Orograph"))
            }
        }
    }

    pub fn path(&self) -> &'a Path {
        self.path
    }

    pub fn damaged(&self, cause: impl std::fmt::Display) -> ReadError {
        let remedy = "copy it again or restore it from a backup; else open the graph's own file";
        ReadError::new(self.path, None, format!("the project is damaged: {cause}"), remedy)
    }

    /// Refuses a block that has the right checksum and still makes no sense.
    pub fn ensure(&self, holds: bool, what: &str) -> Result<(), ReadError> {
        if holds { Ok(()) } else { Err(self.unfit(what)) }
    }

    pub fn unfit(&self, what: &str) -> ReadError {
        self.damaged(format_args!("the block of its {what} does not fit the rest"))
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<(), ReadError> {
        self.left =
            self.left.checked_sub(bytes.len() as u64).ok_or_else(|| self.damaged("it is cut short"))?;
        let failed = |cause: &dyn std::fmt::Display| ReadError::new(self.path, None, cause.to_string(), "");
        self.input.read_exact(bytes).map_err(|error| failed(&error))?;
        self.progress.advance(bytes.len() as u64).map_err(|cancelled| failed(&cancelled))
    }

    pub fn block<T: Pod>(&mut self, what: &str) -> Result<Vec<T>, ReadError> {
        let (mut length, mut stored, mut checksum) = ([0; 8], [0; 4], crc32fast::Hasher::new());
        self.fill(&mut length)?;
        checksum.update(&length);
        let length = u64::from_le_bytes(length);
        if length > self.left {
            return Err(self.damaged(format_args!("it is cut short in the block of its {what}")));
        }
        self.ensure((length as usize).is_multiple_of(size_of::<T>()), what)?;
        let mut items = bytemuck::zeroed_vec::<T>(length as usize / size_of::<T>());
        for piece in bytemuck::cast_slice_mut::<T, u8>(&mut items).chunks_mut(PIECE_BYTES) {
            self.fill(piece)?;
            checksum.update(piece);
        }
        self.fill(&mut stored)?;
        match checksum.finalize() == u32::from_le_bytes(stored) {
            true => Ok(items),
            false => Err(self.damaged(format_args!("the block of its {what} has the wrong checksum"))),
        }
    }

    /// A block that must have so many items.
    pub fn sized<T: Pod>(&mut self, what: &str, count: usize) -> Result<Vec<T>, ReadError> {
        let items = self.block(what)?;
        self.ensure(items.len() == count, what).map(|()| items)
    }

    pub fn text(&mut self, what: &str) -> Result<String, ReadError> {
        String::from_utf8(self.block(what)?).map_err(|_| self.unfit(what))
    }

    pub fn finish(self) -> Result<(), ReadError> {
        if self.left == 0 { Ok(()) } else { Err(self.damaged("it goes on after its end")) }
    }
}
