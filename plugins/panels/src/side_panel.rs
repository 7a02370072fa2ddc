//! The panel on the right: what is open, a tab for each kind of control, and under them what is selected.

use std::collections::HashMap;

use bevy_egui::egui::{self, Align2, RichText, Sense, Ui};
use egui_phosphor::regular as icons;
use orograph_stage::counted;

use crate::command::{Command, Tab};
use crate::filters::Filters;
use crate::inspector::Inspector;
use crate::panel_context::PanelContext;
use crate::path_tab::PathTab;
use crate::settings_tab::SettingsTab;
use crate::statistics::StatisticsTab;
use crate::style_tab::StyleTab;
use crate::table::TablePanel;
use crate::tour_tab::TourTab;
use crate::tree::Tree;
use crate::{file_actions, status_line, theme, widgets};

/// Sizes in points.
pub const WIDTH: f32 = 316.0;
const TAB_HEIGHT: f32 = 40.0;
const STATUS_HEIGHT: f32 = 30.0;
/// Neither a tab nor the inspector can be made lower than this.
const LEAST_PART: f32 = 60.0;

const TABS: [(Tab, &str, &str, &str); 7] = [
    (Tab::Style, "Style", icons::PALETTE, "Colour, size, label, height and layout"),
    (Tab::Clusters, "Clusters", icons::TREE_VIEW, "The hierarchy, and how it is made"),
    (Tab::Filter, "Filter", icons::FUNNEL, "Show only some nodes and edges"),
    (Tab::Statistics, "Statistics", icons::CHART_BAR, "Density, components, diameter and more"),
    (Tab::Path, "Path", icons::PATH, "The shortest path between two nodes"),
    (Tab::Tour, "Tour", icons::FILM_STRIP, "A flight to play or record"),
    (Tab::Settings, "Settings", icons::GEAR, "Every setting"),
];

#[derive(Default)]
pub struct SidePanel {
    pub tab: Tab,
    pub is_folded: bool,
    /// Whether the tab's button should get the keyboard.
    pub wants_focus: bool,
    pub tour: TourTab,
    pub settings: SettingsTab,
    /// The share of the height that the user has given a tab while something is selected.
    shares: HashMap<Tab, f32>,
}

/// What the tabs and the inspector remember about one map.
#[derive(Default)]
pub struct Tabs {
    style: StyleTab,
    tree: Tree,
    statistics: StatisticsTab,
    inspector: Inspector,
    pub filters: Filters,
    pub path: PathTab,
}

impl SidePanel {
    pub fn open(&mut self, tab: Tab) {
        (self.tab, self.is_folded) = (tab, false);
    }

