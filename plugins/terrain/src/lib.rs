//! Draws the land, the sea and the sky.
//!
//! One small material paints land and sea from baked textures. Bevy's standard material would cost
//! ten times as much in software rendering, and its shadow maps are harder than baked shadows.

mod ground;
mod material;
mod mesh;
mod reduction;
mod sky;
mod textures;

use bevy::prelude::*;

/// The terrain.
#[derive(Debug, Default)]
pub struct TerrainPlugin;

impl Plugin for TerrainPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((material::plugin, ground::plugin, mesh::plugin, reduction::plugin, sky::plugin));
    }
}
