//! The sheet that saves or copies a picture of the window, or writes a figure, a web page, a model or the graph for other tools.

mod preview;
mod subject;

use std::path::PathBuf;
use std::sync::Arc;

use bevy::math::UVec2;
use bevy_egui::egui::{self, ColorImage, DragValue, Ui};
use orograph_draw::Rect;
use orograph_export::PAGE_EXTENSION;
use orograph_formats::has_extension;
use orograph_stage::Progress;
use orograph_world::Task;

use crate::chooser::Choice;
use crate::file_actions::FileActions;
use crate::panel_context::{PanelContext, Request};
use crate::{controls, messages, widgets};
use preview::Preview;
use subject::Subject;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Picture,
    Figure,
    Page,
    Model,
    Graph,
}

/// Each kind of export: its name, what it holds, and the name and the extension of each format.
const KINDS: [(Kind, &str, &str, &[(&str, &str)]); 5] = [
    (
        Kind::Picture,
        "Picture",
        "What the window shows, without the panels, as a PNG of any size.",
        &[("PNG", "png")],
    ),
    (
        Kind::Figure,
        "Figure",
        "The map from above, as lines and text that can be edited.",
        &[("SVG", "svg"), ("PDF", "pdf"), ("PNG", "png")],
    ),
    (
        Kind::Page,
        "Web page",
        "The landscape as one file that anyone can explore in a browser, with no network. It starts at the place in view, and has your bookmarks and tour.",
        &[("HTML", "html")],
    ),
    (
        Kind::Model,
        "3D model",
        "Terrain, nodes and edges as objects, for Blender or Maya.",
        &[("glTF", "glb"), ("OBJ", "obj")],
    ),
    (
        Kind::Graph,
        "Graph",
        "Nodes and edges that pass the filter, with positions and clusters.",
        &[
            ("GraphML", "graphml"),
            ("GEXF", "gexf"),
            ("GML", "gml"),
            ("DOT", "dot"),
            ("Pajek", "net"),
            ("CSV", "csv"),
            ("JSON", "json"),
            ("Parquet", "parquet"),
        ],
    ),
];

const SLIDE: UVec2 = UVec2::new(1920, 1080);
const SIDES: std::ops::RangeInclusive<u32> = 16..=65_536;
/// A clipboard holds its picture unpacked.
const MOST_COPIED_PIXELS: u64 = 40_000_000;
const WIDTH: f32 = 780.0;

/// What finished work has to say, and the picture for the clipboard, if it is one.
type Outcome = Result<(String, Option<ColorImage>), String>;

pub struct ExportSheet {
    pub is_open: bool,
    kind: Kind,
    /// The format of each kind.
    extensions: [&'static str; 5],
    size: UVec2,
    shows_all: bool,
    preview: Preview,
    writing: Task<Outcome>,
    /// The line to that work, if it can be cancelled.
    progress: Option<Arc<Progress>>,
    outcome: Option<Result<String, String>>,
}

impl Default for ExportSheet {
    fn default() -> Self {
        let (is_open, shows_all, preview, writing, progress, outcome) = Default::default();
        let extensions = KINDS.map(|(.., formats)| formats[0].1);
        Self {
            is_open,
            kind: Kind::Picture,
            extensions,
            size: SLIDE,
            shows_all,
            preview,
            writing,
            progress,
            outcome,
        }
    }
}

impl ExportSheet {
    fn subject(&self, map_area: Rect) -> Subject {
        Subject { size: self.size, map_area, shows_all: self.shows_all && self.kind == Kind::Figure }
    }

    /// Begins to write what was chosen.
    pub fn write(&mut self, path: PathBuf, panel: &PanelContext, map_area: Rect) {
        let (subject, spawner) = (self.subject(map_area), panel.state.spawner);
        self.outcome = None;
        self.writing = if self.kind == Kind::Picture && has_extension(&path, "png") {
            let write = subject.write_picture(path, panel, self.progress.insert(Arc::default()).clone());
            spawner.run(move || Ok((write()?, None)))
        } else {
            // Only a page takes long enough to be worth cancelling.
            self.progress = has_extension(&path, PAGE_EXTENSION).then(Arc::default);
            let write = subject.write_files(path, panel, self.progress.clone().unwrap_or_default());
            spawner.run(move || Ok((write()?, None)))
        };
    }

    fn copy(&mut self, panel: &PanelContext, map_area: Rect) {
        let (draw, size) =
            (self.subject(map_area).pixels(panel), self.size.to_array().map(|side| side as usize));
        self.outcome = None;
        self.writing = panel.state.spawner.run(move || {
            Ok(("Copied to the clipboard".into(), Some(ColorImage::from_rgba_unmultiplied(size, &draw()?))))
        });
    }

    pub fn is_writing(&self) -> bool {
        !self.writing.is_idle()
    }

    fn collect(&mut self, context: &egui::Context, requests: &mut Vec<Request>) {
        let Some(outcome) = self.writing.take() else { return };
        match outcome {
            Ok((message, picture)) => {
                picture.into_iter().for_each(|picture| context.copy_image(picture));
                self.outcome = Some(Ok(message));
            }
            Err(_) if self.progress.as_ref().is_some_and(|progress| progress.check().is_err()) => {}
            Err(error) if !self.is_open => requests.push(Request::Error(Some(error))),
            Err(error) => self.outcome = Some(Err(error)),
        }
        self.progress = None;
    }

