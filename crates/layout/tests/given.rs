//! Layouts from the coordinates in a file.

use glam::DVec2;
use orograph_graph::{Adjacency, Column, Graph, Grouping, Hierarchy, Values};
use orograph_layout::{Layout, LayoutError, LayoutMethod, LayoutSettings, lay_out};

fn given(names: [&str; 2], points: &[[f64; 2]], edges: Vec<[u32; 2]>) -> Result<Layout, LayoutError> {
    given_with(LayoutSettings::default(), names, points, edges)
}

fn given_with(
    mut settings: LayoutSettings,
    names: [&str; 2],
    points: &[[f64; 2]],
    edges: Vec<[u32; 2]>,
) -> Result<Layout, LayoutError> {
    let mut graph = Graph::from_edges(points.len() as u32, edges);
    let column = |axis: usize| {
        Column::new(names[axis], Values::Numbers(points.iter().map(|point| point[axis]).collect()))
    };
    graph.node_columns = vec![column(0), column(1)];
    settings.method = LayoutMethod::Given;
    let hierarchy = Hierarchy::new(Grouping::new(points.len()));
    lay_out(&graph, &Adjacency::of(&graph), &hierarchy, &settings, &Default::default(), &mut |_, _| {})
}

#[test]
fn plain_coordinates_keep_their_shape_and_fill_the_circle() {
    let at = given(["x", "y"], &[[1e6, 5.0], [1e6 + 4.0, 5.0], [1e6, 8.0]], vec![]).unwrap().positions;
    assert!(((at[1] - at[0]).x / (at[2] - at[0]).y - 4.0 / 3.0).abs() < 1e-4);
    assert!((1.9..=2.0).contains(&at[1].distance(at[2])));
}

#[test]
fn a_degree_of_longitude_is_half_as_long_at_sixty_north_even_across_the_date_line() {
    let layout =
        given(["Longitude", "Latitude"], &[[179.5, 60.0], [-179.5, 60.0], [179.5, 60.1]], vec![]).unwrap();
    let (at, frame) = (&layout.positions, layout.frame.unwrap());
    assert!(((at[1] - at[0]).x / frame.unit_length() - 0.5).abs() < 1e-3);
    assert!(((at[2] - at[0]).y / frame.unit_length() - 0.1).abs() < 1e-3);
    let [low, high] = frame.place_box(DVec2::new(179.5, 60.0), DVec2::new(-179.5, 60.1));
    assert!(low.distance(at[0]) < 1e-4 && (high.x - at[1].x).abs() < 1e-4);
}

#[test]
fn only_a_column_named_for_longitude_is_put_on_the_globe() {
    let is_on_globe = |name: &str| {
        let (names, mut settings) = ([name, "across"], LayoutSettings::default());
        [settings.x, settings.y] = names.map(String::from);
        let layout = given_with(settings, names, &[[1.0, 80.0], [2.0, 85.0], [3.0, 95.0]], vec![]).unwrap();
        layout.unplaced.stray == [2]
    };
    assert!(["start_lon", "startLng", "LON2", "geolongitude"].into_iter().all(is_on_globe));
    assert!(!["along", "clone_x", "London"].into_iter().any(is_on_globe));
}

#[test]
fn missing_and_stray_nodes_are_reported_and_go_to_their_neighbours() {
    let mut points: Vec<[f64; 2]> =
        (0..40).map(|step| [10.0 + f64::from(step % 8), 50.0 + f64::from(step / 8)]).collect();
    points.extend([[f64::NAN, 50.0], [12.0, 520.0], [0.0, 0.0]]);
    let layout = given(["lon", "lat"], &points, vec![[40, 0], [41, 39]]).unwrap();
    assert_eq!((&layout.unplaced.missing[..], &layout.unplaced.stray[..]), (&[40][..], &[41, 42][..]));
    let at = &layout.positions;
    assert!(at[0].distance(at[39]) > 1.8 && at[40].distance(at[0]) < 0.1 && at[41].distance(at[39]) < 0.1);
    assert!(at.iter().all(|position| position.length() <= 1.0 + 1e-6));
}

#[test]
fn a_graph_without_coordinates_is_told_what_it_has() {
    let error = given(["age", "size"], &[[1.0, 2.0]], vec![]).unwrap_err().to_string();
    assert!(error.contains("layout.x") && error.contains("age, size"), "{error}");
}

#[test]
fn a_z_keeps_its_scale_and_a_wrong_one_is_reported() {
    let mut graph = Graph::from_edges(30, (1..30).map(|node| [node - 1, node]).collect());
    let column =
        |name: &str, value: fn(u32) -> String| Column::new(name, Values::Texts((0..30).map(value).collect()));
    let z = |node: u32| match node {
        7 => "1e6".into(),
        8 => "4,5".into(),
        _ => (node * 2).to_string(),
    };
    graph.node_columns = vec![
        column("x", |node| (node % 5).to_string()),
        column("y", |node| (node / 5).to_string()),
        column("z", z),
    ];
    let mut settings = LayoutSettings::default();
    settings.method = LayoutMethod::Given;
    let hierarchy = Hierarchy::new(Grouping::new(30));
    let layout =
        lay_out(&graph, &Adjacency::of(&graph), &hierarchy, &settings, &Default::default(), &mut |_, _| {})
            .unwrap();
    assert_eq!((&layout.unplaced.stray[..], &layout.unplaced.missing[..]), (&[7][..], &[8][..]));
    let step = layout.point(1) - layout.point(0);
    assert!((step.z / step.x - 2.0).abs() < 1e-3 && (layout.point(29).z - 1.0).abs() < 1e-3);
}
