//! The progress of long work, and errors.

use bevy_egui::egui::{self, Align2, Ui};
use orograph_atlas::{Scene, Settings};

use crate::panel_context::{AppState, Request};
use crate::{file_actions, messages, widgets};

/// Shows the notice that is called for, if any, and returns its area.
pub fn show(
    context: &egui::Context,
    scene: Option<&Scene>,
    state: AppState,
    map: egui::Rect,
    settings: &mut Settings,
    requests: &mut Vec<Request>,
) -> Option<egui::Rect> {
    let status = state.status;
    let progress = status.progress.as_ref().filter(|_| status.is_long);
    let is_bare = scene.and_then(|scene| scene.graph_context().mask).is_some_and(|mask| mask.node_count == 0);
    if progress.is_none() && status.error.is_none() && !state.files.is_saving && !is_bare {
        return None;
    }
    let place = match scene {
        Some(_) => (map, Align2::CENTER_TOP, [0.0, 48.0]),
        None => (context.content_rect(), Align2::CENTER_CENTER, [0.0; 2]),
    };
    let contents = |ui: &mut Ui| {
        ui.set_width(340.0);
        if let Some(progress) = progress {
            ui.heading(file_actions::title(state.files, status));
            widgets::progress_bar(ui, progress.fraction());
            let (_, cancel) =
                egui::Sides::new().show(ui, |ui| ui.label(progress.step()), |ui| ui.button("Cancel"));
            requests.extend(cancel.clicked().then_some(Request::Cancel));
        } else if let Some(error) = &status.error {
            messages::error(ui, error);
            let name = if last_met(scene, state, settings).is_some() { "Take the change back" } else { "OK" };
            if widgets::primary(ui, name, true).clicked() {
                dismiss(scene, state, settings, requests);
            }
        } else {
            ui.label(if state.files.is_saving { "Saving" } else { "No node passes the filter." });
        }
    };
    Some(widgets::floating(context, "notice", place, 10, contents))
}

/// The settings of the scene, if the wanted ones could not be met.
fn last_met<'a>(scene: Option<&'a Scene>, state: AppState, settings: &Settings) -> Option<&'a Settings> {
    scene.map(|scene| &scene.settings).filter(|met| *met != settings && state.status.progress.is_none())
}

/// Closes the error. No later change can show while a setting cannot be applied, so that is taken back.
pub fn dismiss(scene: Option<&Scene>, state: AppState, settings: &mut Settings, requests: &mut Vec<Request>) {
    last_met(scene, state, settings).into_iter().for_each(|met| settings.clone_from(met));
    requests.push(Request::Error(None));
}
