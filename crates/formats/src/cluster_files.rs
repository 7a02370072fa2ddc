//! The cluster files of the thesis (appendix A.1): the number of nodes, then a cluster id for each.

use std::path::Path;

use foldhash::HashMap;
use orograph_graph::{Graph, Grouping, Texts};
use orograph_stage::Progress;

use crate::error::{Fault, Parsed, quoted};
use crate::text::Text;
use crate::{ReadError, Source};

const SYNTAX: &str = "a cluster file has the number of nodes, then one cluster id for each node of the graph";

/// Reads one file per level, finest first, and checks that the levels are nested.
pub fn read_cluster_files(
    paths: &[impl AsRef<Path>],
    graph: &Graph,
    progress: &Progress,
) -> Result<Grouping, ReadError> {
    let mut grouping = Grouping::new(graph.node_count());
    let mut coarser: Option<&Path> = None;
    for path in paths.iter().rev().map(AsRef::as_ref) {
        let (ids, lines) =
            read_level(path, graph.node_count(), progress).map_err(|fault| fault.in_file(path))?;
        // For each id: its group, the group around that, and the first node seen in it.
        let mut seen: HashMap<&str, (u32, u32, u32)> = HashMap::default();
        for (node, id) in (0..).zip(ids.iter()) {
            let around = grouping.group_of(node);
            let name = if id.parse::<f64>().is_ok() { "" } else { id };
            let (group, parent, first) =
                *seen.entry(id).or_insert_with(|| (grouping.add_group(around, name), around, node));
            if let Some(coarser) = coarser.filter(|_| parent != around) {
                let [first, other] = [first, node].map(|node| quoted(graph.ids.get(node as usize)));
                let problem = format!(
                    "the clusters are not nested: node {other} shares cluster {} with node {first}, but {} parts them",
                    quoted(id),
                    coarser.display()
                );
                let remedy =
                    "give the finest level first, and keep each cluster inside one cluster of the next";
                return Err(ReadError::new(path, Some(lines[node as usize]), problem, remedy));
            }
            grouping.assign(node, group);
        }
        coarser = Some(path);
    }
    Ok(grouping)
}

/// The cluster id of each node, and the line that it is on.
fn read_level(path: &Path, node_count: usize, progress: &Progress) -> Parsed<(Texts, Vec<u64>)> {
    let source = Source::File(path.into());
    let mut text = Text::open(&source, "", progress)?;
    let mut word = String::new();
    let line = text.next_word(&mut word)?.ok_or_else(|| Fault::at(1, "the file is empty", SYNTAX))?;
    if word.parse() != Ok(node_count) {
        return Err(Fault::at(
            line,
            format!("the file announces {} nodes, but the graph has {node_count}", quoted(&word)),
            SYNTAX,
        ));
    }
    let (mut ids, mut lines) = (Texts::default(), Vec::new());
    while let Some(line) = text.next_word(&mut word)? {
        ids.push(&word);
        lines.push(line);
    }
    if ids.len() != node_count {
        let line = lines.get(node_count).copied().unwrap_or(text.last_line());
        return Err(Fault::at(
            line,
            format!("the file has {} cluster ids for {node_count} nodes", ids.len()),
            SYNTAX,
        ));
    }
    Ok((ids, lines))
}
