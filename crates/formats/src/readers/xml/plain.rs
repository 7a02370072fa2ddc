//! Tags that lie whole in one chunk, are well formed, and have values without references, tabs or line ends.

/// A tag with more is not plain.
pub const MOST_ATTRIBUTES: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Start,
    End,
    /// A start tag that is its own end.
    Empty,
}

pub struct PlainTag<'a> {
    pub kind: Kind,
    pub name: &'a str,
    pub attribute_count: usize,
    /// The place after its `>`.
    pub end: usize,
    pub line_ends: u64,
}

const fn set_of(bytes: &[u8]) -> [bool; 256] {
    let (mut set, mut index) = ([false; 256], 0);
    while index < bytes.len() {
        set[bytes[index] as usize] = true;
        index += 1;
    }
    set
}

static ENDS_NAME: [bool; 256] = set_of(b" \t\n/<>\"'=&!?");
static ENDS_VALUE: [bool; 256] = set_of(b"\t\n\"'&");

#[inline(always)]
fn find(bytes: &[u8], from: usize, set: &[bool; 256]) -> Option<usize> {
    bytes.get(from..)?.iter().position(|&byte| set[usize::from(byte)]).map(|length| from + length)
}

/// The place of the next tag or reference, or else the chunk's end. It counts the lines up to there.
#[inline(always)]
pub fn end_of_text(chunk: &str, mut at: usize, line: &mut u64) -> usize {
    while let Some(&byte) = chunk.as_bytes().get(at).filter(|&&byte| byte != b'<' && byte != b'&') {
        *line += u64::from(byte == b'\n');
        at += 1;
    }
    at
}

/// The tag that starts at a place, if it is plain. Its attributes go into `pairs`.
#[inline(always)]
pub fn tag<'a>(
    chunk: &'a str,
    start: usize,
    pairs: &mut [[&'a str; 2]; MOST_ATTRIBUTES],
) -> Option<PlainTag<'a>> {
    let bytes = chunk.as_bytes();
    let &[b'<', second] = bytes.get(start..)?.first_chunk()? else { return None };
    let first = start + 1 + usize::from(second == b'/');
    let mut at = find(bytes, first, &ENDS_NAME).filter(|&end| end > first)?;
    let mut tag =
        PlainTag { kind: Kind::End, name: &chunk[first..at], attribute_count: 0, end: at + 1, line_ends: 0 };
    if second == b'/' {
        return (bytes[at] == b'>').then_some(tag);
    }
    loop {
        let before_space = at;
        while let &byte @ (b' ' | b'\t' | b'\n') = bytes.get(at)? {
            tag.line_ends += u64::from(byte == b'\n');
            at += 1;
        }
        match bytes[at..] {
            [b'>', ..] => return Some(PlainTag { kind: Kind::Start, end: at + 1, ..tag }),
            [b'/', b'>', ..] => return Some(PlainTag { kind: Kind::Empty, end: at + 2, ..tag }),
            _ if at == before_space => return None,
            _ => {}
        }
        let equals = find(bytes, at, &ENDS_NAME).filter(|&end| end > at)?;
        let &[b'=', quote @ (b'"' | b'\'')] = bytes[equals..].first_chunk()? else { return None };
        let mut end = find(bytes, equals + 2, &ENDS_VALUE)?;
        while bytes[end] != quote {
            // The other kind of quote is part of the value.
            end = find(bytes, end + 1, &ENDS_VALUE).filter(|_| matches!(bytes[end], b'"' | b'\''))?;
        }
        *pairs.get_mut(tag.attribute_count)? = [&chunk[at..equals], &chunk[equals + 2..end]];
        (tag.attribute_count, at) = (tag.attribute_count + 1, end + 1);
    }
}

#[cfg(test)]
mod tests {
    use quick_xml::events::Event;
    use quick_xml::{Reader, XmlVersion};

    use super::*;

    #[test]
    fn a_plain_tag_is_what_the_library_reads() {
        let pieces = [
            "a",
            "y:b",
            " c=\"1\"",
            " d='\"é>'",
            " ",
            "\n",
            "/",
            ">",
            "/>",
            "=",
            "\"",
            "'",
            "&lt;",
            "!",
            "<",
        ];
        let (mut rng, mut plain_count) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let text =
                format!("<{}>", String::from_iter((0..rng.usize(1..7)).filter_map(|_| rng.choice(pieces))));
            let mut pairs = [[""; 2]; MOST_ATTRIBUTES];
            let Some(own) = tag(&text, 0, &mut pairs) else { continue };
            let mut reader = Reader::from_str(&text);
            reader.config_mut().allow_unmatched_ends = true;
            match (reader.read_event().expect(&text), own.kind) {
                (Event::Start(start), Kind::Start) | (Event::Empty(start), Kind::Empty) => {
                    let mut attributes = start.attributes();
                    let theirs = attributes.with_checks(false).map(|attribute| attribute.expect(&text)).map(
                        |attribute| {
                            [
                                attribute.key.0.to_owned(),
                                attribute.normalized_value(XmlVersion::Implicit1_0).unwrap().into(),
                            ]
                        },
                    );
                    assert_eq!(Vec::from_iter(theirs), pairs[..own.attribute_count], "{text}");
                    assert_eq!(start.name().0, own.name);
                }
                (Event::End(end), Kind::End) => assert_eq!(end.name().0, own.name),
                other => panic!("{text}: {other:?}"),
            }
            assert_eq!(reader.buffer_position() as usize, own.end, "{text}");
            assert_eq!(own.line_ends as usize, text[..own.end].matches('\n').count());
            plain_count += usize::from(own.attribute_count > 0);
        }
        assert!(plain_count > 500, "{plain_count}");
    }
}
