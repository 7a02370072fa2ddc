//! Keeps the landscape in step with the settings, one background job at a time.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};
use orograph_atlas::{Atlas, AtlasError, Scene, Settings};
use orograph_formats::Source;
use orograph_stage::Progress;

use crate::{OrographSystems, Pace, Quality};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<OpenGraph>()
        .init_resource::<Wanted>()
        .init_resource::<Status>()
        .init_resource::<Worker>()
        .add_systems(Update, (open, collect, start).chain().in_set(OrographSystems::Stages));
}

/// Opens a graph. The one before stays on show until the new one is ready.
#[derive(Message, Debug, Clone)]
pub struct OpenGraph(pub Source);

/// The settings that the landscape should follow.
#[derive(Resource, Debug, Clone, Default, PartialEq, Deref, DerefMut)]
pub struct Wanted(pub Settings);

/// The latest finished scene. The resource exists from the first one on.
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
    /// Whether that job reads, clusters or lays out, and so may take a while.
    pub is_long: bool,
    /// Why the wanted settings could not be met, if they could not.
    pub error: Option<String>,
}

#[derive(Resource, Default)]
struct Worker {
    /// The pipeline, while no job holds it.
    idle: Option<Atlas>,
    job: Option<Job>,
    /// The settings of the running job, or else of the last one that ran to its end.
    tried: Option<Settings>,
}

struct Job {
    task: Task<(Atlas, Result<Scene, AtlasError>)>,
    progress: Arc<Progress>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

fn open(mut requests: MessageReader<OpenGraph>, mut worker: ResMut<Worker>, mut status: ResMut<Status>) {
    if let Some(OpenGraph(source)) = requests.read().last() {
        *worker = Worker { idle: Some(Atlas::new(source.clone())), ..default() };
        status.file = source.path().into();
    }
}

fn collect(
    mut commands: Commands,
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    mut pace: ResMut<Pace>,
    wanted: Res<Wanted>,
) {
    let Worker { idle, job, tried } = &mut *worker;
    let Some(running) = job else { return };
    // Short jobs run to their end, or a dragged slider would never show anything.
    if tried.as_ref().is_some_and(|tried| !tried.gives_same_layout(&wanted)) {
        running.progress.cancel();
    }
    let Some((atlas, result)) = check_ready(&mut running.task) else { return };
    match result {
        _ if running.progress.check().is_err() => *tried = None,
        Ok(scene) => {
            commands.insert_resource(Landscape(scene));
            status.error = None;
        }
        Err(error) => status.error = Some(error.to_string()),
    }
    (*idle, *job, status.progress) = (Some(atlas), None, None);
    pace.stir();
}

fn start(
    mut worker: ResMut<Worker>,
    mut status: ResMut<Status>,
    wanted: Res<Wanted>,
    quality: Res<Quality>,
    event_loop: Option<Res<EventLoopProxyWrapper>>,
) {
    if worker.tried.as_ref() == Some(&wanted.0) {
        return;
    }
    let Some(mut atlas) = worker.idle.take() else { return };
    atlas.set_triangle_budget(quality.terrain_triangles);
    let (settings, progress) = (wanted.0.clone(), Arc::new(Progress::default()));
    status.is_long =
        !worker.tried.replace(settings.clone()).is_some_and(|tried| tried.gives_same_layout(&settings));
    status.progress = Some(progress.clone());

    let (reported, event_loop) = (progress.clone(), event_loop.map(|proxy| (**proxy).clone()));
    let task = AsyncComputeTaskPool::get().spawn(async move {
        let result = atlas.scene(&settings, &reported);
        if let Some(event_loop) = event_loop {
            _ = event_loop.send_event(WinitUserEvent::WakeUp); // It fails only if the window has closed.
        }
        (atlas, result)
    });
    worker.job = Some(Job { task, progress });
}
