//! A graph that another program holds in memory. It goes through the same builder as a file, so that labels, weights and
//! times follow the same rules.

use std::fmt::Write;
use std::path::PathBuf;

use orograph_graph::Texts;
use orograph_stage::Progress;

use crate::builder::Builder;
use crate::columns::{Declared, RawColumns};
use crate::error::{Fault, Parsed};
use crate::{Document, Format, InputSettings, ReadError, Source, limits, reading};

/// Messages count rows as in a table, whose header is line 1.
const FIRST_LINE: u64 = 2;
const EDGES_PER_BATCH: usize = 1 << 12;

/// The value of an attribute.
#[derive(Debug, Clone, Copy)]
pub enum Attribute<'a> {
    /// A whole number.
    Integer(i64),
    /// A number. NaN is a missing value.
    Real(f64),
    /// True or false.
    Flag(bool),
    /// Text.
    Text(&'a str),
}

/// The attributes of the nodes, or those of the edges.
#[derive(Debug, Default)]
pub struct Attributes {
    columns: RawColumns,
    row_count: usize,
    cell: String,
}

impl Attributes {
    /// Sets a value. A column of mixed types becomes text. The error says what is wrong.
    pub fn set(&mut self, name: &str, row: u32, value: Attribute) -> Result<(), String> {
        self.cell.clear();
        let (kind, _) = match value {
            Attribute::Real(number) if number.is_nan() => return Ok(()),
            Attribute::Real(number) => (Declared::Number, write!(self.cell, "{number}")),
            Attribute::Integer(number) => (Declared::Number, write!(self.cell, "{number}")),
            Attribute::Flag(flag) => (Declared::Flag, write!(self.cell, "{flag}")),
            Attribute::Text(text) => (Declared::Text, self.cell.write_str(text)),
        };
        let line = FIRST_LINE + u64::from(row);
        let column = self.columns.named(name, line).map_err(|fault| fault.to_string())?;
        // A column with any number counts as one of numbers, so that the report names its other values.
        if column.declared == Declared::Nothing || kind == Declared::Number {
            column.declared = kind;
        }
        column.set(row, &self.cell, line);
        self.row_count = self.row_count.max(row as usize + 1);
        Ok(())
    }
}

/// The nodes and the edges of a [`MemoryGraph`].
#[derive(Debug)]
pub enum Topology {
    /// Edges between places in a list of distinct ids.
    Listed {
        /// The id of each node.
        ids: Texts,
        /// The places of the ends of each edge.
        edges: Vec<[u32; 2]>,
        /// Whether the nodes keep their order. Otherwise they get that of an edge list.
        is_ordered: bool,
    },
    /// Edges between ids that are whole numbers.
    Numbered {
        /// The nodes from 0 to below this exist, with or without edges.
        node_count: u64,
        /// The ids of the ends of each edge.
        edges: Vec<[i64; 2]>,
    },
}

/// A graph that is in no file.
#[derive(Debug)]
pub struct MemoryGraph {
    /// What messages call it.
    pub name: PathBuf,
    /// Its nodes and edges.
    pub topology: Topology,
    /// Whether its edges have a direction.
    pub is_directed: bool,
    /// Their rows are the places of listed ids.
    pub node_attributes: Attributes,
    /// Their rows are the edges.
    pub edge_attributes: Attributes,
}

impl MemoryGraph {
    /// Reads it with a node table: the one that is given, or else any that the settings name.
    pub fn read(
        self,
        node_table: Option<&Source>,
        settings: &InputSettings,
        progress: &Progress,
    ) -> Result<Document, ReadError> {
        let source = Source::Memory(self.name.clone(), Default::default());
        let builder = self.into_builder(progress).map_err(|fault| fault.in_file(source.path()))?;
        reading::finish(builder, Format::Auto, &source, node_table, settings, progress)
    }

    fn into_builder(self, progress: &Progress) -> Parsed<Builder> {
        let mut builder = Builder::default();
        match &self.topology {
            Topology::Listed { ids, edges, is_ordered } => {
                add_listed(ids, edges, *is_ordered, &mut builder, progress)?
            }
            Topology::Numbered { node_count, edges } => {
                add_numbered(*node_count, edges, &mut builder, progress)?
            }
        }
        builder.declare_mentioned();
        if self.is_directed {
            builder.direct_all();
        }
        if self.node_attributes.row_count > builder.entry_count()
            || self.edge_attributes.row_count > builder.edges().len()
        {
            return Err(Fault::whole("an attribute has more values than there are nodes or edges", ""));
        }
        (builder.node_columns, builder.edge_columns) =
            (self.node_attributes.columns, self.edge_attributes.columns);
        Ok(builder)
    }
}

