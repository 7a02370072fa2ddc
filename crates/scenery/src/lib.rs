//! Turns a laid-out graph into things to draw, without an engine: a heightfield and its mesh,
//! colours, node and edge marks, labels, a legend and camera poses.
//!
//! The layout's plane lies flat in the world: its x is the world's x, its y points along the
//! world's negative z, and height is the world's y. Sea level is 0.

mod color;
mod detail;
mod labels;
mod legend;
mod look;
mod marks;
mod overlay;
mod subject;
mod terrain;
mod typesetter;
mod viewer;
mod viewpoint;

use glam::{Vec2, Vec3};

pub use color::{Ramp, Rgb};
pub use detail::{
    Budget, Cut, DetailSettings, Item, Line, Patches, Phase, Places, Ribbons, Selection, Sprite, Stroke,
    Transition, Wiring,
};
pub use labels::{LabelPlacer, LabelSettings, Landmarks};
pub use legend::Legend;
pub use look::{Borders, Drape, Look, LookSettings, Palette, Texture, Theme};
pub use marks::{EdgeMarks, EdgeSettings, EdgeShape, EdgesShown, NodeMarks, NodeSettings};
pub use overlay::{Overlay, Quad, Rect};
pub use subject::{Measures, Scenery, Subject};
pub use terrain::{Bedrock, Field, SigmaUnit, Terrain, TerrainMesh, TerrainSettings};
pub use typesetter::Typesetter;
pub use viewer::Viewer;
pub use viewpoint::{CameraSettings, Pose, Stage, View};

/// The point of the world above a point of the layout.
pub fn world_from_plane(point: Vec2, height: f32) -> Vec3 {
    Vec3::new(point.x, height, -point.y)
}

/// The point of the layout beneath a point of the world.
pub fn plane_from_world(point: Vec3) -> Vec2 {
    Vec2::new(point.x, -point.z)
}

/// A setting that cannot be met, and what to do about it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SceneryError {
    /// The setting names something that does not exist, or cannot be used.
    #[error("{key}: {problem}\n{remedy}")]
    Setting {
        /// The setting at fault, as `section.key`.
        key: &'static str,
        /// What is wrong.
        problem: String,
        /// What to do.
        remedy: String,
    },
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] orograph_stage::Cancelled),
}

impl SceneryError {
    fn setting(key: &'static str, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::Setting { key, problem: problem.into(), remedy: remedy.into() }
    }
}

/// Rises smoothly from 0 at `low` to 1 at `high`.
fn smoothstep(low: f32, high: f32, value: f32) -> f32 {
    let t = ((value - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The value below which a share of the values lie, or 0 if there are none.
fn quantile(mut values: Vec<f32>, share: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f32 * share).round() as usize, f32::total_cmp).1
}

/// At most about `most` items, evenly spaced.
fn thinned<T>(items: &[T], most: usize) -> impl ExactSizeIterator<Item = &T> + Clone {
    items.iter().step_by(items.len().div_ceil(most).max(1))
}
