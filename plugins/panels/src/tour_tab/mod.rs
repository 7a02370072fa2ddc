//! The tour: its timeline, its keyframes, and the ways to add to them.

mod capture;
mod editor;
mod names;
mod thumbnails;

use std::path::Path;

use bevy_egui::egui::{self, RichText, Slider, Ui};
use egui_phosphor::regular as icons;
use orograph_atlas::{Keyframe, Loaded, Target};
use orograph_formats::write_file;
use orograph_query::Thing;
use orograph_stage::{Same, same};
use orograph_world::PlaybackRequest;

use crate::command::Command;
use crate::panel_context::{PanelContext, Request};
use crate::widgets::one_line;
use crate::{messages, theme, widgets};
use capture::Capture;
use names::name_of;
use thumbnails::Thumbnails;

#[derive(Default)]
pub struct TourTab {
    /// The keyframe that is being edited. A new one comes after it.
    chosen: Option<usize>,
    capture: Capture,
    /// They are of one graph.
    thumbnails: (Option<Same<Loaded>>, Thumbnails),
    /// A keyframe to show as soon as the times are known.
    awaited: Option<usize>,
}

impl TourTab {
    /// Call it in every frame, whether the tab shows or not.
    pub fn follow(&mut self, panel: &mut PanelContext) {
        self.capture.follow(panel);
        self.chosen = self.chosen.filter(|&place| place < panel.settings.keyframes.len());
        if let Some((place, flight)) = self.awaited.zip(panel.state.playback.flight.as_ref()) {
            let times = flight.iter().flat_map(|flight| flight.times().get(place));
            panel
                .requests
                .extend(times.map(|&[_, arrival, _]| Request::Playback(PlaybackRequest::Seek(arrival))));
            self.awaited = None;
        }
    }

    pub fn add_view(&mut self, panel: &mut PanelContext) {
        if let Some(pose) = panel.state.camera_state.pose {
            self.add(Keyframe::at(Target::Pose(pose.to_string())), panel);
        }
    }

    fn add(&mut self, keyframe: Keyframe, panel: &mut PanelContext) {
        // An undo may just have taken the chosen one away.
        let count = panel.settings.keyframes.len();
        let place = self.chosen.map_or(count, |chosen| count.min(chosen + 1));
        self.capture.insert(place, keyframe, panel.settings);
        self.chosen = Some(place);
    }

    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext, commands: &mut Vec<Command>) {
        timeline(ui, panel);
        ui.horizontal(|ui| {
            let tip = format!(
                "A keyframe with this view, and the settings that you changed since the last ({})",
                Command::Keyframe.keys(ui.ctx())
            );
            if widgets::clicked(ui, "Add this view", &tip) {
                self.add_view(panel);
            }
            ui.menu_button("Add…", |ui| self.other_targets(ui, panel));
            commands.extend(
                widgets::clicked(ui, "Record…", "Write the tour as a video").then_some(Command::Record),
            );
        });
        ui.separator();
        if panel.settings.keyframes.is_empty() {
            ui.small("With no keyframes of your own, the tour is planned from the graph.");
            let planned = panel.state.playback.flight.iter().flatten().next();
            if ui.add_enabled(planned.is_some(), egui::Button::new("Edit the automatic tour")).clicked() {
                panel.settings.keyframes =
                    planned.map(|flight| flight.keyframes().into()).unwrap_or_default();
            }
        }
        self.list(ui, panel);
        ui.separator();
        ui.horizontal(|ui| {
            commands.extend(
                widgets::clicked(ui, "Open…", "Take the keyframes from a tour file")
                    .then_some(Command::OpenTour),
            );
            ui.add_enabled_ui(!panel.settings.keyframes.is_empty(), |ui| {
                let tip = "Write the keyframes as a tour file, for scripts. A project holds them too.";
                commands.extend(widgets::clicked(ui, "Save…", tip).then_some(Command::SaveTour));
                if widgets::clicked(ui, "Clear", "Delete all keyframes") {
                    panel.settings.keyframes.clear();
                }
            });
        });
    }

    fn list(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let playback = panel.state.playback;
        let times = playback.flight.iter().flatten().next().map_or(&[][..], |flight| flight.times());
        let passing =
            times.iter().rposition(|[start, ..]| *start <= playback.seconds).filter(|_| playback.is_playing);
        let graph = Some(same(&panel.scene.whole.loaded));
        if self.thumbnails.0 != graph {
            self.thumbnails = (graph, Thumbnails::default());
        }
        if !panel.settings.keyframes.is_empty() {
            self.thumbnails.1.follow(ui.ctx(), panel);
        }
        for place in 0..panel.settings.keyframes.len() {
            // The editor may have just deleted one.
            let Some(keyframe) = panel.settings.keyframes.get(place) else { break };
            let (name, arrival) = (
                format!("{}. {}", place + 1, name_of(keyframe, panel)),
                times.get(place).map(|times| times[1]),
            );
            let slot = ui.id().with("thumbnail");
            let row = egui::Button::selectable(
                passing.or(self.chosen) == Some(place),
                (egui::Atom::custom(slot, thumbnails::SIZE), name),
            )
            .right_text(
                RichText::new(arrival.map(|seconds| format!("{seconds:.1} s")).unwrap_or_default()).small(),
            )
            .truncate()
            .min_size([ui.available_width(), 0.0].into());
            let row = row.atom_ui(ui);
            match (row.rect(slot), self.thumbnails.1.of(place)) {
                (Some(area), Some(picture)) => egui::Image::new(picture).corner_radius(3).paint_at(ui, area),
                (Some(area), None) => _ = ui.painter().rect_filled(area, 3, theme::colors(ui.ctx()).divider),
                _ => {}
            }
            if row.response.clicked() {
                self.chosen = Some(place).filter(|_| self.chosen != Some(place));
                self.awaited = self.chosen;
            }
            if self.chosen == Some(place) {
                self.chosen = ui.push_id(place, |ui| editor::show(ui, place, times.get(place), panel)).inner;
            }
        }
    }

    /// The contents of the menu.
    fn other_targets(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let (network, camera) = (panel.network(), panel.settings.camera.clone());
        let id = |node: u32| network.graph.ids.get(node as usize).to_owned();
        let selected = match panel.scene.selection.things[..] {
            [Thing::Node(node)] => Some(Target::Node(id(node))),
            [Thing::Cluster(cluster)] => {
                Some(Target::Cluster(network.cluster_names.readable_reference(cluster)))
            }
            _ => None,
        };
        let route = panel.scene.route.iter().find(|route| !route.hops.is_empty());
        for (name, need, target) in [
            ("Everything", "", Some(Target::Whole)),
            ("The selection", "Select one node or cluster first", selected),
            (
                "A flight along the path",
                "Find a path first",
                route.map(|route| Target::Path(route.ends.map(id))),
            ),
        ] {
            let button =
                ui.add_enabled(target.is_some(), egui::Button::new(name)).on_disabled_hover_text(need);
            target
                .filter(|_| button.clicked())
                .into_iter()
                .for_each(|target| self.add(Keyframe::at(target), panel));
        }
        let marks = camera.bookmarked().unwrap_or_default();
        if !marks.is_empty() {
            widgets::subheading(ui, "Bookmarks");
        }
        for mark in marks.into_iter().filter(|mark| ui.button(one_line(mark.name)).clicked()) {
            // By its pose, so that the tour outlives the bookmark.
            let mut keyframe = Keyframe::at(Target::Pose(mark.pose.to_string()));
            keyframe.caption = mark.name.into();
            keyframe.changes.insert("hierarchy.alone".into(), orograph_stage::Value::Text(mark.alone.into()));
            self.add(keyframe, panel);
        }
    }
}

