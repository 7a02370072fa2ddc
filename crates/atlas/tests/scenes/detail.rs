//! What level of detail promises for any view.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::Vec3;
use orograph_atlas::Scene;
use orograph_draw::{Camera, Phase, Pose};
use orograph_lod::{Budget, Cut, Item, VisibleSet};
use orograph_scene::Transition;

use crate::{AMPLE, CIRCLES, SIZE, atlas, communities, framing, scene, select};

const TIGHT: Budget = Budget { usual: 3000, most: 1_000_000 };

/// Views from the whole graph down to one node.
fn descent(scene: &Scene) -> impl Iterator<Item = Camera> {
    let (overview, focus) = (framing(scene), scene.content.ground.nodes[7]);
    let lowest = 6.0 / (scene.content.ground.nodes.len() as f32).sqrt();
    let distances =
        std::iter::successors(Some(overview.distance), move |&far| (far > lowest).then_some(far / 2.0));
    distances.map(move |distance| Pose { focus, distance, pitch: 1.2, ..overview }.camera(SIZE, 1.0))
}

/// Graphs whose hierarchies are deep, too wide, flat, and of no use.
fn awkward_scenes() -> [Scene; 4] {
    let star: String = (1..9000).map(|leaf| format!("0 {leaf}\n")).collect();
    let pairs: String = (0..4000).map(|pair| format!("{} {}\n", 2 * pair, 2 * pair + 1)).collect();
    let town = |id: u32| {
        format!("node [ id {id} x {} y {} ] edge [ source {id} target {} ]", id % 90, id / 90, id / 2)
    };
    let towns = format!("graph [ {} ]", (0..8000).map(town).collect::<String>());
    [
        scene(&mut communities(20_000), &[("edges.ties", "false")]),
        scene(&mut atlas("pairs.txt", &pairs), &[]),
        scene(&mut atlas("star.txt", &star), &[]),
        scene(&mut atlas("towns.gml", &towns), &[("layout.method", "given")]),
    ]
}

/// The item that stands for the node at each rank.
fn stand_ins(scene: &Scene, visible: &VisibleSet) -> Vec<Item> {
    let mut items = vec![None; scene.content.ground.nodes.len()];
    let nodes = visible.nodes.iter().map(|&slot| (scene.content.lod.rank_at(slot), Item::Node(slot)));
    let closed = visible.closed.iter().flat_map(|&(patch, _)| {
        scene.content.lod.ranks_in(patch).iter().map(move |&rank| (rank, Item::Patch(patch)))
    });
    for (rank, item) in nodes.chain(closed) {
        assert_eq!(items[rank as usize].replace(item), None, "a node is shown twice");
    }
    items.into_iter().map(|item| item.expect("a node is lost")).collect()
}

#[test]
fn every_edge_is_drawn_or_summed_into_the_link_between_what_stands_for_its_ends() {
    let mut mixed_links = 0;
    for scene in awkward_scenes() {
        for camera in descent(&scene) {
            let view_context = scene.view_context();
            let cut = Cut::new(&view_context, TIGHT, &camera, &Cut::default());
            let visible = VisibleSet::new(&view_context, cut, AMPLE, &camera);
            let (items, mut expected) = (stand_ins(&scene, &visible), BTreeMap::new());
            for ends in &scene.map.graph().edges {
                let is_loop = ends[0] == ends[1];
                let mut ends = ends.map(|node| items[scene.map.hierarchy.ranks()[node as usize] as usize]);
                ends.sort();
                if ends[0] == ends[1] && !(is_loop && matches!(ends[0], Item::Node(_))) {
                    continue;
                }
                let weight = expected.entry(ends).or_insert(0.0);
                *weight = if matches!(ends[1], Item::Node(_)) { 1.0 } else { *weight + 1.0 };
            }
            let expected: Vec<_> = expected.into_iter().collect();
            let mut found: Vec<_> = visible
                .lines
                .iter()
                .map(|line| ([line.ends[0].min(line.ends[1]), line.ends[0].max(line.ends[1])], line.weight))
                .collect();
            found.sort_by_key(|&(ends, _)| ends);
            assert!(found == expected, "{} lines for {}", found.len(), expected.len());
            mixed_links +=
                found.iter().filter(|(ends, _)| matches!(ends, [Item::Node(_), Item::Patch(_)])).count();
        }
    }
    assert!(mixed_links > 100);
}

#[test]
fn the_budget_holds_and_the_node_under_the_camera_shows() {
    for scene in awkward_scenes() {
        let sets: Vec<_> = descent(&scene).map(|camera| select(&scene, &camera, TIGHT)).collect();
        for visible in &sets {
            assert!(visible.nodes.len() + visible.closed.len() + visible.lines.len() <= TIGHT.usual);
        }
        assert!(sets[sets.len() - 1].cut.shows(7, &scene.content.lod));
    }
}

#[test]
fn what_is_out_of_view_stays_closed_unless_all_fits() {
    let scene = scene(&mut communities(20_000), &[]);
    let camera = descent(&scene).last().unwrap();
    let shown = select(&scene, &camera, Budget { usual: 19_000, ..AMPLE }).nodes.clone();
    let is_near = |&slot: &u32| {
        camera.may_see(scene.content.ground.nodes[scene.content.lod.rank_at(slot) as usize], 0.06)
    };
    assert!(!shown.is_empty() && shown.iter().all(is_near));
    assert!(!select(&scene, &camera, AMPLE).nodes.iter().all(is_near));
}

