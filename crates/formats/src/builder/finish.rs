//! Numbers the nodes, and picks the labels and the weights among the columns.

use orograph_graph::{Column, Graph};
use rayon::prelude::*;

use super::Builder;
use crate::columns::{Declared, RawColumn, RawColumns};
use crate::error::{Fault, Parsed, quoted};
use crate::{Document, Format, InputSettings, Report, number};

const LABEL_NAMES: &[&str] = &["label", "name"];
/// Names besides `weight` that mean it, if the column holds numbers.
const WEIGHT_NAMES: &[&str] = &["value", "weights", "count", "amount", "strength"];

impl Builder {
    pub fn finish(mut self, format: Format, settings: &InputSettings) -> Parsed<Document> {
        let first_undeclared =
            self.undeclared().next().map(|entry| quoted(self.ids.texts.get(entry as usize)));
        if let Some(first) = first_undeclared {
            let count = self.undeclared().count();
            self.report.add("nodes that the file uses but never declares were added", count, first);
            self.declare_mentioned();
        }

        let node_columns = std::mem::take(&mut self.node_columns);
        let label_columns: Vec<&RawColumn> = match settings.label.as_str() {
            "" => LABEL_NAMES.iter().filter_map(|name| node_columns.find(name)).collect(),
            "id" if node_columns.find("id").is_none() => Vec::new(),
            name => vec![node_columns.chosen(name, "input.label")?],
        };
        let spread =
            label_columns.into_iter().map(|column| (column, column.spread(self.ids.texts.len(), Some)));
        let labelled = spread.into_iter().find(|(_, labels)| labels.iter().any(|label| !label.is_empty()));
        let (label_name, labels) =
            labelled.map_or((None, Vec::new()), |(column, labels)| (Some(&column.name), labels));

        let group_ids = if self.nestings.is_empty() { Default::default() } else { self.ids.texts.clone() };
        let name =
            |(entry, id)| labels.get(entry).copied().filter(|label: &&str| !label.is_empty()).unwrap_or(id);
        let sorted = self.sort_entries(&group_ids.iter().enumerate().map(name).collect::<Vec<_>>())?;
        if sorted.nodes.is_empty() {
            return Err(Fault::at(
                1,
                "the file holds no nodes",
                "check that it is a graph, and its --format",
            ));
        }
        let mut node_of = vec![None; self.ids.texts.len()];
        (0..).zip(&sorted.nodes).for_each(|(node, &entry)| node_of[entry as usize] = Some(node));

        let mut graph = Graph::default();
        graph.ids = sorted.nodes.iter().map(|&entry| self.ids.texts.get(entry as usize)).collect();
        graph.labels = sorted.nodes.iter().filter_map(|&entry| labels.get(entry as usize)).collect();
        graph.edges = self.edges;
        if !(0..).zip(&sorted.nodes).all(|(node, &entry)| node == entry) {
            let ends = graph.edges.as_flattened_mut().par_iter_mut();
            ends.for_each(|end| *end = node_of[*end as usize].expect("ends of edges are nodes"));
        }
        graph.directed = self.directed;
        if !graph.directed.is_empty() {
            graph.directed.resize(graph.edges.len(), false);
        }

        let (report, edge_count) = (&mut self.report, graph.edges.len());
        let weights = weight_column(&self.edge_columns, &settings.weight, report)?;
        graph.weights = weights.map_or_else(Vec::new, |column| parse_weights(column, edge_count, report));
        graph.node_columns =
            typed(&node_columns, label_name, sorted.nodes.len(), |entry| node_of[entry as usize], report);
        graph.edge_columns =
            typed(&self.edge_columns, weights.map(|column| &column.name), edge_count, Some, report);

        let loops = graph.edges.iter().filter(|[a, b]| a == b);
        if let Some(&[first, _]) = loops.clone().next() {
            report.add(
                "loops are kept and do not pull",
                loops.count(),
                quoted(graph.ids.get(first as usize)),
            );
        }
        Ok(Document { format, graph, groups: sorted.groups, circles: Vec::new(), report: self.report })
    }
}

fn typed(
    columns: &RawColumns,
    except: Option<&String>,
    row_count: usize,
    place: impl Fn(u32) -> Option<u32> + Copy,
    report: &mut Report,
) -> Vec<Column> {
    let kept = columns.iter().filter(|column| Some(&column.name) != except);
    kept.filter_map(|column| {
        if let (Declared::Number, Some((line, text))) = (column.declared, column.first_text()) {
            let first = format_args!("{text} in {} on line {line}", quoted(&column.name));
            report.add("columns declared as numbers hold other values and were kept as text", 1, first);
        }
        column.typed(row_count, place)
    })
    .collect()
}

fn weight_column<'a>(
    columns: &'a RawColumns,
    chosen: &str,
    report: &mut Report,
) -> Parsed<Option<&'a RawColumn>> {
    let certain = match chosen {
        "none" => return Ok(None),
        "" => columns.find("weight"),
        name => Some(columns.chosen(name, "input.weight")?),
    };
    if let Some((line, text)) = certain.and_then(RawColumn::first_text) {
        let remedy = "write it like 1234.5, or choose another column with --set input.weight=NAME (or none)";
        return Err(Fault::at(*line, format!("the weight {text} is not a number"), remedy));
    }
    Ok(certain.or_else(|| {
        let likely =
            WEIGHT_NAMES.iter().filter_map(|name| columns.find(name)).find(|c| c.first_text().is_none())?;
        // `value` is simply what GML and its descendants call the weight.
        if !likely.name.eq_ignore_ascii_case("value") {
            report.add(
                "an edge column was taken as the weight; set input.weight to change that",
                1,
                quoted(&likely.name),
            );
        }
        Some(likely)
    }))
}

fn parse_weights(column: &RawColumn, edge_count: usize, report: &mut Report) -> Vec<f64> {
    let cells = column.spread(edge_count, Some);
    let missing = cells.iter().filter(|cell| number::is_missing(cell)).count();
    if missing == edge_count {
        return Vec::new();
    }
    report.add("edges without a weight count as 1", missing, "");
    let weights: Vec<f64> = cells.iter().map(|cell| number::parse(cell).unwrap_or(1.0)).collect();
    let odd = weights.iter().filter(|weight| !(weight.is_finite() && **weight > 0.0));
    if let Some(first) = odd.clone().next() {
        report.add(
            "zero, negative and non-finite weights pull like the nearest positive one",
            odd.count(),
            first,
        );
    }
    weights
}
