use orograph_world::{Task, TaskSpawner};

/// An answer that is worked out in the background, again whenever its question changes.
pub struct Deferred<K, V> {
    asked: Option<K>,
    task: Task<V>,
    answer: Option<V>,
}

impl<K, V> Default for Deferred<K, V> {
    fn default() -> Self {
        Self { asked: None, task: Task::default(), answer: None }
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

    /// The last answer, which may be to an earlier question.
    pub fn latest(&self) -> Option<&V> {
        self.answer.as_ref()
    }

    fn collect(&mut self) {
        self.answer = self.task.take().or(self.answer.take());
    }
}
