//! A cluster, or any selection of more than one thing: how dense and how separate it is, who is in it, and what it is tied to.

use bevy_egui::egui::{self, Label, RichText, Ui};
use orograph_graph::Hierarchy;
use orograph_query::{Profile, Profiles, Selection, TableKind, Thing, TieProfile};
use orograph_stage::{Same, StageError, brief, counted, grouped, same};

use super::cluster_actions;
use crate::deferred::Deferred;
use crate::measuring::{Basis, basis_of};
use crate::panel_context::PanelContext;
use crate::path_tab::PathTab;
use crate::table::TablePanel;
use crate::widgets;
use crate::widgets::one_line;

/// A set with many neighbours lists bridges for only so many of them; the table has all.
const MOST_TIES: usize = 100;

#[derive(Default)]
pub struct GroupCard {
    profile: Deferred<(Same<Selection>, Basis), Result<(Profile, Vec<TieProfile>), StageError>>,
}

impl GroupCard {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        panel: &mut PanelContext,
        path: &mut PathTab,
        table: &mut TablePanel,
    ) {
        let (scene, selection, network) = (panel.scene, &panel.scene.selection, panel.network());
        let cluster = if let [Thing::Cluster(cluster)] = selection.things[..] { Some(cluster) } else { None };
        let depth = cluster.map_or(1, |cluster| network.hierarchy.cluster(cluster).depth);
        let question = (same(selection), basis_of(scene));
        let answer = self.profile.ask_about(question, scene, panel.state.spawner, move |survey, progress| {
            let Profiles { mut groups, mut ties, .. } =
                survey.network().profiles(depth, &survey.selection.members, survey.filter(), progress)?;
            let own = groups.pop().unwrap_or_default();
            ties.retain(|tie| tie.ends[1] as usize == groups.len() && tie.ends[0] != Hierarchy::ROOT);
            Ok((own, ties))
        });
        if let Some(Ok((profile, _))) = answer {
            let (inside, outside) = (counted(profile.inner_edges, "edge"), grouped(profile.outer_edges));
            ui.small(format!("{} · {inside} inside · {outside} leading out", counted(profile.size, "node")));
        }
        ui.horizontal(|ui| {
            if widgets::clicked(ui, "Fly there", "Frame all that is selected") {
                panel.fly_to(&selection.things);
            }
            if widgets::clicked(ui, "List", "Show these nodes in the table, which can export them") {
                table.show_selection(TableKind::Nodes);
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
        if selection.things.len() == 2
            && widgets::clicked(ui, "Edges between", "Select only what joins the two")
        {
            panel.settings.selection.between = true;
        }
        if let Some(cluster) = cluster {
            cluster_actions::show(ui, panel, cluster);
            super::lineage(ui, panel, network.hierarchy.cluster(cluster).parent);
        }
        match answer {
            None => _ = ui.weak("Counting"),
            Some(Err(error)) => crate::messages::error(ui, error),
            Some(Ok((profile, ties))) => {
                describe(ui, panel, profile);
                list_ties(ui, panel, ties, cluster);
            }
        }
        let tip = "The key by which settings and scripts can name this cluster";
        if let Some(cluster) = cluster.filter(|_| widgets::clicked(ui, "Copy its key", tip)) {
            ui.ctx().copy_text(network.cluster_names.reference(cluster));
        }
    }
}

fn describe(ui: &mut Ui, panel: &mut PanelContext, profile: &Profile) {
    super::values(
        ui,
        [("density", brief(profile.density)), ("conductance", brief(profile.conductance))].into_iter(),
    );
    if panel.network().graph.edges.len() > panel.network().adjacency.pair_count()
        && !panel.scene.settings.measures.weighted
    {
        ui.small("Both leave out repeats and self-loops");
    }
    let adjacency = panel.network().subgraph(panel.scene.filter()).adjacency;
    let members = profile
        .typical_members
        .iter()
        .map(|&node| (Thing::Node(node), counted(adjacency.degree(node), "neighbour")));
    super::links(ui, panel, "Typical members", members.collect());
    if !profile.frequent_values.is_empty() {
        widgets::subheading(ui, "Over-represented: here against overall");
    }
    for value in &profile.frequent_values {
        egui::Sides::new().height(13.0).shrink_left().truncate().show(
            ui,
            |ui| ui.label(one_line(&value.condition)),
            |ui| ui.small(value.comparison()),
        );
    }
}

/// Each neighbour, over the members that have most edges to it. For a cluster, a click selects the tie.
fn list_ties(ui: &mut Ui, panel: &mut PanelContext, ties: &[TieProfile], cluster: Option<u32>) {
    let network = panel.network();
    if !ties.is_empty() {
        widgets::subheading(ui, "Ties, and its bridges to each");
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for tie in ties.iter().take(MOST_TIES) {
            let other = Thing::Cluster(tie.ends[0]);
            let size = if network.graph.weights.is_empty() {
                counted(tie.edge_count, "edge")
            } else {
                format!("weight {}", brief(tie.weight))
            };
            let row = panel.row(ui, other, network.name(other), &size, false);
            match cluster {
                Some(cluster) if row.clicked() => panel.visit_between([Thing::Cluster(cluster), other]),
                _ => panel.answer(&row, other),
            }
            let bridges = Vec::from_iter(
                tie.bridges[1].iter().take(3).map(|&(node, _)| network.name(Thing::Node(node))),
            );
            ui.add(
                Label::new(
                    RichText::new(one_line(&format!("      via {}", bridges.join(", ")))).small().weak(),
                )
                .truncate(),
            );
        }
    });
    if ties.len() > MOST_TIES {
        ui.weak(format!("and {} more, which the table has", grouped(ties.len() - MOST_TIES)));
    }
}
