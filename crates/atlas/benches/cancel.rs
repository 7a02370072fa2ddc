//! How long the opening of a graph goes on after it is cancelled, at moments all through it.
//!
//!     cargo bench -p orograph-atlas --bench cancel -- /absolute/path/to/graph [SECONDS_BETWEEN_MOMENTS]

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use orograph_atlas::{Atlas, Settings};
use orograph_formats::Source;
use orograph_stage::Progress;

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let mut atlas = Atlas::new(Source::File(arguments.next().ok_or("name a graph file")?.into()));
    let interval = Duration::from_secs_f64(arguments.next().map_or(Ok(1.0), |text| text.parse())?);
    let (mut wait, mut last_start) = (interval, "");
    loop {
        let (progress, (running, ended)) = (Progress::default(), channel::<()>());
        let (start, moment, result) = std::thread::scope(|scope| {
            let progress = &progress;
            let canceller = scope.spawn(move || {
                std::thread::sleep(interval / 20);
                let start = progress.step();
                let is_running = ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
                progress.cancel();
                (start, is_running.then(|| (progress.step(), Instant::now())))
            });
            let result = atlas.scene(&Settings::default(), progress);
            drop(running);
            let (start, moment) = canceller.join().expect("it only waits");
            (start, moment, result)
        });
        let Some((step, cancelled)) = moment else { return Ok(result.map(drop)?) };
        println!("{step:20}{:5.2} s", cancelled.elapsed().as_secs_f64());
        // Finished stages are kept, so the next try starts at the one that was cancelled.
        wait = if std::mem::replace(&mut last_start, start) == start { wait + interval } else { interval };
    }
}
