//! The bar at the top left: files, search, undo, the way back, bookmarks and tools.

use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{self, Align2, Button, PopupCloseBehavior, Ui};
use orograph_world::{FileRequest, Travel};

use crate::bookmarks::Bookmarks;
use crate::chooser::name_of;
use crate::file_actions::FileActions;
use crate::panel_context::{AppState, PanelContext};
use crate::search_box::{Purpose, SearchBox};
use crate::shortcuts::{Command, keys_of};
use crate::style::MARGIN;
use crate::widgets;

#[derive(Default)]
pub struct Toolbar {
    pub search: SearchBox,
}

impl Toolbar {
    /// Shows the bar, adds what was clicked to `commands`, and returns its area.
    pub fn show(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        file_actions: &mut FileActions,
        bookmarks: &mut Bookmarks,
        [has_table, has_statistics]: [bool; 2],
        commands: &mut Vec<Command>,
    ) -> egui::Rect {
        let contents = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            menu(ui, "File", "Open, save and recent files", PopupCloseBehavior::CloseOnClick, |ui| {
                file_menu(ui, panel.state, file_actions, commands)
            });
            if panel.state.status.is_opening {
                ui.disable();
            }
            let purpose = Purpose { name: "Search", hint: "Search  /", prefix: "", width: 170.0 };
            if let Some(hit) = self.search.show(ui, panel, purpose) {
                panel.visit(&hit.things(panel.network().graph, panel.scene.graph_context().mask));
            }
            let ([undoes, redoes], [has_past, has_future]) =
                (panel.state.undo_ways, panel.state.camera_state.ways);
            for (symbol, name, command, is_enabled) in
                [("⟲", "Undo", Command::Undo, undoes), ("⟳", "Redo", Command::Redo, redoes)]
            {
                commands.extend(
                    widgets::icon(ui, symbol, name, &keys_of(command, context), is_enabled)
                        .clicked()
                        .then_some(command),
                );
            }
            ui.separator();
            for (symbol, name, keys, travel, is_enabled) in [
                ("⏴", "Back", "Alt+Left", Travel::Back, has_past),
                ("⏵", "Forward", "Alt+Right", Travel::Forward, has_future),
                ("🏠", "Show everything", "Home", Travel::Home, true),
            ] {
                if widgets::icon(ui, symbol, name, keys, is_enabled).clicked() {
                    panel.travel(travel);
                }
            }
            menu(
                ui,
                "Bookmarks",
                "Keep this view under a name, or go to one",
                PopupCloseBehavior::CloseOnClickOutside,
                |ui| {
                    bookmarks.menu(ui, panel);
                },
            );
            ui.separator();
            for (name, tip, command, is_on) in [
                (
                    "Lasso",
                    "Drag around nodes to select them",
                    Command::Lasso,
                    panel.state.pointer.holds_lasso,
                ),
                ("Table", "Nodes, edges, clusters and ties, with their measures", Command::Table, has_table),
                ("Statistics", "Density, components, diameter and more", Command::Statistics, has_statistics),
                ("Keys", "What mouse and keys do", Command::Help, false),
            ] {
                let tool = ui
                    .selectable_label(is_on, name)
                    .on_hover_text(format!("{tip} ({})", keys_of(command, context)));
                commands.extend(tool.clicked().then_some(command));
            }
        };
        widgets::panel(context, "toolbar", (Align2::LEFT_TOP, [MARGIN; 2]), 5, |ui| {
            _ = ui.horizontal(contents)
        })
    }
}

fn menu(ui: &mut Ui, name: &str, tip: &str, closing: PopupCloseBehavior, contents: impl FnOnce(&mut Ui)) {
    let button = MenuButton::from_button(Button::new(name).frame_when_inactive(false));
    button.config(MenuConfig::new().close_behavior(closing)).ui(ui, contents).0.on_hover_text(tip);
}

fn file_menu(ui: &mut Ui, state: AppState, file_actions: &mut FileActions, commands: &mut Vec<Command>) {
    ui.set_width(220.0);
    let mut entries = |ui: &mut Ui, entries: &[(&str, Command)]| {
        for &(name, command) in entries {
            commands.extend(
                ui.add(Button::new(name).shortcut_text(keys_of(command, ui.ctx())))
                    .clicked()
                    .then_some(command),
            );
        }
    };
    entries(
        ui,
        &[
            ("Open…", Command::Open),
            ("Save", Command::Save),
            ("Save as…", Command::SaveAs),
            ("Export…", Command::Export),
            ("Record a video…", Command::Record),
            ("Columns and node table…", Command::Columns),
            ("Import report", Command::Report),
        ],
    );
    if !state.files.recent.is_empty() {
        ui.separator();
        widgets::subheading(ui, "Recent");
    }
    for recent in &state.files.recent {
        let path = &recent.path;
        let entry = Button::new(name_of(path)).truncate();
        if ui.add(entry).on_hover_text(path.to_string_lossy()).clicked() {
            file_actions.leave_for(FileRequest::Open(recent.clone().into()));
        }
    }
    ui.separator();
    entries(ui, &[("Quit", Command::Quit)]);
}
