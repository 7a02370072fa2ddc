//! From SVG to PDF and to PNG.

use std::sync::Arc;

use glam::UVec2;
use krilla::Document;
use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use orograph_draw::Typesetter;
use orograph_stage::memory;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};

use crate::{ExportError, making};

/// As in CSS.
const POINTS_PER_PIXEL: f32 = 0.75;
/// Beyond this, coordinates round to more than the tenth of a pixel that a figure shows.
const LONGEST_SIDE: u32 = 1_000_000;
/// A PNG is drawn whole.
const MOST_PIXELS: u64 = 400_000_000;
/// The picture, and a copy for the encoder.
const BYTES_PER_PIXEL: u64 = 8;

pub fn check_size(size: UVec2, is_png: bool) -> Result<(), ExportError> {
    let pixels = size.as_u64vec2().element_product();
    match is_png {
        _ if size.max_element() > LONGEST_SIDE => {
            Err(making("a figure has at most a million pixels along each side"))
        }
        true if pixels > MOST_PIXELS => {
            Err(making("a flat PNG has at most 400 million pixels, while SVG and PDF scale freely"))
        }
        true => memory::check(pixels * BYTES_PER_PIXEL).map_err(making),
        false => Ok(()),
    }
}

fn parsed(svg: &str) -> Result<Tree, ExportError> {
    let mut options = Options::default();
    let fonts = options.fontdb_mut();
    Typesetter::FONTS
        .into_iter()
        .for_each(|font| drop(fonts.load_font_source(fontdb::Source::Binary(Arc::new(font)))));
    if !svg.is_ascii() {
        fonts.load_system_fonts();
    }
    Tree::from_str(svg, &options).map_err(making)
}

pub fn pdf(svg: &str) -> Result<Vec<u8>, ExportError> {
    let (tree, mut document) = (parsed(svg)?, Document::new());
    let size = Size::from_wh(tree.size().width() * POINTS_PER_PIXEL, tree.size().height() * POINTS_PER_PIXEL)
        .ok_or_else(|| making("it has no size"))?;
    let mut page = document.start_page_with(PageSettings::new(size));
    page.surface()
        .draw_svg(&tree, size, SvgSettings::default())
        .ok_or_else(|| making("it cannot be drawn as PDF"))?;
    page.finish();
    document.finish().map_err(|error| making(format!("{error:?}")))
}

pub fn png(svg: &str) -> Result<Vec<u8>, ExportError> {
    pixmap(svg)?.encode_png().map_err(making)
}

pub fn pixmap(svg: &str) -> Result<Pixmap, ExportError> {
    let tree = parsed(svg)?;
    let size = tree.size().to_int_size();
    let mut pixmap = Pixmap::new(size.width(), size.height()).ok_or_else(|| making("it is too large"))?;
    resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());
    Ok(pixmap)
}
