//! Names on the map, placed as MapLibre does: greedily by priority on a screen grid, with
//! stable ids, and fading in and out instead of popping.
//!
//! A label that is showing outranks an equal one that is not, and keeps its side of its node, so a
//! small move of the camera changes little.

mod blending;
mod occupancy;
pub(crate) mod search;

use std::collections::BTreeMap;

use glam::{Vec2, Vec3};
use orograph_draw::{Camera, Face, Overlay, Palette, Rect, Typesetter};
use orograph_graph::NAME_JOINER;
use orograph_lod::{Cut, GraphContext};
use orograph_query::Thing;

use crate::content::SceneContent;
use crate::drawing::Drawing;
use crate::label_candidate::LabelId;
use crate::labels::occupancy::Occupancy;
use crate::labels::search::Search;
use crate::view_context::ViewContext;

const FADE_SECONDS: f32 = 0.25;
/// The free space that a label needs around it to appear, and the little it needs to stay, in points.
const MARGIN_TO_APPEAR: f32 = 7.0;
const MARGIN_TO_STAY: f32 = 1.5;
/// The boxes of a list may overlap, since they are taller than their letters.
const MARGIN_IN_LIST: f32 = -1.0;

/// Where a label lies relative to its anchor, in half its own size plus its gap.
const CENTRED: [Vec2; 3] = [Vec2::ZERO, Vec2::new(0.0, -1.6), Vec2::new(0.0, 1.6)];
/// The corners are only for the names of lit nodes, which must find a place.
const BESIDE: [Vec2; 8] = [
    Vec2::X,
    Vec2::NEG_X,
    Vec2::NEG_Y,
    Vec2::Y,
    Vec2::new(0.95, -1.0),
    Vec2::new(-0.95, -1.0),
    Vec2::new(0.95, 1.0),
    Vec2::new(-0.95, 1.0),
];

#[derive(Debug, Clone)]
struct Label {
    text: String,
    face: Face,
    thing: Option<Thing>,
    is_note: bool,
    /// Whether it names an inner region, or is part of a scale.
    is_minor: bool,
    is_dimmed: bool,
    anchor: Vec3,
    bearer: Option<u32>,
    /// From the anchor to the top left corner.
    offset_px: Vec2,
    size_px: Vec2,
    side: usize,
    is_placed: bool,
    was_placed: bool,
    opacity: f32,
}

/// The labels that are showing, or fading.
#[derive(Debug, Clone, Default)]
pub struct LabelPlacer {
    labels: BTreeMap<LabelId, Label>,
    /// Labels on their way out whose ids are already taken by others.
    replaced: Vec<Label>,
    /// How far labels may lie off whole pixels, from 0 to 1. In a video they would else move in jerks.
    looseness: f32,
}

