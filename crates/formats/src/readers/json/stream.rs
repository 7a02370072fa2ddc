//! JSON as a stream of values, with line numbers. Beyond the standard, it allows Python's bare NaN and Infinity, and a comma after
//! the last item. Values are read where they lie in the text's chunk, which is several times as fast as the streaming libraries.

use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::limits::{DEEPEST, LONGEST_PIECE_BYTES};
use crate::readers::record::Record;
use crate::text::Text;

const SYNTAX: &str = "mend the JSON, or export the file again";

/// What comes next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Object,
    Array,
    Scalar,
}

/// A level of a tree is an object and an array.
const DEEPEST_VALUE: usize = 2 * DEEPEST + 8;

pub struct Stream<'t, 'a> {
    text: &'t mut Text<'a>,
    /// The arrays and objects that are open.
    depth: usize,
    /// The last string that had escapes, without them.
    unescaped: String,
    /// Buffers for the keys of the objects that will open.
    spare_keys: Vec<String>,
}

impl<'t, 'a> Stream<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Self {
        Self { text, depth: 0, unescaped: String::new(), spare_keys: Vec::new() }
    }

    pub fn line(&self) -> u64 {
        self.text.line()
    }

    fn fault(&self, problem: &str) -> Fault {
        self.fault_in("", problem)
    }

    /// A fault at the start of what has just been `passed`.
    fn fault_in(&self, passed: &str, problem: &str) -> Fault {
        let column = self.text.column().saturating_sub(passed.chars().count());
        Fault::at(self.line(), format!("this is not JSON at column {column} ({problem})"), SYNTAX)
    }

    /// The next byte that is no white space.
    #[inline]
    fn sign(&mut self) -> Parsed<u8> {
        self.text.skip_space()?.ok_or_else(|| self.cut_short())
    }

    fn cut_short(&self) -> Fault {
        Fault::at(self.text.last_line(), "the file ends inside a value", CUT_SHORT)
    }

    #[inline]
    pub fn peek(&mut self) -> Parsed<Kind> {
        match self.sign()? {
            b'{' => Ok(Kind::Object),
            b'[' => Ok(Kind::Array),
            b'"' | b'-' | b'0'..=b'9' | b't' | b'f' | b'n' | b'N' | b'I' => Ok(Kind::Scalar),
            _ => Err(self.fault("expected a value")),
        }
    }

    #[inline]
    fn expect(&mut self, wanted: Kind) -> Parsed<()> {
        let name = |kind: Kind| ["an object", "an array", "a single value"][kind as usize];
        match self.peek()? {
            found if found == wanted => Ok(()),
            found => Err(Fault::at(
                self.line(),
                format!("expected {}, found {}", name(wanted), name(found)),
                SYNTAX,
            )),
        }
    }

    /// The text of a scalar, which for null is empty.
    #[inline]
    pub fn scalar(&mut self) -> Parsed<&str> {
        if self.sign()? == b'"' {
            return self.string();
        }
        self.expect(Kind::Scalar)?;
        let length = self
            .text
            .pass_until(|byte| !(byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')))?;
        match self.text.passed(length) {
            word if is_number(word) || word == "true" || word == "false" || is_special_number(word) => {
                Ok(word)
            }
            "null" => Ok(""),
            word => Err(self.fault_in(word, &format!("{} is no value", quoted(word)))),
        }
    }

    /// The string whose opening quote comes next.
    #[inline]
    fn string(&mut self) -> Parsed<&str> {
        self.text.skip_sign();
        let length = self.text.pass_until(ends_plain_text)?;
        if self.text.next_byte()? != Some(b'"') {
            return self.escaped_string(length);
        }
        self.text.skip_sign();
        Ok(&self.text.passed(length + 1)[..length])
    }

    /// The rest of a string, of which so many bytes have been passed.
    fn escaped_string(&mut self, mut length: usize) -> Parsed<&str> {
        let mut literal = String::from('"');
        loop {
            literal.push_str(self.text.passed(length));
            match self.text.peek_at_least(2)?.as_bytes() {
                [b'"', ..] => break,
                &[b'\\', escaped @ b'!'..=b'~', ..] => literal.extend(['\\', escaped.into()]),
                [] | b"\n" | b"\\\n" => return Err(self.cut_short()),
                [b'\\', ..] => return Err(self.fault("a string has a wrong escape")),
                _ => return Err(self.fault("a string holds a line end or a control character")),
            }
            self.text.skip(2);
            if literal.len() as u64 > LONGEST_PIECE_BYTES {
                return Err(Fault::at(
                    self.line(),
                    "a string is too long",
                    "check that every quote is closed",
                ));
            }
            length = self.text.pass_until(ends_plain_text)?;
        }
        literal.push('"');
        self.unescaped = serde_json::from_str(&literal).map_err(|error| {
            let rest = literal.get(error.column().saturating_sub(1)..literal.len() - 1);
            self.fault_in(rest.unwrap_or(""), "a string has a wrong escape")
        })?;
        self.text.skip_sign();
        Ok(&self.unescaped)
    }

    /// Replaces `record` with the object that comes next. The items of a list repeat their key.
    pub fn record(&mut self, record: &mut Record) -> Parsed<()> {
        self.peek()?;
        record.begin(self.line());
        self.flatten(&mut String::new(), record, &mut |stream, _| stream.skip())
    }

    /// Adds the value that comes next under the key `path`. `nested` gets the lists and objects inside lists.
    pub fn flatten(
        &mut self,
        path: &mut String,
        record: &mut Record,
        nested: &mut dyn FnMut(&mut Self, &str) -> Parsed<()>,
    ) -> Parsed<()> {
        match self.peek()? {
            Kind::Scalar => record.push(path, self.scalar()?),
            Kind::Object => self.members(|stream, key| {
                if path.is_empty() && stream.peek()? == Kind::Scalar {
                    return record.push(key, stream.scalar()?);
                }
                let length = path.len();
                path.extend([if length > 0 { "." } else { "" }, key]);
                stream.flatten(path, record, nested).map(|()| path.truncate(length))
            }),
            Kind::Array => {
                // An empty list of imports still shows what kind of file this is.
                if path == "imports" {
                    record.push(path, "")?;
                }
                self.items(|stream| match stream.peek()? {
                    Kind::Scalar => stream.flatten(path, record, nested),
                    _ => nested(stream, path),
                })
            }
        }
    }

    /// Whether another value follows one at the top, as in JSON Lines.
    pub fn has_next(&mut self) -> Parsed<bool> {
        Ok(self.text.skip_space()?.is_some())
    }

    pub fn skip(&mut self) -> Parsed<()> {
        match self.peek()? {
            Kind::Object => self.members(|stream, _| stream.skip()),
            Kind::Array => self.items(Self::skip),
            Kind::Scalar => self.scalar().map(drop),
        }
    }

    /// Calls `item` at each item of the array that comes next.
    pub fn items(&mut self, item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        self.expect(Kind::Array)?;
        self.separated(b']', item)
    }

    /// Calls `member` with each key of the object that comes next, at its value.
    pub fn members(&mut self, mut member: impl FnMut(&mut Self, &str) -> Parsed<()>) -> Parsed<()> {
        self.expect(Kind::Object)?;
        let mut key = self.spare_keys.pop().unwrap_or_default();
        self.separated(b'}', |stream| {
            if stream.sign()? != b'"' {
                return Err(stream.fault("expected a key in double quotes"));
            }
            key.clear();
            key.push_str(stream.string()?);
            if stream.sign()? != b':' {
                return Err(stream.fault("expected `:`"));
            }
            stream.text.skip_sign();
            member(stream, &key)
        })?;
        self.spare_keys.push(key);
        Ok(())
    }

    /// Moves past an opening bracket, what `read` takes between the commas, and the `closer`.
    #[inline]
    fn separated(&mut self, closer: u8, mut read: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        if self.depth == DEEPEST_VALUE {
            return Err(Fault::at(self.line(), "values are nested too deep", "flatten them"));
        }
        self.depth += 1;
        self.text.skip_sign();
        while self.sign()? != closer {
            read(self)?;
            match self.sign()? {
                b',' => self.text.skip_sign(),
                sign if sign == closer => break,
                _ => return Err(self.fault(&format!("expected `,` or `{}`", char::from(closer)))),
            }
        }
        self.depth -= 1;
        self.text.skip_sign();
        Ok(())
    }

    pub fn finish(mut self) -> Parsed<()> {
        if self.has_next()? { Err(self.fault("more follows the end of the value")) } else { Ok(()) }
    }
}

#[inline]
fn ends_plain_text(byte: u8) -> bool {
    byte == b'"' || byte == b'\\' || byte < b' '
}

/// Whether a word is a number by JSON's grammar.
#[inline]
fn is_number(word: &str) -> bool {
    fn after_digits(bytes: &[u8]) -> Option<&[u8]> {
        let count = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then(|| &bytes[count..])
    }
    let after_whole = match word.strip_prefix('-').unwrap_or(word).as_bytes() {
        [b'0', rest @ ..] => Some(rest),
        digits => after_digits(digits),
    };
    let after_fraction =
        after_whole.and_then(|rest| rest.strip_prefix(b".").map_or(Some(rest), after_digits));
    match after_fraction {
        Some([b'e' | b'E', b'+' | b'-', digits @ ..] | [b'e' | b'E', digits @ ..]) => after_digits(digits),
        rest => rest,
    }
    .is_some_and(<[u8]>::is_empty)
}

/// Whether it is a word such as Python's `NaN` and `-Infinity`, or R's `NA` and `Inf`.
fn is_special_number(word: &str) -> bool {
    let name = word.strip_prefix('-').unwrap_or(word);
    name.starts_with(['N', 'I']) && name.bytes().all(|byte| byte.is_ascii_alphabetic())
}

#[cfg(test)]
mod tests {
    use orograph_stage::Progress;
    use serde_json::Value;

    use super::*;
    use crate::Source;
    use crate::unpack::Bytes;

    /// With every scalar as a string.
    fn value_of(stream: &mut Stream) -> Parsed<Value> {
        let (mut items, mut members) = (Vec::new(), serde_json::Map::new());
        match stream.peek()? {
            Kind::Scalar => stream.scalar().map(Value::from),
            Kind::Array => {
                stream.items(|stream| value_of(stream).map(|item| items.push(item))).map(|()| items.into())
            }
            Kind::Object => stream
                .members(|stream, key| value_of(stream).map(|value| _ = members.insert(key.into(), value)))
                .map(|()| members.into()),
        }
    }

    fn read(text: &str) -> Result<Value, String> {
        let (source, progress) =
            (Source::Memory("a.json".into(), text.as_bytes().into()), Progress::default());
        let mut text = Text::new(Bytes::open(&source, &progress).unwrap(), "utf-8", &progress).unwrap();
        let mut stream = Stream::new(&mut text);
        let value = value_of(&mut stream).and_then(|value| stream.finish().map(|()| value));
        value.map_err(|fault| fault.in_file(source.path()).to_string())
    }

    fn is_alike(own: &Value, theirs: &Value) -> bool {
        match (own, theirs) {
            (Value::Array(own), Value::Array(theirs)) => {
                own.len() == theirs.len() && own.iter().zip(theirs).all(|(own, theirs)| is_alike(own, theirs))
            }
            (Value::Object(own), Value::Object(theirs)) => {
                own.keys().eq(theirs.keys()) && own.iter().all(|(key, own)| is_alike(own, &theirs[key]))
            }
            (Value::String(own), Value::Number(_) | Value::Bool(_)) => {
                own.parse().ok().as_ref() == Some(theirs)
            }
            (own, Value::Null) => own == "",
            _ => own == theirs,
        }
    }

    #[test]
    fn it_accepts_and_reads_what_the_library_does() {
        let pieces = [
            "[", "]", "{", "}", ",", ":", " ", "\n", "\"", "\"k\":", "\"é\"", "\\", "\\\"", "\\u00e9",
            "\\ud83d", "\\ude00", "0", "1", "-", ".", "e", "+", "true", "null",
        ];
        let (mut rng, mut sound_count) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..60_000 {
            let inside = String::from_iter((0..rng.usize(..6)).filter_map(|_| rng.choice(pieces)));
            let [open, close] = rng.choice([["[", "]"], ["{\"k\":", "}"], ["[\"", "\"]"]]).unwrap();
            let text = format!("{open}{inside}{close}");
            match (read(&text), serde_json::from_str::<Value>(&text)) {
                (Ok(own), Ok(theirs)) => {
                    sound_count += usize::from(is_alike(&own, &theirs) || panic!("{text}: {own}"))
                }
                (Ok(_), Err(error)) => {
                    assert!(
                        ["trailing comma", "out of range"]
                            .iter()
                            .any(|known| error.to_string().contains(known)),
                        "{text}"
                    )
                }
                (Err(error), theirs) => assert!(theirs.is_err(), "{text}: {error}"),
            }
        }
        assert!(sound_count > 5000, "{sound_count}");
    }

    #[test]
    fn an_error_has_the_column_of_its_fault() {
        for (text, column) in [("[1, tree]", 5), (r#"["a\qbcd"]"#, 5), ("[1 2]", 4)] {
            let error = read(text).unwrap_err();
            assert!(error.contains(&format!("column {column} ")), "{error}");
        }
    }

    #[test]
    fn values_and_columns_hold_wherever_a_chunk_ends() {
        let tail = r#"["é\"\u00e9", -1.5e3, NaN, {"key": null},]"#;
        for before_end in 0..=tail.len() {
            let padding = " ".repeat((1 << 16) - before_end);
            assert_eq!(
                read(&format!("{padding}{tail}")),
                Ok(serde_json::json!(["é\"é", "-1.5e3", "NaN", {"key": ""}]))
            );
            let error = read(&format!("{padding}{tail}?")).unwrap_err();
            assert!(
                error.contains(&format!("column {} ", padding.len() + tail.chars().count() + 1)),
                "{error}"
            );
        }
    }
}
