//! The ties between regions: their sums, which of them show, and how they change on the way down.

use std::collections::BTreeMap;

use orograph_draw::TieLine;
use orograph_query::Thing;
use orograph_scene::Tie;

use crate::*;

fn overview(scene: &Scene) -> Camera {
    framing(scene).camera(SIZE, 1.0)
}

fn lines(scene: &Scene, camera: &Camera) -> Vec<TieLine> {
    frame(scene, camera).drawing.list.ties
}

/// Four groups of ten. All of a's weight leads to b, b and c trade evenly, and d has no tie.
fn trade() -> Atlas {
    let mut text = String::from("digraph {");
    for group in ["a", "b", "c", "d"] {
        let ring =
            String::from_iter((0..10).map(|node| format!("{group}{node} -> {group}{};", (node + 1) % 10)));
        text += &format!("subgraph cluster_{group} {{ label={group}; {ring} }}");
    }
    for node in 0..4 {
        text += &format!("a{node} -> b{node} [weight=5]; b{node} -> c{node}; c{node} -> b{node};");
    }
    atlas("trade.dot", &(text + "}"))
}

fn named(scene: &Scene, name: &str) -> u32 {
    scene.cluster_names.all().iter().position(|own| own == name).unwrap() as u32
}

#[test]
fn a_tie_sums_the_edges_that_pass_the_filter() {
    for changes in [&[][..], &[("filter.ranges", "degree=6..100")]] {
        let scene = scene(&mut communities(3000), changes);
        let (context, hierarchy) = (scene.graph_context(), &scene.map.hierarchy);
        let mut counts = BTreeMap::new();
        for ends in scene.map.graph().edges.iter().filter(|ends| ends.iter().all(|&node| scene.passes(node)))
        {
            let [a, b] = ends.map(|node| hierarchy.holder_at(1, context.rank_of(node)));
            for pair in [[a, b], [b, a]].into_iter().filter(|_| a != b) {
                *counts.entry(pair).or_insert(0) += 1;
            }
        }
        let ties = Vec::from_iter(hierarchy.at_depth(1).map(|top| Tie::all_of(top, &context)));
        assert!(counts.len() > 20 && ties.iter().all(|own| own.is_sorted_by(|a, b| a.weight >= b.weight)));
        assert_eq!(BTreeMap::from_iter(ties.iter().flatten().map(|tie| (tie.ends, tie.edge_count))), counts);
    }
}

#[test]
fn a_tie_is_wider_for_more_weight_and_points_where_its_edges_do() {
    let scene = scene(&mut trade(), &[]);
    let [a, b, c] = ["a", "b", "c"].map(|name| named(&scene, name));
    let [weak, strong] = &lines(&scene, &overview(&scene))[..] else { panic!("two pairs are tied") };
    assert!(strong.width_pt > 1.4 * weak.width_pt && weak.ends.contains(&c) && strong.ends.contains(&a));
    assert_eq!((strong.arrowheads, weak.arrowheads), (strong.ends.map(|end| end == b), [true; 2]));
    let tie = scene.content.ties.as_ref().unwrap().between([b, a], &scene.graph_context()).unwrap();
    assert_eq!(tie.describe(), "Tie of 4 edges · 0% →, 100% ←");
    assert!(scene.content.legend.titles().any(|title| title.contains("ties") && title.contains("arrow")));

    let camera = overview(&scene);
    let middle = camera.project(strong.points[strong.points.len() / 2]).unwrap();
    assert!(
        matches!(pick(&scene, middle, &camera), Some(Picked::Line { ends, .. }) if ends == strong.ends.map(Thing::Cluster))
    );
    for off in [("edges.ties", "false"), ("edges.show", "none"), ("view.kind", "surfaces")] {
        let scene = crate::scene(&mut trade(), &[off]);
        assert!(lines(&scene, &overview(&scene)).is_empty());
    }
}

#[test]
fn every_sizeable_region_shows_its_strongest_tie_and_all_when_pointed_at() {
    for layout in ["regions", "circles"] {
        let scene = scene(&mut communities(3000), &[("layout.method", layout)]);
        let (camera, context) = (overview(&scene), scene.graph_context());
        let lines = lines(&scene, &camera);
        let large =
            Vec::from_iter(context.hierarchy.at_depth(1).filter(|&top| context.shown_in(top).len() > 50));
        assert!(large.len() > 10 && lines.len() <= large.len() + 14, "{} for {}", lines.len(), large.len());
        for &top in &large {
            let [own, partner] = Tie::all_of(top, &context)[0].ends;
            assert!(
                lines
                    .iter()
                    .any(|line| line.ends == [own.min(partner), own.max(partner)] && line.opacity == 1.0)
            );
        }
        let mut ports = Vec::new();
        for line in &lines {
            assert!(line.arrowheads == [false; 2] && line.outline(&camera).iter().all(|at| at.is_finite()));
            for (end, at) in line.ends.into_iter().zip([line.points[0], line.points[line.points.len() - 1]]) {
                assert!(scene.map.layout.region(end).contains(plane_from_world(at)));
                assert!(!ports.contains(&at), "ties that meet in a point look like a hub");
                ports.push(at);
            }
        }
        let pointed = scene.view_context().tie_lines(&camera, Some(large[0]));
        let own = pointed.iter().filter(|line| line.ends.contains(&large[0]));
        assert_eq!(own.count(), Tie::all_of(large[0], &context).len());
        assert!(pointed.len() > lines.len());
    }
}

#[test]
fn ties_divide_on_the_way_down_and_none_pops() {
    let scene = scene(&mut communities(20_000), &[]);
    let (start, hierarchy) = (framing(&scene), &scene.map.hierarchy);
    let focus = scene.content.anchors.cluster(1);
    let (mut before, mut depths) = (None::<BTreeMap<[u32; 2], f32>>, Vec::new());
    for step in 0..1800 {
        let distance = start.distance * 0.998f32.powi(step);
        let camera = Pose { focus, distance, pitch: 1.0, ..start }.camera(SIZE, 1.0);
        let lines = scene.view_context().tie_lines(&camera, None);
        let now = BTreeMap::from_iter(lines.iter().map(|line| (line.ends, line.opacity)));
        let old = before.replace(now.clone()).unwrap_or(now.clone());
        for ends in old.keys().chain(now.keys()) {
            let [from, to] = [&old, &now].map(|ties| ties.get(ends).copied().unwrap_or(0.0));
            assert!((from - to).abs() < 0.15, "{ends:?} goes from {from} to {to} in step {step}");
        }
        depths.push(lines.iter().map(|line| hierarchy.cluster(line.ends[1]).depth).max());
    }
    depths.dedup();
    assert_eq!((&depths[..2], depths.last()), (&[Some(1), Some(2)][..], Some(&None)));
}

#[test]
fn the_links_of_a_closed_cluster_do_not_meet_in_a_point() {
    let scene = scene(&mut communities(3000), &[("edges.ties", "false"), ("detail.level", "0")]);
    let marks = frame(&scene, &overview(&scene)).drawing.list.marks;
    let ends = Vec::from_iter(marks.strokes.iter().flat_map(|stroke| stroke.ends));
    let most = ends.iter().map(|end| ends.iter().filter(|&other| other == end).count()).max().unwrap();
    assert!(ends.len() > 100 && most <= 3, "{most} of {}", ends.len());
}
