//! Returns free memory to the system when the window comes to rest. Allocators do that only while they are in use, so a sleeping
//! window would keep all that its last work needed.

use bevy::prelude::*;
use orograph_stage::memory::own_bytes;
use orograph_world::{FramePacing, RecordingState, Status};

/// Without work on the graph, less growth than this is not worth the faults with which the memory comes back.
const LEAST_GROWTH_BYTES: u64 = 8 << 20;

/// A plugin for a program whose allocator is mimalloc.
pub fn release_spare_memory(app: &mut App) {
    app.add_systems(Last, release_at_rest);
}

fn release_at_rest(
    (pacing, status, recording): (Res<FramePacing>, Res<Status>, Res<RecordingState>),
    mut was_at_rest: Local<bool>,
    mut has_worked: Local<bool>,
    mut held_bytes: Local<u64>,
) {
    let is_working = status.progress.is_some() || recording.running.is_some();
    *has_worked |= is_working;
    // This frame is the last before the window sleeps.
    let is_at_rest = pacing.has_drawn() && !is_working;
    let has_stopped = !std::mem::replace(&mut *was_at_rest, is_at_rest) && is_at_rest;
    let has_grown = || own_bytes("VmRSS").is_some_and(|bytes| bytes > *held_bytes + LEAST_GROWTH_BYTES);
    if has_stopped && (std::mem::take(&mut *has_worked) || has_grown()) {
        rayon::spawn_broadcast(|_| release_own());
        release_own();
        release_drivers();
        *held_bytes = own_bytes("VmRSS").unwrap_or(0);
    }
}

/// What this thread has freed, and what no thread owns.
#[expect(unsafe_code, reason = "the allocator has no safe call for it")]
fn release_own() {
    // SAFETY: it may be called on any thread at any time.
    unsafe { libmimalloc_sys::mi_collect(true) }
}

/// The graphics driver uses the C library's allocator, and the GNU one keeps free pages that lie between used ones.
#[cfg_attr(
    all(target_os = "linux", target_env = "gnu"),
    expect(unsafe_code, reason = "it declares a C function")
)]
fn release_drivers() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn malloc_trim(kept_bytes: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}
