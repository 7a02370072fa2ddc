//! The bar along the top: files, the view, search, undo, the way back, tools and export.

use bevy_egui::egui::{self, Align, Layout, Popup, PopupCloseBehavior, Ui};
use egui_phosphor::regular as icons;
use orograph_draw::Theme;
use orograph_stage::Choice;
use orograph_world::FileRequest;

use crate::bookmarks::Bookmarks;
use crate::command::Command;
use crate::file_actions::FileActions;
use crate::panel_context::{AppState, PanelContext};
use crate::search_box::{Purpose, SearchBox};
use crate::view_strip::ViewStrip;
use crate::{controls, theme, welcome, widgets};

pub const HEIGHT: f32 = 42.0;
const BUTTON_HEIGHT: f32 = 28.0;
/// In a narrower bar, buttons lose their names.
const WIDE: f32 = 1100.0;
/// In a narrower one still, Back, Forward and Help are left to their keys and the command palette.
const NARROW: f32 = 830.0;

#[derive(Default)]
pub struct Toolbar {
    pub bookmarks: Bookmarks,
    views: ViewStrip,
    pub wants_views: bool,
}

/// What the bar shows as on.
#[derive(Clone, Copy)]
pub struct Open {
    pub table: bool,
    pub side_panel: bool,
}

impl Toolbar {
    /// Adds what was clicked to `commands`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        panel: &mut PanelContext,
        (file_actions, search): (&mut FileActions, &mut SearchBox),
        open: Open,
        commands: &mut Vec<Command>,
    ) {
        let (is_wide, is_narrow) = (ui.available_width() >= WIDE, ui.available_width() < NARROW);
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.x) = (BUTTON_HEIGHT, 3.0);
        ui.horizontal(|ui| {
            let file =
                menu_button(ui, icons::LIST, "File", true).on_hover_text("Open, save and recent files");
            Popup::menu(&file).show(|ui| file_menu(ui, panel.state, file_actions, commands));
            if panel.state.status.is_opening {
                ui.disable();
            }
            self.view_button(ui, panel);
            ui.separator();
            let purpose = Purpose {
                name: "Search",
                hint: "Search the graph  /",
                prefix: "",
                width: if is_wide { 200.0 } else { 130.0 },
            };
            if let Some(hit) = search.show(ui, panel, purpose) {
                panel.visit(&hit.things(panel.network().graph, panel.scene.graph_context().mask));
            }
            let ([undoes, redoes], [has_past, has_future]) =
                (panel.state.undo_ways, panel.state.camera_state.ways);
            let steps = [
                (Command::Undo, undoes),
                (Command::Redo, redoes),
                (Command::Back, has_past),
                (Command::Forward, has_future),
            ];
            for &(command, is_enabled) in &steps[..if is_narrow { 2 } else { 4 }] {
                commands.extend(command.button(ui, [is_enabled, false]));
            }
            ui.separator();
            let bookmarks = menu_button(ui, icons::BOOKMARK_SIMPLE, "Bookmarks", is_wide)
                .on_hover_text("Keep this view under a name, or go to one");
            Popup::menu(&bookmarks)
                .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
                .show(|ui| self.bookmarks.menu(ui, panel));
            commands.extend(tool(ui, Command::Lasso, "Lasso", is_wide, panel.state.pointer.holds_lasso));
            commands.extend(tool(ui, Command::Table, "Table", is_wide, open.table));

            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                commands.extend(Command::SidePanel.button(ui, [true, open.side_panel]));
                let tip = widgets::with_keys(
                    "Save or copy a picture, a figure or the data",
                    &Command::Export.keys(ui.ctx()),
                );
                commands.extend(
                    widgets::primary(ui, "Export", true)
                        .on_hover_text(tip)
                        .clicked()
                        .then_some(Command::Export),
                );
                if !is_narrow {
                    commands.extend(Command::Help.button(ui, [true, false]));
                }
                let themes =
                    menu_button(ui, icons::CIRCLE_HALF, "Theme", false).on_hover_text("Day, night or print");
                Popup::menu(&themes).show(|ui| theme_menu(ui, &mut panel.settings.look.theme));
                commands.extend(tool(ui, Command::Palette, "Commands", is_wide, false));
            });
        });
    }

    fn view_button(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let name = format!("View: {}", controls::title(panel.settings.view.kind.name()));
        let caret = theme::icon(icons::CARET_DOWN).size(theme::SMALL);
        let button = egui::Button::new((theme::icon(icons::SQUARES_FOUR), name.as_str(), caret))
            .frame_when_inactive(false);
        let button = widgets::named(ui.add(button), &name);
        let corner = egui::pos2(ui.ctx().content_rect().left() + theme::MARGIN, HEIGHT + 4.0);
        let mut popup = Popup::menu(&button).at_position(corner);
        if std::mem::take(&mut self.wants_views) {
            popup = popup.open_memory(egui::SetOpenCommand::Bool(true));
        }
        popup.show(|ui| self.views.show(ui, &mut panel.settings.view.kind));
    }
}

fn menu_button(ui: &mut Ui, symbol: &str, name: &str, shows_name: bool) -> egui::Response {
    let button = if shows_name {
        widgets::labelled_icon(symbol, name)
    } else {
        egui::Button::new(theme::icon(symbol))
    };
    widgets::named(ui.add(button.frame_when_inactive(false)), name)
}

fn tool(ui: &mut Ui, command: Command, name: &str, shows_name: bool, is_on: bool) -> Option<Command> {
    let (title, symbol) = command.look();
    let button = egui::Button::selectable(is_on, theme::icon(symbol));
    let button =
        if shows_name { egui::Button::selectable(is_on, (theme::icon(symbol), name)) } else { button };
    let tip = widgets::with_keys(title, &command.keys(ui.ctx()));
    widgets::named(ui.add(button), name).on_hover_text(tip).clicked().then_some(command)
}

fn theme_menu(ui: &mut Ui, current: &mut Theme) {
    for (theme, symbol) in
        [(Theme::Day, icons::SUN), (Theme::Night, icons::MOON), (Theme::Print, icons::PRINTER)]
    {
        let name = controls::title(theme.name());
        if widgets::named(ui.add(widgets::labelled_icon(symbol, &name).selected(theme == *current)), &name)
            .clicked()
        {
            *current = theme;
        }
    }
}

fn file_menu(ui: &mut Ui, state: AppState, file_actions: &mut FileActions, commands: &mut Vec<Command>) {
    use Command::*;
    ui.set_width(280.0);
    commands.extend(
        [Open, Import, Report, Save, SaveAs, Export, Record].into_iter().filter_map(|own| own.menu_item(ui)),
    );
    if !state.files.recent.is_empty() {
        ui.separator();
        widgets::subheading(ui, "Recent");
    }
    for recent in state.files.recent.iter().filter(|recent| welcome::recent_file(ui, recent)) {
        file_actions.leave_for(FileRequest::Open(recent.clone().into()));
    }
    ui.separator();
    commands.extend(Quit.menu_item(ui));
}
