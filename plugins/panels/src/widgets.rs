//! The pieces that every panel is made of.

use bevy_egui::egui::{self, Align2, Area, Response, Ui, WidgetInfo, WidgetType};

use crate::style::{ROW_HEIGHT, card};

/// Shows a panel at an offset from a corner of the window, with a padding. Returns its area.
pub fn panel(
    context: &egui::Context,
    name: &str,
    (corner, offset): (Align2, [f32; 2]),
    padding: i8,
    contents: impl FnOnce(&mut Ui),
) -> egui::Rect {
    let area = Area::new(egui::Id::new(name)).anchor(corner, offset).fade_in(false);
    area.show(context, |ui| card(context).inner_margin(padding).show(ui, contents)).response.rect
}

/// A button that shows a symbol. `name` is what a screen reader says, and opens its tooltip.
pub fn icon(ui: &mut Ui, symbol: &str, name: &str, keys: &str, is_enabled: bool) -> Response {
    let button = egui::Button::new(symbol).frame_when_inactive(false).min_size(egui::Vec2::splat(20.0));
    let response = ui.add_enabled(is_enabled, button);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, is_enabled, name));
    let tip = if keys.is_empty() { name.into() } else { format!("{name} ({keys})") };
    response.on_hover_text(&tip).on_disabled_hover_text(tip)
}

/// Whether a button with a tooltip was clicked.
pub fn clicked(ui: &mut Ui, name: &str, tip: &str) -> bool {
    ui.button(name).on_hover_text(tip).clicked()
}

/// The button that a dialog is there for.
pub fn main_button(name: &str) -> egui::Button<'_> {
    egui::Button::new((egui::Atom::grow(), name, egui::Atom::grow()))
        .selected(true)
        .min_size([84.0, 24.0].into())
}

/// The heading of a part of a panel.
pub fn subheading(ui: &mut Ui, text: &str) {
    ui.add_space(3.0);
    ui.label(egui::RichText::new(text).small().weak());
}

/// A title, with a button on its right that closes what it heads. Returns whether that was clicked.
pub fn closable(ui: &mut Ui, closing: &str, keys: &str, title: impl FnOnce(&mut Ui)) -> bool {
    egui::Sides::new()
        .shrink_left()
        .truncate()
        .show(ui, title, |ui| icon(ui, "🗙", closing, keys, true).clicked())
        .1
}

/// A list of rows of which only those in view are made. It is at most `most` rows high.
pub fn list(ui: &mut Ui, name: &str, count: usize, most: usize, mut row: impl FnMut(&mut Ui, usize)) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = ROW_HEIGHT * count.min(most) as f32;
        let area =
            egui::ScrollArea::vertical().id_salt(name).max_height(height + 0.5).min_scrolled_height(height);
        area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| rows.for_each(|index| row(ui, index)));
    });
}

/// A long list without a scroll bar of its own, for use inside something that scrolls.
pub fn long_list(ui: &mut Ui, count: usize, mut row: impl FnMut(&mut Ui, usize)) {
    /// Beyond this many rows, places on screen would round.
    const MOST_ROWS: usize = 50_000;
    let (area, _) = ui.allocate_exact_size(
        egui::vec2(ui.available_width(), ROW_HEIGHT * count.min(MOST_ROWS) as f32),
        egui::Sense::hover(),
    );
    let [first, end] = [ui.clip_rect().top(), ui.clip_rect().bottom() + ROW_HEIGHT]
        .map(|y| ((y - area.top()) / ROW_HEIGHT) as usize);
    for index in first..end.min(count).min(MOST_ROWS) {
        let place = area.with_min_y(area.top() + ROW_HEIGHT * index as f32);
        row(&mut ui.new_child(egui::UiBuilder::new().id_salt(index).max_rect(place)), index);
    }
    if count > MOST_ROWS {
        ui.weak(format!("and {} more", orograph_stage::grouped(count - MOST_ROWS)));
    }
}

/// Contents that scroll once they are higher than `most_height`.
pub fn scrolling(ui: &mut Ui, name: impl std::hash::Hash, most_height: f32, contents: impl FnOnce(&mut Ui)) {
    let most_height = most_height.max(60.0);
    egui::ScrollArea::vertical()
        .id_salt(name)
        .max_height(most_height)
        .min_scrolled_height(most_height)
        .show(ui, contents);
}

/// A dialog that has all input. Returns whether it stays.
pub fn sheet(context: &egui::Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    let room = context.content_rect().size() - egui::vec2(60.0, 100.0);
    let shown =
        egui::Modal::new(egui::Id::new(title)).frame(card(context).inner_margin(16)).show(context, |ui| {
            ui.set_width(width.min(room.x).max(100.0));
            let is_closed = closable(ui, "Close", "Esc", |ui| _ = ui.heading(title));
            scrolling(ui, title, room.y, contents);
            is_closed
        });
    !(shown.inner || shown.should_close())
}

/// Some keys as this system calls them.
pub fn spelled(keys: &str) -> String {
    keys.replace("Ctrl", if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" })
}
