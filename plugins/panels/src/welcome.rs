//! The card over the sample when no file was given: Open, the recent files and three hints.

use bevy_egui::egui::{self, Align2, RichText, Ui};
use egui_phosphor::regular as icons;
use orograph_atlas::Opening;
use orograph_world::Files;

use crate::chooser::name_of;
use crate::theme::{self, MARGIN};
use crate::widgets;

const WIDTH: f32 = 330.0;
const MOST_RECENT: usize = 5;
const HINTS: [(&str, &str); 3] = [
    (icons::MOUSE, "Drag to orbit, scroll to zoom, and double-click a name to fly there."),
    (icons::PALETTE, "The Style tab colours, sizes and groups nodes by their columns."),
    (icons::COMMAND, "Ctrl+K finds every command and setting."),
];

/// What the user chose.
pub enum Answer {
    Open,
    Recent(Box<Opening>),
    Explore,
}

/// Shows the card in the top left corner of the map. Returns what it covers.
pub fn show(context: &egui::Context, files: &Files, map: egui::Rect) -> (egui::Rect, Option<Answer>) {
    let mut answer = None;
    let area = widgets::floating(context, "welcome", (map, Align2::LEFT_TOP, [2.0 * MARGIN; 2]), 18, |ui| {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing = egui::vec2(8.0, 8.0);
        ui.label(RichText::new("Orograph").font(theme::strong_font(theme::TITLE)));
        ui.label("See a graph as a landscape. This sample is the source code of the Bevy engine.");
        ui.horizontal(|ui| {
            if widgets::primary(ui, "Open a graph…", true).clicked() {
                answer = Some(Answer::Open);
            }
            if widgets::secondary(ui, "Explore the sample", true).clicked() {
                answer = Some(Answer::Explore);
            }
        });
        ui.label(
            RichText::new("Or drop a file here: CSV, Excel, GraphML, GEXF, GML, DOT and more.")
                .small()
                .weak(),
        );
        answer = answer.take().or(recent(ui, files));
        ui.separator();
        for (symbol, hint) in HINTS {
            ui.horizontal_top(|ui| {
                ui.label(theme::icon(symbol).color(theme::colors(context).primary));
                ui.add(egui::Label::new(widgets::spelled(hint)).wrap());
            });
        }
    });
    (area, answer)
}

fn recent(ui: &mut Ui, files: &Files) -> Option<Answer> {
    files.recent.first()?;
    widgets::subheading(ui, "Recent");
    let shown = ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        files.recent.iter().take(MOST_RECENT).filter(|recent| recent_file(ui, recent)).last()
    });
    shown.inner.map(|recent| Answer::Recent(recent.clone().into()))
}

/// A row with a file and its folder. Returns whether it was clicked.
pub fn recent_file(ui: &mut Ui, recent: &Opening) -> bool {
    let (name, folder) = (name_of(&recent.path), recent.path.parent().map(name_of).unwrap_or_default());
    let row = widgets::labelled_icon(icons::FILE, &widgets::shortened(&name, 30)).frame_when_inactive(false);
    let row = row
        .right_text(RichText::new(widgets::shortened(&folder, 18)).small().weak())
        .min_size([ui.available_width(), 0.0].into());
    widgets::named(ui.add(row), &name).on_hover_text(recent.path.to_string_lossy()).clicked()
}
