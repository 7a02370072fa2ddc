//! Finds the node columns that hold coordinates.

use glam::DVec2;
use orograph_graph::{Column, Graph};
use orograph_stage::{quantile, thinned};

use crate::{LayoutMethod, LayoutSettings};

const LONGITUDE_NAMES: &[&str] = &["longitude", "lon", "lng", "long"];
const LATITUDE_NAMES: &[&str] = &["latitude", "lat"];
/// The values, and the edges, that a guess rests on.
const SAMPLE_SIZE: usize = 2000;
/// Columns without a heading are places only if linked nodes are at most this share as far apart in them as others.
const LINKED_DISTANCE_SHARE: f64 = 0.7;

/// Two node columns that give positions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Coordinates {
    /// The column of x or the longitude, and that of y or the latitude.
    pub columns: [String; 2],
    /// Whether they are longitude and latitude.
    pub is_geographic: bool,
    /// Whether they were found by their values, since they have no headings.
    pub is_guess: bool,
}

impl Coordinates {
    /// The columns that are named like coordinates, or else two without a heading whose values look like places.
    pub fn find(graph: &Graph) -> Option<Self> {
        let of = |[x, y]: [&Column; 2], is_geographic, is_guess| Self {
            columns: [x.name.clone(), y.name.clone()],
            is_geographic,
            is_guess,
        };
        let plain = || Some([graph.node_column("x")?, graph.node_column("y")?]);
        let is_numeric = |pair: &[&Column; 2]| pair.iter().all(|column| column.numbers().is_some());
        named_degrees(graph)
            .map(|pair| of(pair, true, false))
            .or_else(|| plain().filter(is_numeric).map(|pair| of(pair, false, false)))
            .or_else(|| unnamed_degrees(graph).map(|pair| of(pair, true, true)))
    }

    /// Makes the settings place nodes by them.
    pub fn apply(&self, settings: &mut LayoutSettings) {
        [settings.x, settings.y] = self.columns.clone();
        (settings.method, settings.geographic) = (LayoutMethod::Auto, self.is_geographic);
    }

    /// Whether nearly all values of a column are numbers within so many degrees of 0.
    pub fn are_degrees(column: &Column, limit: f64) -> bool {
        let rows = (0..column.row_count()).step_by(column.row_count() / SAMPLE_SIZE + 1);
        let texts = Vec::from_iter(rows.map(|row| column.text(row)).filter(|text| !text.is_empty()));
        let fitting = texts.iter().filter(|text| text.parse::<f64>().is_ok_and(|value| value.abs() <= limit));
        !texts.is_empty() && 10 * fitting.count() >= 9 * texts.len()
    }
}

impl std::fmt::Display for Coordinates {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ([x, y], verb) = (&self.columns, if self.is_guess { "look like" } else { "hold" });
        match self.is_geographic {
            true => write!(out, "“{y}” and “{x}” {verb} latitude and longitude."),
            false => write!(out, "“{x}” and “{y}” {verb} positions."),
        }
    }
}

/// The columns that are called just as a longitude and a latitude are.
pub(crate) fn usual_degrees(graph: &Graph) -> Option<[&Column; 2]> {
    let first_of = |names: &[&str]| names.iter().find_map(|name| graph.node_column(name));
    Some([first_of(LONGITUDE_NAMES)?, first_of(LATITUDE_NAMES)?])
}

fn named_degrees(graph: &Graph) -> Option<[&Column; 2]> {
    let first = |names: fn(&str) -> bool| graph.node_columns.iter().find(|column| names(&column.name));
    let pair = usual_degrees(graph).or_else(|| Some([first(names_longitude)?, first(names_latitude)?]))?;
    (Coordinates::are_degrees(pair[0], 360.0) && Coordinates::are_degrees(pair[1], 90.0)).then_some(pair)
}

/// Two neighbouring columns of fractions. By custom the latitude comes first, unless its values rule that out.
fn unnamed_degrees(graph: &Graph) -> Option<[&Column; 2]> {
    let is_candidate = |column: &Column| {
        let is_unnamed = column.name.strip_prefix("column").is_some_and(|rest| rest.parse::<u32>().is_ok());
        is_unnamed && !column.may_be_categories() && Coordinates::are_degrees(column, 180.0)
    };
    let is_latitude = |column: &Column| {
        let values = column.numbers().unwrap_or_default();
        100 * values.iter().filter(|value| value.abs() > 90.0).count() <= values.len()
    };
    graph.node_columns.array_windows().filter(|pair| pair.iter().all(is_candidate)).find_map(
        |[first, second]| {
            let pair = [[second, first], [first, second]].into_iter().find(|pair| is_latitude(pair[1]))?;
            links_near_nodes(graph, [pair[0].numbers()?, pair[1].numbers()?]).then_some(pair)
        },
    )
}

/// Whether edges are shorter than they would be with their ends shuffled, as they are in a network of places.
fn links_near_nodes(graph: &Graph, [xs, ys]: [&[f64]; 2]) -> bool {
    let point = |node: u32| DVec2::new(xs[node as usize], ys[node as usize]);
    let ends = thinned(&graph.edges, SAMPLE_SIZE).map(|edge| edge.map(point));
    let ends = Vec::from_iter(ends.filter(|[from, to]| from.is_finite() && to.is_finite()));
    let median_length = |shift: usize| {
        let length = |place: usize| ends[place][0].distance(ends[(place + shift) % ends.len()][1]);
        quantile((0..ends.len()).map(length).collect(), 0.5)
    };
    median_length(0) < LINKED_DISTANCE_SHARE * median_length(ends.len() / 2)
}

pub(crate) fn names_longitude(name: &str) -> bool {
    has_word(name, LONGITUDE_NAMES, "longitud")
}

fn names_latitude(name: &str) -> bool {
    has_word(name, LATITUDE_NAMES, "latitud")
}

/// Whether a name has one of some words or a stem in it, as `start_lon` and `startLon` have `lon` and `along` has not.
fn has_word(name: &str, wanted: &[&str], stem: &str) -> bool {
    let letters: Vec<char> = name.chars().collect();
    let is_one_word = |a: &char, b: &char| {
        a.is_alphabetic() && (b.is_lowercase() || (a.is_uppercase() && b.is_uppercase()))
    };
    let mut words = letters.chunk_by(is_one_word).map(|word| String::from_iter(word).to_lowercase());
    words.any(|word| wanted.contains(&word.as_str()) || word.contains(stem))
}
