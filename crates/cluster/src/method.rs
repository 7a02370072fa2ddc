//! Runs the method of clustering that the settings ask for.

use glam::Vec3;
use orograph_graph::{Adjacency, Graph, Grouping, Hierarchy};
use orograph_stage::Progress;

use crate::modularity::{Level, Partition};
use crate::{ClusterError, ClusterSettings, Clustering, columns, louvain, recursive, spatial};

/// The modularity of the top-level clusters, by relative edge weights.
pub fn modularity(adjacency: &Adjacency, hierarchy: &Hierarchy) -> f64 {
    let tops = hierarchy.ranks().iter().map(|&rank| hierarchy.holder_at(1, rank)).collect();
    let partition = Partition::from_labels(tops, hierarchy.clusters().len());
    let merged = Progress::unwatched(|progress| Level::new(adjacency, 1.0).merge(&partition, progress));
    if adjacency.pair_count() == 0 { 0.0 } else { merged.modularity() }
}

/// Builds the hierarchy that the settings ask for. `from_files` holds the clusters of
/// `cluster.files` and `in_graph` the groups inside the graph's own file, if there are any.
pub fn cluster(
    graph: &Graph,
    adjacency: &Adjacency,
    from_files: Option<&Grouping>,
    in_graph: Option<&Grouping>,
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<Hierarchy, ClusterError> {
    let by_columns = || columns::group(graph, &settings.columns);
    let grouping = match (settings.method, from_files, in_graph) {
        (Clustering::Auto, Some(given), _) => given.clone(),
        (_, _, Some(given)) if settings.keeps_groups_of_graph() => given.clone(),
        (Clustering::Auto, ..) if !settings.columns.is_empty() => by_columns()?,
        (Clustering::Auto | Clustering::Leiden | Clustering::Balanced, ..) => {
            recursive::group(adjacency, settings, progress)?
        }
        (Clustering::Louvain, ..) => louvain::group(adjacency, settings, progress)?,
        (Clustering::Columns, ..) => by_columns()?,
        (Clustering::Spatial, ..) => return Err(ClusterError::NoPositions),
    };
    Ok(Hierarchy::new(grouping))
}

/// Builds a hierarchy from the position of each node alone.
pub fn cluster_by_place(
    points: &[Vec3],
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<Hierarchy, ClusterError> {
    Ok(Hierarchy::new(spatial::group(points, settings, progress)?))
}