#[test]
fn the_slider_runs_from_the_top_clusters_to_everything() {
    let mut atlas = communities(20_000);
    let counts = ["0", "0.3", "0.6", "1"].map(|level| {
        let scene = scene(&mut atlas, &[("detail.level", level)]);
        let visible = select(&scene, &framing(&scene).camera(SIZE, 1.0), Budget { usual: 10_000, ..AMPLE });
        (visible.cut.open().len(), visible.nodes.len(), visible.closed.len())
    });
    assert!(counts.is_sorted_by(|a, b| a.0 < b.0), "{counts:?}");
    assert_eq!([(counts[0].0, counts[0].1), (counts[3].1, counts[3].2)], [(1, 0), (20_000, 0)]);
}

#[test]
fn a_transition_starts_as_the_old_picture_and_ends_as_the_new() {
    let scene = scene(&mut communities(20_000), &[("edges.ties", "false")]);
    let views: Vec<_> = descent(&scene).map(|camera| select(&scene, &camera, TIGHT)).collect();
    let bits = |point: Vec3| point.to_array().map(f32::to_bits);
    let picture = |transition: &Transition, progress: f32| -> BTreeSet<_> {
        let strokes = transition.marks.strokes.iter().map(|stroke| stroke.at(progress));
        strokes.filter(|&(_, presence)| presence > 0.0).map(|(ends, _)| ends.map(bits)).collect()
    };
    let between = |old: &Arc<VisibleSet>, new: &Arc<VisibleSet>| {
        Transition::new(&scene.view_context(), old.clone(), new.clone())
    };
    for (old, new) in [(&views[0], &views[3]), (&views[views.len() - 1], &views[1])] {
        let transition = between(old, new);
        assert!(
            !transition.is_still && transition.open_patches.iter().any(|&(_, phase)| phase == Phase::Enters)
        );
        assert!(picture(&transition, 0.0) == picture(&between(old, old), 0.0));
        assert!(picture(&transition, 1.0) == picture(&between(new, new), 1.0));
    }

    // When clusters only open, every new line sets out from what stood for its ends in the old picture.
    let (old, new) = (&views[0], &select(&scene, &descent(&scene).next().unwrap(), AMPLE));
    let (marks, context) = (between(old, new).marks, scene.graph_context());
    assert!(marks.strokes.len() > 2 * old.lines.len());
    for (stroke, id) in marks.strokes.iter().zip(&marks.stroke_ids) {
        let orograph_draw::PickId::Line(index) = *id else { continue };
        for (end, start) in new.lines[index as usize].ends.into_iter().zip(stroke.at(0.0).0) {
            let ranks = context.ranks_in(old.cut.stand_in(end, context.lod));
            assert!(ranks.iter().any(|&rank| scene.content.ground.nodes[rank as usize] == start));
        }
    }
}

#[test]
fn a_clique_with_more_edges_than_the_budget_opens() {
    let cliques = [0, 200].into_iter().flat_map(|first| {
        (first..first + 200).flat_map(move |a| (first..a).map(move |b| format!("{a} {b}\n")))
    });
    let scene = scene(&mut atlas("cliques.txt", &String::from_iter(cliques)), &[]);
    let visible = select(&scene, &framing(&scene).camera(SIZE, 1.0), TIGHT);
    assert_eq!((visible.nodes.len(), visible.lines.len()), (400, TIGHT.usual - 400));
}

#[test]
fn in_a_given_layout_no_link_that_holds_an_edge_between_clusters_is_hidden() {
    let town = |id: u32| {
        let side = if id % 997 == 3 { "rare" } else { "common" };
        format!(
            "node [ id {id} x {} y {} side \"{side}\" ] edge [ source {id} target {} ]",
            id % 90,
            id / 90,
            id / 2
        )
    };
    let mut atlas = atlas("towns.gml", &format!("graph [ {} ]", (0..8000).map(town).collect::<String>()));
    let [all, between] = ["all", "between"].map(|show| {
        let changes = [("layout.method", "given"), ("cluster.columns", "side"), ("detail.level", "0")];
        let scene = scene(&mut atlas, &[&changes[..], &[("edges.show", show)]].concat());
        (select(&scene, &framing(&scene).camera(SIZE, 1.0), AMPLE).lines.clone(), scene)
    });
    let ((mut mixed, scene), count) = (all.clone(), all.0.len());
    let is_rare = |&rank: &u32| scene.map.hierarchy.holder_at(1, rank) == 2;
    let holds_rare = |end: &Item| matches!(*end, Item::Patch(patch) if scene.content.lod.ranks_in(patch).iter().any(is_rare));
    mixed.retain(|line| line.ends.iter().any(holds_rare));
    assert!((1..count).contains(&mixed.len()) && mixed == between.0);
}

#[test]
fn the_gap_at_a_point_is_that_to_the_nearest_lowest_cluster() {
    let scene = scene(&mut communities(1500), &[CIRCLES]);
    let clusters = scene.map.hierarchy.clusters().iter().zip(&scene.map.layout.circles);
    let lowest = clusters.filter(|(cluster, _)| cluster.is_lowest());
    for point in (0..60).map(|step| glam::Vec2::from_angle(step as f32) * step as f32 / 40.0) {
        let gaps = lowest.clone().map(|(_, circle)| point.distance(circle.centre) - circle.radius);
        assert!((scene.content.lod.gap_at(point) - gaps.fold(f32::MAX, f32::min).max(0.0)).abs() < 1e-5);
    }
}

#[test]
fn the_nearest_nodes_to_a_point_are_found() {
    let scene = scene(&mut communities(1500), &[]);
    let positions = &scene.map.layout.positions;
    for point in (0..60).map(|step| glam::Vec2::from_angle(step as f32) * step as f32 / 40.0) {
        let mut all = Vec::from_iter((0..).zip(positions).map(|(rank, at)| (at.distance(point), rank)));
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert_eq!(scene.content.lod.nearest_nodes(point, 5, positions), all[..5]);
    }
}
