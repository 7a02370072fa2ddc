//! The stages in order. Each is a pure function of earlier results and its own settings, which are
//! its key: a change reruns the stages whose keys it touches, and no others.

use std::sync::Arc;

use orograph_cluster::{
    ClusterError, ClusterSettings, cluster, cluster_by_place, former_names, name_clusters,
};
use orograph_formats::{Document, InputSettings, ReadError, Source, read, read_cluster_files};
use orograph_graph::{Adjacency, Graph, Grouping, Hierarchy};
use orograph_heightfield::{HeightLayer, OwnLayers};
use orograph_layout::{Layout, LayoutError, LayoutMethod, LayoutSettings, lay_out, place_nodes};
use orograph_query::ClusterNames;
use orograph_scene::{SceneCache, SceneInput, View, build_scene};
use orograph_stage::{Memo, Progress, Same, StageError, same};
use rayon::prelude::*;

use crate::project::{self, Project};
use crate::survey::SurveyCache;
use crate::{Loaded, Map, Scene, SettingError, Settings, Survey, preview};
use orograph_formats::Format;
use orograph_layout::Draft;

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
    /// The parts of a graph that was built in code do not fit together.
    #[error("{0}")]
    Graph(String),
    /// No hierarchy could be built.
    #[error(transparent)]
    #[doc(hidden)]
    Cluster(#[from] ClusterError),
    /// No layout could be made.
    #[error(transparent)]
    #[doc(hidden)]
    Layout(#[from] LayoutError),
    /// A setting below the layout could not be met.
    #[error(transparent)]
    #[doc(hidden)]
    Stage(#[from] StageError),
}

/// One graph or project file, and the latest result of every stage. A clone shares the results.
#[derive(Debug, Clone)]
pub struct Atlas {
    source: Source,
    /// A graph that was built in code. Then the source is only its name.
    built: Option<Arc<Document>>,
    own_layers: OwnLayers,
    /// What stands in for a `view.aspect` of 0.
    aspect: f32,
    /// Whether `auto` stands for circles where it would for regions.
    prefers_circles: bool,
    /// What stands in for `view.kind`.
    view: Option<&'static dyn View>,
    stages: Stages,
}

#[derive(Debug, Clone, Default)]
struct Stages {
    /// What the source holds, if it is a project. It stands in for any stage whose settings it has.
    project: Option<Arc<Project>>,
    loaded: Memo<(InputSettings, Vec<String>), Loaded>,
    points: Points,
    hierarchy: Memo<(Same<Loaded>, ClusterSettings, Option<LayoutSettings>), Hierarchy>,
    layout: Memo<(Same<Hierarchy>, LayoutSettings), Layout>,
    cluster_names: Memo<Same<Hierarchy>, ClusterNames>,
    survey_cache: SurveyCache,
    scene: SceneCache,
}

/// Where the nodes are, for the layouts that need no clusters. Both clustering and layout may ask for it.
#[derive(Debug, Clone, Default)]
struct Points(Memo<(Same<Loaded>, LayoutSettings), Layout>);

impl Points {
    fn of(
        &mut self,
        loaded: &Arc<Loaded>,
        placing: &LayoutSettings,
        progress: &Progress,
    ) -> Result<Arc<Layout>, LayoutError> {
        self.0.get((same(loaded), placing.clone()), || {
            place_nodes(&loaded.document.graph, &loaded.adjacency, placing, progress)
        })
    }
}

impl Atlas {
    /// The pipeline of a graph file or a project. Nothing is read yet.
    pub fn new(source: Source) -> Self {
        Self {
            source,
            built: None,
            own_layers: OwnLayers::default(),
            aspect: 0.0,
            prefers_circles: false,
            view: None,
            stages: Stages::default(),
        }
    }

    /// The pipeline of a graph that was built in code. Any `groups` count as those of a file do. Of the `input`
    /// settings, only `keep_isolated` applies.
    pub fn of_graph(name: &str, graph: Graph, groups: Option<Grouping>) -> Result<Self, AtlasError> {
        graph.check(groups.as_ref()).map_err(|problem| AtlasError::Graph(format!("{name}: {problem}")))?;
        let mut document = Document::from(graph);
        document.groups = groups;
        Ok(Self { built: Some(document.into()), ..Self::new(Source::Memory(name.into(), Arc::default())) })
    }

    /// Adds a layer of your own to the height of the land. A project does not store it.
    pub fn add_height_layer(&mut self, layer: impl HeightLayer) {
        self.own_layers.0.push(Arc::new(layer));
    }

    /// Makes the enclosure and the treemap fill a picture of this size, unless `view.aspect` is set. Returns whether that
    /// changes their shape.
    pub fn fit_to(&mut self, size_px: glam::Vec2) -> bool {
        let old = std::mem::replace(&mut self.aspect, size_px.x / size_px.y);
        orograph_layout::Tile::window(old.into()) != orograph_layout::Tile::window(self.aspect.into())
    }

    fn view(&self, settings: &Settings) -> &'static dyn View {
        self.view.unwrap_or(settings.view.kind.view())
    }

    /// Where the graph comes from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The settings that were saved in the source, if it is a project. This reads only its start.
    pub fn saved_settings(&self) -> Result<Option<Settings>, ReadError> {
        if self.built.is_some() { Ok(None) } else { project::read_settings(&self.source) }
    }

    /// Runs the pipeline up to the layout.
    pub fn lay_out(&mut self, settings: &Settings, progress: &Progress) -> Result<Map, AtlasError> {
        let (loaded, hierarchy) = self.cluster(settings, progress)?;
        self.place(loaded, hierarchy, settings, progress, &mut |_, _| {})
    }

    /// Runs the whole pipeline.
    pub fn scene(&mut self, settings: &Settings, progress: &Progress) -> Result<Scene, AtlasError> {
        self.scene_with_preview(settings, progress, None)
    }

    /// Runs the pipeline up to names, selection, filter and path.
    pub fn survey(&mut self, settings: &Settings, progress: &Progress) -> Result<Survey, AtlasError> {
        self.survey_with_preview(settings, progress, None)
    }

    fn survey_with_preview(
        &mut self,
        settings: &Settings,
        progress: &Progress,
        on_preview: Option<&dyn Fn(Scene)>,
    ) -> Result<Survey, AtlasError> {
        let (loaded, hierarchy) = self.cluster(settings, progress)?;
        let project = self.stages.project.clone();
        let cluster_names = self.stages.cluster_names.keep(same(&hierarchy), || {
            progress.begin("Naming", 1);
            let graph = &loaded.document.graph;
            let names = || match project
                .as_ref()
                .filter(|project| Arc::ptr_eq(&project.map.hierarchy, &hierarchy))
            {
                Some(project) => project.names.clone(),
                None => name_clusters(graph, loaded.readable_labels.as_ref(), &loaded.adjacency, &hierarchy),
            };
            let (names, former) = rayon::join(names, || former_names(graph, &loaded.adjacency, &hierarchy));
            ClusterNames::new(graph, &hierarchy, names).with_former(former)
        });
        let on_preview = on_preview
            .filter(|_| hierarchy.nodes().len() >= preview::LEAST_NODES && self.view(settings).has_preview());
        let mut on_depth = |depth: u32, draft: Draft| {
            if let Some(show) = on_preview.filter(|_| depth == preview::DEPTH.min(hierarchy.depth())) {
                preview::scene(&loaded, &hierarchy, cluster_names.all(), draft, settings)
                    .into_iter()
                    .for_each(show);
            }
        };
        let map = self.place(loaded.clone(), hierarchy.clone(), settings, progress, &mut on_depth)?;
        Ok(self.stages.survey_cache.survey(map, &cluster_names, settings, progress)?)
    }

    fn place(
        &mut self,
        loaded: Arc<Loaded>,
        hierarchy: Arc<Hierarchy>,
        settings: &Settings,
        progress: &Progress,
        on_depth: &mut dyn FnMut(u32, Draft),
    ) -> Result<Map, AtlasError> {
        let Loaded { document, adjacency, .. } = &*loaded;
        let mut placing = settings.placing(self.view(settings));
        let needs_circles = self.prefers_circles || document.format == Format::Cgl;
        if needs_circles
            && (settings.layout.method, placing.method) == (LayoutMethod::Auto, LayoutMethod::Regions)
        {
            placing.method = LayoutMethod::Auto;
        }
        if let Some(project) =
            self.stages.project.as_ref().filter(|project| project.has_layout_for(settings, &placing))
        {
            return Ok(project.map.clone());
        }
        let Stages { layout, points, .. } = &mut self.stages;
        let layout = layout.get((same(&hierarchy), placing.clone()), || {
            if placing.method.is_free() {
                let placed = points.of(&loaded, &placing, progress)?;
                return Ok(placed.clustered(&hierarchy));
            }
            let keeps_stored =
                placing.method == LayoutMethod::Auto && settings.cluster.keeps_groups_of_graph();
            let stored = keeps_stored.then(|| document.stored_layout()).flatten();
            stored.map_or_else(
                || lay_out(&document.graph, adjacency, &hierarchy, &placing, progress, on_depth),
                Ok,
            )
        })?;
        Ok(Map { loaded, hierarchy, layout })
    }
}

// For Orograph's own crates.
#[doc(hidden)]
impl Atlas {
    /// Shows the graph in a view that is not in the list, whatever `view.kind` says.
    pub fn use_view(&mut self, view: &'static dyn View) {
        self.view = Some(view);
    }

    /// Makes `auto` stand for circles where it would for regions, since a `.cgl` file holds only those.
    pub fn prefer_circles(&mut self) {
        self.prefers_circles = true;
    }

    /// Runs the pipeline up to the graph.
    pub fn load(&mut self, settings: &Settings, progress: &Progress) -> Result<Arc<Loaded>, AtlasError> {
        settings.check()?;
        let files = &settings.cluster.files;
        if self.stages.project.is_none() && self.built.is_none() {
            self.stages.project = project::read(&self.source, progress)?.map(Arc::new);
        }
        let project = self.stages.project.as_deref();
        if let Some(Project { settings: saved, map, .. }) = project {
            if saved.input != settings.input {
                let remedy = "open the graph's own file to read it in another way";
                return Err(
                    StageError::setting("input", "a project holds its graph as it was read", remedy).into()
                );
            } else if saved.cluster.files == *files {
                return Ok(map.loaded.clone());
            }
        }
        self.stages.loaded.get((settings.input.clone(), files.clone()), || {
            let mut document =
                match project.map(|project| &project.map.loaded.document).or(self.built.as_deref()) {
                    Some(document) => document.clone(),
                    None => read(&self.source, &settings.input, progress)?,
                };
            let read_files = (!files.is_empty()).then(|| {
                read_cluster_files(files, &document.graph, &settings.input, &mut document.report, progress)
            });
            let mut cluster_files = read_files.transpose()?;
            if !settings.input.keep_isolated {
                document.drop_isolated(cluster_files.as_mut());
            }
            progress.begin("Linking", 1);
            let mut loaded = Loaded::new(document, cluster_files);
            let repeats =
                if project.is_none() { count_repeats(&loaded.document.graph, &loaded.adjacency) } else { 0 };
            loaded.document.report.add("edges repeat another, and add their weight to it", repeats, "");
            Ok(loaded)
        })
    }

    /// Runs the whole pipeline. If a large graph has to be laid out, `on_preview` gets its coarse
    /// island first.
    pub fn scene_with_preview(
        &mut self,
        settings: &Settings,
        progress: &Progress,
        on_preview: Option<&dyn Fn(Scene)>,
    ) -> Result<Scene, AtlasError> {
        let survey = self.survey_with_preview(settings, progress, on_preview)?;
        let project =
            self.stages.project.as_ref().filter(|project| project.settings.look.image == settings.look.image);
        let view = self.view(settings);
        let input = SceneInput {
            has_spatial_clusters: settings.placing_of_clusters(view).is_some(),
            aspect: if settings.view.aspect > 0.0 { settings.view.aspect } else { self.aspect },
            image: project.and_then(|project| project.image.as_ref()),
            ..survey.scene_input(settings, &self.own_layers, progress)
        };
        let content = build_scene(view, input, &mut self.stages.scene)?;
        settings.camera.bookmarked()?;
        Ok(Scene::new(survey, content, settings))
    }

    /// Runs the pipeline up to the hierarchy.
    pub fn cluster(
        &mut self,
        settings: &Settings,
        progress: &Progress,
    ) -> Result<(Arc<Loaded>, Arc<Hierarchy>), AtlasError> {
        let loaded = self.load(settings, progress)?;
        if let Some(project) =
            self.stages.project.as_ref().filter(|project| project.settings.gives_same_clusters(settings))
        {
            return Ok((loaded, project.map.hierarchy.clone()));
        }
        let Loaded { document, adjacency, cluster_files, .. } = &*loaded;
        // Groups in a file were most likely drawn together by whoever placed its nodes.
        let keeps_groups = document.groups.is_some() && settings.cluster.keeps_groups_of_graph();
        let placing = settings
            .placing_of_clusters(self.view(settings))
            .filter(|placing| placing.method.is_free() || !keeps_groups);
        let Stages { hierarchy, points, .. } = &mut self.stages;
        let hierarchy = hierarchy.get((same(&loaded), settings.cluster.clone(), placing.clone()), || {
            if let Some(placing) = placing {
                let placed = points.of(&loaded, &placing, progress)?;
                let points =
                    Vec::from_iter((0..adjacency.node_count() as u32).map(|node| placed.point(node)));
                return Ok(cluster_by_place(&points, &settings.cluster, progress)?);
            }
            cluster(
                &document.graph,
                adjacency,
                cluster_files.as_ref(),
                document.groups.as_ref(),
                &settings.cluster,
                progress,
            )
            .map_err(AtlasError::from)
        })?;
        Ok((loaded, hierarchy))
    }
}

/// The number of edges, loops aside, that have the ends and the direction of an earlier one.
fn count_repeats(graph: &Graph, adjacency: &Adjacency) -> usize {
    let proper = graph.edges.iter().enumerate().filter(|(_, [a, b])| a != b);
    let surplus = proper.clone().count() - adjacency.pair_count();
    if surplus == 0 || graph.directed.is_empty() {
        return surplus;
    }
    let mut keys: Vec<_> = proper.map(|(edge, _)| graph.course(edge)).collect();
    keys.par_sort_unstable();
    keys.array_windows().filter(|[first, second]| first == second).count()
}
