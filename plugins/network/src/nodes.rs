//! Nodes as spheres and closed clusters as rings: each is a quad that faces the camera.

use bevy::asset::embedded_asset;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
};
use bevy::render::storage::ShaderBuffer;
use orograph_scenery::{NodeMarks, Transition};
use orograph_world::{Detail, Landscape, Layer, OrographSystems, Seen, Sight};

use crate::batch::{self, CODE, GROUND_TOLERANCE, blended_material};

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "nodes.wgsl");
    app.add_plugins(MaterialPlugin::<NodeMaterial>::default())
        .add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw));
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
struct NodeMaterial {
    #[uniform(0)]
    style: NodeStyle,
    #[storage(1, read_only)]
    sprites: Handle<ShaderBuffer>,
}

#[derive(ShaderType, Debug, Clone, Default, PartialEq)]
struct NodeStyle {
    largest_radius_px: f32,
    pixels_per_point: f32,
    ground_tolerance: f32,
    /// 1 if the nodes alone must show the shape of the land, so that none may fade away.
    stand_alone: f32,
    progress: f32,
}

impl Material for NodeMaterial {
    blended_material!("nodes.wgsl", Layer::Nodes);

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        descriptor.depth_stencil.iter_mut().for_each(|depth| depth.depth_write_enabled = Some(true));
        batch::blended_pipeline(descriptor, layout, &[CODE])
    }
}

#[derive(Component, Default)]
struct NodeBatch {
    transition: Seen<Transition>,
    sprites: Handle<ShaderBuffer>,
}

fn spawn(mut commands: Commands, materials: Res<Assets<NodeMaterial>>) {
    commands.spawn((NodeBatch::default(), batch::empty_batch("Nodes", &materials)));
}

fn update(
    landscape: Res<Landscape>,
    sight: Res<Sight>,
    detail: Res<Detail>,
    entity: Single<(&mut NodeBatch, &mut Mesh3d, &MeshMaterial3d<NodeMaterial>, &mut Visibility)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut materials: ResMut<Assets<NodeMaterial>>,
) -> Result {
    let (mut nodes, mut mesh, handle, mut visibility) = entity.into_inner();
    let sprites = &detail.transition.sprites;
    visibility.set_if_neq(batch::shown_if(!sprites.is_empty()));
    if sprites.is_empty() {
        return Ok(());
    }
    if nodes.transition.is_new(&detail.transition) {
        let count = sprites.len() as u32;
        let indices = (0..count).flat_map(|sprite| batch::quad_indices(4 * sprite)).collect();
        mesh.0 =
            meshes.add(batch::triangles(indices).with_inserted_attribute(CODE, Vec::from_iter(0..4 * count)));
        nodes.sprites = batch::upload(&mut buffers, sprites);
    }

    let pixels_per_point = sight.viewer.pixels_per_point;
    let style = NodeStyle {
        largest_radius_px: NodeMarks::LARGEST_RADIUS_PT * pixels_per_point,
        pixels_per_point,
        ground_tolerance: GROUND_TOLERANCE,
        progress: detail.progress,
        stand_alone: f32::from(!landscape.look.terrain),
    };
    let material = NodeMaterial { style, sprites: nodes.sprites.clone() };
    if materials.get(handle) != Some(&material) {
        materials.insert(handle, material)?;
    }
    Ok(())
}
