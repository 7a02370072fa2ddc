//! What the regions layout promises for any graph and any hierarchy.

mod clustered;

use glam::Vec2;
use orograph_graph::{Adjacency, Graph, Grouping, Hierarchy, generate};
use orograph_layout::{Layout, LayoutMethod, LayoutSettings, lay_out};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn laid_out(graph: &Graph, hierarchy: &Hierarchy, method: LayoutMethod) -> Layout {
    let mut settings = LayoutSettings::default();
    settings.method = method;
    lay_out(graph, &Adjacency::of(graph), hierarchy, &settings, &Default::default(), &mut |_, _| {}).unwrap()
}

fn checked(graph: &Graph, hierarchy: &Hierarchy) -> Layout {
    let layout = laid_out(graph, hierarchy, LayoutMethod::Regions);
    assert!(layout.positions.iter().all(|position| position.length() <= 1.0));
    for (number, cluster) in (0..).zip(hierarchy.clusters()) {
        let (region, circle) = (layout.region(number), layout.circles[number as usize]);
        for &position in &layout.positions[cluster.span()] {
            assert!(
                region.contains(position) && position.distance(circle.centre) <= circle.radius,
                "a node has strayed"
            );
        }
        if number == Hierarchy::ROOT {
            continue;
        }
        // A convex cell is one piece, and the warp keeps it so.
        let (cells, rounding) = (layout.cells.as_ref().unwrap(), 2e-5 + 0.02 * region.radius());
        let is_convex = |corner: &Vec2| cells.sides(number).all(|side| side.depth(*corner) > -rounding);
        assert!(cells.corners(number).iter().all(is_convex) && region.contains(region.anchor()));
        let (parent, siblings) =
            (layout.region(cluster.parent), hierarchy.cluster(cluster.parent).children.clone());
        let is_near = |&other: &u32| {
            let theirs = layout.circles[other as usize];
            other != number && theirs.centre.distance(circle.centre) < 1.5 * (theirs.radius + circle.radius)
        };
        let near = Vec::from_iter(siblings.filter(is_near));
        for point in region.outline(16).into_iter().chain([region.anchor()]) {
            assert!(parent.depth(point) > -rounding, "a child sticks out");
            assert!(
                near.iter().all(|&other| layout.region(other).depth(point) < rounding),
                "siblings overlap"
            );
        }
        if cluster.depth > 1 {
            let share = cluster.size() as f32 / hierarchy.cluster(cluster.parent).size() as f32;
            assert!(
                (0.5..2.0).contains(&(region.area() / parent.area() / share)),
                "an area is out of proportion"
            );
        }
    }
    layout
}

fn planted(count: u32) -> (Graph, Hierarchy) {
    let made = generate::planted(count, 12.0, 3);
    (made.graph, Hierarchy::new(made.groups))
}

/// One level of clusters, each of so many consecutive nodes.
fn runs(sizes: &[u32]) -> Hierarchy {
    let (mut grouping, mut nodes) = (Grouping::new(sizes.iter().sum::<u32>() as usize), 0..);
    for &size in sizes {
        let group = grouping.add_group(Grouping::ROOT, "");
        nodes.by_ref().take(size as usize).for_each(|node| grouping.assign(node, group));
    }
    Hierarchy::new(grouping)
}

#[test]
fn tied_clusters_touch_and_their_areas_follow_their_sizes() {
    let (graph, hierarchy) = planted(6000);
    let layout = checked(&graph, &hierarchy);
    let (tops, density) =
        (hierarchy.at_depth(1), |top: u32| hierarchy.cluster(top).size() as f32 / layout.region(top).area());
    for top in tops.clone() {
        let outline = layout.region(top).outline(200);
        let is_shared = |point: &&Vec2| {
            tops.clone().any(|other| other != top && layout.region(other).depth(**point) > -1e-4)
        };
        assert!(
            outline.iter().filter(is_shared).count() > 20
                && (0.5..2.0).contains(&(density(top) / density(1)))
        );
        let doubled: f32 = outline.array_windows().map(|[from, to]| from.perp_dot(*to)).sum();
        assert!((doubled / 2.0 / layout.region(top).area() - 1.0).abs() < 0.01, "the warp must keep areas");
    }
}

