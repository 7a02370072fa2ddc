//! What every way to cluster promises.

use orograph_cluster::{ClusterSettings, Clustering, cluster, former_names, modularity, name_clusters};
use orograph_graph::{Adjacency, Column, Graph, Grouping, Hierarchy, Values};
use orograph_stage::Progress;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn settings(change: impl FnOnce(&mut ClusterSettings)) -> ClusterSettings {
    let mut settings = ClusterSettings::default();
    change(&mut settings);
    settings
}

fn build(graph: &Graph, settings: &ClusterSettings) -> Hierarchy {
    cluster(graph, &Adjacency::of(graph), None, None, settings, &Progress::default()).unwrap()
}

/// Cliques of `size` nodes, each linked to the next by one edge.
fn ring_of_cliques(count: u32, size: u32) -> Graph {
    let mut edges = Vec::new();
    for first in (0..count).map(|clique| clique * size) {
        edges.extend((0..size).flat_map(|a| (0..a).map(move |b| [first + a, first + b])));
        edges.push([first, (first + size + 1) % (count * size)]);
    }
    Graph::from_edges(count * size, edges)
}

fn lowest_members(hierarchy: &Hierarchy) -> Vec<&[u32]> {
    let lowest = hierarchy.clusters().iter().filter(|cluster| cluster.is_lowest());
    lowest.map(|cluster| &hierarchy.nodes()[cluster.span()]).collect()
}

#[test]
fn each_method_finds_every_clique_below_the_resolution_limit() {
    // At the top, modularity merges neighbouring cliques of so long a ring.
    let graph = ring_of_cliques(200, 6);
    for method in [Clustering::Leiden, Clustering::Louvain, Clustering::Balanced] {
        let hierarchy = build(&graph, &settings(|s| (s.method, s.max_size) = (method, 6)));
        assert!(hierarchy.at_depth(1).len() < 150);
        let lowest = lowest_members(&hierarchy);
        assert_eq!(lowest.len(), 200, "{method:?}");
        assert!(lowest.iter().all(|members| members.iter().all(|node| node / 6 == members[0] / 6)));
    }
}

#[test]
fn stars_and_cliques_stay_whole() {
    let star = Graph::from_edges(500, (1..500).map(|leaf| [0, leaf]).collect());
    assert_eq!(build(&star, &ClusterSettings::default()).depth(), 0);
    assert_eq!(build(&ring_of_cliques(3, 60), &ClusterSettings::default()).clusters().len(), 4);
}

#[test]
fn the_balance_evens_out_the_sizes_of_greedy_merging() {
    // Each node links to two earlier ones, mostly to those that are well linked already.
    let (mut edges, mut rng) = (vec![[0, 1]], fastrand::Rng::with_seed(1));
    for node in (2..3000).flat_map(|node| [node; 2]) {
        edges.push([node, edges[rng.usize(..edges.len())][rng.usize(..2)]]);
    }
    let graph = Graph::from_edges(3000, edges);
    let [plain, balanced] = [0.0, 1.0].map(|balance| {
        let hierarchy = build(&graph, &settings(|s| (s.method, s.balance) = (Clustering::Balanced, balance)));
        let sizes = Vec::from_iter(hierarchy.at_depth(1).map(|top| hierarchy.cluster(top).size() as f64));
        let spread = sizes.iter().map(|size| size * size).sum::<f64>() * sizes.len() as f64 / 9e6 - 1.0;
        (spread.sqrt(), modularity(&Adjacency::of(&graph), &hierarchy))
    });
    assert!(balanced.0 < 0.8 * plain.0 && balanced.1 > 0.9 * plain.1, "{plain:?} {balanced:?}");
    let star = Graph::from_edges(200_000, (1..200_000).map(|leaf| [0, leaf]).collect());
    assert_eq!(build(&star, &settings(|s| s.method = Clustering::Balanced)).depth(), 0);
}

#[test]
fn weights_decide_the_split() {
    let mut square = Graph::from_edges(4, vec![[0, 1], [1, 2], [2, 3], [3, 0]]);
    square.weights = vec![1.0, 9.0, 1.0, 9.0];
    assert_eq!(lowest_members(&build(&square, &ClusterSettings::default())), [[0, 3], [1, 2]]);
}

