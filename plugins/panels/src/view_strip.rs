//! The views as a strip of small pictures, each with the question that it answers.

use bevy_egui::egui::{self, ColorImage, Sense, TextureHandle, TextureOptions, Ui};
use orograph_atlas::sections::ViewKind;
use orograph_stage::Choice;

use crate::{controls, theme};

const PICTURE_ASPECT: f32 = 1.6;
const WIDEST_CARD: f32 = 134.0;
const NARROWEST_CARD: f32 = 112.0;
const PADDING: f32 = 5.0;
/// The room for a name and three lines of a question.
const TEXT_HEIGHT: f32 = 66.0;

#[derive(Default)]
pub struct ViewStrip(Vec<TextureHandle>);

impl ViewStrip {
    /// Shows the strip in a popup, in several rows if the window is narrow.
    pub fn show(&mut self, ui: &mut Ui, current: &mut ViewKind) {
        if self.0.is_empty() {
            self.0 =
                ViewKind::CATALOGUE.iter().map(|(view, _, jpeg)| load(ui.ctx(), view.name(), jpeg)).collect();
        }
        let (room, count) =
            (ui.ctx().content_rect().width() - 4.0 * theme::MARGIN, ViewKind::CATALOGUE.len());
        let width = (room / count as f32).clamp(NARROWEST_CARD, WIDEST_CARD).floor();
        let in_row = ((room / width) as usize).clamp(1, count);
        ui.set_width(width * in_row as f32);
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        for (views, pictures) in ViewKind::CATALOGUE.chunks(in_row).zip(self.0.chunks(in_row)) {
            ui.horizontal(|ui| {
                for (&(view, question, _), picture) in views.iter().zip(pictures) {
                    if card(ui, [&controls::title(view.name()), question], picture, width, view == *current)
                        .clicked()
                    {
                        *current = view;
                        ui.close();
                    }
                }
            });
        }
    }
}

fn load(context: &egui::Context, name: &str, jpeg: &[u8]) -> TextureHandle {
    let picture = image::load_from_memory(jpeg).expect("the bundled pictures are sound").into_rgb8();
    let size = [picture.width(), picture.height()].map(|side| side as usize);
    context.load_texture(name, ColorImage::from_rgb(size, &picture), TextureOptions::LINEAR)
}

fn card(
    ui: &mut Ui,
    [name, question]: [&str; 2],
    picture: &TextureHandle,
    width: f32,
    is_current: bool,
) -> egui::Response {
    let (inner, colors) = (width - 2.0 * PADDING, theme::colors(ui.ctx()));
    let size = egui::vec2(inner, (inner / PICTURE_ASPECT).round());
    let (area, response) =
        ui.allocate_exact_size(egui::vec2(width, size.y + TEXT_HEIGHT + 2.0 * PADDING), Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_current, format!("{name}: {question}"))
    });
    if is_current || response.hovered() {
        ui.painter().rect_filled(area, 6, if is_current { colors.chosen } else { colors.hovered });
    }
    // The arrow keys then start from the view on show.
    if is_current
        && ui.memory(|memory| memory.focused().is_none())
        && !ui.input(|input| input.pointer.any_down())
    {
        response.request_focus();
    }
    let frame = egui::Rect::from_min_size(area.min + egui::Vec2::splat(PADDING), size);
    egui::Image::new(picture).corner_radius(4).paint_at(ui, frame);
    let (painter, top) = (ui.painter(), frame.left_bottom() + egui::vec2(0.0, PADDING));
    painter.rect_stroke(frame, 4, (1.0, colors.divider), egui::StrokeKind::Inside);
    let title = painter.text(top, egui::Align2::LEFT_TOP, name, theme::strong_font(theme::BODY), colors.text);
    let question =
        painter.layout(question.into(), egui::FontId::proportional(theme::SMALL), colors.weak_text, inner);
    painter.galley(title.left_bottom() + egui::vec2(0.0, 2.0), question, colors.weak_text);
    response
}
