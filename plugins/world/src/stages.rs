//! Keeps the landscape in step with the settings, one background job at a time.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use orograph_atlas::{Atlas, AtlasError, Scene, Settings};
use orograph_layout::Tile;
use orograph_stage::Progress;

use crate::{
    FramePacing, LayoutTransition, OrographSystems, PanelFocus, Quality, Status, Task, TaskContext, Wanted,
};

/// A job that has run for this long shows its progress, whatever it does.
const LONG: Duration = Duration::from_millis(600);

pub(super) fn plugin(app: &mut App) {
    app.add_message::<OpenGraph>()
        .add_message::<CancelWork>()
        .add_message::<Opened>()
        .init_resource::<Wanted>()
        .init_resource::<Status>()
        .init_resource::<LayoutTransition>()
        .init_resource::<Worker>()
        .add_systems(
            Update,
            (open, cancel, collect, crate::layout_transition::advance, start)
                .chain()
                .in_set(OrographSystems::Stages),
        );
}

/// Opens a graph with the [`Wanted`] settings as they are. The one before stays on show until the new one is ready, and
/// for good if that fails. To open a file as the File menu does, with a project's own settings, use
/// [`FileRequest::open`](crate::FileRequest::open).
#[derive(Message, Debug, Clone)]
pub struct OpenGraph(pub Atlas);

/// Stops the running job, and goes back to the last finished landscape and its settings.
#[derive(Message, Debug, Clone, Copy, Default)]
pub struct CancelWork;

/// Says that another graph has its first finished scene, and with which settings.
#[derive(Message, Debug, Clone)]
pub(crate) struct Opened(pub Settings);

/// Gives the last scene that was no preview, and the pipeline that made it.
#[derive(SystemParam)]
pub struct Finished<'w>(Res<'w, Worker>);

impl Finished<'_> {
    /// The two, once a graph is open.
    pub fn get(&self) -> Option<&(Atlas, Scene)> {
        self.0.finished.as_ref()
    }
}

#[derive(Resource, Default)]
pub(crate) struct Worker {
    /// The pipeline, while no job holds it.
    atlas: Option<Atlas>,
    /// The last scene that was no preview, and the pipeline that made it.
    finished: Option<(Atlas, Scene)>,
    job: Option<Job>,
    /// The settings of the running job, or else of the last one that ran to its end.
    tried: Option<Settings>,
}

