//! A folder of numbered PNGs. Each says which video it is from, so that frames drawn at different times
//! or on different machines can be gathered, and those of two videos are never mixed.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use glam::UVec2;
use image::RgbImage;
use orograph_formats::{PendingFile, WriteError};

use crate::identity::{Identity, KEYWORD};
use crate::{Sink, VideoError};

/// The frames of one video in a folder.
#[derive(Debug)]
pub struct FrameFolder {
    path: PathBuf,
    identity: Identity,
    /// The numbers of the whole ones, in rising order.
    present: Vec<u32>,
}

fn name_of(number: u32) -> String {
    format!("frame-{number:06}.png")
}

pub fn check_writable(path: &Path) -> Result<(), WriteError> {
    let beside = if path.is_dir() { path.join(name_of(0)) } else { path.components().collect() };
    if beside.exists() && !path.is_dir() {
        return Err(WriteError::new(path, io::Error::other("it is a file, and not a folder for frames")));
    }
    orograph_formats::check_writable(&beside)
}

impl FrameFolder {
    /// Finds the frames in a folder, which must have one.
    pub fn open(path: &Path) -> Result<Self, VideoError> {
        let problem = "it holds no frames\ngive a graph file, or a folder that `orograph record` has filled";
        Self::survey(path, None)?.ok_or_else(|| VideoError::Folder(path.into(), problem.into()))
    }

    pub(super) fn begin(path: &Path, identity: Identity) -> Result<Self, VideoError> {
        // Another process may be making it too.
        std::fs::create_dir(path)
            .or_else(|cause| if path.is_dir() { Ok(()) } else { Err(WriteError::new(path, cause)) })?;
        Ok(Self::survey(path, Some(identity))?.unwrap_or(Self {
            path: path.into(),
            identity,
            present: Vec::new(),
        }))
    }

    fn survey(path: &Path, mut identity: Option<Identity>) -> Result<Option<Self>, VideoError> {
        let entries = path
            .read_dir()
            .map_err(|error| VideoError::Folder(path.into(), format!("cannot read it: {error}")))?;
        let number_of = |name: &str| {
            let number = name.strip_prefix("frame-")?.strip_suffix(".png")?.parse().ok()?;
            (name == name_of(number)).then_some(number)
        };
        let mut numbers =
            Vec::from_iter(entries.flatten().filter_map(|entry| number_of(entry.file_name().to_str()?)));
        numbers.sort_unstable();
        let mut present = Vec::new();
        for number in numbers {
            let frame = path.join(name_of(number));
            let problem = match Identity::of_frame(&frame) {
                Ok(None) => continue,
                Ok(Some(own)) if *identity.get_or_insert(own) == own => {
                    present.push(number);
                    continue;
                }
                Ok(Some(_)) => "it is a frame of a video with another graph, tour, size or settings".into(),
                Err(error) => error.to_string(),
            };
            return Err(VideoError::Folder(
                frame,
                problem + "\ndelete the frames that do not belong, or choose another folder",
            ));
        }
        Ok(identity.map(|identity| Self { path: path.into(), identity, present }))
    }

    /// The video that they are from.
    pub fn identity(&self) -> Identity {
        self.identity
    }

    /// Which of some frames are missing or cut short.
    pub fn lacking(&self, frames: Range<u32>) -> Vec<u32> {
        frames.filter(|number| self.present.binary_search(number).is_err()).collect()
    }

    /// Reads a frame.
    pub fn read(&self, number: u32) -> Result<RgbImage, VideoError> {
        let path = self.path.join(name_of(number));
        match image::open(&path).map(image::DynamicImage::into_rgb8) {
            Ok(frame) if UVec2::from(frame.dimensions()) == self.identity.size => Ok(frame),
            _ => Err(VideoError::Folder(
                path,
                "it is damaged\ndelete it, and record into the folder again".into(),
            )),
        }
    }
}

impl Sink for FrameFolder {
    fn write(&mut self, number: u32, frame: &RgbImage) -> io::Result<()> {
        let mut file = PendingFile::create(&self.path.join(name_of(number)))?;
        let mut encoder = png::Encoder::new(&mut file, frame.width(), frame.height());
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_compression(png::Compression::Fast);
        encoder.add_text_chunk(KEYWORD.into(), self.identity.text())?;
        let mut writer = encoder.write_header()?;
        writer.write_image_data(frame)?;
        writer.finish()?;
        file.commit()
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        Ok(())
    }
}
