use std::sync::Arc;

use orograph_atlas::Survey;
use orograph_stage::Progress;
use orograph_world::{Task, TaskSpawner};

/// An answer that is worked out in the background, again whenever its question changes.
pub struct Deferred<K, V> {
    asked: Option<K>,
    task: Task<V>,
    answer: Option<V>,
    progress: CancelOnDrop,
}

impl<K, V> Default for Deferred<K, V> {
    fn default() -> Self {
        Self { asked: None, task: Task::default(), answer: None, progress: CancelOnDrop::default() }
    }
}

impl<K: PartialEq, V: Send + 'static> Deferred<K, V> {
    /// The answer to a question, once it is there. `prepare` gives the work, if that has to begin.
    pub fn ask<W: FnOnce() -> V + Send + 'static>(
        &mut self,
        question: K,
        spawner: &TaskSpawner,
        prepare: impl FnOnce() -> W,
    ) -> Option<&V> {
        self.collect();
        let mut is_current = self.asked.as_ref() == Some(&question);
        // One job at a time: the questions that come and go meanwhile are never worked on.
        if !is_current && self.task.is_idle() {
            (self.asked, self.task, is_current) = (Some(question), spawner.run(prepare()), true);
            self.collect();
        }
        self.answer.as_ref().filter(|_| is_current && self.task.is_idle())
    }

    /// [`Self::ask_cancelling`] about a survey.
    pub fn ask_about(
        &mut self,
        question: K,
        survey: &Survey,
        spawner: &TaskSpawner,
        work: impl FnOnce(&Survey, &Progress) -> V + Send + 'static,
    ) -> Option<&V> {
        let survey = survey.clone();
        self.ask_cancelling(question, spawner, move |progress| work(&survey, progress))
    }

    /// [`Self::ask`] for work that should stop when its answer is no longer wanted.
    pub fn ask_cancelling(
        &mut self,
        question: K,
        spawner: &TaskSpawner,
        work: impl FnOnce(&Progress) -> V + Send + 'static,
    ) -> Option<&V> {
        if self.asked.as_ref() != Some(&question) {
            self.progress = CancelOnDrop::default();
            let progress = self.progress.0.clone();
            (self.asked, self.task) = (Some(question), spawner.run(move || work(&progress)));
        }
        self.collect();
        self.answer.as_ref().filter(|_| self.task.is_idle())
    }

    /// Whether the last answer is to a question.
    pub fn answers(&self, question: &K) -> bool {
        self.asked.as_ref() == Some(question) && self.task.is_idle()
    }

    /// The last answer, which may be to an earlier question.
    pub fn latest(&self) -> Option<&V> {
        self.answer.as_ref()
    }

    fn collect(&mut self) {
        self.answer = self.task.take().or(self.answer.take());
    }
}

/// The progress of work that is cancelled when nobody waits for it any more.
#[derive(Default)]
pub struct CancelOnDrop(pub Arc<Progress>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
