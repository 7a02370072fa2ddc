//! The times, the caption and the changes of one keyframe.

use bevy_egui::egui::{self, DragValue, Ui};
use egui_phosphor::regular as icons;
use orograph_atlas::{Keyframe, Settings, Target};
use orograph_graph::Graph;

use crate::panel_context::PanelContext;
use crate::{controls, widgets};

/// Returns the place that the keyframe has afterwards, unless it was deleted. `times` are its own in the flight.
pub fn show(ui: &mut Ui, place: usize, times: Option<&[f32; 3]>, panel: &mut PanelContext) -> Option<usize> {
    let mut keyframe = panel.settings.keyframes[place].clone();
    let frame = egui::Frame::new().inner_margin(egui::Margin { left: 8, right: 0, top: 0, bottom: 6 });
    let shown = frame.show(ui, |ui| {
        ui.horizontal(|ui| numbers(ui, place, times, &mut keyframe));
        caption(ui, &mut keyframe.caption);
        changes(ui, &mut keyframe, panel.settings, panel.network().graph);
        panel.settings.keyframes[place] = keyframe;
        ui.horizontal(|ui| actions(ui, place, panel)).inner
    });
    shown.inner
}

fn numbers(ui: &mut Ui, place: usize, times: Option<&[f32; 3]>, keyframe: &mut Keyframe) {
    let [start, arrival, end] = times.copied().unwrap_or_default();
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().interact_size.x = 28.0;
    for (key, number, range) in keyframe.numbers() {
        let (usual, unit, speed, tip) = match key {
            "travel" if place > 0 => {
                (arrival - start, " s", 0.03, "The time from the keyframe before; 0 is a cut")
            }
            "hold" => (end - arrival, " s", 0.03, "The time that the camera stays"),
            "orbit" => (0.0, "°", 1.0, "How far it circles meanwhile"),
            _ => continue,
        };
        let (label, mut value) = (ui.small(controls::title(key)).on_hover_text(tip), number.unwrap_or(usual));
        let field = DragValue::new(&mut value).range(range).speed(speed).max_decimals(1).suffix(unit);
        if ui.add(field.update_while_editing(false)).labelled_by(label.id).changed() {
            *number = Some(value);
        }
    }
}

fn caption(ui: &mut Ui, caption: &mut String) {
    let (title, rest) = caption.split_once('\n').unwrap_or((caption, ""));
    let mut lines = [title.to_owned(), rest.to_owned()];
    for (line, name) in lines.iter_mut().zip(["Caption", "Second line"]) {
        let (entered, field) = controls::typed(ui, ui.id().with(name), line.clone(), |field| {
            field.hint_text(name).desired_width(f32::INFINITY)
        });
        field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, name));
        *line = entered.unwrap_or(line.clone());
    }
    if [title, rest] != lines {
        *caption = lines.join("\n").trim_end().into();
    }
}

fn changes(ui: &mut Ui, keyframe: &mut Keyframe, settings: &Settings, graph: &Graph) {
    let mut scratch = Settings::default();
    keyframe.changes.retain(|key, value| {
        let Ok(mut field) = scratch.field(key) else { return true };
        _ = field.control.assign(value); // The flight tells of a value that does not fit.
        let title = field.title;
        let is_dropped =
            widgets::closable(ui, &format!("Do not change {title}"), "", |ui| _ = ui.small(title));
        controls::row(
            ui,
            if matches!(field.control, orograph_stage::Control::Flag(_)) { "is on" } else { "becomes" },
            key,
            field,
            graph,
        );
        *value = scratch.field(key).map_or(value.clone(), |field| field.control.value());
        !is_dropped
    });
    ui.menu_button("Change a setting…", |ui| {
        for (section, _, fields) in
            settings.clone().sections().into_iter().filter(|(section, ..)| Keyframe::can_change(section))
        {
            ui.menu_button(Settings::section_title(section), |ui| {
                for field in
                    fields.iter().filter(|field| ui.button(field.title).on_hover_text(field.help).clicked())
                {
                    keyframe
                        .changes
                        .entry(format!("{section}.{}", field.key))
                        .or_insert(field.control.value());
                }
            });
        }
    });
}

fn actions(ui: &mut Ui, place: usize, panel: &mut PanelContext) -> Option<usize> {
    let (keyframes, mut moved) = (&mut panel.settings.keyframes, place);
    for (symbol, name, other) in
        [(icons::ARROW_UP, "Earlier", place.wrapping_sub(1)), (icons::ARROW_DOWN, "Later", place + 1)]
    {
        if widgets::icon(ui, symbol, name, "", other < keyframes.len()).clicked() {
            keyframes.swap(place, other);
            moved = other;
        }
    }
    let is_reaimed = widgets::clicked(ui, "Use this view", "Give the keyframe the camera's present place");
    if let Some(pose) = panel.state.camera_state.pose.filter(|_| is_reaimed) {
        let keyframe = &mut keyframes[place];
        keyframe.target = Target::Pose(pose.to_string());
        (keyframe.angle, keyframe.turn, keyframe.tilt, keyframe.zoom) = Default::default();
    }
    if widgets::clicked(ui, "Delete", "Take the keyframe out of the tour") {
        keyframes.remove(place);
        return None;
    }
    Some(moved)
}
