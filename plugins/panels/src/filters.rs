//! The filter tab: ranges over histograms, categories, and filters by structure.

use std::collections::{BTreeMap, BTreeSet};

use bevy_egui::egui::{self, Ui};
use orograph_atlas::Survey;
use orograph_graph::{Column, Measure};
use orograph_query::{Bin, FilterSettings, Span, categories, histogram};
use orograph_stage::Progress;

use crate::deferred::Deferred;
use crate::numbers::{counted, grouped};
use crate::panel_context::{PanelContext, one_line};
use crate::{controls, range_picker, widgets};

const BINS: usize = 36;
const EDGE_WEIGHT: &str = "Edge weight";

#[derive(Default)]
pub struct Filters {
    /// By measure or column. That of the edge weights has no name.
    histograms: BTreeMap<Option<String>, Deferred<(), Vec<Bin>>>,
    categories: BTreeMap<usize, Deferred<(), Vec<(String, usize)>>>,
    /// The columns whose values are listed, even while none is ticked.
    listed: BTreeSet<usize>,
}

impl Filters {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        ui.horizontal(|ui| {
            ui.menu_button("Add a filter", |ui| self.offer(ui, panel))
                .response
                .on_hover_text("By a range, a category or edge weight");
            let is_filtered = panel.settings.filter != FilterSettings::default() || !self.listed.is_empty();
            if is_filtered && widgets::clicked(ui, "Remove all", "Show the whole graph again") {
                (panel.settings.filter, self.listed) = Default::default();
            }
        });
        if let Some(mask) = &*panel.scene.mask {
            let (nodes, edges) =
                (counted(panel.network().graph.node_count(), "node"), counted(mask.edge_count, "edge"));
            ui.small(format!("Left: {} of {nodes} · {edges}", grouped(mask.node_count)));
        }

        let mut ranges = std::mem::take(&mut panel.settings.filter.ranges);
        let mut place = 0..;
        ranges.retain_mut(|entry| {
            let (name, span) = entry.rsplit_once('=').unwrap_or((entry, ""));
            let kept = ui.push_id(place.next(), |ui| self.range(ui, panel, Some(name.trim()), span)).inner;
            kept.map(|span| format!("{name}={span}")).map(|changed| *entry = changed).is_some()
        });
        panel.settings.filter.ranges = ranges;
        for (index, column) in panel.network().graph.node_columns.iter().enumerate() {
            if self.listed.contains(&index)
                || panel.settings.filter.categories.iter().any(|entry| value_for(column, entry).is_some())
            {
                self.category(ui, panel, index);
            }
        }
        if !panel.settings.filter.weights.is_empty() {
            panel.settings.filter.weights =
                self.range(ui, panel, None, &panel.settings.filter.weights).unwrap_or_default();
            ui.small("Nodes with no edge in this range go too.");
        }

        ui.separator();
        let rows = [
            ("Near selection", "filter.distance"),
            ("k-core", "filter.core"),
            ("Component", "filter.component"),
        ];
        controls::rows(ui, panel.settings, &rows);
        if panel.settings.filter.distance > 0 && panel.settings.selection.is_empty() {
            ui.small("Select something, and only what is near it stays.");
        }
    }

    fn offer(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let (columns, filter) = (&panel.network().graph.node_columns, &mut panel.settings.filter);
        widgets::scrolling(ui, "offer", 420.0, |ui| {
            widgets::subheading(ui, "By a range of");
            let numeric =
                columns.iter().filter(|column| column.numbers().is_some()).map(|column| column.name.as_str());
            for name in numeric.chain(Measure::ALL.iter().map(|&(_, name)| name)) {
                filter
                    .ranges
                    .extend(ui.button(one_line(name)).clicked().then(|| format!("{name}={}", Span::ALL)));
            }
            if ui.add_enabled(filter.weights.is_empty(), egui::Button::new("edge weight")).clicked() {
                filter.weights = Span::ALL.to_string();
            }
            let is_category = |column: &Column| {
                column.numbers().is_none_or(|numbers| {
                    numbers.iter().take(1000).all(|value| value.is_nan() || value.fract() == 0.0)
                })
            };
            if columns.iter().any(is_category) {
                widgets::subheading(ui, "By category");
            }
            let chosen = columns.iter().enumerate().filter(|(_, column)| {
                is_category(column) && ui.button(format!("{}…", one_line(&column.name))).clicked()
            });
            self.listed.extend(chosen.map(|(index, _)| index));
        });
    }

    /// The range of a measure or column, or else of edge weights. Returns its text unless it was removed.
    fn range(&mut self, ui: &mut Ui, panel: &PanelContext, name: Option<&str>, text: &str) -> Option<String> {
        let title = name.unwrap_or(EDGE_WEIGHT);
        ui.separator();
        let is_removed = widgets::closable(ui, &format!("Remove the filter by {title}"), "", |ui| {
            _ = ui.label(one_line(title))
        });
        let bins =
            self.histograms.entry(name.map(Into::into)).or_default().ask((), panel.state.spawner, || {
                let (survey, name) = (Survey::clone(panel.scene), name.map(String::from));
                move || match name {
                    Some(name) => histogram(
                        survey.network().numbers(&name, "", &Progress::default()).unwrap_or(&[]),
                        BINS,
                    ),
                    None => histogram(&survey.network().graph.summed_weights(), BINS),
                }
            });
        let before = text.parse().unwrap_or(Span::ALL);
        let mut span = before;
        match bins.map(Vec::as_slice) {
            None => _ = ui.weak("Counting"),
            Some([]) => _ = ui.weak("There are no such numbers."),
            Some(bins) => range_picker::show(ui, title, bins, &mut span),
        }
        (!is_removed).then(|| if span == before { text.into() } else { span.to_string() })
    }

    fn category(&mut self, ui: &mut Ui, panel: &mut PanelContext, index: usize) {
        let (column, entries) =
            (&panel.network().graph.node_columns[index], &mut panel.settings.filter.categories);
        ui.separator();
        self.listed.insert(index);
        if widgets::closable(ui, &format!("Remove the filter by {}", column.name), "", |ui| {
            _ = ui.label(one_line(&column.name))
        }) {
            entries.retain(|entry| value_for(column, entry).is_none());
            self.listed.remove(&index);
        }
        let values = self.categories.entry(index).or_default().ask((), panel.state.spawner, || {
            let loaded = panel.scene.map.loaded.clone();
            move || categories(&loaded.document.graph.node_columns[index], loaded.document.graph.node_count())
        });
        let values = values.map_or(&[][..], Vec::as_slice);
        widgets::list(ui, &column.name, values.len(), 7, |ui, row| {
            let (value, count) = &values[row];
            let is_this = |entry: &String| value_for(column, entry) == Some(value);
            let (mut is_ticked, text) =
                (entries.iter().any(is_this), if value.is_empty() { "(none)" } else { value });
            let tick = |ui: &mut Ui| ui.checkbox(&mut is_ticked, one_line(text)).changed();
            if egui::Sides::new().shrink_left().truncate().show(ui, tick, |ui| ui.small(grouped(*count))).0 {
                entries.retain(|entry| !is_this(entry));
                entries.extend(is_ticked.then(|| format!("{}={value}", column.name)));
            }
        });
    }
}

/// The value in an entry of `filter.categories`, if it is one for this column.
fn value_for<'a>(column: &Column, entry: &'a str) -> Option<&'a str> {
    let (name, rest) = entry.split_at_checked(column.name.len())?;
    rest.strip_prefix('=').filter(|_| name.eq_ignore_ascii_case(&column.name))
}
