//! The poses at which a keyframe has the camera stand.

use std::f32::consts::FRAC_PI_2;

use glam::Vec2;
use orograph_atlas::{Keyframe, Scene, Target};
use orograph_draw::{CameraAngle, CameraSettings, Pose, Viewport};
use orograph_graph::Hierarchy;
use orograph_query::Thing;
use orograph_scene::Destination;
use orograph_stage::StageError;

/// A pose that looks straight down is orthographic, and no flight could leave it without a jump.
pub const STEEPEST: f32 = FRAC_PI_2 - 2e-3;
/// Along a path, the camera heads for a new node no more often than this, in seconds.
const LEAST_HOP_SECONDS: f32 = 1.2;

/// What the next keyframe takes over from one.
#[derive(Clone)]
pub struct Aim {
    pub keyframe: Keyframe,
    /// Where the camera ends up.
    pub pose: Pose,
}

/// The poses of a keyframe in its scene: one, or those along its path. `hold` is the time for those.
pub fn poses(
    keyframe: &Keyframe,
    yaw: f32,
    hold: f32,
    scene: &Scene,
    size_px: Vec2,
) -> Result<Vec<Pose>, String> {
    let (view_context, ground) = (scene.view_context(), &*scene.content.ground);
    let mut viewport = Viewport::whole(size_px);
    viewport.avoid =
        scene.content.legend.corner(viewport.window, scene.settings.figure.pixels_per_point(size_px));
    let (view, zoom) = (keyframe.angle.unwrap_or(CameraAngle::Overview), keyframe.zoom.unwrap_or(1.0));
    let direction = |is_whole: bool| Pose {
        focus: Default::default(),
        yaw: keyframe.turn.map_or(yaw, f32::to_radians),
        pitch: keyframe.tilt.map_or(ground.pitch_of(view, is_whole), f32::to_radians).min(STEEPEST),
        distance: 1.0,
        pivot: Default::default(),
    };
    let may_turn = keyframe.turn.is_none()
        && view == CameraAngle::Overview
        && !matches!(keyframe.target, Target::Path(_));
    let framing = |destination: &Destination| match *destination {
        Destination::Pose(pose) => Pose {
            yaw: keyframe.turn.map_or(pose.yaw, f32::to_radians),
            pitch: if keyframe.tilt.is_some() || keyframe.angle.is_some() {
                direction(false).pitch
            } else {
                pose.pitch.min(STEEPEST)
            },
            distance: pose.distance / zoom,
            ..pose
        },
        Destination::Thing(Thing::Cluster(Hierarchy::ROOT)) => {
            let may_tilt = keyframe.tilt.is_none().then_some(view);
            view_context.frame_all(direction(true), may_tilt, zoom, &viewport)
        }
        _ => view_context.frame(destination, direction(false), zoom, may_turn, &viewport),
    };
    let destinations = destinations(&keyframe.target, hold, scene).map_err(|error| match error {
        StageError::Setting { problem, remedy, .. } => format!("{problem}\n{remedy}"),
        error => error.to_string(),
    })?;
    Ok(destinations.iter().map(framing).collect())
}

fn destinations(target: &Target, hold: f32, scene: &Scene) -> Result<Vec<Destination>, StageError> {
    let cluster = |name: &str| {
        let missing = || {
            StageError::setting(
                "",
                format!("this landscape has no cluster `{name}`"),
                "give a name that shows on the map",
            )
        };
        Ok(Destination::Thing(Thing::Cluster(scene.cluster_names.find(name, "")?.ok_or_else(missing)?)))
    };
    let node = |name: &String| {
        let found = scene.network().find_nodes(std::slice::from_ref(name), "");
        found.map(|nodes| Destination::Thing(Thing::Node(nodes[0])))
    };
    let destination = match target {
        Target::Cluster(name) => cluster(name),
        Target::Node(name) => node(name),
        Target::Named(name) if is_bookmark(name, &scene.settings.camera) => {
            Destination::named(name, &scene.graph_context(), &scene.settings.camera)
        }
        Target::Named(name) => {
            cluster(name).or_else(|_: StageError| node(name)).or_else(|_| exact_hit(name, scene))
        }
        Target::Pose(text) => text.parse().map(Destination::Pose).map_err(|()| {
            StageError::setting("", format!("`{text}` is not a pose"), "write it as `camera.pose` is written")
        }),
        Target::Path(ends) => return along_path(ends, hold, scene),
        _ => Ok(Destination::Thing(Thing::Cluster(Hierarchy::ROOT))),
    };
    Ok(vec![destination?])
}

fn is_bookmark(name: &str, camera: &CameraSettings) -> bool {
    camera.bookmarked().is_ok_and(|marks| marks.iter().any(|mark| mark.name == name))
}

/// A loose hit would send a long recording to the wrong place.
fn exact_hit(name: &str, scene: &Scene) -> Result<Destination, StageError> {
    let context = scene.graph_context();
    match context.search(name, 1, context.mask).pop() {
        Some(hit) if hit.is_exact => {
            Ok(Destination::of_things(&hit.things(context.graph, context.mask), &context))
        }
        hit => Err(StageError::setting(
            "",
            format!("no bookmark, cluster or node is called `{name}`"),
            hit.map_or("give a name that shows on the map".into(), |hit| {
                format!("did you mean `{}`?", context.text_of(&hit))
            }),
        )),
    }
}

/// The two ends close up, and between them each stretch of the path as a whole.
fn along_path([from, to]: &[String; 2], hold: f32, scene: &Scene) -> Result<Vec<Destination>, StageError> {
    let nodes = Vec::from_iter(scene.route.iter().flat_map(|route| &route.hops).map(|hop| hop.node));
    let Some(steps) = nodes.len().checked_sub(1) else {
        let remedy = "choose two nodes of one component, or set path.directed to false";
        return Err(StageError::setting("", format!("no path leads from `{from}` to `{to}`"), remedy));
    };
    let count = steps.min(((hold / LEAST_HOP_SECONDS) as usize).saturating_sub(1).max(1));
    let stretch =
        |place: usize| Destination::Nodes(nodes[place * steps / count..=(place + 1) * steps / count].into());
    let [first, last] = [0, steps].map(|end| Destination::Thing(Thing::Node(nodes[end])));
    Ok([first].into_iter().chain((0..count).map(stretch)).chain([last]).collect())
}
