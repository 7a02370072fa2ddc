//! What every view draws from. It knows none of them.

use glam::Vec3;
use orograph_draw::{Camera, Look, Palette, capped_radius_px};
use orograph_lod::{DetailSettings, GraphContext, Item, Pins, VisibleSet};

use crate::anchors::Anchors;
use crate::capabilities::Capabilities;
use crate::ground::Ground;
use crate::highlight::Highlight;
use crate::style::edges::EdgeMarks;
use crate::style::nodes::NodeMarks;

/// A graph on its ground, with its styles.
#[derive(Clone, Copy)]
pub struct SceneContext<'a> {
    /// The graph.
    pub context: GraphContext<'a>,
    /// What it stands on, and where its nodes are.
    pub ground: &'a Ground,
    /// Where its clusters and patches are.
    pub anchors: &'a Anchors,
    /// How nodes are drawn.
    pub nodes: &'a NodeMarks,
    /// How edges are drawn.
    pub edges: &'a EdgeMarks,
    /// The theme, and the paint of the ground.
    pub look: &'a Look,
    /// The patches that the user holds open or closed.
    pub pins: &'a Pins,
    /// What the selection and the path light.
    pub highlight: &'a Highlight,
    /// How much all that is not lit is dimmed, from 0 to 1.
    pub dim: f32,
    /// What the view can do.
    pub capabilities: &'a Capabilities,
    /// How much to draw.
    pub detail: &'a DetailSettings,
}

impl SceneContext<'_> {
    /// The share of their usual strength that edges have. Regions hide few edges under their hills, and many would bury the tints.
    pub fn edge_share(&self) -> f32 {
        let is_crowded = self.context.adjacency.pair_count() > 5000;
        if is_crowded && self.look.terrain && self.context.layout.cells.is_some() { 0.4 } else { 1.0 }
    }

    /// The distance from which single marks are large.
    pub fn nearest(&self) -> f32 {
        self.capabilities.nearest.unwrap_or_else(|| 0.5 / (self.ground.nodes.len() as f32).sqrt().max(10.0))
    }

    /// Where the node in a slot is in the world.
    #[inline]
    pub fn node_position(&self, slot: u32) -> Vec3 {
        self.ground.nodes[self.context.lod.rank_at(slot) as usize]
    }

    /// Where a node of a visible set is, or one of its closed patches.
    #[inline]
    pub fn position_of(&self, item: Item, visible: &VisibleSet) -> Option<Vec3> {
        visible.position_of(item, |slot| self.node_position(slot))
    }

    /// Where the node of a rank stands, and the radius of its dot in pixels.
    pub fn node_spot(&self, rank: u32, camera: &Camera) -> (Vec3, f32) {
        let at = self.ground.nodes[rank as usize];
        let true_px = self.nodes.radii[rank as usize] * camera.pixels_per_unit(at);
        (at, capped_radius_px(true_px, camera.pixels_per_point))
    }

    /// The colours for a camera, which depend on its side of the surface.
    pub fn palette(&self, camera: &Camera) -> &Palette {
        self.look.palette(self.ground.is_below(camera))
    }
}
