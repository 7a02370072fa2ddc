//! The tables of a survey: those of `orograph measure`, with positions and the numbers of clusters.

use glam::Vec3;
use orograph_atlas::{Survey, Thing};
use orograph_graph::{Column, Hierarchy, Values};
use orograph_measure::Measure;
use orograph_query::{Table, TableKind, TableRequest};
use orograph_stage::Progress;

use crate::arrow::Columns;
use crate::error::Error;

/// The measures that are quick on any graph.
const QUICK: [Measure; 7] = {
    use Measure::*;
    [Degree, Indegree, Outdegree, Strength, PageRank, Coreness, Clustering]
};
/// The computed columns that count something. Others hold floats even where all their values happen to be whole.
const COUNTS: [&str; 8] =
    ["degree", "indegree", "outdegree", "coreness", "component", "size", "edges_inside", "edges_out"];

/// The node, edge or cluster in each row, and the columns.
fn query(
    survey: &Survey,
    kind: TableKind,
    measures: Vec<Measure>,
    level: u32,
    progress: &Progress,
) -> Result<(Vec<u32>, Vec<Column>), Error> {
    let request = TableRequest { kind, measures, has_clusters: false, has_attributes: false, level };
    let network = survey.network();
    let mut table = Table::new(&network, survey.filter(), None, &request, progress)?;
    // A comparison sorts nodes by their change, and positions go by the graph's order.
    if kind == TableKind::Nodes {
        table.rows.sort_unstable();
    }
    let columns = table.to_columns(&network);
    Ok((table.rows, columns))
}

fn push_computed(columns: &mut Columns, computed: impl IntoIterator<Item = Column>) {
    for column in computed {
        let is_count = COUNTS.contains(&column.name.as_str());
        columns.push(column, is_count);
    }
}

fn push_points(columns: &mut Columns, survey: &Survey, points: impl Iterator<Item = Vec3> + Clone) {
    let dimensions = if survey.map().layout.is_spatial() { 3 } else { 2 };
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate().take(dimensions) {
        columns.push_reals(name, points.clone().map(|point| point[axis]));
    }
}

pub fn nodes(survey: &Survey, progress: &Progress) -> Result<Columns, Error> {
    let (network, mut columns) = (survey.network(), Columns::default());
    let quick = QUICK.into_iter().filter(|measure| measure.applies_to(network.graph)).collect();
    let (rows, mut computed) = query(survey, TableKind::Nodes, quick, 1, progress)?;
    let (nodes, measured) = (rows.iter().copied(), computed.split_off(2));
    // The id and the label.
    push_computed(&mut columns, computed);
    push_points(&mut columns, survey, nodes.clone().map(|node| survey.map().position(node)));
    let tops = nodes.clone().map(|node| network.holder_of(1, node));
    columns.push_integers("cluster", tops.clone().map(Some));
    columns.push_texts("cluster_name", tops.map(|cluster| network.name(Thing::Cluster(cluster))));
    columns.push_integers("lowest_cluster", nodes.map(|node| Some(network.hierarchy.home_of(node))));
    push_computed(&mut columns, measured);
    network.graph.node_columns.iter().for_each(|column| columns.push(column.select(&rows), true));
    Ok(columns)
}

pub fn measures(survey: &Survey, measures: Vec<Measure>, progress: &Progress) -> Result<Columns, Error> {
    let mut columns = Columns::default();
    push_computed(&mut columns, query(survey, TableKind::Nodes, measures, 1, progress)?.1);
    Ok(columns)
}

pub fn edges(survey: &Survey, progress: &Progress) -> Result<Columns, Error> {
    let mut columns = Columns::default();
    for column in query(survey, TableKind::Edges, Vec::new(), 1, progress)?.1 {
        let may_be_whole = column.name != "weight";
        columns.push(column, may_be_whole);
    }
    Ok(columns)
}

/// The clusters of all levels. A graph that was not divided has the root as its one cluster.
pub fn clusters(survey: &Survey, progress: &Progress) -> Result<Columns, Error> {
    let (map, hierarchy) = (survey.map(), survey.map().hierarchy());
    let (mut clusters, mut computed) = (Vec::new(), Vec::<Column>::new());
    for level in 1..=hierarchy.depth().max(1) {
        let (rows, own) = query(survey, TableKind::Clusters, Vec::new(), level, progress)?;
        // A level also lists the lowest clusters above it.
        let is_new = |&place: &u32| level == 1 || hierarchy.cluster(rows[place as usize]).depth == level;
        let places = Vec::from_iter((0..rows.len() as u32).filter(is_new));
        clusters.extend(places.iter().map(|&place| rows[place as usize]));
        for column in own.iter().filter(|column| column.name != "parent").map(|column| column.select(&places))
        {
            match computed.iter_mut().find(|known| known.name == column.name) {
                Some(known) => append(&mut known.values, column.values),
                None => computed.push(column),
            }
        }
    }
    let (clusters, mut columns) = (clusters.iter().copied(), Columns::default());
    let parents = clusters.clone().map(|cluster| hierarchy.cluster(cluster).parent);
    columns.push_integers("id", clusters.clone().map(Some));
    columns.push_integers("parent", parents.map(|parent| (parent != Hierarchy::ROOT).then_some(parent)));
    columns.push_integers(
        "level",
        clusters.clone().map(|cluster| Some(hierarchy.cluster(cluster).depth.max(1))),
    );
    push_points(&mut columns, survey, clusters.clone().map(|cluster| map.extent(cluster).0));
    columns.push_reals("radius", clusters.map(|cluster| map.extent(cluster).1));
    push_computed(&mut columns, computed);
    Ok(columns)
}

fn append(values: &mut Values, more: Values) {
    match (values, more) {
        (Values::Numbers(numbers), Values::Numbers(more)) => numbers.extend(more),
        (Values::Texts(texts), Values::Texts(more)) => more.iter().for_each(|text| texts.push(text)),
        (Values::Flags(flags), Values::Flags(more)) => flags.extend(more),
        _ => unreachable!("a column has the same type on every level"),
    }
}
