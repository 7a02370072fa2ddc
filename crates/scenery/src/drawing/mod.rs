//! What changes with every move of the camera: translucent meshes, and curves of varying width.
//!
//! A [`Transition`] holds the surfaces and the routes of one cut. A [`Drawing`] is what shows of those from one
//! viewpoint, as plain primitives that the window, pictures, figures, models and picking all read.

mod fibres;
mod picking;
mod skins;
mod soup;

use std::ops::Range;
use std::sync::Arc;

use glam::{FloatExt, Vec2, Vec3};
use orograph_graph::Hierarchy;
use orograph_query::Thing;

pub use soup::Soup;

use crate::bundles::Veil;
use crate::{
    Backdrop, Item, LensSight, Line, Look, Mesh, Palette, Rgb, Scenery, Surface, Transition, Viewer,
    smoothstep,
};

/// On the land, fibres are this much as strong inside a cluster that would be opaque, so that the bundles stand out.
/// Where they are few, they need not stand back.
const FLOOR_ON_LAND: f32 = 0.25;
const UNCROWDED_FIBRES: f32 = 2000.0;

/// A point of a curve.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Bead {
    /// Where it is in the world.
    pub at: Vec3,
    /// The direction of the curve there.
    pub way: Vec3,
    /// Half its width, in the world.
    pub half_width: f32,
    /// Its colour.
    pub color: Rgb,
}

/// A shaded sphere of a fixed size on screen. Orbs lie over all curves, and intersect as if their middles were equally near.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Orb {
    /// Where it is in the world.
    pub at: Vec3,
    /// Its radius.
    pub radius_px: f32,
    /// Its colour.
    pub color: Rgb,
}

/// A rectangle in the plane. Panes lie under all curves, each over those before it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Pane {
    /// Its lower left and upper right corner in the layout.
    pub corners: [Vec2; 2],
    /// Its colour.
    pub color: Rgb,
    /// From 0 to 1.
    pub opacity: f32,
    /// How many boxes lie around it.
    pub level: u32,
    /// What it stands for.
    pub thing: Thing,
    /// What tells the panes of one thing apart: their view, and their place in its pile.
    pub(crate) key: [u8; 2],
}

impl Pane {
    /// Its corners in the world, in the order of a strip that faces up.
    pub fn strip(&self) -> [Vec3; 4] {
        let [low, high] = self.corners;
        [low, low.with_x(high.x), low.with_y(high.y), high].map(|corner| crate::world_from_plane(corner, 0.0))
    }
}

/// A part of a fibre, a tube, or an outline.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// Its points.
    pub beads: Range<usize>,
    /// From 0 to 1.
    pub opacity: f32,
    /// On a plane or on the land, a higher one lies on top.
    pub layer: u32,
    /// How round it is shaded, from 0 for an outline to 1.
    pub relief: f32,
    /// The fibre that it belongs to, if any.
    pub strand: Option<Strand>,
}

/// A fibre as the viewer sees it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Strand {
    /// The edge or link.
    pub line: Line,
    /// The dots or opaque surfaces that it seems to join.
    pub ends: [Item; 2],
    /// Its summed pull.
    pub weight: f32,
    /// The control points of the Bezier curve that this part follows, before it is raised over any hills.
    pub controls: [Vec3; 4],
}

/// A surface as it is drawn.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Skin {
    /// Whose it is.
    pub patch: u32,
    /// Its colour.
    pub color: Rgb,
    /// From 0 to 1.
    pub opacity: f32,
    /// In space, the opacity that its rim adds, as that of a bubble does.
    pub rim: f32,
    /// In space, how strongly it is shaded, from 0 to 1.
    pub relief: f32,
    /// As that of a curve.
    pub layer: u32,
    surface: Arc<Surface>,
    tolerance: f32,
}

impl Skin {
    /// Its mesh, as fine as the view needs.
    pub fn mesh(&self) -> &Mesh {
        self.surface.mesh(self.tolerance)
    }
}

/// The surfaces, curves and spheres of one frame.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Drawing {
    /// The dots that nothing hides, if surfaces or spheres are shown. They replace those of the transition.
    pub dots: Option<Arc<Transition>>,
    /// The surfaces, outer ones first.
    pub skins: Vec<Skin>,
    /// The fibres and the outlines.
    pub curves: Vec<Curve>,
    /// Their points.
    pub beads: Vec<Bead>,
    /// The rectangles.
    pub panes: Vec<Pane>,
    /// Whether it shows the way between two layouts, and so stays while all else is hidden.
    pub is_morphing: bool,
    /// The spheres.
    pub orbs: Vec<Orb>,
    /// The lit dots and lines, if the view moves them. They replace those of the highlight.
    pub lit: Option<Arc<Transition>>,
    /// In the lens view, what the spheres and curves stand for.
    pub lens: Option<Arc<LensSight>>,
}

/// All that a drawing is made from.
struct Easel<'a> {
    scenery: &'a Scenery<'a>,
    transition: &'a Transition,
    progress: f32,
    viewer: &'a Viewer,
    palette: &'a Palette,
    /// How much all that is not lit stands back.
    dim: f32,
    /// How much shows of what is inside an opaque surface.
    floor: f32,
    /// By patch.
    veils: Vec<Veil>,
}

