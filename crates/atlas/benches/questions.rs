//! How long the explorer's questions take, and saving and reopening a project.
//!
//!     cargo bench -p orograph-atlas --bench questions -- /absolute/path/to/graph [NODE_TABLE]

use std::hint::black_box;
use std::time::Instant;

use orograph_atlas::{Atlas, Settings, write_project};
use orograph_formats::{Source, write_file};
use orograph_query::{SearchIndex, Table, TableKind, TableRequest};
use orograph_stage::Progress;

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const RUNS: usize = 5;

/// Prints the median time of some work, which gets the number of its run.
fn time<T>(name: &str, mut work: impl FnMut(usize) -> T) {
    let mut times = Vec::from_iter((0..RUNS).map(|run| {
        let start = Instant::now();
        let _dropped_later = black_box(work(run));
        start.elapsed()
    }));
    let first = times[0];
    times.sort();
    println!(
        "{name:34}{:7.0} ms, at first {:.0}",
        times[RUNS / 2].as_secs_f64() * 1e3,
        first.as_secs_f64() * 1e3
    );
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let mut atlas =
        Atlas::new(Source::File(arguments.next().unwrap_or("../../assets/bevy.graphml.gz".into()).into()));
    let (mut settings, progress) = (Settings::default(), Progress::default());
    settings.input.node_table = arguments.next().unwrap_or_default();
    let scene = atlas.scene(&settings, &progress)?;
    let (network, count) = (scene.network(), scene.content.ground.nodes.len());

    let label = network.graph.label(count as u32 / 2);
    time("index for searching", |_| SearchIndex::default().prepare(network.graph));
    let starts = [1, 2, 4, usize::MAX].map(|letters| String::from_iter(label.chars().take(letters)));
    for query in starts.iter().map(String::as_str).chain(["1", "e", "ar en", "example"]) {
        time(&format!("search `{query}`"), |_| network.search(query, 10, None));
    }
    for (kind, headings) in [
        (TableKind::Nodes, ["label", "degree"]),
        (TableKind::Edges, ["source", "target"]),
        (TableKind::Clusters, ["name", "size"]),
        (TableKind::Ties, ["source", "edges"]),
    ] {
        let (name, measures) = (TableKind::NAMES[kind as usize], vec![orograph_measure::Measure::Degree]);
        let request = TableRequest { kind, measures, has_clusters: true, has_attributes: true, level: 1 };
        time(&format!("table of {name}"), |_| Table::new(&network, None, None, &request, &progress));
        let table = Table::new(&network, None, None, &request, &progress)?;
        time(&format!("search {name}"), |_| table.clone().search(&network, "123"));
        for column in headings.into_iter().filter_map(|heading| table.column(heading)) {
            time(&format!("sort {name} by {}", column.heading), |_| {
                table.clone().sort(&network, column, true)
            });
        }
    }
    let id = &|run: usize| network.graph.ids.get(run * count / RUNS).to_owned();
    settings.path.from = id(RUNS - 1);
    let changes: [(&str, &dyn Fn(usize) -> String); 4] = [
        ("selection.nodes", id),
        ("path.to", id),
        ("filter.ranges", &|run| format!("degree={}..", 2 + run)),
        ("filter.core", &|run| (2 + run).to_string()),
    ];
    for (key, value) in changes {
        let mut changed = settings.clone();
        time(key, |run| {
            changed
                .set(key, &value(run))
                .map(|()| atlas.scene(&changed, &progress).expect("the change can be met"))
        });
    }

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("project.oro");
    time("save", |_| write_file(&path, |out| write_project(out, &scene)).expect("the folder has room"));
    let reopened = || Atlas::new(Source::File(path.clone()));
    time("reopen up to the layout", |_| {
        reopened().lay_out(&scene.settings, &progress).expect("the project is whole")
    });
    time("reopen up to the scene", |_| {
        reopened().scene(&scene.settings, &progress).expect("the project is whole")
    });
    println!("{:34}{:7.0} MB", "project", path.metadata()?.len() as f64 / 1e6);
    Ok(())
}
