//! The panel on the right: what is open, and a tab for each kind of control.

use bevy_egui::egui::collapsing_header::CollapsingState;
use bevy_egui::egui::{self, Align2, RichText, Ui};
use orograph_stage::counted;

use crate::filters::Filters;
use crate::panel_context::PanelContext;
use crate::path_tab::PathTab;
use crate::shortcuts::Command;
use crate::style::{self, MARGIN};
use crate::tour_tab::TourTab;
use crate::tree::Tree;
use crate::{file_actions, settings_tab, widgets};

const WIDTH: f32 = 232.0;
/// The width that the open panel takes from the window, in points.
pub const FOOTPRINT: f32 = WIDTH + 3.0 * MARGIN;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Tab {
    #[default]
    Map,
    Clusters,
    Filter,
    Path,
    Tour,
}

#[derive(Default)]
pub struct SidePanel {
    pub tab: Tab,
    pub is_folded: bool,
    pub shows_report: bool,
    pub tour: TourTab,
}

/// What the tabs remember about one map.
#[derive(Default)]
pub struct Tabs {
    tree: Tree,
    pub filters: Filters,
    pub path: PathTab,
}

impl SidePanel {
    /// Shows the panel, no lower than `bottom`, and returns its area.
    pub fn show(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        tabs: &mut Tabs,
        bottom: f32,
        commands: &mut Vec<Command>,
    ) -> egui::Rect {
        self.tour.follow(panel);
        if tabs.path.follow(panel) {
            (self.tab, self.is_folded) = (Tab::Path, false);
        }
        widgets::panel(context, "side panel", (Align2::RIGHT_TOP, [-MARGIN, MARGIN]), 10, |ui| {
            ui.set_width(WIDTH);
            let mut fold = CollapsingState::load_with_default_open(context, "unfolded".into(), true);
            fold.set_open(!self.is_folded);
            let title = RichText::new(file_actions::title(panel.state.files, panel.state.status)).heading();
            let header = fold.show_header(ui, |ui| ui.add(egui::Label::new(title).truncate()));
            self.is_folded = !header.is_open();
            header.body_unindented(|ui| self.contents(ui, panel, tabs, bottom, commands));
        })
    }

    fn contents(
        &mut self,
        ui: &mut Ui,
        panel: &mut PanelContext,
        tabs: &mut Tabs,
        bottom: f32,
        commands: &mut Vec<Command>,
    ) {
        if panel.state.status.is_opening {
            ui.small(if panel.scene.is_preview {
                "A first look, while the rest is laid out"
            } else {
                "Opening"
            });
            return;
        }
        let (graph, hierarchy) = (panel.network().graph, panel.network().hierarchy);
        let counts = [
            (graph.node_count(), "node"),
            (graph.edges.len(), "edge"),
            (hierarchy.clusters().len() - 1, "cluster"),
        ];
        ui.small(counts.map(|(count, what)| counted(count, what).replace(' ', "\u{a0}")).join(" · "));
        let notes = panel.scene.whole.report().notes().len();
        let report = RichText::new(format!("Import report: {}", counted(notes, "note"))).small();
        self.shows_report |=
            notes > 0 && ui.link(report).on_hover_text("What was skipped, merged or guessed").clicked();

        let (is_filtered, has_path) = (panel.settings.filter.is_active(), panel.scene.route.is_some());
        ui.horizontal(|ui| {
            for (tab, name, tip, is_active) in [
                (Tab::Map, "Map", "How the landscape looks, and every setting", false),
                (Tab::Clusters, "Clusters", "The hierarchy, and how it is made", false),
                (Tab::Filter, "Filter", "Show only some nodes and edges", is_filtered),
                (Tab::Path, "Path", "The shortest path between two nodes", has_path),
                (Tab::Tour, "Tour", "A flight to play or record", !panel.settings.keyframes.is_empty()),
            ] {
                let response = ui.selectable_value(&mut self.tab, tab, name).on_hover_text(tip);
                if is_active {
                    ui.painter().circle_filled(
                        response.rect.right_top() + egui::vec2(-1.0, 2.0),
                        2.5,
                        style::accent(),
                    );
                }
            }
        });
        ui.separator();
        let height = bottom - ui.cursor().top() - MARGIN;
        widgets::scrolling(ui, self.tab, height, |ui| match self.tab {
            Tab::Map => settings_tab::show(ui, graph, panel.settings),
            Tab::Clusters => tabs.tree.show(ui, panel, height),
            Tab::Filter => tabs.filters.show(ui, panel),
            Tab::Tour => self.tour.show(ui, panel, commands),
            Tab::Path => tabs.path.show(ui, panel),
        });
    }
}