impl Drawing {
    /// What a viewer sees when a share of a transition has passed, with about so many triangles at most.
    pub fn new(
        scenery: &Scenery,
        transition: &Transition,
        progress: f32,
        look: &Look,
        dim: f32,
        viewer: &Viewer,
        triangles: usize,
    ) -> Self {
        if let Some(lens) = scenery.lens {
            return lens.drawing(scenery, &look.above, dim, viewer, None);
        } else if let Some((boxing, boxes)) = scenery.boxing.zip(scenery.subject.layout.boxes.as_ref()) {
            return boxing.drawing(scenery, boxes, &look.above, dim, viewer);
        } else if scenery.surfacing.is_none() {
            return Self::default();
        }
        let palette = look.palette(scenery.terrain.clearance(viewer.eye) < 0.0 && !viewer.is_flat());
        let mut easel = Easel {
            scenery,
            transition,
            progress,
            viewer,
            palette,
            dim,
            floor: if scenery.skins().is_some() {
                0.0
            } else {
                (UNCROWDED_FIBRES / transition.fibres.len() as f32).clamp(FLOOR_ON_LAND, 0.9)
            },
            veils: Vec::new(),
        };
        easel.set_veils(|patch| scenery.opacity(patch, viewer));
        let mut drawing = Self { dots: easel.hides().then(|| easel.dots().into()), ..Self::default() };
        easel.add_fibres(&mut drawing);
        if easel.hides() || look.outlines {
            easel.add_skins(triangles, &mut drawing);
        }
        drawing
    }

    /// For a model, which is seen from anywhere: every fibre whole and through all its ports, and every surface.
    pub fn whole(
        scenery: &Scenery,
        transition: &Transition,
        look: &Look,
        viewer: &Viewer,
        triangles: usize,
    ) -> Self {
        if scenery.surfacing.is_none() {
            return Self::new(scenery, transition, 1.0, look, 0.0, viewer, triangles);
        }
        let mut easel = Easel {
            scenery,
            transition,
            progress: 1.0,
            viewer,
            palette: &look.above,
            dim: 0.0,
            floor: 1.0,
            veils: Vec::new(),
        };
        easel.set_veils(|patch| {
            f32::from(patch != Hierarchy::ROOT && !scenery.subject.patches.is_spacer(patch))
        });
        let mut drawing = Self::default();
        easel.add_fibres(&mut drawing);
        if scenery.skins().is_some() {
            easel.add_skins(triangles, &mut drawing);
        }
        drawing
    }

    /// Whether it has no surface, curve, sphere or pane.
    pub fn is_empty(&self) -> bool {
        self.skins.is_empty() && self.curves.is_empty() && self.orbs.is_empty() && self.panes.is_empty()
    }
}

impl Easel<'_> {
    fn backdrop(&self) -> Backdrop {
        self.scenery.terrain.backdrop
    }

    /// Whether opaque surfaces hide what is inside them.
    fn hides(&self) -> bool {
        self.floor == 0.0
    }

    /// A patch that the cut leaves closed is opaque at any distance.
    fn set_veils(&mut self, opacity: impl Fn(u32) -> f32) {
        let tree = &self.scenery.subject.patches.tree;
        self.veils = vec![Veil { opacity: 1.0, clearness: 0.0 }; tree.clusters().len()];
        for &(patch, phase) in &self.transition.patches {
            let opacity = opacity(patch).max(1.0 - phase.presence(self.progress));
            let clearness = self.clearness_around(patch) * (1.0 - opacity);
            self.veils[patch as usize] = Veil { opacity, clearness };
        }
    }

    fn clearness_around(&self, patch: u32) -> f32 {
        let parent = self.scenery.subject.patches.tree.cluster(patch).parent;
        if patch == Hierarchy::ROOT { 1.0 } else { self.veils[parent as usize].clearness }
    }

    /// The opacity of something that so much shows of. In space the surfaces in front do the veiling, and on a
    /// plane they lie behind.
    fn showing(&self, clearness: f32) -> f32 {
        self.floor.lerp(
            1.0,
            if self.backdrop() == Backdrop::Space { smoothstep(0.0, 0.15, clearness) } else { clearness },
        )
    }

    fn dots(&self) -> Transition {
        let tree = &self.scenery.subject.patches.tree;
        let shown =
            self.transition.sprites.iter().zip(&self.transition.dotted).filter_map(|(sprite, item)| {
                let &Item::Node(slot) = item else { return None };
                let clearness = self.veils[tree.lowest_at(slot) as usize].clearness;
                (clearness > 0.0
                    && self.viewer.may_see(sprite.at(), 0.05 * self.viewer.distance_to(sprite.at())))
                .then(|| {
                    sprite
                        .faded(self.showing(clearness) * (1.0 - self.scenery.haze(sprite.at(), self.viewer)))
                })
            });
        Transition::of_marks(shown.collect(), Vec::new())
    }
}
