//! The dialog in which a file is chosen.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use bevy_egui::egui::{self, Align2};
use egui_file_dialog::{DialogState, FileDialog};
use orograph_export::{FIGURE_EXTENSIONS, MODEL_EXTENSIONS, PAGE_EXTENSION};
use orograph_formats::{GraphFormat, TableFormat, has_extension, stem};
use orograph_query::TableKind;
use orograph_video::Format;
use orograph_world::FileRequest;

use crate::theme;

/// What a file is being chosen for.
#[derive(Debug, Clone, PartialEq)]
pub enum Choice {
    Open,
    /// Saving, and what to do after it.
    Save(Option<FileRequest>),
    /// The rows of the table.
    Rows(TableKind),
    /// A figure, model, web page or graph with this extension.
    Export(&'static str),
    NodeTable,
    OpenTour,
    SaveTour,
    Video(Format),
}

impl Choice {
    /// The title of its dialog, and the extension of the file, if one is written.
    fn wording(&self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Open => ("Open a graph or a project", None),
            Self::NodeTable => ("Choose a table of nodes", None),
            Self::Save(_) => ("Save the project", Some("oro")),
            Self::Rows(_) => ("Export the table", Some("csv")),
            Self::Export(extension) => ("Export", Some(extension)),
            Self::OpenTour => ("Open a tour", None),
            Self::SaveTour => ("Save the tour", Some("toml")),
            Self::Video(Format::Mp4) => ("Record", Some("mp4")),
            Self::Video(Format::Gif) => ("Record", Some("gif")),
            Self::Video(_) => ("Choose or make a folder for the frames", None),
        }
    }

    /// A name that lacks the extension gets it, so that no graph file is ever written over by mistake.
    fn completed(&self, path: PathBuf) -> PathBuf {
        let has = |extension: &str| has_extension(&path, extension);
        let is_other_export = matches!(self, Self::Export(_))
            && [&FIGURE_EXTENSIONS[..], &MODEL_EXTENSIONS, &[PAGE_EXTENSION], &GraphFormat::EXTENSIONS]
                .concat()
                .into_iter()
                .any(has);
        let is_other_table = matches!(self, Self::Rows(_)) && TableFormat::of(&path).is_some();
        let is_lacking = |extension: &&str| !has(extension) && !is_other_export && !is_other_table;
        let lacking = self.wording().1.filter(is_lacking);
        lacking.map_or(path.clone(), |extension| path.with_added_extension(extension))
    }
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

#[derive(Default)]
pub struct Chooser {
    dialog: Option<(Choice, FileDialog)>,
    /// The names that it has listed. The dialog tells them only to the filter of an icon.
    listed: Arc<Mutex<BTreeSet<String>>>,
}

impl Chooser {
    pub fn is_open(&self) -> bool {
        self.dialog.is_some()
    }

    /// Those of the names that it has listed which are not ASCII.
    pub fn listed_names(&self) -> Vec<String> {
        self.listed.lock().map(|names| names.iter().cloned().collect()).unwrap_or_default()
    }

    /// Opens the dialog in the folder of a file.
    pub fn open(&mut self, choice: Choice, current: &Path) {
        let stem = stem(current);
        // An export may have the format of the graph's own file, and should not offer to replace that.
        let name = match choice {
            Choice::Rows(kind) => format!("{stem}-{}.csv", TableKind::NAMES[kind as usize]),
            Choice::Export(extension) => format!("{stem}-map.{extension}"),
            Choice::SaveTour => format!("{stem}-tour.toml"),
            _ => format!("{stem}.{}", choice.wording().1.unwrap_or_default()),
        };
        self.offer(choice, &current.with_file_name(name));
    }

    fn offer(&mut self, choice: Choice, path: &Path) {
        let folder = std::path::absolute(path).ok().and_then(|path| Some(path.parent()?.to_owned()));
        let (title, extension) = choice.wording();
        let mut dialog = FileDialog::new()
            .title(title)
            .anchor(Align2::CENTER_CENTER, [0.0; 2])
            .initial_directory(folder.unwrap_or_default());
        let listed = self.listed.clone();
        let note_name = move |path: &Path| {
            listed
                .lock()
                .into_iter()
                .for_each(|mut names| names.extend(Some(name_of(path)).filter(|name| !name.is_ascii())));
            false
        };
        dialog = dialog.set_file_icon("", egui_file_dialog::Filter::new(note_name));
        // The window sleeps, and would not see a folder arrive.
        dialog.config_mut().load_via_thread = false;
        let Some(extension) = extension else {
            if matches!(choice, Choice::Video(_)) {
                dialog.pick_directory()
            } else {
                dialog.pick_file()
            }
            return self.dialog = Some((choice, dialog));
        };
        let kind = extension.to_uppercase();
        for other in TableFormat::EXTENSIONS
            .into_iter()
            .filter(|&other| other != extension && matches!(choice, Choice::Rows(_)))
        {
            dialog = dialog.add_save_extension(&other.to_uppercase(), other);
        }
        dialog = dialog
            .add_save_extension(&kind, extension)
            .default_save_extension(&kind)
            .default_file_name(&name_of(path));
        dialog.save_file();
        self.dialog = Some((choice, dialog));
    }

    /// Shows the dialog, if it is open. Returns the file, once one is chosen.
    pub fn show(&mut self, context: &egui::Context) -> Option<(Choice, PathBuf)> {
        let (choice, mut dialog) = self.dialog.take()?;
        let is_escaped = context.input(|input| input.key_pressed(egui::Key::Escape));
        // The dialog writes the chosen name in the colour that fills a selection, which must be a strong one for that.
        let (usual, colors) = (context.global_style(), theme::colors(context));
        context.global_style_mut(|style| {
            (style.visuals.selection.bg_fill, style.visuals.selection.stroke.color) =
                (colors.primary, colors.on_primary);
        });
        dialog.update(context);
        context.set_global_style(usual);
        let Some(typed) = dialog.take_picked() else {
            self.dialog = (*dialog.state() == DialogState::Open && !is_escaped).then_some((choice, dialog));
            return None;
        };
        let path = choice.completed(typed.clone());
        // The dialog asks before it replaces a file, but knows only the name as it was typed.
        if path != typed && path.exists() {
            self.offer(choice, &path);
            return None;
        }
        Some((choice, path))
    }
}
