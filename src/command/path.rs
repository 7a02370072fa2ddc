use std::path::PathBuf;

use clap::Args;
use orograph_graph::Graph;
use orograph_query::{Hop, Route};

use super::options::Options;
use super::{WrongCall, terminal};

#[derive(Args)]
pub struct ShortestPath {
    /// The graph file, or - for standard input
    file: PathBuf,
    /// The id or the label of the first node
    from: String,
    /// The id or the label of the last node
    to: String,
    #[command(flatten)]
    options: Options,
}

impl ShortestPath {
    pub fn run(self) -> anyhow::Result<()> {
        if self.from.trim().is_empty() || self.to.trim().is_empty() {
            return Err(
                WrongCall("an end of the path is empty\ngive the id or the label of a node".into()).into()
            );
        }
        let ends = [("path.from", Some(self.from)), ("path.to", Some(self.to))];
        let (mut atlas, settings) = self.options.open(Some(&self.file), &ends)?;
        let survey = terminal::with_progress(|progress| atlas.unplaced_survey(&settings, false, progress))?;
        terminal::warn(atlas.source().path(), &survey.whole.report());
        let (file, graph) = (atlas.source().path().display(), survey.map.graph());
        let Some(route) = &*survey.route else {
            anyhow::bail!(
                "{file}: an end of the path is not in the graph on show\nsee hierarchy.alone, two_mode.keep and filter.relayout"
            );
        };
        let remedy = match () {
            () if settings.path.directed && !graph.directed.is_empty() => {
                "add --set path.directed=false to go against the arrows too"
            }
            () if survey.filter().is_some() => "a path uses only what passes the filter",
            () => "they are in different components",
        };
        print_route(route, graph)?.map_or(Ok(()), |missing| anyhow::bail!("{file}: {missing}\n{remedy}"))
    }
}

/// Prints the id, the label and the length so far of each node on a path. If there is none, it returns words that say so.
pub fn print_route(route: &Route, graph: &Graph) -> anyhow::Result<Option<String>> {
    let line = |hop: &Hop| {
        let [id, label] = [graph.ids.get(hop.node as usize), graph.label(hop.node)]
            .map(|text| text.replace(char::is_control, " "));
        format!("{id}\t{label}\t{}\n", hop.travelled)
    };
    terminal::print(&route.hops.iter().map(line).collect::<String>())?;
    let [from, to] = route.ends.map(|end| graph.label(end).escape_debug());
    Ok(route.hops.is_empty().then(|| format!("no path leads from {from} to {to}")))
}
