//! Several files as the snapshots of one graph. Nodes of one id are one node, and each edge has the time of its file.

use std::path::{Path, PathBuf};

use orograph_graph::{Column, Graph, Notation, Values};
use orograph_stage::Progress;
use orograph_time::Stamp;
use orograph_time::timeset::Entry;

use crate::builder::Builder;
use crate::columns::{Declared, RawColumns};
use crate::error::{Parsed, quoted};
use crate::{Document, InputSettings, ReadError, Source, TimeFormat, file_names, reading};

/// Numbers in the names of files are their steps unless they lie farther apart than this. Then the files count from 1.
const WIDEST_STEPS: f64 = 400.0;

/// The part of each name that differs from the others. It has whole numbers and dates.
fn differing_parts(names: &[String]) -> Vec<&str> {
    let all_start = |end: usize| names.iter().all(|name| name.starts_with(&names[0][..end]));
    let start =
        (0..=names[0].len()).rev().find(|&end| names[0].is_char_boundary(end) && all_start(end)).unwrap_or(0);
    let is_of_date = |letter: char| letter.is_ascii_digit() || "-_.".contains(letter);
    let start = names[0][..start].trim_end_matches(is_of_date).len();
    let rests = Vec::from_iter(names.iter().map(|name| name[start..].trim_start_matches(['-', '_', '.'])));
    let ending = common_ending(&rests).trim_start_matches(is_of_date).len();
    rests.into_iter().map(|rest| rest[..rest.len() - ending].trim_end_matches(['-', '_', '.'])).collect()
}

fn common_ending<'n>(names: &[&'n str]) -> &'n str {
    let endings = (0..=names[0].len()).filter_map(|start| names[0].get(start..));
    endings.into_iter().find(|ending| names.iter().all(|name| name.ends_with(ending))).unwrap_or("")
}

/// The name of each file without its extension, or with its folders if that alone tells them apart.
fn names_of(paths: &[&Path]) -> Vec<String> {
    let stems = Vec::from_iter(paths.iter().map(|path| file_names::stem(path)));
    let are_distinct = |names: &[String]| foldhash::HashSet::from_iter(names).len() == names.len();
    let folder =
        |path: &&Path| path.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy().into();
    let whole = || paths.iter().map(|path| path.to_string_lossy().into()).collect();
    [stems, paths.iter().map(folder).collect()]
        .into_iter()
        .find(|names| are_distinct(names))
        .unwrap_or_else(whole)
}

/// The time of each file as its name has it, if all have a date or all a number, and no two the same.
fn times_in(names: &[String]) -> Option<(Vec<String>, Notation)> {
    let parts = Vec::from_iter(differing_parts(names).into_iter().map(|part| part.replace('_', "-")));
    let read_as = |notation: Notation| {
        let mut times: Vec<f64> = parts
            .iter()
            .map(|part| Some(Stamp::of_text(part).read(notation)?.start))
            .collect::<Option<_>>()?;
        times.sort_by(f64::total_cmp);
        let fits = match notation {
            Notation::Steps => {
                times[times.len() - 1] - times[0] <= WIDEST_STEPS
                    && times.iter().all(|time| time.fract() == 0.0)
            }
            _ => parts.iter().all(|part| part.len() >= 4 && !part.starts_with('0')),
        };
        (fits && times.is_sorted_by(|a, b| a < b)).then(|| (parts.clone(), notation))
    };
    read_as(Notation::Dates).or_else(|| read_as(Notation::Steps))
}

/// Whether files that were given together are snapshots, and not an edge table with its node table.
pub fn look_like_series(paths: &[PathBuf]) -> bool {
    let names = names_of(&Vec::from_iter(paths.iter().map(PathBuf::as_path)));
    let is_table = |path: &PathBuf| {
        ["csv", "tsv", "txt", "xlsx", "json", "parquet", "mtx", "dat", ""]
            .contains(&file_names::extension(path).as_str())
    };
    match paths.len() {
        0 | 1 => false,
        2 => times_in(&names).is_some() || !paths.iter().any(is_table),
        _ => true,
    }
}

