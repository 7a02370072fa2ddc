//! What every panel reads, and the ways in which it acts.

use std::path::PathBuf;

use bevy_egui::egui::{self, Align, Color32, Layout, Response, Sense, Ui, WidgetInfo, WidgetType};
use orograph_atlas::{Scene, Settings};
use orograph_query::{Network, Thing};
use orograph_scenery::{Destination, Drawing, Excerpt, LensSettings, Rect};
use orograph_world::{
    Errands, FileRequest, Files, Filming, Playback, PlaybackRequest, Pointer, Retrace, Sight, Status, Travel,
    Whereabouts,
};

use crate::style;

/// How things stand outside the panels.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub status: &'a Status,
    pub files: &'a Files,
    pub sight: &'a Sight,
    pub whereabouts: &'a Whereabouts,
    pub pointer: &'a Pointer,
    pub playback: &'a Playback,
    pub filming: &'a Filming,
    pub excerpt: &'a Excerpt,
    pub drawing: &'a Drawing,
    pub legend: Rect,
    pub undo_ways: [bool; 2],
    pub errands: &'a Errands,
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
}

/// The scene on show, and the settings that the next one will have.
pub struct Desk<'a> {
    pub scene: &'a Scene,
    pub facts: Facts<'a>,
    pub settings: &'a mut Settings,
    pub requests: &'a mut Vec<Request>,
}

impl<'a> Desk<'a> {
    pub fn network(&self) -> Network<'a> {
        self.scene.network()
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

    /// Pins a lens under the pointer, or takes away the one that is pinned there.
    pub fn pin_lens(&mut self) {
        let at = self.facts.pointer.hovering_at.and_then(|pixel| self.facts.sight.viewer.on_plane(pixel));
        let Some((at, sight)) = at.zip(self.facts.drawing.lens.as_ref()) else { return };
        let mut pinned = sight.foci().iter().zip(&self.scene.settings.lens.foci);
        match pinned.find(|(focus, _)| focus.at.distance(at) < focus.radius) {
            Some((_, entry)) => self.settings.lens.foci.retain(|other| other != entry),
            None => self.settings.lens.foci.push(LensSettings::focus_at(at)),
        }
    }

    pub fn color_of(&self, thing: Thing) -> Color32 {
        style::color(match thing {
            Thing::Node(node) => {
                self.scene.nodes.colors[self.scene.map.hierarchy.ranks()[node as usize] as usize]
            }
            Thing::Cluster(cluster) => self.scene.nodes.cluster_colors[cluster as usize],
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
            ui.allocate_exact_size(egui::vec2(ui.available_width(), style::ROW_HEIGHT), Sense::click());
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

/// The start of a user's text, without the line breaks that would burst a row.
pub fn one_line(text: &str) -> String {
    text.chars().take(300).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}
