//! The attribute table. Only the rows in view exist, and the first of them is kept as a whole number:
//! a scroll offset in floats could not tell the rows of millions apart.

use std::path::PathBuf;
use std::sync::Arc;

use bevy_egui::egui::{self, Align, Label, Layout, Sense, Ui};
use egui_extras::{Column, TableBuilder};
use orograph_atlas::Survey;
use orograph_formats::write_file;
use orograph_query::{Cell, ClusterNames, FilterMask, Selection, TableColumn, Thing};
use orograph_stage::{Same, same};
use orograph_world::Task;

use crate::chooser::name_of;
use crate::deferred::Deferred;
use crate::numbers::{brief, counted};
use crate::panel_context::{PanelContext, Request, one_line};
use crate::style::{self, ROW_HEIGHT};
use crate::widgets;

/// A column, and whether its values fall.
type Order = Option<(TableColumn, bool)>;

#[derive(Default)]
pub struct Table {
    pub is_open: bool,
    /// The user asked to export, and a file is to be chosen.
    pub wants_file: bool,
    exports_selection: bool,
    only_selection: bool,
    order: Order,
    rows: Deferred<
        (Order, Same<ClusterNames>, Same<Option<FilterMask>>, Option<Same<Selection>>),
        Arc<Vec<u32>>,
    >,
    first_row: usize,
    /// Scrolling that does not yet amount to a row.
    scrolled: f32,
    exporting: Task<Result<String, String>>,
    exported: String,
}

/// The selected nodes or else all that pass the filter, in order.
fn rows(survey: &Survey, only_selection: bool, order: Order) -> Vec<u32> {
    let passes = |&node: &u32| (*survey.mask).as_ref().is_none_or(|mask| mask.nodes[node as usize]);
    let all = 0..survey.network().graph.node_count() as u32;
    let mut nodes = if only_selection { survey.selection.members.clone() } else { all.collect() };
    nodes.retain(passes);
    if let Some((column, is_falling)) = order {
        survey.network().sort(&mut nodes, column, is_falling);
    }
    nodes
}

impl Table {
    pub fn show_selection(&mut self) {
        (self.is_open, self.only_selection, self.first_row) = (true, true, 0);
    }

    /// Writes the rows that the user asked for.
    pub fn export(&mut self, path: PathBuf, panel: &PanelContext) {
        let (survey, order, only_selection) =
            (Survey::clone(panel.scene), self.order, self.exports_selection);
        self.exporting = panel.state.spawner.run(move || {
            let nodes = rows(&survey, only_selection, order);
            write_file(&path, |out| survey.network().write_table(&nodes, out))
                .map_err(|error| error.to_string())?;
            Ok(format!("Wrote {} to {}", counted(nodes.len(), "row"), name_of(&path)))
        });
    }

    /// Shows the table if it is open, at first in the lower part of `room`, and returns its area.
    pub fn is_writing(&self) -> bool {
        !self.exporting.is_idle()
    }

    pub fn show(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        room: egui::Rect,
    ) -> Option<egui::Rect> {
        match self.exporting.take() {
            Some(Ok(message)) => self.exported = message,
            Some(Err(error)) => panel.requests.push(Request::Error(Some(error))),
            None => {}
        }
        if !self.is_open {
            return None;
        }
        let start = room.with_min_y(room.bottom() - (0.42 * room.height()).max(160.0));
        let window = egui::Window::new("Table")
            .title_bar(false)
            .frame(style::card(context))
            .fade_in(false)
            .min_size([320.0, 120.0]);
        let shown = window
            .default_pos(start.min)
            .default_size(start.size() - egui::Vec2::splat(20.0))
            .show(context, |ui| self.contents(ui, panel));
        shown.map(|shown| shown.response.rect)
    }