fn with_column(mut graph: Graph, name: &str, values: &[&str]) -> Graph {
    graph.node_columns.push(Column::new(name, Values::Texts(values.iter().collect())));
    graph
}

#[test]
fn columns_nest_and_equal_values_under_other_parents_stay_apart() {
    let graph = with_column(Graph::from_edges(4, vec![]), "country", &["US", "FR", "US", ""]);
    let graph = with_column(graph, "town", &["Paris", "Paris", "Paris", "Oslo"]);
    let hierarchy = build(&graph, &settings(|s| s.columns = vec!["Country".into(), "town".into()]));
    let names: Vec<_> = hierarchy.clusters().iter().map(|cluster| cluster.given_name.as_str()).collect();
    assert_eq!(names, ["", "US", "FR", "no country", "Paris", "Paris", "Oslo"]);

    let unknown = settings(|s| s.columns = vec!["city".into()]);
    let error =
        cluster(&graph, &Adjacency::of(&graph), None, None, &unknown, &Progress::default()).unwrap_err();
    assert!(error.to_string().contains("country, town"), "{error}");
}

#[test]
fn names_come_from_the_file_then_values_then_words_then_members() {
    let mut kinds = [""; 20];
    kinds[5..9].fill("Fungus");
    let mut graph = with_column(Graph::from_edges(20, vec![[17, 15], [17, 16]]), "kind", &kinds);
    let label = |node: u32| if (5..14).contains(&node) { format!("Oak {node}") } else { format!("n{node}") };
    graph.labels =
        (0..20).map(|node| if (5..10).contains(&node) { format!("m{node}") } else { label(node) }).collect();
    let mut grouping = Grouping::new(20);
    let groups = ["Given", "", "", ""].map(|name| grouping.add_group(Grouping::ROOT, name));
    (0..20).for_each(|node| grouping.assign(node, groups[node as usize / 5]));
    let (adjacency, hierarchy) = (Adjacency::of(&graph), Hierarchy::new(grouping));
    assert_eq!(
        name_clusters(&graph, None, &adjacency, &hierarchy, &Progress::default()).unwrap(),
        ["", "Given", "Fungus", "Oak", "n17 · n15 · n16"]
    );
    assert_eq!(
        former_names(&graph, &adjacency, &hierarchy, &Progress::default()).unwrap(),
        ["", "Given", "Fungus", "Oak", "n17"]
    );
}

#[test]
fn names_are_typical_and_neither_bare_nor_styling_nor_repeated() {
    // Node 0 is linked to all, and each other to the rest of its five.
    let fives = (1..20).flat_map(|node| (node / 5 * 5..node).map(move |other| [node, other]));
    let mut graph = Graph::from_edges(20, fives.chain((5..20).map(|node| [0, node])).collect());
    graph.labels = ('a'..='t').map(String::from).collect();
    let levels = (0..20).map(|node| f64::from(node / 10)).collect();
    graph.node_columns.push(Column::new("level", Values::Numbers(levels)));
    let mut grouping = Grouping::new(20);
    let tops = ["", "cluster 7"].map(|name| grouping.add_group(Grouping::ROOT, name));
    let lowest = [0, 0, 1, 1].map(|top| grouping.add_group(tops[top], ""));
    (0..20).for_each(|node| grouping.assign(node, lowest[node as usize / 5]));
    let (adjacency, hierarchy) = (Adjacency::of(&graph), Hierarchy::new(grouping));
    assert_eq!(
        name_clusters(&graph, None, &adjacency, &hierarchy, &Progress::default()).unwrap()[1..],
        ["f · g · h", "k · l · m (7)", "b · c · d", "i · j", "n · o", "p · q · r"]
    );
    assert_eq!(
        former_names(&graph, &adjacency, &hierarchy, &Progress::default()).unwrap()[1..4],
        ["level 0", "cluster 7", "a"]
    );
}

