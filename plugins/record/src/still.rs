//! Takes the picture off the graphics device, one row of tiles at a time, so that a poster never has to be in memory.

use std::io::{self, Write};
use std::sync::mpsc;

use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use image::{GenericImage, GenericImageView, RgbImage, RgbaImage};
use orograph_stage::Cancelled;
use orograph_tour::Shot;
use orograph_world::{CurrentShot, FramePacing, Landscape};

use crate::{RecordError, Recorder};

impl Recorder {
    /// Draws the picture as things stand after [`Self::get_ready`], and writes it as PNG. `on_tile` gets the
    /// share that is done, and says whether to go on.
    pub fn write_png(
        &mut self,
        out: &mut dyn Write,
        mut on_tile: impl FnMut(f32) -> Result<(), Cancelled>,
    ) -> Result<(), RecordError> {
        let (size, counts) = (self.size, (self.size + self.tile_size - 1) / self.tile_size);
        let has_alpha = self.has_alpha();
        let mut encoder = png::Encoder::new(out, size.x, size.y);
        encoder.set_color(if has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_deflate_compression(png::DeflateCompression::Level(4));
        let mut file = encoder.write_header().map_err(io::Error::from)?;
        let mut rows = file.stream_writer_with_size(1 << 16).map_err(io::Error::from)?;
        for row in 0..counts.y {
            let band = self.band(row, |column| {
                on_tile((row * counts.x + column + 1) as f32 / counts.element_product() as f32)
            })?;
            for line in band.rows() {
                let bytes: Vec<u8> = match has_alpha {
                    true => line.flat_map(|pixel| straightened(pixel.0)).collect(),
                    false => {
                        line.flat_map(|&image::Rgba([red, green, blue, _])| [red, green, blue]).collect()
                    }
                };
                rows.write_all(&bytes)?;
            }
        }
        rows.finish().map_err(io::Error::from)?;
        Ok(file.finish().map_err(io::Error::from)?)
    }

    /// Gets ready to draw a shot.
    pub(crate) fn put(&mut self, shot: Shot) -> Result<(), RecordError> {
        let is_first = !self.app.world().contains_resource::<CurrentShot>();
        CurrentShot::put(self.world_mut(), shot);
        // A frame with nothing drawn uploads all that is new.
        self.set_drawing(false, None);
        self.step()?;
        if is_first { self.settle() } else { Ok(()) }
    }

    /// Draws the picture as things stand, with straight alpha.
    pub(crate) fn pixels(&mut self) -> Result<Vec<u8>, RecordError> {
        let (mut pixels, has_alpha) = (Vec::new(), self.has_alpha());
        for row in 0..self.size.y.div_ceil(self.tile_size.y) {
            let opaque = |[red, green, blue, _]: [u8; 4]| [red, green, blue, u8::MAX];
            let band = self.band(row, |_| Ok(()))?;
            pixels.extend(
                band.pixels()
                    .flat_map(|pixel| if has_alpha { straightened(pixel.0) } else { opaque(pixel.0) }),
            );
        }
        Ok(pixels)
    }

    fn has_alpha(&self) -> bool {
        self.app.world().get_resource::<Landscape>().is_some_and(|scene| scene.settings.figure.transparent)
    }

    /// Draws a shot of a video.
    pub fn draw(&mut self, shot: Shot) -> Result<RgbImage, RecordError> {
        self.put(shot)?;
        let mut pixels = Vec::with_capacity(self.size.element_product() as usize);
        for row in 0..self.size.y.div_ceil(self.tile_size.y) {
            pixels.extend(
                self.band(row, |_| Ok(()))?
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&[red, green, blue, _]| [red, green, blue]),
            );
        }
        RgbImage::from_raw(self.size.x, self.size.y, pixels.into_flattened()).ok_or(RecordError::Render)
    }

    /// Draws a row of tiles. `on_tile` gets the column of each that is done.
    fn band(
        &mut self,
        row: u32,
        mut on_tile: impl FnMut(u32) -> Result<(), Cancelled>,
    ) -> Result<RgbaImage, RecordError> {
        let (size, tile_size) = (self.size, self.tile_size);
        if size == tile_size {
            let tile = self.tile(UVec2::ZERO)?;
            return Ok(on_tile(0).map(|()| tile)?);
        }
        let mut band = RgbaImage::new(size.x, tile_size.y.min(size.y - row * tile_size.y));
        for column in 0..size.x.div_ceil(tile_size.x) {
            let corner = UVec2::new(column, row) * tile_size;
            let (tile, inside) = (self.tile(corner)?, tile_size.min(size - corner));
            band.copy_from(&*tile.view(0, 0, inside.x, inside.y), corner.x, 0)
                .map_err(|_| RecordError::Render)?;
            on_tile(column)?;
        }
        Ok(band)
    }

    /// Draws the tile with this top left corner.
    fn tile(&mut self, corner: UVec2) -> Result<RgbaImage, RecordError> {
        let offset = self.origin + corner.as_vec2();
        self.change_camera(|camera| camera.sub_camera_view.iter_mut().for_each(|tile| tile.offset = offset));
        if let Some(tile) = self.try_tile()? {
            return Ok(tile);
        }
        self.settle()?;
        self.try_tile()?.ok_or(RecordError::Render)
    }

    /// Gives nothing if the frame lacked a pipeline, and so whatever that draws.
    fn try_tile(&mut self) -> Result<Option<RgbaImage>, RecordError> {
        self.set_drawing(true, None);
        let (sender, receiver) = mpsc::channel();
        let screenshot = Screenshot(RenderTarget::Image(self.target.clone()));
        self.world_mut()
            .spawn(screenshot)
            .observe(move |captured: On<ScreenshotCaptured>| drop(sender.send(captured.image.clone())));
        self.step()?;
        let is_whole = self.app.world().resource::<FramePacing>().has_drawn();
        self.set_drawing(false, None);
        let image = self.step_until(|_| receiver.try_recv().ok())?;
        Ok(is_whole.then_some(image.try_into_dynamic().map_err(|_| RecordError::Render)?.into_rgba8()))
    }
}

/// A pixel whose light is multiplied by its alpha, as PNG wants it: without that. Glowing edges add light
/// and no alpha, so they get just enough to hold it.
fn straightened(pixel: [u8; 4]) -> [u8; 4] {
    if pixel[3] == u8::MAX || pixel == [0; 4] {
        return pixel;
    }
    let light = LinearRgba::from(Srgba::from_u8_array(pixel));
    let alpha = light.to_vec4().max_element();
    Srgba::from(LinearRgba::from_vec4((light.to_vec3() / alpha).extend(alpha))).to_u8_array()
}