    fn contents(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let (scene, order) = (panel.scene, self.order);
        let has_selection = !scene.selection.things.is_empty();
        let only_selection = self.only_selection && has_selection;
        let question = (
            order,
            same(&scene.cluster_names),
            same(&scene.mask),
            only_selection.then(|| same(&scene.selection)),
        );
        let work = || {
            let survey = Survey::clone(scene);
            move || Arc::new(rows(&survey, only_selection, order))
        };
        let is_fresh = self.rows.ask(question, panel.state.spawner, work).is_some();
        let rows = self.rows.latest().cloned().unwrap_or_default();

        self.is_open &= !widgets::closable(ui, "Close the table", &widgets::spelled("Ctrl+T"), |ui| {
            ui.label(if is_fresh { counted(rows.len(), "node") } else { "Sorting".into() });
            ui.add_enabled(
                has_selection,
                egui::Checkbox::new(&mut self.only_selection, "Only the selection"),
            );
            for (name, of_selection) in [("Export all…", false), ("Export the selection…", true)]
                .into_iter()
                .take(1 + usize::from(has_selection))
            {
                if widgets::clicked(ui, name, "As CSV, in this order, and without what the filter hides") {
                    (self.wants_file, self.exports_selection) = (true, of_selection);
                }
            }
            ui.weak(&self.exported);
        });
        let (size, bar_width) = (ui.available_size(), 10.0);
        let (area, _) = ui.allocate_exact_size(size, Sense::hover());
        let count = ((size.y - bar_width) / ROW_HEIGHT - 1.0).max(1.0) as usize;
        let (body, bar) = area.split_left_right_at_x(area.right() - bar_width);
        self.scroll(ui, area, bar, rows.len(), count);
        let in_view = &rows[self.first_row..rows.len().min(self.first_row + count)];
        // The columns would keep the widths of the pass in which the window finds its size.
        if ui.is_sizing_pass() {
            return;
        }
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(body));
        egui::ScrollArea::horizontal().auto_shrink(false).show(&mut ui, |ui| self.grid(ui, panel, in_view));
    }

    /// Follows the wheel and a scroll bar of its own.
    fn scroll(&mut self, ui: &mut Ui, area: egui::Rect, bar: egui::Rect, total: usize, in_view: usize) {
        let last = total.saturating_sub(in_view);
        if ui.rect_contains_pointer(area) {
            self.scrolled -= ui.input(|input| input.smooth_scroll_delta.y) / ROW_HEIGHT;
            self.first_row = self.first_row.saturating_add_signed(self.scrolled as isize);
            self.scrolled = self.scrolled.fract();
        }
        let length = (bar.height() * in_view as f32 / total.max(1) as f32).max(20.0).min(bar.height());
        let way = (bar.height() - length).max(1.0);
        if let Some(at) =
            ui.interact(bar, ui.id().with("bar"), Sense::click_and_drag()).interact_pointer_pos()
        {
            self.first_row = (f64::from((at.y - bar.top() - length / 2.0) / way) * last as f64) as usize;
        }
        self.first_row = self.first_row.min(last);
        if last > 0 {
            let top = bar.top() + way * self.first_row as f32 / last as f32;
            let handle = egui::Rect::from_x_y_ranges(bar.x_range().shrink(2.0), top..=top + length);
            ui.painter().rect_filled(handle, 3, ui.visuals().weak_text_color().gamma_multiply(0.6));
        }
    }

    fn grid(&mut self, ui: &mut Ui, panel: &mut PanelContext, nodes: &[u32]) {
        let (network, selection) = (panel.network(), &panel.scene.selection);
        let columns = network.table_columns();
        let is_numeric = |column: TableColumn| matches!(network.cell(column, 0), Cell::Number(_));
        let side = |column| {
            if is_numeric(column) {
                Layout::right_to_left(Align::Center)
            } else {
                Layout::left_to_right(Align::Center)
            }
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut table = TableBuilder::new(ui)
            .id_salt(columns.len())
            .vscroll(false)
            .striped(true)
            .resizable(true)
            .sense(Sense::click());
        for &column in &columns {
            let is_narrow =
                is_numeric(column) || (column == TableColumn::Id && !network.graph.labels.is_empty());
            table =
                table.column(Column::initial(if is_narrow { 84.0 } else { 140.0 }).at_least(30.0).clip(true));
        }
        let table = table.header(ROW_HEIGHT, |mut header| {
            for &column in &columns {
                let is_falling =
                    self.order.filter(|&(own, _)| own == column).map(|(_, is_falling)| is_falling);
                let arrow = is_falling.map_or("", |is_falling| if is_falling { " ⏷" } else { " ⏶" });
                let text = egui::RichText::new(one_line(network.heading(column)) + arrow).strong();
                let (_, cell) = header
                    .col(|ui| _ = ui.with_layout(side(column), |ui| ui.add(Label::new(text).truncate())));
                if cell.on_hover_text("Sort by this column").clicked() {
                    (self.order, self.first_row) =
                        (Some((column, is_falling.map_or(is_numeric(column), |was| !was))), 0);
                }
            }
        });
        table.body(|mut body| {
            for &node in nodes {
                body.row(ROW_HEIGHT, |mut row| {
                    row.set_selected(selection.holds(node));
                    for &column in &columns {
                        let text = match network.cell(column, node) {
                            Cell::Number(number) => brief(number),
                            Cell::Text(text) => one_line(&text),
                        };
                        row.col(|ui| {
                            _ = ui.with_layout(side(column), |ui| ui.add(Label::new(text).truncate()))
                        });
                    }
                    // A list of the selection would shrink to one row if a click selected.
                    match row.response() {
                        row if row.clicked() && self.only_selection && !selection.things.is_empty() => {
                            panel.fly_to(&[Thing::Node(node)])
                        }
                        row => panel.answer(&row, Thing::Node(node)),
                    }
                });
            }
        });
    }
}
