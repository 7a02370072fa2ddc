//! The enclosure and the treemap.

use orograph_draw::{DisplayList, PickId, Rectangle, world_from_plane};
use orograph_layout::Tile;
use orograph_query::Thing;
use orograph_scene::{Action, Highlight, Picked};

use super::*;

fn boxed(atlas: &mut Atlas, view: &str, changes: &[(&str, &str)]) -> (Scene, Camera, DisplayList) {
    let scene = scene(atlas, &[&[("view.kind", view)], changes].concat());
    let camera = framing(&scene).camera(SIZE, 1.0);
    let drawing = draw(&scene, &Transition::default(), &camera, 0, None).list;
    (scene, camera, drawing)
}

fn tile(scene: &Scene, cluster: u32) -> Tile {
    scene.map.layout.boxes.as_ref().unwrap().clusters[cluster as usize]
}

fn area(tile: Tile) -> f64 {
    tile.size().element_product()
}

fn pixel(camera: &Camera, point: glam::DVec2) -> Vec2 {
    camera.project(world_from_plane(point.as_vec2(), 0.0)).unwrap()
}

#[test]
fn boxes_fill_the_picture_and_hold_their_nodes_under_any_layout_filter_and_zoom() {
    let mut atlas = communities(2000);
    let zoomed = scene(&mut atlas, &[]).cluster_names.reference(30);
    for view in ["enclosure", "treemap"] {
        for change in [
            ("layout.method", "auto"),
            ("layout.method", "spheres"),
            ("filter.core", "4"),
            ("boxes.zoomed", &zoomed),
        ] {
            let (scene, camera, _) = boxed(&mut atlas, view, &[change]);
            let size_px = |tile: Tile| (pixel(&camera, tile.high) - pixel(&camera, tile.low)).abs();
            let used: f32 =
                scene.map.hierarchy.at_depth(1).map(|top| size_px(tile(&scene, top)).element_product()).sum();
            assert!(
                used > 0.85 * SIZE.element_product() && size_px(tile(&scene, 0)).cmple(SIZE).all(),
                "{view} {change:?}: {used}"
            );
            for &rank in scene.graph_context().shown_in(0) {
                let (at, home) = (
                    scene.map.layout.positions[rank as usize].as_dvec2(),
                    tile(&scene, scene.map.hierarchy.lowest_at(rank)),
                );
                assert!(at.cmpgt(home.low).all() && at.cmplt(home.high).all());
            }
        }
    }
}

#[test]
fn clusters_from_different_branches_open_together_and_show_in_both_context_views() {
    let mut atlas = communities(2000);
    let (whole, ..) = boxed(&mut atlas, "enclosure", &[]);
    let hierarchy = &whole.map.hierarchy;
    let [first, second, cousin] =
        [(1, 0), (1, 1), (2, 0)].map(|(top, child)| hierarchy.cluster(top).children.start + child);
    for (opened, around) in [([first, second], 1), ([first, cousin], 0)] {
        let list = opened.map(|cluster| whole.cluster_names.reference(cluster)).join(",");
        let (scene, camera, drawing) = boxed(&mut atlas, "enclosure", &[("filter.clusters", &list)]);
        let mut up = scene.settings.clone();
        assert!(frame(&scene, &camera).act(&scene.view_context(), Action::Up, &mut up));
        assert_eq!(
            up.filter.clusters,
            Vec::from_iter((around > 0).then(|| whole.cluster_names.reference(around)))
        );
        assert!(
            opened.iter().map(|&cluster| area(tile(&scene, cluster))).sum::<f64>()
                > 0.65 * area(Tile::WINDOW)
        );
        assert!(
            scene.content.nodes.radii[hierarchy.cluster(first).ranks.start as usize]
                > 2.0 * whole.content.nodes.radii[hierarchy.cluster(first).ranks.start as usize]
        );
        let marks = Vec::from_iter(
            drawing.rectangles.iter().filter(|rectangle| rectangle.color == Highlight::ACCENT),
        );
        assert_eq!(
            Vec::from_iter(marks.iter().map(|rectangle| rectangle.id)),
            [opened, opened]
                .concat()
                .into_iter()
                .map(|cluster| PickId::Thing(Thing::Cluster(cluster)))
                .collect::<Vec<_>>()
        );
        assert!(marks.iter().all(|rectangle| f64::from(rectangle.corners[0].x) > tile(&scene, 0).high.x));
        // Pointing into the full context finds the top-level cluster there.
        let at = marks[0].corners[0].midpoint(marks[0].corners[1]);
        let picked = crate::pick(&scene, pixel(&camera, at.as_dvec2()), &camera);
        assert!(matches!(picked, Some(Picked::Ground(_, Some(1)))), "{picked:?}");
    }
}

