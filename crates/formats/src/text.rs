//! The one way in for text: decodes bytes to UTF-8, makes every line end in a line feed,
//! counts lines and reports progress. It holds one chunk at a time.

use std::io::{self, BufRead, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use orograph_stage::Progress;

use crate::Report;
use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::limits::LONGEST_PIECE_BYTES;
use crate::unpack::Bytes;

const CHUNK_BYTES: u64 = 1 << 16;
const HEAD_BYTES: usize = 1 << 18;
/// Fewer bytes beyond ASCII than this say too little, and are taken as the commonest code page.
const LEAST_TELLING_BYTES: usize = 12;
const NAME_ENCODING: &str = "name the encoding, as in --set input.encoding=windows-1251";

pub struct Text<'a> {
    raw: Bytes<'a>,
    progress: &'a Progress,
    bytes: Vec<u8>,
    /// `None` while nothing has named the encoding and all bytes have been ASCII.
    decoder: Option<Decoder>,
    guessed: Option<(&'static Encoding, u64)>,
    /// The bytes that were read since the present line, row, tag or value began.
    piece_bytes: u64,
    chunk: String,
    at: usize,
    line: u64,
    /// The characters of the chunk's first line that earlier chunks held.
    earlier_columns: usize,
    last_byte: Option<u8>,
    ended: bool,
    is_drained: bool,
}

impl<'a> Text<'a> {
    pub fn new(raw: Bytes<'a>, encoding: &str, progress: &'a Progress) -> Parsed<Self> {
        let unknown =
            || Fault::whole(format!("there is no encoding called {}", quoted(encoding)), NAME_ENCODING);
        let named =
            (!encoding.is_empty()).then(|| Encoding::for_label(encoding.as_bytes()).ok_or_else(unknown));
        Ok(Self {
            raw,
            progress,
            bytes: Vec::new(),
            decoder: named.transpose()?.map(Encoding::new_decoder),
            guessed: None,
            piece_bytes: 0,
            chunk: String::new(),
            at: 0,
            line: 1,
            earlier_columns: 0,
            last_byte: None,
            ended: false,
            is_drained: false,
        })
    }

    /// Notes that a new row, tag or value begins. A library that reads through this text holds one whole.
    #[inline]
    pub fn begin_piece(&mut self) {
        self.piece_bytes = 0;
    }

    /// The line that the next character is on.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The column that the next character is in, counted from 1.
    pub fn column(&self) -> usize {
        let passed = &self.chunk[..self.at];
        match memchr::memrchr(b'\n', passed.as_bytes()) {
            Some(end) => passed[end..].chars().count(),
            None => self.earlier_columns + passed.chars().count() + 1,
        }
    }

    /// The line of the last complete line read, which at the end of the file is its last line.
    pub fn last_line(&self) -> u64 {
        (self.line - 1).max(1)
    }

    /// Whether a read has come up empty at the end of the file.
    pub fn is_drained(&self) -> bool {
        self.is_drained
    }

    /// The unread rest of the current chunk. It is empty only at the end of the file.
    #[inline]
    pub fn peek(&mut self) -> Parsed<&str> {
        while self.at == self.chunk.len() && !self.ended {
            self.refill()?;
        }
        Ok(&self.chunk[self.at..])
    }

    /// The same as [`Text::peek`], with at least that many bytes unless the file ends first.
    pub fn peek_at_least(&mut self, bytes: usize) -> Parsed<&str> {
        let line = self.line;
        while self.chunk.len() - self.at < bytes && !self.ended {
            let unread = self.chunk.split_off(self.at);
            // An error in the next chunk counts its lines from there.
            self.line = line + count_lines(unread.as_bytes());
            self.refill()?;
            self.chunk.insert_str(0, &unread);
        }
        self.line = line;
        Ok(&self.chunk[self.at..])
    }

    /// The next whole lines, about a quarter of a megabyte of them, and whether the file ends there. A first
    /// line that is longer comes cut off.
    pub fn head(&mut self) -> Parsed<(&str, bool)> {
        self.peek_at_least(HEAD_BYTES)?;
        let rest = &self.chunk[self.at..];
        Ok((rest.rfind('\n').map_or(rest, |end| &rest[..=end]), self.ended))
    }

    /// The next line, without moving past it. One that is longer than the [head](Text::head) comes cut off.
    pub fn next_line_in_view(&mut self) -> Parsed<&str> {
        if !self.peek()?.contains('\n') {
            self.head()?;
        }
        Ok(self.peek()?.lines().next().unwrap_or(""))
    }

    /// A text of its own that holds the [head](Text::head), to try a reading on.
    pub fn excerpt(&mut self) -> Parsed<Self> {
        let mut excerpt = Self::new(Bytes::empty(), "", self.progress)?;
        excerpt.chunk = self.head()?.0.into();
        excerpt.chunk.extend((!excerpt.chunk.ends_with('\n')).then_some('\n'));
        Ok(Self { line: self.line, ended: true, ..excerpt })
    }

    /// Moves past bytes that [`Text::peek`] showed.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        let passed = &self.chunk.as_bytes()[self.at..self.at + count];
        self.line += if count < 32 {
            passed.iter().filter(|&&byte| byte == b'\n').count() as u64
        } else {
            count_lines(passed)
        };
        self.at += count;
    }

    /// Moves past one ASCII character that is no line end.
    #[inline]
    pub fn skip_sign(&mut self) {
        self.at += 1;
    }

    /// Moves past white space, and returns the byte after it without moving past that.
    #[inline]
    pub fn skip_space(&mut self) -> Parsed<Option<u8>> {
        self.begin_piece();
        loop {
            match self.next_byte()? {
                Some(byte) if byte.is_ascii_whitespace() => {
                    self.line += u64::from(byte == b'\n');
                    self.at += 1;
                }
                next => return Ok(next),
            }
        }
    }

    /// The next byte, without moving past it.
    #[inline]
    pub fn next_byte(&mut self) -> Parsed<Option<u8>> {
        match self.chunk.as_bytes().get(self.at) {
            Some(&byte) => Ok(Some(byte)),
            None => Ok(self.peek()?.bytes().next()),
        }
    }

    /// Moves up to the first byte that `stops`, as a line end must, and returns how far that is. [`Text::passed`] then has the
    /// text without a copy. `stops` must answer alike for all bytes outside ASCII.
    #[inline]
    pub fn pass_until(&mut self, stops: impl Fn(u8) -> bool) -> Parsed<usize> {
        match self.chunk.as_bytes()[self.at..].iter().position(|&byte| stops(byte)) {
            Some(length) => {
                self.at += length;
                Ok(length)
            }
            None => self.pass_chunks(&stops),
        }
    }

    #[cold]
    fn pass_chunks(&mut self, stops: &dyn Fn(u8) -> bool) -> Parsed<usize> {
        let mut piece = String::new();
        self.take_until(&mut piece, stops)?;
        let earlier = &piece[..piece.len().saturating_sub(self.at)];
        self.chunk.insert_str(0, earlier);
        self.earlier_columns -= earlier.chars().count();
        self.at += earlier.len();
        Ok(piece.len())
    }

    /// The text that [`Text::pass_until`] has just moved past.
    #[inline]
    pub fn passed(&self, length: usize) -> &str {
        &self.chunk[self.at - length..self.at]
    }

    /// Replaces `piece` with the text up to the first byte that `stops`, and returns that byte
    /// without moving past it. `stops` must answer alike for all bytes outside ASCII.
    pub fn take_until(&mut self, piece: &mut String, stops: impl Fn(u8) -> bool) -> Parsed<Option<u8>> {
        piece.clear();
        self.begin_piece();
        loop {
            let rest = self.peek()?;
            let length = rest.bytes().position(&stops).unwrap_or(rest.len());
            let (stop, at_end) = (rest.as_bytes().get(length).copied(), rest.is_empty());
            piece.push_str(&rest[..length]);
            self.skip(length);
            if stop.is_some() || at_end {
                return Ok(stop);
            }
        }
    }

    /// Reads the next line without its end. Returns its number, or `None` at the end of the file.
    pub fn next_line(&mut self, line: &mut String) -> Parsed<Option<u64>> {
        self.begin_piece();
        line.clear();
        loop {
            let rest = self.peek()?;
            let Some(length) = memchr::memchr(b'\n', rest.as_bytes()) else {
                if rest.is_empty() {
                    return Ok(None);
                }
                line.push_str(rest);
                self.at = self.chunk.len();
                continue;
            };
            line.push_str(&rest[..length]);
            (self.at, self.line) = (self.at + length + 1, self.line + 1);
            return Ok(Some(self.line - 1));
        }
    }

    /// Reads the next word between white space. Returns its line, or `None` at the end of the file.
    pub fn next_word(&mut self, word: &mut String) -> Parsed<Option<u64>> {
        word.clear();
        if self.skip_space()?.is_none() {
            return Ok(None);
        }
        let length = self.pass_until(|byte| byte.is_ascii_whitespace())?;
        word.push_str(self.passed(length));
        Ok(Some(self.line))
    }

    /// Notes it if the encoding had to be guessed.
    pub fn report_guess(&self, report: &mut Report) {
        if let Some((encoding, line)) = self.guessed {
            let message = format!(
                "text that is not UTF-8 was read as {}; set input.encoding if that is wrong",
                encoding.name()
            );
            report.add(&message, 1, format_args!("line {line}"));
        }
    }

    fn refill(&mut self) -> Parsed<()> {
        self.progress.check()?;
        self.piece_bytes += CHUNK_BYTES;
        if self.piece_bytes > LONGEST_PIECE_BYTES {
            let problem = format!("a line or value is longer than {} MiB", LONGEST_PIECE_BYTES >> 20);
            return Err(Fault::at(self.line, problem, "check the format, and that every quote is closed"));
        }
        self.earlier_columns = self.column() - 1;
        self.bytes.clear();
        self.chunk.clear();
        self.at = 0;
        let read = self.raw.by_ref().take(CHUNK_BYTES).read_to_end(&mut self.bytes);
        if let Err(error) = read {
            let line = self.line + count_lines(&self.bytes);
            return Err(Fault::passed_through(&error)
                .unwrap_or_else(|| Fault::at(line, format!("cannot read on: {error}"), CUT_SHORT)));
        }
        self.ended = (self.bytes.len() as u64) < CHUNK_BYTES;
        if self.decoder.is_none() {
            self.decoder = self.recognise_encoding().map(Encoding::new_decoder_with_bom_removal);
        }
        self.decode()?;

        let follows_return = self.last_byte == Some(b'\r');
        self.last_byte = self.chunk.bytes().last().or(self.last_byte);
        if follows_return && self.chunk.starts_with('\n') {
            self.chunk.remove(0);
        }
        if memchr::memchr(b'\r', self.chunk.as_bytes()).is_some() {
            self.chunk = with_line_feeds(&self.chunk);
        }
        if let Some(zero) = memchr::memchr(0, self.chunk.as_bytes()) {
            let line = self.line + count_lines(&self.chunk.as_bytes()[..zero]);
            return Err(Fault::at(
                line,
                "this is binary data, not text",
                "give a graph file, plain or as gz, bz2, zst, zip or tar",
            ));
        }
        if self.ended && !matches!(self.last_byte, None | Some(b'\n' | b'\r')) {
            self.chunk.push('\n');
        }
        Ok(())
    }

    fn recognise_encoding(&mut self) -> Option<&'static Encoding> {
        let at_start = self.last_byte.is_none();
        if let Some(marked) = at_start.then(|| marked_encoding(&self.bytes)).flatten() {
            return Some(marked);
        }
        if self.bytes.is_ascii() {
            return None;
        }
        let first_foreign = Encoding::ascii_valid_up_to(&self.bytes);
        // Text in a code page hardly ever forms UTF-8 by chance, so the majority decides.
        let (mut sound, mut faulty) = (0, 0);
        for piece in self.bytes.utf8_chunks() {
            sound += piece.valid().chars().filter(|c| !c.is_ascii()).count();
            faulty += usize::from(!piece.invalid().is_empty());
        }
        let ends_inside_character =
            std::str::from_utf8(&self.bytes).is_err_and(|error| error.error_len().is_none());
        let sound_utf8 = sound > faulty || (ends_inside_character && !self.ended);
        if sound_utf8 {
            return Some(UTF_8);
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&self.bytes, self.ended);
        let is_telling = self.bytes.iter().filter(|byte| !byte.is_ascii()).count() >= LEAST_TELLING_BYTES;
        let guess = if is_telling { detector.guess(None, Utf8Detection::Deny) } else { WINDOWS_1252 };
        self.guessed = Some((guess, self.line + count_lines(&self.bytes[..first_foreign])));
        Some(guess)
    }

    fn decode(&mut self) -> Parsed<()> {
        let Some(decoder) = &mut self.decoder else {
            self.chunk.push_str(std::str::from_utf8(&self.bytes).expect("all bytes so far are ASCII"));
            return Ok(());
        };
        self.chunk.reserve(3 * self.bytes.len() + 16);
        match decoder.decode_to_string_without_replacement(&self.bytes, &mut self.chunk, self.ended) {
            (DecoderResult::InputEmpty, _) => Ok(()),
            _ => Err(Fault::at(
                self.line + count_lines(self.chunk.as_bytes()),
                format!("this line is not valid {}", decoder.encoding().name()),
                NAME_ENCODING,
            )),
        }
    }
}

