//! What level of detail needs to know of the scene that it chooses for.

use glam::Vec3;
use orograph_draw::Camera;

use crate::budget::DetailSettings;
use crate::graph_context::GraphContext;
use crate::line::Line;
use crate::pins::Pins;

/// What is drawn of a visible set, which decides what it costs.
#[derive(Debug, Clone, Copy)]
pub struct LodCosts {
    /// Whether edges show at all.
    pub shows_edges: bool,
    /// Whether the visible set must list them.
    pub lists_lines: bool,
    /// Whether lines are routed in bundles, which costs more than a straight one.
    pub routes_lines: bool,
    /// Whether a surface is built for every patch, which takes time and memory.
    pub builds_surfaces: bool,
}

/// A scene, as level of detail sees it.
pub trait LodPolicy: Sync {
    /// The graph.
    fn graph_context(&self) -> &GraphContext<'_>;
    /// How much to draw.
    fn settings(&self) -> &DetailSettings;
    /// The patches that the user holds open or closed.
    fn pins(&self) -> &Pins;
    /// What its marks cost.
    fn costs(&self) -> LodCosts;
    /// The centre and the radius of a bounding sphere of a patch, in the world.
    fn bounds(&self, patch: u32) -> (Vec3, f32);
    /// Where the node in a slot is in the world.
    fn node_position(&self, slot: u32) -> Vec3;
    /// Where the dot of a closed patch is.
    fn patch_position(&self, patch: u32) -> Vec3;
    /// Whether a line is drawn.
    fn shows_line(&self, line: &Line) -> bool;
    /// How urgent it is to open a patch, and the factor that must raise that to 1 for it to open. With none, it opens by the
    /// spacing of its parts on screen.
    fn urgency(&self, patch: u32, camera: &Camera) -> Option<(f32, f32)>;
}
