//! The tokens of DOT.

use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::limits::LONGEST_PIECE_BYTES;
use crate::readers::tokens::{self, Tokens};
use crate::text::Text;

pub const SYNTAX: &str = "mend the DOT; a name with spaces or signs needs \"quotes\"";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    /// A name or a number, which may be a keyword.
    Word,
    /// A string in quotes. Its escapes are still in it, but for those of quotes and line ends.
    Quoted,
    /// A string in angle brackets.
    Html,
    /// `->` or `--`.
    Edge,
    Sign(u8),
    End,
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte >= 0x80 || matches!(byte, b'_' | b'.')
}

impl Tokens<Token> {
    #[inline]
    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == Token::Word && self.text().eq_ignore_ascii_case(keyword)
    }

    pub fn is_id(&self) -> bool {
        matches!(self.kind, Token::Word | Token::Quoted | Token::Html)
    }

    /// Moves past a sign if that comes next.
    #[inline]
    pub fn take(&mut self, sign: u8) -> Parsed<bool> {
        if self.kind == Token::Sign(sign) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expected(&self, what: &str) -> Fault {
        match self.kind {
            Token::End => Fault::at(self.line, format!("the file ends where {what} should be"), CUT_SHORT),
            _ => Fault::at(self.line, format!("expected {what}, found {}", quoted(self.text())), SYNTAX),
        }
    }

    /// Moves past an id, replaces `id` with it, and returns its kind.
    #[inline]
    pub fn id(&mut self, what: &str, id: &mut String) -> Parsed<Token> {
        if !self.is_id() {
            return Err(self.expected(what));
        }
        let kind = self.kind;
        id.clear();
        id.push_str(self.text());
        self.advance()?;
        while kind == Token::Quoted && self.take(b'+')? {
            if self.kind != Token::Quoted {
                return Err(self.expected("a string"));
            }
            id.push_str(self.text());
            self.advance()?;
        }
        Ok(kind)
    }
}

pub struct Lexer<'t, 'a> {
    text: &'t mut Text<'a>,
    /// The line on which the present token starts.
    line: u64,
    piece: String,
}

impl tokens::Lexer for Lexer<'_, '_> {
    type Kind = Token;
    const END: Token = Token::End;

    #[inline]
    fn next(&mut self, texts: &mut String) -> Parsed<(Token, u64)> {
        loop {
            let Some(first) = self.text.skip_space()? else { return Ok((Token::End, self.text.last_line())) };
            self.line = self.text.line();
            if is_in_word(first) {
                return Ok((self.word(texts.len(), texts)?, self.line));
            }
            self.text.skip_sign();
            let token = match (first, self.text.next_byte()?) {
                (b'#', _) | (b'/', Some(b'/')) => {
                    self.text.next_line(&mut self.piece)?;
                    continue;
                }
                (b'/', Some(b'*')) => {
                    self.skip_comment()?;
                    continue;
                }
                (b'"', _) => self.quoted(texts)?,
                (b'<', _) => self.html(texts)?,
                (b'-', Some(second @ (b'-' | b'>'))) => {
                    self.text.skip_sign();
                    texts.push_str(if second == b'-' { "--" } else { "->" });
                    Token::Edge
                }
                (b'-', Some(b'0'..=b'9' | b'.')) => {
                    texts.push('-');
                    self.word(texts.len() - 1, texts)?
                }
                _ => {
                    texts.push(first.into());
                    Token::Sign(first)
                }
            };
            return Ok((token, self.line));
        }
    }
}

impl<'t, 'a> Lexer<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Self {
        Self { text, line: 1, piece: String::new() }
    }

    /// Appends the text up to a byte that `stops`, as a line end must, and returns that byte.
    #[inline]
    fn append_in_line(&mut self, texts: &mut String, stops: impl Fn(u8) -> bool) -> Parsed<Option<u8>> {
        let length = self.text.pass_until(stops)?;
        texts.push_str(self.text.passed(length));
        self.text.next_byte()
    }

    /// Appends the text up to a byte that `stops`, and returns that byte.
    fn append_until(&mut self, texts: &mut String, stops: impl Fn(u8) -> bool) -> Parsed<Option<u8>> {
        let stop = self.text.take_until(&mut self.piece, stops)?;
        texts.push_str(&self.piece);
        match texts.len() as u64 > LONGEST_PIECE_BYTES {
            true => Err(Fault::at(self.line, "a string is too long", "check that every quote is closed")),
            false => Ok(stop),
        }
    }

    /// The word whose text begins at `start`. DOT has no exponents, but libraries write numbers such as `2e+06` without quotes.
    #[inline]
    fn word(&mut self, start: usize, texts: &mut String) -> Parsed<Token> {
        if let Some(sign @ (b'+' | b'-')) = self.append_in_line(texts, |byte| !is_in_word(byte))?
            && texts[start..].strip_suffix(['e', 'E']).is_some_and(crate::number::is_any)
            && self.text.peek_at_least(2)?.as_bytes().get(1).is_some_and(u8::is_ascii_digit)
        {
            self.text.skip_sign();
            texts.push(sign.into());
            self.append_in_line(texts, |byte| !is_in_word(byte))?;
        }
        Ok(Token::Word)
    }

    fn unclosed(&self, what: &str) -> Fault {
        Fault::at(self.line, format!("{what} is never closed"), "close it")
    }

    fn skip_comment(&mut self) -> Parsed<()> {
        self.text.skip(1);
        loop {
            self.text
                .take_until(&mut self.piece, |byte| byte == b'*')?
                .ok_or_else(|| self.unclosed("a comment"))?;
            self.text.skip(1);
            if self.text.next_byte()? == Some(b'/') {
                self.text.skip(1);
                return Ok(());
            }
        }
    }

    #[inline]
    fn quoted(&mut self, texts: &mut String) -> Parsed<Token> {
        if self.append_in_line(texts, |byte| matches!(byte, b'"' | b'\\' | b'\n'))? == Some(b'"') {
            self.text.skip_sign();
            return Ok(Token::Quoted);
        }
        loop {
            let stop = self
                .append_until(texts, |byte| byte == b'"' || byte == b'\\')?
                .ok_or_else(|| self.unclosed("a string"))?;
            self.text.skip(1);
            let (kept, length) = match (stop, self.text.next_byte()?) {
                (b'"', _) => return Ok(Token::Quoted),
                (_, Some(b'"')) => ("\"", 1),
                (_, Some(b'\n')) => ("", 1),
                (_, Some(b'\\')) => ("\\\\", 1),
                _ => ("\\", 0),
            };
            texts.push_str(kept);
            self.text.skip(length);
        }
    }

    fn html(&mut self, texts: &mut String) -> Parsed<Token> {
        let mut depth = 1u64;
        loop {
            let stop = self
                .append_until(texts, |byte| byte == b'<' || byte == b'>')?
                .ok_or_else(|| self.unclosed("an HTML string"))?;
            self.text.skip(1);
            depth = if stop == b'<' { depth + 1 } else { depth - 1 };
            if depth == 0 {
                return Ok(Token::Html);
            }
            texts.push(stop.into());
        }
    }
}
