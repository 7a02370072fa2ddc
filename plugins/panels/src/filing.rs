//! The dialogs around files: choosing one, asking about unsaved work, and offering it back.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Align2, Modal, Ui};
use egui_file_dialog::{DialogState, FileDialog};
use orograph_export::video::Format;
use orograph_formats::has_extension;
use orograph_world::{FileRequest, Files, Status};

use crate::desk::{Facts, Request};
use crate::{export_sheet, style};

/// What a file is being chosen for.
#[derive(Debug, Clone, PartialEq)]
pub enum Choice {
    Open,
    /// Saving, and what to do after it.
    Save(Option<FileRequest>),
    /// The rows of the table.
    Rows,
    /// A figure, model or graph with this extension.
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
            Self::Rows => ("Export the table", Some("csv")),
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
        let is_other_export = matches!(self, Self::Export(_)) && export_sheet::extensions().any(has);
        let is_lacking = |extension: &&str| !has(extension) && !is_other_export;
        let lacking = self.wording().1.filter(is_lacking);
        lacking.map_or(path.clone(), |extension| path.with_added_extension(extension))
    }
}

#[derive(Default)]
pub struct Filing {
    chooser: Option<(Choice, FileDialog)>,
    /// A request that would lose unsaved work, and waits for the user's word.
    leaving: Option<FileRequest>,
    is_offer_put_off: bool,
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// The name of the open file, with a star if it has unsaved changes.
pub fn title(files: &Files, status: &Status) -> String {
    match status.is_opening {
        true => name_of(&status.file),
        false => name_of(&files.current) + if files.has_unsaved { "*" } else { "" },
    }
}

impl Filing {
    /// Makes a request that ends the work on the open graph, once that is safe.
    pub fn leave_for(&mut self, request: FileRequest) {
        (self.leaving, self.chooser) = (Some(request), None);
    }

    /// Saves to the open project, or else to one that the user chooses, and then does `after`.
    pub fn save(&mut self, files: &Files, after: Option<FileRequest>, requests: &mut Vec<Request>) {
        if files.is_project {
            requests.extend(
                [FileRequest::Save(files.current.clone())].into_iter().chain(after).map(Request::File),
            );
        } else {
            self.choose(Choice::Save(after), files);
        }
    }

    pub fn choose(&mut self, choice: Choice, files: &Files) {
        let name = name_of(&files.current);
        let stem =
            Path::new(name.strip_suffix(".gz").unwrap_or(&name)).file_stem().unwrap_or_default().display();
        // An export may have the format of the graph's own file, and should not offer to replace that.
        let name = match choice {
            Choice::Rows => format!("{stem}-nodes.csv"),
            Choice::Export(extension) => format!("{stem}-map.{extension}"),
            Choice::SaveTour => format!("{stem}-tour.toml"),
            _ => format!("{stem}.{}", choice.wording().1.unwrap_or_default()),
        };
        self.offer(choice, &files.current.with_file_name(name));
    }

    fn offer(&mut self, choice: Choice, path: &Path) {
        let folder = std::path::absolute(path).ok().and_then(|path| Some(path.parent()?.to_owned()));
        let (title, extension) = choice.wording();
        let mut dialog = FileDialog::new()
            .title(title)
            .anchor(Align2::CENTER_CENTER, [0.0; 2])
            .initial_directory(folder.unwrap_or_default());
        // The window sleeps, and would not see a folder arrive.
        dialog.config_mut().load_via_thread = false;
        let Some(extension) = extension else {
            if matches!(choice, Choice::Video(_)) {
                dialog.pick_directory()
            } else {
                dialog.pick_file()
            }
            return self.chooser = Some((choice, dialog));
        };
        let kind = format!(".{extension}");
        dialog = dialog
            .add_save_extension(&kind, extension)
            .default_save_extension(&kind)
            .default_file_name(&name_of(path));
        dialog.save_file();
        self.chooser = Some((choice, dialog));
    }

    pub fn is_leaving(&self) -> bool {
        self.leaving.is_some()
    }

    /// Whether a dialog has all input.
    pub fn is_modal(&self, files: &Files) -> bool {
        self.chooser.is_some()
            || self.leaving.is_some()
            || (files.recoverable.is_some() && !self.is_offer_put_off)
    }

