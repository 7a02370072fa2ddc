use bevy::mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef, VertexFormat};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
};

use bevy::shader::{ShaderDefVal, ShaderRef};
use orograph_atlas::Scene;
use orograph_heightfield::{Field, SUN, Terrain};
use orograph_layout::Warp;
use orograph_world::{CameraView, Quality, bare_pipeline, embed_shader};

/// See [`TerrainMesh::mounds`](orograph_heightfield::TerrainMesh::mounds).
pub const MOUNDS: MeshVertexAttribute =
    MeshVertexAttribute::new("Mounds", 0x6f72_6f04, VertexFormat::Float32x3);

const SHADER: &str = "embedded://orograph_terrain/ground.wgsl";

pub(super) fn plugin(app: &mut App) {
    embed_shader(app, "orograph_terrain/ground.wgsl", include_str!("../../../assets/shaders/ground.wgsl"));
    app.add_plugins(MaterialPlugin::<GroundMaterial>::default());
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default)]
#[bind_group_data(Features)]
pub(super) struct GroundMaterial {
    #[uniform(0)]
    pub paint: Paint,
    #[texture(1)]
    #[sampler(2)]
    pub surface: Handle<Image>,
    #[texture(3)]
    pub sunlight: Handle<Image>,
    #[texture(4)]
    pub ramps: Handle<Image>,

    #[texture(5)]
    #[sampler(6)]
    pub image_overlay: Option<Handle<Image>>,
    #[texture(7, sample_type = "u_int")]
    pub border_cells: Handle<Image>,
    #[texture(8, sample_type = "u_int")]
    pub border_records: Handle<Image>,
    pub features: Features,
}

/// The optional parts of the shader. A software renderer pays for a branch even if no pixel takes it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Features {
    below: bool,
    circles: bool,
    /// The number of shears in the warp of the cells, if those show.
    cells: Option<u32>,
    contours: bool,
    image_overlay: bool,
    coarse: bool,
    cut_out: bool,
}

impl Features {
    pub fn of(scene: &Scene, camera_view: &CameraView, quality: &Quality) -> Self {
        let (look, cells) = (&scene.content.look, scene.map.layout.cells.as_ref());
        Self {
            below: camera_view.is_below,
            circles: look.shows_regions() && cells.is_none(),
            cells: cells.filter(|_| look.shows_regions()).map(|cells| cells.warp.shears.len() as u32),
            contours: look.contours,
            image_overlay: scene.content.image_overlay.is_some(),
            coarse: !quality.fine_shading,
            cut_out: is_cut_out(scene, quality),
        }
    }
}

/// Whether sky and open sea are left transparent, as they never are in a window.
pub(super) fn is_cut_out(scene: &Scene, quality: &Quality) -> bool {
    scene.settings.figure.transparent && !quality.is_live()
}

impl From<&GroundMaterial> for Features {
    fn from(material: &GroundMaterial) -> Self {
        material.features
    }
}

/// Mirrors `Paint` in the shader.
#[derive(ShaderType, Debug, Clone, Default, PartialEq)]
pub(super) struct Paint {
    sun_direction: Vec3,
    extent: f32,
    sunlight: Vec3,
    natural: f32,
    skylight: Vec3,
    roughness: f32,
    haze: Vec3,
    tint: f32,
    line: Vec3,
    borders: f32,
    image_corners: Vec4,
    haziness: f32,
    border_side: u32,
    pixels_per_point: f32,
    image_wraps: f32,
    dim: f32,
    rise: f32,
    peak_height: f32,
    tint_from_pt: f32,
    shears: [Vec4; Warp::MOST_SHEARS],
}

impl Paint {
    /// `reduction` is how many of the camera's pixels, along each side, share one of the ground.
    pub fn of(scene: &Scene, terrain: &Terrain, camera_view: &CameraView, rise: f32, reduction: u32) -> Self {
        let (look, palette) = (&scene.content.look, scene.content.look.palette(camera_view.is_below));
        let [low, high] = scene
            .content
            .image_overlay
            .as_ref()
            .as_ref()
            .map_or([Vec2::ZERO, Vec2::ONE], |image_overlay| image_overlay.corners);
        Self {
            sun_direction: SUN,
            extent: Field::EXTENT,
            sunlight: palette.sunlight,
            natural: look.natural,
            skylight: palette.skylight,
            roughness: scene.settings.terrain.erosion,
            haze: palette.haze.linear(),
            tint: look.tint,
            line: palette.line.linear(),
            borders: f32::from(look.borders),
            image_corners: Vec4::from((low, high)),
            haziness: palette.haziness,
            border_side: scene.content.borders.side,
            pixels_per_point: camera_view.camera.pixels_per_point / reduction as f32,
            image_wraps: f32::from(
                scene.content.image_overlay.iter().any(|image_overlay| image_overlay.wraps),
            ),
            dim: scene.content.dim,
            rise,
            peak_height: terrain.peak_height,
            tint_from_pt: scene.view_context().tint_from_pt(),
            shears: std::array::from_fn(|index| {
                let shear = scene.map.layout.cells.as_ref().and_then(|cells| cells.warp.shears.get(index));
                shear.map_or(Vec4::ZERO, |shear| shear.numbers().into())
            }),
        }
    }
}

impl Material for GroundMaterial {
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
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let Features { below, circles, cells, contours, image_overlay, coarse, cut_out } =
            key.bind_group_data;
        let features = [
            ("BELOW", below),
            ("CIRCLES", circles),
            ("CONTOURS", contours),
            ("DRAPE", image_overlay),
            ("COARSE", coarse),
            ("CUT_OUT", cut_out),
        ];
        let names = features.into_iter().filter(|&(_, is_on)| is_on).map(|(name, _)| name.into());
        // A loop of a fixed length is unrolled, which software rendering needs.
        let names = names.chain(cells.map(|count| ShaderDefVal::UInt("SHEARS".into(), count)));
        descriptor.vertex.shader_defs.extend(names.clone());
        descriptor.fragment.iter_mut().for_each(|fragment| fragment.shader_defs.extend(names.clone()));
        bare_pipeline(descriptor, layout, &[Mesh::ATTRIBUTE_POSITION, MOUNDS])
    }
}
