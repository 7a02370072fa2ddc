//! Draws nodes, edges, surfaces, labels and the legend, each kind as one batch, and picks among them.
//!
//! A vertex holds only the number of its dot or line, and those lie in a storage buffer that is
//! replaced when the cut changes. In between, a frame uploads a few uniforms and the labels.

mod batch;
mod drawing;
mod edges;
mod nodes;
mod overlay;
mod pointing;

use bevy::prelude::*;

/// Nodes, edges, labels and the legend.
#[derive(Debug, Default)]
pub struct NetworkPlugin;

impl Plugin for NetworkPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((drawing::plugin, edges::plugin, nodes::plugin, overlay::plugin, pointing::plugin));
    }
}
