//! What the batches share: the way they are set up.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::mesh::{Indices, MeshVertexAttribute, MeshVertexBufferLayoutRef, PrimitiveTopology, VertexFormat};
use bevy::prelude::*;
use bevy::render::render_resource::{BlendState, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::render::storage::ShaderBuffer;

use bytemuck::Pod;
use orograph_world::bare_pipeline;

/// The number of an element and of one of its corners, packed as its shader describes.
pub const CODE: MeshVertexAttribute = MeshVertexAttribute::new("Code", 0x6f72_6f01, VertexFormat::Uint32);

/// How far dots and lines are drawn in front of where they are, as a share of their distance, so
/// that the mesh of the ground does not cut them where it is a little too high.
pub const GROUND_TOLERANCE: f32 = 0.012;

pub fn upload<T: Pod>(buffers: &mut Assets<ShaderBuffer>, items: &[T]) -> Handle<ShaderBuffer> {
    buffers.add(ShaderBuffer::new(bytemuck::cast_slice(items), RenderAssetUsages::RENDER_WORLD))
}

/// A hidden batch whose mesh and material are still to come.
pub fn empty_batch<M: Material>(name: &'static str, materials: &Assets<M>) -> impl Bundle {
    (
        Name::new(name),
        Mesh3d::default(),
        MeshMaterial3d(materials.reserve_handle()),
        NoFrustumCulling,
        Visibility::Hidden,
    )
}

pub fn shown_if(is_shown: bool) -> Visibility {
    if is_shown { Visibility::Inherited } else { Visibility::Hidden }
}

/// The two triangles between a pair of vertices and the next pair.
pub fn quad_indices(first: u32) -> [u32; 6] {
    [0, 1, 2, 2, 1, 3].map(|corner| first + corner)
}

pub fn triangles(indices: Vec<u32>) -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_indices(Indices::U32(indices))
}

/// A pipeline that blends premultiplied colour: with an alpha of zero, a shader adds light.
pub fn blended_pipeline(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    attributes: &[MeshVertexAttribute],
) -> Result<(), SpecializedMeshPipelineError> {
    for target in descriptor.fragment.iter_mut().flat_map(|fragment| &mut fragment.targets).flatten() {
        target.blend = Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    }
    bare_pipeline(descriptor, layout, attributes)
}

/// The parts of `impl Material` that every batch has alike.
macro_rules! blended_material {
    ($shader:literal, $layer:expr) => {
        fn vertex_shader() -> bevy::shader::ShaderRef {
            concat!("embedded://orograph_network/", $shader).into()
        }

        fn fragment_shader() -> bevy::shader::ShaderRef {
            Self::vertex_shader()
        }

        fn alpha_mode(&self) -> AlphaMode {
            AlphaMode::Blend
        }

        fn depth_bias(&self) -> f32 {
            $layer.sort_bias()
        }
    };
}
pub(crate) use blended_material;
