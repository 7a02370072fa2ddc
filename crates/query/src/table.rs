//! The nodes as rows: their cells, their order by any column, and their export.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::io::{self, Write};

use orograph_graph::{Measure, Values, inert};
use rayon::prelude::*;

use crate::Network;

/// A column of the node table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableColumn {
    /// The id.
    Id,
    /// The label.
    Label,
    /// The name of the top-level cluster.
    Cluster,
    /// A measure.
    Measure(Measure),
    /// A node column of the graph, by its number.
    Attribute(usize),
}

/// One value of the table.
#[derive(Debug, Clone, PartialEq)]
pub enum Cell<'a> {
    /// A number; NaN if it is missing.
    Number(f64),
    /// Text; empty if it is missing.
    Text(Cow<'a, str>),
}

impl<'a> Network<'a> {
    /// The columns of the table: of the measures, the degree and those that have been computed.
    pub fn table_columns(&self) -> Vec<TableColumn> {
        let is_known =
            |&measure: &Measure| measure == Measure::Degree || self.measures.known(measure).is_some();
        let measures = Measure::ALL.iter().map(|&(measure, _)| measure).filter(is_known);
        let mut columns = vec![TableColumn::Id];
        columns.extend((!self.graph.labels.is_empty()).then_some(TableColumn::Label));
        columns.extend((self.hierarchy.depth() > 0).then_some(TableColumn::Cluster));
        columns.extend((0..self.graph.node_columns.len()).map(TableColumn::Attribute));
        columns.extend(measures.map(TableColumn::Measure));
        columns
    }

    /// The heading of a column.
    pub fn heading(&self, column: TableColumn) -> &'a str {
        match column {
            TableColumn::Id => "id",
            TableColumn::Label => "label",
            TableColumn::Cluster => "cluster",
            TableColumn::Measure(measure) => measure.name(),
            TableColumn::Attribute(index) => &self.graph.node_columns[index].name,
        }
    }

    /// The value of a node in a column.
    pub fn cell(&self, column: TableColumn, node: u32) -> Cell<'a> {
        let row = node as usize;
        match column {
            TableColumn::Id => Cell::Text(self.graph.ids.get(row).into()),
            TableColumn::Label => Cell::Text(self.graph.label(node).into()),
            TableColumn::Cluster => {
                let top = self.hierarchy.holder_at(1, self.hierarchy.ranks()[row]);
                Cell::Text(self.cluster_names.all()[top as usize].as_str().into())
            }
            TableColumn::Measure(Measure::Degree) => Cell::Number(self.adjacency.degree(node) as f64),
            TableColumn::Measure(measure) => {
                Cell::Number(self.measures.known(measure).map_or(f64::NAN, |values| values[row]))
            }
            TableColumn::Attribute(index) => match &self.graph.node_columns[index].values {
                Values::Numbers(numbers) => Cell::Number(numbers[row]),
                _ => Cell::Text(self.graph.node_columns[index].text(row)),
            },
        }
    }

    /// Sorts nodes by a column. Numbers, and texts that are numbers, come before other texts, whose
    /// letter case does not count. Missing values come last either way.
    pub fn sort(&self, nodes: &mut [u32], column: TableColumn, is_falling: bool) {
        let keyed = |&node: &u32| (SortKey::of(self.cell(column, node)), node);
        let mut rows: Vec<(SortKey, u32)> = nodes.par_iter().map(keyed).collect();
        rows.par_sort_by(|(a, _), (b, _)| match (a, b) {
            (SortKey::Missing, _) | (_, SortKey::Missing) => a.order(b),
            _ if is_falling => b.order(a),
            _ => a.order(b),
        });
        nodes.iter_mut().zip(rows).for_each(|(node, (_, sorted))| *node = sorted);
    }

    /// Writes the rows of some nodes as CSV. A text that a spreadsheet would run as a formula gets an
    /// apostrophe in front.
    pub fn write_table(&self, nodes: &[u32], out: &mut dyn Write) -> io::Result<()> {
        let (columns, mut table) = (self.table_columns(), csv::Writer::from_writer(out));
        table.write_record(columns.iter().map(|&column| inert(self.heading(column).into()).into_owned()))?;
        for &node in nodes {
            for &column in &columns {
                table.write_field(&*match self.cell(column, node) {
                    Cell::Number(number) if number.is_nan() => "".into(),
                    Cell::Number(number) => number.to_string().into(),
                    Cell::Text(text) => inert(text),
                })?;
            }
            table.write_record(None::<&[u8]>)?;
        }
        table.flush()
    }
}

#[derive(PartialEq, PartialOrd)]
enum SortKey {
    Number(f64),
    Text(Box<str>),
    Missing,
}

impl SortKey {
    fn of(cell: Cell) -> Self {
        match cell {
            Cell::Number(number) if number.is_nan() => Self::Missing,
            Cell::Number(number) => Self::Number(number),
            Cell::Text(text) if text.is_empty() => Self::Missing,
            Cell::Text(text) => match text.parse::<f64>() {
                Ok(number) if number.is_finite() => Self::Number(number),
                _ => Self::Text(text.to_lowercase().into()),
            },
        }
    }

    /// No key is NaN, so any two have an order.
    fn order(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }
}
