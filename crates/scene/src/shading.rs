//! What the shaders of dots and lines are told of a scene, by the window and by a web page alike.

use orograph_draw::{Camera, smoothstep};

use crate::scene_context::SceneContext;

/// Between these numbers of nodes, specks come to fade out, or a large graph would cover its land with confetti.
const CONFETTI_NODES: [f32; 2] = [5e3, 40e3];

/// However dark the exposure, an edge may cover this share of the room around its end. Else a crowd
/// in one part of the view would blank the edges in all others.
const OWN_SHARE: f32 = 0.2;

/// How dots stand out from the ground.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NodeShading {
    /// The opacity below which specks do not fade.
    pub least_opacity: f32,
    /// How much specks are darkened, so that they stand out on pale ground of their own hue.
    pub speck_shading: f32,
    /// The width of the pale casing that parts a node from the ground, in points.
    pub casing_pt: f32,
}

impl SceneContext<'_> {
    /// The shading of dots, seen from below the surface or from above.
    pub fn node_shading(&self, is_below: bool) -> NodeShading {
        let is_pale = self.is_on_pale_ground(is_below);
        let sparseness =
            smoothstep(CONFETTI_NODES[1], CONFETTI_NODES[0], self.context.lod.shown.len() as f32);
        NodeShading {
            least_opacity: if self.look.terrain { 0.85 * sparseness } else { 0.9 },
            speck_shading: if is_pale { 0.72 } else { 0.0 },
            casing_pt: f32::from(is_pale),
        }
    }

    /// The share of the room around its end that an edge may cover at any exposure.
    pub fn own_edge_share(&self, camera: &Camera) -> f32 {
        OWN_SHARE
            * self.edge_share(camera)
            * self.edges.settings.strength
            * self.palette(camera).edge_strength
    }

    /// What multiplies the light of lines that have a colour of their own. On pale ground of their own hue they would vanish,
    /// but those of a comparison are dark already.
    pub fn own_edge_brightness(&self, is_below: bool) -> f32 {
        let would_vanish = self.is_on_pale_ground(is_below)
            && self.look.tint > 0.0
            && self.edges.is_coloured()
            && self.context.mask.is_none_or(|mask| mask.comparison.is_none());
        if would_vanish { 0.3 } else { 1.0 }
    }

    /// The radius on screen from which a region has a tint of its own, in points. The colours of nodes must show from afar,
    /// so the smallest regions have them too.
    pub fn tint_from_pt(&self) -> f32 {
        if self.nodes.colors_ground { 2.0 } else { 14.0 }
    }

    fn is_on_pale_ground(&self, is_below: bool) -> bool {
        self.look.terrain && !self.look.palette(is_below).edges_glow
    }
}
