//! Results go to standard output; progress and warnings go to standard error.

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use orograph::formats::Report;
use orograph::stage::Progress;

/// Prints a result. A reader that stops early, as `head` does, is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub fn warn(file: &Path, report: &Report) {
    report.notes().iter().for_each(|note| eprintln!("{}: warning: {note}", file.display()));
}

/// A progress bar that shows only on a terminal, and clears itself.
pub struct Bar(ProgressBar);

impl Bar {
    const LENGTH: u64 = 1000;

    pub fn new() -> Self {
        let style =
            ProgressStyle::with_template("{msg:18} {bar:30} {percent:>3}%").expect("the template is valid");
        Self(ProgressBar::new(Self::LENGTH).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, progress: &Progress) {
        self.0.set_message(progress.step());
        self.0.set_position((progress.fraction() * Self::LENGTH as f32) as u64);
    }
}

/// Does some work, and shows its progress if it takes a while.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let bar = Bar::new();
            while finished.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
                bar.show(progress);
            }
        });
        let _running = running;
        work(progress)
    })
}
