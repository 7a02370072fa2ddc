//! What the attributes of DOT become.

use std::borrow::Cow;

use super::lexer::Token;
use crate::builder::Builder;
use crate::error::Parsed;

/// Attributes that only say how Graphviz should draw.
const STYLING: &[&str] = &[
    "arrowhead",
    "arrowsize",
    "arrowtail",
    "constraint",
    "fixedsize",
    "fontcolor",
    "fontname",
    "fontsize",
    "head_lp",
    "headport",
    "height",
    "labelloc",
    "lhead",
    "lp",
    "ltail",
    "margin",
    "minlen",
    "peripheries",
    "pin",
    "rects",
    "style",
    "tail_lp",
    "tailport",
    "width",
    "xlp",
];

#[derive(Debug, Clone)]
pub struct Attribute {
    pub name: String,
    pub value: String,
    pub kind: Token,
}

/// An id without its escapes. Graphviz keeps names that begin with `%` for itself, so Orograph writes `\%`.
#[inline]
pub fn plain(text: &str, kind: Token) -> Cow<'_, str> {
    if kind != Token::Quoted || !text.bytes().any(|byte| byte == b'\\') {
        return text.into();
    }
    text[usize::from(text.starts_with("\\%"))..].replace("\\\\", "\\").into()
}

impl Attribute {
    pub fn is_kept(&self) -> bool {
        !STYLING.contains(&self.name.as_str()) && !self.name.ends_with("draw_")
    }

    /// The value as a label shows it, on one line. `own` is the name of what it labels.
    pub fn label(&self, own: &str) -> String {
        let (mut text, mut letters) = (String::new(), self.value.chars());
        let mut has_name = false;
        while let Some(letter) = letters.next() {
            match (letter, self.kind) {
                ('<', Token::Html) => {
                    let tag = String::from_iter(letters.by_ref().take_while(|&letter| letter != '>'))
                        .to_lowercase();
                    text.extend(["br", "td", "tr"].iter().any(|name| tag.starts_with(name)).then_some(' '));
                }
                ('\\', Token::Quoted) => match letters.next() {
                    // Once only, or a label could grow with the square of the file.
                    Some('N' | 'G') if !std::mem::replace(&mut has_name, true) => text.push_str(own),
                    Some('n' | 'l' | 'r') => text.push(' '),
                    other => text.extend(other),
                },
                _ => text.push(letter),
            }
        }
        if self.kind == Token::Html {
            text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        html_escape::decode_html_entities(&text).into()
    }

    pub fn set_on_node(&self, entry: u32, builder: &mut Builder, line: u64) -> Parsed<()> {
        let value = if self.name == "label" {
            self.label(builder.id(entry)).into()
        } else {
            plain(&self.value, self.kind)
        };
        match self.name.as_str() {
            "pos" => {
                let mut coordinates = ["x", "y"].into_iter().zip(value.trim_end_matches('!').split(','));
                coordinates.try_for_each(|(axis, value)| builder.node_columns.set(axis, entry, value, line))
            }
            name => builder.node_columns.set(name, entry, &value, line),
        }
    }

    pub fn set_on_edge(&self, edge: u32, builder: &mut Builder, line: u64) -> Parsed<()> {
        match self.name.as_str() {
            "pos" => {}
            "dir" => builder.set_directed(edge, matches!(self.value.as_str(), "forward" | "back")),
            "label" => builder.edge_columns.set("label", edge, &self.label(""), line)?,
            name => builder.edge_columns.set(name, edge, &plain(&self.value, self.kind), line)?,
        }
        Ok(())
    }
}