struct Job {
    task: Task<(Atlas, Result<Scene, AtlasError>)>,
    progress: Arc<Progress>,
    preview: Arc<Mutex<Option<Scene>>>,
    start: Instant,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl Worker {
    /// Goes back to the last finished scene and its settings. Returns it, if there is one.
    fn retreat(&mut self, status: &mut Status, wanted: &mut Wanted) -> Option<Scene> {
        let (atlas, scene) = self.finished.clone()?;
        (status.file, status.is_opening, wanted.0) =
            (atlas.source().path().into(), false, scene.settings.clone());
        (self.atlas, self.tried) = (Some(atlas), Some(scene.settings.clone()));
        Some(scene)
    }
}

pub(crate) fn open(
    mut graphs: MessageReader<OpenGraph>,
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
) {
    if let Some(OpenGraph(atlas)) = graphs.read().last().cloned() {
        (status.file, status.is_opening, status.error) = (atlas.source().path().into(), true, None);
        (worker.atlas, worker.job, worker.tried) = (Some(atlas), None, None);
    }
}

fn cancel(
    mut layout_transition: ResMut<LayoutTransition>,
    mut requests: MessageReader<CancelWork>,
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    mut wanted: ResMut<Wanted>,
    mut pacing: ResMut<FramePacing>,
) {
    if requests.read().count() == 0 || worker.job.take().is_none() {
        return;
    }
    status.progress = None;
    pacing.request_redraw();
    layout_transition.next = worker.retreat(&mut status, &mut wanted);
    if layout_transition.next.is_none() {
        status.error = Some(format!("{}: opening it was cancelled", status.file.display()));
    }
}

fn collect(
    mut layout_transition: ResMut<LayoutTransition>,
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    mut pacing: ResMut<FramePacing>,
    mut wanted: ResMut<Wanted>,
    mut opened: MessageWriter<Opened>,
) {
    let Worker { atlas, finished, job, tried } = &mut *worker;
    let Some(running) = job else { return };
    status.is_long |= running.start.elapsed() > LONG;
    // Short jobs run to their end, or a dragged slider would never show anything.
    if tried
        .as_ref()
        .is_some_and(|tried| !tried.gives_same_layout(&wanted) || tried.view.kind != wanted.view.kind)
    {
        running.progress.cancel();
    }
    if let Some(preview) = running.preview.lock().ok().and_then(|mut preview| preview.take()) {
        layout_transition.next = Some(preview);
    }
    let Some((advanced, result)) = running.task.take() else {
        if running.task.is_idle() {
            (*job, status.progress) = (None, None);
            status.error = Some(
                "the work stopped on a bug in Orograph\nthe last landscape is back, and can be saved".into(),
            );
            layout_transition.next = worker.retreat(&mut status, &mut wanted);
            pacing.request_redraw();
        }
        return;
    };
    let was_cancelled = running.progress.check().is_err();
    (*atlas, *job, status.progress) = (Some(advanced.clone()), None, None);
    match result {
        _ if was_cancelled => *tried = None,
        Ok(scene) => {
            if std::mem::take(&mut status.is_opening) {
                opened.write(Opened(scene.settings.clone()));
            }
            (layout_transition.next, *finished, status.error) =
                (Some(scene.clone()), Some((advanced, scene)), None);
        }
        Err(error) => {
            status.error = Some(error.to_string());
            if status.is_opening {
                layout_transition.next = worker.retreat(&mut status, &mut wanted);
            }
        }
    }
    pacing.request_redraw();
}

fn start(
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    mut wanted: ResMut<Wanted>,
    quality: Res<Quality>,
    panels: Res<PanelFocus>,
    background: TaskContext,
) {
    if let Some(viewport) = panels.viewport.filter(|viewport| viewport.size().min_element() > 0.0) {
        // Shapes within a few percent give the same boxes, and other views need not hear of the window at all.
        let aspect =
            if wanted.view.kind.view().fills_picture() { Settings::aspect_of(viewport.size()) } else { 0.0 };
        if Tile::window(aspect.into()) != Tile::window(wanted.view.aspect.into()) {
            wanted.view.aspect = aspect;
        }
    }
    // A new layout waits for the end of a drag, or the land would sink and rise at every step.
    let is_done =
        |tried: &Settings| *tried == wanted.0 || (panels.is_dragging && !tried.gives_same_layout(&wanted));
    if worker.tried.as_ref().is_some_and(is_done) {
        return;
    }
    let Some(mut atlas) = worker.atlas.take() else { return };
    let (settings, progress, preview) =
        (wanted.0.clone(), Arc::new(Progress::default()), Arc::new(Mutex::new(None)));
    status.is_long =
        !worker.tried.replace(settings.clone()).is_some_and(|tried| tried.gives_same_layout(&settings));
    status.progress = Some(progress.clone());

    let (reported, shown, wants_preview) =
        (progress.clone(), preview.clone(), quality.is_live() && status.is_opening);
    // Not as a task of the engine, whose pool may have one thread and also compiles the shaders.
    let task = background.spawner().run(move || {
        let show = |scene: Scene| _ = shown.lock().map(|mut shown| *shown = Some(scene));
        let result = atlas.scene_with_preview(&settings, &reported, wants_preview.then_some(&show));
        (atlas, result)
    });
    worker.job = Some(Job { task, progress, preview, start: Instant::now() });
}
