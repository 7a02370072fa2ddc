//! Which patches are open: those whose parts would be farthest apart on screen, until the rest are
//! too small to make out or the budget is spent.

use std::collections::BinaryHeap;

use orograph_draw::Camera;
use orograph_graph::Hierarchy;

use crate::budget::Budget;
use crate::graph_context::CLUTTERING_PRIMITIVES;
use crate::policy::LodPolicy;
use crate::tree::{Item, LodTree};

/// How far apart on screen nodes and patches must be to be drawn, in points.
const LEAST_NODE_SPACING: f32 = 2.2;
const LEAST_PATCH_SPACING: f32 = 9.0;
/// An open patch stays so until it is this much smaller than it had to be.
const HYSTERESIS: f32 = 1.2;
/// Patches open this far outside the view, as a share of their distance, ready for a move.
const MARGIN: f32 = 0.08;
/// What a closed patch is expected to add in lines, and the most that a node is.
pub const LINES_PER_PATCH: usize = 4;
const MOST_LINES_PER_NODE: usize = 300;
/// The lines of one patch of nodes count for at most one in this many of the budget. A clique would
/// else never open; its visible set leaves out the lines that do not fit.
const DENSE_PATCHES: usize = 4;
/// Reading this many arcs counts as one primitive, which bounds the time of a visible set too.
const ARCS_PER_PRIMITIVE: usize = 400;
/// A graph of so many nodes shows all of them from any distance, if the budget has room.
const MOST_ALWAYS_SHOWN: usize = 10_000;
/// Whatever the budget, a large graph opens no further than this many surfaces, which take time and memory.
const MOST_SURFACES: usize = 8000;
/// A routed edge of a bundle counts as this many lines.
pub const ROUTED_LINE_COST: usize = 2;

/// The open patches. The root is always one, and so is the parent of any other.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Cut {
    open: Vec<u32>,
    flags: Vec<bool>,
}

