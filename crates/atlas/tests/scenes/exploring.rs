//! Filters, pins, selections and picking, as they show in a scene.

use glam::Vec2;
use orograph_draw::Pose;
use orograph_heightfield::TerrainMesh;
use orograph_lod::Item;
use orograph_query::Thing;
use orograph_scene::{FrameBuilder, FrameInput, Picked};

use crate::{frame, still, terrain, *};

const FAR_BUDGET: Budget = Budget { usual: 300, most: 100_000 };

/// The nodes of `communities` with coordinates, for a given layout.
pub fn placed_communities() -> Atlas {
    let node = |id: u32| {
        format!(
            "node [ id {id} x {} y {} kind \"k{}\" ] edge [ source {id} target {} ]\n",
            id % 40,
            id / 40,
            id % 3,
            id / 8 * 8
        )
    };
    atlas("placed.gml", &format!("graph [ {} ]", (0..1200).map(node).collect::<String>()))
}

#[test]
fn the_land_follows_a_filter_and_the_nodes_stay_put() {
    let mut atlas = communities(3000);
    let whole = scene(&mut atlas, &[]);
    let part = scene(&mut atlas, &[("selection.nodes", "0"), ("filter.distance", "2")]);
    assert!(
        Arc::ptr_eq(&whole.map.layout, &part.map.layout)
            && whole.content.nodes.colors == part.content.nodes.colors
    );

    let (mask, nodes) = (part.graph_context().mask.unwrap(), part.map.hierarchy.nodes());
    let is_dry = |rank: usize| terrain(&part).levels.at(part.map.layout.positions[rank]) > 0.0;
    let (kept, hidden): (Vec<_>, Vec<_>) =
        (0..nodes.len()).partition(|&rank| mask.nodes[nodes[rank] as usize]);
    assert!(kept.len() > 10 && kept.iter().all(|&rank| is_dry(rank)));
    assert!(hidden.iter().filter(|&&rank| is_dry(rank)).count() < hidden.len() / 4);

    let visible = select(&part, &framing(&part).camera(SIZE, 1.0), AMPLE);
    assert_eq!((visible.nodes.len(), visible.closed.len()), (kept.len(), 0));
    assert!(
        visible.lines.iter().filter(|line| !line.is_loop()).count() == mask.adjacency.pair_count()
            && visible.lines.iter().all(|line| mask.edges[line.edge.unwrap() as usize])
    );
}

#[test]
fn a_filter_may_leave_nothing() {
    for (mut atlas, method) in [(communities(500), "auto"), (placed_communities(), "given")] {
        let changes = [
            ("filter.core", "999"),
            ("layout.method", method),
            ("terrain.average", "1"),
            ("terrain.terraces", "1"),
            ("selection.nodes", "3"),
        ];
        let bare = scene(&mut atlas, &changes);
        let camera = framing(&bare).camera(SIZE, 1.0);
        assert!(
            camera.eye.is_finite()
                && bare.map.layout.positions.iter().all(|&at| terrain(&bare).levels.at(at) < 0.0)
        );
        let visible = select(&bare, &camera, AMPLE);
        assert!(still(&bare, &visible).marks.sprites.is_empty());
        assert!(place(&mut LabelPlacer::default(), &bare, &camera).is_empty());
        assert!(
            TerrainMesh::new(terrain(&bare), &camera, 1000).positions.iter().all(|corner| corner.is_finite())
        );
    }
}

#[test]
fn pins_hold_at_any_distance_in_any_layout() {
    for (mut atlas, method) in [(communities(20_000), "auto"), (placed_communities(), "given")] {
        let plain = scene(&mut atlas, &[("layout.method", method)]);
        let cluster = plain.map.hierarchy.lowest_at(700);
        let (key, rank) = (plain.cluster_names.reference(cluster), 700);
        let near = Pose::new(plain.content.ground.nodes[rank as usize], 0.0, 1.2, 0.03);
        for (pose, budget, pin, shows) in [
            (near, AMPLE, "hierarchy.closed", true),
            (Pose { distance: 14.0, ..near }, FAR_BUDGET, "hierarchy.open", false),
        ] {
            let shows_node = |scene: &Scene| {
                select(scene, &pose.camera(SIZE, 1.0), budget).cut.shows(rank, &scene.content.lod)
            };
            let pinned = scene(&mut atlas, &[("layout.method", method), (pin, &key)]);
            assert_eq!([shows_node(&plain), shows_node(&pinned)], [shows, !shows], "{pin} in {method}");
        }
    }
}