#[test]
fn siblings_that_share_a_value_or_a_phrase_get_different_names() {
    let names = |kinds: &[&str], label: &dyn Fn(u32) -> String| {
        let mut graph = with_column(Graph::from_edges(60, Vec::new()), "kind", kinds);
        graph.labels = (0..60).map(label).collect();
        let mut grouping = Grouping::new(60);
        let groups = [(); 12].map(|()| grouping.add_group(Grouping::ROOT, ""));
        (0..60).for_each(|node| grouping.assign(node, groups[node as usize / 5]));
        name_clusters(&graph, None, &Adjacency::of(&graph), &Hierarchy::new(grouping), &Progress::default())
            .unwrap()
    };
    let mut kinds = [""; 60];
    kinds[1..15].fill("firm");
    assert_eq!(names(&kinds, &|node| format!("n{node}"))[1..4], ["n1 · firm", "n5 · firm", "n10 · firm"]);
    let states = names(&[""; 60], &|node| {
        if node < 10 { format!("United States {node}") } else { format!("n{node}") }
    });
    assert!(states[1] == "United States" && states[2] != states[1], "{states:?}");
}

#[test]
fn a_higher_resolution_does_not_keep_large_clusters_whole() {
    let graph = orograph_graph::generate::planted(20_000, 16.0, 1).graph;
    let largest = |resolution: f32| {
        let hierarchy = build(&graph, &settings(|s| s.resolution = resolution));
        lowest_members(&hierarchy).iter().map(|members| members.len()).max()
    };
    assert!(largest(3.0) <= largest(1.0));
}

#[test]
fn a_cancel_stops_the_work() {
    let (graph, progress) = (ring_of_cliques(5, 5), Progress::default());
    progress.cancel();
    assert!(
        cluster(&graph, &Adjacency::of(&graph), None, None, &ClusterSettings::default(), &progress).is_err()
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_leiden_cluster_is_connected_and_the_seed_fixes_the_result(
        count in 1u32..300,
        ends in prop::collection::vec(any::<(u32, u32, u8)>(), 0..700),
        seed in any::<u32>(),
    ) {
        let mut graph = Graph::from_edges(count, ends.iter().map(|(a, b, _)| [a % count, b % count]).collect());
        graph.weights = ends.iter().map(|&(_, _, weight)| f64::from(weight) - 5.0).collect();
        let settings = settings(|s| (s.seed, s.max_size) = (seed, 8));
        let (hierarchy, adjacency) = (build(&graph, &settings), Adjacency::of(&graph));
        for cluster in &hierarchy.clusters()[1..] {
            let inside = |node: u32| cluster.ranks.contains(&hierarchy.ranks()[node as usize]);
            let (_, pieces) = pieces(&adjacency, |a, b| inside(a) && inside(b));
            prop_assert_eq!(pieces, count as usize - cluster.size() + 1);
        }
        prop_assert_eq!(hierarchy, build(&graph, &settings));
    }
}

#[test]
fn a_large_graph_gets_connected_clusters_as_good_as_those_planted_on_any_number_of_threads() {
    let made = orograph_graph::generate::planted(160_000, 16.0, 1);
    let (graph, adjacency) = (&made.graph, Adjacency::of(&made.graph));
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| build(graph, &ClusterSettings::default()))
    };
    let found = on_threads(1);
    assert!(found == on_threads(3));
    for depth in 1..=found.depth() {
        let holder = |node: u32| found.holder_at(depth, found.ranks()[node as usize]);
        assert_eq!(pieces(&adjacency, |a, b| holder(a) == holder(b)).1, found.cut(depth).count());
    }

    let planted = Hierarchy::new(made.groups);
    let mut second_level = Grouping::new(graph.node_count());
    (1..planted.at_depth(2).end).for_each(|_| _ = second_level.add_group(Grouping::ROOT, ""));
    (0..)
        .zip(planted.ranks())
        .for_each(|(node, &rank)| second_level.assign(node, planted.holder_at(2, rank)));
    let [found, planted] =
        [&found, &Hierarchy::new(second_level)].map(|hierarchy| modularity(&adjacency, hierarchy));
    assert!(found > planted - 0.002, "{found} and {planted}");
}