    pub fn show(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        file_actions: &mut FileActions,
        map_area: Rect,
    ) {
        self.collect(context, panel.requests);
        if !self.is_open {
            return (self.outcome, self.preview) = Default::default();
        } else if file_actions.is_modal(panel.state.files) {
            return;
        }
        self.is_open = widgets::sheet(context, "Export", WIDTH, |ui| {
            ui.horizontal(|ui| {
                for (kind, name, ..) in KINDS {
                    if ui.selectable_value(&mut self.kind, kind, name).changed() {
                        self.outcome = None;
                    }
                }
            });
            widgets::sheet_body(ui, |ui| {
                ui.horizontal_top(|ui| {
                    // The sheet keeps its size, so that its tabs stay under the pointer.
                    ui.set_min_height(preview::SIZE.y);
                    if matches!(self.kind, Kind::Picture | Kind::Figure) {
                        let subject = self.subject(map_area);
                        self.preview.show(ui, panel, &subject, self.kind == Kind::Figure);
                        ui.add_space(6.0);
                    }
                    ui.vertical(|ui| self.options(ui, panel, map_area));
                });
                self.outcome
                    .iter()
                    .filter_map(|outcome| outcome.as_ref().err())
                    .for_each(|error| messages::error(ui, error));
            });
            self.footer(ui, panel, file_actions, map_area);
        });
    }

    fn footer(&mut self, ui: &mut Ui, panel: &PanelContext, file_actions: &mut FileActions, map_area: Rect) {
        let state = |ui: &mut Ui| {
            if self.is_writing() {
                ui.weak("Working…");
            }
            self.progress
                .iter()
                .filter(|_| ui.button("Cancel").clicked())
                .for_each(|progress| progress.cancel());
            self.outcome
                .iter()
                .flatten()
                .flat_map(|message| message.lines().next())
                .for_each(|line| _ = ui.label(line));
        };
        let (saves, copies) = widgets::footer(ui, state, |ui| {
            let saves = widgets::confirms(ui, "Save…", !self.is_writing());
            let may_copy =
                !self.is_writing() && self.size.as_u64vec2().element_product() <= MOST_COPIED_PIXELS;
            (
                saves,
                self.kind == Kind::Picture
                    && widgets::secondary(ui, "Copy", may_copy)
                        .on_hover_text("To paste into a slide")
                        .clicked(),
            )
        });
        if saves {
            file_actions.choose(Choice::Export(self.extensions[self.kind as usize]), panel.state.files);
        } else if copies {
            self.copy(panel, map_area);
        }
    }

    fn options(&mut self, ui: &mut Ui, panel: &mut PanelContext, map_area: Rect) {
        let (_, _, contents, formats) = KINDS[self.kind as usize];
        ui.label(contents);
        if formats.len() > 1 {
            widgets::subheading(ui, "Format");
            let extension = &mut self.extensions[self.kind as usize];
            ui.horizontal_wrapped(|ui| {
                formats.iter().for_each(|&(name, own)| _ = ui.selectable_value(extension, own, name))
            });
        }
        if self.kind == Kind::Page {
            ui.add_space(4.0);
            controls::rows(
                ui,
                panel,
                &[("Title", "page.title"), ("Most MB", "page.megabytes"), ("Attributes", "page.attributes")],
            );
            let columns = panel.scene.network().graph.describe_node_columns();
            ui.weak(format!("Anyone who has the file can read its attributes. Give all, none, or a list of columns and measures; {columns}."));
        }
        // The footer has room for the first line alone.
        for remark in self.outcome.iter().flatten().flat_map(|message| message.lines().skip(1)) {
            ui.label(remark);
        }
        if !matches!(self.kind, Kind::Picture | Kind::Figure) {
            return;
        }
        widgets::subheading(ui, "Size in pixels");
        ui.horizontal_wrapped(|ui| {
            let window = map_area.size().round().as_uvec2().max(UVec2::splat(*SIDES.start()));
            for (name, size) in
                [("Slide", SLIDE), ("4K", 2 * SLIDE), ("Window", window), ("Window × 4", 4 * window)]
            {
                ui.selectable_value(&mut self.size, size, name);
            }
        });
        ui.horizontal(|ui| {
            for (name, side) in ["Width", "Height"].into_iter().zip(self.size.as_mut()) {
                let label = ui.weak(name);
                ui.add(DragValue::new(side).range(SIDES).update_while_editing(false)).labelled_by(label.id);
            }
        });
        ui.add_space(4.0);
        if self.kind == Kind::Figure {
            widgets::checkbox(ui, &mut self.shows_all, "The whole graph")
                .on_hover_text("Else the place in view");
            controls::rows(ui, panel, &[("Relief", "figure.relief")]);
        }
        controls::rows(ui, panel, &[("", "figure.transparent"), ("", "look.legend")]);
    }
}
