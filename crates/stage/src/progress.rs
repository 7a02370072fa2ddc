use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The work was stopped through [`Progress::cancel`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// The line between a running stage and whoever waits for it: progress goes up, a cancel goes down.
#[derive(Debug, Default)]
pub struct Progress {
    step: Mutex<&'static str>,
    begun: Mutex<Option<Instant>>,
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// Asks the running stage to stop.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// The name of the current step.
    pub fn step(&self) -> &'static str {
        *self.step.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How much of the current step is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        (self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32).min(1.0)
    }
}

// For Orograph's own crates.
#[doc(hidden)]
impl Progress {
    /// Starts a step of `total` units of work.
    pub fn begin(&self, step: &'static str, total: u64) {
        *self.step.lock().unwrap_or_else(PoisonError::into_inner) = step;
        *self.begun.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    /// Runs work that nobody can cancel, since it is short or nobody waits for it.
    pub fn unwatched<T>(work: impl FnOnce(&Self) -> Result<T, Cancelled>) -> T {
        work(&Self::default()).expect("nothing else holds this progress")
    }

    /// Records finished work, and says whether to go on.
    pub fn advance(&self, units: u64) -> Result<(), Cancelled> {
        self.done.fetch_add(units, Relaxed);
        self.check()
    }

    /// Says whether to go on.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// About how long the current step will still take, once it has run long enough to tell.
    pub fn time_left(&self) -> Option<Duration> {
        let (taken, done) = (self.begun.lock().ok()?.as_ref()?.elapsed(), self.fraction());
        Duration::try_from_secs_f32(taken.as_secs_f32() * (1.0 - done) / done)
            .ok()
            .filter(|_| taken.as_secs() >= 5)
    }
}
