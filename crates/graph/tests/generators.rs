//! The synthetic graphs have the structure that their names promise.

use orograph_graph::generate::{Generated, USUAL_DEGREE, grid, hubs, planted};
use orograph_graph::{Adjacency, Hierarchy};

fn all(count: u32, seed: u64) -> [Generated; 3] {
    [grid(count, USUAL_DEGREE, 5, seed), planted(count, USUAL_DEGREE, seed), hubs(count, USUAL_DEGREE, seed)]
}

#[test]
fn each_is_simple_shuffled_seeded_and_of_about_its_degree() {
    for ((made, again), other) in all(20_000, 1).into_iter().zip(all(20_000, 1)).zip(all(20_000, 2)) {
        let edges = &made.graph.edges;
        assert!(made.graph == again.graph && made.graph != other.graph);
        assert_eq!(Adjacency::of(&made.graph).pair_count(), edges.len());
        assert!((135_000..160_000).contains(&edges.len()), "{}", edges.len());
        // Two random nodes are a third of all apart.
        let apart = edges.iter().map(|[a, b]| f64::from(a.abs_diff(*b))).sum::<f64>() / edges.len() as f64;
        assert!((apart / 20_000.0 - 1.0 / 3.0).abs() < 0.01);
    }
    for count in [1, 2, 3, 81] {
        assert!(all(count, 1).iter().all(|made| made.graph.node_count() == count as usize));
    }
}

#[test]
fn the_grid_has_the_levels_of_the_thesis() {
    let hierarchy = Hierarchy::new(grid(100_000, 1.0, 5, 1).groups);
    let counts: Vec<usize> = (1..=hierarchy.depth()).map(|depth| hierarchy.at_depth(depth).len()).collect();
    assert!(matches!(counts[..], [25, 625, 15_570..15_625]), "{counts:?}");
}

#[test]
fn planted_edges_thin_out_from_each_community_to_the_next() {
    let Generated { graph, groups, .. } = planted(20_000, 8.0, 1);
    let hierarchy = Hierarchy::new(groups);
    let leaving = |depth: u32| {
        let holder = |node: u32| hierarchy.holder_at(depth, hierarchy.ranks()[node as usize]);
        graph.edges.iter().filter(|&&[a, b]| holder(a) != holder(b)).count() as f32 / graph.edges.len() as f32
    };
    assert!(hierarchy.depth() >= 3 && leaving(1) > 0.005 && leaving(2) > 2.0 * leaving(1));
    assert!((0.15..0.26).contains(&leaving(hierarchy.depth())));
}

#[test]
fn the_degrees_of_hubs_fall_off_as_a_power() {
    let adjacency = Adjacency::of(&hubs(100_000, 8.0, 1).graph);
    let above = |degree: usize| (0..100_000).filter(|&node| adjacency.degree(node) >= degree).count() as f32;
    let exponent = 1.0 + (above(16) / above(160)).log10();
    assert!((2.8..3.2).contains(&exponent), "{exponent}");
}
