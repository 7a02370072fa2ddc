//! A widget for any setting, chosen from its declaration.

use bevy_egui::egui::{self, Align, DragValue, Layout, Response, Slider, TextEdit, Ui};
use orograph_graph::Graph;
use orograph_stage::{Control, Field, counted};

use crate::column_picker::Offer;
use crate::panel_context::PanelContext;
use crate::widgets::{self, one_line};
use crate::{messages, theme};

const LABEL_WIDTH: f32 = 92.0;
const NUMBER_WIDTH: f32 = 46.0;
const MOST_TYPED_ITEMS: usize = 50;

/// A name, and beside it a widget that may fill the row.
pub fn labelled(ui: &mut Ui, name: &str, tip: &str, widget: impl FnOnce(&mut Ui) -> Response) {
    ui.horizontal(|ui| {
        let size = egui::vec2(LABEL_WIDTH, theme::CONTROL_HEIGHT);
        let label = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(egui::Label::new(name).wrap())
        });
        let label = if tip.is_empty() { label.inner } else { label.inner.on_hover_text(tip) };
        widget(ui).labelled_by(label.id);
    });
}

/// Adds a row for each name and `section.key`. An empty name stands for the setting's title.
pub fn rows(ui: &mut Ui, panel: &mut PanelContext, rows: &[(&str, &str)]) {
    let graph = panel.network().graph;
    for &(name, key) in rows {
        let field = panel.settings.field(key).expect("panels name only settings that exist");
        row(ui, if name.is_empty() { field.title } else { name }, key, field, graph);
    }
}

/// Adds the setting `key` under a name.
pub fn row(ui: &mut Ui, name: &str, key: &str, mut field: Field, graph: &Graph) {
    let tip = format!("{}\n{key}", messages::reworded(field.help));
    match &mut field.control {
        Control::Flag(flag) => _ = widgets::checkbox(ui, flag, name).on_hover_text(tip),
        control => labelled(ui, name, &tip, |ui| widget(ui, key, control, graph)),
    }
}

/// The widget of the setting `key`, as wide as there is room.
pub fn widget(ui: &mut Ui, key: &str, control: &mut Control, graph: &Graph) -> Response {
    let id = ui.id().with(key);
    match control {
        Control::Flag(flag) => widgets::checkbox(ui, flag, ""),
        Control::Number(number, range) => slider(ui, number, range.clone()),
        Control::Count(count, range) => {
            let zero = zero_of(key);
            let field = DragValue::new(*count).range(range.clone()).speed(0.1).update_while_editing(false);
            ui.add(
                field.custom_formatter(|count, _| if count == 0.0 { zero.into() } else { count.to_string() }),
            )
        }
        Control::Choice(choice) => {
            let (picked, response) = widgets::drop_down(ui, id, title(choice.name()), |ui| {
                let is_clicked = |(name, help): &(&&str, &&str)| {
                    ui.selectable_label(**name == choice.name(), title(name))
                        .on_hover_text(messages::reworded(help))
                        .clicked()
                };
                choice.names().iter().zip(choice.helps()).filter(is_clicked).last()
            });
            picked.into_iter().for_each(|(name, _)| _ = choice.choose(name));
            response
        }
        Control::Text(text) if let Some(offer) = Offer::of(key, graph) => {
            let (picked, response) = offer.pick(ui, id, text);
            picked.into_iter().for_each(|name| name.clone_into(text));
            response
        }
        Control::List(list) if key == "cluster.columns" => {
            let mut names = list.items().to_vec();
            let current = if names.is_empty() { "None".into() } else { one_line(&names.join(", ")) };
            let (_, response) = widgets::drop_down(ui, id, current, |ui| {
                let columns = graph.node_columns.iter().filter(|column| column.may_be_categories());
                let name = &columns
                    .filter(|own| {
                        ui.selectable_label(names.contains(&own.name), one_line(&own.name)).clicked()
                    })
                    .last()?
                    .name;
                if names.extract_if(.., |own| own == name).count() == 0 {
                    names.push(name.clone());
                }
                list.set_items(names);
                Some(())
            });
            response
        }
        Control::List(list) if list.items().len() > MOST_TYPED_ITEMS => {
            ui.weak(counted(list.items().len(), "item"))
        }
        Control::Text(text) => typed_setting(ui, id, text.clone(), control),
        Control::List(list) => typed_setting(ui, id, list.text(), control),
    }
}

pub fn slider(ui: &mut Ui, number: &mut f32, range: std::ops::RangeInclusive<f32>) -> Response {
    let spans_magnitudes = *range.start() > 0.0 && range.end() / range.start() > 15.0;
    let slider =
        Slider::new(number, range).logarithmic(spans_magnitudes).clamping(egui::SliderClamping::Edits);
    let shown = ui.scope(|ui| {
        ui.spacing_mut().slider_width =
            (ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x).max(20.0);
        (ui.spacing_mut().interact_size.x, ui.spacing_mut().button_padding.x) = (NUMBER_WIDTH, 2.0);
        widgets::style_slider(ui);
        ui.add(slider.max_decimals(3).custom_formatter(|value, _| three_digits(value)))
    });
    shown.inner
}

/// What 0 stands for in a whole number.
fn zero_of(key: &str) -> &'static str {
    match key {
        "filter.distance" | "filter.core" | "filter.component" | "two_mode.max_degree" => "off",
        "measures.samples" | "detail.budget" | "video.fps" => "automatic",
        _ => "0",
    }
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

/// A value with the key of a cluster in it is shown only on request.
fn typed_setting(ui: &mut Ui, id: egui::Id, current: String, control: &mut Control) -> Response {
    let has_key = current.split([' ', ',', '=']).any(messages::is_cluster_key);
    if has_key && !ui.data(|data| data.get_temp(id.with("shown")).unwrap_or(false)) {
        let count = if let Control::List(list) = control { list.items().len() } else { 1 };
        let button = ui.button(format!("Show {} with cluster keys", counted(count, "item")));
        if button.clicked() {
            ui.data_mut(|data| data.insert_temp(id.with("shown"), true));
        }
        return button;
    }
    let (entered, response) = typed(ui, id, current, |field| field.desired_width(f32::INFINITY));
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
