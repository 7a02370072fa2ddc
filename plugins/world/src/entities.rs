//! Clusters and nodes as entities, for other systems to query. Drawing does not go through them.

use std::collections::BTreeMap;

use bevy::prelude::*;
use orograph_graph::Hierarchy;
use orograph_lod::LodTree;
use orograph_query::{ClusterNames, Selection, Thing};
use orograph_scene::{Anchors, Picked, Transition};

use crate::{Detail, FramePacing, Landscape, OrographSystems, Pointer, Quality, Seen};

/// In a live app, about this many node entities come or go in a frame.
const NODES_PER_FRAME: usize = 1000;

pub(super) fn plugin(app: &mut App) {
    let systems =
        (respawn_clusters, set_openness, exchange_nodes, set_places, set_names, mark_selected, mark_hovered);
    app.init_resource::<Spawned>().add_systems(PostUpdate, systems.chain().in_set(OrographSystems::Entities));
}

/// A cluster. It has a `Name`, and is a child of the cluster around it.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq)]
#[require(Place, Openness)]
#[non_exhaustive]
pub struct ClusterEntity {
    /// Its number in the hierarchy.
    pub cluster: u32,
}

/// A node, for as long as it is drawn. It has a `Name`, and is a child of its lowest cluster.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq)]
#[require(Place)]
#[non_exhaustive]
pub struct NodeEntity {
    /// Its number in the graph.
    pub node: u32,
}

/// Where a cluster or node stands in the world.
#[derive(Component, Debug, Clone, Copy, Default, PartialEq)]
pub struct Place(pub Vec3);

/// How much of what is inside a cluster is drawn, from 0 to 1. In a given layout detail goes by
/// place and not by cluster, and this is always 1.
#[derive(Component, Debug, Clone, Copy, Default, PartialEq)]
pub struct Openness(pub f32);

/// Marks a cluster or node that is selected, itself or with a cluster around it.
#[derive(Component, Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Selected;

/// Marks the cluster or node that the pointer rests on.
#[derive(Component, Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Hovered;

#[derive(Resource, Default)]
struct Spawned {
    clusters: Vec<Entity>,
    /// The clusters whose openness was set last.
    opened: Vec<Entity>,
    /// The entities of each patch of nodes that has them.
    nodes: BTreeMap<u32, Vec<Entity>>,
    /// The transition that those are complete for.
    complete_for: Seen<Transition>,
}

fn respawn_clusters(world: &mut World, mut seen: Local<Seen<LodTree>>) {
    let landscape = world.resource::<Landscape>();
    if !seen.is_new(&landscape.content.lod) {
        return;
    }
    let scene = landscape.0.clone();
    let old = std::mem::take(&mut *world.resource_mut::<Spawned>());
    old.clusters.first().into_iter().for_each(|&root| _ = world.despawn(root));
    if scene.is_preview {
        return;
    }
    let hierarchy = &scene.map.hierarchy;
    let bundle = |cluster: u32| {
        let openness = Openness(f32::from(!scene.content.lod.follow_clusters()));
        (ClusterEntity { cluster }, Name::new(scene.cluster_names.all()[cluster as usize].clone()), openness)
    };
    let mut clusters = vec![world.spawn(bundle(Hierarchy::ROOT)).id()];
    for depth in 1..=hierarchy.depth() {
        let child =
            |cluster: u32| (bundle(cluster), ChildOf(clusters[hierarchy.cluster(cluster).parent as usize]));
        let level: Vec<Entity> = world.spawn_batch(hierarchy.at_depth(depth).map(child)).collect();
        clusters.extend(level);
    }
    world.resource_mut::<Spawned>().clusters = clusters;
}

fn set_openness(
    landscape: Res<Landscape>,
    detail: Res<Detail>,
    mut spawned: ResMut<Spawned>,
    mut states: Query<&mut Openness>,
) {
    if !detail.is_changed() || landscape.is_preview || !landscape.content.lod.follow_clusters() {
        return;
    }
    let Spawned { clusters, opened, .. } = &mut *spawned;
    let mut set =
        |entity: Entity, openness: f32| _ = states.get_mut(entity).map(|mut state| state.0 = openness);
    opened.drain(..).for_each(|entity| set(entity, 0.0));
    for &(patch, phase) in &detail.transition.open_patches {
        if let Some(entity) = landscape.content.lod.cluster(patch).map(|cluster| clusters[cluster as usize]) {
            set(entity, phase.presence(detail.progress));
            opened.push(entity);
        }
    }
}

