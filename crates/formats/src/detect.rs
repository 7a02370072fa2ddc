//! Recognises a format by the start of the text, and by the extension where that cannot tell.

use std::path::Path;

use crate::Format;
use crate::error::{Fault, Parsed};
use crate::text::Text;

/// Formats without a reader, which would otherwise pass for edge lists: name, extensions, openings.
const UNREAD: &[(&str, &[&str], &[&str])] = &[
    ("GEXF", &["gexf"], &[]),
    ("DOT", &["dot", "gv"], &["digraph", "strict graph", "strict digraph", "graph {", "graph{"]),
    ("Pajek", &["net", "paj"], &["*vertices", "*network"]),
    ("Matrix Market", &["mtx"], &["%%matrixmarket", "%matrixmarket"]),
    ("JSON", &["json", "cyjs"], &["{", "[{", "[\n", "[ {"]),
    ("SIF", &["sif"], &[]),
    ("GDF", &["gdf"], &["nodedef>"]),
];

/// The extension in lower case, looking past `.gz`.
pub fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.').map_or("", |(_, extension)| extension).into()
}

pub fn format(path: &Path, text: &mut Text) -> Parsed<Format> {
    let head = text.peek()?.trim_start().to_lowercase();
    let extension = extension(path);
    let is_xml = ["<?xml", "<!", "<graphml", "<gexf"].iter().any(|opening| head.starts_with(opening));
    if is_xml && head.contains("graphml") {
        return Ok(Format::GraphMl);
    } else if is_gml(&head) {
        return Ok(Format::Gml);
    }

    let unread = UNREAD.iter().find(|(_, extensions, openings)| {
        extensions.contains(&extension.as_str()) || openings.iter().any(|opening| head.starts_with(opening))
    });
    if let Some(name) = unread.map(|(name, ..)| *name).or(is_xml.then_some("XML other than GraphML")) {
        let remedy = "save the graph as GraphML, GML or an edge list, or name its real format with --format";
        return Err(Fault::at(1, format!("this is {name}, which Orograph does not read"), remedy));
    }

    let first_row = head.lines().map(str::trim).find(|row| !row.is_empty() && !row.starts_with(['#', '%']));
    Ok(match extension.as_str() {
        "graph" | "metis" | "mgraph" => Format::Metis,
        "gml" => Format::Gml,
        "graphml" => Format::GraphMl,
        "cgl" => Format::Cgl,
        "csv" | "tsv" => Format::EdgeList,
        _ if first_row.is_some_and(|row| row.parse::<u64>().is_ok()) => Format::Ascii,
        _ => Format::EdgeList,
    })
}

/// Whether the list `graph [` opens after nothing but comments and GML's usual preamble.
fn is_gml(head: &str) -> bool {
    let mut rows = head.lines().map(str::trim).filter(|row| !row.is_empty() && !row.starts_with('#'));
    let is_preamble =
        |row: &str| ["creator", "version", "directed", "comment"].iter().any(|key| row.starts_with(key));
    match rows.find(|row| !is_preamble(row)).and_then(|row| row.strip_prefix("graph")).map(str::trim_start) {
        Some("") => rows.next().is_some_and(|row| row.starts_with('[')),
        Some(rest) => rest.starts_with('['),
        None => false,
    }
}
