//! Renders the landscape to pictures and videos, with no window and no display.

mod in_window;
mod recorder;
mod recording;
mod still;
mod still_worker;

use orograph_atlas::AtlasError;
use orograph_stage::Cancelled;
use orograph_tour::TourError;
use orograph_video::VideoError;

pub use in_window::RecordPlugin;
use recorder::LONGEST_SIDE;

// For Orograph's own crates.
#[doc(hidden)]
pub use {
    recorder::{FrameTime, Recorder},
    recording::Recording,
};

/// Why there is no picture or video.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[doc(hidden)]
pub enum RecordError {
    /// The pipeline stopped.
    #[error("{0}")]
    Stage(String),
    /// The picture is too large even for tiles.
    #[error("a picture has at most {LONGEST_SIDE} pixels along each side\nask for a smaller --size")]
    TooLarge,
    /// The engine gave up; it has logged why.
    #[error(
        "the graphics device failed to draw the picture\ntry a smaller --size, or update the graphics driver"
    )]
    Render,
    /// The output failed.
    #[error(transparent)]
    Write(#[from] std::io::Error),
    /// The tour cannot be flown.
    #[error(transparent)]
    Tour(#[from] TourError),
    /// The video cannot be written.
    #[error(transparent)]
    Video(#[from] VideoError),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl From<AtlasError> for RecordError {
    fn from(error: AtlasError) -> Self {
        Self::Stage(error.to_string())
    }
}