fn exchange_nodes(
    mut commands: Commands,
    landscape: Res<Landscape>,
    detail: Res<Detail>,
    quality: Res<Quality>,
    mut spawned: ResMut<Spawned>,
    mut pacing: ResMut<FramePacing>,
) {
    let Spawned { clusters, nodes, complete_for, .. } = &mut *spawned;
    if !complete_for.is_new(&detail.transition) || landscape.is_preview {
        return;
    }
    let (context, wanted) = (landscape.graph_context(), &detail.transition.open_patches);
    let mut room = if quality.is_live() { NODES_PER_FRAME } else { usize::MAX };
    nodes.retain(|patch, entities| {
        let stays = room == 0 || wanted.binary_search_by_key(patch, |&(open, _)| open).is_ok();
        if !stays {
            room = room.saturating_sub(entities.len());
            entities.iter().rev().for_each(|&entity| commands.entity(entity).try_despawn());
        }
        stays
    });
    for &(patch, _) in wanted.iter().filter(|&&(patch, _)| context.lod.is_lowest(patch)) {
        if room == 0 {
            break;
        }
        let spawn = |&rank: &u32| {
            let (node, parent) =
                (context.hierarchy.nodes()[rank as usize], context.hierarchy.lowest_at(rank));
            let (name, place) = (
                Name::new(context.graph.label(node).to_owned()),
                Place(landscape.content.ground.nodes[rank as usize]),
            );
            room = room.saturating_sub(1);
            commands.spawn((NodeEntity { node }, name, place, ChildOf(clusters[parent as usize]))).id()
        };
        nodes.entry(patch).or_insert_with(|| context.lod.ranks_in(patch).iter().map(spawn).collect());
    }
    if room == 0 {
        *complete_for = default();
        pacing.request_redraw();
    }
}

fn set_places(
    landscape: Res<Landscape>,
    mut clusters: Query<(&ClusterEntity, &mut Place), Without<NodeEntity>>,
    mut nodes: Query<(&NodeEntity, &mut Place)>,
    mut seen: Local<Seen<Anchors>>,
) {
    if seen.is_new(&landscape.content.anchors) {
        let ranks = landscape.map.hierarchy.ranks();
        clusters
            .iter_mut()
            .for_each(|(entity, mut place)| place.0 = landscape.content.anchors.cluster(entity.cluster));
        nodes.iter_mut().for_each(|(entity, mut place)| {
            place.0 = landscape.content.ground.nodes[ranks[entity.node as usize] as usize]
        });
    }
}

fn set_names(
    landscape: Res<Landscape>,
    mut clusters: Query<(&ClusterEntity, &mut Name)>,
    mut seen: Local<Seen<ClusterNames>>,
) {
    if seen.is_new(&landscape.cluster_names) {
        for (entity, mut name) in &mut clusters {
            let wanted = &landscape.cluster_names.all()[entity.cluster as usize];
            if name.as_str() != wanted {
                name.set(wanted.clone());
            }
        }
    }
}

fn mark_selected(
    mut commands: Commands,
    landscape: Res<Landscape>,
    spawned: Res<Spawned>,
    marked: Query<Entity, With<Selected>>,
    nodes: Query<(Entity, Ref<NodeEntity>)>,
    mut seen: Local<(Seen<Selection>, Seen<LodTree>)>,
) {
    let selection = &landscape.selection;
    let is_new = seen.0.is_new(selection) | seen.1.is_new(&landscape.content.lod);
    if is_new {
        marked.iter().for_each(|entity| _ = commands.entity(entity).try_remove::<Selected>());
        let mut waiting = Vec::from_iter(selection.things.iter().filter_map(|thing| match *thing {
            Thing::Cluster(cluster) => Some(cluster),
            Thing::Node(_) => None,
        }));
        while let Some(cluster) = waiting.pop() {
            commands.entity(spawned.clusters[cluster as usize]).insert(Selected);
            waiting.extend(landscape.map.hierarchy.cluster(cluster).children.clone());
        }
    }
    if !selection.members.is_empty() {
        let chosen =
            nodes.iter().filter(|(_, node)| (is_new || node.is_added()) && selection.holds(node.node));
        chosen.for_each(|(entity, _)| _ = commands.entity(entity).try_insert(Selected));
    }
}

fn mark_hovered(
    mut commands: Commands,
    pointer: Res<Pointer>,
    spawned: Res<Spawned>,
    marked: Query<Entity, With<Hovered>>,
    nodes: Query<(Entity, &NodeEntity)>,
) {
    let hovered = match pointer.picked {
        Some(Picked::Mark(Thing::Node(node))) => {
            nodes.iter().find(|(_, own)| own.node == node).map(|(entity, _)| entity)
        }
        Some(Picked::Mark(Thing::Cluster(cluster)) | Picked::Ground(_, Some(cluster))) => {
            spawned.clusters.get(cluster as usize).copied()
        }
        _ => None,
    };
    for entity in marked.iter().filter(|&entity| Some(entity) != hovered) {
        commands.entity(entity).try_remove::<Hovered>();
    }
    if let Some(entity) = hovered.filter(|&entity| !marked.contains(entity)) {
        commands.entity(entity).try_insert(Hovered);
    }
}
