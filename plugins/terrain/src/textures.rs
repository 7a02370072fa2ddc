//! The scene's arrays as textures.

use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use orograph_draw::Look;
use orograph_draw::shader_constants::LIST_WIDTH;
use orograph_draw::shader_constants::RAMP_WIDTH;
use orograph_heightfield::{ImageOverlay, Terrain};
use orograph_world::image_of;

pub fn surface(terrain: &Terrain) -> Image {
    image_of(
        [terrain.levels.side() as u32; 2],
        TextureFormat::Rgba16Float,
        bytemuck::cast_slice(&terrain.surface).to_vec(),
    )
}

pub fn sunlight(terrain: &Terrain) -> Image {
    image_of([terrain.levels.side() as u32; 2], TextureFormat::R8Unorm, terrain.sunlight.clone())
}

pub fn ramps(look: &Look) -> Image {
    image_of([RAMP_WIDTH, 3], TextureFormat::Rgba8Unorm, look.ramp_texels())
}

/// A list, in rows of [`LIST_WIDTH`]. Software renderers read a texture several times as fast as a storage buffer.
pub fn list<T: bytemuck::Pod>(items: &[T], format: TextureFormat) -> Image {
    let rows = items.len().div_ceil(LIST_WIDTH as usize).max(1);
    let mut bytes = bytemuck::cast_slice(items).to_vec();
    bytes.resize(rows * LIST_WIDTH as usize * size_of::<T>(), 0);
    image_of([LIST_WIDTH, rows as u32], format, bytes)
}

pub fn image_overlay(image_overlay: &ImageOverlay) -> Image {
    let mut image =
        image_of(image_overlay.size, TextureFormat::Rgba8UnormSrgb, image_overlay.mipmaps.concat());
    image.texture_descriptor.mip_level_count = image_overlay.mipmaps.len() as u32;
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        anisotropy_clamp: 8,
        address_mode_u: if image_overlay.wraps {
            ImageAddressMode::Repeat
        } else {
            ImageAddressMode::ClampToEdge
        },
        ..ImageSamplerDescriptor::linear()
    });
    image
}
