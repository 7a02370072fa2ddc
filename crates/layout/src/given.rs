//! The layout that a file gives (the thesis, 3.4): two or three plain coordinates, or latitude and longitude.
//!
//! A node with missing or stray coordinates goes beside its placed neighbours, or to the rim if it
//! has none, so that one typing error cannot shrink the whole graph to a dot.

use glam::{DVec2, Vec2, Vec3};
use orograph_graph::{Adjacency, Graph, Hierarchy};
use orograph_stage::{quantile, rng_for};

use crate::antimeridian::least_crossed;
use crate::coordinates::{names_longitude, usual_degrees};
use crate::{Circle, Frame, Layout, LayoutError, LayoutSettings, Unplaced};

/// A point is stray if it is this many times as far from the middle as nine in ten are.
const STRAY_DISTANCE: f64 = 12.0;

/// The columns `x` and `y` by rank, scaled into the unit circle, if every node has both.
pub fn starting_positions(graph: &Graph, hierarchy: &Hierarchy) -> Option<Vec<Vec2>> {
    let (xs, ys) = (graph.node_column("x")?.numbers()?, graph.node_column("y")?.numbers()?);
    let points: Vec<DVec2> =
        hierarchy.nodes().iter().map(|&node| DVec2::new(xs[node as usize], ys[node as usize])).collect();
    let frame = points.iter().all(|&point| Frame::holds(point, false)).then(|| Frame::around(&points))?;
    Some(points.into_iter().map(|point| frame.place(point)).collect())
}

/// A layout without clusters, in the order of the nodes.
pub fn place_nodes(
    graph: &Graph,
    adjacency: &Adjacency,
    settings: &LayoutSettings,
) -> Result<Layout, LayoutError> {
    let lacking =
        |problem: String| LayoutError::NoCoordinates { problem, available: graph.describe_node_columns() };
    let (mut points, is_geographic) = coordinates(graph, settings).map_err(lacking)?;
    let mut heights = heights(graph, settings, is_geographic).map_err(lacking)?;
    points.iter_mut().zip(&heights).filter(|(_, z)| z.is_nan()).for_each(|(point, _)| *point = DVec2::NAN);
    let (mut usable, mut unplaced) = screen(&points, is_geographic);
    if !heights.is_empty() {
        // Against the wider of x and y, a z far from all others is stray too.
        let beside = |axis: usize| {
            Vec::from_iter(points.iter().zip(&heights).map(|(point, &z)| DVec2::new(point[axis], z)))
        };
        let strays = [0, 1].map(|axis| screen(&beside(axis), false).1.stray);
        unplaced.stray.extend(
            usable.extract_if(.., |node| strays.iter().all(|stray| stray.binary_search(node).is_ok())),
        );
    }
    if usable.is_empty() {
        return Err(lacking("no node has usable coordinates".into()));
    }
    let usable_points: Vec<DVec2> = usable.iter().map(|&node| points[node as usize]).collect();
    let mut frame = if is_geographic {
        let longitudes = || usable.iter().map(|&node| (points[node as usize].x, node)).collect();
        let cut =
            chosen_meridian(&settings.meridian)?.unwrap_or_else(|| least_crossed(longitudes(), adjacency));
        Frame::on_globe(&usable_points, settings.projection, cut)
    } else {
        Frame::around(&usable_points)
    };
    let usable_heights = usable.iter().filter_map(|&node| heights.get(node as usize));
    let (low, high) = usable_heights.fold((f64::MAX, f64::MIN), |(low, high), &z| (low.min(z), high.max(z)));
    if low < high {
        frame = frame.holding_length((high - low) / 2.0);
        heights.iter_mut().for_each(|z| *z = frame.length_of(*z - low.midpoint(high)));
    } else {
        heights.clear();
    }
    let place = |node: usize| frame.place(points[node]).extend(heights.get(node).map_or(0.0, |&z| z as f32));

    let mut places = vec![None; points.len()];
    usable.iter().for_each(|&node| places[node as usize] = Some(place(node as usize)));
    let mut rng = rng_for(settings.seed.into(), 0);
    let (mut reached, mut at) = (usable, 0);
    while let Some(&node) = reached.get(at) {
        at += 1;
        for next in adjacency.neighbours(node) {
            if places[next as usize].is_none() {
                let known: Vec<Vec3> =
                    adjacency.neighbours(next).filter_map(|other| places[other as usize]).collect();
                let middle = known.iter().sum::<Vec3>() / known.len() as f32;
                places[next as usize] = Some(
                    Circle::new(middle.truncate(), Layout::node_room(graph.node_count()))
                        .random_point(&mut rng)
                        .clamp_length_max(1.0)
                        .extend(middle.z),
                );
                reached.push(next);
            }
        }
    }

    // A map of the world is far wider than high, and would shrink if it had to be framed with the circle's rim.
    let lowest = places.iter().flatten().map(|place| place.y).fold(0.0, f32::min);
    let lift = if is_geographic { (lowest + 0.86).max(0.0) } else { 0.0 };
    let mut on_rim = || {
        let at = Vec2::from_angle(-1.2 - 0.7 * rng.f32()) * (0.92 + 0.07 * rng.f32());
        at.with_y(if lift > 0.0 { (at.y + lift).clamp(lowest - 0.06, lowest - 0.03) } else { at.y })
            .extend(0.0)
    };
    let places = Vec::from_iter(places.into_iter().map(|place| place.unwrap_or_else(&mut on_rim)));
    Ok(Layout { frame: Some(frame), unplaced, ..Layout::default() }.with_places(
        &places,
        &[],
        !heights.is_empty(),
    ))
}

