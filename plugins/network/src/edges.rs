//! Edges and links as ribbons of constant width on screen, smoothed in the shader. Hardware lines are one
//! pixel wide on any screen, and jagged without multisampling.

use bevy::asset::embedded_asset;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
};
use bevy::render::storage::ShaderBuffer;
use orograph_scenery::{EdgeMarks, Transition};
use orograph_world::{Detail, Landscape, Layer, OrographSystems, Seen, Sight};

use crate::batch::{self, CODE, GROUND_TOLERANCE, blended_material};

/// However dark the exposure, an edge may cover this share of the room around its end. Else a crowd
/// in one part of the view would blank the edges in all others.
const OWN_SHARE: f32 = 0.2;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "edges.wgsl");
    app.add_plugins(MaterialPlugin::<EdgeMaterial>::default())
        .add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw));
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default)]
struct EdgeMaterial {
    #[uniform(0)]
    style: EdgeStyle,
    #[storage(1, read_only)]
    strokes: Handle<ShaderBuffer>,
}

#[derive(ShaderType, Debug, Clone, Default)]
struct EdgeStyle {
    color: Vec3,
    opacity: f32,
    faintest: f32,
    /// 1 if edges cover what is behind them, 0 if they add light to it.
    covering: f32,
    full_length_px: f32,
    pixels_per_point: f32,
    ground_tolerance: f32,
    progress: f32,
    foreground: f32,
    own_share: f32,
}

impl Material for EdgeMaterial {
    blended_material!("edges.wgsl", Layer::Edges);

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        batch::blended_pipeline(descriptor, layout, &[CODE])
    }
}

#[derive(Component, Default)]
struct EdgeBatch {
    material: EdgeMaterial,
    transition: Seen<Transition>,
}

fn spawn(mut commands: Commands, materials: Res<Assets<EdgeMaterial>>) {
    commands.spawn((EdgeBatch::default(), batch::empty_batch("Edges", &materials)));
}

fn update(
    landscape: Res<Landscape>,
    sight: Res<Sight>,
    detail: Res<Detail>,
    entity: Single<(&mut EdgeBatch, &mut Mesh3d, &MeshMaterial3d<EdgeMaterial>, &mut Visibility)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut materials: ResMut<Assets<EdgeMaterial>>,
) -> Result {
    let (mut edges, mut mesh, handle, mut visibility) = entity.into_inner();
    let (marks, transition) = (&landscape.edges, &detail.transition);
    visibility.set_if_neq(batch::shown_if(!transition.strokes.is_empty()));
    if transition.strokes.is_empty() || !(landscape.is_changed() || sight.is_changed() || detail.is_changed())
    {
        return Ok(());
    }

    if edges.transition.is_new(transition) {
        let ribbons = transition.ribbons.clone();
        mesh.0 = meshes.add(batch::triangles(ribbons.indices).with_inserted_attribute(CODE, ribbons.codes));
        edges.material.strokes = batch::upload(&mut buffers, &transition.strokes);
    }
    let (palette, viewer, accumulates) =
        (landscape.look.palette(sight.is_below), &sight.viewer, marks.settings.accumulate);

    edges.material.style = EdgeStyle {
        color: palette.edge.linear(),
        opacity: if accumulates {
            transition.opacity(detail.progress, &landscape.scenery(), landscape.look.terrain, viewer)
                * palette.edge_strength
        } else {
            f32::MAX
        },
        faintest: palette.faintest_edge,
        covering: f32::from(!(accumulates && palette.edges_glow)),
        full_length_px: EdgeMarks::FULL_LENGTH_PT * viewer.pixels_per_point,
        pixels_per_point: viewer.pixels_per_point,
        ground_tolerance: GROUND_TOLERANCE,
        progress: detail.progress,
        own_share: OWN_SHARE * marks.settings.strength * palette.edge_strength,
        foreground: Transition::foreground(&landscape.terrain, viewer),
    };
    Ok(materials.insert(handle, edges.material.clone())?)
}
