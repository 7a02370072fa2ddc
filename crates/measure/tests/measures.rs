//! Known values, and each fast algorithm against its definition. `scripts/interop` also compares all of them with igraph.

use std::sync::Arc;

use orograph_graph::{Adjacency, Graph, Grouping, Hierarchy};
use orograph_measure::{
    Estimate, Measure, MeasureSettings, Measured, Measures, Quantity, Structure, Subgraph,
};
use orograph_stage::{Progress, StageError};
use proptest::prelude::*;

/// A triangle 0-1-2, a tail 2-3-4 and a lone node.
fn kite() -> Graph {
    Graph::from_edges(6, vec![[0, 1], [1, 2], [2, 0], [2, 3], [3, 4]])
}

/// The first three nodes, and all others.
fn halves(count: usize) -> Arc<Hierarchy> {
    let mut grouping = Grouping::new(count);
    let groups = ["a", "b"].map(|name| grouping.add_group(Grouping::ROOT, name));
    (0..count as u32).for_each(|node| grouping.assign(node, groups[usize::from(node > 2)]));
    Hierarchy::new(grouping).into()
}

fn try_measure(
    graph: &Graph,
    quantity: impl Into<Quantity>,
    settings: &MeasureSettings,
    progress: &Progress,
) -> Result<Arc<Measured>, StageError> {
    let subgraph = Subgraph { graph, adjacency: &Adjacency::of(graph), kept: None };
    Measures::default().get(quantity.into(), subgraph, settings, &halves(graph.node_count()), progress)
}

fn measure_with(graph: &Graph, quantity: impl Into<Quantity>, settings: &MeasureSettings) -> Vec<f64> {
    try_measure(graph, quantity, settings, &Progress::default()).unwrap().values.clone()
}

fn measure(graph: &Graph, quantity: impl Into<Quantity>) -> Vec<f64> {
    measure_with(graph, quantity, &MeasureSettings::default())
}

fn settings(directed: bool, weighted: bool, samples: u32) -> MeasureSettings {
    let mut settings = MeasureSettings::default();
    (settings.directed, settings.weighted, settings.samples) = (directed, weighted, samples);
    settings
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near =
        |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-8 * b.abs().max(1.0) || (a.is_nan() && b.is_nan());
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?} is not {expected:?}"
    );
}

fn lattice(side: u32) -> Graph {
    let edges = (0..side * side).flat_map(|node| {
        [(node % side > 0).then(|| [node - 1, node]), (node >= side).then(|| [node - side, node])]
    });
    Graph::from_edges(side * side, edges.flatten().collect())
}

#[test]
fn known_values() {
    let graph = kite();
    assert_eq!(measure(&graph, Measure::Degree), [2.0, 2.0, 3.0, 2.0, 1.0, 0.0]);
    assert_eq!(measure(&graph, Measure::Coreness), [2.0, 2.0, 2.0, 1.0, 1.0, 0.0]);
    assert_eq!(measure(&graph, Measure::Clustering), [1.0, 1.0, 1.0 / 3.0, 0.0, 0.0, 0.0]);
    assert_eq!(measure(&graph, Measure::Component), [1.0, 1.0, 1.0, 1.0, 1.0, 2.0]);
    assert_eq!(measure(&graph, Measure::Betweenness), [0.0, 0.0, 4.0, 3.0, 0.0, 0.0]);
    assert_eq!(measure(&graph, Quantity::EdgeBetweenness), [1.0, 3.0, 3.0, 6.0, 4.0]);
    assert_near(
        &measure(&graph, Measure::Closeness),
        &[4.0 / 7.0, 4.0 / 7.0, 0.8, 4.0 / 6.0, 4.0 / 9.0, f64::NAN],
    );
    assert_near(&measure(&graph, Measure::Participation), &[0.0, 0.0, 4.0 / 9.0, 0.5, 0.0, 0.0]);
    assert_near(&measure(&graph, Quantity::PathLengths), &[3.0, 1.7]);

    let adjacency = Adjacency::of(&graph);
    let structure =
        Structure::new(Subgraph { graph: &graph, adjacency: &adjacency, kept: None }, false, false).unwrap();
    assert_near(
        &[structure.density(), structure.assortativity(), structure.modularity(&halves(6))],
        &[1.0 / 3.0, -1.0 / 9.0, 0.22],
    );
}

#[test]
fn slow_measures_can_be_cancelled() {
    let progress = Progress::default();
    progress.cancel();
    for slow in [
        Measure::PageRank,
        Measure::Coreness,
        Measure::Clustering,
        Measure::Eigenvector,
        Measure::Closeness,
        Measure::Betweenness,
    ] {
        let result = try_measure(&kite(), slow, &MeasureSettings::default(), &progress);
        assert!(matches!(result, Err(StageError::Cancelled(_))), "{slow:?}");
    }
}

