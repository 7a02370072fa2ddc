//! What is wanted, what there is, and how the work between them stands.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use orograph_atlas::{Scene, Settings};
use orograph_stage::Progress;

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
    /// Whether that file has no finished scene yet.
    pub is_opening: bool,
    /// The progress of the running job, if there is one.
    pub progress: Option<Arc<Progress>>,
    /// Whether that job has taken a while, or is likely to because it reads, clusters or lays out.
    #[doc(hidden)]
    pub is_long: bool,
    /// Why the wanted settings could not be met, if they could not.
    pub error: Option<String>,
}

/// The recording of the tour from the window.
#[derive(Resource, Debug, Clone, Default)]
#[non_exhaustive]
pub struct RecordingState {
    /// Set it to record to this output, with the settings on show.
    pub wanted: Option<PathBuf>,
    /// The output and the progress of the recording that is under way. Cancelling that progress stops it.
    pub running: Option<(PathBuf, Arc<Progress>)>,
    /// The output of the last one, if that was finished.
    pub written: Option<PathBuf>,
}