impl LabelPlacer {
    /// Chooses the labels for a camera. They avoid the `reserved` parts of the picture.
    pub fn place(
        &mut self,
        view_context: &ViewContext,
        cut: &Cut,
        drawing: &Drawing,
        camera: &Camera,
        reserved: &[Rect],
        typesetter: &mut Typesetter,
    ) {
        let (context, SceneContent { landmarks, labels: settings, .. }) =
            (&view_context.context, &**view_context.content);
        let unoccluded = view_context.view.unoccluded(view_context, cut, camera);
        let cut = unoccluded.as_ref().unwrap_or(cut);
        let was_placed = |id: LabelId| self.labels.get(&id).is_some_and(|label| label.is_placed);
        let candidates =
            Search { view_context, landmarks, cut, drawing, settings, camera, was_placed: &was_placed }
                .gather();
        self.labels.values_mut().for_each(|label| label.was_placed = std::mem::take(&mut label.is_placed));

        let mut occupancy = Occupancy::new(camera.frame(), 64.0 * camera.pixels_per_point);

        reserved
            .iter()
            .copied()
            .chain(view_context.view.covered(camera))
            .for_each(|rect| occupancy.insert(rect));
        let point = camera.pixels_per_point;
        // No name may cover a selected node or one on the path.
        for node in candidates.iter().filter(|own| own.is_lit && own.is_strong && !own.is_listed) {
            occupancy.insert(Rect::at(node.at_px, Vec2::ZERO).grown(0.4 * node.gap_px));
        }
        let mut nodes = Occupancy::new(camera.frame(), 32.0 * point);
        for node in candidates.iter().filter(|candidate| candidate.gap_px > 5.0 * point) {
            nodes.insert(Rect::at(node.at_px, Vec2::ZERO).grown(node.gap_px - 3.5 * point));
        }
        let mut room =
            (camera.size_px.element_product() / (point * point) / 7000.0 * settings.density) as usize + 8;
        for candidate in candidates {
            let text = candidate.note.as_ref().map_or(candidate.id.text(context), |(text, _)| text);
            let known = self.labels.get(&candidate.id);
            if known.is_some_and(|label| label.is_placed) {
                continue;
            }
            let at_anchor = Rect::at(candidate.at_px, Vec2::ZERO).grown(1.0);
            if room == 0
                || !(candidate.is_lit || candidate.is_listed || occupancy.is_free(&at_anchor))
                || self.repeats_a_region(candidate.id, text, context)
            {
                continue;
            }

            let face = Face {
                size_px: (candidate.size_pt * settings.size * point).round() as u32,
                is_strong: candidate.is_strong,
            };
            // The name of a box must fit into it, if only with its first part.
            let tile =
                context.layout.boxes.as_ref().filter(|_| !candidate.is_lit).and_then(|boxes| match candidate
                    .id
                {
                    LabelId::Node(rank) => boxes.nodes.get(rank as usize),
                    LabelId::Cluster(cluster) => boxes.clusters.get(cluster as usize),
                    LabelId::Note(_) => None,
                });
            let room_px =
                tile.map(|tile| 1.1 * tile.size().as_vec2() * camera.pixels_per_unit(candidate.anchor));
            let is_too_wide = room_px.is_some_and(|room| typesetter.line(text, face).size.x >= room.x);
            let text = text.split(NAME_JOINER).next().filter(|_| is_too_wide).unwrap_or(text);
            let size_px = typesetter.line(text, face).size;
            let only = candidate.side.or(candidate.is_listed.then_some(Vec2::NEG_X));
            let sides = match only {
                Some(_) => only.as_slice(),
                None if candidate.gap_px > 0.0 => &BESIDE,
                None => &CENTRED,
            };
            let offset = |side: usize| {
                let offset = sides[side] * (size_px / 2.0 + candidate.gap_px) - size_px / 2.0;
                let rect = Rect::at(candidate.at_px + offset, size_px);
                offset + Vec2::X * if candidate.is_listed { slide(rect, reserved, 4.0 * point) } else { 0.0 }
            };
            let rect = |side: usize| Rect::at(candidate.at_px + offset(side), size_px);
            let margin = point
                * if candidate.is_listed {
                    MARGIN_IN_LIST
                } else if known.is_some_and(|label| label.was_placed)
                    || candidate.thing(context).is_none()
                    || (candidate.is_lit && candidate.is_strong)
                {
                    MARGIN_TO_STAY
                } else {
                    MARGIN_TO_APPEAR / settings.density.max(0.5)
                };
            let fits = |&side: &usize| {
                camera.frame().holds(&rect(side))
                    && (!candidate.is_listed || offset(side).x < 0.3 * camera.size_px.x)
                    && room_px.is_none_or(|room| side == 0 && size_px.cmplt(room).all())
                    && occupancy.is_free(&rect(side).grown(margin))
            };
            // A label that is still visible may keep its side or go, but not jump.
            let first = usize::from(candidate.has_ring);
            let allowed = known
                .map_or(first..sides.len().min(if candidate.is_lit { 8 } else { 4 }), |label| {
                    label.side % sides.len()..label.side % sides.len() + 1
                });
            let Some(side) = allowed.filter(fits).min_by_key(|&side| !nodes.is_free(&rect(side))) else {
                continue;
            };

            if !candidate.is_lit && view_context.hides(candidate.anchor, candidate.leeway, cut, camera) {
                continue;
            }
            occupancy.insert(rect(side));
            if candidate.gap_px > 0.0 && only.is_none() {
                occupancy.insert(Rect::at(candidate.at_px, Vec2::ZERO).grown(0.5 * candidate.gap_px));
            }
            let (anchor, opacity) = (candidate.anchor, known.map_or(0.0, |label| label.opacity));
            let label = Label {
                text: text.into(),
                face,
                is_note: candidate.note.is_some(),
                is_minor: match candidate.thing(context) {
                    Some(Thing::Cluster(cluster)) => context.hierarchy.cluster(cluster).depth > 1,
                    Some(Thing::Node(_)) => false,
                    None => !candidate.is_strong,
                },
                thing: candidate.thing(context),
                is_dimmed: !candidate.is_listed
                    && matches!(candidate.id, LabelId::Node(rank) if !view_context.highlight.lights_rank(rank)),
                anchor,
                bearer: candidate.bearer,
                offset_px: offset(side),
                size_px,
                side,
                is_placed: true,
                was_placed: true,
                opacity,
            };
            self.labels.insert(candidate.id, label);
            room -= 1;
        }
    }

