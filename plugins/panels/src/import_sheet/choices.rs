//! Drop-down lists that offer only what the reader accepts. While one is open, each of its choices is tried.

use std::sync::mpsc;
use std::time::Duration;

use bevy_egui::egui::{self, Button, Ui, WidgetText};
use orograph_atlas::Opening;
use orograph_stage::Progress;
use orograph_world::TaskSpawner;

use super::trial::Reading;
use crate::deferred::Deferred;
use crate::{messages, widgets};

/// A choice counts as sound once the reader has got on with it for this long. The sheet's own trial reads to the end.
const PATIENCE: Duration = Duration::from_millis(500);
const WIDTH: f32 = 114.0;

/// Why the reader rejects each reading that was tried, if it does.
#[derive(Default)]
pub struct Verdicts {
    known: Vec<(Reading, Option<String>)>,
    trying: Deferred<Reading, Option<String>>,
}

impl Verdicts {
    /// The verdict, unless it is still to come. Only if it `may_try` does it start on this reading.
    fn of(&mut self, reading: Reading, may_try: bool, spawner: &TaskSpawner) -> Option<Option<String>> {
        if let Some((_, verdict)) = self.known.iter().find(|(own, _)| *own == reading) {
            return Some(verdict.clone());
        }
        let own = may_try.then(|| reading.clone())?;
        let verdict = self.trying.ask(reading.clone(), spawner, || move || objection(&own))?.clone();
        self.known.push((reading, verdict.clone()));
        Some(verdict)
    }
}

fn objection(reading: &Reading) -> Option<String> {
    let (progress, (done, waiting)) = (&Progress::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || waiting.recv_timeout(PATIENCE).map_err(|_| progress.cancel()));
        let error = reading.read(progress).err().filter(|_| progress.check().is_ok());
        drop(done);
        error
    })
}

/// A title, and the draft that choosing it gives.
pub type Candidate = (String, Opening);

/// Changes the draft.
pub struct Chooser<'a> {
    pub draft: &'a mut Opening,
    pub verdicts: &'a mut Verdicts,
    pub spawner: &'a TaskSpawner,
}

impl Chooser<'_> {
    /// A list that shows `current`. `options` is called only while it is open.
    pub fn list(
        &mut self,
        ui: &mut Ui,
        name: &str,
        current: WidgetText,
        options: impl FnOnce(&Opening) -> Vec<Candidate>,
    ) -> egui::Response {
        let (text, own) = (current.text().to_owned(), Reading::of(self.draft));
        let (picked, response) = widgets::drop_down(ui, name, current, |ui| {
            let (mut picked, mut may_try) = (None, true);
            for (title, opening) in options(self.draft) {
                let (reading, is_current) = (Reading::of(&opening), title == text);
                let verdict = if reading == own || is_current {
                    Some(None)
                } else {
                    self.verdicts.of(reading, may_try, self.spawner)
                };
                may_try &= verdict.is_some();
                let reason = verdict.clone().map_or("Checking…".into(), |error| {
                    messages::reworded(error.unwrap_or_default().lines().next().unwrap_or_default())
                });
                if ui
                    .add_enabled(verdict == Some(None), Button::selectable(is_current, title))
                    .on_disabled_hover_text(reason)
                    .clicked()
                {
                    picked = Some(opening).filter(|_| !is_current);
                }
            }
            picked
        });
        response.widget_info(|| egui::WidgetInfo {
            current_text_value: Some(text.clone()),
            ..egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, name)
        });
        picked.into_iter().for_each(|picked| *self.draft = picked);
        response
    }

    /// A name, and a list of some values for what `set` changes.
    pub fn setting<T: PartialEq + Clone>(
        &mut self,
        ui: &mut Ui,
        name: &str,
        current: &T,
        values: &[(&str, T)],
        set: impl Fn(&mut Opening, T),
    ) {
        let title = values.iter().find(|(_, value)| value == current).map_or("Other", |(title, _)| title);
        let option = |draft: &Opening, (title, value): &(&str, T)| {
            let mut opening = draft.clone();
            set(&mut opening, value.clone());
            (widgets::one_line(title), opening)
        };
        // A name stays on the line of its list.
        let text =
            egui::WidgetText::from(egui::RichText::new(name.trim_start_matches("Node table: ")).weak());
        let text =
            text.into_galley(ui, Some(egui::TextWrapMode::Extend), f32::INFINITY, egui::TextStyle::Body);
        let size = egui::vec2(text.size().x + WIDTH + 16.0, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.add_space(6.0);
            ui.label(text);
            self.list(ui, name, widgets::one_line(title).into(), |draft| {
                values.iter().map(|value| option(draft, value)).collect()
            });
        });
    }
}
