//! Names keyframes after what they look at.

use bevy::math::Vec2;
use orograph_atlas::{Keyframe, Target};
use orograph_draw::{Pose, Rect, plane_from_world, world_from_space};
use orograph_graph::Hierarchy;
use orograph_query::Thing;
use orograph_scene::leading_nodes;
use orograph_stage::Value;

use crate::panel_context::PanelContext;
use crate::widgets::one_line;

/// A view is named after a node if so few lie within this share of its distance from its middle.
const FEW_NODES: usize = 12;
const NEAR_SHARE: f32 = 0.2;
/// A cluster whose radius is less than this share of the distance is in view as a whole, and gives its own name.
const OVERFLOW_SHARE: f32 = 0.5;

pub fn name_of(keyframe: &Keyframe, panel: &PanelContext) -> String {
    let network = panel.network();
    let node = |id: &String| match network.find_nodes(std::slice::from_ref(id), "").as_deref() {
        Ok([node]) => network.name(Thing::Node(*node)).to_owned(),
        _ => id.clone(),
    };
    one_line(&match (keyframe.caption.lines().next(), &keyframe.target) {
        (Some(title), _) if !title.is_empty() => title.into(),
        (_, Target::Cluster(name)) => match network.cluster_names.find(name, "") {
            Ok(Some(cluster)) => network.name(Thing::Cluster(cluster)).into(),
            Ok(None) => "A cluster of another clustering".into(),
            Err(_) => name.clone(),
        },
        (_, Target::Named(name)) => name.clone(),
        (_, Target::Node(id)) => node(id),
        (_, Target::Path([from, to])) => format!("From {} to {}", node(from), node(to)),
        (_, Target::Pose(text)) if let Ok(pose) = text.parse() => {
            in_view(pose, selected_by(keyframe, panel), panel)
        }
        (_, Target::Whole) => "Everything".into(),
        _ => "The same place".into(),
    })
}

/// The rank of the one node that a keyframe selects.
fn selected_by(keyframe: &Keyframe, panel: &PanelContext) -> Option<u32> {
    let (Value::List(ids), network) = (keyframe.changes.get("selection.nodes")?, panel.network()) else {
        return None;
    };
    let nodes = (ids.len() == 1).then(|| network.find_nodes(ids, "").ok())??;
    nodes.first().map(|&node| network.hierarchy.ranks()[node as usize])
}

/// The node or the cluster that a pose shows, and from where. A selected node in its middle comes first.
fn in_view(pose: Pose, selected: Option<u32>, panel: &PanelContext) -> String {
    let (view_context, size_px) = (panel.scene.view_context(), panel.state.camera_view.camera.size_px);
    let (context, camera) = (&view_context.context, pose.camera(size_px, 1.0));
    // Flights put their goal in the middle of what the panels leave free.
    let (origin, direction) = camera.ray(panel.state.viewport.centre());
    let middle = view_context.aim_of(origin, direction, 4.0 * pose.distance).unwrap_or(pose.focus);
    let is_in_view = |top: u32| {
        let at = camera.project(world_from_space(context.layout.sphere(top).centre));
        at.is_some_and(|at| panel.state.viewport.holds(&Rect::at(at, Vec2::ZERO)))
    };
    let mut tops = context.hierarchy.at_depth(1);
    let is_whole = tops.len() > 2 && tops.all(is_in_view);
    let cluster = if is_whole { Hierarchy::ROOT } else { view_context.cluster_filling(middle, &camera) };
    let nearest = context.lod.nearest_nodes(plane_from_world(middle), FEW_NODES, &context.layout.positions);
    let near = Vec::from_iter(
        nearest.iter().filter(|&&(gap, _)| gap < 0.2 * NEAR_SHARE * pose.distance).map(|&(_, rank)| rank),
    );
    let is_close = nearest.last().is_some_and(|&(gap, _)| gap > 0.5 * NEAR_SHARE * pose.distance)
        && cluster != Hierarchy::ROOT
        && context.layout.sphere(cluster).radius > OVERFLOW_SHARE * pose.distance;
    let node = leading_nodes(&near, 1, context)
        .pop()
        .or(nearest.first().map(|&(_, rank)| rank))
        .filter(|_| is_close);
    let node = selected.filter(|rank| near.contains(rank) && !is_whole).or(node);
    let thing = match pose
        .pivot
        .thing()
        .filter(|thing| orograph_scene::Destination::Thing(*thing).is_in(&panel.network()))
    {
        Some(thing) => thing,
        None if view_context.capabilities.places_own_marks => return "A view of the diagram".into(),
        None => {
            node.map_or(Thing::Cluster(cluster), |rank| Thing::Node(context.hierarchy.nodes()[rank as usize]))
        }
    };
    let name = if thing == Thing::Cluster(Hierarchy::ROOT) { "Everything" } else { context.name(thing) };
    match view_context.ground.terrain {
        Some(_) if pose.is_orthographic() => format!("{name}, from the top"),
        Some(_) if pose.pitch < 0.0 => format!("{name}, from below"),
        _ => name.into(),
    }
}
