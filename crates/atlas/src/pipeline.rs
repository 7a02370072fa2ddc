//! The stages in order. Each is a pure function of earlier results and its own settings, which are
//! its key: a change reruns the stages whose keys it touches, and no others.

use std::sync::Arc;

use orograph_cluster::{ClusterError, ClusterSettings, cluster, name_clusters};
use orograph_formats::{InputSettings, ReadError, Source, read, read_cluster_files};
use orograph_graph::{Adjacency, Graph, Hierarchy, OwnedEdge};
use orograph_layout::{Layout, LayoutError, LayoutMethod, LayoutSettings, lay_out};
use orograph_scenery::{
    Bedrock, Borders, Drape, EdgeMarks, EdgeSettings, Legend, Look, LookSettings, NodeMarks, NodeSettings,
    Places, SceneryError, Terrain, TerrainSettings,
};
use orograph_stage::Progress;

use crate::memo::{Memo, Same, same};
use crate::products::subject;
use crate::{Clustered, Loaded, Map, Scene, SettingError, Settings};

/// Why the pipeline stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AtlasError {
    /// A setting is outside its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// A file could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// No hierarchy could be built.
    #[error(transparent)]
    Cluster(#[from] ClusterError),
    /// No layout could be made.
    #[error(transparent)]
    Layout(#[from] LayoutError),
    /// The scenery could not be made.
    #[error(transparent)]
    Scenery(#[from] SceneryError),
}

/// One graph file, and the latest result of every stage.
#[derive(Debug)]
pub struct Atlas {
    source: Source,
    triangle_budget: usize,
    stages: Stages,
}

#[derive(Debug, Default)]
struct Stages {
    loaded: Memo<(InputSettings, Vec<String>), Loaded>,
    hierarchy: Memo<(Same<Loaded>, ClusterSettings), Hierarchy>,
    layout: Memo<(Same<Hierarchy>, LayoutSettings), Layout>,
    clustered: Memo<Same<Hierarchy>, Clustered>,
    bedrock: Memo<(Same<Layout>, u32), Bedrock>,
    terrain: Memo<(Same<Bedrock>, TerrainSettings, usize), Terrain>,
    places: Memo<Same<Terrain>, Places>,
    look: Memo<LookSettings, Look>,
    drape: Memo<(Same<Layout>, String, Vec<String>), Option<Drape>>,
    borders: Memo<Same<Layout>, Borders>,
    nodes: Memo<(Same<Layout>, NodeSettings), NodeMarks>,
    edges: Memo<(Same<NodeMarks>, EdgeSettings), EdgeMarks>,
    lifts: Memo<(Same<EdgeMarks>, Same<Terrain>), Vec<f32>>,
}

impl Atlas {
    /// A pipeline that has not run yet.
    pub fn new(source: Source) -> Self {
        Self { source, triangle_budget: 300_000, stages: Stages::default() }
    }

    /// Where the graph comes from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Sets about how many triangles the terrain may have, which depends on the adapter.
    pub fn set_triangle_budget(&mut self, triangles: usize) {
        self.triangle_budget = triangles;
    }

    /// Runs the pipeline up to the graph.
    pub fn load(&mut self, settings: &Settings, progress: &Progress) -> Result<Arc<Loaded>, AtlasError> {
        settings.check()?;
        let files = &settings.cluster.files;
        self.stages.loaded.get((settings.input.clone(), files.clone()), || {
            let mut document = read(&self.source, &settings.input, progress)?;
            let read_files =
                (!files.is_empty()).then(|| read_cluster_files(files, &document.graph, progress));
            let mut cluster_files = read_files.transpose()?;
            if !settings.input.keep_isolated {
                document.drop_isolated(cluster_files.as_mut());
            }
            let adjacency = Adjacency::of(&document.graph);
            let repeats = count_repeats(&document.graph, &adjacency);
            document.report.add("edges repeat another, and add their weight to it", repeats, "");
            Ok(Loaded { document, adjacency, cluster_files, measures: Default::default() })
        })
    }

    /// Runs the pipeline up to the layout.
    pub fn lay_out(&mut self, settings: &Settings, progress: &Progress) -> Result<Map, AtlasError> {
        let loaded = self.load(settings, progress)?;
        let Loaded { document, adjacency, cluster_files, .. } = &*loaded;
        let hierarchy = self.stages.hierarchy.get((same(&loaded), settings.cluster.clone()), || {
            cluster(
                &document.graph,
                adjacency,
                cluster_files.as_ref(),
                document.groups.as_ref(),
                &settings.cluster,
                progress,
            )
        })?;
        let layout = self.stages.layout.get((same(&hierarchy), settings.layout.clone()), || {
            let keeps_stored =
                settings.layout.method == LayoutMethod::Auto && settings.cluster.keeps_groups_of_graph();
            let stored = keeps_stored.then(|| document.stored_layout(&hierarchy)).flatten();
            stored.map_or_else(
                || lay_out(&document.graph, adjacency, &hierarchy, &settings.layout, progress),
                Ok,
            )
        })?;
        Ok(Map { loaded, hierarchy, layout })
    }

    /// Runs the whole pipeline.
    pub fn scene(&mut self, settings: &Settings, progress: &Progress) -> Result<Scene, AtlasError> {
        let map = self.lay_out(settings, progress)?;
        let (stages, layout) = (&mut self.stages, &map.layout);
        let clustered = stages.clustered.get(same(&map.hierarchy), || {
            progress.begin("Naming", 1);
            let (graph, adjacency, hierarchy) =
                (&map.loaded.document.graph, &map.loaded.adjacency, &map.hierarchy);
            infallible(Clustered {
                names: name_clusters(graph, adjacency, hierarchy),
                edges: OwnedEdge::all(graph, hierarchy),
            })
        })?;
        let subject = subject(&map, &clustered);

        let budget = self.triangle_budget;
        let resolution = settings.terrain.resolution;
        let bedrock = stages
            .bedrock
            .get((same(layout), resolution), || infallible(Bedrock::new(&subject, resolution)))?;
        let terrain_key = (same(&bedrock), settings.terrain.clone(), budget);
        let terrain = stages
            .terrain
            .get(terrain_key, || Terrain::new(&subject, &bedrock, &settings.terrain, budget, progress))?;
        let places = stages.places.get(same(&terrain), || infallible(Places::new(&subject, &terrain)))?;
        let look = stages.look.get(settings.look.clone(), || Look::new(&settings.look))?;
        let drape_key = (same(layout), settings.look.image.clone(), settings.look.image_bounds.clone());
        let drape = stages.drape.get(drape_key, || Drape::new(&settings.look, layout))?;
        let nodes = stages
            .nodes
            .get((same(layout), settings.nodes.clone()), || NodeMarks::new(&subject, &settings.nodes))?;
        let borders =
            stages.borders.get(same(layout), || infallible(Borders::new(&subject, &nodes.cluster_colors)))?;
        let edges = stages.edges.get((same(&nodes), settings.edges.clone()), || {
            EdgeMarks::new(&subject, &nodes, &settings.edges)
        })?;
        let lifts = stages.lifts.get((same(&edges), same(&terrain)), || infallible(edges.lifts(&terrain)))?;
        let legend = if settings.look.legend {
            Legend::new(&terrain, &look, drape.is_some(), &nodes, &edges)
        } else {
            Legend::default()
        };
        Ok(Scene {
            settings: settings.clone(),
            map,
            clustered,
            terrain,
            places,
            look,
            drape,
            borders,
            nodes,
            edges,
            lifts,
            legend,
        })
    }
}

/// The number of edges, loops aside, that have the ends and the direction of an earlier one.
fn count_repeats(graph: &Graph, adjacency: &Adjacency) -> usize {
    let proper = graph.edges.iter().enumerate().filter(|(_, [a, b])| a != b);
    let surplus = proper.clone().count() - adjacency.pair_count();
    if surplus == 0 || graph.directed.is_empty() {
        return surplus;
    }
    let mut keys: Vec<_> = proper
        .map(|(edge, &[a, b])| (a.min(b), a.max(b), graph.is_directed(edge).then_some(a < b)))
        .collect();
    keys.sort_unstable();
    keys.array_windows().filter(|[first, second]| first == second).count()
}

fn infallible<T>(product: T) -> Result<T, AtlasError> {
    Ok(product)
}