/// The z of each node, or nothing for a flat layout.
fn heights(graph: &Graph, settings: &LayoutSettings, is_geographic: bool) -> Result<Vec<f64>, String> {
    let possible = |heights: Vec<f64>| {
        Vec::from_iter(heights.into_iter().map(|z| if z.abs() < 1e150 { z } else { f64::NAN }))
    };
    match settings.z.as_str() {
        "" if !is_geographic && settings.x.is_empty() => {
            let (Some(column), Ok(found)) = (graph.node_column("z"), numbers(graph, "z")) else {
                return Ok(Vec::new());
            };
            // Files leave out a z of 0. A column of mostly words is no coordinate.
            let filled =
                |(node, z): (usize, f64)| if z.is_nan() && column.text(node).is_empty() { 0.0 } else { z };
            let found = possible(found.into_iter().enumerate().map(filled).collect());
            Ok(if 2 * found.iter().filter(|z| z.is_nan()).count() < found.len() { found } else { Vec::new() })
        }
        "" | "none" => Ok(Vec::new()),
        name => numbers(graph, name).map(possible),
    }
}

/// A column with a typing error in it is text; its other rows are still good.
fn numbers(graph: &Graph, name: &str) -> Result<Vec<f64>, String> {
    let column = graph
        .node_column(name)
        .ok_or_else(|| format!("there is no node column `{name}` to place nodes by"))?;
    let parsed =
        || (0..graph.node_count()).map(|node| column.text(node).parse().unwrap_or(f64::NAN)).collect();
    Ok(column.numbers().map_or_else(parsed, Vec::from))
}

/// The coordinates of each node, and whether they are longitude and latitude.
fn coordinates(graph: &Graph, settings: &LayoutSettings) -> Result<(Vec<DVec2>, bool), String> {
    let found = usual_degrees(graph).map_or(("x", "y"), |[x, y]| (&x.name, &y.name));
    let [x, y] = [(settings.x.as_str(), found.0), (settings.y.as_str(), found.1)]
        .map(|(set, found)| if set.is_empty() { found } else { set });
    let points = numbers(graph, x)?.into_iter().zip(numbers(graph, y)?).map(DVec2::from).collect();
    Ok((points, settings.geographic || names_longitude(x)))
}

/// The longitude of `layout.meridian`, unless that is to be found.
fn chosen_meridian(text: &str) -> Result<Option<f64>, LayoutError> {
    let degrees = || text.parse().ok().filter(|degrees: &f64| degrees.abs() <= 360.0);
    (!text.is_empty()).then(|| degrees().ok_or_else(|| LayoutError::Meridian(text.into()))).transpose()
}

/// Tells the nodes with usable coordinates from the others.
fn screen(points: &[DVec2], is_geographic: bool) -> (Vec<u32>, Unplaced) {
    let nodes = 0..points.len() as u32;
    let (missing, present): (Vec<u32>, Vec<u32>) = nodes.partition(|&node| points[node as usize].is_nan());
    let possible: Vec<DVec2> =
        points.iter().copied().filter(|&point| Frame::holds(point, is_geographic)).collect();
    let middle =
        DVec2::from([0, 1].map(|axis| quantile(possible.iter().map(|point| point[axis]).collect(), 0.5)));
    let distance = |point: DVec2| {
        let offset = (point - middle).abs();
        if is_geographic { offset.with_x(offset.x.min((360.0 - offset.x).abs())) } else { offset }.length()
    };
    let usual = quantile(possible.iter().map(|&point| distance(point)).collect(), 0.9);
    let is_usable = |&node: &u32| {
        let point = points[node as usize];
        // Geocoders put what they cannot find at latitude and longitude 0.
        let limit = if is_geographic && point == DVec2::ZERO { 2.0 } else { STRAY_DISTANCE };
        Frame::holds(point, is_geographic) && (usual == 0.0 || distance(point) <= limit * usual)
    };
    let (usable, stray) = present.into_iter().partition(is_usable);
    (usable, Unplaced { missing, stray })
}
