//! One node: its attributes, its measures, its clusters and its neighbours.

use bevy_egui::egui::Ui;
use orograph_atlas::Survey;
use orograph_measure::{Estimate, Measure};
use orograph_query::{FilterMask, Neighbour, Thing};
use orograph_stage::{Same, brief, counted, same};

use crate::deferred::Deferred;
use crate::measuring::{Question, value_text};
use crate::panel_context::PanelContext;
use crate::path_tab::PathTab;
use crate::widgets;

/// A graph of more pairs than this is measured only on request, since that takes seconds. So are its paths, above so many
/// nodes times pairs.
const MOST_PAIRS_UNASKED: usize = 300_000;
const MOST_PATH_WORK_UNASKED: usize = 600_000_000;

#[derive(Default)]
pub struct NodeCard {
    neighbours: Deferred<(u32, Same<Option<FilterMask>>), Vec<Neighbour>>,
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
        if panel.scene.edits.moves.iter().any(|&(own, _)| own == node)
            && widgets::clicked(ui, "Put it back", "To where the layout has it")
        {
            panel.settings.edits.set_move(node, None, &network);
        }
        super::lineage(ui, panel, network.hierarchy.home_of(node));

        widgets::subheading(ui, "Attributes");
        let attributes = network
            .graph
            .node_columns
            .iter()
            .map(|column| (column.name.as_str(), column.text(row).into_owned()));
        super::values(ui, [("id", network.graph.ids.get(row).into())].into_iter().chain(attributes));
        self.measures(ui, panel, node);

        let neighbours = self.neighbours.ask((node, same(&panel.scene.mask)), panel.state.spawner, || {
            let survey = Survey::clone(panel.scene);
            move || survey.network().neighbours(node, survey.filter())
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

    fn measures(&mut self, ui: &mut Ui, panel: &mut PanelContext, node: u32) {
        let (network, pairs) = (panel.network(), panel.network().adjacency.pair_count());
        let scene = panel.scene;
        let question = |measure: Measure| Question::in_table(measure, scene);
        let is_filtered = network.table_mask(panel.scene.filter()).is_some();
        widgets::subheading(
            ui,
            if is_filtered {
                "Measures of what passes the filter"
            } else if scene.filter().is_some() {
                "Measures in the whole graph"
            } else {
                "Measures"
            },
        );
        let all = Measure::all().filter(|own| own.applies_to(network.graph));
        let is_quick = |measure: Measure| match measure {
            Measure::Degree => true,
            Measure::Closeness | Measure::Harmonic | Measure::Betweenness => {
                pairs * network.graph.node_count() <= MOST_PATH_WORK_UNASKED
            }
            _ => pairs <= MOST_PAIRS_UNASKED,
        };
        let due = Vec::from_iter(all.clone().filter(|&own| {
            (self.wants_measures || is_quick(own)) && !panel.measuring.is_stopped(question(own))
        }));
        // Each takes memory of its own, so a large graph is measured one after another.
        let at_once = if pairs <= MOST_PAIRS_UNASKED { due.len() } else { 1 };
        let next =
            due.into_iter().filter(|&own| panel.measured(question(own)).is_none()).take(at_once).last();
        let known = Vec::from_iter(all.clone().filter_map(|own| Some((own, question(own).known(scene)?))));
        super::values(
            ui,
            known.iter().map(|(own, measured)| {
                (own.name(), value_text(measured.values[node as usize], measured.estimate))
            }),
        );
        for (own, estimate) in known.iter().filter_map(|(own, measured)| Some((own, measured.estimate?))) {
            ui.small(Estimate::mark(Some(estimate), own.name()));
        }
        if let Some(next) = next {
            ui.weak(format!("Measuring {}", next.name()));
        } else if known.len() < all.clone().count()
            && widgets::clicked(ui, "Measure more", "Betweenness and others; this may take a minute")
        {
            self.wants_measures = true;
            all.for_each(|own| panel.measuring.resume(question(own)));
        }
    }
}
