//! GML: nested lists of keys and values. Besides the core it reads the geometry, colours and
//! groups (`gid`) that yEd and Gephi write. Other nested keys become columns named `outer.inner`.

use crate::builder::Builder;
use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::limits;
use crate::readers::record::Record;
use crate::readers::record::is_true;
use crate::readers::tokens::{self, Tokens};
use crate::text::Text;

const SYNTAX: &str = "GML is a list of keys, each followed by a number, a \"string\" or a [ list ]";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Token {
    Open,
    Close,
    Word,
    Quoted,
    End,
}

struct Lexer<'t, 'a> {
    text: &'t mut Text<'a>,
    piece: String,
}

impl tokens::Lexer for Lexer<'_, '_> {
    type Kind = Token;
    const END: Token = Token::End;

    #[inline]
    fn next(&mut self, texts: &mut String) -> Parsed<(Token, u64)> {
        let Self { text, piece } = self;
        let first = loop {
            match text.skip_space()? {
                Some(b'#') => text.next_line(piece)?,
                Some(first) => break first,
                None => return Ok((Token::End, text.last_line())),
            };
        };
        let line = text.line();
        if !matches!(first, b'[' | b']' | b'"') {
            let length =
                text.pass_until(|byte| byte.is_ascii_whitespace() || matches!(byte, b'[' | b']' | b'"'))?;
            match text.passed(length) {
                word if word.bytes().any(|byte| byte == b'&') => {
                    _ = html_escape::decode_html_entities_to_string(word, texts)
                }
                word => texts.push_str(word),
            }
            return Ok((Token::Word, line));
        }
        text.skip_sign();
        if first != b'"' {
            texts.push(first.into());
            return Ok((if first == b'[' { Token::Open } else { Token::Close }, line));
        }
        let unclosed =
            || Fault::at(line, "a string is never closed", "close it, and write a quote inside it as &quot;");
        text.take_until(piece, |byte| byte == b'"')?.ok_or_else(unclosed)?;
        text.skip_sign();
        html_escape::decode_html_entities_to_string(piece, texts);
        Ok((Token::Quoted, line))
    }
}

struct Parser<'t> {
    tokens: &'t mut Tokens<Token>,
    /// The key before the present token, after those of the lists around it within a record.
    key: String,
    /// The program that wrote the file, in lower case, if it says.
    creator: String,
    /// The line of the first y that came from a node's graphics.
    first_drawn: Option<u64>,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    tokens::parse(Lexer { text, piece: String::new() }, |tokens| parse(tokens, builder))
}

fn parse(tokens: &mut Tokens<Token>, builder: &mut Builder) -> Parsed<()> {
    let mut parser = Parser { tokens, key: String::new(), creator: String::new(), first_drawn: None };
    let (mut directed, mut seen_graph) = (false, false);
    while let Some(token) = parser.next_pair(0, Token::End)? {
        let is_graph = parser.key.eq_ignore_ascii_case("graph");
        match token {
            Token::Open if is_graph && !seen_graph => {
                seen_graph = true;
                parser.read_graph(&mut directed, builder)?;
            }
            Token::Open => {
                let skipped = if is_graph {
                    "graphs after the first were skipped"
                } else {
                    "lists outside the graph were skipped"
                };
                builder.report.add(
                    skipped,
                    1,
                    format_args!("{} on line {}", quoted(&parser.key), parser.tokens.line),
                );
                parser.read_record(&mut Record::default())?;
            }
            _ => parser.note_pair(&mut directed),
        }
    }
    if directed {
        builder.direct_all();
    }
    // GML's y points down, as on a screen, but Gephi and Tulip write their own, which points up.
    let is_by = |programs: &[&str]| programs.iter().any(|program| parser.creator.contains(program));
    if let Some(line) = parser.first_drawn.filter(|_| !is_by(&["gephi", "tulip"])) {
        builder.node_columns.flip_y();
        let is_guess = !is_by(&["yfiles", "yed", "cytoscape", "ogdf"]);
        let message = "the y of `graphics` was taken to point down, and its sign was changed";
        builder.report.add(message, is_guess.into(), format_args!("line {line}"));
    }
    Ok(())
}

