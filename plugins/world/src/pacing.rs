//! Draws frames only while something changes.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::render_resource::{CachedPipelineState, PipelineCache};
use bevy::render::{Render, RenderApp, RenderSystems};
use bevy::time::{TimeSystems, TimeUpdateStrategy};
use bevy::window::RequestRedraw;
use bevy::winit::{UpdateMode, WinitSettings};

use crate::{RecordingState, Status};

/// How often the window wakes to show progress, and to look for work that it was not told about.
const WHILE_WORKING: Duration = Duration::from_millis(120);
const WHILE_RECORDING: Duration = Duration::from_secs(1);

pub(super) fn plugin(app: &mut App) {
    let pacing = FramePacing::default();
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app
            .insert_resource(Rendered { pacing: pacing.clone(), requests: 0 })
            .add_systems(ExtractSchedule, note_requests)
            .add_systems(Render, count_calm_frames.in_set(RenderSystems::Cleanup));
        app.add_systems(
            Last,
            (note_resizing, wake_while_changing).chain().run_if(resource_exists::<WinitSettings>),
        )
        .add_systems(First, read_clock.before(TimeSystems).run_if(resource_exists::<WinitSettings>));
    }
    app.insert_resource(pacing);
}

/// Whether the picture has caught up with the latest change.
#[derive(Resource, Debug, Clone, Default)]
pub struct FramePacing {
    /// Frames drawn since the last change, with no pipeline still compiling.
    calm_frames: Arc<AtomicU32>,
    requests: Arc<AtomicU32>,
}

/// The pace as the renderer sees it. With pipelined rendering, the frame that it draws may predate a change.
#[derive(Resource)]
struct Rendered {
    pacing: FramePacing,
    /// How many changes that frame knows of.
    requests: u32,
}

impl FramePacing {
    /// Notes a change, so that frames go on until it shows.
    pub fn request_redraw(&mut self) {
        self.requests.fetch_add(1, SeqCst);
        self.calm_frames.store(0, SeqCst);
    }

    /// Whether the next frame would show everything. A new material's pipeline is asked for one
    /// frame after the material, so one calm frame is not yet proof.
    pub fn is_settled(&self) -> bool {
        self.calm_frames.load(SeqCst) >= 2
    }

    /// Whether a frame has been drawn since the last change, with no pipeline missing.
    pub fn has_drawn(&self) -> bool {
        self.calm_frames.load(SeqCst) >= 1
    }

    /// Whether the last frame changed something, so that this one followed it without a rest.
    pub(crate) fn was_just_requested(&self) -> bool {
        self.calm_frames.load(SeqCst) == 1
    }
}

fn note_requests(mut rendered: ResMut<Rendered>) {
    rendered.requests = rendered.pacing.requests.load(SeqCst);
}

fn count_calm_frames(pipelines: Res<PipelineCache>, rendered: Res<Rendered>) {
    // A shader that failed to compile counts too: the picture would lack whatever it draws.
    let is_waiting =
        pipelines.pipelines().any(|pipeline| !matches!(pipeline.state, CachedPipelineState::Ok(_)));
    let FramePacing { calm_frames, requests } = &rendered.pacing;
    calm_frames.store(calm_frames.load(SeqCst).saturating_add(1), SeqCst);
    if is_waiting || requests.load(SeqCst) != rendered.requests {
        calm_frames.store(0, SeqCst);
    }
}

/// The engine dates a frame by the end of the one before. After a sleep, a press would so be dated long
/// before its release, and make no click.
fn read_clock(mut strategy: ResMut<TimeUpdateStrategy>) {
    if let TimeUpdateStrategy::Automatic | TimeUpdateStrategy::ManualInstant(_) = *strategy {
        *strategy = TimeUpdateStrategy::ManualInstant(Instant::now());
    }
}

/// The panels and the camera learn of a new size a frame late, by when the window would be asleep.
fn note_resizing(windows: Query<&Window>, mut pacing: ResMut<FramePacing>, mut known: Local<Vec<UVec2>>) {
    let sizes = || windows.iter().map(Window::physical_size);
    if !sizes().eq(known.iter().copied()) {
        *known = sizes().collect();
        pacing.request_redraw();
    }
}

fn wake_while_changing(
    pacing: Res<FramePacing>,
    status: Res<Status>,
    recording: Res<RecordingState>,
    mut winit: ResMut<WinitSettings>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut usual: Local<Option<WinitSettings>>,
) {
    if !pacing.is_settled() {
        redraw.write(RequestRedraw);
    }
    let longest = status
        .progress
        .as_ref()
        .map(|_| WHILE_WORKING)
        .or(recording.running.as_ref().map(|_| WHILE_RECORDING));
    // The app's own waits are only ever shortened, and come back when the work is done.
    if let Some(own) = usual.take() {
        *winit = own;
    }
    if let Some(longest) = longest {
        *usual = Some(winit.clone());
        let WinitSettings { focused_mode, unfocused_mode } = &mut *winit;
        for mode in [focused_mode, unfocused_mode] {
            if let UpdateMode::Reactive { wait, .. } = mode {
                *wait = longest.min(*wait);
            }
        }
    }
}
