//! What the sheet has noticed, each with a button that acts on it.

use bevy_egui::egui::{self, Ui};
use egui_phosphor::regular as icons;
use orograph_atlas::Opening;
use orograph_formats::look_like_paths;

use super::roles::{Role, Tables, cells, set_node_table};
use crate::chooser::name_of;
use crate::{messages, theme, widgets};

pub fn show(ui: &mut Ui, tables: &Tables, draft: &mut Opening) {
    // A node table that fits settles which columns are the ends.
    let is_settled = tables.nodes.is_some() && tables.trial.is_some();
    for doubt in tables.edges.iter().flat_map(|edges| &edges.doubts).filter(|_| !is_settled) {
        let Some(rival) = &doubt.rival else {
            ui.colored_label(ui.visuals().warn_fg_color, "No two columns look like the ends of edges.");
            continue;
        };
        let text = format!("Two readings fit. This one has {}.", messages::reworded(&doubt.chosen.words));
        if offer(ui, icons::WARNING, &text, &format!("Try {}", messages::reworded(&rival.words))) {
            rival.apply(&mut draft.input);
        }
    }
    // These stand where the offers were, so the buttons below stay under the pointer.
    if draft.layout.geographic {
        confirm(ui, "The nodes will lie on a world map.");
    }
    let mut columns = tables
        .nodes
        .into_iter()
        .flat_map(|nodes| (0..nodes.sample.names.len()).map(move |column| (nodes, column)));
    if let Some((nodes, column)) =
        columns.find(|&(nodes, column)| tables.node_role(nodes, column) == Role::Path)
    {
        confirm(
            ui,
            &format!(
                "The nodes will be grouped by “{}”.",
                widgets::shortened(&nodes.sample.names[column], 50)
            ),
        );
    }
    let Some(trial) = tables.trial.filter(|_| tables.is_current) else { return };
    if let Some(path) = &trial.node_table {
        let name = widgets::shortened(&name_of(path), 50);
        if offer(
            ui,
            icons::TABLE,
            &format!("{name}, in the same folder, has rows for these nodes."),
            &format!("Add {name}"),
        ) {
            set_node_table(draft, &path.to_string_lossy());
        }
    }
    let unused =
        trial.coordinates.as_ref().filter(|found| found.is_geographic && !draft.layout.names_coordinates());
    if let Some(found) = unused.filter(|found| {
        offer(ui, icons::GLOBE_HEMISPHERE_WEST, &widgets::one_line(&found.to_string()), "Make a world map")
    }) {
        found.apply(&mut draft.layout);
    }
    let Some(nodes) = tables.nodes else { return };
    let (mut columns, role) = (0..nodes.sample.names.len(), |column| tables.node_role(nodes, column));
    if columns.clone().any(|column| matches!(role(column), Role::Group | Role::Path | Role::Parent)) {
        return;
    }
    // Two parts are as often a time zone or a file's name as a hierarchy.
    let is_deep = |column: usize| {
        cells(&nodes.sample, column).any(|cell| cell.matches(['.', '/', '\\', '>', '|', ':']).count() > 1)
    };
    if let Some(column) = columns.find(|&column| {
        role(column) == Role::Attribute && is_deep(column) && look_like_paths(cells(&nodes.sample, column))
    }) {
        let text = format!(
            "“{}” looks like groups inside groups.",
            widgets::shortened(&nodes.sample.names[column], 50)
        );
        if offer(ui, icons::TREE_VIEW, &text, "Group by it") {
            *draft = tables.with_node_role(nodes, column, Role::Path);
        }
    }
}

fn confirm(ui: &mut Ui, text: &str) {
    widgets::callout(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.label(theme::icon(icons::CHECK).color(theme::colors(ui.ctx()).primary));
            ui.label(text);
        });
    });
}

/// Returns whether it was taken up.
fn offer(ui: &mut Ui, symbol: &str, text: &str, action: &str) -> bool {
    let mut is_taken = false;
    widgets::callout(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            let colors = theme::colors(ui.ctx());
            ui.label(theme::icon(symbol).color(colors.primary));
            ui.label(text);
            let button = egui::Button::new(theme::strong(action).color(colors.primary));
            is_taken = ui.add(button.fill(colors.panel).stroke((1.0, colors.primary))).clicked();
        });
    });
    is_taken
}