impl Parser<'_> {
    /// Takes in a key and value of the file or of its graph.
    fn note_pair(&mut self, directed: &mut bool) {
        *directed |= self.key.eq_ignore_ascii_case("directed") && is_true(self.tokens.text());
        if self.key.eq_ignore_ascii_case("creator") {
            self.creator = self.tokens.text().to_lowercase();
        } else if self.key == "version" && self.tokens.text() == "2" && self.creator.is_empty() {
            // Tulip names no creator, and is alone in writing this.
            self.creator = "tulip".into();
        }
    }

    fn read_graph(&mut self, directed: &mut bool, builder: &mut Builder) -> Parsed<()> {
        let mut record = Record::default();
        while let Some(token) = self.next_pair(0, Token::Close)? {
            if token != Token::Open {
                self.note_pair(directed);
                // GML's own ids are whole numbers, so Orograph writes any others as labels and says so.
                if self.key == "idkey" && self.tokens.text() == "label" {
                    builder.id_column = Some("label");
                }
                continue;
            }
            let [is_node, is_edge] = ["node", "edge"].map(|kind| self.key.eq_ignore_ascii_case(kind));
            self.read_record(&mut record)?;
            if is_node {
                let is_drawn = record.get("graphics.y").is_some() && record.get("y").is_none();
                self.first_drawn = self.first_drawn.or(is_drawn.then_some(record.line));
                add_node(&record, builder)?;
            } else if is_edge {
                add_edge(&record, builder)?;
            }
        }
        Ok(())
    }

    /// Reads the list that has just opened.
    fn read_record(&mut self, record: &mut Record) -> Parsed<()> {
        record.begin(self.tokens.line);
        let (mut path_length, mut outer_lengths) = (0, Vec::new());
        loop {
            match self.next_pair(path_length, Token::Close)? {
                Some(Token::Open) => {
                    self.key.push('.');
                    outer_lengths.push(std::mem::replace(&mut path_length, self.key.len()));
                    limits::check_depth(outer_lengths.len(), "lists", self.tokens.line)?;
                }
                Some(_) => record.push(&self.key, self.tokens.text())?,
                None => match outer_lengths.pop() {
                    Some(length) => path_length = length,
                    None => return Ok(()),
                },
            }
        }
    }

    /// Reads a key and the token after it, or returns `None` at `closer`. So many bytes of the last key stay in front of it.
    #[inline(always)]
    fn next_pair(&mut self, path_length: usize, closer: Token) -> Parsed<Option<Token>> {
        let Self { tokens, key, .. } = self;
        let cut_short = |line| Fault::at(line, "the file ends inside a list", CUT_SHORT);
        match tokens.advance()? {
            token if token == closer => return Ok(None),
            Token::Word if tokens.text().starts_with(|c: char| c.is_alphabetic() || c == '_') => {}
            Token::End => return Err(cut_short(tokens.line)),
            _ => {
                return Err(Fault::at(
                    tokens.line,
                    format!("expected a key, found {}", quoted(tokens.text())),
                    SYNTAX,
                ));
            }
        }
        key.truncate(path_length);
        key.push_str(tokens.text());
        match tokens.advance()? {
            Token::End => Err(cut_short(tokens.line)),
            Token::Close => Err(Fault::at(
                tokens.line,
                format!("the key {} has no value", quoted(&key[path_length..])),
                SYNTAX,
            )),
            token => Ok(Some(token)),
        }
    }
}

fn is_one_of(key: &str, keys: &[&str]) -> bool {
    keys.iter().any(|known| known.eq_ignore_ascii_case(key))
}

/// The columns that the graphics of a record can fill, unless it has keys of those names itself.
const LOOKS: [&str; 6] = ["x", "y", "z", "size", "color", "label"];

/// The column that a key goes to, or `None` for the styling of other tools.
fn column_for(key: &str, is_taken: [bool; 6]) -> Option<&str> {
    let dot = key.bytes().position(|byte| byte == b'.');
    let Some((list, inner)) = dot
        .map(|dot| (&key[..dot], &key[dot + 1..]))
        .filter(|(list, _)| is_one_of(list, &["graphics", "LabelGraphics"]))
    else {
        return Some(key);
    };
    let name = match (list.eq_ignore_ascii_case("graphics"), inner) {
        (true, "x" | "y" | "z") => inner,
        (true, "w") => "size",
        (true, "fill") => "color",
        (false, "text") => "label",
        _ => return None,
    };
    LOOKS.iter().zip(is_taken).any(|(&own, is_taken)| own == name && !is_taken).then_some(name)
}

fn add_node(record: &Record, builder: &mut Builder) -> Parsed<()> {
    let (line, is_taken) = (record.line, LOOKS.map(|name| record.get(name).is_some()));
    let id = record.get("id").filter(|id| !id.is_empty());
    let entry = builder
        .declare(id.ok_or_else(|| Fault::at(line, "a node has no id", "give every node an id"))?, line)?;
    for (key, value) in record.joined().filter(|(key, _)| !is_one_of(key, &["id", "gid", "isGroup"])) {
        if let Some(name) = column_for(key, is_taken) {
            builder.node_columns.set(name, entry, &value, line)?;
        }
    }
    if let Some(group) = record.get("gid") {
        let group = builder.mention(group, line)?;
        builder.nest(entry, group, line);
    }
    Ok(())
}

fn add_edge(record: &Record, builder: &mut Builder) -> Parsed<()> {
    let ends = [record.get("source").unwrap_or(""), record.get("target").unwrap_or("")];
    let edge = builder.add_edge_by_id(ends, false, record.line)?;
    if record.len() == ends.len() {
        return Ok(());
    }
    let is_taken = LOOKS.map(|name| record.get(name).is_some());
    if let Some(directed) = record.get("directed") {
        builder.edge_columns.set(
            "directed",
            edge,
            if is_true(directed) { "true" } else { "false" },
            record.line,
        )?;
    }
    for (key, value) in record.joined().filter(|(key, _)| !is_one_of(key, &["source", "target", "directed"]))
    {
        if let Some(name) = column_for(key, is_taken) {
            builder.edge_columns.set(name, edge, &value, record.line)?;
        }
    }
    Ok(())
}
