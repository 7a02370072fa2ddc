//! Flights to places, and the way back from them.

use bevy::prelude::*;
use orograph_draw::{Pose, Viewport};
use orograph_graph::Hierarchy;
use orograph_query::Thing;
use orograph_scene::{Action, Destination};
use orograph_world::{
    CameraState, CameraView, CurrentFrame, FramePacing, Landscape, PanelFocus, Travel, Wanted,
};

use crate::pointer::FARTHEST_STOP;
use crate::rig::{Rig, frame_seconds};

/// A flight arrives at least this steeply, or hills would hide what it came for.
const ARRIVING_PITCH: f32 = 0.85;

pub fn set_off(
    mut rig: Rig,
    mut travels: MessageReader<Travel>,
    landscape: Res<Landscape>,
    (camera_view, current): (Res<CameraView>, Res<CurrentFrame>),
    panels: Res<PanelFocus>,
    camera_state: Res<CameraState>,
    mut wanted: ResMut<Wanted>,
    mut pacing: ResMut<FramePacing>,
) {
    let (hierarchy, mut viewport) = (&landscape.map.hierarchy, Viewport::whole(camera_view.camera.size_px));
    viewport.window = panels.viewport.unwrap_or(viewport.window);
    for travel in travels.read().filter(|_| viewport.size_px.min_element() > 0.0) {
        pacing.request_redraw();
        let mut place = (rig.goal(), rig.visited);
        let destination = match (travel, rig.visited) {
            (Travel::To(destination), _) if destination.is_in(&landscape.network()) => destination.clone(),
            (Travel::Up, _) if current.frame().act(&landscape.view_context(), Action::Up, &mut wanted.0) => {
                continue;
            }
            (Travel::Up, Some(Thing::Node(node))) => {
                Destination::Thing(Thing::Cluster(hierarchy.home_of(node)))
            }
            (Travel::Up, _)
                if camera_state.cluster == Hierarchy::ROOT && landscape.top != Hierarchy::ROOT =>
            {
                wanted.hierarchy.alone.clear();
                continue;
            }
            (Travel::Up, _) => {
                let parent = hierarchy
                    .clusters()
                    .get(camera_state.cluster as usize)
                    .map_or(Hierarchy::ROOT, |cluster| cluster.parent);
                Destination::Thing(Thing::Cluster(parent))
            }
            (Travel::Back | Travel::Forward, _) => {
                if *travel == Travel::Back {
                    rig.history.go_back(&mut place)
                } else {
                    rig.history.go_forward(&mut place)
                }
                rig.fly_to(place.0);
                rig.visited = place.1;
                continue;
            }
            _ => continue,
        };
        let (destination, least_pitch) = match destination {
            Destination::Point(point, distance) => {
                (Destination::Point(point, distance.max(landscape.view_context().nearest())), 0.5)
            }
            Destination::Thing(Thing::Cluster(Hierarchy::ROOT)) => (destination, 0.65),
            _ => (destination, ARRIVING_PITCH),
        };
        let steep = rig.side() * (rig.side() * place.0.pitch).max(least_pitch);
        let direction = Pose { pitch: if rig.is_afloat { place.0.pitch } else { steep }, ..place.0 };
        rig.history.leave(place);
        let (view_context, is_point) =
            (landscape.view_context(), matches!(destination, Destination::Point(..)));
        let pose = view_context.frame(&destination, direction, 1.0, true, &viewport);
        // From afar, the sea is a place to go too.
        rig.fly_to(if is_point && pose.distance < FARTHEST_STOP {
            view_context.among_nodes(pose)
        } else {
            pose
        });
        rig.visited = if let Destination::Thing(thing) = destination { Some(thing) } else { None };
    }
}

pub fn flight(
    mut rig: Rig,
    landscape: Res<Landscape>,
    time: Res<Time<Real>>,
    mut pacing: ResMut<FramePacing>,
) {
    let Some((flight, before)) = rig.flight else { return };
    let seconds = before + frame_seconds(&time);
    let ground = &landscape.content.ground;
    rig.place(ground.pose_along(&flight, seconds / flight.seconds()), ground);
    rig.flight = (seconds < flight.seconds()).then_some((flight, seconds));
    pacing.request_redraw();
}
