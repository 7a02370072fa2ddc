//! The camera's way: clear of the ground, smooth, and through every keyframe.

use orograph_atlas::{Atlas, Keyframe, Target};
use orograph_draw::{Pose, plane_from_world};
use orograph_stage::rng_for;
use orograph_tour::Flight;

use crate::{SIZE, communities, fly, graph, plan, scene_at, settings, times, tour_of};

const RATE: f32 = 120.0;

/// How fast the view pans, turns, tilts and zooms, in distances, radians and e-folds a second.
fn velocity(flight: &Flight, seconds: f32) -> [f32; 6] {
    let [from, to] = [seconds, seconds + 1.0 / RATE].map(|seconds| flight.at(seconds).pose);
    let pan = (to.focus - from.focus) / from.distance;
    [pan.x, pan.y, pan.z, to.yaw - from.yaw, to.pitch - from.pitch, (to.distance / from.distance).ln()]
        .map(|step| step * RATE)
}

fn largest(parts: impl IntoIterator<Item = f32>) -> f32 {
    parts.into_iter().map(|part| if part.is_nan() { f32::INFINITY } else { part.abs() }).fold(0.0, f32::max)
}

/// Checks the whole way, and returns how often it passes through the surface.
fn check(atlas: &mut Atlas, flight: &Flight, most_speed: f32) -> usize {
    let (mut last, mut was_below, mut dives, mut was_veiled) = ([0.0; 6], None, 0, false);
    let mut scene = scene_at(atlas, flight, 0.0);
    for seconds in times(flight, RATE) {
        let (moment, now) = (flight.at(seconds), velocity(flight, seconds));
        assert!(largest(now) < most_speed, "too fast at {seconds}: {now:?}");
        let jolt = largest((0..6).map(|part| now[part] - last[part]));
        assert!(jolt < 0.04 * most_speed, "a jolt of {jolt} at {seconds}: {last:?} {now:?}");
        if flight.settings_at(seconds) != scene.settings {
            scene = scene_at(atlas, flight, seconds);
        }
        let clearance = scene.content.ground.clearance(moment.pose.eye()) / moment.pose.distance;
        assert!(moment.titles.veil > 0.0 || clearance.abs() > 0.005, "it grazes at {seconds}: {clearance}");
        if was_below.replace(clearance < 0.0) == Some(clearance >= 0.0) {
            assert!(moment.titles.veil > 0.99, "it meets the ground at {seconds}");
        }
        dives += usize::from(!std::mem::replace(&mut was_veiled, moment.titles.veil > 0.0) && was_veiled);
        last = now;
    }
    assert!(largest(velocity(flight, flight.seconds() - 1.0 / RATE)) < 0.03 * most_speed);
    dives
}

#[test]
fn the_automatic_tour_is_smooth_and_dives_only_where_it_means_to() {
    let star = String::from_iter((1..200).map(|leaf| format!("0 {leaf}\n")));
    for mut atlas in [communities(60), communities(3000), graph(&star), graph("a b\n"), graph("a a\n")] {
        let flight = plan(&mut atlas, &settings()).unwrap();
        assert_eq!(check(&mut atlas, &flight, 3.5), 2);
    }
}

