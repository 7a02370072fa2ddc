//! The card on the left that describes what is selected.

pub mod cluster_actions;
mod group;
mod node;

use bevy_egui::egui::{self, Align2, RichText, Ui};
use orograph_graph::Hierarchy;
use orograph_query::Thing;

use crate::numbers::counted;
use crate::panel_context::{PanelContext, one_line};
use crate::path_tab::PathTab;
use crate::style::MARGIN;
use crate::table::Table;
use crate::widgets;

const WIDTH: f32 = 232.0;
/// The width that it takes from the window, in points.
pub const FOOTPRINT: f32 = WIDTH + 3.0 * MARGIN;

#[derive(Default)]
pub struct Inspector {
    node: node::NodeCard,
    group: group::GroupCard,
}

impl Inspector {
    /// Shows the card between two heights if anything is selected, and returns its area.
    pub fn show(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        [top, bottom]: [f32; 2],
        path: &mut PathTab,
        table: &mut Table,
    ) -> Option<egui::Rect> {
        let (selection, network) = (&panel.scene.selection, panel.network());
        let first = *selection.things.first()?;
        let only = (selection.things.len() == 1).then_some(first);
        Some(widgets::panel(context, "inspector", (Align2::LEFT_TOP, [MARGIN, top]), 10, |ui| {
            ui.set_width(WIDTH);
            let title = |ui: &mut Ui| match only {
                Some(Thing::Cluster(cluster)) => cluster_actions::name_and_color(ui, panel, cluster),
                Some(node) => _ = ui.label(RichText::new(one_line(network.name(node))).heading()),
                None => _ = ui.heading(format!("{} selected", counted(selection.members.len(), "node"))),
            };
            if widgets::closable(ui, "Select nothing", "Esc", title) {
                panel.settings.selection.clear();
            }
            widgets::scrolling(ui, only, bottom - ui.cursor().top() - MARGIN, |ui| match only {
                Some(Thing::Node(node)) => self.node.show(ui, panel, node, path),
                _ => self.group.show(ui, panel, path, table),
            });
        }))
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
