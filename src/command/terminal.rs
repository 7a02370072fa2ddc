//! Results go to standard output; progress and warnings go to standard error.

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use orograph_formats::Report;
use orograph_stage::Progress;

/// Prints a result. A reader that stops early, as `head` does, is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    print_with(|out| out.write_all(text.as_bytes()))
}

/// Prints what `fill` writes.
pub fn print_with(fill: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> anyhow::Result<()> {
    match fill(&mut std::io::stdout().lock()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub fn warn(file: &Path, report: &Report) {
    report.notes().iter().for_each(|note| eprintln!("{}: warning: {note}", file.display()));
}

const BAR_LENGTH: u64 = 1000;

/// The progress bar, while one is on show. It draws only on a terminal.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn show_progress(progress: &Progress) {
    let mut bar = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    let bar = bar.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{msg:18} {bar:30} {percent:>3}% {prefix}")
            .expect("the template is valid");
        ProgressBar::new(BAR_LENGTH).with_style(style).with_finish(ProgressFinish::AndClear)
    });
    let left = progress.time_left().map(|left| format!("{} left", HumanDuration(left)));
    bar.set_prefix(left.unwrap_or_default());
    bar.set_message(progress.step());
    bar.set_position((progress.fraction() * BAR_LENGTH as f32) as u64);
}

pub fn clear_progress() {
    BAR.lock().unwrap_or_else(PoisonError::into_inner).take();
}

/// Does some work, and shows its progress if it takes a while.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    with_progress_until(|| false, work)
}

/// Shows the progress of some work, and cancels the work once it `must_stop`.
pub fn with_progress_until<T>(must_stop: impl Fn() -> bool + Send, work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while finished.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
                show_progress(progress);
                if must_stop() {
                    progress.cancel();
                }
            }
            clear_progress();
        });
        let _running = running;
        work(progress)
    })
}
