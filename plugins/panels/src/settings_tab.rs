//! Every setting, by section or by a search. What differs from its default is marked, and can be reset.

use bevy_egui::egui::{self, RichText, TextEdit, Ui};
use egui_phosphor::regular as icons;
use orograph_atlas::Settings;
use orograph_graph::Graph;
use orograph_stage::{Control, Field, Value};

use crate::command::Command;
use crate::panel_context::PanelContext;
use crate::{controls, messages, theme, widgets};

/// The settings of the reader that name a column, which the import sheet offers.
const IMPORTED_COLUMNS: [&str; 11] = [
    "source",
    "target",
    "id",
    "parent",
    "group_path",
    "label",
    "weight",
    "time",
    "end_time",
    "node_time",
    "node_end_time",
];

#[derive(Default)]
pub struct SettingsTab {
    query: String,
    only_changed: bool,
    /// The setting whose widget should get the keyboard.
    wanted: Option<String>,
}

/// Whether each word of a query is in one of some texts, in either spelling of colour.
pub fn matches(query: &str, texts: &[&str]) -> bool {
    let plain = |text: &str| text.to_lowercase().replace("colour", "color");
    let texts = plain(&texts.join(" "));
    plain(query).split_whitespace().all(|word| texts.contains(word))
}

impl SettingsTab {
    /// Shows one setting, and gives it the keyboard.
    pub fn go_to(&mut self, key: String) {
        *self = Self { query: key.clone(), only_changed: false, wanted: Some(key) };
    }

    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, height: f32, commands: &mut Vec<Command>) {
        let (top, graph, unused) =
            (ui.cursor().top(), panel.network().graph, panel.settings.unused_coordinates());
        let mut defaults = Settings::default();
        // The window sets that one itself.
        defaults.view.aspect = panel.settings.view.aspect;
        let (mut defaults, mut sections) = (defaults.values().into_iter(), Vec::new());
        for (section, _, fields) in panel.settings.sections() {
            let rows = fields
                .into_iter()
                .zip(defaults.by_ref())
                .map(|(field, (key, default))| Row::new(key, field, default));
            sections.push((section, Vec::from_iter(rows.filter(|row| row.key != "view.aspect"))));
        }
        let changed = |rows: &[Row]| rows.iter().filter(|row| row.default.is_some()).count();
        self.search(ui, sections.iter().map(|(_, rows)| changed(rows)).sum());

        let is_narrowed = self.only_changed || !self.query.trim().is_empty();
        for (section, rows) in &mut sections {
            let title = Settings::section_title(section);
            rows.retain(|row| {
                (row.default.is_some() || !self.only_changed)
                    && matches(&self.query, &[row.field.title, &row.key, row.field.help, title])
            });
        }
        sections.retain(|(_, rows)| !rows.is_empty());
        widgets::scrolling(ui, ("settings", is_narrowed), height - (ui.cursor().top() - top), |ui| {
            if sections.is_empty() {
                ui.weak("No setting is like that.");
            }
            for (section, rows) in sections {
                let (title, count) = (Settings::section_title(section), changed(&rows));
                let contents = |ui: &mut Ui| {
                    if let Some(note) = unused.as_ref().filter(|_| section == "layout") {
                        ui.colored_label(
                            ui.visuals().warn_fg_color,
                            controls::title(&messages::reworded(note)),
                        );
                    }
                    rows.into_iter().for_each(|row| row.show(ui, graph, &mut self.wanted, commands));
                };
                if is_narrowed {
                    widgets::subheading(ui, title);
                    ui.push_id(section, contents);
                } else {
                    let top = ui.cursor().top();
                    widgets::section(ui, title, false, contents);
                    if count > 0 {
                        let (at, colors) =
                            (egui::pos2(ui.min_rect().right() - 24.0, top + 12.0), theme::colors(ui.ctx()));
                        let font = egui::FontId::proportional(theme::SMALL);
                        ui.painter().text(
                            at,
                            egui::Align2::RIGHT_CENTER,
                            format!("{count} changed"),
                            font,
                            colors.primary,
                        );
                    }
                }
            }
        });
    }

    fn search(&mut self, ui: &mut Ui, changed: usize) {
        let field = |ui: &mut Ui| {
            let field = ui.add(
                TextEdit::singleline(&mut self.query)
                    .hint_text("Search the settings")
                    .desired_width(f32::INFINITY),
            );
            field.widget_info(|| {
                egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Search the settings")
            });
        };
        egui::Sides::new().shrink_left().show(ui, field, |ui| {
            ui.toggle_value(&mut self.only_changed, format!("{changed} changed"))
                .on_hover_text("Show only what differs from the defaults");
        });
    }
}

struct Row<'a> {
    key: String,
    field: Field<'a>,
    /// The default, if the value differs from it.
    default: Option<Value>,
}

impl<'a> Row<'a> {
    fn new(key: String, field: Field<'a>, default: Value) -> Self {
        // A selection may list millions of nodes, so lists are compared without a copy.
        let is_changed = match (&field.control, &default) {
            (Control::List(list), Value::List(items)) => list.items() != items,
            (control, _) => control.value() != default,
        };
        Self { key, field, default: is_changed.then_some(default) }
    }

    fn show(mut self, ui: &mut Ui, graph: &Graph, wanted: &mut Option<String>, commands: &mut Vec<Command>) {
        let (title, help, is_changed) = (self.field.title, self.field.help, self.default.is_some());
        let mut widget = None;
        let name = |ui: &mut Ui| {
            let text = if is_changed {
                theme::strong(title).color(theme::colors(ui.ctx()).primary)
            } else {
                title.into()
            };
            let label = match &mut self.field.control {
                Control::Flag(flag) => widget.insert(widgets::checkbox(ui, flag, text)).clone(),
                _ => ui.label(text),
            };
            ui.add(egui::Label::new(RichText::new(&self.key).small().weak()).truncate());
            label.on_hover_text(messages::reworded(help))
        };
        let reset = |ui: &mut Ui| {
            is_changed
                && widgets::icon(ui, icons::ARROW_U_UP_LEFT, &format!("Reset {title}"), "", true).clicked()
        };
        let (label, is_reset) = egui::Sides::new().shrink_left().show(ui, name, reset);
        let widget = widget.unwrap_or_else(|| {
            ui.add_space(-4.0);
            if self.key.strip_prefix("input.").is_some_and(|key| IMPORTED_COLUMNS.contains(&key)) {
                let Value::Text(column) = self.field.control.value() else { return ui.response() };
                let button =
                    ui.button(if column.is_empty() { "Automatic…".into() } else { format!("{column}…") });
                commands.extend(button.clicked().then_some(Command::Import));
                return button;
            }
            ui.horizontal(|ui| controls::widget(ui, &self.key, &mut self.field.control, graph))
                .inner
                .labelled_by(label.id)
        });
        if wanted.take_if(|key| *key == self.key).is_some() {
            widget.request_focus();
        }
        if let Some(default) = self.default.filter(|_| is_reset) {
            _ = self.field.control.assign(&default); // A default is valid.
        }
        ui.add_space(3.0);
    }
}
