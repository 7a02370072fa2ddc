//! Finds what is under the pointer, and turns clicks and lassos into selections and flights.

use bevy::prelude::*;
use orograph_graph::Hierarchy;
use orograph_query::{SelectionSettings, Thing};
use orograph_scene::{Action, Destination, Picked};
use orograph_world::{
    CameraState, CameraView, CurrentFrame, FramePacing, Gesture, Landscape, LayoutTransition,
    OrographSystems, Pointer, Status, Travel, Wanted,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, point.in_set(OrographSystems::Draw));
}

fn point(
    mut gestures: MessageReader<Gesture>,
    landscape: Res<Landscape>,
    current: Res<CurrentFrame>,
    camera_view: Res<CameraView>,
    camera_state: Res<CameraState>,
    status: Res<Status>,
    layout_transition: Res<LayoutTransition>,

    mut pointer: ResMut<Pointer>,
    mut wanted: ResMut<Wanted>,
    mut travels: MessageWriter<Travel>,
    mut pacing: ResMut<FramePacing>,
    mut was_moving: Local<bool>,
    mut clicked: Local<Option<Picked>>,
) {
    if status.is_opening || layout_transition.fade() > 0.0 {
        (pointer.picked, pointer.movable, *clicked) = (None, None, None);
        return gestures.clear();
    }
    let (view_context, network, frame) = (landscape.view_context(), landscape.network(), current.frame());
    let pick = |pixel: Vec2| frame.pick(&view_context, pixel);
    let has_set_off_or_stopped =
        std::mem::replace(&mut *was_moving, camera_view.is_changed()) != camera_view.is_changed();
    if pointer.is_changed() || current.changes().marks && !camera_view.is_changed() || has_set_off_or_stopped
    {
        // While the camera moves, things pass under the pointer too fast to be named.
        let picked = pointer.hovering_at.filter(|_| !camera_view.is_changed()).and_then(pick);
        if std::mem::replace(&mut pointer.bypass_change_detection().picked, picked) != picked {
            pacing.request_redraw();
        }
    }

    pointer.bypass_change_detection().movable = match (pointer.picked, &landscape.selection.things[..]) {
        (Some(Picked::Mark(Thing::Node(node))), &[Thing::Node(selected)])
            if node == selected && landscape.can_move_nodes() =>
        {
            Some(node)
        }
        _ => None,
    };
    for gesture in gestures.read() {
        match *gesture {
            Gesture::Click(pixel, adds) => {
                *clicked = pick(pixel);
                click(*clicked, adds, &mut wanted.selection, &landscape);
                if let Some(Picked::Mark(thing)) =
                    clicked.filter(|_| view_context.capabilities.follows_clicks && !adds)
                {
                    travels.write(Travel::To(Destination::Thing(thing)));
                }
            }
            Gesture::Drop(node, pixel) if (node as usize) < network.graph.node_count() => {
                if let Some((_, way)) = landscape.drop_point(node, pixel, &camera_view.camera) {
                    wanted.edits.set_move(node, Some(way), &network);
                }
            }
            Gesture::Lasso(ref outline, adds) => {
                wanted.selection.select(
                    frame.lassoed(&view_context, outline).into_iter().map(Thing::Node),
                    adds,
                    &network,
                );
            }
            // The first click may have moved labels, so the second goes by what that one hit.
            Gesture::DoubleClick(pixel) => {
                let nearer = camera_state.pose.map_or(1.0, |pose| 0.4 * pose.distance);
                if frame.act(&view_context, Action::DoubleClick(pixel, *clicked), &mut wanted.0) {
                    *clicked = None;
                }
                let destination = clicked.take().map(|picked| match picked {
                    Picked::Ground(point, None) => Destination::Point(point, nearer),
                    _ => {
                        let things = view_context.things_of(picked);
                        match joined_by(Some(picked)) {
                            Some(ends) => wanted.selection.select_between(ends, &network),
                            None => wanted.selection.select(things.iter().copied(), false, &network),
                        }
                        Destination::of_things(&things, &network)
                    }
                });
                travels.write_batch(destination.map(Travel::To));
            }
            _ => continue,
        }
        pacing.request_redraw();
    }
}

/// The ends of an edge, a link or a tie, if both are a node or a cluster.
fn joined_by(picked: Option<Picked>) -> Option<[Thing; 2]> {
    let Some(Picked::Line { ends, .. }) = picked else { return None };
    (!ends.contains(&Thing::Cluster(Hierarchy::ROOT))).then_some(ends)
}

fn click(picked: Option<Picked>, adds: bool, selection: &mut SelectionSettings, landscape: &Landscape) {
    let (things, network) = (
        picked.map(|picked| landscape.view_context().things_of(picked)).unwrap_or_default(),
        landscape.network(),
    );
    // Up close all is the ground of some cluster, so there must be another way to select nothing.
    let lets_go = matches!(picked, Some(Picked::Ground(..)))
        && (!selection.nodes.is_empty() || landscape.selection.things == things);
    match things[..] {
        _ if !adds && let Some(ends) = joined_by(picked) => selection.select_between(ends, &network),
        [thing] if adds => selection.toggle(thing, &network),
        _ if lets_go && !adds => selection.clear(),
        _ => selection.select(things, adds, &network),
    }
}
