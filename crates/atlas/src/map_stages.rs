//! The stages from a graph to its map: clusters, their names, and the layout. A project stands in for those whose settings it has.

use std::sync::Arc;

use orograph_cluster::{
    ClusterSettings, cluster, cluster_by_place, former_names, may_be_refined, name_clusters,
};
use orograph_formats::{Document, Format};
use orograph_graph::{Grouping, Hierarchy};
use orograph_layout::{Draft, Layout, LayoutError, LayoutMethod, LayoutSettings, lay_out, place_nodes};
use orograph_query::ClusterNames;
use orograph_scene::View;
use orograph_stage::{Cancelled, Memo, Progress, Same, same};

use crate::Settings;
use crate::error::AtlasError;
use crate::products::{Loaded, Map};
use crate::project::Project;
use crate::references::References;

/// The latest result of each of them for one graph.
#[derive(Debug, Clone, Default)]
pub struct MapStages {
    points: Points,
    hierarchy: Memo<(Same<Loaded>, ClusterSettings, Option<LayoutSettings>), Hierarchy>,
    layout: Memo<(Same<Hierarchy>, LayoutSettings), Layout>,
    cluster_names: Memo<Same<Hierarchy>, ClusterNames>,
    /// The one cluster of a graph that has not been clustered.
    flat: Memo<Same<Loaded>, (Arc<Hierarchy>, Arc<ClusterNames>)>,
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

/// What those stages run on.
#[derive(Clone, Copy)]
pub struct MapInput<'a> {
    pub loaded: &'a Arc<Loaded>,
    /// The project, if it holds that very graph.
    pub project: Option<&'a Project>,
    pub settings: &'a Settings,
    pub view: &'static dyn View,
    pub progress: &'a Progress,
}

impl MapStages {
    pub fn cluster(&mut self, input: MapInput) -> Result<Arc<Hierarchy>, AtlasError> {
        let MapInput { loaded, settings, progress, .. } = input;
        if let Some(project) = input.project.filter(|project| project.settings.gives_same_clusters(settings))
        {
            return Ok(project.map.hierarchy.clone());
        }
        let Loaded { document, adjacency, cluster_files, .. } = &**loaded;
        // Groups in a file were most likely drawn together by whoever placed its nodes.
        let keeps_groups = document.groups.is_some() && settings.cluster.keeps_groups_of_graph();
        let placing = settings
            .placing_of_clusters(input.view)
            .filter(|placing| placing.method.is_free() || !keeps_groups);
        self.hierarchy.get((same(loaded), settings.cluster.clone(), placing.clone()), || {
            if let Some(placing) = placing {
                let placed = self.points.of(loaded, &placing, progress)?;
                let points =
                    Vec::from_iter((0..adjacency.node_count() as u32).map(|node| placed.point(node)));
                return Ok(cluster_by_place(&points, &settings.cluster, progress)?);
            }
            let by = |own: &ClusterSettings| {
                cluster(
                    &document.graph,
                    adjacency,
                    cluster_files.as_ref(),
                    document.groups.as_ref(),
                    own,
                    progress,
                )
            };
            let (hierarchy, references) = (by(&settings.cluster)?, References::of(settings));
            if references.is_empty() || !may_be_refined(adjacency, &hierarchy, &settings.cluster) {
                return Ok(hierarchy);
            }
            // Releases without `cluster.refine_weak` found other clusters, and what was written for those must still find them.
            let unknown_in = |own: &Hierarchy| {
                name_all(loaded, own, None, progress).map(|names| references.unknown_count(&names))
            };
            let (unknown, mut unrefined) = (unknown_in(&hierarchy)?, settings.cluster.clone());
            unrefined.refine_weak = false;
            Ok(match (unknown > 0).then(|| by(&unrefined)).transpose()? {
                Some(earlier) if unknown_in(&earlier)? < unknown => earlier,
                _ => hierarchy,
            })
        })
    }

    pub fn name(
        &mut self,
        input: MapInput,
        hierarchy: &Arc<Hierarchy>,
    ) -> Result<Arc<ClusterNames>, Cancelled> {
        let stored = input.project.filter(|project| Arc::ptr_eq(&project.map.hierarchy, hierarchy));
        let stored = stored.map(|project| &project.names[..]);
        self.cluster_names.get(same(hierarchy), || name_all(input.loaded, hierarchy, stored, input.progress))
    }

    /// A map with no layout and the names of its clusters. Unless it `needs_clusters`, it has only the root.
    pub fn unplaced(
        &mut self,
        input: MapInput,
        needs_clusters: bool,
    ) -> Result<(Map, Arc<ClusterNames>), AtlasError> {
        let graph = &input.loaded.document.graph;
        let (hierarchy, names) = if needs_clusters {
            let hierarchy = self.cluster(input)?;
            (hierarchy.clone(), self.name(input, &hierarchy)?)
        } else {
            let flat = self.flat.keep(same(input.loaded), || {
                let hierarchy = Hierarchy::new(Grouping::new(graph.node_count()));
                let names = ClusterNames::new(graph, &hierarchy, vec![String::new()]);
                (hierarchy.into(), names.into())
            });
            (*flat).clone()
        };
        Ok((Map::unplaced(input.loaded.clone(), hierarchy), names))
    }

    /// Lays the graph out. If it `prefers_circles`, `auto` stands for those where it would for regions.
    pub fn place(
        &mut self,
        input: MapInput,
        hierarchy: Arc<Hierarchy>,
        prefers_circles: bool,
        on_depth: &mut dyn FnMut(u32, Draft),
    ) -> Result<Map, LayoutError> {
        let MapInput { loaded, settings, progress, .. } = input;
        let Loaded { document, adjacency, .. } = &**loaded;
        let mut placing = settings.placing(input.view);
        let needs_circles = prefers_circles || document.format == Format::Cgl;
        if needs_circles
            && (settings.layout.method, placing.method) == (LayoutMethod::Auto, LayoutMethod::Regions)
        {
            placing.method = LayoutMethod::Auto;
        }
        if let Some(project) = input.project.filter(|project| project.has_layout_for(settings, &placing)) {
            return Ok(project.map.clone());
        }
        let layout = self.layout.get((same(&hierarchy), placing.clone()), || {
            if placing.method.is_free() {
                return Ok(self.points.of(loaded, &placing, progress)?.clustered(&hierarchy));
            }
            let keeps_stored =
                placing.method == LayoutMethod::Auto && settings.cluster.keeps_groups_of_graph();
            let stored = keeps_stored.then(|| document.stored_layout()).flatten();
            stored.map_or_else(
                || lay_out(&document.graph, adjacency, &hierarchy, &placing, progress, on_depth),
                Ok,
            )
        })?;
        Ok(Map { loaded: loaded.clone(), hierarchy, layout })
    }
}

/// The names and keys of the clusters. A project has `stored` the names that show.
fn name_all(
    loaded: &Loaded,
    hierarchy: &Hierarchy,
    stored: Option<&[String]>,
    progress: &Progress,
) -> Result<ClusterNames, Cancelled> {
    progress.begin("Naming", 1);
    let Loaded { document: Document { graph, .. }, readable_labels, adjacency, .. } = loaded;
    let names = || match stored {
        Some(names) => Ok(names.into()),
        None => name_clusters(graph, readable_labels.as_ref(), adjacency, hierarchy, progress),
    };
    let (names, former) = rayon::join(names, || former_names(graph, adjacency, hierarchy, progress));
    Ok(ClusterNames::new(graph, hierarchy, names?).with_former(former?))
}
