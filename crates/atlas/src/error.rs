//! Why the pipeline stops.

use orograph_cluster::ClusterError;
use orograph_formats::ReadError;
use orograph_layout::LayoutError;
use orograph_stage::{Cancelled, StageError};

use crate::setting_error::SettingError;

/// Why the pipeline stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AtlasError {
    /// A setting is outside its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// A file could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The parts of a graph that was built in code do not fit together.
    #[error("{0}")]
    Graph(String),
    /// No hierarchy could be built.
    #[error(transparent)]
    #[doc(hidden)]
    Cluster(#[from] ClusterError),
    /// No layout could be made.
    #[error(transparent)]
    #[doc(hidden)]
    Layout(#[from] LayoutError),
    /// A setting below the layout could not be met.
    #[error(transparent)]
    #[doc(hidden)]
    Stage(#[from] StageError),
}

#[doc(hidden)]
impl From<Cancelled> for AtlasError {
    fn from(cancelled: Cancelled) -> Self {
        Self::Stage(cancelled.into())
    }
}
