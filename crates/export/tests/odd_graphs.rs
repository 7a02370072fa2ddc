//! Every view, clustering, layout and output, on graphs that have next to nothing to show.

use orograph_atlas::sections::{Clustering, LayoutMethod, ViewKind};
use orograph_atlas::{Atlas, Column, Graph, Progress, Settings, Source, Values};
use orograph_export::{FIGURE_EXTENSIONS, MODEL_EXTENSIONS};
use orograph_formats::GraphFormat;

/// One node, nodes with no edges, and many small components. Each has what any clustering and layout may ask for.
fn odd_graphs() -> [Atlas; 3] {
    let pieces = (0..60).flat_map(|piece| (1..piece % 4 + 1).map(move |step| [4 * piece, 4 * piece + step]));
    [(1, Vec::new()), (30, Vec::new()), (240, pieces.collect())].map(|(count, edges)| {
        let mut graph = Graph::from_edges(count, edges);
        let column = |name: &str, value: fn(u32) -> u32| {
            Column::new(name, Values::Numbers((0..count).map(|node| value(node).into()).collect()))
        };
        graph.node_columns = vec![
            column("x", |node| node % 16),
            column("y", |node| node / 16),
            column("kind", |node| node % 3),
        ];
        Atlas::of_graph("odd", graph, None).unwrap()
    })
}

fn settings(changes: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::default();
    for (key, value) in changes.iter().chain(&[("terrain.grid_power", "7")]) {
        settings.set(key, value).unwrap();
    }
    settings.cluster.columns.extend((settings.cluster.method == Clustering::Columns).then(|| "kind".into()));
    settings
}

#[test]
fn every_view_takes_every_clustering_and_layout() {
    let folder = tempfile::tempdir().unwrap();
    let clusterings = Clustering::NAMES.iter().map(|&name| ("cluster.method", name));
    for (mut atlas, view) in
        odd_graphs().iter().flat_map(|atlas| ViewKind::NAMES.iter().map(|view| (atlas.clone(), view)))
    {
        for change in
            clusterings.clone().chain(LayoutMethod::NAMES.iter().map(|&name| ("layout.method", name)))
        {
            let scene = atlas.scene(&settings(&[("view.kind", view), change]), &Progress::default());
            let (scene, path) = (
                scene.unwrap_or_else(|error| panic!("{view}, {change:?}: {error}")),
                folder.path().join("figure.svg"),
            );
            let count = scene.map().graph().node_count() as u32;
            assert!(
                (0..count).all(|node| scene.map().position(node).length() < 2.0),
                "{count} nodes, {view}, {change:?}"
            );
            orograph_export::write(&scene, &path, [320, 200]).unwrap();
            let figure = std::fs::read_to_string(path).unwrap();
            assert!(!figure.contains("NaN") && !figure.contains("inf"), "{count} nodes, {view}, {change:?}");
        }
    }
}

#[test]
fn every_view_has_every_output() {
    let folder = tempfile::tempdir().unwrap();
    for (mut atlas, view) in
        odd_graphs().iter().flat_map(|atlas| ViewKind::NAMES.iter().map(|view| (atlas.clone(), view)))
    {
        let scene = atlas.scene(&settings(&[("view.kind", view)]), &Progress::default()).unwrap();
        let count = scene.map().graph().node_count();
        let own: &[&str] = if *view == "landscape" { &["oro", "html"] } else { &["oro"] };
        for extension in [&FIGURE_EXTENSIONS[..], &MODEL_EXTENSIONS, &GraphFormat::EXTENSIONS, own].concat() {
            let path = folder.path().join("output").with_extension(extension);
            orograph_export::write(&scene, &path, [320, 200])
                .unwrap_or_else(|error| panic!("{count} nodes, {view}: {error}"));
            assert!(path.metadata().unwrap().len() > 0);
            // The nodes of a CSV or Parquet export are a table beside that of the edges, and no graph by themselves.
            if extension == "oro"
                || (GraphFormat::EXTENSIONS.contains(&extension) && !["csv", "parquet"].contains(&extension))
            {
                let read =
                    Atlas::new(Source::File(path)).load(&Settings::default(), &Progress::default()).unwrap();
                assert_eq!(read.document.graph.node_count(), count, "{view}, {extension}");
            }
        }
    }
}