pub fn open(path: &Path, panel: &mut PanelContext) {
    let mut settings = panel.settings.clone();
    match settings.apply_tour_file(path) {
        Ok(_) => *panel.settings = settings,
        Err(error) => panel.requests.push(Request::Error(Some(error.to_string()))),
    }
}

pub fn save(path: &Path, panel: &mut PanelContext) {
    let written =
        write_file(path, |out| out.write_all(Keyframe::tour_file(&panel.settings.keyframes).as_bytes()));
    panel.requests.extend(written.err().map(|error| Request::Error(Some(error.to_string()))));
}

fn timeline(ui: &mut Ui, panel: &mut PanelContext) {
    let (playback, status) = (panel.state.playback, panel.state.status);
    let mut ask = |request: PlaybackRequest| panel.requests.push(Request::Playback(request));
    if playback.flight.is_none() && status.error.is_none() && status.progress.is_none() {
        ask(PlaybackRequest::Plan);
    }
    let flight = playback.flight.iter().flatten().next();
    let (length, mut seconds) = (flight.map_or(1.0, |flight| flight.seconds()), playback.seconds);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let (symbol, name, request) = if playback.is_playing {
            (icons::PAUSE, "Pause", PlaybackRequest::Pause)
        } else {
            (icons::PLAY, "Play", PlaybackRequest::Play)
        };
        if widgets::icon(ui, symbol, name, "", !matches!(playback.flight, Some(Err(_)))).clicked() {
            ask(request);
        }
        if widgets::icon(ui, icons::STOP, "Leave the tour", "Esc", playback.is_shown).clicked() {
            ask(PlaybackRequest::Stop);
        }
        widgets::style_slider(ui);
        ui.spacing_mut().slider_width = (ui.available_width() - 72.0).max(20.0);
        let slider = Slider::new(&mut seconds, 0.0..=length)
            .show_value(false)
            .smart_aim(false)
            .clamping(egui::SliderClamping::Edits);
        let slider = ui.add_enabled(flight.is_some(), slider);
        slider.widget_info(|| egui::WidgetInfo::slider(true, seconds.into(), "Time"));
        if slider.changed() {
            ask(PlaybackRequest::Seek(seconds));
        }
        let rail = slider.rect.x_range().shrink(slider.rect.height() / 2.5);
        for [_, arrival, _] in flight.iter().flat_map(|flight| flight.times()) {
            let mark = egui::pos2(egui::lerp(rail, arrival / length), slider.rect.bottom() + 1.0);
            ui.painter().circle_filled(mark, 1.5, theme::accent());
        }
        ui.small(if flight.is_some() { format!("{seconds:.1} / {length:.0} s") } else { String::new() });
    });
    if let Some(Err(error)) = &playback.flight {
        messages::error(ui, error);
    }
}
