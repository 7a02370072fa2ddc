//! Frames the landscape at first, on request, and for as long as the user has not moved.

use std::f32::consts::{PI, TAU};

use bevy::prelude::*;
use orograph_layout::Layout;
use orograph_scenery::{CameraSettings, Pose, Rect, Stage};
use orograph_world::{Landscape, Pace, PanelFocus, Quality, Seen, Status};

use crate::frame_seconds;
use crate::rig::Rig;

const GLIDE_SECONDS: f32 = 0.7;

/// A move from one pose to another that eases in and out.
pub struct Glide {
    from: Pose,
    pub to: Pose,
    seconds: f32,
}

impl Glide {
    pub fn new(mut from: Pose, to: Pose) -> Self {
        from.yaw = to.yaw + (from.yaw - to.yaw + PI).rem_euclid(TAU) - PI;
        Self { from, to, seconds: 0.0 }
    }

    fn pose(&self) -> Pose {
        let (from, to) = (self.from, self.to);
        let share = EaseFunction::SmoothStep.sample_clamped(self.seconds / GLIDE_SECONDS);
        // Distance changes by a steady factor, and the focus keeps pace with it.
        let distance = from.distance * (to.distance / from.distance).powf(share);
        let is_zoom = (to.distance / from.distance).ln().abs() > 0.1;
        let travelled =
            if is_zoom { (distance - from.distance) / (to.distance - from.distance) } else { share };
        Pose {
            focus: from.focus.lerp(to.focus, travelled),
            yaw: from.yaw.lerp(to.yaw, share),
            pitch: from.pitch.lerp(to.pitch, share),
            distance,
        }
    }
}

#[derive(Default)]
pub struct Framed {
    layout: Seen<Layout>,
    settings: CameraSettings,
    window: Rect,
    was_preview: bool,
}

pub fn frame(
    mut rig: Single<Rig>,
    mut msaa: Single<&mut Msaa, With<crate::rig::Steering>>,
    landscape: Res<Landscape>,
    panels: Res<PanelFocus>,
    quality: Res<Quality>,
    mut status: ResMut<Status>,
    mut framed: Local<Framed>,
) {
    msaa.set_if_neq(if quality.multisampling { Msaa::Sample4 } else { Msaa::Off });
    let Some(size) =
        rig.camera.physical_target_size().map(|size| size.as_vec2()).filter(|size| size.min_element() > 0.0)
    else {
        return;
    };
    let mut stage = Stage::whole(size);
    stage.window.max.x -= panels.right_margin_px.min(size.x / 2.0);
    stage.avoid = landscape.legend.corner(size, rig.camera.target_scaling_factor().unwrap_or(1.0));
    let settings = &landscape.settings.camera;

    let is_resized = std::mem::replace(&mut framed.window, stage.window) != stage.window;
    // The finished land takes the place of its preview without a jump, and the user may have moved on.
    let follows_preview =
        std::mem::replace(&mut framed.was_preview, landscape.is_preview) && !landscape.is_preview;
    rig.steering.wants_home |= follows_preview && rig.steering.is_framed;
    let jumps = (framed.layout.is_new(&landscape.map.layout) && !follows_preview)
        || (is_resized && rig.steering.is_framed);
    if !(jumps || rig.steering.wants_home || framed.settings != *settings) {
        return;
    }
    (framed.settings, rig.steering.wants_home) = (settings.clone(), false);
    let framing =
        |settings: &CameraSettings| Pose::framing(&landscape.subject(), &landscape.terrain, settings, &stage);
    let pose = framing(settings).or_else(|error| {
        status.error = Some(error.to_string());
        framing(&CameraSettings::default())
    });
    if let Ok(pose) = pose {
        rig.steering.is_framed = true;
        rig.steering.glide = (!jumps).then(|| Glide::new(rig.pose(), pose));
        if jumps {
            rig.set_pose(pose);
        }
    }
}

pub fn glide(mut rig: Single<Rig>, time: Res<Time<Real>>, mut pace: ResMut<Pace>) {
    let Some(glide) = &mut rig.steering.glide else { return };
    glide.seconds += frame_seconds(&time);
    let (pose, has_arrived) =
        if glide.seconds < GLIDE_SECONDS { (glide.pose(), false) } else { (glide.to, true) };
    if has_arrived {
        rig.steering.glide = None;
    }
    rig.set_pose(pose);
    pace.stir();
}
