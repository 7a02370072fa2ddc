//! Edges as ribbons of constant width on screen, smoothed in the shader. Hardware lines are one
//! pixel wide on any screen, and jagged without multisampling.

use bevy::asset::embedded_asset;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
};
use bevy::render::storage::ShaderBuffer;
use orograph_scenery::{EdgeMark, EdgeMarks, EdgeShape};
use orograph_world::{Landscape, Layer, OrographSystems, Seen, Sight};

use crate::batch::{self, CODE, NodePositions, blended_material};

/// A vertex is at one of this many steps along its edge; the next number is the arrowhead.
const STEPS: u32 = 32;
const ARROWHEAD: u32 = STEPS + 1;
/// Arcs get fewer pieces until they have no more than this in all.
const MOST_PIECES: usize = 3_000_000;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "edges.wgsl");
    app.add_plugins(MaterialPlugin::<EdgeMaterial>::default())
        .add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw).after(batch::upload_positions));
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default)]
struct EdgeMaterial {
    #[uniform(0)]
    style: EdgeStyle,
    #[storage(1, read_only)]
    positions: Handle<ShaderBuffer>,
    /// The two ends, the colour and the width of each edge.
    #[storage(2, read_only)]
    marks: Handle<ShaderBuffer>,
    #[storage(3, read_only)]
    lifts: Handle<ShaderBuffer>,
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
    marks: Seen<EdgeMarks>,
    lifts: Seen<Vec<f32>>,
}

fn spawn(mut commands: Commands, materials: Res<Assets<EdgeMaterial>>) {
    commands.spawn((EdgeBatch::default(), batch::empty_batch("Edges", &materials)));
}

fn update(
    landscape: Res<Landscape>,
    sight: Res<Sight>,
    positions: Res<NodePositions>,
    entity: Single<(&mut EdgeBatch, &mut Mesh3d, &MeshMaterial3d<EdgeMaterial>, &mut Visibility)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut materials: ResMut<Assets<EdgeMaterial>>,
) -> Result {
    let (mut edges, mut mesh, handle, mut visibility) = entity.into_inner();
    let (marks, terrain) = (&landscape.edges, &landscape.terrain);
    visibility.set_if_neq(batch::shown_if(!marks.edges.is_empty()));
    if marks.edges.is_empty() || !(landscape.is_changed() || sight.is_changed()) {
        return Ok(());
    }

    if edges.marks.is_new(marks) {
        let record = |edge: &EdgeMark| {
            [
                edge.ends[0],
                edge.ends[1],
                edge.color.map_or(0, |color| color.packed(1.0)),
                edge.width_pt.to_bits(),
            ]
        };
        edges.material.marks =
            batch::upload(&mut buffers, &marks.edges.iter().map(record).collect::<Vec<_>>());
        mesh.0 = meshes.add(ribbons(marks, &landscape.map.layout.positions));
    }
    if edges.lifts.is_new(&landscape.lifts) {
        edges.material.lifts = batch::upload(&mut buffers, &landscape.lifts);
    }
    let (palette, viewer, accumulates) =
        (landscape.look.palette(sight.is_below), &sight.viewer, marks.settings.accumulate);
    edges.material.positions = positions.0.clone();
    edges.material.style = EdgeStyle {
        color: palette.edge.linear(),
        opacity: if accumulates {
            marks.opacity(terrain, landscape.look.terrain, viewer) * palette.edge_strength
        } else {
            f32::MAX
        },
        faintest: palette.faintest_edge,
        covering: f32::from(!(accumulates && palette.edges_glow)),
        full_length_px: EdgeMarks::FULL_LENGTH_PT * viewer.pixels_per_point,
        pixels_per_point: viewer.pixels_per_point,
        ground_tolerance: terrain.mesh.tolerance,
    };
    Ok(materials.insert(handle, edges.material.clone())?)
}

/// A strip for each edge, in more pieces the longer its arc, and a triangle for each arrowhead.
fn ribbons(marks: &EdgeMarks, positions: &[Vec2]) -> Mesh {
    let most_pieces = (MOST_PIECES / marks.edges.len()).clamp(2, STEPS as usize) as f32;
    // The arcs of a small graph are seen larger, and can afford to be smoother.
    let pieces_per_unit = if marks.edges.len() < 20_000 { 100.0 } else { 32.0 };
    let (mut codes, mut indices) = (Vec::new(), Vec::new());
    for (number, edge) in (0u32..).zip(&marks.edges) {
        let code = |step: u32, side: u32| number << 7 | step << 1 | side;
        let length = positions[edge.ends[0] as usize].distance(positions[edge.ends[1] as usize]);
        let pieces = match marks.settings.shape {
            EdgeShape::Straight => 1,
            _ => (length.sqrt() * pieces_per_unit).max(4.0).min(most_pieces) as u32,
        };
        indices.extend((0..pieces).flat_map(|piece| batch::quad_indices(codes.len() as u32 + 2 * piece)));
        codes.extend((0..=pieces).flat_map(|piece| [0, 1].map(|side| code(piece * STEPS / pieces, side))));
        if edge.directed {
            indices.extend([0, 1, 2].map(|corner| codes.len() as u32 + corner));
            codes.extend([code(ARROWHEAD, 0), code(ARROWHEAD, 1), code(ARROWHEAD + 1, 0)]);
        }
    }
    batch::triangles(indices).with_inserted_attribute(CODE, codes)
}
