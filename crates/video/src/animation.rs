//! GIF. Each frame has its own 255 colours, and leaves transparent what is already near enough on screen.
//! That makes the file smaller, and keeps a change of palette from making still parts flicker.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use image::RgbImage;
use orograph_formats::PendingFile;
use quantette::deps::palette::Srgb;
use quantette::{ImageRef, PaletteSize, Pipeline};

use crate::{Sink, Video};

/// How far a pixel may be off at the least quality, as a distance between colours of 0 to 255.
const MOST_SLACK: f32 = 40.0;

pub struct Animation {
    encoder: Encoder<PendingFile>,
    video: Video,
    /// What a player shows after the frames so far, and how many those are.
    screen: Vec<[u8; 3]>,
    frame_count: u32,
}

impl Animation {
    pub fn new(path: &Path, video: Video) -> io::Result<Self> {
        let size = video.size.as_u16vec2();
        let mut encoder =
            Encoder::new(PendingFile::create(path)?, size.x, size.y, &[]).map_err(io::Error::other)?;
        encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;
        Ok(Self {
            encoder,
            video,
            screen: vec![[0; 3]; video.size.element_product() as usize],
            frame_count: 0,
        })
    }

    /// The time until the next frame in whole hundredths of a second, whose rounding does not add up.
    fn delay(&self) -> u16 {
        let start_of = |frame: u32| (f64::from(frame) * 100.0 / f64::from(self.video.fps)).round();
        (start_of(self.frame_count + 1) - start_of(self.frame_count)) as u16
    }
}

impl Sink for Animation {
    fn write(&mut self, _: u32, frame: &RgbImage) -> io::Result<()> {
        let pixels: &[[u8; 3]] = frame.as_chunks().0;
        let colors = Vec::from_iter(pixels.iter().map(|&pixel| Srgb::from(pixel)));
        let picture = ImageRef::new(frame.width(), frame.height(), &colors)
            .map_err(|error| io::Error::other(error.to_string()))?;
        let pipeline = Pipeline::new().palette_size(PaletteSize::from_u8_clamped(255)).ditherer(None);
        let (palette, mut indices) = pipeline.input_image(picture).output_srgb8_indexed_image().into_parts();
        let mut palette = Vec::from_iter(palette.into_iter().map(<[u8; 3]>::from));

        let (clear, slack) =
            (palette.len() as u8, (MOST_SLACK * (1.0 - self.video.quality).powf(1.5)).powi(2) as u32);
        let mut last = clear;
        for ((index, shown), &pixel) in indices.iter_mut().zip(&mut self.screen).zip(pixels) {
            let color_of = |index: u8| palette.get(usize::from(index)).copied().unwrap_or(*shown);
            let error = |index: u8| {
                (0..3).map(|part| u32::from(color_of(index)[part].abs_diff(pixel[part])).pow(2)).sum::<u32>()
            };
            // Runs of one index are what packs best.
            let is_fit = |&other: &u8| {
                (other != clear || self.frame_count > 0) && error(other) <= error(*index) + slack
            };
            last = [last, clear].into_iter().find(is_fit).unwrap_or(*index);
            (*index, *shown) = (last, color_of(last));
        }
        palette.push([0; 3]);
        let frame = Frame {
            width: frame.width() as u16,
            height: frame.height() as u16,
            delay: self.delay(),
            dispose: DisposalMethod::Keep,
            transparent: Some(clear),
            palette: Some(palette.into_flattened()),
            buffer: Cow::Owned(indices),
            ..Frame::default()
        };
        self.frame_count += 1;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.encoder.into_inner().map_err(io::Error::other)?.commit()
    }
}
