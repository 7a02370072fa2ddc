//! What an edge is called: its value in the column that says what kind of edge it is.

use foldhash::HashSet;
use orograph_graph::{Column, Graph, Values};
use orograph_measure::Subgraph;
use orograph_stage::{StageError, brief};

use crate::distribution::categories;
use crate::network::Network;

/// Columns of these names say the kind, the likeliest first.
const KIND_NAMES: [&str; 10] = [
    "label",
    "interaction",
    "relation",
    "relationship",
    "predicate",
    "edgetype",
    "type",
    "kind",
    "category",
    "name",
];
/// Columns with these words in their names say how another tool drew the edge.
const DRAWING_WORDS: [&str; 9] =
    ["color", "colour", "fill", "style", "arrow", "font", "shape", "graphics", "anchor"];
const SAMPLED_EDGES: usize = 4000;

/// What names the edges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EdgeKind {
    /// An edge column, by its number.
    Column(usize),
    /// The summed weight.
    Weight,
}

impl EdgeKind {
    /// What a setting asks for: `auto`, `none`, `weight` or a column.
    pub fn named(name: &str, network: &Network, key: &'static str) -> Result<Option<Self>, StageError> {
        let graph = network.graph;
        let column = graph
            .edge_column(name)
            .and_then(|column| graph.edge_columns.iter().position(|own| own.name == column.name));
        match (name, column) {
            // A filter may leave another column with fewer values.
            ("auto", _) if !graph.edge_columns.is_empty() => {
                Ok(Self::guess(network.source.map_or(graph, |source| source.0)))
            }
            ("auto" | "none" | "", _) => Ok(None),
            (_, Some(column)) => Ok(Some(Self::Column(column))),
            ("weight", _) => Ok(Some(Self::Weight)),
            _ => Err(StageError::setting(
                key,
                format!("there is no edge column `{name}`"),
                graph.describe_edge_columns(),
            )),
        }
    }

    /// A text column with one of the usual names, or else the one with the fewest different words, if those repeat.
    pub fn guess(graph: &Graph) -> Option<Self> {
        let rank = |(index, column): (usize, &Column)| {
            let (Values::Texts(texts), name) = (&column.values, column.name.to_lowercase()) else {
                return None;
            };
            if let Some(place) = KIND_NAMES.iter().position(|&own| own == name) {
                return Some((place, 0, index));
            }
            let sample = (0..texts.len()).step_by(texts.len() / SAMPLED_EDGES + 1).map(|row| texts.get(row));
            let words = Vec::from_iter(sample.filter(|text| text.starts_with(char::is_alphabetic)));
            let distinct = HashSet::from_iter(&words).len();
            let is_telling = distinct > 1
                && 2 * distinct <= words.len()
                && !DRAWING_WORDS.iter().any(|word| name.contains(word));
            is_telling.then_some((KIND_NAMES.len(), distinct, index))
        };
        graph.edge_columns.iter().enumerate().filter_map(rank).min().map(|(.., index)| Self::Column(index))
    }

    /// The name of its column.
    pub fn name(self, graph: &Graph) -> &str {
        if let Self::Column(column) = self { &graph.edge_columns[column].name } else { "weight" }
    }

    /// Whether it goes without saying on a map: its column has one of the usual names, and a value that not all edges share.
    pub fn is_self_evident(self, subgraph: Subgraph) -> bool {
        let Self::Column(column) = self else { return false };
        let column = &subgraph.graph.edge_columns[column];
        let mut kinds = subgraph.edges().map(|(edge, _)| column.text(edge));
        KIND_NAMES.contains(&&*column.name.to_lowercase())
            && kinds.next().is_some_and(|first| kinds.any(|other| other != first))
    }

    /// The kinds among some edges and how many have each, commonest first.
    pub fn counts(self, graph: &Graph, edges: impl Iterator<Item = u32>) -> Vec<(String, usize)> {
        let rows = edges.map(|edge| edge as usize);
        match self {
            Self::Column(column) => categories(&graph.edge_columns[column], rows)
                .into_iter()
                .filter(|(kind, _)| !kind.is_empty())
                .collect(),
            Self::Weight => vec![(brief(rows.map(|row| graph.weight(row)).sum()), 1)],
        }
    }
}
