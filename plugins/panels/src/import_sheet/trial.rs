//! Reads the file as the sheet has it, to tell what will come of that.

use std::collections::HashSet;
use std::path::PathBuf;

use bevy_egui::egui::{RichText, Ui};
use orograph_atlas::Opening;
use orograph_formats::{ColumnRoles, Document, InputSettings, Source, node_table_beside, read};
use orograph_graph::{Column, Hierarchy};
use orograph_layout::Coordinates;
use orograph_stage::{Progress, counted, grouped};

use crate::{messages, theme};

/// Distinct values are counted up to this many.
const MOST_GROUPS: usize = 5000;

/// All that decides how a file is read.
#[derive(Clone, PartialEq)]
pub struct Reading {
    pub path: PathBuf,
    pub input: InputSettings,
}

impl Reading {
    pub fn of(draft: &Opening) -> Self {
        Self { path: draft.path.clone(), input: draft.input.clone() }
    }

    pub fn read(&self, progress: &Progress) -> Result<Document, String> {
        let mut document =
            read(&Source::File(self.path.clone()), &self.input, progress).map_err(|mut error| {
                error.file = crate::chooser::name_of(&error.file).into();
                error.to_string()
            })?;
        if !self.input.keep_isolated {
            document.drop_isolated(None);
        }
        Ok(document)
    }
}

/// What the whole of a node column is good for.
pub struct NodeColumn {
    pub name: String,
    /// The number of its distinct values, if they are few enough to be groups.
    pub group_count: Option<usize>,
    pub may_be_latitude: bool,
    pub may_be_longitude: bool,
}

impl NodeColumn {
    fn of(column: &Column) -> Self {
        let mut values = HashSet::new();
        let texts = (0..column.row_count()).map(|row| column.text(row)).filter(|text| !text.is_empty());
        let filled =
            texts.map_while(|text| (values.len() <= MOST_GROUPS).then(|| values.insert(text))).count();
        Self {
            name: column.name.clone(),
            group_count: Some(values.len())
                .filter(|&count| (2..=MOST_GROUPS).contains(&count) && count < filled),
            may_be_latitude: Coordinates::are_degrees(column, 90.0),
            may_be_longitude: Coordinates::are_degrees(column, 360.0),
        }
    }
}

/// What a reading gives. The graph itself is not kept.
pub struct Trial {
    pub roles: ColumnRoles,
    pub node_columns: Vec<NodeColumn>,
    /// Each edge column, and whether it holds only numbers.
    pub edge_columns: Vec<(String, bool)>,
    pub coordinates: Option<Coordinates>,
    /// A file that looks like its node table, if it has none.
    pub node_table: Option<PathBuf>,
    pub is_directed: bool,
    node_count: usize,
    edge_count: usize,
    isolated_count: usize,
    /// The number of its own outermost groups.
    group_count: usize,
    notes: Vec<String>,
}

impl Trial {
    pub fn of(reading: &Reading, progress: &Progress) -> Result<Self, String> {
        let Document { graph, groups, report, roles, .. } = reading.read(progress)?;
        let lacks_nodes =
            reading.input.node_table.is_empty() && graph.node_columns.is_empty() && graph.labels.is_empty();
        Ok(Self {
            roles,
            node_columns: graph.node_columns.iter().map(NodeColumn::of).collect(),
            edge_columns: graph
                .edge_columns
                .iter()
                .map(|own| (own.name.clone(), own.numbers().is_some()))
                .collect(),
            coordinates: Coordinates::find(&graph),
            node_table: lacks_nodes.then(|| node_table_beside(&reading.path, &graph, progress)).flatten(),
            is_directed: !graph.directed.is_empty(),
            node_count: graph.node_count(),
            edge_count: graph.edges.len(),
            isolated_count: graph.node_count() - graph.linked_nodes().len(),
            group_count: groups.map_or(0, |groups| Hierarchy::new(groups).at_depth(1).len()),
            notes: report.notes().iter().map(|note| messages::reworded(&note.to_string())).collect(),
        })
    }

    pub fn node_column(&self, name: &str) -> Option<&NodeColumn> {
        self.node_columns.iter().find(|column| column.name == name)
    }

    /// The counts that will result.
    pub fn summarise(&self, ui: &mut Ui, draft: &Opening) {
        let mut counts = vec![
            counted(self.node_count, "node"),
            counted(self.edge_count, if self.is_directed { "directed edge" } else { "edge" }),
        ];
        let by_column = draft.cluster.columns.first().and_then(|name| self.node_column(name)?.group_count);
        counts.extend(
            by_column
                .or(Some(self.group_count).filter(|&count| count > 0))
                .map(|count| counted(count, "group")),
        );
        ui.label(theme::strong(counts.join(" · ")));
        if self.isolated_count > 0 {
            ui.weak(format!("{} without edges", grouped(self.isolated_count)));
        }
        if !self.notes.is_empty() {
            let notes = RichText::new(counted(self.notes.len(), "note")).color(ui.visuals().hyperlink_color);
            ui.menu_button(notes, |ui| {
                ui.set_width(460.0);
                self.notes.iter().for_each(|note| _ = ui.label(format!("• {note}")));
            });
        }
    }
}
