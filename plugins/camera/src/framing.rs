//! Frames the landscape at first, on request, and for as long as the user has not moved.

use bevy::prelude::*;
use orograph_atlas::Loaded;
use orograph_draw::{CameraSettings, Pose, Rect, Viewport};
use orograph_graph::Hierarchy;
use orograph_layout::Layout;
use orograph_query::Thing;
use orograph_scene::{Backdrop, Destination};
use orograph_world::{Landscape, LayoutTransition, MapCamera, PanelFocus, Seen, Status, Travel, Wanted};

use crate::publish::camera_of;
use crate::rig::Rig;

#[derive(Default)]
pub struct Framed {
    graph: Seen<Loaded>,
    layout: Seen<Layout>,
    settings: CameraSettings,
    window: Rect,
    backdrop: Option<Backdrop>,
    was_preview: bool,
    /// The key of the cluster that was alone.
    alone: String,
    /// Home was asked for while a change was still being worked on.
    awaits_change: bool,
}

/// The places that were visited name nodes and clusters by their numbers, so they must go with their layout, even during a tour.
pub fn forget_places(
    mut rig: Rig,
    landscape: Res<Landscape>,
    mut seen: Local<(Seen<Layout>, Option<Backdrop>)>,
) {
    if seen.0.is_new(landscape.base_layout()) | (seen.1.replace(landscape.content.ground.backdrop) != seen.1)
    {
        (rig.visited, rig.history) = default();
    }
}

pub fn frame(
    mut rig: Rig,
    engine_camera: Single<&bevy::camera::Camera, With<MapCamera>>,
    landscape: Res<Landscape>,
    panels: Res<PanelFocus>,
    layout_transition: Res<LayoutTransition>,
    wanted: Res<Wanted>,
    mut travels: MessageReader<Travel>,
    mut status: ResMut<Status>,
    mut framed: Local<Framed>,
) {
    let is_new_layout = framed.layout.is_new(landscape.base_layout())
        | (framed.backdrop.replace(landscape.content.ground.backdrop) != framed.backdrop);
    let Some(camera) = camera_of(rig.pose(), &engine_camera, &panels) else {
        // A new layout is framed once the window has a size. An old one must not count as new then.
        if is_new_layout {
            framed.layout = default();
        }
        return;
    };
    let mut viewport = Viewport::whole(camera.size_px);
    viewport.window = panels.viewport.unwrap_or(viewport.window);
    viewport.avoid =
        landscape.content.legend.corner(panels.map_area.unwrap_or(camera.frame()), camera.pixels_per_point);

    let mut settings = landscape.settings.camera.clone();
    let before = std::mem::replace(&mut framed.settings, settings.clone());
    let is_resized = std::mem::replace(&mut framed.window, viewport.window) != viewport.window;
    // The finished land takes the place of its preview without a jump, and the user may have moved on.
    let follows_preview =
        std::mem::replace(&mut framed.was_preview, landscape.is_preview) && !landscape.is_preview;
    let starts =
        (framed.graph.is_new(&landscape.whole.loaded) && !follows_preview) || before.pose != settings.pose;
    let jumps = (is_new_layout && !follows_preview && !layout_transition.has_moving_nodes())
        || (is_resized && rig.is_framed);
    let is_sent_home = travels.read().any(|travel| *travel == Travel::Home)
        || (framed.awaits_change && landscape.is_changed() && rig.is_framed);
    framed.awaits_change = (is_sent_home || framed.awaits_change) && landscape.settings != wanted.0;
    // Coming back from a cluster that was alone leads to where that lies.
    let was_alone = std::mem::replace(&mut framed.alone, landscape.cluster_names.part_key());
    let left = (is_new_layout && !starts && !was_alone.is_empty())
        .then(|| landscape.cluster_names.find(&was_alone, "").ok())
        .flatten()
        .flatten();
    if let Some(thing) = left.filter(|&cluster| cluster != Hierarchy::ROOT).map(Thing::Cluster) {
        let direction = Pose { pitch: rig.pose().pitch.max(0.8), ..rig.pose() };
        let pose =
            landscape.view_context().frame(&Destination::Thing(thing), direction, 0.5, false, &viewport);
        rig.jump_to(pose, &landscape.content.ground);
        rig.visited = Some(thing);
        return;
    }
    let is_due = is_sent_home || jumps || starts || (is_new_layout && (rig.is_framed || !follows_preview));
    if !is_due && before.frames_like(&settings) {
        return;
    }
    // A user who has moved somewhere wants to see that place from the new direction.
    let is_free = landscape.content.capabilities.constraint.is_none();
    if !is_due && !rig.is_framed && is_free && with_angle_of(before, &settings).frames_like(&settings) {
        let pose = rig.goal();
        rig.fly_to(
            landscape
                .content
                .ground
                .cleared(Pose { pitch: landscape.content.ground.pitch_of(settings.angle, false), ..pose }),
        );
        return;
    }

    if !starts {
        settings.pose.clear();
    }
    let framing = |settings: &CameraSettings| landscape.view_context().start_pose(settings, &viewport);
    let pose = framing(&settings).or_else(|error| {
        status.error = Some(error.to_string());
        framing(&CameraSettings::default())
    });
    let Ok(pose) = pose else { return };
    if jumps {
        rig.jump_to(pose, &landscape.content.ground);
    } else {
        if is_sent_home && !rig.is_framed {
            let left = (rig.goal(), rig.visited);
            rig.history.leave(left);
        }
        rig.fly_to(pose);
    }
    (rig.is_framed, rig.visited) = (settings.pose.is_empty(), None);
}

fn with_angle_of(mut settings: CameraSettings, other: &CameraSettings) -> CameraSettings {
    settings.angle = other.angle;
    settings
}
