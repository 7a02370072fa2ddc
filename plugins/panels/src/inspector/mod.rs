//! The lower part of the side panel, which describes what is selected.

pub mod cluster_actions;
mod edges;
mod group;
mod node;

use bevy_egui::egui::{self, Label, RichText, Ui};
use orograph_graph::Hierarchy;
use orograph_query::Thing;
use orograph_stage::counted;

use crate::command::Command;
use crate::panel_context::PanelContext;
use crate::path_tab::PathTab;
use crate::table::TablePanel;
use crate::widgets::one_line;
use crate::{controls, widgets};

#[derive(Default)]
pub struct Inspector {
    node: node::NodeCard,
    group: group::GroupCard,
    edges: edges::EdgeCard,
}

impl Inspector {
    /// Fills `ui`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        panel: &mut PanelContext,
        path: &mut PathTab,
        table: &mut TablePanel,
        commands: &mut Vec<Command>,
    ) {
        let (selection, network) = (&panel.scene.selection, panel.network());
        let only = selection
            .things
            .first()
            .copied()
            .filter(|_| selection.things.len() == 1 && selection.between.is_none());
        let title = |ui: &mut Ui| match only {
            Some(Thing::Cluster(cluster)) => cluster_actions::name_and_color(ui, panel, cluster),
            Some(node) => _ = ui.label(RichText::new(one_line(network.name(node))).heading()),
            None if let Some(between) = &selection.between => _ = ui.heading(edges::title(between, &network)),
            None => _ = ui.heading(format!("{} selected", counted(selection.members.len(), "node"))),
        };
        if widgets::closable(ui, "Select nothing", "Esc", title) {
            panel.settings.selection.clear();
        }
        widgets::scrolling(ui, only, ui.available_height(), |ui| {
            ui.horizontal(|ui| {
                what_if(ui, commands);
                only.into_iter().for_each(|thing| note(ui, panel, thing));
            });
            match (only, &selection.between) {
                (_, Some(between)) => self.edges.show(ui, panel, between, table),
                (Some(Thing::Node(node)), _) => self.node.show(ui, panel, node, path),
                _ => self.group.show(ui, panel, path, table),
            }
        });
    }
}

fn what_if(ui: &mut Ui, commands: &mut Vec<Command>) {
    for (name, tip, command) in [
        ("Hide", "See what falls apart without it", Command::Hide),
        ("Keep only", "Hide all else", Command::KeepOnly),
        ("Grow", "Select its neighbours too", Command::Grow),
    ] {
        commands.extend(
            widgets::clicked(ui, name, &format!("{tip} ({})", command.keys(ui.ctx()))).then_some(command),
        );
    }
}

fn note(ui: &mut Ui, panel: &mut PanelContext, thing: Thing) {
    let current = panel.scene.edits.notes.iter().find(|(own, _)| *own == thing).map(|(_, text)| text.clone());
    let (entered, field) =
        controls::typed(ui, ui.id().with(("note", thing)), current.unwrap_or_default(), |field| {
            field.hint_text("Add a note").desired_width(f32::INFINITY)
        });
    field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Note"));
    if let Some(text) = entered {
        panel.settings.edits.set_note(thing, &text, &panel.scene.network());
    }
}

/// A cluster and those around it, outermost first, each with its size.
fn lineage(ui: &mut Ui, panel: &mut PanelContext, cluster: u32) {
    let hierarchy = panel.network().hierarchy;
    let clusters = Vec::from_iter(hierarchy.lineage(cluster).filter(|&cluster| cluster != Hierarchy::ROOT));
    let rows = clusters
        .into_iter()
        .rev()
        .map(|cluster| (Thing::Cluster(cluster), counted(hierarchy.cluster(cluster).size(), "node")));
    links(ui, panel, "Lies in", rows.collect());
}

/// A heading and a row for each thing, unless there are none.
fn links(ui: &mut Ui, panel: &mut PanelContext, heading: &str, rows: Vec<(Thing, String)>) {
    if !rows.is_empty() {
        widgets::subheading(ui, heading);
        widgets::long_list(ui, rows.len(), |ui, row| panel.link(ui, rows[row].0, &rows[row].1));
    }
}

/// Names and values, without those that are missing.
fn values<'a>(ui: &mut Ui, rows: impl Iterator<Item = (&'a str, String)>) {
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 18.0);
        for (name, value) in rows.filter(|(_, value)| !value.is_empty()) {
            ui.horizontal(|ui| {
                ui.allocate_ui([104.0, 18.0].into(), |ui| {
                    ui.set_min_width(104.0);
                    ui.add(Label::new(egui::RichText::new(one_line(name)).weak()).truncate())
                });
                ui.add(Label::new(one_line(&value)).truncate().selectable(true));
            });
        }
    });
}
