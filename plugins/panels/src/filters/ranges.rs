//! The filters by a range, each over the histogram of its values.

use std::collections::BTreeMap;

use bevy_egui::egui::Ui;
use orograph_measure::{Estimate, MeasureSettings, Quantity};
use orograph_query::{Bin, Condition, FilterMask, FilterSettings, Network, Selection, Span, histogram};

use super::{Rows, heading};
use crate::deferred::Deferred;
use crate::panel_context::PanelContext;
use crate::range_picker;

const BINS: usize = 36;

#[derive(Default)]
pub struct Ranges {
    histograms: BTreeMap<(Rows, String), Deferred<MeasureSettings, Vec<Bin>>>,
    of_summed_weights: Deferred<[Vec<String>; 2], Vec<Bin>>,
}

impl Ranges {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, rows: Rows) {
        let (mut entries, mut place) = (std::mem::take(rows.ranges(&mut panel.settings.filter)), 0..);
        entries.retain_mut(|entry| {
            ui.push_id((rows, place.next()), |ui| self.edit(ui, panel, rows, entry)).inner
        });
        *rows.ranges(&mut panel.settings.filter) = entries;
    }

    /// Returns whether the entry stays.
    fn edit(&mut self, ui: &mut Ui, panel: &PanelContext, rows: Rows, entry: &mut String) -> bool {
        let (network, before) = (panel.network(), Condition::of_range(entry));
        let quantity = match rows {
            Rows::Nodes => network.measure_named(before.name).map(Quantity::Node),
            Rows::Edges => network.is_edge_measure(before.name).then_some(Quantity::EdgeBetweenness),
        };
        // The pipeline measures it for the filter anyway, with progress and Cancel.
        let known = quantity.map(|quantity| network.known(quantity, None));
        let (title, mut excludes) = (rows.title(before.name), before.excludes);
        let is_removed = heading(ui, &title, Some(&mut excludes));
        let (name, question) = (before.name.to_owned(), network.measure_settings.clone());
        let bins = self.histograms.entry((rows, name.clone())).or_default();
        let bins = (!matches!(known, Some(None))).then(|| {
            bins.ask_about(question, panel.scene, panel.state.spawner, move |survey, progress| {
                let numbers = if rows == Rows::Nodes { Network::numbers } else { Network::edge_numbers };
                histogram(&numbers(&survey.network(), &name, None, "", progress).unwrap_or_default(), BINS)
            })
        });
        let value = pick(ui, &title, bins.flatten(), before.value);
        if let Some(estimate) = known.flatten().and_then(|measured| measured.estimate) {
            ui.small(Estimate::mark(Some(estimate), before.name));
        }
        let after = Condition { value: &value, excludes, ..before };
        if after != before {
            *entry = after.to_string();
        }
        !is_removed
    }

    /// `filter.weights`, which sums the edges that the other filters of edges leave.
    pub fn show_summed_weights(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        if panel.settings.filter.weights.is_empty() {
            return;
        }
        let (is_removed, met) = (heading(ui, "Edge weight", None), &panel.scene.settings.filter);
        let mut of_rows = FilterSettings::default();
        (of_rows.edge_ranges, of_rows.edge_categories) =
            (met.edge_ranges.clone(), met.edge_categories.clone());
        let question = [met.edge_ranges.clone(), met.edge_categories.clone()];
        let bins = self.of_summed_weights.ask_about(
            question,
            panel.scene,
            panel.state.spawner,
            move |survey, progress| {
                let mask = FilterMask::new(&survey.network(), &Selection::default(), &of_rows, progress)
                    .ok()
                    .flatten();
                histogram(
                    &survey.map.graph().summed_weights(mask.as_ref().map(|mask| &mask.edges[..]), true),
                    BINS,
                )
            },
        );
        let weights = &mut panel.settings.filter.weights;
        *weights = Some(pick(ui, "Edge weight", bins, weights)).filter(|_| !is_removed).unwrap_or_default();
    }
}

/// Lets the user change the text of a range.
fn pick(ui: &mut Ui, title: &str, bins: Option<&Vec<Bin>>, text: &str) -> String {
    let before = text.parse().unwrap_or(Span::ALL);
    let mut span = before;
    match bins.map(Vec::as_slice) {
        None => _ = ui.weak("Counting"),
        Some([]) => _ = ui.weak("There are no such numbers."),
        Some(bins) => range_picker::show(ui, title, bins, &mut span),
    }
    if span == before { text.into() } else { span.to_string() }
}
