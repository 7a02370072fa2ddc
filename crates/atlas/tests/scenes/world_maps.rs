//! Coordinates, and edges that lead round the globe.

use super::*;

const CITIES: &str = r#"digraph {
    London [east=0 north=51]; NewYork [east=-74 north=41]; LA [east=-118 north=34]; Tokyo [east=140 north=36]
    London -> NewYork -> LA -> Tokyo -> London
}"#;
const ON_MAP: [(&str, &str); 5] = [
    ("layout.x", "east"),
    ("layout.y", "north"),
    ("layout.geographic", "true"),
    ("layout.meridian", "180"),
    ("camera.angle", "top"),
];

#[test]
fn naming_coordinates_takes_effect_or_says_why_not() {
    let mut atlas = atlas("cities.dot", CITIES);
    let placed = scene(&mut atlas, &ON_MAP[..2]);
    assert!(placed.settings.unused_coordinates().is_none());
    assert!([2, 1, 0, 3].map(|node| placed.map().position(node).x).is_sorted());
    for change in [("layout.method", "circles"), ("view.kind", "treemap")] {
        let unused = settings(&[ON_MAP[0], ON_MAP[1], change]).unused_coordinates().unwrap();
        assert!(unused.contains("the coordinates are not used"), "{unused}");
    }
    let error = atlas.scene(&settings(&ON_MAP[..1]), &Default::default()).unwrap_err().to_string();
    assert!(error.contains("no node column `y`") && error.contains("north"), "{error}");
}

#[test]
fn edges_selections_and_paths_take_the_short_way_round() {
    let changes =
        [&ON_MAP[..], &[("selection.nodes", "LA"), ("path.from", "NewYork"), ("path.to", "Tokyo")]].concat();
    let scene = scene(&mut atlas("cities.dot", CITIES), &changes);
    let (camera, x_of) = (framing(&scene).camera(SIZE, 1.0), |node: u32| scene.map().position(node).x);
    let (frame, half_turn) = (frame(&scene, &camera), (x_of(3) - x_of(2)) * 180.0 / 258.0);
    let (marks, lit) = (&frame.list().marks, &frame.list().lit);
    let is_short = |stroke: &Stroke| (stroke.ends[0].x - stroke.ends[1].x).abs() < half_turn;
    assert!(marks.strokes.len() == 5 && marks.strokes.iter().chain(&lit.strokes).all(is_short));
    let arrowheads =
        marks.traces(&camera, 0.0, None, &scene.content.look.above).filter(|trace| trace.has_arrowhead);
    assert_eq!(arrowheads.count(), 4);
    let on_path = lit.strokes.iter().filter(|stroke| stroke.width_pt == 3.5);
    assert!(on_path.clone().all(|stroke| !(x_of(1) + 0.01..x_of(3) - 0.01).contains(&stroke.ends[0].x)));
    assert!(on_path.clone().any(|stroke| stroke.ends[0].x > x_of(3)));

    let beyond = marks.strokes.iter().position(|stroke| stroke.ends[0].x > x_of(3)).unwrap();
    let before = marks.strokes.iter().position(|stroke| stroke.ends[1].x < x_of(2)).unwrap();
    assert_eq!(marks.stroke_ids[beyond], marks.stroke_ids[before], "both parts are one edge");
}
