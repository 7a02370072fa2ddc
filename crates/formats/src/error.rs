use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use orograph_stage::Cancelled;

/// A file that could not be read. It shows as `FILE:LINE: what is wrong`, then what to do.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    /// The file at fault.
    #[doc(hidden)]
    pub file: PathBuf,
    /// The line, counted from 1, unless the fault is in the file as a whole.
    #[doc(hidden)]
    pub line: Option<u64>,
    /// What is wrong.
    #[doc(hidden)]
    pub problem: String,
    /// What to do about it.
    #[doc(hidden)]
    pub remedy: String,
}

impl ReadError {
    /// An error in a file.
    #[doc(hidden)]
    pub fn new(
        file: &Path,
        line: Option<u64>,
        problem: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        Self { file: file.into(), line, problem: problem.into(), remedy: remedy.into() }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.file.display())?;
        if let Some(line) = self.line {
            write!(out, ":{line}")?;
        }
        write!(out, ": {}", self.problem)?;
        if self.remedy.is_empty() { Ok(()) } else { write!(out, "\n{}", self.remedy) }
    }
}

/// A [`ReadError`] that does not yet know its file. It is boxed, since every step of a reader returns room for one.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}", .0.problem)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    line: Option<u64>,
    problem: String,
    remedy: String,
}

pub(crate) type Parsed<T> = Result<T, Fault>;

pub(crate) const CUT_SHORT: &str = "the file looks cut short; export or download it again";

impl Fault {
    #[cold]
    pub fn at(line: u64, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Details { line: Some(line), problem: problem.into(), remedy: remedy.into() }.into())
    }

    #[cold]
    pub fn whole(problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Details { line: None, problem: problem.into(), remedy: remedy.into() }.into())
    }

    /// The fault that [`Text`](crate::text::Text) passed through a parsing library as an I/O error.
    pub fn within(error: &io::Error, line: u64) -> Self {
        Self::passed_through(error).unwrap_or_else(|| Self::at(line, error.to_string(), ""))
    }

    pub fn passed_through(error: &io::Error) -> Option<Self> {
        error.get_ref()?.downcast_ref::<Self>().cloned()
    }

    /// `setting` is the one that chooses another sheet, if there are others.
    pub fn on_sheet(mut self, sheet: &str, setting: Option<&str>) -> Self {
        self.0.remedy.extend(setting.map(|key| format!("; or choose another sheet with --set {key}=NAME")));
        self.0.problem = format!("on the sheet {}, {}", quoted(sheet), self.0.problem);
        self
    }

    pub fn in_member(mut self, member: &str) -> Self {
        self.0.problem = format!("in {}, {}", whole_quoted(member), self.0.problem);
        self
    }

    /// Adds another way out to the remedy.
    pub fn or_else(mut self, remedy: &str) -> Self {
        let own = &mut self.0.remedy;
        own.extend([if own.is_empty() { "" } else { "; or " }, remedy]);
        self
    }

    /// Adds a remedy, unless the error's own already mentions `topic`.
    pub fn unless_advised(self, topic: &str, remedy: &str) -> Self {
        if self.0.remedy.contains(topic) { self } else { self.or_else(remedy) }
    }

    pub fn in_file(self, file: &Path) -> ReadError {
        let Details { line, problem, remedy } = *self.0;
        ReadError::new(file, line, problem, remedy)
    }
}

impl From<Cancelled> for Fault {
    fn from(cancelled: Cancelled) -> Self {
        Self::whole(cancelled.to_string(), "")
    }
}

/// A piece of the user's file, shortened and made safe for a terminal.
pub(crate) fn quoted(text: &str) -> String {
    shortened(text, 40)
}

/// A name that the user may have to type, so shortened only if it is absurdly long.
pub(crate) fn whole_quoted(name: &str) -> String {
    shortened(name, 300)
}

fn shortened(text: &str, most: usize) -> String {
    let shown: String =
        text.chars().take(most).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(most).is_some() { "…" } else { "" })
}

/// The first of some names, quoted, for a remedy that offers a choice.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 40;
    let mut names = names.into_iter();
    let shown = Vec::from_iter(names.by_ref().take(MOST).map(|name| whole_quoted(name.as_ref()))).join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