#[test]
fn the_automatic_tour_has_its_parts_and_fits_any_length() {
    let (mut atlas, mut settings, mut visits) = (communities(3000), settings(), Vec::new());
    for seconds in [0.5, 12.0, 30.0, 61.5, 900.0] {
        settings.video.seconds = seconds;
        let flight = plan(&mut atlas, &settings).unwrap();
        assert!((flight.seconds() - seconds).abs() < 1e-3);
        let [opening, clusters @ .., descent, _, _] = flight.keyframes() else { panic!() };
        assert!(
            opening.caption.starts_with("graph\n3,002 nodes") && matches!(descent.target, Target::Node(_))
        );
        let scene = scene_at(&mut atlas, &flight, 0.0);
        let cluster_of = |keyframe: &Keyframe| {
            let Target::Cluster(name) = &keyframe.target else { panic!() };
            scene.cluster_names.find(name, "").unwrap().unwrap()
        };
        assert!(
            clusters
                .iter()
                .all(|own| own.caption.starts_with(&scene.cluster_names.all()[cluster_of(own) as usize]))
        );
        let (context, caption) = (scene.graph_context(), &clusters[clusters.len() - 1].caption);
        let partner =
            &scene.cluster_names.all()[orograph_scene::Tie::all_of(1, &context)[0].ends[1] as usize];
        let leader = descent.caption.lines().next().unwrap();
        assert!(
            caption.contains(&format!("\n{} nodes, led by {leader} and ", context.shown_in(1).len()))
                && caption.ends_with(&format!("Strongest tie: {partner}")),
            "{caption}"
        );
        assert_eq!(clusters.last().map(cluster_of), Some(1), "the largest comes last");
        let poses = Vec::from_iter(flight.times().iter().map(|times| flight.at(times[1]).pose));
        let [first, .., near, below, last] = poses[..] else { panic!() };
        assert!(
            near.distance < 0.25 * first.distance
                && below.eye().y < 0.0
                && last.distance > 0.6 * first.distance,
            "{first:?} {near:?} {below:?} {last:?}"
        );
        visits.push(clusters.len());
    }
    assert!(visits.is_sorted() && visits[0] == 2 && visits[4] > 10, "{visits:?}");
}

#[test]
fn random_low_flights_over_high_hills_clear_them_and_meet_every_keyframe() {
    // The valleys between regions are deeper, so the camera must climb faster out of them.
    fly_low("circles", 8.0);
    fly_low("regions", 10.0);
}

fn fly_low(layout: &str, most_speed: f32) {
    let (mut atlas, mut settings) = (communities(1500), settings());
    settings.set("layout.method", layout).unwrap();
    settings.terrain.height = 3.0;
    let ground = atlas.scene(&settings, &Default::default()).unwrap().content.ground.clone();
    for seed in 0..12 {
        let (mut rng, side) = (rng_for(seed, 0), if seed % 4 == 3 { -1.0 } else { 1.0 });
        let random = std::iter::repeat_with(|| Pose {
            focus: ground.nodes[rng.usize(..ground.nodes.len())],
            yaw: 6.0 * rng.f32(),
            pitch: side * (0.1 + 0.5 * rng.f32()),
            distance: 0.04 + 0.3 * rng.f32(),
            pivot: Default::default(),
        });
        let poses = Vec::from_iter(
            random.filter(|pose| side * ground.clearance(pose.eye()) > 0.04 * pose.distance).take(5),
        );
        let keyframe = |(place, pose): (usize, &Pose)| {
            let mut keyframe = Keyframe::at(Target::Pose(pose.to_string()));
            (keyframe.hold, keyframe.orbit) =
                [(Some(0.0), None), (Some(1.0), None), (Some(6.0), Some(100.0))][(place + seed as usize) % 3];
            keyframe
        };
        settings.keyframes = poses.iter().enumerate().map(keyframe).collect();
        let flight = plan(&mut atlas, &settings).unwrap();
        assert_eq!(check(&mut atlas, &flight, most_speed), 0, "seed {seed}");
        for (pose, [_, arrival, _]) in poses.iter().zip(flight.times()) {
            assert!(flight.at(*arrival).pose.eye().distance(pose.eye()) < 1e-4);
        }
    }
}

#[test]
fn a_keyframe_with_no_hold_is_passed_without_stopping_and_one_with_a_hold_is_still() {
    let stop = |x: f32, hold: f32| format!("pose = '{x} 0.2 0 0 45 1', hold = {hold}, travel = 2");
    let stops = [stop(-0.5, 0.0), stop(0.0, 0.0), stop(0.5, 1.0), stop(0.9, 0.0)];
    let flight = fly(&mut communities(60), &stops.each_ref().map(String::as_str));
    assert_eq!(flight.times(), [[0.0; 3], [0.0, 2.0, 2.0], [2.0, 4.0, 5.0], [5.0, 7.0, 7.0]]);
    assert!((velocity(&flight, 2.0)[0] - 0.25).abs() < 0.02);
    assert_eq!(flight.at(4.0).pose, flight.at(4.9).pose);
}

