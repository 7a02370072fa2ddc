//! Where each panel goes, which commands reach it, and what the panels claim of the input.

use bevy::math::Vec2;
use bevy_egui::egui;
use orograph_atlas::{Scene, Settings};
use orograph_draw::Rect;
use orograph_graph::Hierarchy;
use orograph_query::FilterSettings;
use orograph_stage::{Same, same};
use orograph_world::{FileRequest, PanelFocus, PlaybackRequest, Retrace};

use crate::bookmarks::Bookmarks;
use crate::chooser::Choice;
use crate::columns_sheet::ColumnsSheet;
use crate::export_sheet::ExportSheet;
use crate::file_actions::FileActions;
use crate::fonts::Fallbacks;
use crate::inspector::{self, Inspector};
use crate::measuring::Measuring;
use crate::minimap::{self, Minimap};
use crate::panel_context::{AppState, PanelContext, Request};
use crate::record_sheet::{self, RecordSheet};
use crate::shortcuts::{self, Command};
use crate::side_panel::{self, SidePanel, Tab, Tabs};
use crate::statistics::{self, StatisticsPanel};
use crate::style::{self, MARGIN};
use crate::table::TablePanel;
use crate::toolbar::Toolbar;
use crate::{breadcrumb, help, hover, notices, status_line, tour_tab};

/// The room under the toolbar that is kept for the breadcrumb, so that the inspector does not jump.
const BREADCRUMB_HEIGHT: f32 = 30.0;

#[derive(Default)]
pub struct Panels {
    pub file_actions: FileActions,
    side_panel: SidePanel,
    minimap: Minimap,
    fallbacks: Fallbacks,
    bookmarks: Bookmarks,
    shows_keys: bool,
    export: ExportSheet,
    record: RecordSheet,
    columns: ColumnsSheet,
    of_map: OfMap,
    measuring: Measuring,
    shows_statistics: bool,
    /// The theme and the zoom that were last set.
    dress: Option<(bool, f32)>,
    had_focus: bool,
    claimed: PanelFocus,
}

/// What holds numbers of nodes or clusters, and so must not outlive their hierarchy.
#[derive(Default)]
struct OfMap {
    hierarchy: Option<Same<Hierarchy>>,
    toolbar: Toolbar,
    tabs: Tabs,
    inspector: Inspector,
    table: TablePanel,
    statistics: StatisticsPanel,
}

impl Panels {
    /// Shows everything, and returns what it claims.
    pub fn show(
        &mut self,
        context: &egui::Context,
        scene: Option<&Scene>,
        state: AppState,
        settings: &mut Settings,
        requests: &mut Vec<Request>,
    ) -> PanelFocus {
        self.dress(
            context,
            scene.is_some_and(|scene| scene.content.look.palette(state.camera_view.is_below).edges_glow),
        );
        let was_modal = self.is_modal(state);
        let is_busy = was_modal || egui::Popup::is_any_open(context);
        let commands = if self.file_actions.is_modal(state.files) {
            Vec::new()
        } else {
            shortcuts::take(context, self.had_focus || is_busy)
        };
        let takes_keys = commands.contains(&Command::Search) || commands.contains(&Command::Path);

        let mut claimed = PanelFocus::default();
        // That dialog shows the error itself.
        let notice =
            (!self.columns.is_open()).then(|| notices::show(context, scene, state, settings, requests));
        let mut covered = Vec::from_iter(notice.flatten());
        // A name that is still being typed is work too. Leaving its field enters it, by the next frame.
        let ends_typing = self.file_actions.is_leaving()
            || commands.iter().any(|command| {
                matches!(
                    command,
                    Command::Save | Command::SaveAs | Command::Open | Command::Export | Command::Record
                )
            });
        let chosen = if ends_typing && context.text_edit_focused() {
            context.memory_mut(|memory| memory.stop_text_input());
            None
        } else {
            self.file_actions.show(
                context,
                state,
                self.export.is_writing() || self.of_map.table.is_writing(),
                requests,
            )
        };
        if let Some((Choice::NodeTable, path)) = &chosen {
            self.columns.take_node_table(path);
        }
        self.columns.show(context, state, settings, &mut self.file_actions, requests);
        if let Some(scene) = scene {
            let mut measuring = std::mem::take(&mut self.measuring);
            requests.extend(measuring.follow(scene).map(|error| Request::Error(Some(error))));
            let panel = &mut PanelContext { scene, state, settings, requests, measuring: &mut measuring };
            if self.of_map.hierarchy != Some(same(&scene.map.hierarchy)) {
                let table = self.of_map.table.for_another_map();
                self.of_map =
                    OfMap { hierarchy: Some(same(&scene.map.hierarchy)), table, ..OfMap::default() };
            }
            self.bookmarks.follow(panel);
            self.fallbacks.follow(context, panel);
            match chosen {
                Some((Choice::Rows(_), path)) => self.of_map.table.export(path, panel),
                Some((Choice::Export(_), path)) => self.export.write(path, panel),
                Some((Choice::OpenTour, path)) => tour_tab::open(&path, panel),
                Some((Choice::SaveTour, path)) => tour_tab::save(&path, panel),
                Some((Choice::Video(_), path)) => {
                    self.record.is_open = false;
                    panel.requests.push(Request::Film(Some(path)));
                }
                _ => {}
            }
            commands.into_iter().for_each(|command| self.obey(command, panel));
            self.arrange(context, panel, &mut covered, &mut claimed);
            self.measuring = measuring;
        } else {
            // Boxes are made to fit the viewport, so the first scene needs it before there is a toolbar to measure.
            claimed.viewport = Some(in_pixels(
                viewport(context.content_rect(), MARGIN + 30.0, self.side_panel.is_folded),
                context,
            ));
        }

        claimed.covered = covered.into_iter().map(|area| in_pixels(area, context)).collect();
        claimed.pixels_per_point = Some(context.pixels_per_point());
        // A drag belongs to whatever it started on.
        let (is_down, is_new) =
            context.input(|input| (input.pointer.any_down(), input.pointer.any_pressed()));
        claimed.has_pointer = if is_down && !is_new {
            self.claimed.has_pointer
        } else {
            is_busy || context.is_pointer_over_egui()
        };
        claimed.is_dragging = is_down && claimed.has_pointer;
        // The keys of the frame in which a field was left were still typed into it. egui may pass over a frame twice.
        let has_focus = context.egui_wants_keyboard_input();
        let had_keyboard = std::mem::replace(&mut self.had_focus, has_focus)
            || (context.current_pass_index() > 0 && self.claimed.has_keyboard);
        claimed.has_keyboard = has_focus || had_keyboard || takes_keys || was_modal;
        self.claimed.clone_from(&claimed);
        claimed
    }

