//! The sky above the horizon, and the background wherever there is neither sky nor ground.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::mesh::{MeshVertexBufferLayoutRef, PrimitiveTopology};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;
use orograph_heightfield::TerrainMesh;
use orograph_world::{
    CameraView, Landscape, MapCamera, OrographSystems, Quality, bare_pipeline, embed_shader, linear,
};

use crate::material::is_cut_out;

const SHADER: &str = "embedded://orograph_terrain/sky.wgsl";

pub(super) fn plugin(app: &mut App) {
    embed_shader(app, "orograph_terrain/sky.wgsl", include_str!("../../../assets/shaders/sky.wgsl"));
    app.add_plugins(MaterialPlugin::<SkyMaterial>::default())
        .add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw));
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
struct SkyMaterial {
    #[uniform(0)]
    haze: LinearRgba,
    #[uniform(0)]
    zenith: LinearRgba,
}

impl Material for SkyMaterial {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        bare_pipeline(descriptor, layout, &[Mesh::ATTRIBUTE_POSITION])
    }
}

fn spawn(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<SkyMaterial>>,
) {
    // A tent that stands on the sea. With no floor, it costs nothing unless the horizon is in view.
    let feet = [Vec3::X, Vec3::Z, Vec3::NEG_X, Vec3::NEG_Z, Vec3::X];
    let walls = feet.array_windows().flat_map(|&[left, right]| [left, right, Vec3::Y]);
    let corners: Vec<Vec3> = walls.map(|corner| corner * TerrainMesh::APRON_SCALE).collect();
    let tent = Mesh::new(PrimitiveTopology::TriangleList, default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners);
    let material = MeshMaterial3d(materials.add(SkyMaterial::default()));
    commands.spawn((
        Name::new("Sky"),
        Mesh3d(meshes.add(tent)),
        material,
        NoFrustumCulling,
        Visibility::Hidden,
    ));
}

fn update(
    landscape: Res<Landscape>,
    camera_view: Res<CameraView>,
    quality: Res<Quality>,
    sky: Single<(&MeshMaterial3d<SkyMaterial>, &mut Visibility)>,
    mut camera: Single<&mut Camera, With<MapCamera>>,
    mut materials: ResMut<Assets<SkyMaterial>>,
) -> Result {
    let (handle, mut visibility) = sky.into_inner();
    let palette = landscape.content.look.palette(camera_view.is_below);
    let [haze, zenith] = match is_cut_out(&landscape, &quality) {
        true => [LinearRgba::NONE; 2],
        false => [palette.haze, palette.zenith].map(linear),
    };
    let material = SkyMaterial { haze, zenith };
    if materials.get(handle) != Some(&material) {
        camera.clear_color = ClearColorConfig::Custom(material.haze.into());
        *visibility =
            if material.haze == material.zenith { Visibility::Hidden } else { Visibility::Inherited };
        materials.insert(handle, material)?;
    }
    Ok(())
}
