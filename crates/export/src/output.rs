//! What an export is asked to show, and one file of its result.

use std::io::{self, Write};
use std::path::PathBuf;

use glam::{UVec2, Vec2};
use orograph_draw::Pose;

/// What a figure shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Framing {
    /// Its size in pixels. A PDF has three quarters as many points.
    pub size: UVec2,
    /// A pose and the size of its window, to show what that sees instead of what the settings frame.
    pub seen: Option<(Pose, Vec2)>,
}

/// What is said of a file, in sentences.
#[derive(Debug, Clone, Default)]
pub struct Remarks {
    /// What it gives away.
    pub contents: Vec<String>,
    /// What it leaves out.
    pub omissions: Vec<String>,
}

impl Remarks {
    /// Both kinds.
    pub fn all(&self) -> impl Iterator<Item = &String> {
        self.contents.iter().chain(&self.omissions)
    }
}

/// One file of an export, ready to be written.
pub struct Output<'a> {
    /// Where it goes.
    pub path: PathBuf,
    /// What the user should know before passing it on.
    pub remarks: Remarks,
    pub(crate) fill: Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'a>,
}

impl Output<'_> {
    pub(crate) fn of_bytes(path: PathBuf, bytes: Vec<u8>) -> Self {
        Self { path, remarks: Default::default(), fill: Box::new(move |out| out.write_all(&bytes)) }
    }

    /// Writes its contents.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        (self.fill)(out)
    }
}
