//! Keeps the landscape in step with the settings, one background job at a time.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use orograph_atlas::{Atlas, AtlasError, Scene, Settings};
use orograph_formats::Source;
use orograph_stage::Progress;

use crate::{Background, OrographSystems, Pace, Quality};

/// A job that has run for this long shows its progress, whatever it does.
const LONG: Duration = Duration::from_millis(600);

pub(super) fn plugin(app: &mut App) {
    app.add_message::<OpenGraph>()
        .add_message::<OpenAtlas>()
        .add_message::<CancelWork>()
        .init_resource::<Wanted>()
        .init_resource::<Status>()
        .init_resource::<Worker>()
        .add_systems(Update, (open, cancel, collect, start).chain().in_set(OrographSystems::Stages));
}

/// Opens a graph. The one before stays on show until the new one is ready.
#[derive(Message, Debug, Clone)]
pub struct OpenGraph(pub Source);

/// Opens a graph whose pipeline may already have run.
#[derive(Message, Debug, Clone)]
pub struct OpenAtlas(pub Atlas);

/// Stops the running job, and goes back to the last finished landscape and its settings.
#[derive(Message, Debug, Clone, Copy, Default)]
pub struct CancelWork;

/// The settings that the landscape should follow.
#[derive(Resource, Debug, Clone, Default, PartialEq, Deref, DerefMut)]
pub struct Wanted(pub Settings);

/// The latest scene, which may be a preview. The resource exists from the first one on.
#[derive(Resource, Debug, Clone, Deref)]
pub struct Landscape(pub Scene);

/// How the work on the landscape stands.
#[derive(Resource, Debug, Clone, Default)]
#[non_exhaustive]
pub struct Status {
    /// The file that was last opened.
    pub file: PathBuf,
    /// The progress of the running job, if there is one.
    pub progress: Option<Arc<Progress>>,
    /// Whether that job has taken a while, or is likely to because it reads, clusters or lays out.
    pub is_long: bool,
    /// Why the wanted settings could not be met, if they could not.
    pub error: Option<String>,
}

#[derive(Resource, Default)]
struct Worker {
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

fn open(
    mut graphs: MessageReader<OpenGraph>,
    mut atlases: MessageReader<OpenAtlas>,
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
) {
    let fresh = graphs.read().map(|OpenGraph(source)| Atlas::new(source.clone()));
    if let Some(atlas) = fresh.chain(atlases.read().map(|OpenAtlas(atlas)| atlas.clone())).last() {
        status.file = atlas.source().path().into();
        (worker.atlas, worker.job, worker.tried) = (Some(atlas), None, None);
    }
}

fn cancel(
    mut commands: Commands,
    mut requests: MessageReader<CancelWork>,
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    mut wanted: ResMut<Wanted>,
    mut pace: ResMut<Pace>,
) {
    if requests.read().count() == 0 || worker.job.take().is_none() {
        return;
    }
    status.progress = None;
    pace.stir();
    let Some((atlas, scene)) = worker.finished.clone() else {
        status.error = Some(format!("{}: opening it was cancelled", status.file.display()));
        return;
    };
    (status.file, wanted.0) = (atlas.source().path().into(), scene.settings.clone());
    (worker.atlas, worker.tried) = (Some(atlas), Some(scene.settings.clone()));
    commands.insert_resource(Landscape(scene));
}

fn collect(
    mut commands: Commands,
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    mut pace: ResMut<Pace>,
    wanted: Res<Wanted>,
) {
    let Worker { atlas, finished, job, tried } = &mut *worker;
    let Some(running) = job else { return };
    status.is_long |= running.start.elapsed() > LONG;
    // Short jobs run to their end, or a dragged slider would never show anything.
    if tried.as_ref().is_some_and(|tried| !tried.gives_same_layout(&wanted)) {
        running.progress.cancel();
    }
    if let Some(preview) = running.preview.lock().ok().and_then(|mut preview| preview.take()) {
        commands.insert_resource(Landscape(preview));
        pace.stir();
    }
    let Some((advanced, result)) = check_ready(&mut running.task) else { return };
    match result {
        _ if running.progress.check().is_err() => *tried = None,
        Ok(scene) => {
            commands.insert_resource(Landscape(scene.clone()));
            (*finished, status.error) = (Some((advanced.clone(), scene)), None);
        }
        Err(error) => {
            finished.iter().for_each(|(_, scene)| commands.insert_resource(Landscape(scene.clone())));
            status.error = Some(error.to_string());
        }
    }
    (*atlas, *job, status.progress) = (Some(advanced), None, None);
    pace.stir();
}

fn start(
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    wanted: Res<Wanted>,
    quality: Res<Quality>,
    background: Background,
) {
    if worker.tried.as_ref() == Some(&wanted.0) {
        return;
    }
    let Some(mut atlas) = worker.atlas.take() else { return };
    let (settings, progress, preview) =
        (wanted.0.clone(), Arc::new(Progress::default()), Arc::new(Mutex::new(None)));
    status.is_long =
        !worker.tried.replace(settings.clone()).is_some_and(|tried| tried.gives_same_layout(&settings));
    status.progress = Some(progress.clone());

    let (reported, shown, is_live, ring) =
        (progress.clone(), preview.clone(), quality.is_live(), background.bell());
    let task = AsyncComputeTaskPool::get().spawn(async move {
        let show = |scene: Scene| _ = shown.lock().map(|mut shown| *shown = Some(scene));
        let result = atlas.scene_with_preview(&settings, &reported, is_live.then_some(&show));
        ring();
        (atlas, result)
    });
    worker.job = Some(Job { task, progress, preview, start: Instant::now() });
}
