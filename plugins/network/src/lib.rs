//! Draws nodes, edges, labels and the legend, each kind as one batch.
//!
//! A vertex holds only the number of its node or edge. Positions and styles lie in separate storage
//! buffers, so a new terrain uploads positions, a new colour uploads styles, and a camera move
//! uploads nothing but the labels.

mod batch;
mod edges;
mod labels;
mod nodes;
mod overlay;

use bevy::prelude::*;

/// Nodes, edges, labels and the legend.
#[derive(Debug, Default)]
pub struct NetworkPlugin;

impl Plugin for NetworkPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((batch::plugin, edges::plugin, nodes::plugin, overlay::plugin, labels::plugin));
    }
}
