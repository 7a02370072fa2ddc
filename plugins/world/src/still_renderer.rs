//! The way to have single pictures drawn off screen, for plugins that do not draw.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use orograph_stage::Progress;
use orograph_tour::Shot;

/// Draws shots. Its methods wait for the picture, so they belong on a background thread.
pub trait DrawStill: Send + Sync {
    /// The red, green, blue and straight alpha of each pixel, row by row.
    fn pixels(&self, shot: Shot) -> Result<Vec<u8>, String>;

    /// Writes a shot as PNG, without holding all of it in memory.
    fn write_png(&self, shot: Shot, path: PathBuf, progress: Arc<Progress>) -> Result<(), String>;
}

/// It exists if the app has a plugin that can draw off screen.
#[derive(Resource, Clone, Deref)]
pub struct StillRenderer(pub Arc<dyn DrawStill>);