    fn is_modal(&self, state: AppState) -> bool {
        self.file_actions.is_modal(state.files)
            || self.shows_keys
            || self.side_panel.shows_report
            || self.export.is_open
            || self.record.is_open
            || self.columns.is_open()
    }

    fn dress(&mut self, context: &egui::Context, is_dark: bool) {
        let zoom = style::zoom_for(context.content_rect().height() * context.zoom_factor());
        let before = self.dress.replace((is_dark, zoom));
        if before.is_none() {
            style::install(context);
        }
        if before != self.dress {
            context.set_theme(egui::Theme::from_dark_mode(is_dark));
        }
        // In between, the user's own zoom holds.
        if before.map_or(1.0, |(_, zoom)| zoom) != zoom {
            context.set_zoom_factor(zoom);
        }
    }

    fn arrange(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        covered: &mut Vec<egui::Rect>,
        claimed: &mut PanelFocus,
    ) {
        let (window, mut commands) = (context.content_rect(), Vec::new());
        let OfMap { toolbar, tabs, inspector, table, statistics, .. } = &mut self.of_map;
        let bar = toolbar.show(
            context,
            panel,
            &mut self.file_actions,
            &mut self.bookmarks,
            [table.is_open, self.shows_statistics],
            &mut commands,
        );
        let side = self.side_panel.show(
            context,
            panel,
            tabs,
            window.bottom() - minimap::FOOTPRINT - MARGIN,
            &mut commands,
        );
        covered.extend([bar, side]);
        covered.extend(self.minimap.show(context, panel));
        let viewport = viewport(window, bar.bottom(), self.side_panel.is_folded);
        claimed.viewport = Some(in_pixels(viewport, context)).filter(|_| viewport.height() > 100.0);
        let mut free = viewport.with_min_y(bar.bottom() + BREADCRUMB_HEIGHT);

        if !panel.state.status.is_opening {
            let legend_height = panel.state.frame.legend_area.size().y / context.pixels_per_point();
            // A tall legend gives way to the inspector.
            let above_legend = window.bottom() - legend_height - 2.0 * MARGIN;
            let heights = [
                free.top() + 5.0,
                if above_legend < 0.64 * window.bottom() { window.bottom() - MARGIN } else { above_legend },
            ];
            covered.extend(breadcrumb::show(context, panel, bar.bottom() + 5.0));
            covered.extend(inspector.show(context, panel, heights, &mut tabs.path, table, &mut commands));
            let line =
                status_line::show(context, panel.state.frame, panel.scene, minimap::FOOTPRINT + MARGIN);
            let room = free.with_min_x(inspector::FOOTPRINT).with_max_y(line.top()).shrink(MARGIN);
            let sheet = table.show(context, panel, room);
            covered.extend(sheet.into_iter().chain([line]));
            free.max.y = sheet.map_or(line.top(), |sheet| sheet.top().max(window.center().y));
            if self.shows_statistics {
                covered.push(statistics.show(context, panel, free, &mut self.shows_statistics));
                free.max.x -= statistics::FOOTPRINT;
            }
            covered.extend(panel.measuring.show(context, panel.state.spawner, free.top() + 5.0));
            hover::show(context, panel);
        }
        if let Some(kind) = table.wants_file.take() {
            self.file_actions.choose(Choice::Rows(kind), panel.state.files);
        }
        if !panel.settings.selection.is_empty() {
            free.min.x = inspector::FOOTPRINT;
        }
        claimed.free = Some(in_pixels(free, context)).filter(|_| free.size().min_elem() > 100.0);
        self.export.show(context, panel, &mut self.file_actions);
        self.record.show(context, panel, &mut self.file_actions);
        covered.extend(record_sheet::notice(context, panel.state.recording, panel.requests));
        self.shows_keys = self.shows_keys && help::keys(context);
        self.side_panel.shows_report =
            self.side_panel.shows_report && help::report(context, &panel.scene.whole.report());
        commands.into_iter().for_each(|command| self.obey(command, panel));
    }

