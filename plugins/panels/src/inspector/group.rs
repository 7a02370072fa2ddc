//! A cluster, or any selection of more than one thing: its size, top members and strongest links.

use bevy_egui::egui::{Label, RichText, Ui};
use orograph_atlas::Survey;
use orograph_query::{Selection, Summary, Thing};
use orograph_stage::{Same, same};

use super::cluster_actions;
use crate::deferred::Deferred;
use crate::numbers::{brief, counted, grouped};
use crate::panel_context::PanelContext;
use crate::path_tab::PathTab;
use crate::table::Table;
use crate::widgets;

#[derive(Default)]
pub struct GroupCard {
    summary: Deferred<Same<Selection>, Summary>,
}

impl GroupCard {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, path: &mut PathTab, table: &mut Table) {
        let (selection, network) = (&panel.scene.selection, panel.network());
        let cluster = if let [Thing::Cluster(cluster)] = selection.things[..] { Some(cluster) } else { None };
        let depth = cluster.map_or(1, |cluster| network.hierarchy.cluster(cluster).depth);
        let summary = self.summary.ask(same(selection), panel.state.spawner, || {
            let survey = Survey::clone(panel.scene);
            move || survey.network().summary(&survey.selection.members, depth, 6)
        });
        let size = cluster.map(|_| counted(selection.members.len(), "node"));
        let edges = summary.map(|summary| {
            format!(
                "{} inside · {} leading out",
                counted(summary.inner_edges, "edge"),
                grouped(summary.outer_edges)
            )
        });
        ui.small(Vec::from_iter(size.into_iter().chain(edges)).join(" · "));

        ui.horizontal(|ui| {
            if widgets::clicked(ui, "Fly there", "Frame all that is selected") {
                panel.fly_to(&selection.things);
            }
            if widgets::clicked(ui, "List", "Show these nodes in the table, which can export them") {
                table.show_selection();
            }
            let is_pair = matches!(selection.things[..], [Thing::Node(_), Thing::Node(_)]);
            if is_pair
                && widgets::clicked(
                    ui,
                    "Path between",
                    "Find the shortest path from the first to the second (P)",
                )
            {
                path.join_selection(panel);
            }
        });
        if let Some(cluster) = cluster {
            cluster_actions::show(ui, panel, cluster);
            super::lineage(ui, panel, network.hierarchy.cluster(cluster).parent);
        }

        let Some(Summary { top_members, strongest_links, .. }) = summary else { return };
        let members = top_members
            .iter()
            .map(|&node| (Thing::Node(node), counted(network.adjacency.degree(node), "neighbour")));
        super::links(ui, panel, "Top members", members.collect());
        let strength = |weight: f64| {
            if network.graph.weights.is_empty() {
                counted(weight as usize, "edge")
            } else {
                format!("weight {}", brief(weight))
            }
        };
        let links = strongest_links.iter().filter(|_| network.hierarchy.depth() > 0);
        super::links(
            ui,
            panel,
            "Strongest links",
            links.map(|&(other, weight)| (Thing::Cluster(other), strength(weight))).collect(),
        );
        if let Some(cluster) = cluster {
            let key = RichText::new(network.cluster_names.reference(cluster)).small();
            widgets::subheading(ui, "Key, for settings and scripts");
            ui.add(Label::new(key).selectable(true))
                .on_hover_text("The key by which settings and --focus can name this cluster");
        }
    }
}
