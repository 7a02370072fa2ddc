//! Keeps the cut through the hierarchy in step with the view, one transition after another.

use std::any::Any;
use std::sync::{Arc, Weak};

use bevy::prelude::*;
use orograph_atlas::Scene;
use orograph_draw::{Camera, Pose};
use orograph_lod::{Budget, Cut, DetailSettings, LodTree};
use orograph_scene::{Capabilities, EdgeMarks, Ground, Highlight, SceneContent, Transition};

use crate::{
    AdaptiveBudget, CameraView, FramePacing, Landscape, OrographSystems, Quality, Seen, Task, TaskContext,
};

const TRANSITION_SECONDS: f32 = 0.35;
/// The next transition is prepared from this far into one, so that it is ready in time.
const PREPARING_FROM: f32 = 0.5;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Detail>()
        .init_resource::<Selector>()
        .add_systems(PostUpdate, (advance, restart, prepare).chain().in_set(OrographSystems::Detail));
}

/// What is drawn of the [`Landscape`]'s graph.
#[derive(Resource, Debug, Clone, Default)]
#[non_exhaustive]
pub struct Detail {
    /// The way from the visible set before to the latest.
    pub transition: Arc<Transition>,
    /// How much of the transition has passed, from 0 to 1.
    pub progress: f32,
}

impl Detail {
    fn of(transition: Transition) -> Self {
        Self { progress: f32::from(transition.is_still), transition: transition.into() }
    }
}

#[derive(Resource, Default)]
struct Selector {
    /// Gives nothing if the detail is right as it is.
    task: Task<Option<Detail>>,
    /// Whether the view has changed since the last cut was begun.
    is_due: bool,
    settings: DetailSettings,
    lines: usize,
    /// Any scene may bring other pins, or other settings of its view.
    content: Seen<SceneContent>,
    capabilities: Capabilities,
    lod: Seen<LodTree>,
    ground: Seen<Ground>,
    view_data: Option<Weak<dyn Any + Send + Sync>>,
    edges: Seen<EdgeMarks>,
    highlight: Seen<Highlight>,
}

fn advance(
    time: Res<Time<Real>>,
    mut detail: ResMut<Detail>,
    mut selector: ResMut<Selector>,
    mut pacing: ResMut<FramePacing>,
) {
    let step = time.delta_secs().min(0.12) / TRANSITION_SECONDS;
    if detail.progress < 1.0 {
        detail.progress = (detail.progress + step).min(1.0);
        pacing.request_redraw();
    } else if let Some(next) = selector.task.take().flatten() {
        *detail = next;
        pacing.request_redraw();
    }
}

/// New land or new marks must show together with their dots and lines, so those are waited for.
fn restart(
    landscape: Res<Landscape>,
    camera_view: Res<CameraView>,
    quality: Res<Quality>,
    adaptive_budget: Res<AdaptiveBudget>,
    mut detail: ResMut<Detail>,
    mut selector: ResMut<Selector>,
) {
    let (settings, content) = (&landscape.settings.detail, &landscape.content);
    let (budget, lines) = (adaptive_budget.budget(&quality), adaptive_budget.line_budget(&quality).usual);
    selector.is_due |= selector.content.is_new(content)
        | camera_view.is_changed()
        | (std::mem::replace(&mut selector.lines, lines) != lines);
    let (old_data, new_data) = (selector.view_data.take(), content.view.visible_set_source());
    selector.view_data = new_data.as_ref().map(Arc::downgrade);
    let has_other_data =
        old_data.map(|data| data.as_ptr().addr()) != new_data.map(|data| Arc::as_ptr(&data).addr());
    let is_restyled = selector.ground.is_new(&content.ground)
        | (std::mem::replace(&mut selector.capabilities, content.capabilities) != content.capabilities)
        | has_other_data
        | selector.edges.is_new(&content.edges)
        | selector.highlight.is_new(&content.highlight);
    let has_history = !selector.lod.is_new(&landscape.content.lod) && quality.is_live();
    if !(is_restyled || (selector.is_due && !has_history)) {
        return;
    }
    (selector.is_due, selector.settings) = (false, settings.clone());
    let before = if has_history { &detail.transition.to.cut } else { &Cut::default() };
    let (scene, camera) = (&landscape.0, camera_of(&camera_view));
    let restarted = selector.task.run(|| {
        let view_context = scene.view_context();
        Some(Detail::of(Transition::still(&view_context, view_context.select(budget, &camera, before))))
    });
    *detail = restarted.unwrap_or_default();
}

fn prepare(
    landscape: Res<Landscape>,
    camera_view: Res<CameraView>,
    quality: Res<Quality>,
    adaptive_budget: Res<AdaptiveBudget>,
    detail: Res<Detail>,
    background: TaskContext,
    mut selector: ResMut<Selector>,
) {
    let is_wanted = selector.is_due || !detail.transition.is_still;
    if !is_wanted || !selector.task.is_idle() || detail.progress < PREPARING_FROM {
        return;
    }
    selector.is_due = false;
    let has_new_settings =
        std::mem::replace(&mut selector.settings, landscape.settings.detail.clone()) != selector.settings;
    let (scene, shown, camera) = (landscape.0.clone(), detail.clone(), camera_of(&camera_view));
    let budgets = [adaptive_budget.budget(&quality), adaptive_budget.line_budget(&quality)];
    selector.task.start(&background, move || next(&scene, &shown, has_new_settings, budgets, &camera));
}

fn next(
    scene: &Scene,
    shown: &Detail,
    has_new_settings: bool,
    [budget, line_budget]: [Budget; 2],
    camera: &Camera,
) -> Option<Detail> {
    let (view_context, old) = (scene.view_context(), shown.transition.to.clone());
    let cut = Cut::new(&view_context, budget, camera, &old.cut);
    let nearest = 3.0 * view_context.ground.clearance(camera.eye).abs().min(camera.focus_distance);
    if has_new_settings || cut != old.cut || old.is_outdated_by(line_budget, camera, nearest) {
        return Some(Detail::of(Transition::new(
            &view_context,
            old,
            view_context.visible_set(cut, line_budget, camera),
        )));
    }
    // What has faded out still costs its vertices.
    (!shown.transition.is_still).then(|| Detail::of(Transition::still(&view_context, old)))
}

/// What the camera sees or, in an app without one, an overview.
fn camera_of(camera_view: &CameraView) -> Camera {
    let overview = || Pose::new(Vec3::ZERO, 0.0, 0.8, 2.0).camera(Vec2::new(1280.0, 720.0), 1.0);
    if camera_view.camera.size_px == Vec2::ZERO { overview() } else { camera_view.camera }
}
