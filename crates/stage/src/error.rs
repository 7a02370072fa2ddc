use crate::Cancelled;

/// Why a stage gave no result.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum StageError {
    /// A setting names something that does not exist, or cannot be used.
    #[error("{key}: {problem}\n{remedy}")]
    Setting {
        /// The setting at fault, as `section.key`.
        key: &'static str,
        /// What is wrong.
        problem: String,
        /// What to do.
        remedy: String,
    },
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl StageError {
    /// A setting that cannot be met, and what to do about it.
    pub fn setting(key: &'static str, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::Setting { key, problem: problem.into(), remedy: remedy.into() }
    }
}
