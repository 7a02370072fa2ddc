//! The few common controls, and then every setting by section.

use bevy_egui::egui::{self, Ui};
use orograph_atlas::Settings;
use orograph_graph::{Column, Graph};
use orograph_measure::Measure;

use crate::controls;

pub fn show(ui: &mut Ui, graph: &Graph, settings: &mut Settings) {
    let common = settings.view.kind.view().controls();
    controls::rows_suggesting(ui, settings, common, |section, key| suggestions(section, key, graph));
    ui.spacing_mut().indent = 14.0;
    egui::CollapsingHeader::new("All settings").show_unindented(ui, |ui| {
        ui.separator();
        for (section, help, fields) in settings.sections() {
            let header = egui::CollapsingHeader::new(controls::title(section)).show_unindented(ui, |ui| {
                controls::grid(ui, section, |ui| {
                    for field in fields {
                        let suggestions = suggestions(section, field.key, graph);
                        controls::row(ui, &controls::title(field.key), section, field, &suggestions);
                    }
                });
            });
            header.header_response.on_hover_text(help);
        }
    });
}

/// The names that a text setting can have for this graph, or nothing if it is free text.
fn suggestions(section: &str, key: &str, graph: &Graph) -> Vec<String> {
    let (keywords, columns, numbers_only): (&[&str], &[Column], bool) = match (section, key) {
        ("terrain", "sum_value" | "average_value") => (&[], &graph.node_columns, true),
        ("nodes", "color") => (&["cluster", "file"], &graph.node_columns, false),
        ("nodes", "size") | ("surfaces", "weight") => (&["none"], &graph.node_columns, true),
        ("boxes", "size") => (&["none"], &graph.node_columns, true),
        ("hive", "position") => (&[], &graph.node_columns, true),
        ("edges", "color") => {
            (&["theme", "cluster", "source", "weight", "betweenness"], &graph.edge_columns, false)
        }
        ("edges", "size") => (&["none", "weight", "betweenness"], &graph.edge_columns, true),
        ("edges", "label") => (&["auto", "none", "weight"], &graph.edge_columns, false),
        _ => return Vec::new(),
    };
    let measures = Measure::NAMES.iter().copied().filter(|_| section != "edges");
    let columns = columns.iter().filter(|column| !numbers_only || column.numbers().is_some());
    keywords
        .iter()
        .copied()
        .chain(measures)
        .chain(columns.map(|column| column.name.as_str()))
        .map(Into::into)
        .collect()
}
