//! Short work that follows the camera, kept off the main thread.

use std::sync::mpsc::{self, Receiver};
use std::sync::{LazyLock, Mutex, PoisonError};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Chores have threads of their own, since a long stage keeps those of the pipeline for seconds.
static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().build().expect("the system can start threads"));

/// Wakes a sleeping window from another thread.
#[derive(SystemParam)]
pub struct Alarm<'w>(Option<Res<'w, EventLoopProxyWrapper>>);

impl Alarm<'_> {
    pub(crate) fn bell(&self) -> impl Fn() + Send + use<> {
        let event_loop = self.0.as_ref().map(|proxy| (***proxy).clone());
        // Sending fails only if the window has closed.
        move || event_loop.iter().for_each(|event_loop| _ = event_loop.send_event(WinitUserEvent::WakeUp))
    }
}

/// At most one piece of work at a time.
#[derive(Debug)]
pub struct Chore<T>(Option<Mutex<Receiver<T>>>);

impl<T> Default for Chore<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Chore<T> {
    /// Whether no result is to come.
    pub fn is_idle(&self) -> bool {
        self.0.is_none()
    }

    /// Starts work in place of any before it. The window wakes when it is done.
    pub fn start(&mut self, alarm: &Alarm, work: impl FnOnce() -> T + Send + 'static) {
        let ((sender, receiver), ring) = (mpsc::channel(), alarm.bell());
        POOL.spawn(move || {
            if sender.send(work()).is_ok() {
                ring();
            }
        });
        self.0 = Some(Mutex::new(receiver));
    }

    /// Does work at once, in place of any before it.
    pub fn run(&mut self, work: impl FnOnce() -> T + Send) -> T {
        self.0 = None;
        POOL.install(work)
    }

    /// The result, once.
    pub fn take(&mut self) -> Option<T> {
        let result = self.0.as_mut()?.get_mut().unwrap_or_else(PoisonError::into_inner).try_recv().ok()?;
        self.0 = None;
        Some(result)
    }
}
