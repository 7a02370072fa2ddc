//! The cells of a table. Only the rows in view exist, and the first of them is kept as a whole number: a scroll offset in floats
//! could not tell the rows of millions apart.

use bevy_egui::egui::{self, Align, Label, Layout, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder};
use orograph_measure::Estimate;
use orograph_query::{Cell, Table, TableColumn, TableKind, Thing};
use orograph_stage::thinned;

use crate::measuring::value_text;
use crate::panel_context::PanelContext;
use crate::theme::{self, ROW_HEIGHT};
use crate::widgets::one_line;

/// The heading of a column, and whether its values fall.
pub type Order = Option<(String, bool)>;

const BAR_WIDTH: f32 = 10.0;
/// Columns of text give way down to the first of these widths before the table scrolls sideways, and then have the second.
const TEXT_WIDTHS: [f32; 2] = [110.0, 220.0];
/// If so many labels equal their ids, all are taken to.
const COMPARED_LABELS: usize = 2000;

#[derive(Default)]
pub struct Grid {
    pub first_row: usize,
    /// Scrolling that does not yet amount to a row.
    scrolled: f32,
}

impl Grid {
    /// Fills the rest of `ui`. A click on a heading changes `order`. Returns the row that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        panel: &PanelContext,
        table: &Table,
        order: &mut Order,
    ) -> Option<(u32, egui::Response)> {
        let (area, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let count = ((area.height() - BAR_WIDTH) / ROW_HEIGHT - 1.0).max(1.0) as usize;
        let (body, bar) = area.split_left_right_at_x(area.right() - BAR_WIDTH);
        self.scroll(ui, area, bar, table.rows.len(), count);
        let in_view = &table.rows[self.first_row..table.rows.len().min(self.first_row + count)];
        // The columns would keep the widths of the pass in which the window finds its size.
        if ui.is_sizing_pass() {
            return None;
        }
        let (mut ui, before) = (ui.new_child(egui::UiBuilder::new().max_rect(body)), order.clone());
        let scrolling = egui::ScrollArea::horizontal().id_salt(table.kind as u8).auto_shrink(false);
        let clicked = scrolling.show(&mut ui, |ui| cells(ui, panel, table, in_view, order)).inner;
        self.first_row *= usize::from(*order == before);
        clicked
    }

    /// Follows the wheel, the page keys and a scroll bar of its own.
    fn scroll(&mut self, ui: &mut Ui, area: egui::Rect, bar: egui::Rect, total: usize, in_view: usize) {
        let last = total.saturating_sub(in_view);
        if ui.rect_contains_pointer(area) {
            self.scrolled -= ui.input(|input| input.smooth_scroll_delta.y) / ROW_HEIGHT;
            self.first_row = self.first_row.saturating_add_signed(self.scrolled as isize);
            self.scrolled = self.scrolled.fract();
        }
        let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
        if focused.is_some_and(|own| own.layer_id == ui.layer_id()) {
            let pages = |key| ui.input(|input| input.num_presses(key)) * in_view;
            self.first_row =
                (self.first_row + pages(egui::Key::PageDown)).saturating_sub(pages(egui::Key::PageUp));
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
}

/// The width of each column, from what it needs and whether it has numbers. Only the widest texts are cut, until all fit the room.
fn fitted(needs: &[(f32, bool)], room: f32) -> Vec<f32> {
    let cut_to = |most: f32| {
        needs.iter().map(move |&(need, is_numeric)| if is_numeric { need } else { need.min(most) })
    };
    let limits = (TEXT_WIDTHS[0] as u32..=room as u32).rev().step_by(4).map(|most| most as f32);
    cut_to(limits.into_iter().find(|&most| cut_to(most).sum::<f32>() <= room).unwrap_or(TEXT_WIDTHS[1]))
        .collect()
}

fn cells(
    ui: &mut Ui,
    panel: &PanelContext,
    table: &Table,
    rows: &[u32],
    order: &mut Order,
) -> Option<(u32, egui::Response)> {
    let (network, selection) = (panel.network(), &panel.scene.selection);
    let has_labels = (0..network.graph.node_count().min(COMPARED_LABELS))
        .any(|node| network.name(Thing::Node(node as u32)) != network.graph.ids.get(node));
    // Ids and labels that are the same take the room of one column.
    let columns = Vec::from_iter(table.columns.iter().filter(|column| has_labels || !column.is_label()));
    let text_of = |column: &TableColumn, row: u32| match table.cell(&network, column, row) {
        Cell::Number(number) => value_text(number, column.estimate()),
        Cell::Text(text) => one_line(&text),
    };
    let add = |ui: &mut Ui, column: &TableColumn, text: RichText| {
        let side = if column.is_numeric {
            Layout::right_to_left(Align::Center)
        } else {
            Layout::left_to_right(Align::Center)
        };
        ui.with_layout(side, |ui| ui.add(Label::new(text).truncate()));
    };
    (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (egui::vec2(14.0, 0.0), ROW_HEIGHT);
    let headings = Vec::from_iter(
        columns.iter().map(|column| Estimate::mark(column.estimate(), &one_line(&column.heading))),
    );
    let (painter, font) = (ui.painter().clone(), theme::strong_font(theme::BODY));
    let width_of = |(column, heading): (&&TableColumn, &String)| {
        // Rows from all over the table count, since sorting and scrolling keep the widths.
        let texts = rows
            .iter()
            .chain(thinned(&table.rows, 16))
            .map(|&row| text_of(column, row))
            .chain([format!("{heading} ↓ ")]);
        let widest = texts
            .map(|text| painter.layout_no_wrap(text, font.clone(), egui::Color32::PLACEHOLDER).size().x)
            .fold(0.0, f32::max);
        (widest + 6.0, column.is_numeric)
    };
    let gaps = ui.spacing().item_spacing.x * columns.len() as f32;
    let widths = fitted(
        &Vec::from_iter(columns.iter().zip(&headings).map(width_of)),
        ui.clip_rect().width() - gaps - 8.0,
    );
    let room = ui.clip_rect().width() as u32;
    let builder = TableBuilder::new(ui)
        .id_salt((&headings, room))
        .vscroll(false)
        .striped(true)
        .resizable(true)
        .sense(Sense::click());
    let builder = widths
        .into_iter()
        .fold(builder, |builder, width| builder.column(Column::initial(width).at_least(30.0).clip(true)));
    let builder = builder.header(ROW_HEIGHT, |mut header| {
        for (column, heading) in columns.iter().zip(&headings) {
            let is_falling =
                order.as_ref().filter(|(own, _)| *own == column.heading).map(|&(_, is_falling)| is_falling);
            let arrow = is_falling.map_or("", |is_falling| if is_falling { " ↓" } else { " ↑" });
            let (_, cell) = header.col(|ui| add(ui, column, theme::strong(format!("{heading}{arrow}"))));
            if cell.on_hover_text("Sort by this column").clicked() {
                *order = Some((column.heading.clone(), is_falling.map_or(column.is_numeric, |was| !was)));
            }
        }
    });
    let is_selected = |row: u32| match (table.kind, &selection.between) {
        (TableKind::Nodes, _) => selection.holds(row),
        (TableKind::Clusters, _) => selection.things.contains(&Thing::Cluster(row)),
        (_, between) => between
            .as_ref()
            .is_some_and(|between| table.ends(&network, row).iter().all(|end| between.ends.contains(end))),
    };
    let mut clicked = None;
    builder.body(|mut body| {
        for &row in rows {
            body.row(ROW_HEIGHT, |mut cells| {
                cells.set_selected(is_selected(row));
                columns
                    .iter()
                    .for_each(|column| _ = cells.col(|ui| add(ui, column, text_of(column, row).into())));
                clicked = clicked
                    .take()
                    .or(Some((row, cells.response())).filter(|(_, response)| response.clicked()));
            });
        }
    });
    clicked
}
