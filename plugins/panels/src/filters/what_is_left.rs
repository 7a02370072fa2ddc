//! What the filter has left and cut off, what the user has hidden, and what can be done with the rest.

use bevy_egui::egui::Ui;
use orograph_query::{FilterMask, Thing};
use orograph_stage::{Same, counted, grouped, same};

use crate::deferred::Deferred;
use crate::panel_context::PanelContext;
use crate::widgets;

#[derive(Default)]
pub struct WhatIsLeft {
    /// The number of pieces that are cut off, and their nodes.
    cut_off: Deferred<Same<Option<FilterMask>>, (usize, Vec<Thing>)>,
}

impl WhatIsLeft {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let scene = panel.scene;
        let Some(mask) = scene.filter() else { return };
        ui.separator();
        let (nodes, edges) = (counted(mask.nodes.len(), "node"), counted(mask.edge_count, "edge"));
        ui.small(format!("Left: {} of {nodes} · {edges}", grouped(mask.node_count)));
        let cut_off = self.cut_off.ask_about(same(&scene.mask), scene, panel.state.spawner, |survey, _| {
            let pieces = survey.filter().map(|mask| survey.network().cut_off(mask)).unwrap_or_default();
            (pieces.len(), pieces.into_iter().flatten().map(Thing::Node).collect())
        });
        match cut_off {
            _ if panel.settings.filter.cut_off => {
                _ = ui.checkbox(&mut panel.settings.filter.cut_off, "Only what is cut off")
            }
            None => _ = ui.small("Looking for what is cut off"),
            Some((0, _)) => _ = ui.small("No component falls apart"),
            Some((pieces, nodes)) => {
                let text =
                    format!("Cut off: {} in {}", counted(nodes.len(), "node"), counted(*pieces, "piece"));
                if ui
                    .link(text)
                    .on_hover_text(
                        "Select the nodes that can no longer reach the largest piece of their component",
                    )
                    .clicked()
                {
                    panel.visit(nodes);
                }
            }
        }
        let filter = &mut panel.settings.filter;

        let is_undone = |ui: &mut Ui, verb: &str, count: usize, what: &str| {
            let text = format!("{verb}: {}", counted(count, what));
            count > 0 && widgets::closable(ui, &format!("Undo: {text}"), "", |ui| _ = ui.label(&text))
        };
        for (verb, nodes) in [("Hidden", &mut filter.hidden), ("Kept", &mut filter.nodes)] {
            if is_undone(ui, verb, nodes.len(), "node") {
                *nodes = Default::default();
            }
        }
        for (verb, list, what, each) in [
            ("Hidden", &mut filter.hidden_clusters, "cluster", 1),
            ("Hidden", &mut filter.hidden_edges, "link", 2),
            ("Kept", &mut filter.clusters, "cluster", 1),
        ] {
            if is_undone(ui, verb, list.len() / each, what) {
                list.clear();
            }
        }
        ui.checkbox(&mut panel.settings.measures.restyle, "Size and colour by what is left")
            .on_hover_text("Else nodes keep the measures that they have in the whole graph");
        filter.relayout |= mask.node_count > 0
            && widgets::clicked(ui, "Cluster and lay out anew", "Make what is left a landscape of its own");
    }
}
