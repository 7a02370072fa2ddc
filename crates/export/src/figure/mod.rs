//! The flat figure: the top view of the screen, or any view of space, with its level of detail, labels and legend, as SVG.

mod convert;
mod drawing;
mod framing;
mod ground;
mod ink;
mod lettering;
mod marks;
mod spheres;

use std::fmt::Write;
use std::sync::Arc;

use glam::{UVec2, Vec2};
use orograph_atlas::Scene;
use orograph_draw::{Camera, Look, Palette, Rect, plane_from_world};
use orograph_lod::Budget;
use orograph_scene::{FrameBuilder, FrameInput, SceneContent, ViewContext};

use crate::{ExportError, Framing, encoded};
pub use convert::{check_size, pdf, png};

/// Viewers and editors slow down beyond this many dots and lines. `detail.budget` changes it.
const BUDGET: Budget = Budget { usual: 70_000, most: 2_000_000 };
/// Only the outlines of these are written.
const TRIANGLES: usize = 600_000;

const STILL_SIZE: UVec2 = UVec2::new(1280, 900);
const STILL_BUDGET: Budget = Budget { usual: 12_000, most: 20_000 };
const STILL_QUALITY: u8 = 72;

/// An SVG that is being written, and what it shows.
struct Sheet<'a> {
    svg: String,
    scene: &'a Scene,
    camera: Camera,
    palette: Palette,
    has_relief: bool,
}

impl Sheet<'_> {
    fn write(&mut self, line: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        _ = writeln!(self.svg, "{line}");
    }

    /// A named group, which Inkscape shows as a layer.
    fn layer<T>(&mut self, name: &str, attributes: &str, contents: impl FnOnce(&mut Self) -> T) -> T {
        self.write(format_args!(
            r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}" {attributes}>"#
        ));
        let result = contents(self);
        self.write(format_args!("</g>"));
        result
    }

    /// The point of the layout at a pixel.
    fn point_at(&self, pixel: Vec2) -> Vec2 {
        plane_from_world(self.camera.ray(pixel).0)
    }
}

/// A number to a tenth of a pixel, which is all that a figure shows.
fn short(value: f32) -> f32 {
    (value * 10.0).round() / 10.0
}

/// The figure. With `embeds_fonts` it looks the same where those are not installed.
pub fn svg(scene: &Scene, framing: Framing, embeds_fonts: bool) -> Result<String, ExportError> {
    drawn(scene, framing, embeds_fonts, BUDGET)
}

fn drawn(scene: &Scene, framing: Framing, embeds_fonts: bool, budget: Budget) -> Result<String, ExportError> {
    let (settings, size) = (&scene.settings, framing.size.as_vec2());
    let has_relief = settings.figure.relief && scene.content.ground.terrain.is_some();
    let content = Arc::new(on_paper(scene, has_relief)?);
    let pixels_per_point = settings.figure.pixels_per_point(size);
    let pose =
        framing::pose(scene, framing, content.legend.corner(Rect::at(Vec2::ZERO, size), pixels_per_point))?;
    let camera = pose.camera(size, pixels_per_point);

    let view_context = ViewContext::new(&content, scene.network(), scene.filter());
    let frame =
        FrameBuilder::single(&view_context, FrameInput::still(&view_context, camera, budget, TRIANGLES));
    let mut sheet =
        Sheet { svg: String::new(), scene, camera, palette: content.look.above.clone(), has_relief };
    let (width, height) = (size.x, size.y);
    sheet.write(format_args!(r#"<?xml version="1.0" encoding="UTF-8"?>"#));
    sheet.write(format_args!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    ));
    if embeds_fonts {
        sheet.embed_fonts();
    }
    sheet.ground()?;
    sheet.marks(&frame);
    sheet.overlay("labels", &frame.list().labels);
    sheet.overlay("legend", &frame.list().cards);
    Ok(sheet.svg + "</svg>\n")
}

/// The whole land from above with its relief, as a small JPEG, for a browser that cannot draw a web page.
pub fn still(scene: &Scene) -> Result<Vec<u8>, ExportError> {
    let mut scene = scene.clone();
    (scene.settings.figure, scene.settings.camera) = Default::default();
    scene.settings.figure.relief = true;
    // The title of a note is the name of its node, which the page may not hold.
    Arc::make_mut(&mut scene.content).edits = Arc::default();
    let svg = drawn(&scene, Framing { size: STILL_SIZE, seen: None }, false, STILL_BUDGET)?;
    let pixels = convert::pixmap(&svg)?.data().as_chunks().0.to_vec();
    Ok(encoded(pixels, STILL_SIZE.into(), false, STILL_QUALITY)?.0)
}

/// The scene as a flat figure shows it: on a plain ground unless it `has_relief`, and with no hill to hide anything.
fn on_paper(scene: &Scene, has_relief: bool) -> Result<SceneContent, ExportError> {
    let (mut content, mut paint) = ((*scene.content).clone(), scene.settings.look.clone());
    (paint.terrain, paint.outlines) = (has_relief, content.look.outlines);
    let mut look = Look::new(&paint)?;
    look.terrain = false;
    content.look = look.into();
    if !has_relief {
        content.legend = content.legend.without_land();
    }
    Ok(content)
}