    /// Whether a cluster around this one already shows the same text.
    fn repeats_a_region(&self, id: LabelId, text: &str, context: &GraphContext) -> bool {
        let around = match id {
            LabelId::Cluster(cluster) => context.hierarchy.cluster(cluster).parent,
            LabelId::Node(rank) => context.hierarchy.lowest_at(rank),
            LabelId::Note(_) => return false,
        };
        let mut regions = context
            .hierarchy
            .lineage(around)
            .filter_map(|cluster| self.labels.get(&LabelId::Cluster(cluster)));
        regions.any(|label| label.is_placed && label.text == text)
    }

    /// Keeps every label on its mark, in the views whose marks move with the camera.
    pub(crate) fn follow(&mut self, drawing: &Drawing, view_context: &ViewContext, camera: &Camera) {
        for label in self.labels.values_mut().chain(&mut self.replaced) {
            let thing = label.thing.filter(|_| !label.is_note);
            label.anchor = view_context
                .view
                .label_anchor(view_context, drawing, thing, label.bearer, camera)
                .unwrap_or(label.anchor);
        }
    }

    /// Moves every fade on. Returns whether any opacity changed.
    pub fn fade(&mut self, seconds: f32) -> bool {
        let mut has_changed = false;
        self.labels.retain(|_, label| {
            let step = seconds / FADE_SECONDS * if label.is_placed { 1.0 } else { -1.0 };
            has_changed |= label.opacity != if label.is_placed { 1.0 } else { 0.0 };
            label.opacity = (label.opacity + step).clamp(0.0, 1.0);
            label.is_placed || label.opacity > 0.0
        });
        has_changed
    }

    /// What every label that was placed for this camera names, and its box.
    pub fn placed(&self, camera: &Camera) -> impl Iterator<Item = (Thing, Rect)> {
        let placed = self.labels.values().filter(|label| label.is_placed);
        placed.filter_map(|label| {
            Some((label.thing?, Rect::at(camera.project(label.anchor)? + label.offset_px, label.size_px)))
        })
    }

    /// Draws every label that can be seen. Those of nodes that are not lit fade by `dim`, and all by `veil`.
    pub fn draw(
        &self,
        camera: &Camera,
        dim: f32,
        veil: f32,
        palette: &Palette,
        typesetter: &mut Typesetter,
    ) -> Overlay {
        let mut overlay = Overlay::default();
        for label in self.replaced.iter().chain(self.labels.values().rev()) {
            if let Some(at_px) = camera.project(label.anchor) {
                // Thin type over its own halo would smudge, so dimmed type has none.
                let (color, dim) = (
                    if label.is_minor { palette.inner_text } else { palette.text },
                    if label.is_dimmed { dim } else { 0.0 },
                );
                let halo = (dim < 0.3).then_some(palette.halo);
                let opacity = label.opacity * (1.0 - veil) * (1.0 - 0.7 * dim * dim);
                let corner = at_px + label.offset_px;
                overlay.write(
                    &typesetter.line(&label.text, label.face),
                    corner.round().lerp(corner, self.looseness),
                    color.mix(palette.halo, 0.3 * dim),
                    halo,
                    opacity,
                );
            }
        }
        overlay
    }
}

/// How far a label must go to the right, to be in the picture and past any `reserved` parts on its left.
fn slide(rect: Rect, reserved: &[Rect], margin_px: f32) -> f32 {
    let past = |left: f32, area: &Rect| {
        let is_in_way = area.overlaps(&Rect::at(rect.min.with_x(left), rect.size()));
        if is_in_way { area.max.x + margin_px } else { left }
    };
    reserved.iter().fold(rect.min.x.max(margin_px), past) - rect.min.x
}
