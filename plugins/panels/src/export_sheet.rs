//! The dialog that writes a figure, a model, or the graph for other tools.

use std::path::PathBuf;

use bevy::math::UVec2;
use bevy_egui::egui::{self, DragValue, Ui};
use orograph_export::{self as export, ExportError, Framing};
use orograph_formats::write_file;
use orograph_world::Task;

use crate::chooser::{Choice, name_of};
use crate::file_actions::FileActions;
use crate::panel_context::{PanelContext, Request};
use crate::{controls, widgets};

/// Each kind of export: its name, what it holds, and the name and the extension of each format.
const KINDS: [(&str, &str, &[(&str, &str)]); 3] = [
    (
        "Figure",
        "The map from above, with its labels and legend. For a still in perspective, save the project and give it to “orograph render”.",
        &[("SVG", "svg"), ("PDF", "pdf"), ("PNG", "png")],
    ),
    (
        "Model",
        "Terrain, nodes and edges as objects, for Blender or Maya.",
        &[("glTF", "glb"), ("OBJ", "obj")],
    ),
    (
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

pub struct ExportSheet {
    pub is_open: bool,
    kind: usize,
    /// The format of each kind.
    extensions: [&'static str; 3],
    size: UVec2,
    follows_view: bool,
    writing: Task<Result<String, String>>,
    outcome: Option<Result<String, String>>,
}

impl Default for ExportSheet {
    fn default() -> Self {
        let (size, writing) = (UVec2::new(1920, 1080), Task::default());
        Self {
            is_open: false,
            kind: 0,
            extensions: KINDS.map(|(.., formats)| formats[0].1),
            size,
            follows_view: true,
            writing,
            outcome: None,
        }
    }
}

impl ExportSheet {
    /// Begins to write what was chosen.
    pub fn write(&mut self, path: PathBuf, panel: &PanelContext) {
        let (mut scene, source, camera_state) =
            (panel.scene.clone(), panel.state.status.file.clone(), panel.state.camera_state);
        scene.settings.figure.clone_from(&panel.settings.figure);
        if !self.follows_view {
            scene.settings.camera = Default::default();
        }
        let frame = Framing {
            size: self.size,
            seen: camera_state
                .pose
                .filter(|_| self.follows_view && !camera_state.is_home)
                .zip(Some(panel.state.camera_view.camera.size_px)),
        };
        self.outcome = None;
        self.writing = panel.state.spawner.run(move || {
            let made = export::scene(&scene, &path, frame).and_then(|outputs| {
                export::check_spared(&outputs, &source, &scene.settings).map(|()| outputs)
            });
            let outputs = made.map_err(|error: ExportError| error.to_string())?;
            for output in &outputs {
                write_file(&output.path, |out| output.write(out)).map_err(|error| error.to_string())?;
            }
            Ok(format!(
                "Wrote {}",
                Vec::from_iter(outputs.iter().rev().map(|output| name_of(&output.path))).join(", ")
            ))
        });
    }

    pub fn is_writing(&self) -> bool {
        !self.writing.is_idle()
    }

    pub fn show(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        file_actions: &mut FileActions,
    ) {
        match self.writing.take() {
            Some(Err(error)) if !self.is_open => panel.requests.push(Request::Error(Some(error))),
            outcome => self.outcome = outcome.or(self.outcome.take()).filter(|_| self.is_open),
        }
        if !self.is_open || file_actions.is_modal(panel.state.files) {
            return;
        }
        self.is_open = widgets::sheet(context, "Export", 400.0, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(10.0, 7.0);
            self.formats(ui);
            if self.kind == 0 {
                self.figure(ui, panel);
            }
            ui.add_space(6.0);
            ui.horizontal_wrapped(|ui| {
                if ui.add_enabled(self.writing.is_idle(), widgets::main_button("Export…")).clicked() {
                    file_actions.choose(Choice::Export(self.extensions[self.kind]), panel.state.files);
                }
                match &self.outcome {
                    Some(Ok(message)) => ui.label(message),
                    Some(Err(error)) => ui.colored_label(ui.visuals().error_fg_color, error),
                    None => ui.label(if self.writing.is_idle() { "" } else { "Writing" }),
                };
            });
        });
    }

    fn formats(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for (kind, (name, ..)) in KINDS.iter().enumerate() {
                if ui.selectable_value(&mut self.kind, kind, *name).changed() {
                    self.outcome = None;
                }
            }
        });
        ui.separator();
        let (_, contents, formats) = KINDS[self.kind];
        ui.weak(contents);
        ui.horizontal_wrapped(|ui| {
            formats.iter().for_each(|&(name, extension)| {
                _ = ui.radio_value(&mut self.extensions[self.kind], extension, name)
            })
        });
    }

    fn figure(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        controls::grid(ui, "figure", |ui| {
            ui.label("Shows");
            ui.horizontal(|ui| {
                ui.radio_value(&mut self.follows_view, true, "This place");
                ui.radio_value(&mut self.follows_view, false, "Everything");
            });
            ui.end_row();
            let label = ui.label("Size").on_hover_text("Width and height in pixels");
            ui.horizontal(|ui| {
                ui.add(DragValue::new(&mut self.size.x).range(16..=20_000)).labelled_by(label.id);
                ui.label("×");
                ui.add(DragValue::new(&mut self.size.y).range(16..=20_000)).labelled_by(label.id);
            });
            ui.end_row();
            ui.label("Ground");
            ui.horizontal(|ui| {
                ui.checkbox(&mut panel.settings.figure.relief, "Relief")
                    .on_hover_text("Shaded land with contours");
                ui.checkbox(&mut panel.settings.figure.transparent, "Transparent")
                    .on_hover_text("No background and no open sea");
            });
        });
    }
}
