//! Looks for a graph's node table in the folder of its file.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use orograph_graph::Graph;
use orograph_stage::Progress;

use crate::error::Parsed;
use crate::input::{Input, Opened};
use crate::reading::is_table;
use crate::table::{Options, node_shape};
use crate::{Format, InputSettings, Report, Source};

/// In a larger folder, only so many files whose names are most like the graph's are tried.
const MOST_FILES: usize = 12;
/// A workbook or an archive is unpacked to look into it.
const LARGEST_BYTES: u64 = 256 << 20;
/// A table may describe many more nodes than the graph has, but at least this share of its first rows must be the graph's.
const LEAST_JOINED: f32 = 0.25;

/// The table beside a graph's file whose rows fit its ids best, if any does.
pub fn node_table_beside(path: &Path, graph: &Graph, progress: &Progress) -> Option<PathBuf> {
    let own = std::path::absolute(path).ok()?;
    let is_candidate = |other: &PathBuf| {
        *other != own && other.metadata().is_ok_and(|file| file.is_file() && file.len() <= LARGEST_BYTES)
    };
    let entries = own.parent()?.read_dir().ok()?.flatten().map(|entry| entry.path());
    let mut others = Vec::from_iter(entries.take(10_000).filter(is_candidate));
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    others.sort_by_cached_key(|other| {
        let (ours, theirs) = (name(&own), name(other));
        let shared = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
        (std::cmp::Reverse(shared + usize::from(theirs.contains("node"))), theirs)
    });
    others.truncate(MOST_FILES);
    let nodes: HashMap<&str, u32> = graph.ids.iter().zip(0..).take_while(|_| !others.is_empty()).collect();
    let fit = |other: PathBuf| {
        let (source, settings) = (Source::File(other.clone()), InputSettings::default());
        let mut opened = Opened::new(&source, "", progress).ok()?;
        let joined = opened.with_nodes(&settings, |input| joined_share(input, &settings, &nodes)).ok()?;
        (joined >= LEAST_JOINED).then_some((joined, other))
    };
    // Of equals, the first is taken.
    others.into_iter().rev().filter_map(fit).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, other)| other)
}

/// The share of a table's first rows that each describe another node. It is 0 for a list of edges.
fn joined_share(input: &mut Input, settings: &InputSettings, nodes: &HashMap<&str, u32>) -> Parsed<f32> {
    if !is_table(input.format(Format::Auto, &mut Report::default())?) {
        return Ok(0.0);
    }
    let (options, mut nodes) = (Options::of_nodes(settings, &input.path), nodes);
    input.with_node_table(
        options,
        settings,
        (&mut nodes, |nodes, id| nodes.get(id).copied()),
        |table, nodes| {
            let shape = node_shape::decide(table, "", &mut |id| nodes.get(id).copied())?;
            let named_in = |column: usize| {
                let others = table
                    .sample()
                    .filter(|row| column == shape.id_column || row.cell(column) != row.cell(shape.id_column));
                HashSet::from_iter(others.filter_map(|row| nodes.get(row.cell(column)))).len()
            };
            let described = named_in(shape.id_column);
            let mut others = (0..shape.names.len()).filter(|&column| column != shape.id_column);
            let has_two_ends =
                shape.names.len() <= 3 && others.any(|column| 2 * named_in(column) > described);
            let covers_graph = 2 * described >= nodes.len().min(table.sample().count() / 2);
            Ok(if covers_graph && !has_two_ends && shape.names.len() > 1 { shape.joined } else { 0.0 })
        },
    )
}
