//! From a source to a document: which reader takes it, and what the node table adds.

use std::path::Path;

use orograph_stage::{Choice, Progress};

use crate::builder::Builder;
use crate::error::{Fault, Parsed, quoted};
use crate::input::workbook::{EDGES, NODES};
use crate::input::{Content, Input, Opened};
use crate::readers::{self, cgl, json, matrix_market};
use crate::table::edge_shape::{self, Shape};
use crate::table::{Options, adjacency_list, edge_list, matrix, node_table};
use crate::text::Text;
use crate::unpack::Bytes;
use crate::{Document, Format, InputSettings, ReadError, Report, Source};

/// Reads one file and its node table: the one that is given, that the settings name or that comes with it.
pub fn read_file(
    source: &Source,
    node_table: Option<&Source>,
    settings: &InputSettings,
    progress: &Progress,
) -> Result<Document, ReadError> {
    let in_source = |fault: Fault| fault.in_file(source.path());
    let mut builder = Builder::default();
    let mut opened = Opened::new(source, &settings.encoding, progress).map_err(in_source)?;
    opened.report_members(settings, &mut builder.report).map_err(in_source)?;
    let (format, drawing) =
        opened.with_graph(settings, |input| read_graph(input, settings, &mut builder)).map_err(in_source)?;
    opened.with_own_nodes(settings, |input| read_nodes(input, settings, &mut builder)).map_err(in_source)?;
    drop(opened);
    let mut document = finish(builder, format, source, node_table, settings, progress)?;
    // A node table may have added nodes, for which the drawing has no place.
    if let Some(drawing) = drawing.filter(|drawing| drawing.node_count == document.graph.node_count()) {
        (document.groups, document.circles) = (Some(drawing.groups), drawing.circles);
    }
    Ok(document)
}

/// Adds the node table that is given, or else any that the settings name, to what was read from a source.
pub(crate) fn finish(
    mut builder: Builder,
    format: Format,
    source: &Source,
    node_table: Option<&Source>,
    settings: &InputSettings,
    progress: &Progress,
) -> Result<Document, ReadError> {
    let named = (!settings.node_table.is_empty()).then(|| Source::File(settings.node_table.clone().into()));
    if let Some(table) = node_table.or(named.as_ref()) {
        Opened::new(table, &settings.encoding, progress)
            .and_then(|mut opened| {
                opened.with_nodes(settings, |input| read_nodes(input, settings, &mut builder))
            })
            .map_err(|fault| fault.in_file(table.path()))?;
    }
    builder.finish(format, settings, progress).map_err(|fault| fault.in_file(source.path()))
}

/// Whether a format is rows of cells, whose shape is decided from a sample.
pub(crate) fn is_table(format: Format) -> bool {
    matches!(
        format,
        Format::EdgeList | Format::Matrix | Format::AdjacencyList | Format::Parquet | Format::Arrow
    )
}

fn read_graph(
    input: &mut Input,
    settings: &InputSettings,
    builder: &mut Builder,
) -> Parsed<(Format, Option<cgl::Drawing>)> {
    let (mut format, mut drawing) = (input.format(settings.format, &mut builder.report)?, None);
    match (format, &mut input.content) {
        (Format::Parquet | Format::Arrow, Content::Text(_) | Content::Workbook(_)) => {
            return Err(Fault::at(1, format!("this is no {} file", format.name()), "leave out --format"));
        }
        _ if is_table(format) => format = read_table(input, format, settings, builder)?,
        (Format::Cgl, Content::Text(text)) => drawing = Some(cgl::read(text, builder)?),
        (Format::Ascii | Format::Metis, Content::Text(text)) if settings.format == Format::Auto => {
            let read = readers::read(format, text, settings, builder);
            read.map_err(|fault| {
                fault.unless_advised("--format", "if it is an edge list, use --format edgelist")
            })?;
        }
        (_, Content::Text(text)) => readers::read(format, text, settings, builder)?,
        _ => {
            return Err(Fault::at(
                1,
                "this is a table and no text",
                "leave out --format, or give edgelist or matrix",
            ));
        }
    }
    input.report_guess(&mut builder.report);
    read_other_sheets(input, settings, builder).map(|()| (format, drawing))
}

/// Returns the format that the table turned out to have.
fn read_table(
    input: &mut Input,
    format: Format,
    settings: &InputSettings,
    builder: &mut Builder,
) -> Parsed<Format> {
    input.with_edge_table(settings, |table| {
        let format = match edge_shape::decide(table, settings)?.0 {
            Shape::Empty => format,
            Shape::Matrix => matrix::read(table, builder).map(|()| Format::Matrix)?,
            Shape::AdjacencyList => adjacency_list::read(table, builder).map(|()| Format::AdjacencyList)?,
            Shape::Edges(plan) => edge_list::read(table, &plan, builder).map(|()| format)?,
        };
        table.report_to(&mut builder.report);
        Ok(format)
    })
}

/// The nodes of a workbook, and the direction that NodeXL keeps apart from the edges.
fn read_other_sheets(input: &mut Input, settings: &InputSettings, builder: &mut Builder) -> Parsed<()> {
    let Content::Workbook(book) = &mut input.content else { return Ok(()) };
    let edges = book.sheet(&settings.sheet, EDGES)?;
    let has_nodes = settings.node_table.is_empty() && book.has_nodes(&settings.node_sheet);
    let nodes = has_nodes
        .then(|| book.sheet(&settings.node_sheet, NODES))
        .transpose()?
        .filter(|nodes| *nodes != edges);
    if book.says_directed() {
        builder.direct_all();
    }
    for sheet in book.sheets().into_iter().filter(|sheet| *sheet != edges && Some(sheet) != nodes.as_ref()) {
        builder.report.add(
            "sheets were skipped; input.sheet and input.node_sheet name those to read",
            1,
            quoted(&sheet),
        );
    }
    if nodes.is_some() { read_nodes(input, settings, builder) } else { Ok(()) }
}

fn read_nodes(input: &mut Input, settings: &InputSettings, builder: &mut Builder) -> Parsed<()> {
    builder.take_ids_from_column();
    let format = input.format(Format::Auto, &mut Report::default())?;
    match (format, &mut input.content) {
        (Format::Json | Format::JsonLines, Content::Text(text)) => {
            json::read(text, format, settings, builder)
        }
        (Format::MatrixMarket, Content::Text(text)) => matrix_market::read_as_node_table(text, builder),
        _ => {
            let options = Options::of_nodes(settings, &input.path);
            input.with_node_table(options, settings, (builder, Builder::find), |table, builder| {
                node_table::read(table, settings, builder).map(|()| table.report_to(&mut builder.report))
            })
        }
    }?;
    input.report_guess(&mut builder.report);
    Ok(())
}

/// Reads a small text file whole, in any encoding and with any line ends.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    let (source, progress, mut whole) = (Source::File(path.into()), Progress::default(), String::new());
    let text = Bytes::open(&source, &progress).and_then(|bytes| Text::new(bytes, "", &progress));
    text.and_then(|mut text| text.take_until(&mut whole, |_| false))
        .map(|_| whole)
        .map_err(|fault| fault.in_file(path))
}
