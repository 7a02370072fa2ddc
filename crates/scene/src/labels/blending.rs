//! Labels for a video, which are placed only now and then and blended in between.

use orograph_draw::smoothstep;

use crate::label_candidate::LabelId;
use crate::labels::placement::Spot;
use crate::labels::{Label, LabelPlacer};
use crate::scene_context::SceneContext;

/// A label shows only if it keeps its place for this many placings in a row, so that none blinks.
const LEAST_RUN: usize = 3;

impl LabelPlacer {
    /// How many placings [`Self::between`] needs on either side of a moment.
    pub const REACH: usize = LEAST_RUN;

    /// The labels after a share of the way between the middle two of some placings, on the ground of this scene.
    /// `looseness` is how far they may lie off whole pixels, from 0 to 1.
    pub fn between(
        placings: [&Self; 2 * LEAST_RUN],
        share: f32,
        looseness: f32,
        scene: &SceneContext,
    ) -> Self {
        let like = |place: usize, id: LabelId, label: &Label| {
            let own = placings[place].labels.get(&id);
            own.filter(|own| own.is_placed && is_alike(own, label))
        };
        let shown = |place: usize, id: LabelId, label: &Label| {
            let lasts =
                |first: usize| (first..first + LEAST_RUN).all(|place| like(place, id, label).is_some());
            like(place, id, label).filter(|_| (place + 1 - LEAST_RUN..=place).any(lasts))
        };
        let (before, after, eased) = (LEAST_RUN - 1, LEAST_RUN, smoothstep(0.0, 1.0, share));
        let mut blend = Self { looseness, ..Self::default() };
        for (place, (&id, label)) in [before, after]
            .into_iter()
            .flat_map(|place| placings[place].labels.iter().map(move |entry| (place, entry)))
        {
            let (opacity, offset_px) =
                match (place == before, shown(before, id, label), shown(after, id, label)) {
                    (true, Some(old), Some(new)) => (1.0, old.spot.offset_px.lerp(new.spot.offset_px, share)),
                    (true, Some(old), None) => (1.0 - eased, old.spot.offset_px),
                    (false, None, Some(new)) => (eased, new.spot.offset_px),
                    _ => continue,
                };
            let anchor = match id {
                LabelId::Cluster(cluster) if !scene.capabilities.places_own_marks => {
                    scene.anchors.cluster(cluster)
                }
                LabelId::Node(rank) if !scene.capabilities.places_own_marks => {
                    scene.ground.nodes[rank as usize]
                }
                _ => label.anchor,
            };
            blend.replaced.extend(blend.labels.insert(
                id,
                Label { opacity, spot: Spot { offset_px, ..label.spot.clone() }, anchor, ..label.clone() },
            ));
        }
        blend
    }
}

/// Whether one label passes into another without a fade.
fn is_alike(a: &Label, b: &Label) -> bool {
    let [first, second] = [a, b].map(|label| &label.spot.lettering);
    if a.role.radius_pt().is_some() { first == second } else { first.face.is_strong == second.face.is_strong }
}
