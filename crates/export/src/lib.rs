//! Writes a scene to files without a GPU: as a flat figure, as a 3D model, as a web page, or as a graph for other tools.
//!
//! A figure is drawn once, as SVG. PDF and PNG are made from that, so that the three agree.

mod dispatch;
mod figure;
mod model;
mod output;
mod page;

use std::path::{Path, PathBuf};

use orograph_atlas::{Scene, parse_size, write_project};
use orograph_formats::{WriteError, has_extension, write_file};

use orograph_stage::{Cancelled, Progress, StageError};

// For Orograph's own crates.
#[doc(hidden)]
pub use {
    dispatch::{
        FIGURE_EXTENSIONS, MODEL_EXTENSIONS, PAGE_EXTENSION, check_not_read, check_size, check_spared, graph,
        scene, table,
    },
    output::{Framing, Output, Remarks},
};

/// Why nothing was exported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The name of the output fits no format.
    #[error("{}: there is no such format to export\ngive the output an extension such as .svg, .glb or .graphml", .0.display())]
    Format(PathBuf),
    /// A setting cannot be met.
    #[error(transparent)]
    #[doc(hidden)]
    Stage(#[from] StageError),
    /// The filter leaves no node.
    #[error("no node passes the filter, so there is nothing to export\nloosen the filter")]
    Empty,
    /// An output is one of the files that were read.
    #[error("{}: it was read for this export, and would be written over\ngive the output another name", .0.display())]
    #[doc(hidden)]
    Input(PathBuf),
    /// A file that goes with the output would replace one that no earlier export left there.
    #[error("{}: this export would replace it, and it is not from an earlier one\ngive the output another name, or move that file", .0.display())]
    #[doc(hidden)]
    Unrelated(PathBuf),
    /// A file could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// A library gave up.
    #[error("the figure or model could not be made: {0}\ntry a smaller size, or a lower detail.level")]
    Making(String),
}

#[doc(hidden)]
impl From<Cancelled> for ExportError {
    fn from(cancelled: Cancelled) -> Self {
        Self::Stage(cancelled.into())
    }
}

fn making(error: impl std::fmt::Display) -> ExportError {
    ExportError::Making(error.to_string())
}

/// Writes a scene in the format that the extension of `path` asks for: a figure of `size` pixels (.svg, .pdf, .png), a
/// model (.glb, .obj), a web page that is framed for that size (.html), the laid-out graph (.graphml, .gexf, .gml, .dot, .net, .json, .csv, .parquet) or a project (.oro).
/// A failure leaves any old file whole.
pub fn write(scene: &Scene, path: impl AsRef<Path>, size: [u32; 2]) -> Result<(), ExportError> {
    let path = path.as_ref();
    if has_extension(path, "oro") {
        return Ok(write_file(path, |out| write_project(out, scene))?);
    }
    let size = parse_size(&format!("{}x{}", size[0], size[1])).map_err(making)?;
    let outputs = self::scene(scene, path, Framing { size, seen: None }, &Progress::default())?;
    dispatch::check_companions(&outputs)?;
    Ok(outputs.iter().try_for_each(|output| write_file(&output.path, |out| output.write(out)))?)
}

/// The quality of a JPEG that is printed or seen from close by.
const FINE: u8 = 92;

/// A picture as JPEG of a quality or, if its alpha counts, as PNG, and the media type of that.
fn encoded(
    pixels: Vec<[u8; 4]>,
    [width, height]: [u32; 2],
    has_alpha: bool,
    quality: u8,
) -> Result<(Vec<u8>, &'static str), ExportError> {
    let picture = image::RgbaImage::from_raw(width, height, pixels.into_flattened())
        .ok_or_else(|| making("a picture has the wrong size"))?;
    let mut bytes = Vec::new();
    if has_alpha {
        picture.write_with_encoder(image::codecs::png::PngEncoder::new(&mut bytes)).map_err(making)?;
    } else {
        image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, quality)
            .encode_image(&picture)
            .map_err(making)?;
    }
    Ok((bytes, if has_alpha { "image/png" } else { "image/jpeg" }))
}
