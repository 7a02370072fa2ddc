//! The labels of edges. In a crowd nobody could tell which line one belongs to, so they show only where edges are few: up close,
//! or among those of the selection.

use std::collections::BTreeSet;

use glam::{Vec2, Vec3};
use orograph_draw::Rect;
use orograph_graph::LONGEST_NAME;
use orograph_lod::{EdgeIndex, Line};
use orograph_query::Thing;

use super::HYSTERESIS;
use crate::label_candidate::{Candidate, LabelId, LabelRole};
use crate::labels::search::Search;
use crate::style::edges::EdgesShown;

/// If the nodes in view, or the selected ones, have more edges than this, none of those is named.
const MOST_IN_VIEW: f32 = 160.0;
const MOST_SELECTED: usize = 36;
/// An edge needs this length on screen, and this much more for each letter of its label, in points.
const LEAST_LENGTH: f32 = 45.0;
const LENGTH_PER_LETTER: f32 = 5.0;
/// The share of its way at which a directed edge is named.
const BEFORE_ARROWHEAD: f32 = 0.32;
const SIZE: f32 = 9.4;
/// Below that of any node.
const PRIORITY: f32 = 1e-6;

impl Search<'_> {
    pub(super) fn edge_labels(&self) -> Vec<Candidate> {
        let (scene, context) = (self.view_context, &self.view_context.context);
        let are_lines =
            scene.capabilities.draws_visible_set && !scene.capabilities.routes_lines && !context.has_boxes();
        let Some(kind) =
            scene.edges.kind.filter(|_| self.settings.edges && scene.edges.has_labels && are_lines)
        else {
            return Vec::new();
        };
        let is_in_view = |&slot: &u32| {
            self.camera
                .project(scene.node_position(slot))
                .is_some_and(|at| self.camera.frame().holds(&Rect::at(at, Vec2::ZERO)))
        };
        let selected = scene
            .highlight
            .named
            .iter()
            .filter(|&&(rank, _)| scene.highlight.is_selected(rank))
            .filter_map(|&(rank, _)| context.lod.slot_of(rank));
        let lit = match scene.highlight.between {
            None => self.pairs_at(selected, MOST_SELECTED),
            Some([Thing::Node(_), Thing::Node(_)]) => {
                selected.clone().min().zip(selected.max()).map(Into::into).into_iter().collect()
            }
            Some(_) => BTreeSet::new(),
        };
        let patches = self.cut.open().iter().filter(|&&patch| {
            let (centre, reach) = scene.anchors.spheres[patch as usize];
            context.lod.tree.cluster(patch).is_lowest() && self.camera.may_see(centre, reach)
        });
        let most = MOST_IN_VIEW * self.settings.density;
        let plain = self.pairs_at(
            patches.flat_map(|&patch| context.lod.tree.cluster(patch).ranks.clone()).filter(is_in_view),
            (most * HYSTERESIS) as usize,
        );
        let mut labels = Vec::new();
        for &slots in lit.union(&plain).filter(|slots| slots[0] != slots[1] && slots.iter().all(is_in_view)) {
            let (arcs, is_lit) = (context.edge_index.joining(slots), lit.contains(&slots));
            let has_ends = slots.iter().all(|&slot| self.cut.shows(context.lod.rank_at(slot), context.lod));
            for first in EdgeIndex::distinct(context.graph, context.node_in(slots[0]), arcs) {
                let line = Line::of_edge(first, slots, context);
                let is_drawn = has_ends
                    && scene.edges.settings.show != EdgesShown::None
                    && scene.edges.shows(&line, context);
                if is_lit || (is_drawn && plain.len() as f32 <= most * self.grace(LabelId::Edge(first))) {
                    let course = |edge: u32| context.graph.course(edge as usize);
                    let repeats =
                        arcs.iter().map(|&(_, edge)| edge).filter(|&edge| course(edge) == course(first));
                    labels.extend(
                        text_of(&kind.counts(context.graph, repeats))
                            .and_then(|text| self.edge_label(first, &text, is_lit)),
                    );
                }
            }
        }
        labels
    }

    /// The label of an edge, if that is long enough for it.
    fn edge_label(&self, edge: u32, text: &str, is_lit: bool) -> Option<Candidate> {
        let (scene, graph, id) = (self.view_context, self.view_context.context.graph, LabelId::Edge(edge));
        let ends =
            graph.edges[edge as usize].map(|end| scene.ground.nodes[scene.context.rank_of(end) as usize]);
        let ends = scene.ground.short_way(ends).next()?;
        let length_pt = self.camera.length_pt(ends[0], ends[1]) / self.settings.size;
        let t = if graph.is_directed(edge as usize) { BEFORE_ARROWHEAD } else { 0.5 };
        let anchor =
            ends[0].lerp(ends[1], t) + Vec3::Y * 4.0 * t * (1.0 - t) * scene.edges.lift(ends, scene.ground);
        let label = Candidate {
            role: LabelRole::Edge,
            size_pt: SIZE,
            side: Some(Vec2::ZERO),
            is_lit,
            leeway: 0.5 * ends[0].distance(ends[1]),
            priority: PRIORITY * self.grace(id).powi(2) * if is_lit { 1e13 } else { 1.0 } / length_pt,
            ..Candidate::new(id, anchor, self.camera)?
        };
        let least_pt = LEAST_LENGTH + LENGTH_PER_LETTER * text.chars().count().min(LONGEST_NAME) as f32;
        (length_pt * self.grace(id) >= least_pt).then(|| label.noting(text, None))
    }

    /// The linked pairs that some slots are in, or none if they are more than `most`.
    fn pairs_at(&self, slots: impl Iterator<Item = u32>, most: usize) -> BTreeSet<[u32; 2]> {
        let mut pairs = BTreeSet::new();
        for slot in slots {
            for &(other, _) in self.view_context.context.edge_index.arcs(slot) {
                pairs.insert([slot.min(other), slot.max(other)]);
                if pairs.len() > most {
                    return BTreeSet::new();
                }
            }
        }
        pairs
    }
}

/// The commonest of some kinds, and how many others there are.
fn text_of(counts: &[(String, usize)]) -> Option<String> {
    Some(match counts {
        [] => return None,
        [(only, _)] => only.clone(),
        [(first, _), (second, _)] if first.len() + second.len() < 24 => format!("{first}, {second}"),
        [(first, _), others @ ..] => format!("{first} +{}", others.len()),
    })
}