    /// Shows the dialog that is due. Returns a chosen file that is for another panel.
    pub fn show(
        &mut self,
        context: &egui::Context,
        facts: Facts,
        requests: &mut Vec<Request>,
    ) -> Option<(Choice, PathBuf)> {
        let (files, filming) = (facts.files, facts.filming.running.as_ref());
        if let Some((choice, mut dialog)) = self.chooser.take() {
            let is_escaped = context.input(|input| input.key_pressed(egui::Key::Escape));
            dialog.update(context);
            let typed = dialog.take_picked();
            let path = typed.clone().map(|path| choice.completed(path));
            match (path, choice) {
                // The dialog asks before it replaces a file, but knows only the name as it was typed.
                (Some(path), choice) if Some(&path) != typed.as_ref() && path.exists() => {
                    self.offer(choice, &path)
                }
                (Some(path), Choice::Open) => self.leave_for(FileRequest::open(path)),
                (Some(path), Choice::Save(after)) => {
                    requests.extend([FileRequest::Save(path)].into_iter().chain(after).map(Request::File))
                }
                (Some(path), choice) => return Some((choice, path)),
                (None, choice) => {
                    self.chooser =
                        (*dialog.state() == DialogState::Open && !is_escaped).then_some((choice, dialog))
                }
            }
        }
        match (self.leaving.take(), &files.recoverable) {
            (Some(request), _) if files.is_saving => self.leaving = Some(request),
            (Some(FileRequest::Quit), _)
                if let Some((path, progress)) = filming.filter(|(_, progress)| progress.check().is_ok()) =>
            {
                let detail = format!("{} is not finished.", name_of(path));
                let answer = ask(context, "Stop the recording?", &detail, &["Stop and quit", "Go on"]);
                if answer == Some(0) {
                    progress.cancel();
                }
                self.leaving = (answer != Some(1)).then_some(FileRequest::Quit);
            }
            (Some(request), _) if !files.has_unsaved => requests.push(Request::File(request)),
            (Some(request), _) => {
                let name = name_of(&files.current);
                let (question, detail) = match files.is_project {
                    true => (format!("Save the changes to {name}?"), "They are lost if you do not.".into()),
                    false => (
                        "Save your work as a project?".into(),
                        format!("It is lost if you do not. {name} stays as it is."),
                    ),
                };
                match ask(context, &question, &detail, &["Save", "Don't save", "Cancel"]) {
                    Some(0) => self.save(files, Some(request), requests),
                    Some(1) => requests.push(Request::File(request)),
                    Some(_) => {}
                    None => self.leaving = Some(request),
                }
            }
            (None, Some(origin)) if !self.is_offer_put_off && self.chooser.is_none() => {
                let detail =
                    format!("Orograph stopped before your changes to {} were saved.", name_of(origin));
                let answer = ask(context, "Recover your work?", &detail, &["Recover", "Discard", "Not now"]);
                requests.extend(
                    answer
                        .and_then(|answer| [FileRequest::Recover, FileRequest::Forget].get(answer).cloned())
                        .map(Request::File),
                );
                self.is_offer_put_off = answer.is_some();
            }
            _ => {}
        }
        None
    }
}

/// Asks a question, and returns the number of the answer. Enter gives the first, and Escape the last.
fn ask(context: &egui::Context, question: &str, detail: &str, answers: &[&str]) -> Option<usize> {
    let id = egui::Id::new(answers[0]);
    // The Enter that led here must not answer as well.
    let was_shown = context.memory(|memory| memory.top_modal_layer().is_some_and(|layer| layer.id == id));
    let buttons = |ui: &mut Ui| {
        (0..answers.len())
            .filter(|&place| {
                ui.add(egui::Button::new(answers[place]).selected(place == 0).min_size([84.0, 24.0].into()))
                    .clicked()
            })
            .last()
    };
    let shown = Modal::new(id).frame(style::card(context).inner_margin(16)).show(context, |ui| {
        ui.set_width(300.0);
        ui.heading(question);
        ui.label(detail);
        ui.add_space(6.0);
        ui.horizontal(buttons).inner
    });
    let pressed = |key| was_shown && context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key));
    shown
        .inner
        .or(pressed(egui::Key::Enter).then_some(0))
        .or(pressed(egui::Key::Escape).then_some(answers.len() - 1))
}
