//! The first rows of tables, for a user to choose columns from.

use orograph_stage::Progress;

use crate::error::{Fault, Parsed};
use crate::input::{Content, Input, Opened};
use crate::limits::MOST_COLUMNS;
use crate::reading::is_table;
use crate::table::edge_shape::{self, Shape};
use crate::table::row::Row;
use crate::table::{Doubt, Options, node_shape};
use crate::{Format, InputSettings, NodeSample, ReadError, Report, Sample, Source};

/// The start of a graph's table, and how it would be read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preview {
    /// Its first rows.
    pub sample: Sample,
    /// An edge list, adjacency lists or a matrix.
    pub shape: Format,
    /// The columns of the source and the target, in an edge list.
    pub ends: [usize; 2],
    /// Whether the first row is taken as a header.
    pub has_header: bool,
    /// The guesses that could as well have gone another way.
    pub doubts: Vec<Doubt>,
}

/// All that can be shown of a source before it is read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Previews {
    /// Its table, if it is one.
    pub edges: Result<Option<Preview>, ReadError>,
    /// The node table that the settings name, or else the one in its workbook or archive.
    pub nodes: Result<Option<NodeSample>, ReadError>,
    /// Its members that may be graphs or tables, if it is an archive.
    pub members: Vec<String>,
}

impl Default for Previews {
    fn default() -> Self {
        Self { edges: Ok(None), nodes: Ok(None), members: Vec::new() }
    }
}

impl Previews {
    /// Whether there is a table or a choice of members, so that other settings could read it differently.
    pub fn offer_choice(&self) -> bool {
        matches!(self.edges, Ok(Some(_))) || matches!(self.nodes, Ok(Some(_))) || self.members.len() > 1
    }
}

/// Looks into a source. Of a plain text, this reads only the start.
pub fn preview(source: &Source, settings: &InputSettings) -> Previews {
    let (progress, in_source) = (Progress::default(), |fault: Fault| fault.in_file(source.path()));
    let mut opened = match Opened::new(source, &settings.encoding, &progress) {
        Ok(opened) => opened,
        Err(fault) => return Previews { edges: Err(in_source(fault)), ..Previews::default() },
    };
    let edges = opened.with_graph(settings, |input| preview_edges(input, settings)).map_err(in_source);
    let look = |input: &mut Input| preview_nodes(input, settings);
    let nodes = match &mut opened {
        _ if !settings.node_table.is_empty() => {
            let table = Source::File(settings.node_table.clone().into());
            let sample = Opened::new(&table, &settings.encoding, &progress)
                .and_then(|mut own| own.with_nodes(settings, look));
            sample.map_err(|fault| fault.in_file(table.path()))
        }
        Opened::File(input) => match &input.content {
            Content::Workbook(book) if book.has_nodes(&settings.node_sheet) => look(input).map_err(in_source),
            _ => Ok(None),
        },
        Opened::Archive(_) if edges.is_err() => Ok(None),
        Opened::Archive(_) => opened.with_own_nodes(settings, look).map(Option::flatten).map_err(in_source),
    };
    Previews { edges, nodes, members: opened.members() }
}

fn preview_edges(input: &mut Input, settings: &InputSettings) -> Parsed<Option<Preview>> {
    if !is_table(input.format(settings.format, &mut Report::default())?) {
        return Ok(None);
    }
    let sheets = input.sheets();
    input.with_edge_table(settings, |table| {
        let (shape, plan) = match edge_shape::decide(table, settings)?.0 {
            Shape::Empty => return Ok(None),
            Shape::Matrix => (Format::Matrix, Default::default()),
            Shape::AdjacencyList => (Format::AdjacencyList, Default::default()),
            Shape::Edges(plan) => (Format::EdgeList, plan),
        };
        let (ends, has_header) = (plan.ends, plan.header.is_some());
        let width = table.sample().take(100).map(Row::width).max().unwrap_or(0).min(MOST_COLUMNS);
        let name = |column: usize| plan.names.get(column).cloned().unwrap_or_default();
        let sample =
            Sample { sheets, ..table.start((0..width.max(ends[0].max(ends[1]) + 1)).map(name).collect()) };
        Ok(Some(Preview { sample, shape, ends, has_header, doubts: std::mem::take(&mut table.doubts) }))
    })
}

/// The graph is not read, so the table's own rows decide its delimiter and its header.
fn preview_nodes(input: &mut Input, settings: &InputSettings) -> Parsed<Option<NodeSample>> {
    let format = input.format(Format::Auto, &mut Report::default())?;
    if matches!(format, Format::Json | Format::JsonLines | Format::MatrixMarket) {
        return Ok(None);
    }
    let (sheets, options) = (input.sheets(), Options::of_nodes(settings, &input.path));
    input.with_node_table(options, settings, (&mut (), |(), _| None), |table, ()| {
        let mut start = node_shape::decide(table, &settings.id, &mut |_| None)?.sample_of(table);
        start.sample.sheets = sheets;
        Ok(Some(start))
    })
}
