//! A widget for any setting, chosen from its declaration.

use bevy_egui::egui::{self, ComboBox, DragValue, Slider, TextEdit, Ui};
use orograph_atlas::Settings;
use orograph_stage::{Control, Field, counted};

use crate::panel_context::one_line;

const FIELD_WIDTH: f32 = 124.0;
const MOST_TYPED_ITEMS: usize = 50;

/// Adds a grid with a row for each name and `section.key`.
pub fn rows(ui: &mut Ui, settings: &mut Settings, rows: &[(&str, &str)]) {
    rows_suggesting(ui, settings, rows, |_, _| Vec::new());
}

/// The rows of some settings, with the texts that are offered for each section and key.
pub fn rows_suggesting(
    ui: &mut Ui,
    settings: &mut Settings,
    rows: &[(&str, &str)],
    suggestions: impl Fn(&str, &str) -> Vec<String>,
) {
    grid(ui, rows, |ui| {
        for (name, key) in rows {
            let field = settings.field(key).expect("panels name only settings that exist");
            let section = key.split('.').next().unwrap_or(key);
            let suggestions = suggestions(section, field.key);
            row(ui, name, section, field, &suggestions);
        }
    });
}

pub fn grid(ui: &mut Ui, name: impl std::hash::Hash, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(name).num_columns(2).min_col_width(90.0).show(ui, rows);
}

/// Adds the setting's name and its widget as one row of a grid. Text settings offer `suggestions`.
pub fn row(ui: &mut Ui, name: &str, section: &str, mut field: Field, suggestions: &[String]) {
    let id = ui.id().with((section, field.key));
    let label = ui.label(name).on_hover_text(format!("{}\n{section}.{}", field.help, field.key));
    let response = match &mut field.control {
        Control::Flag(flag) => ui.checkbox(flag, ""),
        Control::Number(number, range) => {
            let spans_magnitudes = *range.start() > 0.0 && range.end() / range.start() > 15.0;
            let slider = Slider::new(*number, range.clone()).logarithmic(spans_magnitudes);
            ui.add(
                slider
                    .clamping(egui::SliderClamping::Edits)
                    .max_decimals(3)
                    .custom_formatter(|value, _| three_digits(value)),
            )
        }
        Control::Count(count, range) => {
            ui.add(DragValue::new(*count).range(range.clone()).speed(0.1).update_while_editing(false))
        }
        Control::Choice(choice) => {
            let (picked, response) = pick(ui, id, choice.name(), choice.names().iter().copied());
            if let Some(name) = picked {
                choice.choose(name);
            }
            response
        }
        Control::Text(text) if !suggestions.is_empty() => {
            let (picked, response) = pick(ui, id, text, suggestions.iter().map(String::as_str));
            if let Some(name) = picked {
                name.clone_into(text);
            }
            response
        }
        Control::List(list) if list.items().len() > MOST_TYPED_ITEMS => {
            ui.weak(counted(list.items().len(), "item"))
        }
        Control::Text(text) => typed_setting(ui, id, text.clone(), &mut field.control),
        Control::List(list) => typed_setting(ui, id, list.text(), &mut field.control),
    };
    response.labelled_by(label.id);
    ui.end_row();
}

fn three_digits(value: f64) -> String {
    let decimals = if value == 0.0 {
        2.0
    } else {
        (2.0 - value.abs().log10().floor()).clamp(0.0, if value.abs() < 0.1 { 3.0 } else { 2.0 })
    };
    format!("{value:.*}", decimals as usize)
}

/// `max_size` as `Max size`.
pub fn title(key: &str) -> String {
    key[..1].to_uppercase() + &key[1..].replace('_', " ")
}

/// A drop-down list, and the option that was clicked in it.
pub fn pick<'a>(
    ui: &mut Ui,
    id: impl std::hash::Hash,
    current: &str,
    options: impl Iterator<Item = &'a str>,
) -> (Option<&'a str>, egui::Response) {
    let shown = ComboBox::from_id_salt(id).selected_text(one_line(current)).height(280.0).truncate().show_ui(
        ui,
        |ui| {
            options
                .filter(|option| ui.selectable_label(*option == current, one_line(option)).clicked())
                .last()
        },
    );
    (shown.inner.flatten(), shown.response)
}

fn typed_setting(ui: &mut Ui, id: egui::Id, current: String, control: &mut Control) -> egui::Response {
    let (entered, response) = typed(ui, id, current, |field| field.desired_width(FIELD_WIDTH - 8.0));
    if let Some(text) = entered {
        _ = control.set(&text); // Any text is a valid text or list.
    }
    response
}

/// A text field that gives its new text when it is left, since half a path or name is only an error.
/// Escape gives up the change.
pub fn typed(
    ui: &mut Ui,
    id: egui::Id,
    current: String,
    dress: impl FnOnce(TextEdit) -> TextEdit,
) -> (Option<String>, egui::Response) {
    let mut draft = ui
        .data_mut(|data| data.remove_temp(id))
        .filter(|_: &String| ui.memory(|memory| memory.had_focus_last_frame(id)))
        .unwrap_or_else(|| current.clone());
    let response = ui.add(dress(TextEdit::singleline(&mut draft).id(id)));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, draft.clone()));
    }
    let is_entered = response.lost_focus() && !ui.input(|input| input.key_pressed(egui::Key::Escape));
    ((is_entered && draft != current).then_some(draft), response)
}

#[cfg(test)]
mod tests {
    use egui::accesskit::Role;
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;
    use orograph_draw::Texture;

    use super::*;

    fn harness(key: &'static str) -> Harness<'static, Settings> {
        let show = move |ui: &mut Ui, settings: &mut Settings| {
            let field = settings.field(key).unwrap();
            row(ui, &title(field.key), "section", field, &[]);
        };
        Harness::new_ui_state(show, Settings::default())
    }

    #[test]
    fn a_choice_is_picked_from_a_list() {
        let mut harness = harness("look.texture");
        harness.get_by_label("Texture").click();
        harness.run();
        harness.get_by_label("clusters").click();
        harness.run();
        assert_eq!(harness.state().look.texture, Texture::Clusters);
    }

    #[test]
    fn a_slider_moves_its_number() {
        let mut harness = harness("terrain.height");
        harness.get_by_role(Role::Slider).focus();
        harness.run();
        harness.key_press(egui::Key::ArrowRight);
        harness.run();
        assert!(harness.state().terrain.height > 1.0);
    }

    #[test]
    fn typed_text_counts_only_once_it_is_entered() {
        let mut harness = harness("cluster.columns");
        harness.get_by_role(Role::TextInput).focus();
        harness.run();
        harness.get_by_role(Role::TextInput).type_text("country, town");
        harness.run();
        assert!(harness.state().cluster.columns.is_empty());
        harness.key_press(egui::Key::Enter);
        harness.run();
        assert_eq!(harness.state().cluster.columns, ["country", "town"]);
    }
}
