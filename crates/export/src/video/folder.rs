//! A folder of numbered PNGs. Each says which video it is from, so that frames drawn at different times
//! or on different machines can be gathered, and those of two videos are never mixed.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use glam::UVec2;
use image::RgbImage;
use orograph_atlas::{Map, Settings};
use orograph_formats::{PendingFile, WriteError};

use super::{Sink, Video, VideoError};

/// The keyword of the text that holds a frame's [`Identity`].
const KEYWORD: &str = "Orograph video";
/// The last chunk of every PNG.
const END: &[u8; 12] = b"\0\0\0\0IEND\xae\x42\x60\x82";

/// What all frames of a video have alike, and those of another do not.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// In pixels.
    pub size: UVec2,
    /// Frames in a second.
    pub fps: u32,
    /// How many frames the whole video has.
    pub frame_count: u32,
    checksum: u32,
}

impl Identity {
    /// That of the video of a map with some settings, which must include its keyframes.
    pub fn new(video: Video, seconds: f32, map: &Map, settings: &Settings) -> Self {
        let (mut hasher, graph, mut settings) =
            (crc32fast::Hasher::new(), &map.loaded.document.graph, settings.clone());
        // These count only through the size, the rate and the length, or not at all.
        settings.video = Default::default();
        settings.camera.pose.clear();
        hasher.update(concat!(env!("CARGO_PKG_VERSION"), "\n").as_bytes());
        hasher.update(settings.to_toml().as_bytes());
        hasher.update(&seconds.to_le_bytes());
        hasher.update(bytemuck::cast_slice(&map.layout.positions));
        hasher.update(bytemuck::cast_slice(&graph.edges));
        (0..graph.node_count() as u32).for_each(|node| hasher.update(graph.label(node).as_bytes()));
        Self {
            size: video.size,
            fps: video.fps,
            frame_count: video.frame_count(seconds),
            checksum: hasher.finalize(),
        }
    }

    /// Refuses frames that the video does not have.
    pub fn check(&self, frames: &Range<u32>) -> Result<(), VideoError> {
        let (Range { start, end }, count) = (frames, self.frame_count);
        let missing = || {
            VideoError::Request(format!("the video has no frames {start}..{end}\nall of it is 0..{count}"))
        };
        (start < end && *end <= count).then_some(()).ok_or_else(missing)
    }

    fn text(&self) -> String {
        format!("{} {} {}", self.fps, self.frame_count, self.checksum)
    }

    /// That of a frame, unless it is cut short. An error if the file is none that Orograph wrote.
    fn of_frame(path: &Path) -> io::Result<Option<Self>> {
        let (mut file, mut end) = (File::open(path)?, [0; END.len()]);
        let is_whole = file.seek(SeekFrom::End(-(END.len() as i64))).is_ok()
            && file.read_exact(&mut end).is_ok()
            && end == *END;
        file.rewind()?;
        let reader = match png::Decoder::new(BufReader::new(file)).read_info() {
            Err(png::DecodingError::IoError(error)) if error.kind() == io::ErrorKind::UnexpectedEof => {
                return Ok(None);
            }
            reader => reader?,
        };
        let info = reader.info();
        let text = info.uncompressed_latin1_text.iter().find(|text| text.keyword == KEYWORD);
        let numbers =
            text.iter().flat_map(|text| text.text.split(' ')).map_while(|number| number.parse().ok());
        match numbers.collect::<Vec<u32>>()[..] {
            [fps @ 1..=120, frame_count @ 1..=100_000_000, checksum] => {
                Ok(is_whole.then_some(Self { size: info.size().into(), fps, frame_count, checksum }))
            }
            _ => Err(io::Error::other("it is not a frame that Orograph drew")),
        }
    }
}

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

    /// Those of some frames that are missing or cut short.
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
