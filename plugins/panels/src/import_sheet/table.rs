//! The first rows of a table, under a list of roles for each column.

use bevy_egui::egui::{self, RichText, Ui};
use orograph_atlas::Opening;
use orograph_formats::{Format, Sample};

use super::choices::Chooser;
use super::roles::{Role, Tables};
use crate::theme;
use crate::widgets::{self, shortened};

const MOST_COLUMNS: usize = 60;
const SHOWN_ROWS: usize = 5;
const MOST_LETTERS: usize = 30;
const LEAST_WIDTH: f32 = 96.0;
const ROW_HEIGHT: f32 = 17.0;

/// The role of a column, and a way to get the others with their drafts.
type Roles<'a> = (Role, Box<dyn FnOnce() -> Vec<(Role, Opening)> + 'a>);

pub fn edges(ui: &mut Ui, tables: &Tables, chooser: &mut Chooser) {
    let Some(edges) = tables.edges else { return };
    show(ui, "edges", &edges.sample, chooser, |column| {
        let with = move |role| (role, tables.with_edge_role(edges, column, role));
        let others = Box::new(move || tables.edge_roles(edges, column).into_iter().map(with).collect());
        (edges.shape == Format::EdgeList).then(|| (tables.edge_role(edges, column), others as _))
    });
}

pub fn nodes(ui: &mut Ui, tables: &Tables, chooser: &mut Chooser) {
    let Some(nodes) = tables.nodes else { return };
    show(ui, "nodes", &nodes.sample, chooser, |column| {
        let with = move |role| (role, tables.with_node_role(nodes, column, role));
        Some((
            tables.node_role(nodes, column),
            Box::new(move || tables.node_roles(nodes, column).into_iter().map(with).collect()),
        ))
    });
}

fn show<'a>(
    ui: &mut Ui,
    name: &str,
    sample: &Sample,
    chooser: &mut Chooser,
    roles_of: impl Fn(usize) -> Option<Roles<'a>>,
) {
    let column = |ui: &mut Ui, column: usize, chooser: &mut Chooser| {
        let (colors, heading, roles) = (theme::colors(ui.ctx()), &sample.names[column], roles_of(column));
        let has_role = roles.as_ref().is_none_or(|(role, _)| *role != Role::Attribute);
        let color = if has_role { colors.text } else { colors.weak_text };
        let rows = sample
            .rows
            .iter()
            .take(SHOWN_ROWS)
            .map(|row| RichText::new(shortened(&row[column], MOST_LETTERS)).color(color));
        let texts = (!heading.is_empty())
            .then(|| theme::strong(shortened(heading, MOST_LETTERS)))
            .into_iter()
            .chain(rows);
        let lay_out = |text| {
            egui::WidgetText::from(text).into_galley(
                ui,
                Some(egui::TextWrapMode::Extend),
                f32::INFINITY,
                egui::TextStyle::Body,
            )
        };
        let galleys = Vec::from_iter(texts.map(lay_out));
        let least = if matches!(roles, Some((Role::Path, _))) { 1.3 * LEAST_WIDTH } else { LEAST_WIDTH };
        let width = galleys
            .iter()
            .map(|galley| galley.size().x + 8.0)
            .fold(if roles.is_some() { least } else { 0.0 }, f32::max);
        let fill = if has_role && roles.is_some() { colors.chosen } else { colors.field };
        egui::Frame::new().fill(fill).corner_radius(5).inner_margin(4).show(ui, |ui| {
            ui.vertical(|ui| {
                ui.set_width(width);
                ui.spacing_mut().item_spacing.y = 0.0;
                if let Some((role, others)) = roles {
                    ui.visuals_mut().widgets.inactive.weak_bg_fill = colors.panel;
                    let title = if has_role {
                        theme::strong(role.title()).color(colors.primary)
                    } else {
                        role.title().into()
                    };
                    let options = |_: &Opening| {
                        others().into_iter().map(|(role, draft)| (role.title(), draft)).collect()
                    };
                    chooser.list(ui, &format!("Role of {heading} in the {name}"), title.into(), options);
                    ui.add_space(3.0);
                }
                for galley in galleys {
                    let (row, _) =
                        ui.allocate_exact_size(egui::vec2(width, ROW_HEIGHT), egui::Sense::hover());
                    ui.new_child(egui::UiBuilder::new().max_rect(row.shrink2(egui::vec2(4.0, 0.0))))
                        .label(galley);
                }
            })
        });
    };
    egui::ScrollArea::horizontal().id_salt(name).show(ui, |ui| {
        widgets::following_focus(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                (0..sample.names.len().min(MOST_COLUMNS))
                    .for_each(|place| _ = ui.push_id(place, |ui| column(ui, place, chooser)));
                if let Some(more @ 1..) = sample.names.len().checked_sub(MOST_COLUMNS) {
                    ui.weak(format!("and {more} more"));
                }
            });
        });
    });
}
