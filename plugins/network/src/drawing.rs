//! The shapes of the display list, as batches of triangles that arrive shaped and sorted: the opaque, the rest, spheres and ties.
//!
//! Unlike dots and lines they are uploaded in every frame that moves, since their shape and their order follow
//! the camera. The budgets bound that.

use bevy::asset::embedded_asset;
use bevy::mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef, VertexFormat};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use orograph_world::{Layer, OrographSystems};

use crate::batch::{self, CODE, Marks, blended_material};
use orograph_draw::shader_constants::GROUND_TOLERANCE;

const SHAPE: MeshVertexAttribute = MeshVertexAttribute::new("Shape", 0x6f72_6f09, VertexFormat::Float32x4);

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "drawing.wgsl");
    app.add_plugins(MaterialPlugin::<ShapeMaterial>::default())
        .add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw));
}

#[derive(Component, Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Solid,
    Sheer,
    Round,
    Ties,
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, PartialEq)]
#[bind_group_data(Kind)]
struct ShapeMaterial {
    kind: Kind,
    layer: Layer,
    #[uniform(0)]
    presence: f32,
    #[uniform(0)]
    ground_tolerance: f32,
}

impl From<&ShapeMaterial> for Kind {
    fn from(material: &ShapeMaterial) -> Self {
        material.kind
    }
}

impl Material for ShapeMaterial {
    blended_material!("drawing.wgsl", |material| material.layer);

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let is_solid = matches!(key.bind_group_data, Kind::Solid | Kind::Round);
        if key.bind_group_data == Kind::Ties {
            batch::ignore_depth(descriptor);
        }
        let entry = if key.bind_group_data == Kind::Round { "sphere" } else { "fragment" };
        descriptor.fragment.iter_mut().for_each(|fragment| fragment.entry_point = Some(entry.into()));
        descriptor.depth_stencil.iter_mut().for_each(|depth| depth.depth_write_enabled = Some(is_solid));
        batch::blended_pipeline(descriptor, layout, &[Mesh::ATTRIBUTE_POSITION, SHAPE, CODE])
    }
}

fn spawn(mut commands: Commands, materials: Res<Assets<ShapeMaterial>>) {
    for (kind, name) in [
        (Kind::Solid, "Opaque surfaces"),
        (Kind::Sheer, "Surfaces and bundles"),
        (Kind::Round, "Spheres"),
        (Kind::Ties, "Ties"),
    ] {
        commands.spawn((kind, batch::empty_batch(name, &materials)));
    }
}

fn update(
    marks: Marks,

    batches: Query<(&Kind, &mut Mesh3d, &MeshMaterial3d<ShapeMaterial>, &mut Visibility)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ShapeMaterial>>,
) -> Result {
    let frame = marks.current.frame();
    let mut soups = marks.current.changes().shapes.then(|| frame.list().soups(&frame.camera));
    for (&kind, mut mesh, handle, mut visibility) in batches {
        if let Some(soup) = soups.as_mut().map(|soups| std::mem::take(&mut soups[kind as usize])) {
            visibility.set_if_neq(batch::shown_if(!soup.indices.is_empty()));
            if !soup.indices.is_empty() {
                let triangles = batch::triangles(soup.indices)
                    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, soup.offsets);
                mesh.0 = meshes.add(
                    triangles
                        .with_inserted_attribute(SHAPE, soup.shapes)
                        .with_inserted_attribute(CODE, soup.colors),
                );
            }
        }
        let material = ShapeMaterial {
            kind,
            layer: match kind {
                Kind::Round => Layer::Nodes,
                Kind::Ties => Layer::Ties,
                Kind::Sheer if frame.list().is_deep => Layer::Veils,
                _ => Layer::Curves,
            },
            presence: if frame.is_morphing { 1.0 } else { marks.presence() },
            ground_tolerance: if marks.landscape.content.look.terrain { 2.0 * GROUND_TOLERANCE } else { 0.0 },
        };
        if materials.get(handle) != Some(&material) {
            materials.insert(handle, material)?;
        }
    }
    Ok(())
}