#[test]
fn weak_communities_of_a_large_graph_are_refined_and_stay_connected() {
    let graph = orograph_graph::generate::hubs(80_000, 28.0, 1).graph;
    let adjacency = Adjacency::of(&graph);
    let [unrefined, refined] =
        [false, true].map(|refines| build(&graph, &settings(|s| s.refine_weak = refines)));
    let [before, after] = [&unrefined, &refined].map(|hierarchy| modularity(&adjacency, hierarchy));
    assert!(after > before + 0.01, "{before} and {after}");
    let top = |node: u32| refined.holder_at(1, refined.ranks()[node as usize]);
    assert_eq!(pieces(&adjacency, |a, b| top(a) == top(b)).1, refined.at_depth(1).len());
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert!(refined == one_thread.install(|| build(&graph, &ClusterSettings::default())));
}

#[test]
fn a_complete_bipartite_graph_has_no_clusters() {
    for (left, right) in [(30, 30), (10, 500), (500, 500)] {
        let edges = (0..left).flat_map(|a| (left..left + right).map(move |b| [a, b]));
        assert_eq!(
            build(&Graph::from_edges(left + right, edges.collect()), &ClusterSettings::default()).depth(),
            0
        );
    }
}

#[test]
fn a_clique_stays_apart_from_lone_nodes() {
    let edges = (0..30).flat_map(|a| (0..a).map(move |b| [a, b]));
    let hierarchy = build(&Graph::from_edges(50, edges.collect()), &ClusterSettings::default());
    assert!((0..50).all(|node| (hierarchy.home_of(node) == hierarchy.home_of(0)) == (node < 30)));
}

/// Scripts name clusters, so the default ones must stay those of the first releases.
#[test]
fn the_default_clusters_are_those_that_were_released() {
    let checksums = [3_000, 40_000, 160_000].map(|count| {
        let hierarchy =
            build(&orograph_graph::generate::planted(count, 16.0, 1).graph, &ClusterSettings::default());
        let homes = (0..count).map(|node| u64::from(hierarchy.home_of(node)));
        homes.fold(0u64, |sum, home| sum.wrapping_mul(31).wrapping_add(home))
    });
    assert_eq!(checksums, [17756503298766452040, 14172693228960879195, 7664332903983280059]);
}

#[test]
fn modularity_has_its_known_value() {
    // Each clique keeps 10 of the 33 edges and a third of their ends.
    let graph = ring_of_cliques(3, 5);
    let found = modularity(&Adjacency::of(&graph), &build(&graph, &ClusterSettings::default()));
    assert!((found - (30.0 / 33.0 - 1.0 / 3.0)).abs() < 1e-9);
}

#[test]
fn clusters_by_place_follow_gaps_and_end_even_where_all_points_are_equal() {
    let by_place = |points: &[glam::Vec3]| {
        orograph_cluster::cluster_by_place(points, &Default::default(), &Default::default()).unwrap()
    };
    let mut rng = fastrand::Rng::with_seed(2);
    let cloud = |node: u32| glam::Vec3::new(rng.f32(), rng.f32(), rng.f32() + 3.0 * (node % 5) as f32);
    let hierarchy = by_place(&Vec::from_iter((0..5000).map(cloud)));
    assert_eq!(hierarchy.at_depth(1).len(), 5);
    assert!(hierarchy.at_depth(1).all(|top| hierarchy.members(top).is_sorted_by(|a, b| a % 5 == b % 5)));
    assert!(
        hierarchy.depth() < 7
            && hierarchy.clusters().iter().all(|cluster| cluster.is_lowest() == (cluster.size() <= 40))
    );
    assert_eq!(by_place(&[glam::Vec3::ONE; 500]).depth(), 0);

    let few = |gap: f32| {
        Vec::from_iter((0..30).map(|node| glam::Vec3::X * (node as f32 + gap * (node / 10) as f32)))
    };
    assert_eq!([0.0, 20.0].map(|gap| by_place(&few(gap)).at_depth(1).len()), [0, 3]);
}

/// The components that remain when only the edges that `joins` accepts count.
fn pieces(adjacency: &Adjacency, joins: impl Fn(u32, u32) -> bool) -> (Vec<u32>, usize) {
    let nodes = 0..adjacency.node_count() as u32;
    let arcs = nodes.flat_map(|node| adjacency.neighbours(node).map(move |next| [node, next]));
    Adjacency::of_edges(adjacency.node_count(), &Vec::from_iter(arcs.filter(|&[a, b]| joins(a, b))), &[])
        .components()
}
