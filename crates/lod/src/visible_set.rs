//! The dots and lines of a cut.
//!
//! A link between two items is found from the deeper one, whose peers each lie in one item or are
//! open. Those that are open hold deeper items still, which find the link from their side.

use std::any::Any;
use std::sync::Arc;

use glam::Vec3;
use orograph_draw::Camera;
use orograph_draw::shader_constants::DISTANCE_FALLOFF;
use orograph_graph::{Tallies, Tally};
use orograph_stage::keep_first;
use rayon::prelude::*;

use crate::budget::Budget;
use crate::cut::{Cut, LINES_PER_PATCH, ROUTED_LINE_COST};
use crate::edge_index::EdgeIndex;
use crate::graph_context::GraphContext;
use crate::line::Line;
use crate::policy::LodPolicy;
use crate::tree::Item;

/// A bundle is too thin if it lacks any of its links, so they get more room than straight ones.
const MOST_BUNDLED_LINKS: usize = 30_000;

/// What is drawn of a graph.
#[derive(Debug, Clone, Default)]
pub struct VisibleSet {
    /// The open patches.
    pub cut: Cut,
    /// The slots of the nodes in those, in rising order.
    pub nodes: Vec<u32>,
    /// The closed patches in those, in rising order, and the ground in the middle of each.
    pub closed: Vec<(u32, Vec3)>,
    /// The edges and links among all of them.
    pub lines: Vec<Line>,
    /// How many of the lines are single edges.
    pub edge_count: usize,
    /// The number of lines that the budget had no room for.
    pub dropped: usize,
    /// The camera that the lines were chosen for.
    pub camera: Camera,
    /// The usual number of dots and lines that they were chosen for.
    pub usual_primitives: usize,
    /// What the view has prepared for it, such as the routes of its lines.
    pub view_data: Option<Arc<dyn Any + Send + Sync>>,
}

impl VisibleSet {
    /// What a cut shows. If its lines exceed the budget, the weakest and those out of view go.
    /// Closed patches may all be linked to each other, so their links have a share of their own.
    pub fn new(policy: &impl LodPolicy, cut: Cut, budget: Budget, camera: &Camera) -> Self {
        let (lod, settings, costs) = (policy.graph_context().lod, policy.settings(), policy.costs());
        let (mut nodes, mut closed) = (Vec::new(), Vec::new());
        for item in cut.open().iter().flat_map(|&patch| lod.parts(patch)) {
            match item {
                Item::Node(slot) => nodes.push(slot),
                Item::Patch(patch) if cut.is_open(patch) => {}
                Item::Patch(patch) => closed.push(patch),
            }
        }
        nodes.sort_unstable();
        let ground = |patch: u32| (patch, policy.patch_position(patch));
        let mut visible = Self {
            cut,
            nodes,
            closed: closed.into_par_iter().map(ground).collect(),
            camera: *camera,
            usual_primitives: budget.usual,
            ..Self::default()
        };
        if costs.lists_lines {
            // Lines are never all given up for dots, which the root alone may have too many of.
            let primitives = settings.primitives(budget);
            let room = primitives.saturating_sub(visible.items().count()).max(primitives / 2);
            let room = if costs.routes_lines { room / ROUTED_LINE_COST } else { room };
            let link_room = match costs.routes_lines {
                true => (LINES_PER_PATCH * visible.closed.len()).max(room.min(MOST_BUNDLED_LINKS)),
                false => (LINES_PER_PATCH * visible.closed.len()).max(primitives / 16),
            };
            let (mut lines, mut links): (Vec<_>, Vec<_>) =
                visible.all_lines(policy).into_iter().partition(|line| matches!(line.ends[0], Item::Node(_)));
            let count = lines.len() + links.len();
            visible.keep_strongest(&mut links, link_room, policy, camera);
            lines.extend(links);
            visible.keep_strongest(&mut lines, room, policy, camera);
            (visible.dropped, visible.lines) = (count - lines.len(), lines);
            visible.lines.par_sort_unstable_by_key(Line::key);
            visible.edge_count = visible.lines.iter().filter(|line| line.edge.is_some()).count();
        }

        visible
    }

    /// Whether another budget or camera would get other lines from the same cut. `nearest` is about how far away the nearest things are.
    pub fn is_outdated_by(&self, budget: Budget, camera: &Camera, nearest: f32) -> bool {
        self.dropped > 0 && (budget.usual > self.usual_primitives || camera.has_left(&self.camera, nearest))
    }

