//! Nodes as spheres and closed clusters as rings: each is a quad that faces the camera.

use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
};
use bevy::render::storage::ShaderBuffer;
use orograph_draw::shader_constants::{GROUND_TOLERANCE, LARGEST_RADIUS_PT};
use orograph_draw::{Batch, quad_indices};
use orograph_scene::Highlight;
use orograph_world::{CameraView, Layer, OrographSystems, Seen, embed_shader};

use crate::batch::{self, CODE, Marks, Tier, blended_material};

pub(super) fn plugin(app: &mut App) {
    embed_shader(app, "orograph_network/nodes.wgsl", include_str!("../../../assets/shaders/nodes.wgsl"));
    app.add_plugins(MaterialPlugin::<NodeMaterial>::default())
        .add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw));
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
#[bind_group_data(Tier)]
struct NodeMaterial {
    tier: Tier,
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
    least_opacity: f32,
    speck_shading: f32,
    casing_px: f32,
    progress: f32,
    /// What multiplies the opacity of dots that are lit, and of those that are dimmed.
    presences: Vec2,
    halo: Vec3,
}

impl From<&NodeMaterial> for Tier {
    fn from(material: &NodeMaterial) -> Self {
        material.tier
    }
}

impl Material for NodeMaterial {
    blended_material!("nodes.wgsl", |material| if material.tier == Tier::Lit {
        Layer::LitNodes
    } else {
        Layer::Nodes
    });

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        match key.bind_group_data {
            Tier::Plain => {
                descriptor.depth_stencil.iter_mut().for_each(|depth| depth.depth_write_enabled = Some(true))
            }
            Tier::Lit => batch::ignore_depth(descriptor),
        }
        batch::blended_pipeline(descriptor, layout, &[CODE])
    }
}

#[derive(Component, Default)]
struct NodeBatch {
    tier: Tier,
    shown: Seen<Batch>,
    sprites: Handle<ShaderBuffer>,
}

fn spawn(mut commands: Commands, materials: Res<Assets<NodeMaterial>>) {
    for (tier, name) in [(Tier::Plain, "Nodes"), (Tier::Lit, "Lit nodes")] {
        commands.spawn((NodeBatch { tier, ..default() }, batch::empty_batch(name, &materials)));
    }
}

fn update(
    marks: Marks,
    camera_view: Res<CameraView>,
    batches: Query<(&mut NodeBatch, &mut Mesh3d, &MeshMaterial3d<NodeMaterial>, &mut Visibility)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut materials: ResMut<Assets<NodeMaterial>>,
) -> Result {
    for (mut nodes, mut mesh, handle, mut visibility) in batches {
        let (tier, shown) = (nodes.tier, marks.of(nodes.tier));
        let count = shown.sprites.len() as u32;
        visibility.set_if_neq(batch::shown_if(count > 0));
        if count == 0 {
            continue;
        }
        if nodes.shown.is_new(&shown) {
            let indices = (0..count).flat_map(|sprite| quad_indices(4 * sprite)).collect();
            mesh.0 = meshes
                .add(batch::triangles(indices).with_inserted_attribute(CODE, Vec::from_iter(0..4 * count)));
            nodes.sprites = batch::upload(&mut buffers, &shown.sprites);
        }

        let (pixels_per_point, presence) =
            (camera_view.camera.pixels_per_point, if tier == Tier::Lit { 1.0 } else { marks.presence() });
        let shading = marks.landscape.view_context().node_shading(camera_view.is_below);
        let style = NodeStyle {
            least_opacity: shading.least_opacity,
            speck_shading: shading.speck_shading,
            casing_px: shading.casing_pt * pixels_per_point,
            largest_radius_px: LARGEST_RADIUS_PT * pixels_per_point,
            pixels_per_point,
            ground_tolerance: if marks.landscape.content.look.terrain { GROUND_TOLERANCE } else { 0.0 },
            progress: marks.current.frame().progress,
            stand_alone: f32::from(!marks.landscape.content.look.terrain),
            presences: Vec2::new(1.0, 1.0 - marks.landscape.content.dim) * presence,
            halo: Highlight::ACCENT.linear(),
        };
        let material = NodeMaterial { tier, style, sprites: nodes.sprites.clone() };
        if materials.get(handle) != Some(&material) {
            materials.insert(handle, material)?;
        }
    }
    Ok(())
}