#[test]
fn weights_are_in_the_units_of_the_file_and_must_suit_the_measure() {
    let mut graph = Graph::from_edges(3, vec![[0, 1], [1, 0], [1, 2], [2, 2]]);
    graph.weights = vec![700.0, 28.0, 364.0, -5.0];
    assert_eq!(measure(&graph, Measure::Strength), [728.0, 1092.0, 364.0]);
    assert_eq!(measure_with(&graph, Quantity::PathLengths, &settings(false, true, 0))[0], 392.0);
    graph.weights[2] = 0.0;
    let error =
        try_measure(&graph, Measure::Closeness, &settings(false, true, 0), &Progress::default()).unwrap_err();
    assert!(error.to_string().contains("from 1 to 2 has the weight 0"), "{error}");
}

#[test]
fn eigenvectors_match_their_closed_forms() {
    let mut star = Graph::from_edges(4, vec![[0, 1], [0, 2], [0, 3]]);
    let (hub, leaf) = ((0.15 / 4.0) * (1.0 + 0.85 * 3.0) / (1.0 - 0.85 * 0.85), 3f64.sqrt().recip());
    assert_near(&measure(&star, Measure::PageRank)[..1], &[hub]);
    assert_near(&measure(&star, Measure::Eigenvector), &[1.0, leaf, leaf, leaf]);
    star.directed = vec![true; 3];
    star.weights = vec![1e-200; 3];
    assert_near(&measure_with(&star, Measure::Hub, &settings(false, true, 0)), &[1.0, 0.0, 0.0, 0.0]);
    assert_near(&measure(&star, Measure::Authority), &[0.0, 1.0, 1.0, 1.0]);
    assert_near(&measure_with(&star, Measure::Eigenvector, &settings(true, false, 0)), &[0.0, 1.0, 1.0, 1.0]);

    let wave = |place: u32| (f64::from(place + 1) * std::f64::consts::PI / 62.0).sin();
    let expected = Vec::from_iter((0..61 * 61).map(|node| wave(node % 61) * wave(node / 61)));
    assert_near(&measure(&lattice(61), Measure::Eigenvector), &expected);
}

#[test]
fn more_paths_than_a_float_can_count_still_give_the_right_betweenness() {
    // Diamonds in a row: each doubles the number of paths.
    let edges = (0..1100)
        .flat_map(|diamond| [[0, 1], [0, 2], [1, 3], [2, 3]].map(|ends| ends.map(|end| 3 * diamond + end)));
    let graph = Graph::from_edges(3301, edges.collect());
    let found = measure(&graph, Measure::Betweenness);
    assert_near(
        &[found[1], found[1650], found[1651]],
        &[3298.0 / 2.0, 1650.0 * 1650.0 + 1.0, 1651.0 * 1648.0 / 2.0],
    );
    let on_edges: f64 = measure(&graph, Quantity::EdgeBetweenness).iter().sum();
    assert_near(&[on_edges], &[found.iter().sum::<f64>() + 3301.0 * 3300.0 / 2.0]);
}

#[test]
fn a_sample_is_marked_near_the_truth_and_spares_small_components() {
    let mut graph = lattice(30);
    ["a", "b", "c"].into_iter().for_each(|id| graph.ids.push(id));
    graph.edges.extend([[900, 901], [901, 902]]);
    for quantity in [Measure::Betweenness, Measure::Closeness, Measure::Harmonic] {
        let [exact, sampled] = [900, 300].map(|samples| {
            try_measure(&graph, quantity, &settings(false, false, samples), &Progress::default()).unwrap()
        });
        assert_eq!([exact.estimate, sampled.estimate], [None, Some(Estimate::Sampled(300))]);
        assert_eq!(exact.values[900..], sampled.values[900..]);
        let error: f64 = exact.values.iter().zip(&sampled.values).map(|(a, b)| (a - b).abs()).sum();
        assert!(error > 0.0 && error < 0.15 * exact.values.iter().sum::<f64>(), "{quantity:?}");
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let graph = lattice(50);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Vec::from_iter(Measure::all().map(|own| measure(&graph, own))))
    });
    assert!(one == three);
}

const COUNT: usize = 9;
type Matrix = [[f64; COUNT]; COUNT];

