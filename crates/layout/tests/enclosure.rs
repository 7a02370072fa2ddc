//! Nested rectangles, as far as the nodes show them.

use glam::Vec2;
use orograph_graph::{Adjacency, Graph, Grouping, Hierarchy};
use orograph_layout::{Layout, LayoutMethod, LayoutSettings, lay_out};
use orograph_stage::{Progress, rng_for};

fn enclosed(graph: &Graph, hierarchy: &Hierarchy, change: impl FnOnce(&mut LayoutSettings)) -> Layout {
    let mut settings = LayoutSettings::default();
    settings.method = LayoutMethod::Enclosure;
    change(&mut settings);
    lay_out(graph, &Adjacency::of(graph), hierarchy, &settings, &Progress::default()).unwrap()
}

fn bounds(points: &[Vec2]) -> (Vec2, Vec2) {
    points.iter().fold((Vec2::MAX, Vec2::MIN), |(low, high), &at| (low.min(at), high.max(at)))
}

#[test]
fn the_nodes_of_siblings_lie_in_boxes_apart_for_any_hierarchy() {
    for seed in 0..60 {
        let mut rng = rng_for(seed, 0);
        let (count, groups) = (rng.u32(1..300), rng.u32(0..30));
        let mut grouping = Grouping::new(count as usize);
        (0..groups).for_each(|made| _ = grouping.add_group(rng.u32(..=made), ""));
        (0..count).for_each(|node| grouping.assign(node, rng.u32(..=groups)));
        let graph = Graph::from_edges(
            count,
            (0..rng.u32(..8 * count)).map(|_| [rng.u32(..count), rng.u32(..count)]).collect(),
        );
        let hierarchy = Hierarchy::new(grouping);
        let at = enclosed(&graph, &hierarchy, |_| {}).positions;
        assert!(
            (0..at.len()).all(|rank| at[rank].length() <= 1.0 && !at[..rank].contains(&at[rank])),
            "seed {seed}"
        );
        for cluster in hierarchy.clusters() {
            let boxes = Vec::from_iter(
                cluster.children.clone().map(|child| bounds(&at[hierarchy.cluster(child).span()])),
            );
            let is_apart =
                |a: &(Vec2, Vec2), b: &(Vec2, Vec2)| (a.1.min(b.1) - a.0.max(b.0)).min_element() < 0.0;
            assert!(
                boxes.iter().enumerate().all(|(place, a)| boxes[..place].iter().all(|b| is_apart(a, b))),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn widths_follow_the_weights_of_equation_one() {
    let mut grouping = Grouping::new(30);
    let [large, small] = ["", ""].map(|name| grouping.add_group(Grouping::ROOT, name));
    (0..30).for_each(|node| grouping.assign(node, if node < 20 { large } else { small }));
    let layout = enclosed(&Graph::from_edges(30, vec![]), &Hierarchy::new(grouping), |settings| {
        settings.child_share = 0.5
    });
    // The two lie side by side, so each middle is as far from the whole's as half the other is wide.
    assert!((layout.circles[2].centre.x / layout.circles[1].centre.x + 11.0 / 6.0).abs() < 1e-4);
}

#[test]
fn a_dense_cluster_is_a_circle_with_related_nodes_adjacent_and_a_sparse_one_fills_its_box() {
    // Two cliques whose nodes alternate, with one edge between them.
    let mut edges = Vec::from_iter((0..28).flat_map(|a| (a % 2..a).step_by(2).map(move |b| [a, b])));
    edges.push([0, 27]);
    let (graph, hierarchy) = (Graph::from_edges(28, edges), Hierarchy::new(Grouping::new(28)));
    let round = |at: Vec2| at / Vec2::new(16.0, 9.0).normalize();
    let circle = enclosed(&graph, &hierarchy, |_| {}).positions;
    assert!(circle.iter().all(|&at| (round(at).length() - 0.9).abs() < 1e-4));
    let mut around = Vec::from_iter(0..28);
    around.sort_by(|&a, &b| circle[a].to_angle().total_cmp(&circle[b].to_angle()));
    assert_eq!((0..28).filter(|&place| around[place] % 2 != around[(place + 1) % 28] % 2).count(), 2);

    let springs = enclosed(&graph, &hierarchy, |settings| settings.densest_for_springs = 7.0).positions;
    let (low, high) = bounds(&springs);
    assert!(springs.iter().any(|&at| round(at).length() < 0.5) && round(high - low).min_element() > 1.3);
}
