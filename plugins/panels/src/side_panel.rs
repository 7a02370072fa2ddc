//! The one panel: what is open, the few common controls, and then every setting by section.

use bevy_egui::egui::{self, Align2, Area, Grid, RichText, ScrollArea, Ui};
use orograph_atlas::{Scene, Settings};
use orograph_graph::{Column, Graph, Measure};

use crate::status_line::counted;
use crate::{controls, style};

const WIDTH: f32 = 226.0;
const MARGIN: f32 = 10.0;
/// The width that the open panel takes from the window, in points.
pub const FOOTPRINT: f32 = WIDTH + 3.0 * MARGIN;

/// The common controls: a name and a setting.
const COMMON: &[(&str, &str)] = &[
    ("Sigma", "terrain.sigma"),
    ("Height", "terrain.height"),
    ("Detail", "detail.level"),
    ("Texture", "look.texture"),
    ("Theme", "look.theme"),
    ("Terrain", "look.terrain"),
    ("View", "camera.view"),
];

const KEYS: &[(&str, &str)] = &[
    ("Drag", "orbit"),
    ("Right drag", "pan"),
    ("Wheel, + −", "zoom"),
    ("WASD, arrows", "move"),
    ("Q E, R F", "turn, tilt"),
    ("Home", "show everything"),
    ("1 2 3 4", "over, top, side, below"),
    ("B", "go below the surface"),
    ("T", "hide the terrain"),
];

/// Shows the panel. Returns its area, and whether it is unfolded.
pub fn show(
    context: &egui::Context,
    file: &str,
    scene: &Scene,
    settings: &mut Settings,
) -> (egui::Rect, bool) {
    let most_height = context.content_rect().height() - 4.0 * MARGIN - 24.0;
    let shown = Area::new("side panel".into())
        .anchor(Align2::RIGHT_TOP, [-MARGIN, MARGIN])
        .fade_in(false)
        .show(context, |ui| {
            let frame = style::card(context).show(ui, |ui| {
                ui.set_width(WIDTH);
                let header = egui::collapsing_header::CollapsingState::load_with_default_open(
                    context,
                    "unfolded".into(),
                    true,
                );
                let is_open = header.is_open();
                header
                    .show_header(ui, |ui| ui.add(egui::Label::new(RichText::new(file).heading()).truncate()))
                    .body_unindented(|ui| {
                        ScrollArea::vertical()
                            .max_height(most_height)
                            .min_scrolled_height(most_height)
                            .show(ui, |ui| contents(ui, scene, settings));
                    });
                is_open
            });
            frame.inner
        });
    (shown.response.rect, shown.inner)
}

fn contents(ui: &mut Ui, scene: &Scene, settings: &mut Settings) {
    ui.set_width(WIDTH);
    let (graph, hierarchy) = (&scene.map.loaded.document.graph, &scene.map.hierarchy);
    let counts = [
        (graph.node_count(), "node"),
        (graph.edges.len(), "edge"),
        (hierarchy.clusters().len() - 1, "cluster"),
    ];
    let counts = counts.map(|(count, what)| counted(count, what).replace(' ', "\u{a0}")).join(" · ");
    ui.label(
        RichText::new(if scene.is_preview { "A first look, while the rest is laid out" } else { &counts })
            .small(),
    );
    ui.separator();
    grid(ui, "common", |ui| {
        for (name, key) in COMMON {
            let field = settings.field(key).expect("the common controls are settings");
            controls::row(ui, name, key.split('.').next().unwrap_or(key), field, &[]);
        }
    });
    ui.separator();

    ui.spacing_mut().indent = 14.0;
    for (section, help, fields) in settings.sections() {
        let header = egui::CollapsingHeader::new(controls::title(section)).show_unindented(ui, |ui| {
            grid(ui, section, |ui| {
                for field in fields {
                    let suggestions = suggestions(section, field.key, graph);
                    controls::row(ui, &controls::title(field.key), section, field, &suggestions);
                }
            });
        });
        header.header_response.on_hover_text(help);
    }

    let report = scene.map.report();
    if !report.notes().is_empty() {
        ui.collapsing(format!("Import report ({})", report.notes().len()), |ui| {
            report.notes().iter().for_each(|note| _ = ui.label(RichText::new(note.to_string()).small()));
        });
    }
    egui::CollapsingHeader::new("Mouse and keys").show_unindented(ui, |ui| {
        grid(ui, "keys", |ui| {
            for &(keys, action) in KEYS {
                ui.label(keys);
                ui.weak(action);
                ui.end_row();
            }
        });
    });
}

fn grid(ui: &mut Ui, name: &str, rows: impl FnOnce(&mut Ui)) {
    Grid::new(name).num_columns(2).min_col_width(90.0).show(ui, rows);
}

/// The names that a text setting can have for this graph, or nothing if it is free text.
fn suggestions(section: &str, key: &str, graph: &Graph) -> Vec<String> {
    let (keywords, columns, numbers_only): (&[&str], &[Column], bool) = match (section, key) {
        ("terrain", "sum_value" | "average_value") => (&[], &graph.node_columns, true),
        ("nodes", "color") => (&["cluster", "file"], &graph.node_columns, false),
        ("nodes", "size") => (&["none"], &graph.node_columns, true),
        ("edges", "color") => (&["theme", "cluster", "source", "weight"], &graph.edge_columns, false),
        ("edges", "size") => (&["none", "weight"], &graph.edge_columns, true),
        _ => return Vec::new(),
    };
    let measures = Measure::ALL.iter().map(|&(_, name)| name).filter(|_| section != "edges");
    let columns = columns.iter().filter(|column| !numbers_only || column.numbers().is_some());
    keywords
        .iter()
        .copied()
        .chain(measures)
        .chain(columns.map(|column| column.name.as_str()))
        .map(Into::into)
        .collect()
}
