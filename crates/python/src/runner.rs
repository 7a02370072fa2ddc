//! Runs long work on threads of its own. The caller's thread waits without the GIL, and takes it back only to look for
//! Ctrl-C and to report progress.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use orograph_stage::Progress;
use pyo3::prelude::*;

use crate::error::Error;

const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How long cancelled work is waited for. A step that never polls its progress, such as drawing, then ends unwatched.
const GRACE: Duration = Duration::from_millis(500);
/// That of a main thread on Linux, where the command runs the stages.
const STACK_BYTES: usize = 8 << 20;

#[pyclass(frozen, module = "orograph._native")]
pub struct Runner {
    /// 0 stands for all cores.
    threads: usize,
    on_progress: Option<Py<PyAny>>,
}

#[pymethods]
impl Runner {
    #[new]
    fn new(threads: usize, on_progress: Option<Py<PyAny>>) -> Self {
        Self { threads, on_progress }
    }
}

impl Runner {
    /// The result of some work, unless a signal handler or `on_progress` raises first, which cancels it.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        // Rayon's global pool would have no threads in a forked child, as `multiprocessing` makes them.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| Error::Internal(format!("no threads could be started: {error}")))?;
        let (progress, (sender, mut receiver)) = (Arc::new(Progress::default()), mpsc::channel());
        let shared = progress.clone();
        pool.spawn(move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&shared)));
            _ = sender.send(outcome.unwrap_or_else(|payload| Err(bug(&*payload))));
        });
        let mut wait = |time: Duration| {
            // Unlike a shared reference to it, a unique one is `Send`.
            let receiver = &mut receiver;
            py.detach(move || receiver.recv_timeout(time))
        };
        loop {
            match wait(POLL_INTERVAL) {
                Ok(outcome) => return Ok(outcome?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(bug(&"the work gave no result").into()),
            }
            if let Err(error) = py.check_signals().and_then(|()| self.report(py, &progress)) {
                progress.cancel();
                _ = wait(GRACE);
                return Err(error);
            }
        }
    }

    fn report(&self, py: Python, progress: &Progress) -> PyResult<()> {
        match (&self.on_progress, progress.step()) {
            (None, _) | (_, "") => Ok(()),
            (Some(on_progress), step) => on_progress.call1(py, (step, progress.fraction())).map(drop),
        }
    }
}

fn bug(payload: &dyn Any) -> Error {
    let message =
        payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
    Error::Internal(format!("this is a bug in Orograph: {}", message.unwrap_or("a panic")))
}
