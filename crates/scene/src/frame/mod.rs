//! One frame: its display list, and the answers to what lies where in it.

pub(crate) mod builder;

use std::sync::Arc;

use glam::{Vec2, Vec3};
use orograph_draw::{Camera, DisplayList, Rect};
use orograph_stage::Sections;

use crate::action::Action;
use crate::drawing::{Counts, Drawing};
use crate::labels::LabelPlacer;
use crate::legend::{Drawn, LegendEntry};
use crate::picked::Picked;
use crate::picking::Picker;
use crate::transition::Transition;
use crate::view_context::ViewContext;

/// What one camera sees of a scene. Its methods take the scene that it was built from.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    /// The camera.
    pub camera: Camera,
    /// What the view has drawn, with the labels and the legend.
    pub drawing: Drawing,
    /// The level of detail.
    pub transition: Arc<Transition>,
    /// How much of that transition has passed, from 0 to 1.
    pub progress: f32,
    /// The opacity of a short edge, unless edges are solid.
    pub exposure: Option<f32>,
    /// The point of the layout that the user points at, in a view that follows it.
    pub pointer: Option<Vec2>,
    /// The part of the picture that the legend covers.
    pub legend_area: Rect,
    /// The parts of the legend that stand for some nodes or edges.
    pub legend_entries: Vec<LegendEntry>,
    /// The kinds of mark that the legend explains.
    pub drawn: Drawn,
    /// Whether it shows the way between two layouts in place of what the view draws.
    pub is_morphing: bool,
    labels: LabelPlacer,
}

impl Frame {
    /// All that it shows over the ground.
    pub fn list(&self) -> &DisplayList {
        &self.drawing.list
    }

    /// How much it shows.
    pub fn counts(&self, view_context: &ViewContext) -> Counts {
        view_context.view.counts(&self.drawing, &self.transition.to)
    }

    /// The labels that are showing, or fading.
    pub fn labels(&self) -> &LabelPlacer {
        &self.labels
    }

    /// What lies at a pixel. Nothing is in the sky.
    pub fn pick(&self, view_context: &ViewContext, pixel: Vec2) -> Option<Picked> {
        let (camera, visible) = (&self.camera, &*self.transition.to);
        let unoccluded = view_context.view.unoccluded(view_context, &visible.cut, camera);
        let seen = unoccluded.as_ref().unwrap_or(&visible.cut);
        let (hides, exposure) = (
            &|at: Vec3, leeway: f32| view_context.hides(at, leeway, seen, camera),
            self.exposure.unwrap_or(f32::MAX),
        );
        let picker = Picker {
            scene: view_context,
            camera,
            pixel,
            drawing: &self.drawing,
            visible,
            seen,
            exposure,
            hides,
        };
        let mark = view_context.view.pick(&picker);
        // A name covers whatever lies under it, but for a group: that may be far more than the node it is named after.
        if matches!(mark, Some(Picked::Group(_))) {
            return mark;
        }
        let label = self.labels.placed(camera).find(|(_, rect)| rect.overlaps(&Rect::at(pixel, Vec2::ZERO)));
        label.map(|(thing, _)| Picked::Mark(thing)).or(mark)
    }

    /// Where the node of a rank shows and its radius in pixels, if it has a place in the view.
    pub fn node_spot(&self, view_context: &ViewContext, rank: u32) -> Option<(Vec3, f32)> {
        view_context.view.node_spot(view_context, &self.drawing, rank, &self.camera)
    }

    /// How far a point is from anything that is drawn.
    pub fn gap_at(&self, view_context: &ViewContext, point: Vec3) -> f32 {
        view_context.view.gap_at(view_context, &self.drawing, point)
    }

    /// Lets the view answer an action by changing settings. Returns whether it did.
    pub fn act(&self, view_context: &ViewContext, action: Action, settings: &mut dyn Sections) -> bool {
        view_context.view.act(view_context, &self.drawing, &self.camera, action, settings)
    }

    /// The nodes whose places on screen lie inside an outline, be they drawn or in closed clusters.
    pub fn lassoed(&self, view_context: &ViewContext, outline: &[Vec2]) -> Vec<u32> {
        let camera = &self.camera;
        // Where the outline crosses each row of pixels.
        let mut crossings = vec![Vec::new(); camera.size_px.y as usize];
        for (from, to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let [first, end] = [from.y.min(to.y), from.y.max(to.y)].map(|y| (y - 0.5).ceil() as usize);
            for (row, crossing) in crossings.iter_mut().enumerate().take(end).skip(first) {
                crossing.push(from.x + (to.x - from.x) * (row as f32 + 0.5 - from.y) / (to.y - from.y));
            }
        }
        let is_inside = |&&rank: &&u32| {
            let at = self
                .node_spot(view_context, rank)
                .and_then(|(at, _)| camera.project(at))
                .filter(|at| at.y >= 0.0);
            at.and_then(|at| Some(crossings.get(at.y as usize)?.iter().filter(|&&x| x < at.x).count()))
                .is_some_and(|count| count % 2 == 1)
        };
        view_context
            .context
            .lod
            .shown
            .iter()
            .filter(is_inside)
            .map(|&rank| view_context.context.hierarchy.nodes()[rank as usize])
            .collect()
    }
}
