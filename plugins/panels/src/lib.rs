//! The panels. Each is a function of an egui `Ui` and plain state; only this file knows the engine.

mod controls;
mod notices;
mod side_panel;
mod status_line;
mod style;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use orograph_scenery::Rect;
use orograph_world::{CancelWork, Detail, Landscape, Pace, PanelFocus, Sight, Status, Wanted};

/// The side panel, the status line, the progress display and error messages.
#[derive(Debug, Default)]
pub struct PanelsPlugin;

impl Plugin for PanelsPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
        }
        app.insert_resource(ClearColor(style::LOADING_BACKDROP)).add_systems(EguiPrimaryContextPass, show);
    }
}

fn show(
    mut contexts: EguiContexts,
    landscape: Option<Res<Landscape>>,
    status: Res<Status>,
    sight: Res<Sight>,
    detail: Res<Detail>,
    mut cancels: MessageWriter<CancelWork>,
    mut wanted: ResMut<Wanted>,
    mut focus: ResMut<PanelFocus>,
    mut pace: ResMut<Pace>,
    mut was_dark: Local<Option<bool>>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let is_dark =
        landscape.as_ref().is_some_and(|landscape| landscape.look.palette(sight.is_below).edges_glow);
    match was_dark.replace(is_dark) {
        None => style::install(context),
        Some(was_dark) if was_dark == is_dark => {}
        Some(_) => context.set_theme(egui::Theme::from_dark_mode(is_dark)),
    }

    let file = status.file.file_name().unwrap_or_default().to_string_lossy();
    let mut covered = Vec::new();
    let mut claimed = PanelFocus::default();
    if let Some(landscape) = &landscape {
        let mut settings = wanted.0.clone();
        let (area, is_open) = side_panel::show(context, &file, landscape, &mut settings);
        if wanted.set_if_neq(Wanted(settings)) {
            pace.stir();
        }
        claimed.right_margin_px =
            if is_open { side_panel::FOOTPRINT * context.pixels_per_point() } else { 0.0 };
        covered.push(area);
        if !landscape.is_preview {
            let margin = if is_open && area.bottom() > context.content_rect().bottom() - 40.0 {
                side_panel::FOOTPRINT + 10.0
            } else {
                0.0
            };
            covered.push(status_line::show(
                context,
                &detail.selection,
                landscape.terrain.nodes.len(),
                margin,
            ));
        }
    }
    let mut is_cancelled = false;
    covered.extend(notices::show(context, &file, &status, landscape.is_some(), &mut is_cancelled));
    if is_cancelled {
        cancels.write(CancelWork);
        pace.stir();
    }

    let in_pixels = |corner: egui::Pos2| Vec2::new(corner.x, corner.y) * context.pixels_per_point();
    claimed.covered =
        covered.iter().map(|area| Rect { min: in_pixels(area.min), max: in_pixels(area.max) }).collect();
    // A drag belongs to whatever it started on.
    let is_dragging = context.input(|input| input.pointer.any_down() && !input.pointer.any_pressed());
    claimed.has_pointer = if is_dragging { focus.has_pointer } else { context.is_pointer_over_egui() };
    claimed.has_keyboard = context.text_edit_focused();
    if focus.set_if_neq(claimed) {
        pace.stir();
    }
    Ok(())
}
