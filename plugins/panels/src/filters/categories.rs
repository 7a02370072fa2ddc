//! The filters by category, each a list of the values of its column.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy_egui::egui::{self, TextEdit, Ui};
use orograph_query::{Condition, categories};
use orograph_stage::{counted, grouped};

use super::{Rows, heading};
use crate::deferred::Deferred;
use crate::panel_context::PanelContext;
use crate::widgets;
use crate::widgets::one_line;

/// A list shows so many values at once. With more, it can be searched.
const ROWS_IN_VIEW: usize = 8;

#[derive(Default)]
pub struct Categories {
    /// The columns whose values are listed, even while none is ticked.
    listed: BTreeMap<(Rows, usize), List>,
}

#[derive(Default)]
struct List {
    excludes: bool,
    query: String,
    counts: Deferred<(), Arc<Vec<(String, usize)>>>,
    /// The places in `counts` of the values that have the query.
    hits: Deferred<String, Vec<usize>>,
}

impl Categories {
    pub fn list(&mut self, rows: Rows, column: usize) {
        self.listed.entry((rows, column)).or_default();
    }

    pub fn is_any_listed(&self) -> bool {
        !self.listed.is_empty()
    }

    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, rows: Rows) {
        let columns = rows.columns(panel.network().graph);
        for (index, column) in columns.iter().enumerate() {
            let entries = rows.categories(&mut panel.settings.filter);
            let own = entries
                .iter()
                .filter_map(|entry| Condition::of_category(entry, columns))
                .filter(|own| own.name == column.name);
            let before = Vec::from_iter(own.map(|own| (own.value.to_owned(), own.excludes)));
            if before.is_empty() && !self.listed.contains_key(&(rows, index)) {
                continue;
            }
            let (mut ticked, list) = (before.clone(), self.listed.entry((rows, index)).or_default());
            if !ui.push_id((rows, index), |ui| list.show(ui, panel, rows, index, &mut ticked)).inner {
                self.listed.remove(&(rows, index));
                ticked.clear();
            }
            if ticked != before {
                let entries = rows.categories(&mut panel.settings.filter);
                entries.retain(|entry| {
                    Condition::of_category(entry, columns).is_none_or(|own| own.name != column.name)
                });
                entries.extend(ticked.iter().map(|(value, excludes)| {
                    Condition { name: &column.name, value, excludes: *excludes }.to_string()
                }));
            }
        }
    }
}

impl List {
    /// `ticked` has each chosen value, and whether it is excluded. Returns whether the list stays.
    fn show(
        &mut self,
        ui: &mut Ui,
        panel: &PanelContext,
        rows: Rows,
        index: usize,
        ticked: &mut Vec<(String, bool)>,
    ) -> bool {
        let title = rows.title(&rows.columns(panel.network().graph)[index].name);
        let excluded =
            if ticked.is_empty() { self.excludes } else { ticked.iter().all(|&(_, excludes)| excludes) };
        self.excludes = excluded;
        let is_removed = heading(ui, &title, Some(&mut self.excludes));
        if self.excludes != excluded {
            ticked.iter_mut().for_each(|(_, excludes)| *excludes = self.excludes);
        }
        let counts = self.counts.ask_about((), panel.scene, panel.state.spawner, move |survey, _| {
            let column = &rows.columns(survey.map.graph())[index];
            Arc::new(categories(column, 0..column.row_count()))
        });
        let Some(counts) = counts else { return !is_removed };
        if counts.len() > ROWS_IN_VIEW {
            let hint = format!("Search {}", counted(counts.len(), "value"));
            let field =
                ui.add(TextEdit::singleline(&mut self.query).hint_text(&hint).desired_width(f32::INFINITY));
            field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, &hint));
        }
        self.hits.ask(self.query.clone(), panel.state.spawner, || {
            let (counts, query) = (counts.clone(), self.query.trim().to_lowercase());
            move || {
                (0..counts.len()).filter(|&place| counts[place].0.to_lowercase().contains(&query)).collect()
            }
        });
        let hits = self.hits.latest().map_or(&[][..], Vec::as_slice);
        widgets::list(ui, &title, hits.len(), ROWS_IN_VIEW, |ui, row| {
            let (value, count) = &counts[hits[row]];
            let mut is_ticked = ticked.contains(&(value.clone(), self.excludes));
            let tick = |ui: &mut Ui| {
                widgets::checkbox(
                    ui,
                    &mut is_ticked,
                    one_line(if value.is_empty() { "(none)" } else { value }),
                )
                .changed()
            };
            if egui::Sides::new().shrink_left().truncate().show(ui, tick, |ui| ui.small(grouped(*count))).0 {
                ticked.retain(|(own, _)| own != value);
                ticked.extend(is_ticked.then(|| (value.clone(), self.excludes)));
            }
        });
        !is_removed
    }
}
