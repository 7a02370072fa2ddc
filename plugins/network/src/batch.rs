//! What the batches share: the way they are set up.

use std::sync::Arc;

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::system::SystemParam;
use bevy::mesh::{Indices, MeshVertexAttribute, MeshVertexBufferLayoutRef, PrimitiveTopology, VertexFormat};
use bevy::prelude::*;
use bevy::render::render_resource::{
    BlendState, CompareFunction, RenderPipelineDescriptor, SpecializedMeshPipelineError,
};
use bevy::render::storage::ShaderBuffer;
use bytemuck::Pod;
use orograph_draw::Batch;
use orograph_world::{CurrentFrame, Landscape, LayoutTransition, bare_pipeline};

/// The number of an element and of one of its corners, packed as its shader describes.
pub const CODE: MeshVertexAttribute = MeshVertexAttribute::new("Code", 0x6f72_6f01, VertexFormat::Uint32);

/// Dots and lines are each drawn twice: those of the level of detail among the hills, and the lit
/// ones over everything.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Tier {
    #[default]
    Plain,
    Lit,
}

/// What the tiers draw.
#[derive(SystemParam)]
pub struct Marks<'w> {
    pub landscape: Res<'w, Landscape>,
    pub current: Res<'w, CurrentFrame>,
    layout_transition: Res<'w, LayoutTransition>,
}

impl Marks<'_> {
    pub fn of(&self, tier: Tier) -> Arc<Batch> {
        match tier {
            Tier::Plain if self.presence() == 0.0 => Arc::default(),
            Tier::Plain => self.current.frame().list().marks.clone(),
            Tier::Lit if self.presence() == 1.0 => self.current.frame().list().lit.clone(),
            Tier::Lit => self.layout_transition.swarm().unwrap_or_default().into(),
        }
    }

    /// How much of the plain tier shows.
    pub fn presence(&self) -> f32 {
        1.0 - self.layout_transition.fade()
    }

    pub fn is_changed(&self) -> bool {
        self.current.changes().marks || self.layout_transition.is_changed()
    }
}

/// Makes a pipeline draw over all that is there.
pub fn ignore_depth(descriptor: &mut RenderPipelineDescriptor) {
    descriptor.depth_stencil.iter_mut().for_each(|depth| depth.depth_compare = Some(CompareFunction::Always));
}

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
            let layer: fn(&Self) -> Layer = $layer;
            layer(self).sort_bias()
        }
    };
}
// A macro gets a path only by a `use` after it.
pub(crate) use blended_material;
