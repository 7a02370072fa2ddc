//! The user's notes, which outrank all other labels and show through hills.

use orograph_query::{FilterMask, Thing};

use crate::label_candidate::{Candidate, LabelId, LabelRole};
use crate::labels::search::Search;

const SIZE: f32 = 11.0;
/// The length of the leader line, in points.
const GAP: f32 = 26.0;

impl Search<'_> {
    pub(super) fn callouts(&self) -> impl Iterator<Item = Candidate> {
        let (view_context, context, camera) = (self.view_context, &self.view_context.context, self.camera);
        (0..).zip(&view_context.content.edits.notes).filter_map(move |(place, (thing, text))| {
            let (anchor, bearer) = match *thing {
                Thing::Node(node) => {
                    let rank = Some(context.rank_of(node))
                        .filter(|_| FilterMask::passes_node(context.mask, node))?;
                    (view_context.view.node_spot(view_context, self.drawing, rank, camera)?.0, Some(rank))
                }
                // Where clusters have no place of their own, the first member carries the note.
                Thing::Cluster(cluster) => match *context.shown_in(cluster).first()? {
                    rank if view_context.capabilities.places_own_marks => {
                        (view_context.view.node_spot(view_context, self.drawing, rank, camera)?.0, Some(rank))
                    }
                    _ => (view_context.anchors.cluster(cluster), None),
                },
            };
            let callout = Candidate {
                role: LabelRole::Callout,
                size_pt: SIZE,
                gap_px: GAP * camera.pixels_per_point,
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
