//! Nodes as spheres: each is a quad that faces the camera and is shaded as if it were round.

use bevy::asset::embedded_asset;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
};
use bevy::render::storage::ShaderBuffer;
use orograph_scenery::NodeMarks;
use orograph_world::{Landscape, Layer, OrographSystems, Seen, Sight};

use crate::batch::{self, CODE, NodePositions, blended_material};

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "nodes.wgsl");
    app.add_plugins(MaterialPlugin::<NodeMaterial>::default())
        .add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw).after(batch::upload_positions));
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
struct NodeMaterial {
    #[uniform(0)]
    style: NodeStyle,
    #[storage(1, read_only)]
    positions: Handle<ShaderBuffer>,
    /// The radius and the colour of each node.
    #[storage(2, read_only)]
    marks: Handle<ShaderBuffer>,
}

#[derive(ShaderType, Debug, Clone, Default, PartialEq)]
struct NodeStyle {
    largest_radius_px: f32,
    pixels_per_point: f32,
    ground_tolerance: f32,
    /// 1 if the nodes alone must show the shape of the land, so that none may fade away.
    stand_alone: f32,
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
    seen: Seen<NodeMarks>,
    marks: Handle<ShaderBuffer>,
    count: u32,
}

fn spawn(mut commands: Commands, materials: Res<Assets<NodeMaterial>>) {
    commands.spawn((NodeBatch::default(), batch::empty_batch("Nodes", &materials)));
}

fn update(
    landscape: Res<Landscape>,
    sight: Res<Sight>,
    positions: Res<NodePositions>,
    entity: Single<(&mut NodeBatch, &mut Mesh3d, &MeshMaterial3d<NodeMaterial>, &mut Visibility)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut materials: ResMut<Assets<NodeMaterial>>,
) -> Result {
    let (mut nodes, mut mesh, handle, mut visibility) = entity.into_inner();
    if nodes.seen.is_new(&landscape.nodes) {
        let marks = landscape.nodes.radii.iter().zip(&landscape.nodes.colors);
        let marks: Vec<[u32; 2]> =
            marks.map(|(radius, color)| [radius.to_bits(), color.packed(1.0)]).collect();
        nodes.marks = batch::upload(&mut buffers, &marks);
        if std::mem::replace(&mut nodes.count, marks.len() as u32) != nodes.count {
            let indices = (0..nodes.count).flat_map(|rank| batch::quad_indices(4 * rank)).collect();
            mesh.0 = meshes.add(
                batch::triangles(indices)
                    .with_inserted_attribute(CODE, (0..4 * nodes.count).collect::<Vec<u32>>()),
            );
        }
        *visibility = batch::shown_if(landscape.settings.nodes.show);
    }

    let pixels_per_point = sight.viewer.pixels_per_point;
    let style = NodeStyle {
        largest_radius_px: NodeMarks::LARGEST_RADIUS_PT * pixels_per_point,
        pixels_per_point,
        ground_tolerance: landscape.terrain.mesh.tolerance,
        stand_alone: f32::from(!landscape.look.terrain),
    };
    let material = NodeMaterial { style, positions: positions.0.clone(), marks: nodes.marks.clone() };
    if materials.get(handle) != Some(&material) {
        materials.insert(handle, material)?;
    }
    Ok(())
}