fn add_listed(
    ids: &Texts,
    edges: &[[u32; 2]],
    is_ordered: bool,
    builder: &mut Builder,
    progress: &Progress,
) -> Parsed<()> {
    progress.begin("Reading", (ids.len() + edges.len()) as u64);
    for (line, id) in (FIRST_LINE..).zip(ids.iter()) {
        if is_ordered { builder.declare(id, line) } else { builder.mention(id, line) }?;
        progress.advance(1)?;
    }
    if builder.entry_count() < ids.len() {
        return Err(Fault::whole("two nodes have the same id", "give every node its own id"));
    }
    for (line, &ends) in (FIRST_LINE..).zip(edges) {
        if ends.iter().any(|&end| end as usize >= ids.len()) {
            return Err(Fault::at(line, "an edge ends at a node that does not exist", ""));
        }
        builder.add_edge(ends, false, line)?;
        progress.advance(1)?;
    }
    Ok(())
}

fn add_numbered(
    node_count: u64,
    edges: &[[i64; 2]],
    builder: &mut Builder,
    progress: &Progress,
) -> Parsed<()> {
    progress.begin("Reading", edges.len() as u64);
    if node_count > limits::MOST_NODES as u64 {
        let problem = format!("{node_count} nodes are more than the limit of {}", limits::MOST_NODES);
        return Err(Fault::whole(problem, "split the graph"));
    }
    for number in 0..node_count as u32 {
        builder.declare_numbered(number);
        progress.check()?;
    }
    builder.expect_edges(edges.len() as u64);
    for (first_line, batch) in (FIRST_LINE..).step_by(EDGES_PER_BATCH).zip(edges.chunks(EDGES_PER_BATCH)) {
        let plain = |&[source, target]: &[i64; 2]| Some([source.try_into().ok()?, target.try_into().ok()?]);
        if let Some(pairs) = batch.iter().map(plain).collect::<Option<Vec<[u32; 2]>>>() {
            builder.add_numbered_edges(&pairs, false, first_line)?;
        } else {
            let [mut source, mut target] = [itoa::Buffer::new(); 2];
            for (line, ends) in (first_line..).zip(batch) {
                builder.add_edge_by_id([source.format(ends[0]), target.format(ends[1])], false, line)?;
            }
        }
        progress.advance(batch.len() as u64)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use orograph_graph::Values;

    use super::*;

    fn graph_of(topology: Topology) -> MemoryGraph {
        let (node_attributes, edge_attributes) = Default::default();
        MemoryGraph { name: "graph".into(), topology, is_directed: false, node_attributes, edge_attributes }
    }

    fn read(graph: MemoryGraph) -> Result<Document, ReadError> {
        graph.read(None, &InputSettings::default(), &Progress::default())
    }

    fn listed(ids: &[&str], edges: &[[u32; 2]], is_ordered: bool) -> MemoryGraph {
        graph_of(Topology::Listed { ids: ids.iter().collect(), edges: edges.into(), is_ordered })
    }

    #[test]
    fn numbered_edges_give_the_graph_of_an_edge_list() {
        for edges in [vec![[7, 3], [3, 12], [12, 7]], vec![[7, -3], [-3, 1 << 40], [5, 7]]] {
            let text = String::from_iter(edges.iter().map(|[source, target]| format!("{source} {target}\n")));
            let file = Source::Memory("edges.txt".into(), text.as_bytes().into());
            let expected = crate::read(&file, &InputSettings::default(), &Progress::default()).unwrap();
            assert_eq!(
                read(graph_of(Topology::Numbered { node_count: 0, edges })).unwrap().graph,
                expected.graph
            );
        }
    }

    #[test]
    fn attributes_take_their_roles_and_types() {
        let mut graph = listed(&["b", "a"], &[[0, 1]], true);
        graph.edge_attributes.set("weight", 0, Attribute::Real(2.5)).unwrap();
        for (name, row, value) in [
            ("code", 0, Attribute::Text("12")),
            ("mixed", 0, Attribute::Text("many")),
            ("mixed", 1, Attribute::Integer(3)),
        ] {
            graph.node_attributes.set(name, row, value).unwrap();
        }
        let Document { graph, report, .. } = read(graph).unwrap();
        assert_eq!((graph.ids.get(0), &graph.weights[..]), ("b", &[2.5][..]));
        assert!(graph.node_columns.iter().all(|column| matches!(column.values, Values::Texts(_))));
        assert!(report.notes().iter().any(|note| note.first.contains("`many` in `mixed`")));
    }

    #[test]
    fn parts_that_do_not_fit_are_refused() {
        let mut overfull = listed(&["a"], &[], true);
        overfull.edge_attributes.set("weight", 0, Attribute::Integer(1)).unwrap();
        for (graph, problem) in [
            (listed(&["a", "a"], &[], true), "a second node"),
            (listed(&["a", "a"], &[], false), "the same id"),
            (listed(&["a"], &[[0, 1]], true), "does not exist"),
            (graph_of(Topology::Numbered { node_count: 1 << 40, edges: Vec::new() }), "the limit"),
            (overfull, "more values"),
        ] {
            assert!(read(graph).unwrap_err().problem.contains(problem), "{problem}");
        }
    }
}
