//! Layouts from the coordinates in a file.

use glam::DVec2;
use orograph_graph::{Adjacency, Column, Graph, Grouping, Hierarchy, Values};
use orograph_layout::{Coordinates, Layout, LayoutError, LayoutMethod, LayoutSettings, lay_out};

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

/// London, New York, Los Angeles, Tokyo and Delhi.
const CITIES: [[f64; 2]; 5] = [[0.0, 51.0], [-74.0, 41.0], [-118.0, 34.0], [140.0, 36.0], [77.0, 29.0]];

fn world(meridian: &str, edges: Vec<[u32; 2]>) -> Result<Layout, LayoutError> {
    let mut settings = LayoutSettings::default();
    settings.meridian = meridian.into();
    given_with(settings, ["lon", "lat"], &CITIES, edges)
}

#[test]
fn a_world_map_is_cut_where_the_fewest_edges_cross_or_where_it_is_told() {
    let cut = |meridian, edges| world(meridian, edges).unwrap().frame.unwrap().cut_degrees();
    assert_eq!(cut("", vec![]), -169.0, "the Pacific is the widest gap");
    assert_eq!(cut("", vec![[1, 2], [2, 3], [3, 4], [4, 0]]), -37.0, "no edge crosses the Atlantic");
    assert_eq!(cut("", vec![[0, 1], [0, 2], [1, 2], [2, 3], [1, 3], [3, 4]]), 38.5);
    assert_eq!(cut("100", vec![]), 100.0);
    assert!(world("east", vec![]).unwrap_err().to_string().contains("`east` is not a longitude"));
}

#[test]
fn the_cut_is_crossed_no_more_often_than_any_other_meridian() {
    for seed in 0..30 {
        let mut rng = orograph_stage::rng_for(seed, 0);
        let points = Vec::from_iter((0..12).map(|_| [f64::from(rng.i32(-180..180)), 40.0 * rng.f64()]));
        let edges = Vec::from_iter((1..12).flat_map(|node| [[node, rng.u32(..node)], [node, node - 1]]));
        let pairs = std::collections::BTreeSet::from_iter(edges.iter().copied());
        let crossing = |cut: f64| {
            let east = |node: u32| (points[node as usize][0] - cut).rem_euclid(360.0);
            let apart = |&[from, to]: &[u32; 2]| (east(from) - east(to)).abs();
            pairs.iter().filter(|pair| apart(pair) > 180.0).count()
        };
        // An edge of half a turn has two short ways.
        if pairs.iter().all(|&[from, to]| (points[from as usize][0] - points[to as usize][0]).abs() != 180.0)
        {
            let cut = given(["lon", "lat"], &points, edges).unwrap().frame.unwrap().cut_degrees();
            assert_eq!(
                Some(crossing(cut)),
                (-180..180).map(|degree| crossing(f64::from(degree) + 0.5)).min()
            );
        }
    }
}

#[test]
fn the_short_way_leaves_the_map_and_comes_back_at_one_latitude() {
    let layout = world("180", vec![]).unwrap();
    let (at, frame) = (&layout.positions, layout.frame.unwrap());
    let crossing = |from: usize, to: usize| frame.antimeridian().unwrap().crossing([at[from], at[to]]);
    let [out, back] = crossing(2, 3).unwrap();
    assert!(crossing(0, 1).is_none() && crossing(3, 2).unwrap()[0].distance(back) < 1e-5);
    assert!(out.x < at[2].x && back.x > at[3].x && out.y == back.y && (at[2].y..at[3].y).contains(&out.y));
    assert!(((at[2].x - out.x) / (back.x - at[3].x) - 62.0 / 40.0).abs() < 1e-3);
}

#[test]
fn coordinates_are_found_by_name_or_else_by_their_values_and_the_edges() {
    let found = |names: [&str; 2], stride: u32, swaps: bool| {
        let mut graph = Graph::from_edges(100, (0..100).map(|node| [node, (node + stride) % 100]).collect());
        let mut values =
            [0.7, 2.9].map(|step| Vec::from_iter((0..100).map(|node| (f64::from(node) - 50.3) * step)));
        values.rotate_left(swaps.into());
        graph.node_columns = names
            .into_iter()
            .zip(values)
            .map(|(name, own)| Column::new(name, Values::Numbers(own)))
            .collect();
        Coordinates::find(&graph).map(|own| (own.columns.join(" "), own.is_geographic, own.is_guess))
    };
    assert_eq!(found(["stopLat", "stop_lon"], 1, false), Some(("stop_lon stopLat".into(), true, false)));
    assert_eq!(found(["x", "y"], 1, false), Some(("x y".into(), false, false)));
    assert_eq!(found(["column7", "column8"], 1, false), Some(("column8 column7".into(), true, true)));
    assert_eq!(found(["column7", "column8"], 1, true), Some(("column7 column8".into(), true, true)));
    assert_eq!(found(["column7", "column8"], 37, false), None, "linked nodes are not near each other");
    assert_eq!(found(["height", "weight"], 1, false), None);
    assert_eq!(found(["lat", "lon"], 1, true), None, "no latitude is 145 degrees");
}
