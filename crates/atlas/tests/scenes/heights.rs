//! Heights over given layouts, where nodes lie wherever the file says.

use glam::Vec2;
use orograph_atlas::{Atlas, Scene};
use orograph_stage::rng_for;

use crate::{atlas, scene, terrain};

const GIVEN: (&str, &str) = ("layout.method", "given");

/// Nodes with a place and a `mark`, and edges between their numbers.
fn placed(nodes: &[(Vec2, f32)], edges: &[[usize; 2]]) -> Atlas {
    let node = |(id, (at, mark)): (usize, &(Vec2, f32))| {
        format!("node [ id {id} x {} y {} mark {mark} ]", at.x, at.y)
    };
    let edges = edges.iter().map(|[source, target]| format!("edge [ source {source} target {target} ]"));
    atlas(
        "placed.gml",
        &format!("graph [ {} ]", String::from_iter(nodes.iter().enumerate().map(node).chain(edges))),
    )
}

fn level_at(scene: &Scene, node: usize) -> f32 {
    terrain(scene).levels.at(scene.map.layout.positions[scene.map.hierarchy.ranks()[node] as usize])
}

fn lattice(side: usize) -> impl Iterator<Item = Vec2> {
    (0..side * side).map(move |index| Vec2::new((index % side) as f32, (index / side) as f32))
}

/// The thesis's finding on airports: a city with many small ones, and a hub that stands alone.
#[test]
fn by_density_a_crowd_rises_and_by_average_degree_a_lone_hub() {
    let crowd = lattice(3).map(|at| at * 0.1 + 1.0);
    let nodes: Vec<_> = crowd.chain(lattice(8).map(|at| at * 3.0)).map(|at| (at, 0.0)).collect();
    let hub = 9 + 36;
    let mut atlas = placed(&nodes, &Vec::from_iter((0..nodes.len()).map(|node| [hub, node])));
    let mut levels = |density, average| {
        let layers = [("terrain.density", density), ("terrain.average", average), ("terrain.sum", "0")];
        let scene = scene(
            &mut atlas,
            &[&layers[..], &[GIVEN, ("terrain.sigma_unit", "given"), ("terrain.sigma", "0.6")]].concat(),
        );
        [4, hub].map(|node| level_at(&scene, node))
    };
    let ([dense_crowd, dense_hub], [average_crowd, average_hub]) = (levels("1", "0"), levels("0", "1"));
    assert!(dense_crowd > 2.0 * dense_hub && average_hub > 2.0 * average_crowd);
}

#[test]
fn years_with_a_code_for_unknown_still_give_relief() {
    let year = |(node, at): (usize, Vec2)| (at, if node == 0 { -9999.0 } else { 1990.0 + at.x });
    let mut atlas = placed(&Vec::from_iter(lattice(20).enumerate().map(year)), &[]);
    let only_years = [
        ("terrain.average", "1"),
        ("terrain.average_value", "mark"),
        ("terrain.density", "0"),
        ("terrain.sum", "0"),
    ];
    let scene = scene(&mut atlas, &[&only_years[..], &[GIVEN, ("terrain.sea", "false")]].concat());
    let [early, late] = [202, 217].map(|node| level_at(&scene, node));
    assert!(late > 2.0 * early, "{early} and {late}");
}

#[test]
fn remote_nodes_of_a_large_map_are_dry() {
    let mut rng = rng_for(0, 0);
    let town = |node: usize| (Vec2::new(rng.f32(), rng.f32()) - 0.5) * if node < 30_000 { 1.0 } else { 9.0 };
    let nodes: Vec<_> = (0..30_400).map(town).map(|at| (at, 0.0)).collect();
    let ground = scene(&mut placed(&nodes, &[]), &[GIVEN]).content.ground.clone();
    assert_eq!(ground.nodes.iter().filter(|node| node.y <= 0.0).count(), 0);
}

#[test]
fn nodes_on_one_spot_share_a_mound() {
    let towns = lattice(20).flat_map(|at| [(at, 0.0); 21]);
    let mut atlas = placed(&Vec::from_iter(towns), &[]);
    let [bare, mounded] = ["0", "1"]
        .map(|mounds| scene(&mut atlas, &[GIVEN, ("terrain.mounds", mounds)]).content.ground.clone());
    let highest = bare.nodes.iter().zip(&mounded.nodes).map(|(a, b)| b.y - a.y).fold(0.0, f32::max);
    assert!((1e-4..0.01).contains(&highest), "{highest}");
}