#[test]
fn a_mesh_keeps_more_neighbours_than_in_circles() {
    let made = generate::grid(4000, 6.0, 5, 1);
    let (graph, hierarchy) = (made.graph, Hierarchy::new(made.groups));
    let ranked = Adjacency::of(&graph).ranked(&hierarchy, &Default::default()).unwrap();
    let [circles, regions] = [LayoutMethod::Circles, LayoutMethod::Regions].map(|method| {
        let positions = laid_out(&graph, &hierarchy, method).positions;
        let kept = |rank: u32| {
            let distance = |other: u32| positions[other as usize].distance_squared(positions[rank as usize]);
            let mut distances = Vec::from_iter((0..4000).map(distance));
            let reach = *distances.select_nth_unstable_by(ranked.degree(rank), f32::total_cmp).1;
            ranked.neighbours(rank).filter(|&other| distance(other) <= reach).count()
        };
        (0..4000).map(kept).sum::<usize>()
    });
    assert!(regions > circles, "{regions} against {circles}");
}

#[test]
fn a_node_faces_the_border_that_it_has_edges_across() {
    let mut edges: Vec<_> = (0..40).map(|node| [node, node / 20 * 20 + (node + 1) % 20]).collect();
    edges.extend([[7, 33], [7, 34]]);
    let hierarchy = runs(&[20, 20]);
    let layout = checked(&Graph::from_edges(40, edges), &hierarchy);
    let depth = |node: usize| layout.region(2).depth(layout.positions[hierarchy.ranks()[node] as usize]);
    assert!((0..20).filter(|&node| depth(node) > depth(7)).count() < 4);
}

#[test]
fn small_components_stay_offshore_and_do_not_outweigh_the_mainland() {
    let sizes = [vec![100; 5], vec![2; 2000]].concat();
    let edges = (1..500).map(|node| [node - 1, node]).chain((250..2250).map(|pair| [2 * pair, 2 * pair + 1]));
    let layout = checked(&Graph::from_edges(4500, edges.collect()), &runs(&sizes));
    let area =
        |clusters: std::ops::Range<u32>| clusters.map(|cluster| layout.region(cluster).area()).sum::<f32>();
    assert!(area(6..2006) < 0.25 * area(1..6));
    let is_offshore = |&at: &Vec2| (1..6).all(|top| layout.region(top).depth(at) < -0.02);
    assert!(layout.positions[500..].iter().all(is_offshore));
}

#[test]
fn stars_cliques_and_vast_families_end_well() {
    checked(&Graph::from_edges(1, Vec::new()), &Hierarchy::new(Grouping::new(1)));
    let star = Graph::from_edges(20_000, (1..20_000).map(|leaf| [0, leaf]).collect());
    let clique = Graph::from_edges(200, (0..200).flat_map(|a| (0..a).map(move |b| [a, b])).collect());
    for graph in [&star, &clique] {
        let positions = checked(graph, &Hierarchy::new(Grouping::new(graph.node_count()))).positions;
        let spacing = (2.0 / positions.len() as f32).sqrt();
        let is_crowded =
            |&&own: &&Vec2| positions.iter().filter(|other| other.distance(own) < 0.1 * spacing).count() > 1;
        assert_eq!(positions.iter().step_by(20).filter(is_crowded).count(), 0);
    }
    checked(&star, &runs(&[10; 2000]));
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let (graph, nested) = planted(5000);
    for hierarchy in [nested, runs(&[3000, 2000])] {
        let [one, many] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| laid_out(&graph, &hierarchy, LayoutMethod::Regions))
        });
        assert!(one == many);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_guarantees_hold_for_any_hierarchy((graph, grouping) in clustered::graphs(600)) {
        checked(&graph, &Hierarchy::new(grouping));
    }
}
