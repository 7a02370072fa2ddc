//! What the labels of nodes say on the map.

use std::borrow::Cow;
use std::sync::Arc;

use orograph_lod::GraphContext;
use orograph_measure::Measured;
use orograph_query::Thing;
use orograph_stage::{Progress, StageError, brief};

/// Where the text of a node's label comes from.
#[derive(Debug, Clone)]
pub enum NodeLabels {
    /// Its name.
    Name,
    /// Its id.
    Id,
    /// The node column at a place.
    Column(usize),
    /// A measure.
    Measure(Arc<Measured>),
}

impl NodeLabels {
    /// The labels that `labels.node_text` asks for.
    pub(crate) fn new(name: &str, context: &GraphContext, progress: &Progress) -> Result<Self, StageError> {
        let (graph, column) = (context.graph, context.graph.node_column(name));
        let place =
            column.and_then(|column| graph.node_columns.iter().position(|own| own.name == column.name));
        Ok(match (name, place, context.measure_named(name)) {
            ("auto" | "", ..) => Self::Name,
            (_, Some(place), _) => Self::Column(place),
            ("id", ..) => Self::Id,
            (.., Some(measure)) => {
                Self::Measure(context.measured(measure.into(), context.style_mask(context.mask), progress)?)
            }
            _ => {
                let problem = format!("`{name}` is neither a measure nor a node column");
                return Err(StageError::setting("labels.node_text", problem, graph.describe_node_columns()));
            }
        })
    }

    /// The text for a node, which is empty if it has no value.
    pub fn text<'a>(&self, node: u32, context: &GraphContext<'a>) -> Cow<'a, str> {
        match self {
            Self::Name => context.name(Thing::Node(node)).into(),
            Self::Id => context.graph.ids.get(node as usize).into(),
            Self::Column(place) => context.graph.node_columns[*place].text(node as usize),
            Self::Measure(measured) => {
                let sign = if measured.estimate.is_some() { "≈ " } else { "" };
                format!("{sign}{}", brief(measured.values[node as usize])).into()
            }
        }
    }
}
