//! The hierarchy as a tree, under the controls that make it.

use std::collections::BTreeSet;

use bevy_egui::egui::{self, Ui};
use orograph_graph::Hierarchy;
use orograph_query::{Selection, Thing};
use orograph_stage::{Same, counted, grouped, same};

use crate::inspector::cluster_actions;
use crate::panel_context::PanelContext;
use crate::{controls, theme};

const INDENT: f32 = 11.0;

#[derive(Default)]
pub struct Tree {
    unfolded: BTreeSet<u32>,
    /// The clusters that have a row, or nothing if those must be found again.
    rows: Vec<u32>,
    revealed: Option<Same<Selection>>,
}

impl Tree {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, height: f32) {
        let (top, whole) = (ui.cursor().top(), &panel.scene.whole.loaded);
        controls::rows(ui, panel, &[("Method", "cluster.method")]);
        if panel.settings.cluster.keeps_groups_of_graph() && whole.document.groups.is_some() {
            ui.small("These are the file's own groups. Choose another method to cluster anew.");
        } else {
            controls::rows(ui, panel, &[("Resolution", "cluster.resolution")]);
        }
        if let count @ 1.. = panel.scene.whole_cluster_names.dormant_count(&panel.settings.hierarchy) {
            let note = format!(
                "{} to clusters that this clustering lacks will be back with those.",
                counted(count, "edit")
            );
            ui.label(egui::RichText::new(note).small().color(ui.visuals().warn_fg_color));
        }
        ui.separator();

        let hierarchy = panel.network().hierarchy;
        let revealed = self.reveal(panel);
        if self.rows.is_empty() {
            let mut waiting = Vec::from_iter(hierarchy.cluster(Hierarchy::ROOT).children.clone().rev());
            while let Some(cluster) = waiting.pop() {
                self.rows.push(cluster);
                waiting.extend(
                    hierarchy
                        .cluster(cluster)
                        .children
                        .clone()
                        .rev()
                        .take_while(|_| self.unfolded.contains(&cluster)),
                );
            }
        }
        if self.rows.is_empty() {
            ui.weak("There are no clusters.");
        }
        (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) =
            (egui::Vec2::ZERO, theme::ROW_HEIGHT);
        // With a negative height, egui would ask for rows that run backwards.
        let height = (height - (ui.cursor().top() - top) - 1.0).max(theme::ROW_HEIGHT);
        let mut area =
            egui::ScrollArea::vertical().id_salt("tree").max_height(height).min_scrolled_height(height);
        if let Some(row) = revealed.and_then(|cluster| self.rows.iter().position(|&row| row == cluster)) {
            area = area.vertical_scroll_offset((row as f32 * theme::ROW_HEIGHT - height / 2.0).max(0.0));
        }
        let shown = area.show_rows(ui, theme::ROW_HEIGHT, self.rows.len(), |ui, rows| {
            self.rows[rows].iter().copied().filter(|&cluster| self.row(ui, panel, cluster)).last()
        });
        if let Some(cluster) = shown.inner {
            if !self.unfolded.remove(&cluster) {
                self.unfolded.insert(cluster);
            }
            self.rows.clear();
        }
    }

    /// Unfolds the way to a new selection, and returns its cluster unless the tree has it in view.
    fn reveal(&mut self, panel: &PanelContext) -> Option<u32> {
        let (selection, hierarchy) = (&panel.scene.selection, panel.network().hierarchy);
        let is_new = self.revealed.replace(same(selection)) != self.revealed;
        let cluster = match selection.things[..] {
            [Thing::Node(node)] if is_new => hierarchy.home_of(node),
            [Thing::Cluster(cluster)] if is_new && !self.rows.contains(&cluster) => cluster,
            _ => return None,
        };
        self.unfolded.extend(hierarchy.lineage(cluster).skip(1));
        self.rows.clear();
        Some(cluster)
    }

    /// Returns whether the row is to be folded or unfolded.
    fn row(&self, ui: &mut Ui, panel: &mut PanelContext, number: u32) -> bool {
        let (network, thing) = (panel.network(), Thing::Cluster(number));
        let (cluster, name) = (network.hierarchy.cluster(number), network.name(thing));
        let contents = |ui: &mut Ui| {
            ui.add_space(INDENT * (cluster.depth - 1).min(10) as f32);
            let (_, arrow) =
                ui.allocate_exact_size(egui::vec2(14.0, theme::ROW_HEIGHT), egui::Sense::click());
            if !cluster.is_lowest() {
                arrow.widget_info(|| {
                    egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("Unfold {name}"))
                });
                let icon = arrow.clone().with_new_rect(egui::Rect::from_center_size(
                    arrow.rect.center(),
                    egui::Vec2::splat(10.0),
                ));
                egui::collapsing_header::paint_default_icon(
                    ui,
                    f32::from(self.unfolded.contains(&number)),
                    &icon,
                );
            }
            let pin = match cluster_actions::pin_of(panel, number) {
                Some(true) => "pinned open · ",
                Some(false) => "pinned closed · ",
                None => "",
            };
            let is_chosen = match panel.scene.selection.things[..] {
                [Thing::Node(node)] => network.hierarchy.home_of(node) == number,
                ref things => things
                    .iter()
                    .rev()
                    .take_while(|own| matches!(own, Thing::Cluster(_)))
                    .any(|&own| own == thing),
            };
            let row = panel.row(ui, thing, name, &format!("{pin}{}", grouped(cluster.size())), is_chosen);
            panel.answer(&row, thing);
            row.context_menu(|ui| cluster_actions::show(ui, panel, number));
            arrow.clicked()
        };
        ui.push_id(number, |ui| ui.horizontal(contents).inner).inner
    }
}