    fn obey(&mut self, command: Command, panel: &mut PanelContext) {
        let (files, holds_lasso) = (panel.state.files, panel.state.pointer.holds_lasso);
        match command {
            Command::Open => self.file_actions.choose(Choice::Open, files),
            Command::Quit => self.file_actions.leave_for(FileRequest::Quit),
            Command::Help => self.shows_keys ^= true,
            _ if panel.state.status.is_opening => {}
            Command::Save => self.file_actions.save(files, None, panel.requests),
            Command::SaveAs => self.file_actions.choose(Choice::Save(None), files),
            Command::Export | Command::Record if self.columns.is_open() => {}
            Command::Export => (self.export.is_open, self.record.is_open) = (true, false),
            Command::Record => (self.export.is_open, self.record.is_open) = (false, true),
            Command::Keyframe => {
                (self.side_panel.tab, self.side_panel.is_folded) = (Tab::Tour, false);
                self.side_panel.tour.add_view(panel);
            }
            Command::OpenTour => self.file_actions.choose(Choice::OpenTour, files),
            Command::SaveTour => self.file_actions.choose(Choice::SaveTour, files),
            Command::Columns => self.columns.open(panel.state.status, panel.settings),
            Command::Undo => panel.requests.push(Request::Retrace(Retrace::Undo)),
            Command::Redo => panel.requests.push(Request::Retrace(Retrace::Redo)),
            Command::Search => self.of_map.toolbar.search.wants_focus = true,
            Command::Table => self.of_map.table.is_open ^= true,
            Command::Statistics => self.shows_statistics ^= true,
            Command::Hide | Command::KeepOnly | Command::Grow if panel.scene.selection.things.is_empty() => {}
            Command::Grow => panel.settings.selection.grow = (panel.settings.selection.grow + 1).min(100),
            Command::Hide | Command::KeepOnly => {
                let change =
                    if command == Command::Hide { FilterSettings::hide } else { FilterSettings::keep_only };
                change(&mut panel.settings.filter, &panel.scene.selection, &panel.scene.network());
                panel.settings.selection.clear();
                if command == Command::Hide {
                    self.of_map.tabs.filters.await_cut_off(panel.scene);
                }
                (self.side_panel.tab, self.side_panel.is_folded) = (Tab::Filter, false);
            }
            Command::Report => self.side_panel.shows_report = true,
            Command::Path => self.of_map.tabs.path.join_selection(panel),
            Command::PinLens => panel.pin(),
            Command::Lasso => panel.requests.push(Request::Lasso(!holds_lasso)),
            Command::LetGo if panel.state.status.error.is_some() => {
                notices::dismiss(Some(panel.scene), panel.state, panel.settings, panel.requests)
            }
            Command::LetGo if panel.state.playback.is_shown => {
                panel.requests.push(Request::Playback(PlaybackRequest::Stop))
            }
            Command::LetGo if holds_lasso => panel.requests.push(Request::Lasso(false)),
            Command::LetGo if !panel.settings.selection.is_empty() => panel.settings.selection.clear(),
            Command::LetGo => (panel.settings.path.from, panel.settings.path.to) = Default::default(),
        }
    }
}

fn in_pixels(area: egui::Rect, context: &egui::Context) -> Rect {
    let [min, max] =
        [area.min, area.max].map(|corner| Vec2::new(corner.x, corner.y) * context.pixels_per_point());
    Rect { min, max }
}

/// What the toolbar and the side panel leave of the window.
fn viewport(window: egui::Rect, top: f32, is_folded: bool) -> egui::Rect {
    let right = if is_folded { 0.0 } else { side_panel::FOOTPRINT };
    window.with_min_y(top).with_max_x(window.right() - right.min(window.width() / 2.0))
}