impl Cut {
    /// The cut for a view. What was open `before`, in the same patches, is more likely to stay so.
    pub fn new(policy: &impl LodPolicy, budget: Budget, camera: &Camera, before: &Self) -> Self {
        let (context, settings, costs) = (policy.graph_context(), policy.settings(), policy.costs());
        let (lod, edge_index) = (context.lod, context.edge_index);
        let (all, mut left) = (edge_index.primitive_count(), settings.primitives(budget));
        // If all fits, nothing closes for being out of view, so that panning changes nothing.
        let line_cost = if costs.routes_lines { ROUTED_LINE_COST } else { 1 };
        // Surfaces are built for all that is open, so only a small graph opens before it shows.
        let is_small = context.is_small();
        let all_fits = all * line_cost <= left && (is_small || !costs.builds_surfaces);
        let eagerness = settings.factor() * (CLUTTERING_PRIMITIVES / all as f32).max(1.0);
        // Nodes have a budget of their own: if they fit, all show, and the visible set leaves out the lines that do not.
        let nodes_fit = lod.shown.len() <= left
            && all <= left * ARCS_PER_PRIMITIVE
            && !(costs.builds_surfaces || costs.routes_lines);
        let shows_all = nodes_fit && lod.shown.len() <= MOST_ALWAYS_SHOWN && settings.factor() >= 1.0;
        let all_fits = all_fits || nodes_fit;
        let urgency_of = |patch: u32| {
            let (centre, radius) = policy.bounds(patch);
            let distance = camera.distance_to(centre);
            let grace = if before.is_open(patch) { HYSTERESIS } else { 1.0 };
            let is_seen = camera.may_see(centre, radius + MARGIN * grace * grace * distance);
            let least = if lod.is_lowest(patch) { LEAST_NODE_SPACING } else { LEAST_PATCH_SPACING };
            // Nodes on one spot part at no distance, but must still show up close.
            let spacing = lod.spacing_in(patch).max(1e-4 * distance.min(1.0)).max(5e-6);
            let spacing_pt = spacing * camera.focal_length_px
                / camera.pixels_per_point
                / (distance - radius).max(0.3 * radius);
            let (urgency, eagerness) = policy
                .urgency(patch, camera)
                .unwrap_or((spacing_pt / least, if shows_all { f32::MAX } else { eagerness }));
            let urgency = urgency * grace * if is_seen || all_fits { 1.0 } else { 1e-4 };
            match policy.pins().holds_open(patch) {
                Some(is_open) => is_open.then_some(f32::INFINITY),
                None => (urgency * eagerness >= 1.0).then_some(urgency),
            }
        };
        let most_lines = if costs.shows_edges { left / DENSE_PATCHES } else { 0 };
        let cost = |item: Item| {
            let work = edge_index.work(item, lod);
            let lines = match item {
                Item::Node(_) => (work * 6).div_ceil(10).min(MOST_LINES_PER_NODE),
                Item::Patch(_) => work.min(LINES_PER_PATCH) + work / ARCS_PER_PRIMITIVE,
            };
            1 + lines * line_cost
        };

        let mut cut = Self { open: Vec::new(), flags: vec![false; lod.circles.len()] };
        // The bits of positive floats are in the order of their values.
        let (mut waiting, mut dots, mut surfaces) = (BinaryHeap::from([(0, Hierarchy::ROOT)]), 0, 0);
        while let Some((_, patch)) = waiting.pop() {
            let (mut price, refund) = (lod.parts(patch).map(cost).sum::<usize>(), cost(Item::Patch(patch)));
            if lod.is_lowest(patch) {
                price = price.min(lod.parts(patch).len() + most_lines);
            }
            // A pin may overdraw the budget, but not the buffers.
            let is_pinned = policy.pins().holds_open(patch).is_some() && dots < budget.most / 4;
            dots += lod.parts(patch).len();
            surfaces +=
                lod.tree.cluster(patch).children.len() * usize::from(costs.builds_surfaces && !is_small);
            if patch == Hierarchy::ROOT {
                left = left.saturating_sub(price);
            } else if (price <= left + refund && surfaces <= MOST_SURFACES) || all_fits || is_pinned {
                left = (left + refund).saturating_sub(price);
            } else {
                break;
            }
            cut.open.push(patch);
            cut.flags[patch as usize] = true;
            let children = lod.tree.cluster(patch).children.clone();
            waiting.extend(children.filter_map(|child| Some((urgency_of(child)?.to_bits(), child))));
        }
        cut.open.sort_unstable();
        cut
    }

    /// This cut without the patches that fail a test, and all inside those.
    pub fn narrowed(&self, lod: &LodTree, stays: impl Fn(u32) -> bool) -> Self {
        let mut cut = Self { open: Vec::new(), flags: vec![false; self.flags.len()] };
        for &patch in &self.open {
            if patch == Hierarchy::ROOT || (cut.is_open(lod.tree.cluster(patch).parent) && stays(patch)) {
                cut.open.push(patch);
                cut.flags[patch as usize] = true;
            }
        }
        cut
    }

    /// The open patches, in rising order.
    pub fn open(&self) -> &[u32] {
        &self.open
    }

    /// Whether a patch is open.
    #[inline]
    pub fn is_open(&self, patch: u32) -> bool {
        self.flags.get(patch as usize).copied().unwrap_or(false)
    }

    /// Whether the node of a rank is drawn.
    pub fn shows(&self, rank: u32, lod: &LodTree) -> bool {
        lod.slot_of(rank).is_some_and(|slot| self.is_open(lod.tree.lowest_at(slot)))
    }

    /// The outermost closed patch that is or holds a patch, unless that is open.
    #[inline]
    pub(super) fn closed_around(&self, patch: u32, lod: &LodTree) -> Option<u32> {
        lod.tree.lineage(patch).take_while(|&patch| !self.is_open(patch)).last()
    }

    /// What stands for an item: the closed patch that hides it, or else itself.
    pub fn stand_in(&self, item: Item, lod: &LodTree) -> Item {
        let patch = match item {
            Item::Node(slot) => lod.tree.lowest_at(slot),
            Item::Patch(patch) => patch,
        };
        self.closed_around(patch, lod).map_or(item, Item::Patch)
    }
}
