//! The scenery's arrays as textures.

use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use orograph_scenery::{Drape, Look, Terrain};
use orograph_stage::{Noise, rng_for};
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

/// One row each for land, sea and underside.
pub fn ramps(look: &Look) -> Image {
    const WIDTH: u32 = 512;
    let rows = [&look.land, &look.sea, &look.underside];
    let texels = rows
        .iter()
        .flat_map(|ramp| (0..WIDTH).map(|column| ramp.at((column as f32 + 0.5) / WIDTH as f32).packed(1.0)));
    image_of(
        [WIDTH, rows.len() as u32],
        TextureFormat::Rgba8UnormSrgb,
        texels.flat_map(u32::to_le_bytes).collect(),
    )
}

/// A repeating tile of noise: the slope of its ridged form in red and green, and its value in blue.
pub fn grain() -> Image {
    const SIDE: u32 = 512;
    let (noise, step) = (Noise::new(&mut rng_for(0, 2)), Noise::PERIOD / SIDE as f32);
    let texel = |index: u32| {
        let (x, y) = ((index % SIDE) as f32 * step, (index / SIDE) as f32 * step);
        let ridged = |dx: f32, dy: f32| -noise.at(x + dx * step, y + dy * step).abs();
        let slope =
            Vec2::new(ridged(0.5, 0.0) - ridged(-0.5, 0.0), ridged(0.0, 0.5) - ridged(0.0, -0.5)) / step;
        [slope.x / 2.0, slope.y / 2.0, noise.at(x, y), 1.0].map(|value| (127.5 * (value + 1.0)).round() as u8)
    };
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(ImageAddressMode::Repeat);
    let image = image_of([SIDE; 2], TextureFormat::Rgba8Unorm, (0..SIDE * SIDE).flat_map(texel).collect());
    Image { sampler: ImageSampler::Descriptor(sampler), ..image }
}

pub fn drape(drape: &Drape) -> Image {
    let mut image = image_of(drape.size, TextureFormat::Rgba8UnormSrgb, drape.mipmaps.concat());
    image.texture_descriptor.mip_level_count = drape.mipmaps.len() as u32;
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        anisotropy_clamp: 8,
        ..ImageSamplerDescriptor::linear()
    });
    image
}
