//! Offers the graph's own columns and measures for the settings that name one, so that none is typed.

use bevy_egui::egui::{self, Button, RichText, Ui};
use egui_phosphor::regular as icons;
use orograph_graph::{Column, Graph};
use orograph_measure::Measure;

use crate::theme;
use crate::widgets::{self, one_line, shortened};

/// What "One colour" starts as.
const PLAIN_COLOR: &str = "#3d5a80";
/// An example of a column's values is looked for in so many rows.
const EXAMPLE_ROWS: usize = 200;

/// What one setting can be for a graph.
pub struct Offer<'a> {
    /// The values that are no column, each with its title.
    pub keywords: Vec<(&'a str, &'a str)>,
    pub columns: Vec<&'a Column>,
    pub measures: Vec<Measure>,
}

#[derive(PartialEq)]
enum Takes {
    Any,
    Numbers,
}

impl<'a> Offer<'a> {
    /// What the setting `section.key` can be, if it names a column.
    pub fn of(key: &str, graph: &'a Graph) -> Option<Self> {
        const FILE: (&str, &str) = ("file", "As in the file");
        const ONE_COLOR: (&str, &str) = (PLAIN_COLOR, "One colour");
        const BY_EDGE: [(&str, &str); 2] = [("weight", "Weight"), ("betweenness", "Betweenness")];
        let (keywords, takes, has_measures): (&[(&str, &str)], _, _) = match key {
            "nodes.color" => (&[("cluster", "Cluster"), ONE_COLOR, FILE], Takes::Any, true),
            "nodes.size" => (&[("none", "All alike"), FILE], Takes::Numbers, true),
            "surfaces.weight" | "boxes.size" | "terrain.sum_value" => {
                (&[("none", "All alike")], Takes::Numbers, true)
            }
            "terrain.average_value" | "hive.position" => (&[], Takes::Numbers, true),
            "labels.node_text" => (&[("auto", "Name"), ("id", "Id")], Takes::Any, true),
            "layout.x" | "layout.y" => (&[("", "Automatic")], Takes::Numbers, false),
            "layout.z" => (&[("", "Automatic"), ("none", "Flat")], Takes::Numbers, false),
            "edges.color" => (
                &[
                    ("theme", "Plain"),
                    ("cluster", "Cluster"),
                    ("source", "Source node"),
                    ONE_COLOR,
                    FILE,
                    BY_EDGE[0],
                    BY_EDGE[1],
                ],
                Takes::Any,
                false,
            ),
            "edges.size" => (&[("none", "All alike"), FILE, BY_EDGE[0], BY_EDGE[1]], Takes::Numbers, false),
            "edges.label" => (&[("auto", "Automatic"), ("none", "None"), BY_EDGE[0]], Takes::Any, false),
            "fabric.relation" => (&[("", "Automatic")], Takes::Any, false),
            _ => return None,
        };
        let of_edges = key.starts_with("edges.") || key == "fabric.relation";
        let columns = if of_edges { &graph.edge_columns } else { &graph.node_columns };
        let has = |name: &&str| Column::named(columns, name).is_some();
        let is_in_file = match key.ends_with("color") {
            true => {
                orograph_scene::COLOR_COLUMNS.iter().any(has)
                    || (!of_edges && ["r", "g", "b"].iter().all(has))
            }
            false => Column::named(columns, "size").is_some_and(|column| column.numbers().is_some()),
        };
        let is_offered = |column: &&Column| {
            (takes == Takes::Any || column.numbers().is_some())
                && keywords.iter().all(|(own, _)| *own != column.name)
        };
        let columns = Vec::from_iter(columns.iter().filter(is_offered));
        let is_free = |measure: &Measure| {
            columns.iter().all(|column| !column.name.eq_ignore_ascii_case(measure.name()))
        };
        Some(Self {
            keywords: keywords.iter().copied().filter(|&keyword| keyword != FILE || is_in_file).collect(),
            measures: Measure::all()
                .filter(|own| has_measures && own.applies_to(graph))
                .filter(is_free)
                .collect(),
            columns,
        })
    }

    /// Every value, with its title.
    pub fn values(&self) -> impl Iterator<Item = (&'a str, String)> {
        let keywords = self.keywords.iter().map(|&(value, title)| (value, title.to_owned()));
        keywords
            .chain(self.columns.iter().map(|column| (column.name.as_str(), one_line(&column.name))))
            .chain(self.measures.iter().map(|measure| (measure.name(), measure.title().to_owned())))
    }

    /// A drop-down list, and the value that was chosen in it.
    pub fn pick(
        &self,
        ui: &mut Ui,
        id: impl std::hash::Hash,
        current: &str,
    ) -> (Option<&'a str>, egui::Response) {
        let current = if current.starts_with('#') && self.keywords.iter().any(|(own, _)| *own == PLAIN_COLOR)
        {
            PLAIN_COLOR
        } else {
            current
        };
        let title = self
            .values()
            .find(|(value, _)| *value == current)
            .map_or_else(|| one_line(current), |(_, title)| title);
        let (picked, response) = widgets::drop_down(ui, id, title, |ui| {
            let mut picked = None;
            let mut option = |ui: &mut Ui, value: &'a str, title: &str, button: Button| {
                let response = widgets::named(
                    ui.add(button.selected(value == current).frame_when_inactive(value == current)),
                    title,
                );
                picked = picked.or(response.clicked().then_some(value));
                response
            };
            self.keywords.iter().for_each(|&(value, title)| _ = option(ui, value, title, Button::new(title)));
            if !self.columns.is_empty() {
                widgets::subheading(ui, "Columns");
            }
            for column in &self.columns {
                let symbol = if column.numbers().is_some() { icons::HASH } else { icons::TEXT_AA };
                let button = Button::new((theme::icon(symbol).weak(), shortened(&column.name, 32)));
                option(
                    ui,
                    &column.name,
                    &column.name,
                    button.right_text(RichText::new(example_of(column)).small().weak()),
                );
            }
            if !self.measures.is_empty() {
                widgets::subheading(ui, "Measures");
            }
            for measure in &self.measures {
                option(ui, measure.name(), measure.title(), Button::new(measure.title()))
                    .on_hover_text(measure.help());
            }
            picked
        });
        (picked.filter(|picked| *picked != current), response)
    }
}

fn example_of(column: &Column) -> String {
    let mut texts = (0..column.row_count().min(EXAMPLE_ROWS)).map(|row| column.text(row));
    texts.find(|text| !text.is_empty()).map_or_else(String::new, |text| shortened(&text, 16))
}