/// Reads a graph with its node table, and with any files of `input.snapshots`.
pub fn read(source: &Source, settings: &InputSettings, progress: &Progress) -> Result<Document, ReadError> {
    if settings.snapshots.is_empty() {
        return reading::read_file(source, None, settings, progress);
    }
    let sources = Vec::from_iter(
        [source.clone()].into_iter().chain(settings.snapshots.iter().map(|path| Source::File(path.into()))),
    );
    let names = names_of(&Vec::from_iter(sources.iter().map(Source::path)));
    let in_names = times_in(&names);
    let is_in_order = in_names.is_none();
    let (times, notation) = in_names
        .unwrap_or_else(|| ((1..=names.len()).map(|step| step.to_string()).collect(), Notation::Steps));

    // What describes the nodes may be in the node table, which is joined last.
    let (mut of_each, mut of_all) =
        (settings.clone(), InputSettings { snapshots: Vec::new(), ..settings.clone() });
    (of_each.snapshots, of_each.node_table, of_each.label, of_each.parent, of_each.group_path) =
        Default::default();
    (of_each.time, of_each.node_time) =
        (if settings.time.is_empty() { "none".into() } else { settings.time.clone() }, "none".into());
    of_each.node_end_time.clear();
    let mut union = Union::default();
    for (source, time) in sources.iter().zip(&times) {
        let document = reading::read_file(source, None, &of_each, progress)?;
        union.add(document, time, source.path()).map_err(|fault| fault.in_file(source.path()))?;
    }
    let column = union.finish(&times).map_err(|fault| fault.in_file(source.path()))?;
    let Union { mut builder, format, is_weighted, .. } = union;
    let has_own_times = !settings.time.is_empty();
    if !has_own_times {
        (of_all.time, of_all.time_format) =
            (column.clone(), if notation == Notation::Steps { TimeFormat::Steps } else { TimeFormat::Years });
        let how = if is_in_order { "in the order given" } else { "at the times in their names" };
        let first = format_args!("{} is {}", quoted(&names[0]), times[0]);
        builder.report.add(&format!("the files are snapshots, {how}"), names.len(), first);
    }
    of_all.weight = if is_weighted { "weight" } else { "none" }.into();
    let mut document =
        reading::finish(builder, format.unwrap_or(settings.format), source, None, &of_all, progress)?;

    let of_snapshots = document
        .graph
        .edge_columns
        .iter_mut()
        .find(|own| own.name == column)
        .and_then(|own| own.time.as_mut());
    if let Some(time) = of_snapshots.filter(|_| !has_own_times) {
        let ending = common_ending(&Vec::from_iter(names.iter().map(String::as_str)))
            .trim_start_matches(char::is_alphanumeric)
            .len();
        let named = |(time, name): (&String, &String)| {
            Some((Stamp::of_text(time).read(notation)?.start, name[..name.len() - ending].into()))
        };
        time.names = times.iter().zip(&names).filter_map(named).collect();
        time.names.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    Ok(document)
}

/// The snapshots that have been read so far.
#[derive(Default)]
struct Union {
    builder: Builder,
    format: Option<crate::Format>,
    is_weighted: bool,
    /// The number of edges after each snapshot.
    edge_counts: Vec<usize>,
    /// For each node, the list of the times at which it is there.
    timesets: Vec<String>,
    /// Whether a snapshot has a node that none of its edges shows to be there.
    has_isolated: bool,
}

fn copy_columns(columns: &[Column], to: &mut RawColumns, row_of: impl Fn(usize) -> u32) -> Parsed<()> {
    for column in columns {
        let raw = to.named(&column.name, 1)?;
        if matches!(column.values, Values::Texts(_)) {
            raw.declared = Declared::Text;
        }
        let cells = (0..column.row_count()).map(|row| (row, column.text(row)));
        cells.filter(|(_, cell)| !cell.is_empty()).for_each(|(row, cell)| raw.set(row_of(row), &cell, 1));
    }
    Ok(())
}

impl Union {
    fn add(&mut self, document: Document, time: &str, path: &Path) -> Parsed<()> {
        let (builder, graph): (_, &Graph) = (&mut self.builder, &document.graph);
        let name = quoted(&path.file_name().unwrap_or_default().to_string_lossy());
        // Those of these kinds are made again for the whole.
        for note in document.report.notes().iter().filter(|note| {
            !note.message.starts_with("self-loops") && !note.message.starts_with("zero, negative")
        }) {
            builder.report.add(&note.message, note.count, format!("{} in {name}", note.first).trim_start());
        }
        builder.report.add("the groups in snapshots were left out", document.groups.is_some().into(), &name);
        let entries: Vec<u32> = graph.ids.iter().map(|id| builder.introduce(id, 1)).collect::<Parsed<_>>()?;
        self.timesets.resize(builder.entry_count(), String::new());
        entries
            .iter()
            .for_each(|&entry| Entry::between(time, time).append_to(&mut self.timesets[entry as usize]));
        for (label, &entry) in graph.labels.iter().zip(&entries).filter(|(label, _)| !label.is_empty()) {
            builder.node_columns.set("label", entry, label, 1)?;
        }
        copy_columns(&graph.node_columns, &mut builder.node_columns, |row| entries[row])?;

        let first = builder.edges().len();
        for (edge, ends) in graph.edges.iter().enumerate() {
            builder.add_edge(ends.map(|end| entries[end as usize]), graph.is_directed(edge), 1)?;
        }
        let weights = Vec::from_iter(
            (!graph.weights.is_empty())
                .then(|| Column::new("weight", Values::Numbers(graph.weights.clone()))),
        );
        copy_columns(&graph.edge_columns, &mut builder.edge_columns, |row| (first + row) as u32)?;
        copy_columns(&weights, &mut builder.edge_columns, |row| (first + row) as u32)?;
        self.edge_counts.push(builder.edges().len());
        self.is_weighted |= !weights.is_empty();
        self.has_isolated |= graph.linked_nodes().len() < graph.node_count();
        self.format.get_or_insert(document.format);
        Ok(())
    }

    /// Adds the columns of time, and returns the name of that of the edges.
    fn finish(&mut self, times: &[String]) -> Parsed<String> {
        let (builder, mut name) = (&mut self.builder, "snapshot".to_owned());
        while builder.edge_columns.find(&name).is_some() {
            name.push('_');
        }
        let (column, mut first) = (builder.edge_columns.named(&name, 1)?, 0);
        for (&end, time) in self.edge_counts.iter().zip(times) {
            (std::mem::replace(&mut first, end)..end).for_each(|edge| column.set(edge as u32, time, 1));
        }
        let mut timesets = (0..).zip(&self.timesets).filter(|_| self.has_isolated);
        timesets.try_for_each(|(entry, timeset)| builder.node_columns.set("timeset", entry, timeset, 1))?;
        Ok(name)
    }
}
