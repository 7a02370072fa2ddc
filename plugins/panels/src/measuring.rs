//! Computes the measures that panels ask for in the background, each once, and shows their progress.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy_egui::egui::{self, Align2};
use orograph_atlas::{Scene, Survey};
use orograph_graph::Hierarchy;
use orograph_measure::{Estimate, Measure, MeasureSettings, Measured, Quantity, Remeasure};
use orograph_query::FilterMask;
use orograph_stage::{Same, StageError, brief, same};
use orograph_world::{Task, TaskSpawner};

use crate::deferred::CancelOnDrop;
use crate::widgets;

/// Shorter work shows no progress.
const LONG: Duration = Duration::from_millis(400);
/// How often the sleeping window wakes to show it. Each frame takes cores from the work.
const TICK: Duration = Duration::from_millis(700);

/// All that a measure depends on.
pub type Basis = (Same<Hierarchy>, Same<Option<FilterMask>>, MeasureSettings);

pub fn basis_of(scene: &Scene) -> Basis {
    (same(&scene.map.hierarchy), same(&scene.mask), scene.settings.measures.clone())
}

/// A quantity, and whether it is of what passes the filter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Question(pub Quantity, pub bool);

impl Question {
    /// A quantity as tables and the inspector show it.
    pub fn in_table(quantity: impl Into<Quantity>, scene: &Scene) -> Self {
        Self(quantity.into(), scene.network().table_mask(scene.filter()).is_some())
    }

    /// The answer, if it needs no work.
    pub fn known(self, survey: &Survey) -> Option<Arc<Measured>> {
        survey.network().known(self.0, survey.filter().filter(|_| self.1))
    }

    /// The question whose computation also answers this one.
    fn representative(self) -> Self {
        match self.0 {
            Quantity::Node(Measure::Closeness | Measure::Harmonic) => Self(Quantity::PathLengths, self.1),
            Quantity::Node(Measure::Authority) => Self(Measure::Hub.into(), self.1),
            _ => self,
        }
    }
}

#[derive(Default)]
pub struct Measuring {
    basis: Option<Basis>,
    jobs: Vec<Job>,
    /// What was cancelled or could not be measured. It waits until the user asks again.
    stopped: Vec<Question>,
    tick: Task<()>,
}

struct Job {
    question: Question,
    start: Instant,
    progress: CancelOnDrop,
    task: Task<Result<(), StageError>>,
}

impl Measuring {
    /// Drops the work for another graph, filter or method. Call it before any panel asks. Returns the error of work that has just
    /// failed.
    pub fn follow(&mut self, scene: &Scene) -> Option<String> {
        let (mut basis, mut failure) = (basis_of(scene), None);
        // These two say where a measure shows, and not how it is taken.
        (basis.2.restyle, basis.2.filtered) = (false, Remeasure::Auto);
        if let Some((hierarchy, mask, settings)) = self.basis.replace(basis.clone()) {
            let holds = |question: &Question| {
                hierarchy == basis.0 && settings == basis.2 && (mask == basis.1 || !question.1)
            };
            self.jobs.retain(|job| holds(&job.question));
            self.stopped.retain(holds);
        }
        self.jobs.retain_mut(|job| {
            let result = job.task.take();
            if let Some(Err(error @ StageError::Setting { .. })) = &result {
                failure = Some(error.to_string());
            }
            self.stopped
                .extend((job.task.is_idle() && !matches!(result, Some(Ok(())))).then_some(job.question));
            !job.task.is_idle()
        });
        failure
    }

    /// The answer to a question, if it is known. If not, work on it begins, unless that was stopped.
    pub fn ask(&mut self, question: Question, scene: &Scene, spawner: &TaskSpawner) -> Option<Arc<Measured>> {
        let wanted @ Question(quantity, is_filtered) = question.representative();
        if question.known(scene).is_none()
            && !self.is_stopped(wanted)
            && self.jobs.iter().all(|job| job.question != wanted)
        {
            let (survey, progress) = (Survey::clone(scene), CancelOnDrop::default());
            let reported = progress.0.clone();
            let task = spawner.run_apart(move || {
                survey
                    .network()
                    .measured(quantity, survey.filter().filter(|_| is_filtered), &reported)
                    .map(drop)
            });
            self.jobs.push(Job { question: wanted, start: Instant::now(), progress, task });
        }
        question.known(scene)
    }

    pub fn is_stopped(&self, question: Question) -> bool {
        self.stopped.contains(&question.representative())
    }

    /// Ends any work on a question, until a panel asks it again.
    pub fn cancel(&mut self, question: Question) {
        self.jobs.retain(|job| job.question != question.representative());
    }

    /// Lets work on a question begin again.
    pub fn resume(&mut self, question: Question) {
        self.stopped.retain(|&own| own != question.representative());
    }

    /// Shows the progress of long work, and returns its area.
    pub fn show(
        &mut self,
        context: &egui::Context,
        spawner: &TaskSpawner,
        map: egui::Rect,
    ) -> Option<egui::Rect> {
        self.tick.take();
        if self.tick.is_idle() && !self.jobs.is_empty() && spawner.is_threaded() {
            self.tick = spawner.run(|| std::thread::sleep(TICK));
        }
        self.jobs.iter().any(|job| job.start.elapsed() > LONG).then(|| {
            widgets::floating(context, "measuring", (map, Align2::CENTER_TOP, [0.0, 48.0]), 10, |ui| {
                ui.set_width(300.0);
                self.jobs.retain(|job| {
                    let progress = &job.progress.0;
                    let left = progress
                        .time_left()
                        .map_or(String::new(), |left| format!(", {} s left", left.as_secs() + 1));
                    let step = Some(progress.step()).filter(|step| !step.is_empty()).unwrap_or("Measuring");
                    widgets::progress_bar(ui, progress.fraction());
                    let (_, cancel) = egui::Sides::new().show(
                        ui,
                        |ui| ui.label(format!("{step}{left}")),
                        |ui| ui.button("Cancel"),
                    );
                    self.stopped.extend(cancel.clicked().then_some(job.question));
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
