//! The dialog that shows the start of an edge table and a node table, and asks what their columns are.
//!
//! A file opens at once with the reader's guess. The dialog comes up by itself if that is uncertain or fails.

mod archive;
mod edges;
mod fields;
mod nodes;

use std::path::Path;

use bevy_egui::egui;
use orograph_atlas::{Opening, Settings};
use orograph_formats::{InputSettings, Previews, Source, has_extension, preview};
use orograph_world::{FileRequest, Status};

use crate::chooser::{Choice, name_of};
use crate::deferred::Deferred;
use crate::file_actions::FileActions;
use crate::panel_context::{AppState, Request};
use crate::widgets;
use archive::{ask_for_member, pick_members};
use edges::edge_table;
use fields::complain;
use nodes::{node_table, set_node_table};

#[derive(Default)]
pub struct ColumnsSheet {
    /// How the file would be opened.
    draft: Option<Opening>,
    /// How it was read last.
    tried: InputSettings,
    is_called_for: bool,
    /// Whether the user called it up, over the file on show.
    is_from_menu: bool,
    was_opening: bool,
    tables: Deferred<Opening, Previews>,
}

impl ColumnsSheet {
    pub fn is_open(&self) -> bool {
        self.draft.is_some() && self.is_called_for
    }

    pub fn open(&mut self, status: &Status, settings: &Settings) {
        let mut draft = Opening::from(status.file.clone());
        (draft.input, draft.cluster, draft.layout) =
            (settings.input.clone(), settings.cluster.clone(), settings.layout.clone());
        *self = Self {
            draft: Some(draft),
            tried: settings.input.clone(),
            is_called_for: true,
            is_from_menu: true,
            was_opening: status.is_opening,
            tables: Deferred::default(),
        };
    }

    pub fn take_node_table(&mut self, path: &Path) {
        self.draft.iter_mut().for_each(|draft| set_node_table(&mut draft.input, &path.to_string_lossy()));
    }

    pub fn show(
        &mut self,
        context: &egui::Context,
        state: AppState,
        settings: &mut Settings,
        file_actions: &mut FileActions,
        requests: &mut Vec<Request>,
    ) {
        let status = state.status;
        let is_opening = status.is_opening && status.error.is_none();
        if !std::mem::replace(&mut self.was_opening, is_opening) && is_opening {
            self.open(status, settings);
            (self.is_called_for, self.is_from_menu) = (false, false);
        }
        let Some(draft) = &mut self.draft else { return };
        let is_current = self.tables.ask(draft.clone(), state.spawner, || look_into(draft.clone())).is_some();
        let Some(previews @ Previews { edges, nodes, members, .. }) = self.tables.latest() else { return };
        if !self.is_called_for {
            let is_guess = matches!(edges, Ok(Some(preview)) if !preview.doubts.is_empty());
            self.is_called_for = is_guess || (previews.offer_choice() && status.error.is_some());
        }
        if !self.is_called_for || file_actions.is_modal(state.files) {
            return self.draft = self.draft.take().filter(|_| self.is_called_for || status.is_opening);
        }

        let mut is_confirmed = false;
        let is_choosing = members.len() > 1 && draft.input.member.is_empty() && edges.is_err();
        let title =
            format!("{} {}", if is_choosing { "Files in" } else { "Columns of" }, name_of(&draft.path));
        let stays = widgets::sheet(context, &title, 620.0, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(8.0, 7.0);
            ui.spacing_mut().combo_width = 96.0;
            ui.visuals_mut().faint_bg_color = ui.visuals().text_edit_bg_color();
            if !has_columns(&draft.path) {
                ui.label("Only a graph's own file can be read in another way, not a project or a pipe.");
                return;
            }
            let is_news = draft.input == self.tried && edges.is_ok();
            status.error.iter().filter(|_| is_news).for_each(|error| complain(ui, error));
            if is_choosing {
                return ask_for_member(ui, members, &mut draft.input);
            } else if members.len() > 1 {
                ui.horizontal_wrapped(|ui| pick_members(ui, members, &mut draft.input));
            }
            match edges {
                Ok(Some(preview)) => edge_table(ui, preview, &mut draft.input),
                Ok(None) => {}
                Err(error) => {
                    complain(ui, error);
                    if ui.button("Start again").clicked() {
                        draft.input = InputSettings::default();
                    }
                }
            }
            let own_sheets = edges.iter().flatten().map(|preview| &preview.sample.sheets[..]).next();
            if node_table(ui, nodes, own_sheets.unwrap_or_default(), &mut draft.input) {
                file_actions.choose(Choice::NodeTable, state.files);
            }
            ui.add_space(6.0);
            is_confirmed = ui
                .add_enabled(
                    is_current && edges.is_ok() && nodes.is_ok(),
                    widgets::main_button(if self.is_from_menu { "Apply" } else { "Open" }),
                )
                .clicked();
        });
        let nodes_of = |input: &InputSettings| {
            let texts = [&input.source, &input.target, &input.sheet, &input.delimiter, &input.member];
            (input.format, input.header, texts.map(String::clone))
        };
        if is_confirmed && self.is_from_menu && nodes_of(&draft.input) == nodes_of(&self.tried) {
            // The nodes stay the same, and so can the work on them.
            settings.input.clone_from(&draft.input);
        } else if is_confirmed {
            // What was on show is no longer a guess.
            let doubts = edges.iter().flatten().flat_map(|preview| &preview.doubts);
            doubts.for_each(|doubt| doubt.chosen.apply(&mut draft.input));
            file_actions.leave_for(FileRequest::Open(draft.clone().into()));
        }
        if is_confirmed || !stays {
            self.draft = None;
            requests.extend((status.error.is_some() && !is_confirmed).then_some(Request::Error(None)));
        }
    }
}

fn has_columns(path: &Path) -> bool {
    path.is_file() && !has_extension(path, "oro")
}

fn look_into(Opening { path, input, .. }: Opening) -> impl FnOnce() -> Previews {
    move || if has_columns(&path) { preview(&Source::File(path), &input) } else { Previews::default() }
}
