//! Computes the measures that panels ask for in the background, each once, and shows their progress.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy_egui::egui::{self, Align2};
use orograph_atlas::{Scene, Survey};
use orograph_graph::Hierarchy;
use orograph_measure::{Estimate, Measure, MeasureSettings, Measured, Quantity};
use orograph_query::FilterMask;
use orograph_stage::{Same, StageError, brief, same};
use orograph_world::{Task, TaskSpawner};

use crate::deferred::CancelOnDrop;
use crate::widgets;

/// Shorter work shows no progress.
const LONG: Duration = Duration::from_millis(400);
/// How often the sleeping window wakes to show it. Each frame takes cores from the work.
const TICK: Duration = Duration::from_millis(700);

/// All that a measure in a table depends on.
pub type Basis = (Same<Hierarchy>, Option<Same<Option<FilterMask>>>, MeasureSettings);

pub fn basis_of(scene: &Scene) -> Basis {
    let mask = scene.network().table_mask(scene.filter()).map(|_| same(&scene.mask));
    (same(&scene.map.hierarchy), mask, scene.settings.measures.clone())
}

#[derive(Default)]
pub struct Measuring {
    basis: Option<Basis>,
    jobs: Vec<Job>,
    /// What was cancelled or could not be measured. It waits until the user asks again.
    stopped: Vec<Quantity>,
    tick: Task<()>,
}

struct Job {
    quantity: Quantity,
    start: Instant,
    progress: CancelOnDrop,
    task: Task<Result<(), StageError>>,
}

/// The quantity whose computation also gives this one.
fn representative(quantity: Quantity) -> Quantity {
    match quantity {
        Quantity::Node(Measure::Closeness | Measure::Harmonic) => Quantity::PathLengths,
        Quantity::Node(Measure::Authority) => Measure::Hub.into(),
        _ => quantity,
    }
}

impl Measuring {
    /// Drops the work for another graph, filter or method. Call it before any panel asks. Returns the error of work that has just failed.
    pub fn follow(&mut self, scene: &Scene) -> Option<String> {
        let mut failure = None;
        if self.basis.replace(basis_of(scene)) != self.basis {
            (self.jobs, self.stopped) = Default::default();
        }
        self.jobs.retain_mut(|job| {
            let result = job.task.take();
            if let Some(Err(error @ StageError::Setting { .. })) = &result {
                failure = Some(error.to_string());
            }
            self.stopped
                .extend((job.task.is_idle() && !matches!(result, Some(Ok(())))).then_some(job.quantity));
            !job.task.is_idle()
        });
        failure
    }

    /// A quantity of a scene, if it is known. If not, work on it begins, unless that was stopped.
    pub fn ask(&mut self, quantity: Quantity, scene: &Scene, spawner: &TaskSpawner) -> Option<Arc<Measured>> {
        let (network, wanted) = (scene.network(), representative(quantity));
        let known = || network.known(quantity, network.table_mask(scene.filter()));
        if known().is_none() && !self.is_stopped(wanted) && self.jobs.iter().all(|job| job.quantity != wanted)
        {
            let (survey, progress) = (Survey::clone(scene), CancelOnDrop::default());
            let reported = progress.0.clone();
            let task = spawner.run_apart(move || {
                let network = survey.network();
                network.measured(wanted, network.table_mask(survey.filter()), &reported).map(drop)
            });
            self.jobs.push(Job { quantity: wanted, start: Instant::now(), progress, task });
        }
        known()
    }

    pub fn is_stopped(&self, quantity: Quantity) -> bool {
        self.stopped.contains(&representative(quantity))
    }

    /// Lets work on a quantity begin again.
    pub fn resume(&mut self, quantity: Quantity) {
        self.stopped.retain(|&own| own != representative(quantity));
    }

    /// Shows the progress of long work, and returns its area.
    pub fn show(&mut self, context: &egui::Context, spawner: &TaskSpawner, top: f32) -> Option<egui::Rect> {
        self.tick.take();
        if self.tick.is_idle() && !self.jobs.is_empty() && spawner.is_threaded() {
            self.tick = spawner.run(|| std::thread::sleep(TICK));
        }
        self.jobs.iter().any(|job| job.start.elapsed() > LONG).then(|| {
            widgets::panel(context, "measuring", (Align2::CENTER_TOP, [0.0, top]), 10, |ui| {
                ui.set_width(300.0);
                self.jobs.retain(|job| {
                    let progress = &job.progress.0;
                    let left = progress
                        .time_left()
                        .map_or(String::new(), |left| format!(", {} s left", left.as_secs() + 1));
                    let step = Some(progress.step()).filter(|step| !step.is_empty()).unwrap_or("Measuring");
                    ui.add(egui::ProgressBar::new(progress.fraction()).desired_height(6.0));
                    let (_, cancel) = egui::Sides::new().show(
                        ui,
                        |ui| ui.label(format!("{step}{left}")),
                        |ui| ui.button("Cancel"),
                    );
                    self.stopped.extend(cancel.clicked().then_some(job.quantity));
                    !cancel.clicked()
                });
            })
        })
    }
}

/// A value as the panels write it, with a sign if it is an estimate.
pub fn value_text(value: f64, estimate: Option<Estimate>) -> String {
    if estimate.is_some() && !value.is_nan() { format!("≈ {}", brief(value)) } else { brief(value) }
}