#[test]
fn land_rises_out_of_the_flat_layout_under_a_camera_that_stays_above_it() {
    let mut atlas = communities(300);
    let rise = [
        "angle = 'top', hold = 1, set.terrain.height = 0",
        "node = 'n5', tilt = 12, travel = 4, set.terrain.height = 3",
    ];
    let flight = fly(&mut atlas, &rise);
    let heights = [0.5, 2.0, 3.0, 4.0, 5.5].map(|seconds| flight.settings_at(seconds).terrain.height);
    assert_eq!(heights, [0.0, 0.46875, 1.5, 2.53125, 3.0]);
    assert!(flight.at(0.0).pose.pitch > 1.56 && !flight.at(0.0).pose.is_orthographic());
    assert_eq!(check(&mut atlas, &flight, 4.0), 0);
}

#[test]
fn whole_numbers_of_the_filter_step_and_all_else_changes_half_way() {
    let changes =
        "travel = 4, set = { filter.core = 4, look.theme = 'night', layout.seed = 9, terrain.sigma = 4 }";
    let flight = fly(&mut communities(300), &["hold = 0", changes, "whole = true"]);
    let settings = [0.0, 1.0, 1.9, 2.1, 3.0, 4.0, 7.0].map(|seconds| flight.settings_at(seconds));
    assert_eq!(settings.each_ref().map(|settings| settings.filter.core), [0, 1, 2, 2, 3, 4, 4]);
    assert!(settings.iter().all(|own| (own.layout.seed == 9) == (own.filter.core > 2)));
    assert!((flight.settings_at(2.0).terrain.sigma - 2.0).abs() < 1e-5);
}

#[test]
fn a_path_is_followed_from_end_to_end_and_lit_only_meanwhile() {
    let mut atlas = communities(1500);
    let flight = fly(&mut atlas, &["whole = true", "path = ['n3', 'n1400']", "whole = true"]);
    let [_, start, end] = flight.times()[1];
    let scene = scene_at(&mut atlas, &flight, start);
    let place = |node: u32| scene.content.ground.nodes[scene.map.hierarchy.ranks()[node as usize] as usize];
    let places = Vec::from_iter(scene.route.iter().flat_map(|route| &route.hops).map(|hop| place(hop.node)));
    let during = Vec::from_iter(times(&flight, 10.0).filter(|seconds| (start..end).contains(seconds)));
    let is_seen = |at, seconds: f32| {
        let pixel = flight.at(seconds).pose.camera(SIZE, 1.0).project(at);
        pixel.is_some_and(|pixel| pixel.min_element() > 0.0 && pixel.cmplt(SIZE).all())
    };
    assert!(places.len() > 3 && places.iter().all(|&at| during.iter().any(|&seconds| is_seen(at, seconds))));
    for (seconds, at) in [(start, places[0]), (end, places[places.len() - 1])] {
        let pose = flight.at(seconds).pose;
        assert!(pose.distance < 1.5 && plane_from_world(pose.focus - at).length() < 0.2 * pose.distance);
    }
    assert!([0.0, flight.seconds()].iter().all(|&seconds| flight.settings_at(seconds).path.from.is_empty()));
    assert_eq!(check(&mut atlas, &flight, 4.0), 0);
}

#[test]
fn a_keyframe_that_cannot_be_met_is_named() {
    for (keyframe, problem) in [
        ("node = 'n77x'", "no node is called `n77x`"),
        ("focus = 'lon'", "did you mean `lone`?"),
        ("cluster = '@0000000000000000'", "has no cluster"),
        ("path = ['n1', 'lone']", "no path leads from `n1` to `lone`"),
        ("set.nodes.color = 'mood'", "nodes.color"),
    ] {
        let error = plan(&mut communities(60), &tour_of(&["", keyframe])).unwrap_err().to_string();
        assert!(error.starts_with("keyframe 2: ") && error.contains(problem), "{error}");
    }
    assert!(plan(&mut communities(60), &tour_of(&["hold = 0"])).unwrap_err().to_string().contains("no time"));
}