    /// Call it in every frame, whether the panel shows or not.
    pub fn follow(&mut self, panel: &mut PanelContext, tabs: &mut Tabs) {
        self.tour.follow(panel);
        if tabs.path.follow(panel) {
            self.open(Tab::Path);
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        panel: &mut PanelContext,
        tabs: &mut Tabs,
        table: &mut TablePanel,
        commands: &mut Vec<Command>,
    ) {
        ui.add(
            egui::Label::new(
                RichText::new(file_actions::title(panel.state.files, panel.state.status)).heading(),
            )
            .truncate(),
        );
        if panel.state.status.is_opening {
            ui.small(if panel.scene.is_preview {
                "A first look, while the rest is laid out"
            } else {
                "Opening"
            });
            return;
        }
        counts(ui, panel, commands);
        self.tab_bar(ui, panel);

        let (rest, xs) = (ui.available_rect_before_wrap(), ui.clip_rect().x_range());
        let (mut room, status) = rest.split_top_bottom_at_y((rest.bottom() - STATUS_HEIGHT).max(rest.top()));
        let mut inspector = None;
        if !panel.scene.selection.things.is_empty() && room.height() > 2.0 * LEAST_PART {
            let least = LEAST_PART / room.height();
            let share = self.shares.entry(self.tab).or_insert(usual_share(self.tab));
            let y = (room.top() + share.clamp(least, 1.0 - least) * room.height()).round();
            let way = widgets::divider(ui, "Height of the inspector", xs, y);
            if way != 0.0 {
                *share = ((y + way - room.top()) / room.height()).clamp(least, 1.0 - least);
            }
            (inspector, room) = (Some(room.with_min_y(y + 8.0)), room.with_max_y(y - 2.0));
        }
        within(ui, "tab", room, |ui| self.tab(ui, panel, tabs, room.height(), commands));
        if let Some(room) = inspector {
            within(ui, "inspector", room, |ui| {
                tabs.inspector.show(ui, panel, &mut tabs.path, table, commands)
            });
        }
        ui.painter().hline(xs, status.top() + 2.0, (1.0, theme::colors(ui.ctx()).divider));
        within(ui, "status", status.with_min_y(status.top() + 6.0), |ui| {
            status_line::show(ui, panel.state.frame, panel.scene)
        });
    }

    fn tab(
        &mut self,
        ui: &mut Ui,
        panel: &mut PanelContext,
        tabs: &mut Tabs,
        height: f32,
        commands: &mut Vec<Command>,
    ) {
        match self.tab {
            Tab::Settings => self.settings.show(ui, panel, height, commands),
            tab => widgets::scrolling(ui, tab, height, |ui| match tab {
                Tab::Clusters => tabs.tree.show(ui, panel, height),
                Tab::Filter => tabs.filters.show(ui, panel),
                Tab::Statistics => tabs.statistics.show(ui, panel),
                Tab::Path => tabs.path.show(ui, panel),
                Tab::Tour => self.tour.show(ui, panel, commands),
                _ => tabs.style.show(ui, panel),
            }),
        }
    }

    fn tab_bar(&mut self, ui: &mut Ui, panel: &PanelContext) {
        let (colors, painter, font) =
            (theme::colors(ui.ctx()), ui.painter().clone(), egui::FontId::proportional(theme::SMALL));
        let (row, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), TAB_HEIGHT), Sense::hover());
        let (row, names) = (
            row.expand2(egui::vec2(6.0, 0.0)),
            TABS.map(|(_, name, ..)| {
                painter.layout_no_wrap(name.into(), font.clone(), egui::Color32::PLACEHOLDER)
            }),
        );
        let spare = (row.width() - names.iter().map(|name| name.size().x).sum::<f32>()) / TABS.len() as f32;
        painter.hline(ui.clip_rect().x_range(), row.bottom(), (1.0, colors.divider));
        let mut left = row.left();
        for ((tab, name, symbol, tip), text) in TABS.into_iter().zip(names) {
            let area = row.with_min_x(left).with_max_x(left + text.size().x + spare);
            left = area.right();
            let response = ui.interact(area, ui.id().with(tab), Sense::click()).on_hover_text(tip);
            self.tab = if response.clicked() { tab } else { self.tab };
            let is_current = self.tab == tab;
            response
                .widget_info(|| egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_current, name));
            if is_current && std::mem::take(&mut self.wants_focus) {
                response.request_focus();
            }
            if response.hovered() {
                painter.rect_filled(area, 4, colors.field);
            }
            let color = if is_current { colors.primary } else { colors.weak_text };
            let icon = painter.text(
                area.center_top() + egui::vec2(0.0, 4.0),
                Align2::CENTER_TOP,
                symbol,
                theme::icon_font(),
                color,
            );
            painter.galley(
                egui::pos2(area.center().x - text.size().x / 2.0, icon.bottom() + 1.0),
                text,
                color,
            );
            if is_current {
                painter.hline(area.x_range().shrink(2.0), area.bottom() - 1.0, (2.0, colors.primary));
            }
            let is_in_use = match tab {
                Tab::Filter => panel.settings.filter.is_active(),
                Tab::Path => panel.scene.route.is_some(),
                Tab::Tour => !panel.settings.keyframes.is_empty(),
                _ => false,
            };
            if is_in_use {
                painter.circle_filled(icon.right_top() + egui::vec2(2.0, 2.0), 3.0, theme::accent());
            }
        }
        ui.add_space(2.0);
    }
}

/// The share of the height that a tab keeps over the inspector. One that answers a question keeps more.
fn usual_share(tab: Tab) -> f32 {
    match tab {
        Tab::Style => 0.2,
        Tab::Clusters | Tab::Settings => 0.45,
        Tab::Filter | Tab::Statistics | Tab::Path | Tab::Tour => 0.65,
    }
}

/// Contents that are cut off below and above an area.
fn within(ui: &mut Ui, name: &str, area: egui::Rect, contents: impl FnOnce(&mut Ui)) {
    let mut part = ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(area));
    part.shrink_clip_rect(area.expand2(egui::vec2(6.0, 2.0)));
    contents(&mut part);
}

fn counts(ui: &mut Ui, panel: &PanelContext, commands: &mut Vec<Command>) {
    let (graph, hierarchy) = (panel.network().graph, panel.network().hierarchy);
    let counts =
        [(graph.node_count(), "node"), (graph.edges.len(), "edge"), (hierarchy.at_depth(1).len(), "cluster")];
    let text = RichText::new(counts.map(|(count, what)| counted(count, what)).join(" · ")).small().weak();
    let notes = panel.scene.whole.report().notes().len();
    let report = |ui: &mut Ui| {
        let link = |ui: &mut Ui| ui.link(RichText::new(counted(notes, "note")).small());
        notes > 0 && link(ui).on_hover_text("Import report: what was skipped, merged or guessed").clicked()
    };
    let counts = |ui: &mut Ui| {
        ui.label(text).on_hover_text(format!(
            "With those inside them, there are {}",
            counted(hierarchy.clusters().len() - 1, "cluster")
        ))
    };
    commands.extend(
        egui::Sides::new()
            .height(14.0)
            .shrink_left()
            .truncate()
            .show(ui, counts, report)
            .1
            .then_some(Command::Report),
    );
}
