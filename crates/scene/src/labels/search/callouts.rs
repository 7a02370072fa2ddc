//! The user's notes, which outrank all other labels and show through hills.

use orograph_query::{FilterMask, Thing};

use crate::label_candidate::{Candidate, LabelId, LabelRole};
use crate::labels::placement::CALLOUT_GAP;
use crate::labels::search::Search;

const SIZE: f32 = 11.0;

impl Search<'_> {
    pub(super) fn callouts(&self) -> impl Iterator<Item = Candidate> {
        let (view_context, context, camera) = (self.view_context, &self.view_context.context, self.camera);
        (0..).zip(&view_context.content.edits.notes).filter_map(move |(place, (thing, text))| {
            let bearer = match *thing {
                Thing::Node(node) => {
                    Some(FilterMask::passes_node(context.mask, node).then(|| context.rank_of(node))?)
                }
                // Where clusters have no place of their own, the first member carries the note.
                Thing::Cluster(cluster) => Some(*context.shown_in(cluster).first()?)
                    .filter(|_| view_context.capabilities.places_own_marks),
            };
            let (anchor, radius_px) = match (bearer, *thing) {
                (None, Thing::Cluster(cluster)) => (view_context.anchors.cluster(cluster), 0.0),
                _ => view_context.view.node_spot(view_context, self.drawing, bearer?, camera)?,
            };
            let callout = Candidate {
                role: LabelRole::Callout,
                size_pt: SIZE,
                gap_px: radius_px + CALLOUT_GAP * camera.pixels_per_point,
                is_lit: true,
                priority: 1e15 / (1.0 + place as f32),
                bearer,
                ..Candidate::new(LabelId::Callout(place), anchor, camera)?
            };
            Some(
                callout.noting(&format!("{}\n{text}", context.name(*thing).replace('\n', " ")), Some(*thing)),
            )
        })
    }
}
