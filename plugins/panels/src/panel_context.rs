//! What every panel reads, and the ways in which it acts.

use std::path::PathBuf;
use std::sync::Arc;

use bevy_egui::egui::{self, Align, Color32, Layout, Response, Sense, Ui, WidgetInfo, WidgetType};
use orograph_atlas::{Atlas, Scene, Settings};
use orograph_measure::Measured;
use orograph_query::{Network, Thing};
use orograph_scene::{Action, Destination, Frame};
use orograph_world::{
    CameraState, CameraView, FileRequest, Files, Playback, PlaybackRequest, Pointer, RecordingState, Retrace,
    Status, StillRenderer, TaskSpawner, Travel,
};

use crate::measuring::{Measuring, Question};
use crate::theme;
use crate::widgets::one_line;

/// How things stand outside the panels.
#[derive(Clone, Copy)]
pub struct AppState<'a> {
    pub status: &'a Status,
    pub files: &'a Files,
    pub camera_view: &'a CameraView,
    pub camera_state: &'a CameraState,
    pub pointer: &'a Pointer,
    pub playback: &'a Playback,
    pub recording: &'a RecordingState,
    pub frame: &'a Frame,
    pub undo_ways: [bool; 2],
    pub spawner: &'a TaskSpawner,
    /// The pipeline of the scene, once that is finished.
    pub atlas: Option<&'a Atlas>,
    pub stills: Option<&'a StillRenderer>,
    /// The part of the window that flights fill, in pixels. The panels work it out themselves.
    pub viewport: orograph_draw::Rect,
}

/// What a panel asks for, apart from other settings.
#[derive(Debug, Clone, PartialEq)]
pub enum Request {
    Travel(Travel),
    Retrace(Retrace),
    File(FileRequest),
    Playback(PlaybackRequest),
    /// Starts a recording to an output, or dismisses the notice of the last.
    Film(Option<PathBuf>),
    Cancel,
    /// Shows an error, or dismisses it.
    Error(Option<String>),
    /// Takes up the lasso, or puts it down.
    Lasso(bool),
    /// Another frame, which a sleeping window would not draw.
    Redraw,
}

/// The scene on show, and the settings that the next one will have.
pub struct PanelContext<'a> {
    pub scene: &'a Scene,
    pub state: AppState<'a>,
    pub settings: &'a mut Settings,
    pub requests: &'a mut Vec<Request>,
    pub measuring: &'a mut Measuring,
}

impl<'a> PanelContext<'a> {
    pub fn network(&self) -> Network<'a> {
        self.scene.network()
    }

    /// The answer to a question, once it has been computed in the background.
    pub fn measured(&mut self, question: Question) -> Option<Arc<Measured>> {
        self.measuring.ask(question, self.scene, self.state.spawner)
    }

    /// Selects the edges between two things, and flies to both.
    pub fn visit_between(&mut self, ends: [Thing; 2]) {
        self.settings.selection.select_between(ends, &self.scene.network());
        self.fly_to(&ends);
    }

    pub fn travel(&mut self, travel: Travel) {
        self.requests.push(Request::Travel(travel));
    }

    pub fn fly_to(&mut self, things: &[Thing]) {
        self.travel(Travel::To(Destination::of_things(things, &self.network())));
    }

    /// Selects things and flies to them.
    pub fn visit(&mut self, things: &[Thing]) {
        self.settings.selection.select(things.iter().copied(), false, &self.scene.network());
        self.fly_to(things);
    }

    /// Lets the view pin what follows the pointer, or free it.
    pub fn pin(&mut self) {
        if let Some(pixel) = self.state.pointer.hovering_at {
            self.state.frame.act(&self.scene.view_context(), Action::Pin(pixel), self.settings);
        }
    }

    pub fn color_of(&self, thing: Thing) -> Color32 {
        theme::color(match thing {
            Thing::Node(node) => {
                self.scene.content.nodes.colors[self.scene.map.hierarchy.ranks()[node as usize] as usize]
            }
            Thing::Cluster(cluster) => self.scene.content.nodes.cluster_colors[cluster as usize],
        })
    }

    /// A click on a row visits its thing, and with Shift adds it to the selection or takes it out.
    pub fn answer(&mut self, row: &Response, thing: Thing) {
        match (row.clicked(), row.ctx.input(|input| input.modifiers.shift)) {
            (true, true) => self.settings.selection.toggle(thing, &self.scene.network()),
            (true, false) => self.visit(&[thing]),
            _ => {}
        }
    }

    /// A row for a node or a cluster, with a remark on its right, that answers to clicks.
    pub fn link(&mut self, ui: &mut Ui, thing: Thing, remark: &str) {
        let row = self.row(ui, thing, self.network().name(thing), remark, false);
        self.answer(&row, thing);
    }

    /// A row with the mark that a thing has on the map: a dot for a node, and a ring for a cluster.
    pub fn row(&self, ui: &mut Ui, thing: Thing, text: &str, remark: &str, is_chosen: bool) -> Response {
        let (rect, response) =
            ui.allocate_exact_size(egui::vec2(ui.available_width(), theme::ROW_HEIGHT), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(WidgetType::Button, true, is_chosen, format!("{text}, {remark}"))
        });
        if is_chosen || response.hovered() {
            let visuals = ui.visuals();
            ui.painter().rect_filled(
                rect,
                3,
                if is_chosen { visuals.selection.bg_fill } else { visuals.widgets.hovered.weak_bg_fill },
            );
        }
        let (middle, color) = (rect.left_center() + egui::vec2(7.0, 0.0), self.color_of(thing));
        match thing {
            Thing::Node(_) => ui.painter().circle_filled(middle, 3.5, color),
            Thing::Cluster(_) => ui.painter().circle_stroke(middle, 3.8, (2.2, color)),
        };
        let inner = egui::UiBuilder::new()
            .max_rect(rect.with_min_x(rect.left() + 16.0).with_max_x(rect.right() - 3.0));
        let mut inner = ui.new_child(inner.layout(Layout::right_to_left(Align::Center)));
        inner.scope(|ui| {
            ui.set_max_width(0.55 * rect.width());
            ui.add(egui::Label::new(egui::RichText::new(remark).small().weak()).truncate());
        });
        inner.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(one_line(text)).truncate())
        });
        response
    }
}
