//! The progress of long work, and errors.

use bevy_egui::egui::{self, Align2, Area, ProgressBar};
use orograph_world::Status;

use crate::style;

/// Shows the notice that the status calls for, if any, and returns its area. Sets `is_cancelled`
/// if the user asks for that.
pub fn show(
    context: &egui::Context,
    file: &str,
    status: &Status,
    has_landscape: bool,
    is_cancelled: &mut bool,
) -> Option<egui::Rect> {
    let progress = status.progress.as_ref().filter(|_| status.is_long);
    if progress.is_none() && status.error.is_none() {
        return None;
    }
    let (corner, offset) =
        if has_landscape { (Align2::CENTER_TOP, [0.0, 10.0]) } else { (Align2::CENTER_CENTER, [0.0, 0.0]) };
    let shown = Area::new("notice".into()).anchor(corner, offset).fade_in(false).show(context, |ui| {
        style::card(context).show(ui, |ui| {
            ui.set_width(340.0);
            if let Some(progress) = progress {
                ui.heading(file);
                ui.add(ProgressBar::new(progress.fraction()).desired_height(6.0));
                egui::Sides::new().show(
                    ui,
                    |ui| ui.label(progress.step()),
                    |ui| *is_cancelled = ui.button("Cancel").clicked(),
                );
            } else if let Some((problem, remedy)) =
                status.error.as_deref().map(|error| error.split_once('\n').unwrap_or((error, "")))
            {
                ui.colored_label(ui.visuals().error_fg_color, problem);
                ui.label(remedy);
            }
        })
    });
    Some(shown.response.rect)
}