#[test]
fn a_cluster_alone_fills_the_land_and_keeps_its_edits() {
    let mut atlas = communities(20_000);
    let whole = scene(&mut atlas, &[]);
    let inner = whole.map.hierarchy.cluster(1).children.start + 1;
    let [top, key] = [1, inner].map(|cluster| whole.cluster_names.reference(cluster));
    let edits = [
        ("hierarchy.names", format!("{key}=Mine\\, all mine")),
        ("hierarchy.colors", format!("{key}=#123456")),
        ("hierarchy.alone", top),
    ];
    let alone = scene(&mut atlas, &edits.each_ref().map(|(key, value)| (*key, value.as_str())));

    let ids = |scene: &Scene, cluster: u32| {
        let members = scene.map.hierarchy.members(cluster).iter();
        Vec::from_iter(members.map(|&node| scene.network().graph.ids.get(node as usize).to_owned()))
    };
    assert_eq!([ids(&alone, 0), ids(&alone, 2)], [ids(&whole, 1), ids(&whole, inner)]);
    assert_eq!(
        (alone.cluster_names.all()[2].as_str(), alone.content.nodes.cluster_colors[2].to_string()),
        ("Mine, all mine", "#123456".into())
    );
    let reach = alone.map.layout.positions.iter().map(|at| at.length()).fold(0.0, f32::max);
    assert!((0.7..=1.0).contains(&reach), "{reach}");
    assert!(
        Arc::ptr_eq(&scene(&mut atlas, &[]).map.layout, &whole.map.layout),
        "coming back lays nothing out"
    );
}

#[test]
fn a_selection_lights_its_neighbours_inside_closed_clusters_and_dims_the_rest() {
    let mut atlas = communities(20_000);
    let lit = scene(&mut atlas, &[("selection.nodes", "0")]);
    let (network, far) = (lit.network(), Pose { distance: 14.0, ..framing(&lit) }.camera(SIZE, 1.0));
    let place_of = |node: u32| lit.content.ground.nodes[network.hierarchy.ranks()[node as usize] as usize];
    let visible = select(&lit, &far, FAR_BUDGET);
    assert!(visible.nodes.is_empty());

    let (marks, neighbours) = (&lit.content.highlight.marks, network.adjacency.neighbours(0));
    assert_eq!(marks.sprites.len(), neighbours.len() + 1);
    for neighbour in neighbours {
        assert!(marks.sprites.iter().any(|dot| dot.at() == place_of(neighbour)));
        assert!(marks.strokes.iter().any(|line| line.at(1.0).0 == [place_of(0), place_of(neighbour)]));
    }
    let everything =
        select(&lit, &Pose { focus: place_of(0), distance: 0.05, ..framing(&lit) }.camera(SIZE, 1.0), AMPLE);
    let sprites = still(&lit, &everything).marks.sprites.clone();
    let is_lit = |at| marks.sprites.iter().any(|dot| dot.at() == at);
    assert!(sprites[..everything.nodes.len()].iter().all(|dot| dot.is_dimmed() != is_lit(dot.at())));
    assert!(lit.content.dim > 0.0 && scene(&mut atlas, &[]).content.dim == 0.0);
}

#[test]
fn pointing_finds_nodes_edges_and_regions_in_both_projections() {
    let scene = scene(&mut communities(300), &[("terrain.height", "0.3")]);
    let (view_context, hierarchy) = (scene.view_context(), &scene.map.hierarchy);
    for pitch in [1.2, CameraAngle::Top.pitch(true)] {
        let camera = Pose::new(scene.content.ground.nodes[0], 0.4, pitch, 0.5).camera(SIZE, 1.0);
        let visible = select(&scene, &camera, AMPLE);
        let pick = |pixel: Vec2| crate::pick(&scene, pixel, &camera);
        let pixel_of = |rank: u32| camera.project(scene.content.ground.nodes[rank as usize]).unwrap();
        assert_eq!(pick(pixel_of(0) + 1.0), Some(Picked::Mark(Thing::Node(hierarchy.nodes()[0]))));

        let middles = visible.lines.iter().filter_map(|line| {
            let [Item::Node(a), Item::Node(b)] = line.ends else { return None };
            let [a, b] = [a, b].map(|slot| scene.content.lod.rank_at(slot));
            (a != b && a.max(b) < 12).then(|| (line.edge, pixel_of(a).midpoint(pixel_of(b))))
        });
        let found: Vec<bool> = middles
            .map(|(wanted, at)| matches!(pick(at), Some(Picked::Line { edge, .. }) if edge == wanted))
            .collect();
        assert!(found.iter().filter(|&&is_found| is_found).count() * 3 > found.len() * 2, "{found:?}");

        let far = Pose::new(scene.content.ground.nodes[0], 0.4, pitch, 14.0).camera(SIZE, 1.0);
        let region = FrameBuilder::single(&view_context, FrameInput::new(far, Arc::default(), 0))
            .pick(&view_context, SIZE / 2.0)
            .unwrap();
        assert_eq!(view_context.things_of(region), [Thing::Cluster(1)]);

        let corners = [Vec2::new(640.0, 100.0), Vec2::new(1000.0, 600.0), Vec2::new(300.0, 600.0)];
        let depth = |rank: u32| {
            let sides = (0..3).map(|side| {
                (corners[(side + 1) % 3] - corners[side]).normalize().perp_dot(pixel_of(rank) - corners[side])
            });
            sides.fold(f32::MAX, f32::min)
        };
        let caught = frame(&scene, &camera).lassoed(&view_context, &corners);
        let clear = (0..300).filter(|&rank| {
            camera.project(scene.content.ground.nodes[rank as usize]).is_some() && depth(rank).abs() > 1.0
        });
        assert!(
            caught.len() > 3
                && clear
                    .into_iter()
                    .all(|rank| caught.contains(&hierarchy.nodes()[rank as usize]) == (depth(rank) > 0.0))
        );
    }
}
