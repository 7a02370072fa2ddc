//! Runs the stages of the pipeline as background tasks, and holds what the other plugins share.
//!
//! Write [`OpenGraph`] to open a file and change [`Wanted`] to change anything about it. The result
//! arrives in [`Landscape`], and as [`ClusterEntity`] and [`NodeEntity`] entities.

mod chore;
mod detail;
mod entities;
mod material;
mod pace;
mod quality;
mod stages;

use std::sync::{Arc, Weak};

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::prelude::*;
use orograph_scenery::{Pose, Rect, Viewer};

pub use chore::{Background, Chore};
pub use detail::Detail;
pub use entities::{ClusterEntity, NodeEntity, Openness, Place};
pub use material::{Layer, bare_pipeline, image_of, linear};
pub use pace::Pace;
pub use quality::{Allowance, Quality};
pub use stages::{CancelWork, Landscape, OpenAtlas, OpenGraph, Status, Wanted};

/// The stages, the level of detail, the entities and the order of the frame.
#[derive(Debug, Default)]
pub struct WorldPlugin;

impl Plugin for WorldPlugin {
    fn build(&self, app: &mut App) {
        let with_landscape =
            (OrographSystems::Detail, OrographSystems::Entities, OrographSystems::Draw).chain();
        app.init_resource::<Sight>()
            .init_resource::<PanelFocus>()
            .add_message::<MoveCamera>()
            .configure_sets(
                PostUpdate,
                (OrographSystems::Camera, with_landscape.run_if(resource_exists::<Landscape>))
                    .chain()
                    .before(AssetEventSystems)
                    .before(CameraUpdateSystems)
                    .before(TransformSystems::Propagate),
            )
            .add_plugins((
                chore::plugin,
                stages::plugin,
                detail::plugin,
                entities::plugin,
                material::plugin,
                pace::plugin,
                quality::plugin,
            ));
    }
}

/// The order of a frame.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OrographSystems {
    /// In `Update`: collects finished work into [`Landscape`] and starts new work.
    Stages,

    /// In `PostUpdate`: moves the camera and sets [`Sight`].
    Camera,
    /// In `PostUpdate`: brings [`Detail`] up to date. From here on, sets run only once there is a landscape.
    Detail,
    /// In `PostUpdate`: brings the cluster and node entities up to date.
    Entities,
    /// In `PostUpdate`: brings meshes and materials up to date.
    Draw,
}

/// Marks the camera that looks at the landscape.
#[derive(Component, Debug, Default)]
pub struct MapCamera;

/// Puts the [`MapCamera`] in a pose at once.
#[derive(Message, Debug, Clone, Copy)]
pub struct MoveCamera(pub Pose);

/// What the [`MapCamera`] sees. It changes only when the view does.
#[derive(Resource, Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Sight {
    /// The camera and its picture.
    pub viewer: Viewer,
    /// Whether the camera is under the surface.
    pub is_below: bool,
}

/// What the panels claim of the window and of the input.
#[derive(Resource, Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct PanelFocus {
    /// The parts of the picture that they cover, in pixels.
    pub covered: Vec<Rect>,
    /// How much of the right side of the picture to keep the landscape out of, in pixels.
    pub right_margin_px: f32,
    /// Whether the pointer is on a panel, or dragging something on one.
    pub has_pointer: bool,
    /// Whether a field is being typed in.
    pub has_keyboard: bool,
}

/// Remembers which product of a stage a system has already acted on.
#[derive(Debug)]
pub struct Seen<T>(Weak<T>);

impl<T> Default for Seen<T> {
    fn default() -> Self {
        Self(Weak::new())
    }
}

impl<T> Seen<T> {
    /// Whether this is another product than at the last call.
    pub fn is_new(&mut self, product: &Arc<T>) -> bool {
        !std::mem::replace(&mut self.0, Arc::downgrade(product)).ptr_eq(&self.0)
    }
}
