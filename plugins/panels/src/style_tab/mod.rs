//! What colour, size, label and height stand for, each picked from the graph's own columns and measures.

mod arrangement;
mod colors;
mod height;

use bevy_egui::egui::Ui;
use orograph_scene::EdgesShown;

use crate::column_picker::Offer;
use crate::panel_context::PanelContext;
use crate::{controls, widgets};
use arrangement::Arrangement;
use colors::{Marks, range};

/// Stands in the picker of labels for `labels.nodes=false`. No column is called so.
const NO_LABELS: &str = "\0";

#[derive(Default)]
pub struct StyleTab {
    arrangement: Arrangement,
}

impl StyleTab {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        self.arrangement.offer_map(ui, panel);
        widgets::section(ui, "Nodes", true, |ui| nodes(ui, panel));
        if panel.scene.content.ground.terrain.is_some() {
            widgets::section(ui, "Land", true, |ui| height::show(ui, panel));
        }
        widgets::section(ui, "Arrangement", true, |ui| self.arrangement.show(ui, panel));
        widgets::section(ui, "Edges", false, |ui| edges(ui, panel));
        let view = panel.settings.view.kind;
        let title = format!("{} view", controls::title(orograph_stage::Choice::name(&view)));
        widgets::section(ui, &title, panel.scene.content.ground.terrain.is_none(), |ui| {
            controls::rows(ui, panel, &Vec::from_iter(view.view().controls().iter().map(|&key| ("", key))));
            controls::rows(ui, panel, &[("", "labels.clusters"), ("", "look.legend")]);
        });
    }
}

fn nodes(ui: &mut Ui, panel: &mut PanelContext) {
    colors::show(ui, panel, Marks::Nodes);
    let before = panel.settings.nodes.size.clone();
    controls::rows(ui, panel, &[("Size", "nodes.size")]);
    let nodes = &mut panel.settings.nodes;
    if nodes.size != before {
        nodes.size_range.clear();
    }
    if nodes.size != "none" {
        range(ui, "Size range", &mut nodes.size_range);
    }
    controls::rows(ui, panel, &[("Scale", "nodes.scale")]);

    let (Some(mut offer), labels) =
        (Offer::of("labels.node_text", panel.network().graph), &mut panel.settings.labels)
    else {
        return;
    };
    offer.keywords.push((NO_LABELS, "None"));
    controls::labelled(ui, "Label", "What nodes are called on the map", |ui| {
        let (picked, response) =
            offer.pick(ui, "label", if labels.nodes { &labels.node_text } else { NO_LABELS });
        match picked {
            Some(NO_LABELS) => labels.nodes = false,
            Some(name) => (labels.nodes, labels.node_text) = (true, name.into()),
            None => {}
        }
        response
    });
    controls::rows(ui, panel, &[("Text size", "labels.size")]);
}

fn edges(ui: &mut Ui, panel: &mut PanelContext) {
    controls::rows(ui, panel, &[("Show", "edges.show")]);
    if panel.settings.edges.show != EdgesShown::None {
        colors::show(ui, panel, Marks::Edges);
        let rows = [
            ("Width by", "edges.size"),
            ("Width", "edges.width"),
            ("Opacity", "edges.strength"),
            ("Edge label", "edges.label"),
        ];
        controls::rows(ui, panel, &rows);
    }
}
