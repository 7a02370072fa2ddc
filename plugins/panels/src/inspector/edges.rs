//! An edge, a link or a tie: its attributes, the nodes that carry it, and every row behind it.

use bevy_egui::egui::{self, Label, Sense, Ui};
use orograph_measure::{Estimate, Quantity};
use orograph_query::{Between, EdgeKind, Network, Selection, TableKind, Thing};
use orograph_stage::{Same, brief, counted, grouped, same};

use crate::deferred::Deferred;
use crate::measuring::{Question, value_text};
use crate::panel_context::PanelContext;
use crate::table::TablePanel;
use crate::widgets;
use crate::widgets::one_line;

const MOST_LISTED: usize = 8;

#[derive(Default)]
pub struct EdgeCard {
    /// The summed weight, and the kinds with their counts.
    sums: Deferred<(Same<Selection>, Option<EdgeKind>), (f64, Vec<(String, usize)>)>,
}

pub fn title(between: &Between, network: &Network) -> String {
    let [from, to] = between.ends.map(|end| one_line(network.name(end)));
    let count = between.edges.len();
    match between.directed_from {
        _ if between.ends[0] == between.ends[1] => format!("Self-loop of {from}"),
        [forth, 0] if forth == count && count > 0 => format!("{from} → {to}"),
        [0, back] if back == count && count > 0 => format!("{to} → {from}"),
        _ => format!("{from} – {to}"),
    }
}

impl EdgeCard {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, between: &Between, table: &mut TablePanel) {
        let (scene, graph) = (panel.scene, panel.network().graph);
        let kind = scene.content.edges.kind.filter(|&kind| kind != EdgeKind::Weight);
        let sums = self.sums.ask_about(
            (same(&scene.selection), kind),
            scene,
            panel.state.spawner,
            move |survey, _| {
                let (graph, edges) = (
                    survey.map.graph(),
                    survey.selection.between.iter().flat_map(|between| between.edges.iter().copied()),
                );
                (
                    edges.clone().map(|edge| graph.weight(edge as usize)).sum(),
                    kind.map(|kind| kind.counts(graph, edges)).unwrap_or_default(),
                )
            },
        );
        let mut facts = vec![counted(between.edges.len(), "edge")];
        facts.extend(
            sums.filter(|_| !graph.weights.is_empty())
                .map(|(weight, _)| format!("weight {}", brief(*weight))),
        );
        if let [forth @ (1..), back @ (1..)] = between.directed_from {
            facts.push(format!("{} →, {} ←", grouped(forth), grouped(back)));
        }
        ui.small(facts.join(" · "));
        let is_of_nodes = matches!(between.ends, [Thing::Node(_), Thing::Node(_)]);
        ui.horizontal(|ui| {
            if widgets::clicked(ui, "Fly there", "Frame both ends") {
                panel.fly_to(&scene.selection.things);
            }
            if widgets::clicked(ui, "List edges", "Show every row in the table, which can export them") {
                table.show_selection(TableKind::Edges);
            }
            if !is_of_nodes
                && widgets::clicked(ui, "List bridges", "Show every node that has such an edge in the table")
            {
                table.show_selection(TableKind::Nodes);
            }
        });
        super::links(
            ui,
            panel,
            "Joins",
            scene.selection.things.iter().map(|&end| (end, String::new())).collect(),
        );
        for (end, bridges) in
            between.ends.into_iter().zip(&between.bridges).filter(|(end, _)| matches!(end, Thing::Cluster(_)))
        {
            let rows = bridges
                .iter()
                .take(MOST_LISTED)
                .map(|&(node, count)| (Thing::Node(node), counted(count, "edge")));
            super::links(
                ui,
                panel,
                &format!("Bridges in {}", one_line(panel.network().name(end))),
                rows.collect(),
            );
        }
        if let [edge] = between.edges[..] {
            widgets::subheading(ui, "Attributes");
            return attributes(ui, panel, edge);
        }
        if let Some((kind, (_, counts))) = kind.zip(sums).filter(|(_, (_, counts))| !counts.is_empty()) {
            widgets::subheading(ui, &format!("By {}", one_line(kind.name(graph))));
            for (value, count) in counts.iter().take(MOST_LISTED) {
                egui::Sides::new().height(13.0).shrink_left().truncate().show(
                    ui,
                    |ui| ui.label(one_line(value)),
                    |ui| ui.small(grouped(*count)),
                );
            }
            if counts.len() > MOST_LISTED {
                ui.weak(format!("and {} more", grouped(counts.len() - MOST_LISTED)));
            }
        }
        widgets::subheading(ui, "Rows; point at one for its attributes");
        widgets::long_list(ui, between.edges.len(), |ui, row| {
            let edge = between.edges[row];
            let label = Label::new(one_line(&summary(&panel.network(), edge as usize, is_of_nodes)))
                .truncate()
                .show_tooltip_when_elided(false);
            ui.add(label.sense(Sense::hover())).on_hover_ui(|ui| attributes(ui, panel, edge));
        });
    }
}

/// One row in a line. Its ends are left out if they `are_known` and it has values to show.
fn summary(network: &Network, edge: usize, are_known: bool) -> String {
    let graph = network.graph;
    let weight = graph.weights.get(edge).map(|&weight| format!("weight {}", brief(weight)).into());
    let values = Vec::from_iter(
        graph
            .edge_columns
            .iter()
            .map(|column| column.text(edge))
            .filter(|text| !text.is_empty())
            .take(8)
            .chain(weight),
    );
    let ends = graph.edges[edge].map(|end| network.name(Thing::Node(end))).join(if graph.is_directed(edge) {
        " → "
    } else {
        " – "
    });
    let ends = (!are_known || values.is_empty()).then_some(ends.into());
    Vec::from_iter(ends.into_iter().chain(values)).join(" · ")
}

fn attributes(ui: &mut Ui, panel: &PanelContext, edge: u32) {
    let (network, row) = (panel.network(), edge as usize);
    let ends = ["source", "target"]
        .into_iter()
        .zip(network.graph.edges[row].map(|end| network.name(Thing::Node(end)).to_owned()));
    let weight = network.graph.weights.get(row).map(|weight| ("weight", weight.to_string()));
    let own =
        network.graph.edge_columns.iter().map(|column| (column.name.as_str(), column.text(row).into_owned()));
    let known = Question::in_table(Quantity::EdgeBetweenness, panel.scene).known(panel.scene);
    let measured =
        known.iter().map(|measured| ("betweenness", value_text(measured.values[row], measured.estimate)));
    super::values(ui, ends.chain(weight).chain(own).chain(measured));
    if let Some(estimate) = known.and_then(|measured| measured.estimate) {
        ui.small(Estimate::mark(Some(estimate), "betweenness"));
    }
}