/// The distance and the number of shortest paths from each node to each, by Floyd and Warshall.
fn all_pairs(mut distances: Matrix) -> (Matrix, Matrix) {
    let mut paths = distances.map(|row| row.map(|length| f64::from(length.is_finite())));
    for (via, from, to) in
        (0..COUNT.pow(3)).map(|index| (index / COUNT / COUNT, index / COUNT % COUNT, index % COUNT))
    {
        let through = distances[from][via] + distances[via][to];
        if via != from && via != to && through <= distances[from][to] {
            let kept = if through < distances[from][to] { 0.0 } else { paths[from][to] };
            (distances[from][to], paths[from][to]) = (through, kept + paths[from][via] * paths[via][to]);
        }
    }
    (distances, paths)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(200) })]

    #[test]
    fn path_measures_follow_their_definitions(edges in prop::collection::vec((0u32..9, 0u32..9, 1u8..4, any::<bool>()), 1..30), directed: bool, weighted: bool) {
        let mut graph = Graph::from_edges(COUNT as u32, edges.iter().map(|&(a, b, ..)| [a, b]).collect());
        (graph.weights, graph.directed) = edges.iter().map(|&(.., weight, is_directed)| (f64::from(weight), is_directed)).unzip();
        let mut direct: Matrix = std::array::from_fn(|from| std::array::from_fn(|to| if from == to { 0.0 } else { f64::INFINITY }));
        let ways = |&(a, b, _, is_directed): &(u32, u32, u8, bool)| [(a as usize, b as usize), (b as usize, a as usize)].into_iter().take(if directed && is_directed { 1 } else { 2 });
        for edge in &edges {
            ways(edge).for_each(|(from, to)| direct[from][to] = direct[from][to].min(if weighted { edge.2.into() } else { 1.0 }));
        }
        let ((distances, paths), settings) = (all_pairs(direct), settings(directed, weighted, 0));
        let through = |tail: usize, head: usize, skips_ends: bool| {
            let pairs = (0..COUNT * COUNT).map(|index| (index / COUNT, index % COUNT)).filter(|&(from, to)| paths[from][to] > 0.0 && !(skips_ends && (from == tail || to == tail)));
            let on_way = pairs.filter(|&(from, to)| distances[from][tail] + direct[tail][head] + distances[head][to] == distances[from][to]);
            on_way.map(|(from, to)| paths[from][tail] * paths[head][to] / paths[from][to]).sum::<f64>() / if directed { 1.0 } else { 2.0 }
        };
        assert_near(&measure_with(&graph, Measure::Betweenness, &settings), &Vec::from_iter((0..COUNT).map(|node| through(node, node, true))));
        let on_edges = edges.iter().map(|edge| ways(edge).filter(|(a, b)| a != b).map(|(a, b)| through(a, b, false)).sum());
        assert_near(&measure_with(&graph, Quantity::EdgeBetweenness, &settings), &Vec::from_iter(on_edges));
        let reached = distances.map(|row| Vec::from_iter(row.into_iter().filter(|distance| distance.is_normal())));
        assert_near(&measure_with(&graph, Measure::Closeness, &settings), &reached.each_ref().map(|own| own.len() as f64 / own.iter().sum::<f64>()));
        assert_near(&measure_with(&graph, Measure::Harmonic, &settings), &reached.map(|own| own.iter().map(|distance| distance.recip()).sum::<f64>() / 8.0));

        let adjacency = Adjacency::of(&graph);
        let structure = Structure::new(Subgraph { graph: &graph, adjacency: &adjacency, kept: None }, directed, false).unwrap();
        let firsts = (0..COUNT).filter(|&node| (0..node).all(|other| paths[node][other] * paths[other][node] == 0.0));
        prop_assert_eq!(structure.strong_component_count(), firsts.count());
    }

    #[test]
    fn a_subgraph_measures_as_a_graph_of_its_own(edges in prop::collection::vec((0u32..9, 0u32..9, any::<bool>()), 1..30), nodes: [bool; 9], directed: bool) {
        let mut graph = Graph::from_edges(9, edges.iter().map(|&(a, b, _)| [a, b]).collect());
        graph.directed = vec![true; edges.len()];
        let is_kept = Vec::from_iter(edges.iter().map(|&(a, b, is_kept)| is_kept && nodes[a as usize] && nodes[b as usize]));
        let adjacency = Adjacency::of_edges(9, &graph.masked_edges(&is_kept), &[]);
        let subgraph = Subgraph { graph: &graph, adjacency: &adjacency, kept: Some([&nodes, &is_kept]) };
        let (alone, settings) = (graph.subgraph(&Vec::from_iter(subgraph.nodes()), |edge| is_kept[edge]), settings(directed, false, 0));
        for own in Measure::all().filter(|&own| own != Measure::Participation) {
            let found = Measures::default().get(own.into(), subgraph, &settings, &halves(9), &Progress::default()).unwrap();
            assert_near(&Vec::from_iter(subgraph.nodes().map(|node| found.values[node as usize])), &measure_with(&alone, own, &settings));
            prop_assert!((0..9).all(|node| nodes[node] || found.values[node].is_nan()));
        }
    }
}
