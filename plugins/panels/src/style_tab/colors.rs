//! The colours of nodes or of edges: what they stand for, their palette and their range.

use bevy_egui::egui::{self, Ui};
use orograph_atlas::Settings;
use orograph_draw::{ColorScheme, Rgb};
use orograph_query::Span;
use orograph_stage::Choice;

use crate::panel_context::PanelContext;
use crate::{controls, theme, widgets};

const STRIP_SIZE: egui::Vec2 = egui::vec2(72.0, 12.0);

#[derive(Clone, Copy, PartialEq)]
pub enum Marks {
    Nodes,
    Edges,
}

impl Marks {
    /// Their settings `color`, `palette` and `color_range`.
    fn of(
        self,
        Settings { nodes, edges, .. }: &mut Settings,
    ) -> (&mut String, &mut ColorScheme, &mut String) {
        match self {
            Self::Nodes => (&mut nodes.color, &mut nodes.palette, &mut nodes.color_range),
            Self::Edges => (&mut edges.color, &mut edges.palette, &mut edges.color_range),
        }
    }
}

pub fn show(ui: &mut Ui, panel: &mut PanelContext, marks: Marks) {
    let (before, content) = (marks.of(panel.settings).0.clone(), &panel.scene.content);
    let (names, key, has_ramp) = match marks {
        Marks::Nodes => (["Colour", "Palette", "Colour range"], "nodes.color", content.nodes.has_ramp()),
        Marks::Edges => {
            (["Edge colour", "Edge palette", "Edge range"], "edges.color", content.edges.has_ramp())
        }
    };
    controls::rows(ui, panel, &[(names[0], key)]);
    let (color, scheme, color_range) = marks.of(panel.settings);
    if *color != before {
        // Both were chosen for other values.
        color_range.clear();
        *scheme = ColorScheme::Auto;
    }
    if let Some(Rgb(mut channels)) = Rgb::parse(color) {
        return controls::labelled(ui, names[1], "The one colour", |ui| {
            let response = ui.color_edit_button_srgb(&mut channels);
            if response.changed() {
                *color = Rgb(channels).to_string();
            }
            response
        });
    }
    let follows_others = color == "file"
        || (marks == Marks::Edges && ["theme", "cluster", "source"].contains(&color.as_str()));
    if !follows_others {
        controls::labelled(ui, names[1], "", |ui| pick_scheme(ui, scheme, has_ramp));
    }
    if has_ramp {
        range(ui, names[2], color_range);
    }
}

/// `has_ramp` says that numbers are coloured, which the palettes for categories do not suit.
fn pick_scheme(ui: &mut Ui, scheme: &mut ColorScheme, has_ramp: bool) -> egui::Response {
    let name = |scheme: ColorScheme| {
        if scheme == ColorScheme::Auto { "Default".into() } else { controls::title(scheme.name()) }
    };
    let is_offered = |own: &ColorScheme| !has_ramp || own.is_ramp() || *own == ColorScheme::Auto;
    let (picked, response) = widgets::drop_down(ui, "palette", name(*scheme), |ui| {
        let schemes =
            ColorScheme::NAMES.iter().filter_map(|name| ColorScheme::named(name)).filter(is_offered);
        let is_clicked = |&own: &ColorScheme| {
            let button = egui::Button::selectable(own == *scheme, name(own)).min_size([190.0, 0.0].into());
            let response = ui.add(button).on_hover_text(own.helps()[own as usize]);
            paint_strip(
                ui,
                response.rect.right_center() - egui::vec2(6.0, 0.0),
                own,
                has_ramp || own.is_ramp(),
            );
            response.clicked()
        };
        schemes.filter(is_clicked).last()
    });
    *scheme = picked.unwrap_or(*scheme);
    paint_strip(
        ui,
        response.rect.right_center() - egui::vec2(24.0, 0.0),
        *scheme,
        has_ramp || scheme.is_ramp(),
    );
    response
}

fn paint_strip(ui: &Ui, right: egui::Pos2, scheme: ColorScheme, as_ramp: bool) {
    let colors = match (as_ramp, scheme.ramp()) {
        (true, ramp) => Vec::from_iter((0..24u8).map(|step| ramp.at(f32::from(step) / 23.0))),
        _ => scheme.categories().into(),
    };
    let (area, width) =
        (egui::Align2::RIGHT_CENTER.anchor_size(right, STRIP_SIZE), STRIP_SIZE.x / colors.len() as f32);
    for (place, color) in colors.into_iter().enumerate() {
        let left = area.left() + width * place as f32;
        ui.painter().rect_filled(area.with_min_x(left).with_max_x(left + width), 0, theme::color(color));
    }
}

/// The two ends of a range that is written as `LOW..HIGH`. An empty end follows the data.
pub fn range(ui: &mut Ui, name: &str, text: &mut String) {
    controls::labelled(
        ui,
        name,
        "The values at the two ends; values beyond them look like those ends",
        |ui| {
            let before = text.parse().unwrap_or(Span::ALL);
            let (mut span, width) = (before, (ui.available_width() - 20.0) / 2.0 - 8.0);
            for (end, hint, open) in
                [(&mut span.low, "lowest", Span::ALL.low), (&mut span.high, "highest", Span::ALL.high)]
            {
                let current = if end.is_finite() { end.to_string() } else { String::new() };
                let (entered, field) = controls::typed(ui, ui.id().with((name, hint)), current, |field| {
                    field.hint_text(hint).desired_width(width)
                });
                field.widget_info(|| {
                    egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, format!("{name}, {hint}"))
                });
                let number = |text: String| {
                    if text.trim().is_empty() {
                        Some(open)
                    } else {
                        text.trim().parse().ok().filter(|number: &f64| number.is_finite())
                    }
                };
                *end = entered.and_then(number).unwrap_or(*end);
                if open < 0.0 {
                    ui.weak("–");
                }
            }
            if span != before {
                let span = Span { low: span.low.min(span.high), high: span.high.max(span.low) };
                *text = if span == Span::ALL { String::new() } else { span.to_string() };
            }
            ui.response()
        },
    );
}
