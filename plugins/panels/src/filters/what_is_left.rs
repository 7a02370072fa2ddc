//! What the filter has left and cut off, what the user has hidden, and what can be done with the rest.

use bevy_egui::egui::Ui;
use orograph_query::{FilterMask, Thing};
use orograph_stage::{Same, counted, grouped, same};

use crate::deferred::Deferred;
use crate::panel_context::PanelContext;
use crate::widgets;
use crate::widgets::one_line;

#[derive(Default)]
pub struct WhatIsLeft {
    cut_off: Deferred<Same<Option<FilterMask>>, CutOff>,
    /// The user has just hidden something, and the mask from before that.
    pub hidden_from: Option<Same<Option<FilterMask>>>,
}

struct CutOff {
    piece_count: usize,
    nodes: Vec<Thing>,
    /// The hidden node, if there is just one.
    cause: Option<u32>,
}

impl WhatIsLeft {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let scene = panel.scene;
        let Some(mask) = scene.filter() else { return };
        ui.separator();
        let (nodes, edges) = (counted(mask.nodes.len(), "node"), counted(mask.edge_count, "edge"));
        ui.small(format!("Left: {} of {nodes} · {edges}", grouped(mask.node_count)));
        let hidden = scene.settings.filter.hidden.clone();
        let cut_off =
            self.cut_off.ask_about(same(&scene.mask), scene, panel.state.spawner, move |survey, _| {
                let pieces = survey.filter().map(|mask| survey.network().cut_off(mask)).unwrap_or_default();
                let cause = (hidden.len() == 1)
                    .then(|| survey.network().find_nodes(&hidden, "").ok()?.pop())
                    .flatten();
                CutOff {
                    piece_count: pieces.len(),
                    nodes: pieces.into_iter().flatten().map(Thing::Node).collect(),
                    cause,
                }
            });
        // What falls apart is the answer that the user has asked for, so it is lit on the map.
        if let Some(cut_off) = cut_off
            && self.hidden_from.take_if(|before| *before != same(&scene.mask)).is_some()
            && panel.settings.selection.is_empty()
        {
            panel.settings.selection.select(cut_off.nodes.iter().copied(), false, &scene.network());
        }
        match cut_off {
            _ if panel.settings.filter.cut_off => {
                _ = widgets::checkbox(ui, &mut panel.settings.filter.cut_off, "Only what is cut off")
            }
            None => _ = ui.small("Looking for what is cut off"),
            Some(CutOff { piece_count: 0, .. }) => _ = ui.small("No component falls apart"),
            Some(CutOff { piece_count, nodes, .. }) => {
                let text = format!(
                    "Cut off: {} in {}",
                    counted(nodes.len(), "node"),
                    counted(*piece_count, "piece")
                );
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
            let only = cut_off
                .and_then(|cut_off| cut_off.cause)
                .filter(|_| (verb, count, what) == ("Hidden", 1, "node"));
            let text = format!(
                "{verb}: {}",
                only.map_or_else(|| counted(count, what), |node| one_line(scene.name(Thing::Node(node))))
            );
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
        widgets::checkbox(ui, &mut panel.settings.measures.restyle, "Size and colour by what is left")
            .on_hover_text("Else nodes keep the measures that they have in the whole graph");
        if mask.node_count > 0
            && widgets::clicked(ui, "Cluster and lay out anew", "Make what is left a landscape of its own")
        {
            filter.start_relayout(mask, &scene.network());
        }
    }
}
