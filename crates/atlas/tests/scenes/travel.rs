//! Where the camera goes, and how.

use glam::Vec3;
use orograph_draw::FlightPath;
use orograph_scene::NodeTransition;

use crate::*;

#[test]
fn the_top_view_is_orthographic() {
    let camera = framing(&scene(&mut communities(300), &[("camera.angle", "top")])).camera(SIZE, 1.0);
    let [low, high] = [0.0, 0.5].map(|height| camera.project(Vec3::new(0.7, height, -0.4)).unwrap());
    assert!(
        camera.is_orthographic() && low.distance(high) < 0.01 && low.x > SIZE.x / 2.0 && low.y < SIZE.y / 2.0
    );
    assert!(camera.ray(low).0.with_y(0.0).distance(Vec3::new(0.7, 0.0, -0.4)) < 1e-4);
}

#[test]
fn a_flight_rises_moves_evenly_and_clears_the_hills() {
    let scene = scene(&mut communities(3000), &[("terrain.height", "3")]);
    let near = |rank: usize, yaw: f32| {
        scene.content.ground.cleared(Pose::new(scene.content.ground.nodes[rank], yaw, 0.9, 0.01))
    };
    for (from, to) in [
        (near(0, 3.0), near(2500, -3.0)),
        (framing(&scene), near(900, 0.0)),
        (near(5, 0.0), Pose { distance: 2.0, ..near(5, 0.0) }),
    ] {
        let flight = FlightPath::new(from, to);
        let poses = Vec::from_iter(
            (0..=400).map(|step| scene.content.ground.pose_along(&flight, step as f32 / 400.0)),
        );
        assert!(poses[0].eye().distance(from.eye()) < 1e-4 && poses[400] == to);
        assert!(poses.iter().all(|pose| scene.content.ground.clearance(pose.eye()) > 0.0));
        let steps =
            Vec::from_iter(poses.array_windows().map(|[a, b]| a.eye().distance(b.eye()) / a.distance));
        assert!(steps.iter().all(|&step| step < 0.1) && steps[0].max(steps[399]) < 0.002, "{steps:?}");
        let highest = poses.iter().map(|pose| pose.distance).fold(0.0, f32::max);
        assert!(highest > 0.5 * from.focus.distance(to.focus));
    }
}

#[test]
fn focus_takes_a_search_or_a_bookmark_and_a_pose_overrides_it() {
    let mut atlas = communities(3000);
    let found = scene(&mut atlas, &[("camera.focus", "node:1234")]);
    let rank = found.map.hierarchy.ranks()
        [(0..3000).position(|node| found.network().graph.label(node) == "1234").unwrap()];
    let (pose, node) = (framing(&found), found.content.ground.nodes[rank as usize]);
    assert!(
        pose.camera(SIZE, 1.0).project(node).unwrap().distance(SIZE / 2.0) < 200.0 && pose.distance < 1.0
    );

    let (text, mark) = (pose.to_string(), format!("a=b={pose}"));
    for changes in [
        [("camera.bookmarks", &*mark), ("camera.focus", "a=b")],
        [("camera.pose", &text), ("camera.focus", "7")],
    ] {
        assert!(framing(&scene(&mut atlas, &changes)).eye().distance(pose.eye()) < 1e-5);
    }
    assert!(atlas.scene(&settings(&[("camera.bookmarks", "here=1 2")]), &Default::default()).is_err());
}

#[test]
fn nodes_migrate_from_their_old_places_to_their_new_ones() {
    let mut atlas = communities(300);
    let [old, new] = ["leiden", "louvain"].map(|method| scene(&mut atlas, &[("cluster.method", method)]));
    let node_transition = NodeTransition::new(&old.view_context(), &new.view_context(), 300);
    for (share, scene) in [(0.0, &old), (1.0, &new)] {
        for (dot, &node) in node_transition.at(share).sprites.iter().zip(new.map.hierarchy.nodes()) {
            assert!(
                dot.at().distance(
                    scene.content.ground.nodes[scene.map.hierarchy.ranks()[node as usize] as usize]
                ) < 1e-6
            );
        }
    }
}
