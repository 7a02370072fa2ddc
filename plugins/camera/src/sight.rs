//! Tells the other plugins what the camera sees.

use bevy::prelude::*;
use orograph_world::{Landscape, Pace, Sight};

use crate::rig::Rig;

pub fn publish(
    rig: Single<Rig>,
    landscape: Res<Landscape>,
    mut sight: ResMut<Sight>,
    mut pace: ResMut<Pace>,
) {
    let Some(size) = rig.camera.physical_target_size().filter(|size| size.min_element() > 0) else { return };
    let mut seen = sight.clone();
    seen.viewer = rig.pose().viewer(size.as_vec2(), rig.camera.target_scaling_factor().unwrap_or(1.0));
    seen.is_below = landscape.terrain.clearance(seen.viewer.eye) < 0.0;
    if sight.set_if_neq(seen) {
        pace.stir();
    }
}
