//! The mesh of the terrain, from afar and from close to one node of a large graph.

use std::collections::HashSet;

use glam::{Vec2, Vec3};
use orograph_draw::{Pose, plane_from_world};
use orograph_heightfield::TerrainMesh;

use crate::{SIZE, communities, framing, scene};

/// The height of a mesh above a point of the layout.
fn height_of(mesh: &TerrainMesh, point: Vec2) -> f32 {
    let within = |corners: &[u32; 3]| {
        let corners = corners.map(|corner| mesh.positions[corner as usize]);
        let [a, b, c] = corners.map(|corner| plane_from_world(corner) - point);
        let shares = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        (shares.min_element() >= 0.0)
            .then(|| shares.dot(corners.map(|corner| corner.y).into()) / shares.element_sum())
    };
    mesh.indices.as_chunks().0.iter().find_map(within).expect("the mesh covers the land")
}

#[test]
fn at_any_distance_the_mesh_meets_its_budget_has_no_cracks_and_carries_the_nodes() {
    let scene = scene(&mut communities(150_000), &[]);
    let (ground, overview) = (&scene.content.ground, framing(&scene));
    let budgets = [(40_000, 7.0), (300_000, 2.5)];
    for (distance, (budget, most_off_px)) in [overview.distance, 0.2, 0.02, 0.004]
        .into_iter()
        .flat_map(|distance| budgets.map(|budget| (distance, budget)))
    {
        let camera = Pose { focus: ground.nodes[0], distance, pitch: 1.2, ..overview }.camera(SIZE, 1.0);
        let mesh = TerrainMesh::new(crate::terrain(&scene), &camera, budget);
        let triangles = mesh.indices.as_chunks::<3>().0;
        assert!((budget / 2..budget + 2000).contains(&triangles.len()), "{}", triangles.len());

        let sides: HashSet<_> = triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
        let is_near = |corner: u32| mesh.positions[corner as usize].length() < 2.0;
        assert!(
            sides.iter().filter(|&&(a, b)| is_near(a) && is_near(b)).all(|&(a, b)| sides.contains(&(b, a)))
        );

        let seen: Vec<_> = ground.nodes.iter().filter(|&&node| camera.may_see(node, 0.0)).collect();
        for &&node in seen.iter().step_by(seen.len().div_ceil(100)) {
            let off_px = (height_of(&mesh, plane_from_world(node)) - node.y) * camera.pixels_per_unit(node);
            assert!(
                off_px.abs() < most_off_px,
                "the ground is {off_px} pixels above a node, from {distance}"
            );
        }
    }
}

#[test]
fn single_nodes_of_a_large_graph_have_relief_of_their_own() {
    let mut atlas = communities(150_000);
    // How far the nodes stand above the ground around them, as a share of its distance.
    let mut rise = |mounds: &str| {
        let ground = scene(&mut atlas, &[("terrain.mounds", mounds)]).content.ground.clone();
        let above = |node: &Vec3| {
            assert!(ground.clearance(*node).abs() < 1e-6);
            let around =
                [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|way| plane_from_world(*node) + way * 4e-4);
            (node.y - around.map(|point| ground.height_at(point)).iter().sum::<f32>() / 4.0) / 4e-4
        };
        ground.nodes.iter().step_by(100).take(1000).map(above).sum::<f32>() / 1000.0
    };
    let (without, with) = (rise("0"), rise("1"));
    assert!(with > without + 0.04, "{with} and {without}");
}

#[test]
fn nodes_stand_at_the_height_that_is_found_point_by_point() {
    let made = orograph_graph::generate::planted(30_000, 6.0, 1);
    let mut atlas = orograph_atlas::Atlas::of_graph("planted", made.graph, None).unwrap();
    let [with_mounds, without] =
        [&[][..], &[("terrain.mounds", "0")]].map(|changes| scene(&mut atlas, changes));
    let (ground, places) = (&with_mounds.content.ground, &with_mounds.map.layout.positions);
    assert!(
        ground.nodes.iter().zip(places).all(|(node, &place)| (node.y - ground.height_at(place)).abs() < 1e-6)
    );
    assert!(ground.nodes.iter().zip(&without.content.ground.nodes).all(|(high, low)| high.y > low.y + 1e-5));
}