/// The encoding that the start of a file shows: by a byte-order mark, by the zero bytes of UTF-16
/// by an XML declaration, or by the `charset` of DOT.
fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(start)
            .map(|(encoding, _)| encoding)
            .or_else(|| {
                let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
                let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
                // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
                Encoding::for_label(rest.split(|byte| b"\"'".contains(byte)).nth(1)?)
                    .map(Encoding::output_encoding)
            })
            .or_else(|| {
                let (before, rest) = start.split_at(memchr::memmem::find(start, b"charset")?);
                let name = rest[7..]
                    .trim_ascii_start()
                    .strip_prefix(b"=")?
                    .split(|byte| b"\"; ,]\r\n".contains(byte))
                    .find(|word| !word.is_empty())?;
                let is_dot = memchr::memmem::find(before, b"graph").is_some()
                    && before.contains(&b'{')
                    && std::str::from_utf8(start).is_err_and(|error| error.error_len().is_some());
                Encoding::for_label(name)
                    .filter(|&named| is_dot && named != UTF_8)
                    .map(Encoding::output_encoding)
            }),
    }
}

/// A text whose lines end in a line feed, where they had a carriage return with or without one.
fn with_line_feeds(text: &str) -> String {
    let (mut changed, mut start) = (String::with_capacity(text.len()), 0);
    for end in memchr::memchr_iter(b'\r', text.as_bytes()) {
        changed.push_str(&text[start..end]);
        start = end + 1;
        changed.extend((!text[start..].starts_with('\n')).then_some('\n'));
    }
    changed + &text[start..]
}

/// [`str::trim`], quickly for the usual text that has nothing to trim.
#[inline]
pub fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}

fn count_lines(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

impl BufRead for Text<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.at == self.chunk.len() && !self.ended {
            self.refill().map_err(io::Error::other)?;
        }
        Ok(&self.chunk.as_bytes()[self.at..])
    }

    fn consume(&mut self, count: usize) {
        self.skip(count);
    }
}

/// Gives at most one line at a time, so that a library that reads through it never runs ahead.
impl Read for Text<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let rest = self.fill_buf()?;
        let count = (&rest[..memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1)]).read(out)?;
        self.skip(count);
        self.is_drained = count == 0 && !out.is_empty();
        Ok(count)
    }
}
