//! Runs a lexer and a parser on two threads. Each takes about half the time of reading GML or DOT.

use std::sync::mpsc::{Receiver, sync_channel};

use crate::error::{Fault, Parsed};

/// A batch is handed over once it has so many tokens, or so many bytes of their text.
const BATCH_TOKENS: usize = 1 << 14;
const BATCH_BYTES: usize = 1 << 18;

/// Cuts a text into tokens.
pub trait Lexer {
    type Kind: Copy + PartialEq + Send;
    /// The last token, which repeats for ever.
    const END: Self::Kind;

    /// Appends the text of the next token, and returns its kind and its line.
    fn next(&mut self, texts: &mut String) -> Parsed<(Self::Kind, u64)>;
}

struct Batch<K> {
    texts: String,
    /// The kind of each token, where its text ends, and its line.
    tokens: Vec<(K, u32, u64)>,
}

/// The tokens as the parser sees them. An error of the lexer comes in its turn.
pub struct Tokens<K> {
    pub kind: K,
    pub line: u64,
    end: K,
    text: std::ops::Range<usize>,
    batch: Batch<K>,
    next: usize,
    batches: Receiver<Parsed<Batch<K>>>,
}

impl<K: Copy> Tokens<K> {
    /// The text of the present token.
    #[inline]
    pub fn text(&self) -> &str {
        &self.batch.texts[self.text.clone()]
    }

    /// Moves to the next token, and returns its kind.
    #[inline]
    pub fn advance(&mut self) -> Parsed<K> {
        let Some(&(kind, end, line)) = self.batch.tokens.get(self.next) else { return self.next_batch() };
        (self.kind, self.line, self.text, self.next) =
            (kind, line, self.text.end..end as usize, self.next + 1);
        Ok(kind)
    }

    #[cold]
    fn next_batch(&mut self) -> Parsed<K> {
        let Ok(batch) = self.batches.recv() else {
            self.kind = self.end;
            return Ok(self.end);
        };
        (self.batch, self.text, self.next) = (batch?, 0..0, 0);
        self.advance()
    }
}

/// Lets `parser` go through the tokens of `lexer`. It starts before the first.
pub fn parse<L: Lexer>(
    mut lexer: L,
    parser: impl FnOnce(&mut Tokens<L::Kind>) -> Parsed<()> + Send,
) -> Parsed<()> {
    let (sender, batches) = sync_channel(4);
    let batch = Batch { texts: String::new(), tokens: Vec::new() };
    let mut tokens = Tokens { kind: L::END, line: 1, end: L::END, text: 0..0, batch, next: 0, batches };
    // The lexer always gets to the end of a sound file, so that what the text reports does not depend on timing.
    let parse_all = move || parser(&mut tokens).map(|()| tokens.batches.iter().for_each(drop));
    std::thread::scope(|scope| {
        let no_thread =
            |error| Fault::whole(format!("cannot start a thread: {error}"), "raise the system's limits");
        let parsing = std::thread::Builder::new().spawn_scoped(scope, parse_all).map_err(no_thread)?;
        let mut room = (0, 0);
        loop {
            let mut batch =
                Batch { texts: String::with_capacity(room.0), tokens: Vec::with_capacity(room.1) };
            let has_more = fill(&mut batch, &mut lexer);
            room = (batch.texts.len().min(BATCH_BYTES) * 5 / 4, batch.tokens.len());
            match (sender.send(Ok(batch)), has_more) {
                (Ok(()), Ok(true)) => continue,
                (_, Err(fault)) => _ = sender.send(Err(fault)),
                _ => {}
            }
            break;
        }
        drop(sender);
        parsing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Returns whether more tokens follow.
fn fill<L: Lexer>(batch: &mut Batch<L::Kind>, lexer: &mut L) -> Parsed<bool> {
    while batch.tokens.len() < BATCH_TOKENS && batch.texts.len() < BATCH_BYTES {
        let (kind, line) = lexer.next(&mut batch.texts)?;
        batch.tokens.push((kind, batch.texts.len() as u32, line));
        if kind == L::END {
            return Ok(false);
        }
    }
    Ok(true)
}
