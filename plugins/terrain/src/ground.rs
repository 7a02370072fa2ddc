//! Keeps the material of the ground in step with the landscape.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::prelude::*;

use orograph_draw::Look;
use orograph_heightfield::{Borders, ImageOverlay};
use orograph_scene::Ground;
use orograph_world::{CameraView, Landscape, LayoutTransition, OrographSystems, Quality, Seen};

use crate::material::{Features, GroundMaterial, Paint};
use crate::reduction::{self, Reduction};
use crate::textures;
use bevy::render::render_resource::TextureFormat;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn)
        .add_systems(PostUpdate, update.in_set(OrographSystems::Draw).after(reduction::choose));
}

#[derive(Component, Default)]
pub(super) struct GroundEntity {
    material: GroundMaterial,
    terrain: Seen<Ground>,
    look: Seen<Look>,
    image_overlay: Seen<Option<ImageOverlay>>,
    borders: Seen<Borders>,
}

fn spawn(mut commands: Commands, materials: Res<Assets<GroundMaterial>>) {
    let material = MeshMaterial3d(materials.reserve_handle());
    commands.spawn((
        Name::new("Ground"),
        GroundEntity::default(),
        Mesh3d::default(),
        material,
        NoFrustumCulling,
        Visibility::Hidden,
    ));
}

fn update(
    landscape: Res<Landscape>,
    camera_view: Res<CameraView>,
    quality: Res<Quality>,
    reduction: Query<&Reduction>,
    layout_transition: Res<LayoutTransition>,
    entity: Single<(&mut GroundEntity, &MeshMaterial3d<GroundMaterial>, &mut Visibility)>,

    mut images: ResMut<Assets<Image>>,

    mut materials: ResMut<Assets<GroundMaterial>>,
) -> Result {
    let (mut ground, handle, mut visibility) = entity.into_inner();
    let Some(land) = &landscape.content.ground.terrain else {
        visibility.set_if_neq(Visibility::Hidden);
        return Ok(());
    };
    let GroundEntity { material, terrain, look, image_overlay, borders } = &mut *ground;
    let (paint, features) = (
        Paint::of(
            &landscape,
            land,
            &camera_view,
            layout_transition.rise(),
            reduction.single().map_or(1, |own| own.factor),
        ),
        Features::of(&landscape, &camera_view, &quality),
    );
    if !landscape.is_changed() && (&paint, features) == (&material.paint, material.features) {
        return Ok(());
    }

    (material.paint, material.features) = (paint, features);
    if terrain.is_new(&landscape.content.ground) {
        material.surface = images.add(textures::surface(land));
        material.sunlight = images.add(textures::sunlight(land));
    }
    if look.is_new(&landscape.content.look) {
        material.ramps = images.add(textures::ramps(&landscape.content.look));
    }
    if image_overlay.is_new(&landscape.content.image_overlay) {
        material.image_overlay = landscape
            .content
            .image_overlay
            .as_ref()
            .as_ref()
            .map(|image_overlay| images.add(textures::image_overlay(image_overlay)));
    }
    if borders.is_new(&landscape.content.borders) {
        material.border_cells =
            images.add(textures::list(&landscape.content.borders.cells, TextureFormat::R32Uint));
        material.border_records =
            images.add(textures::list(&landscape.content.borders.records, TextureFormat::Rgba32Uint));
    }
    visibility.set_if_neq(if landscape.content.look.terrain {
        Visibility::Inherited
    } else {
        Visibility::Hidden
    });
    Ok(materials.insert(handle, material.clone())?)
}
