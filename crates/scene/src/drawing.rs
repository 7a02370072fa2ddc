//! What a view is asked to draw, and what it answers.

use std::any::Any;
use std::sync::Arc;

use glam::Vec2;
use orograph_draw::{Camera, DisplayList};
use orograph_lod::VisibleSet;

use crate::label_candidate::Candidate;
use crate::scene_context::SceneContext;
use crate::transition::Transition;

/// What one frame is to show of a scene.
#[derive(Clone, Copy)]
pub struct DrawRequest<'a> {
    /// The camera.
    pub camera: &'a Camera,
    /// The level of detail.
    pub transition: &'a Transition,
    /// How much of that transition has passed, from 0 to 1.
    pub progress: f32,
    /// About the most triangles that the view's shapes may have.
    pub triangles: usize,
    /// The point of the layout that the user points at.
    pub pointer: Option<Vec2>,
    /// The cluster that the user points at.
    pub pointed: Option<u32>,
    /// Whether it is for a 3D model, which is seen from all sides and so leaves nothing out for being hidden.
    pub is_model: bool,
}

/// A view's part of a frame.
#[derive(Debug, Clone, Default)]
pub struct Drawing {
    /// Its primitives. The frame builder adds the labels and the legend.
    pub list: DisplayList,
    /// The names that it offers, in place of those of the visible set.
    pub names: Option<Vec<Candidate>>,
    /// What the view keeps for its own later use, such as the meaning of its local pick ids.
    pub data: Option<Arc<dyn Any + Send + Sync>>,
}

impl Drawing {
    /// The dots and lines of the level of detail and any ties, under those of the highlight.
    pub fn plain(scene: &SceneContext, request: &DrawRequest) -> Self {
        let (marks, lit) = (request.transition.marks.clone(), scene.highlight.marks.clone());
        Self {
            list: DisplayList {
                marks,
                lit,
                ties: scene.tie_lines(request.camera, request.pointed),
                ..DisplayList::default()
            },
            ..Self::default()
        }
    }

    /// The view's own data, if it is of this type.
    pub fn data<T: Any>(&self) -> Option<&T> {
        self.data.as_ref()?.downcast_ref()
    }
}

/// How much a frame shows, for the status line.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Counts {
    /// The single nodes.
    pub nodes: usize,
    /// The number of each other kind of mark, and its name in the singular.
    pub others: Vec<(usize, &'static str)>,
}

impl Counts {
    /// The counts of the dots and lines of a visible set.
    pub fn of(visible: &VisibleSet) -> Self {
        let links = visible.lines.len() - visible.edge_count;
        let others =
            vec![(visible.closed.len(), "closed cluster"), (visible.edge_count, "edge"), (links, "link")];
        Self { nodes: visible.nodes.len(), others }
    }
}
