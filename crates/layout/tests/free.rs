//! LinLog and force layouts.

use glam::Vec2;
use orograph_graph::{Adjacency, Graph};
use orograph_layout::{Circle, LayoutMethod, LayoutSettings, Springs, place_nodes};
use orograph_stage::{Progress, rng_for};

fn placed(graph: &Graph, method: LayoutMethod, change: impl FnOnce(&mut LayoutSettings)) -> Vec<Vec2> {
    let mut settings = LayoutSettings::default();
    settings.method = method;
    change(&mut settings);
    place_nodes(graph, &Adjacency::of(graph), &settings, &Progress::default()).unwrap().positions
}

/// Communities in a ring, each node with some edges inside its own and now and then one to the next.
fn communities(count: u32, size: u32) -> Graph {
    let (mut rng, mut edges) = (rng_for(1, 0), Vec::new());
    for node in 0..count * size {
        let first = node / size * size;
        edges.push([node, first + (node + 1) % size]);
        edges.extend((0..3).map(|_| [node, first + rng.u32(..size)]));
        edges.extend((node % 4 == 0).then(|| [node, (first + size + rng.u32(..size)) % (count * size)]));
    }
    edges.iter_mut().for_each(|edge| edge.sort_unstable());
    edges.sort_unstable();
    edges.dedup();
    Graph::from_edges(count * size, edges)
}

fn mesh(side: u32) -> Graph {
    let right = (0..side * side).filter(|node| node % side + 1 < side).map(|node| [node, node + 1]);
    Graph::from_edges(side * side, right.chain((side..side * side).map(|node| [node - side, node])).collect())
}

/// The paper's LinLog energy, at the scale that makes it least.
fn energy(graph: &Graph, at: &[Vec2]) -> f64 {
    let distance = |a: usize, b: usize| f64::from(at[a].distance(at[b]));
    let length: f64 = graph.edges.iter().map(|&[a, b]| distance(a as usize, b as usize)).sum();
    let pairs = (at.len() * (at.len() - 1) / 2) as f64;
    pairs
        - (0..at.len()).flat_map(|a| (0..a).map(move |b| (distance(a, b) * pairs / length).ln())).sum::<f64>()
}

/// The share of a node's k neighbours that are among its k nearest nodes, over some nodes.
fn neighbours_kept(graph: &Graph, at: &[Vec2]) -> f32 {
    let adjacency = Adjacency::of(graph);
    let shares = (0..at.len()).step_by(37).map(|node| {
        let (arcs, mut nearest) = (adjacency.arcs(node as u32), Vec::from_iter(0..at.len() as u32));
        nearest
            .select_nth_unstable_by_key(arcs.len(), |&other| at[node].distance(at[other as usize]).to_bits());
        arcs.clone().filter(|(other, _)| nearest[..=arcs.len()].contains(other)).count() as f32
            / arcs.len() as f32
    });
    shares.clone().sum::<f32>() / shares.count() as f32
}

#[test]
fn the_schedule_ends_at_a_lower_energy_than_plain_linlog_from_the_same_starts() {
    let graph = communities(20, 25);
    let gains = Vec::from_iter((0..8).map(|seed| {
        let [plain, scheduled] = [1.0, 2.0].map(|exponent| {
            let at = placed(&graph, LayoutMethod::LinLog, |settings| {
                (settings.multilevel, settings.degree_repulsion, settings.gravity) = (false, 0.0, 0.0);
                (settings.seed, settings.start_exponent) = (seed, exponent);
                // Both then take as many steps, since a falling exponent gets twice the number.
                settings.steps = if exponent == 1.0 { 120 } else { 60 };
            });
            energy(&graph, &at)
        });
        plain - scheduled
    }));
    assert!(
        gains.iter().filter(|&&gain| gain > 0.0).count() >= 7 && gains.iter().sum::<f64>() > 0.0,
        "{gains:?}"
    );
}

#[test]
fn linlog_parts_planted_communities() {
    for (count, size) in [(6, 30), (40, 120)] {
        let at = placed(&communities(count, size), LayoutMethod::LinLog, |_| {});
        let middles =
            Vec::from_iter(at.chunks(size as usize).map(|own| own.iter().sum::<Vec2>() / size as f32));
        let is_home = |(node, at): &(usize, &Vec2)| {
            middles.iter().all(|middle| middle.distance(**at) >= middles[node / size as usize].distance(**at))
        };
        assert!(at.iter().enumerate().filter(is_home).count() * 100 >= 99 * at.len());
    }
}

#[test]
fn both_kinds_of_spring_unfold_a_mesh() {
    let graph = mesh(60);
    let layouts = [Springs::Quadratic, Springs::Logarithmic]
        .map(|springs| placed(&graph, LayoutMethod::Force, |settings| settings.springs = springs));
    assert_ne!(layouts[0], layouts[1]);
    for at in layouts {
        assert!(neighbours_kept(&graph, &at) > 0.9, "{}", neighbours_kept(&graph, &at));
    }
}

#[test]
fn shortcuts_do_not_tear_nodes_from_their_neighbours() {
    let small_world = orograph_graph::generate::planted(4000, 6.0, 1).graph;
    // Springs without a limit keep 0.04.
    let kept = neighbours_kept(&small_world, &placed(&small_world, LayoutMethod::Force, |_| {}));
    assert!(kept > 0.09, "{kept}");
}

#[test]
fn components_lie_apart_and_near_and_odd_graphs_get_finite_distinct_places() {
    let mut edges = mesh(12).edges;
    edges.extend((145..200).map(|leaf| [144, leaf]));
    edges.extend((200..230).step_by(3).flat_map(|first| [[first, first + 1], [first + 1, first + 2]]));
    edges.extend((230..240).flat_map(|a| (230..a).map(move |b| [a, b])));
    let mut weighted = Graph::from_edges(250, edges);
    weighted.weights = (0..weighted.edges.len()).map(|edge| 10f64.powi(edge as i32 % 9 - 4)).collect();
    let plain = Graph::from_edges(250, weighted.edges.clone());
    for method in [LayoutMethod::LinLog, LayoutMethod::Force] {
        for graph in [&plain, &weighted, &Graph::from_edges(1, vec![]), &Graph::from_edges(9, vec![[3, 3]])] {
            let at = placed(graph, method, |_| {});
            assert!(at.iter().all(|at| at.length() <= 1.0), "{method:?}");
            assert!((0..at.len()).all(|node| !at[..node].contains(&at[node])), "{method:?}");
        }
        let at = placed(&plain, method, |_| {});
        let mainland = Circle::around(at[..144].iter().map(|&at| Circle::new(at, 0.0)));
        assert!(
            mainland.radius > 0.3
                && at[144..].iter().all(|at| at.distance(mainland.centre) > mainland.radius)
        );
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let graph = communities(50, 120);
    for method in [LayoutMethod::LinLog, LayoutMethod::Force] {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| placed(&graph, method, |settings| settings.steps = 12))
        });
        assert!(one == three);
    }
}
