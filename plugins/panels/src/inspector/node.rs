//! One node: its attributes, its measures, its clusters and its neighbours.

use bevy_egui::egui::{self, Label, Ui};
use orograph_atlas::Survey;
use orograph_graph::Measure;
use orograph_query::{Neighbour, Thing};
use orograph_stage::Progress;

use crate::deferred::Deferred;
use crate::numbers::{brief, counted};
use crate::panel_context::{PanelContext, one_line};
use crate::path_tab::PathTab;
use crate::{style, widgets};

/// A graph of more pairs than this is measured only on request, since that takes seconds.
const MOST_PAIRS_UNASKED: usize = 300_000;

#[derive(Default)]
pub struct NodeCard {
    neighbours: Deferred<u32, Vec<Neighbour>>,
    measuring: Deferred<Measure, ()>,
    wants_measures: bool,
}

impl NodeCard {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, node: u32, path: &mut PathTab) {
        let (network, row) = (panel.network(), node as usize);
        if panel.scene.graph_context().mask.is_some_and(|mask| !mask.nodes[row]) {
            ui.colored_label(ui.visuals().warn_fg_color, "The filter hides this node.");
        }
        ui.horizontal(|ui| {
            if widgets::clicked(ui, "Fly there", "Or double-click it on the map") {
                panel.fly_to(&[Thing::Node(node)]);
            }
            for (end, name, tip) in
                [(0, "Path from", "Start a shortest path here"), (1, "Path to", "End a shortest path here")]
            {
                if widgets::clicked(ui, name, tip) {
                    path.set_end(end, node, panel);
                }
            }
        });
        super::lineage(ui, panel, network.hierarchy.home_of(node));

        widgets::subheading(ui, "Attributes");
        let attributes = network
            .graph
            .node_columns
            .iter()
            .map(|column| (column.name.as_str(), column.text(row).into_owned()));
        state(ui, [("id", network.graph.ids.get(row).into())].into_iter().chain(attributes));
        self.measures(ui, panel, node);

        let neighbours = self.neighbours.ask(node, panel.state.spawner, || {
            let survey = Survey::clone(panel.scene);
            move || survey.network().neighbours(node)
        });
        let Some(neighbours) = neighbours else { return };
        widgets::subheading(ui, &counted(neighbours.len(), "neighbour"));
        widgets::long_list(ui, neighbours.len(), |ui, row| {
            let Neighbour { node, weight, is_target, is_source, .. } = neighbours[row];
            let way = ["", "out", "in", "in and out"][usize::from(is_target) + 2 * usize::from(is_source)];
            let weight = if network.graph.weights.is_empty() {
                String::new()
            } else {
                format!(" weight {}", brief(weight))
            };
            panel.link(ui, Thing::Node(node), format!("{way}{weight}").trim());
        });
    }

    fn measures(&mut self, ui: &mut Ui, panel: &PanelContext, node: u32) {
        let network = panel.network();
        widgets::subheading(ui, "Measures");
        let known = |&(measure, name): &(Measure, &'static str)| {
            Some((name, brief(network.measures.known(measure)?[node as usize])))
        };
        state(ui, Measure::ALL.iter().filter_map(known));
        let Some(&(next, name)) = Measure::ALL.iter().find(|entry| known(entry).is_none()) else { return };
        if self.wants_measures || network.adjacency.pair_count() <= MOST_PAIRS_UNASKED {
            ui.weak(format!("Measuring {name}"));
            let measured = self.measuring.ask(next, panel.state.spawner, || {
                let loaded = panel.scene.map.loaded.clone();
                move || {
                    _ = loaded.measures.get(
                        next,
                        &loaded.document.graph,
                        &loaded.adjacency,
                        &Progress::default(),
                    )
                }
            });
            measured.into_iter().for_each(|()| ui.request_repaint());
        } else {
            self.wants_measures =
                widgets::clicked(ui, "Measure more", "PageRank, betweenness and others; this takes a while");
        }
    }
}

/// Names and values, without those that are missing.
fn state<'a>(ui: &mut Ui, rows: impl Iterator<Item = (&'a str, String)>) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (name, value) in rows.filter(|(_, value)| !value.is_empty()) {
            ui.horizontal(|ui| {
                ui.allocate_ui([88.0, style::ROW_HEIGHT].into(), |ui| {
                    ui.set_min_width(88.0);
                    ui.add(Label::new(egui::RichText::new(one_line(name)).weak()).truncate())
                });
                ui.add(Label::new(one_line(&value)).truncate().selectable(true));
            });
        }
    });
}