    /// The nodes and then the closed patches, in rising order.
    pub fn items(&self) -> impl Iterator<Item = Item> {
        self.nodes
            .iter()
            .copied()
            .map(Item::Node)
            .chain(self.closed.iter().map(|&(patch, _)| Item::Patch(patch)))
    }

    /// Where one of its closed patches is, or else what `of_slot` says of a node.
    #[inline]
    pub fn position_of(&self, item: Item, of_slot: impl FnOnce(u32) -> Vec3) -> Option<Vec3> {
        match item {
            Item::Node(slot) => Some(of_slot(slot)),
            Item::Patch(patch) => {
                let index = self.closed.binary_search_by_key(&patch, |&(closed, _)| closed);
                index.ok().map(|index| self.closed[index].1)
            }
        }
    }

    fn all_lines(&self, policy: &impl LodPolicy) -> Vec<Line> {
        let tallies = Tallies::new(policy.graph_context().lod.circles.len());
        let lines_of = |items: &[Item]| {
            let mut lines = Vec::new();
            tallies.with(|tally| {
                for &item in items {
                    match item {
                        Item::Node(slot) => self.gather_at_node(slot, policy, tally, &mut lines),
                        Item::Patch(patch) => self.gather_at_patch(patch, policy, tally),
                    }
                    tally.drain(|other, weight| {
                        lines.push(Line { ends: [item, Item::Patch(other)], edge: None, weight })
                    });
                }
            });
            lines.retain(|line| policy.shows_line(line));
            lines
        };
        self.items().collect::<Vec<_>>().par_chunks(128).flat_map_iter(lines_of).collect()
    }

    fn gather_at_node(&self, slot: u32, policy: &impl LodPolicy, links: &mut Tally, edges: &mut Vec<Line>) {
        let context = policy.graph_context();
        let (lod, edge_index, node) = (context.lod, context.edge_index, context.node_in(slot));
        // A route or a box has no place for a self-loop.
        let first_loop = edge_index
            .joining([slot; 2])
            .first()
            .filter(|_| !policy.costs().routes_lines && !context.has_boxes());
        edges.extend(first_loop.map(|&(_, edge)| Line::of_edge(edge, [slot; 2], context)));
        let mut arcs = edge_index.arcs(slot);
        while let Some(&(other, _)) = arcs.first() {
            let closed = self.cut.closed_around(lod.tree.lowest_at(other), lod);
            let end = closed.map_or(other + 1, |closed| lod.tree.cluster(closed).ranks.end);
            let alike;
            (alike, arcs) = arcs.split_at(arcs.iter().take_while(|&&(other, _)| other < end).count());
            if let Some(closed) = closed {
                links.add(closed, alike.iter().map(|&(_, edge)| edge_index.weight(edge)).sum());
            } else if other > slot {
                let distinct = EdgeIndex::distinct(context.graph, node, alike);
                edges.extend(distinct.map(|edge| Line::of_edge(edge, [slot, other], context)));
            }
        }
    }

    fn gather_at_patch(&self, patch: u32, policy: &impl LodPolicy, links: &mut Tally) {
        let GraphContext { lod, edge_index, .. } = policy.graph_context();
        edge_index.visit_links(patch, lod, |peer, weight| {
            // Patches are numbered breadth first, so a lower number is no deeper.
            if let Some(closed) = self.cut.closed_around(peer, lod).filter(|&closed| closed < patch) {
                links.add(closed, weight);
            }
        });
    }

    fn keep_strongest(&self, lines: &mut Vec<Line>, room: usize, policy: &impl LodPolicy, camera: &Camera) {
        if lines.len() <= room {
            return;
        }
        // Weight counts against length on screen and against distance, as in the picture: such lines are faint anyway.
        let worth = |line: &Line| {
            let [from, to] = line
                .ends
                .map(|end| self.position_of(end, |slot| policy.node_position(slot)).unwrap_or_default());
            let distance = camera.distance_to(from).min(camera.distance_to(to)).max(1e-6);
            let length = from.distance(to) / distance;
            let is_at_node = line.ends.iter().any(|end| matches!(end, Item::Node(_)));
            let in_view = camera.in_view(from).max(camera.in_view(to));
            line.weight * in_view * in_view / ((length + 0.05) * distance.powf(DISTANCE_FALLOFF))
                * if is_at_node { 16.0 } else { 1.0 }
        };
        let mut ranked: Vec<(f32, Line)> = lines.par_iter().map(|line| (worth(line), *line)).collect();
        keep_first(&mut ranked, room, |a, b| b.0.total_cmp(&a.0));
        *lines = ranked.iter().map(|&(_, line)| line).collect();
    }
}
