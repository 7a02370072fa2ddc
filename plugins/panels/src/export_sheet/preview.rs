//! The picture in the export sheet of what will be written.

use std::path::Path;
use std::sync::Arc;

use bevy::math::UVec2;
use bevy_egui::egui::{self, ColorImage, Sense, TextureHandle, TextureOptions, Ui};
use image::{RgbaImage, imageops};
use orograph_draw::{Camera, Rect};
use orograph_lod::VisibleSet;
use orograph_scene::SceneContent;
use orograph_stage::{Same, same};

use super::subject::Subject;
use crate::deferred::Deferred;
use crate::panel_context::PanelContext;
use crate::{messages, theme};

/// The room for it, in points.
pub const SIZE: egui::Vec2 = egui::vec2(480.0, 300.0);
/// Smaller type could not be drawn true to scale.
const LEAST_SCALE: f32 = 0.5;
/// A side of it has no more pixels than this before it is shrunk to the room.
const LONGEST_SIDE: f32 = 2048.0;
const CHECK_SIDE: f32 = 8.0;

/// The scene, the view of it, the size, and whether it is a figure and of everything.
type Key = (Same<SceneContent>, Same<VisibleSet>, Camera, Rect, UVec2, [bool; 2]);

#[derive(Default)]
pub struct Preview {
    picture: Deferred<Key, Result<Arc<ColorImage>, String>>,
    texture: Option<(Same<ColorImage>, TextureHandle)>,
}

impl Preview {
    pub fn show(&mut self, ui: &mut Ui, panel: &PanelContext, subject: &Subject, is_figure: bool) {
        let (frame, size) = (panel.state.frame, subject.size);
        let key = (
            same(&panel.scene.content),
            same(&frame.transition.to),
            frame.camera,
            subject.map_area,
            size,
            [is_figure, subject.shows_all],
        );
        let shown = (size.as_vec2() * (SIZE.x / size.x as f32).min(SIZE.y / size.y as f32))
            .max(bevy::math::Vec2::ONE);
        let shown_px = (shown * ui.pixels_per_point()).ceil().as_uvec2();
        let answer = self.picture.ask(key, panel.state.spawner, || {
            let draw: Box<dyn FnOnce() -> Result<RgbaImage, String> + Send> = match is_figure {
                true => Box::new(figure(panel, subject)),
                false => Box::new(picture(panel, subject)),
            };
            move || {
                let small =
                    imageops::resize(&draw()?, shown_px.x, shown_px.y, imageops::FilterType::CatmullRom);
                Ok(Arc::new(ColorImage::from_rgba_unmultiplied(
                    [shown_px.x as usize, shown_px.y as usize],
                    &small,
                )))
            }
        });
        let (room, response) = ui.allocate_exact_size(SIZE, Sense::hover());
        let (area, colors) =
            (egui::Rect::from_center_size(room.center(), shown.to_array().into()), theme::colors(ui.ctx()));
        ui.painter().rect_filled(room, 4, colors.field);
        match answer {
            Some(Ok(picture)) => {
                response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Preview"));
                self.texture.take_if(|(own, _)| *own != same(picture));
                let (_, texture) = self.texture.get_or_insert_with(|| {
                    (
                        same(picture),
                        ui.ctx().load_texture("export preview", picture.clone(), TextureOptions::LINEAR),
                    )
                });
                checks(ui, area);
                egui::Image::new(&*texture).paint_at(ui, area);
                ui.painter().rect_stroke(area, 0, (1.0, colors.outline), egui::StrokeKind::Outside);
            }
            Some(Err(error)) => messages::error(
                &mut ui
                    .new_child(egui::UiBuilder::new().max_rect(room.shrink(12.0)).layout(Default::default())),
                error,
            ),
            None => {
                let font = egui::FontId::proportional(theme::BODY);
                ui.painter().text(
                    room.center(),
                    egui::Align2::CENTER_CENTER,
                    "Drawing the preview…",
                    font,
                    colors.weak_text,
                );
            }
        }
    }
}

/// What shows through a transparent picture.
fn checks(ui: &Ui, area: egui::Rect) {
    let (painter, counts) = (ui.painter_at(area), (area.size() / CHECK_SIDE).ceil());
    painter.rect_filled(area, 0, egui::Color32::WHITE);
    for row in 0..counts.y as u16 {
        for column in (row % 2..counts.x as u16).step_by(2) {
            let corner = area.min + egui::vec2(column.into(), row.into()) * CHECK_SIDE;
            painter.rect_filled(
                egui::Rect::from_min_size(corner, egui::Vec2::splat(CHECK_SIDE)),
                0,
                egui::Color32::from_gray(215),
            );
        }
    }
}

fn shrunk(size: UVec2, factor: f32) -> UVec2 {
    (size.as_vec2() * factor.min(LONGEST_SIDE / size.max_element() as f32).min(1.0))
        .round()
        .as_uvec2()
        .max(UVec2::ONE)
}

fn picture(panel: &PanelContext, subject: &Subject) -> impl FnOnce() -> Result<RgbaImage, String> + use<> {
    let size = shrunk(subject.size, subject.map_area.size().y / subject.size.y as f32);
    let draw = Subject { size, ..*subject }.pixels(panel);
    move || {
        RgbaImage::from_raw(size.x, size.y, draw()?).ok_or_else(|| "the picture has the wrong size".into())
    }
}

/// The figure itself with everything in it smaller, so that it has the same names.
fn figure(panel: &PanelContext, subject: &Subject) -> impl FnOnce() -> Result<RgbaImage, String> + use<> {
    let (mut scene, mut framing) = subject.figure(panel);
    let scale = scene.settings.figure.pixels_per_point(framing.size.as_vec2());
    framing.size = shrunk(subject.size, LEAST_SCALE / scale);
    scene.settings.figure.scale = scale * framing.size.y as f32 / subject.size.y as f32;
    move || {
        let (outputs, mut png) = (
            orograph_export::scene(&scene, Path::new("preview.png"), framing, &Default::default()),
            Vec::new(),
        );
        for output in outputs.map_err(|error| error.to_string())? {
            output.write(&mut png).map_err(|error| error.to_string())?;
        }
        Ok(image::load_from_memory(&png).map_err(|error| error.to_string())?.into_rgba8())
    }
}
