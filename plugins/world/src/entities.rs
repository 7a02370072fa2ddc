//! Clusters and nodes as entities, for other systems to query. Drawing does not go through them.

use bevy::prelude::*;
use orograph_graph::Hierarchy;
use orograph_scenery::Places;

use crate::{Landscape, OrographSystems, Seen};

/// Larger graphs get entities for their clusters only.
const MOST_NODE_ENTITIES: usize = 100_000;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (respawn, set_places).chain().in_set(OrographSystems::Entities));
}

/// A cluster. It has a `Name`, and is a child of the cluster around it.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq)]
#[require(Place)]
#[non_exhaustive]
pub struct ClusterEntity {
    /// Its number in the hierarchy.
    pub cluster: u32,
}

/// A node. It has a `Name`, and is a child of its lowest cluster.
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

fn respawn(
    mut commands: Commands,
    landscape: Res<Landscape>,
    roots: Query<Entity, (With<ClusterEntity>, Without<ChildOf>)>,
    mut seen: Local<Seen<Hierarchy>>,
) {
    if !seen.is_new(&landscape.map.hierarchy) {
        return;
    }
    roots.iter().for_each(|root| commands.entity(root).despawn());
    let subject = landscape.subject();
    let mut entities: Vec<Entity> = Vec::new();
    for ((number, cluster), name) in (0..).zip(subject.hierarchy.clusters()).zip(subject.names) {
        let mut entity = commands.spawn((ClusterEntity { cluster: number }, Name::new(name.clone())));
        if number != Hierarchy::ROOT {
            entity.insert(ChildOf(entities[cluster.parent as usize]));
        }
        entities.push(entity.id());
    }
    if subject.graph.node_count() <= MOST_NODE_ENTITIES {
        let bundle = |(rank, &node): (u32, &u32)| {
            let parent = entities[subject.hierarchy.lowest_at(rank) as usize];
            (NodeEntity { node }, Name::new(subject.graph.label(node).to_owned()), ChildOf(parent))
        };
        commands.spawn_batch((0..).zip(subject.hierarchy.nodes()).map(bundle).collect::<Vec<_>>());
    }
}

fn set_places(
    landscape: Res<Landscape>,
    mut clusters: Query<(&ClusterEntity, &mut Place), Without<NodeEntity>>,
    mut nodes: Query<(&NodeEntity, &mut Place)>,
    mut seen: Local<Seen<Places>>,
) {
    if seen.is_new(&landscape.places) {
        let ranks = landscape.map.hierarchy.ranks();
        clusters
            .iter_mut()
            .for_each(|(entity, mut place)| place.0 = landscape.places.cluster(entity.cluster));
        nodes.iter_mut().for_each(|(entity, mut place)| {
            place.0 = landscape.terrain.nodes[ranks[entity.node as usize] as usize]
        });
    }
}
