//! The course of opening and saving: asking about unsaved work, and offering it back.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Modal, Ui};
use orograph_world::{FileRequest, Files, Status};

use crate::chooser::{Choice, Chooser, name_of};
use crate::panel_context::{AppState, Request};
use crate::{theme, widgets};

#[derive(Default)]
pub struct FileActions {
    chooser: Chooser,
    /// A request that would lose unsaved work, and waits for the user's word.
    leaving: Option<FileRequest>,
    is_offer_put_off: bool,
}

/// The name of the open file, with a star if it has unsaved changes.
pub fn title(files: &Files, status: &Status) -> String {
    match status.is_opening {
        true => name_of(&status.file),
        false => name_of(&files.current) + if files.has_unsaved { "*" } else { "" },
    }
}

impl FileActions {
    /// Makes a request that ends the work on the open graph, once that is safe.
    pub fn leave_for(&mut self, request: FileRequest) {
        (self.leaving, self.chooser) = (Some(request), Chooser::default());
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
        self.choose_beside(choice, &files.current);
    }

    /// Lets the user choose a file, starting in the folder of another.
    pub fn choose_beside(&mut self, choice: Choice, path: &Path) {
        self.chooser.open(choice, path);
    }

    /// The names that the dialog has listed and that may need more fonts.
    pub fn listed_names(&self) -> Vec<String> {
        self.chooser.listed_names()
    }

    pub fn is_leaving(&self) -> bool {
        self.leaving.is_some()
    }

    /// Whether a dialog has all input.
    pub fn is_modal(&self, files: &Files) -> bool {
        self.chooser.is_open()
            || self.leaving.is_some()
            || (files.recoverable.is_some() && !self.is_offer_put_off)
    }

    /// Shows the dialog that is due. Returns a chosen file that is for another panel. While an export `is_writing`,
    /// the work is not left.
    pub fn show(
        &mut self,
        context: &egui::Context,
        state: AppState,
        is_writing: bool,
        requests: &mut Vec<Request>,
    ) -> Option<(Choice, PathBuf)> {
        let (files, recording) = (state.files, state.recording.running.as_ref());
        match self.chooser.show(context) {
            Some((Choice::Save(after), path)) => {
                requests.extend([FileRequest::Save(path)].into_iter().chain(after).map(Request::File))
            }
            Some(chosen) => return Some(chosen),
            None => {}
        }
        match (self.leaving.take(), &files.recoverable) {
            (Some(request), _) if files.is_saving || is_writing => self.leaving = Some(request),
            (Some(FileRequest::Quit), _)
                if let Some((path, progress)) =
                    recording.filter(|(_, progress)| progress.check().is_ok()) =>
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
                        format!("Otherwise it is lost. {name} is not changed."),
                    ),
                };
                match ask(context, &question, &detail, &["Save", "Don't save", "Cancel"]) {
                    Some(0) => self.save(files, Some(request), requests),
                    Some(1) => requests.push(Request::File(request)),
                    Some(_) => {}
                    None => self.leaving = Some(request),
                }
            }
            (None, Some(origin)) if !self.is_offer_put_off && !self.chooser.is_open() => {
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
                (if place == 0 { widgets::primary } else { widgets::secondary })(ui, answers[place], true)
                    .clicked()
            })
            .last()
    };
    let shown = Modal::new(id).frame(theme::card(context).inner_margin(16)).show(context, |ui| {
        ui.set_width(320.0);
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