#[test]
fn abstract_links_replace_crossing_edges_and_a_capped_one_has_a_dark_edge() {
    // Twelve cliques in a row, whose links weigh 1, 2 and so on, but the last 500.
    let cliques = (0..72).flat_map(|a| (a / 6 * 6..a).map(move |b| format!("{a} {b} 1\n")));
    let links = (1..12).map(|clique| {
        format!("{} {} {}\n", 6 * clique - 1, 6 * clique, if clique == 11 { 500 } else { clique })
    });
    let edges = String::from_iter(cliques.chain(links).map(|line| {
        let [a, b, weight] = Vec::from_iter(line.split_whitespace())[..] else { unreachable!() };
        format!("edge [source {a} target {b} weight {weight}] ")
    }));
    let nodes = String::from_iter((0..72).map(|node| format!("node [id {node} team {}] ", node / 6)));
    let mut atlas = atlas("row.gml", &format!("graph [ {nodes}{edges}]"));
    let (scene, camera, drawing) = boxed(&mut atlas, "enclosure", &[("cluster.columns", "team")]);
    assert_eq!(select(&scene, &camera, AMPLE).lines.len(), 12 * 15);
    let mut widths =
        Vec::from_iter(drawing.curves.iter().map(|curve| drawing.vertices[curve.vertices.start]));
    widths.sort_by(|a, b| b.half_width.total_cmp(&a.half_width));
    assert!(
        widths.len() == 12
            && widths[0].color == scene.content.look.above.line
            && widths[1].half_width == widths[2].half_width
    );
    assert!((widths[2].half_width / widths[7].half_width - 2.0).abs() < 1e-3);

    let (scene, camera, drawing) =
        boxed(&mut atlas, "enclosure", &[("cluster.columns", "team"), ("boxes.links", "edges")]);
    assert!(drawing.curves.is_empty() && select(&scene, &camera, AMPLE).lines.len() == 12 * 15 + 11);
}

#[test]
fn a_treemap_sizes_nodes_by_a_column_picks_them_and_morphs_into_an_enclosure() {
    let text = "graph [ node [id 0 bytes 600] node [id 1 bytes 300] node [id 2 bytes 100] node [id 3 bytes -5] node [id 4] edge [source 0 target 1] ]";
    let (mut atlas, changes) = (atlas("files.gml", text), [("boxes.size", "bytes"), ("layout.box_gap", "0")]);
    let (scene, camera, _) = boxed(&mut atlas, "treemap", &changes);
    let (visible, boxes) = (select(&scene, &camera, AMPLE), scene.map.layout.boxes.clone().unwrap());
    assert!(visible.lines.is_empty(), "a figure would draw them over the boxes");
    for (node, share) in (0..).zip([0.6, 0.3, 0.1, 0.0, 0.0]) {
        let own = boxes.nodes[scene.map.hierarchy.ranks()[node as usize] as usize];
        assert!((area(own) / area(Tile::WINDOW) - share).abs() < 1e-5 && !own.is_empty());
        let picked = crate::pick(&scene, pixel(&camera, own.low.lerp(own.high, 0.1)), &camera);
        assert!(share == 0.0 || picked == Some(Picked::Mark(Thing::Node(node))));
    }
    assert!(
        atlas
            .scene(&settings(&[("view.kind", "treemap"), ("boxes.size", "byte")]), &Default::default())
            .is_err()
    );

    let mut atlas = communities(500);
    let [(.., treemap), (.., enclosure)] = ["treemap", "enclosure"].map(|view| boxed(&mut atlas, view, &[]));
    let corner = |rectangles: &[Rectangle]| {
        rectangles.iter().find(|rectangle| rectangle.id == PickId::Thing(Thing::Cluster(2))).unwrap().corners
            [0]
    };
    let [start, end] = [&treemap, &enclosure].map(|drawing| corner(&drawing.rectangles));
    assert!(
        start != end
            && corner(&enclosure.rectangles_from(&treemap, 0.25).rectangles).distance(start.lerp(end, 0.25))
                < 1e-6
    );
}

#[test]
fn boxes_take_the_shape_of_the_picture() {
    let mut atlas = communities(300);
    assert!(!atlas.fit_to(SIZE));
    for size in [Vec2::new(360.0, 640.0), Vec2::new(1000.0, 680.0)] {
        assert!(atlas.fit_to(size));
        let scene = scene(&mut atlas, &[("view.kind", "treemap")]);
        let pose = scene.view_context().start_pose(&scene.settings.camera, &Viewport::whole(size)).unwrap();
        let (camera, whole) = (pose.camera(size, 1.0), tile(&scene, 0));
        let share = (pixel(&camera, whole.high) - pixel(&camera, whole.low)).abs() / size;
        assert!(share.min_element() > 0.96 && share.max_element() <= 1.0, "{share}");
        let aspect = (size.x / size.y).to_string();
        let by_setting =
            crate::scene(&mut communities(300), &[("view.kind", "treemap"), ("view.aspect", &aspect)]);
        assert_eq!(tile(&by_setting, 0), whole);
    }
}
