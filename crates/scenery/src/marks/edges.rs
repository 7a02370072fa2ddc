use orograph_graph::{Column, Hierarchy, OwnedEdge};
use orograph_stage::{choice, section};
use rayon::prelude::*;

use super::NodeMarks;
use super::nodes::cluster_key;
use super::scales::{self, Key, Scale};
use crate::look::UNCATEGORISED;
use crate::subject::finite_or_nan;
use crate::{Rgb, SceneryError, Subject, Terrain, smoothstep, thinned};

/// More edges than this are thinned evenly; at that count a single one is far too faint to see.
const MOST_DRAWN: usize = 1_500_000;

choice! {
    /// Which edges are drawn.
    EdgesShown {
        /// Every edge.
        All = "all",
        /// Those between top-level clusters.
        Between = "between",
        /// No edge.
        None = "none",
    }
}

choice! {
    /// The path of an edge.
    EdgeShape {
        /// A straight line, which may pass through hills.
        Straight = "straight",
        /// An arc that clears the hills.
        Arcs = "arcs",
    }
}

section! {
    /// How edges are drawn.
    EdgeSettings {
        /// All edges, only those between top-level clusters, or none.
        show: EdgesShown = EdgesShown::All;
        /// Straight lines as in the thesis, or arcs that clear the hills.
        shape: EdgeShape = EdgeShape::Straight;
        /// Draw edges faintly so that they add up where many run; else each is solid.
        accumulate: bool = true;
        /// Multiplies the strength of accumulating edges.
        strength: f32 = 1.0, 0.05..=20.0;
        /// Colour by theme, cluster, source, weight, a column, the file's own colours (file), or one #rrggbb.
        color: String = "theme".into();
        /// Width by weight, a numeric edge column, or none.
        size: String = "none".into();
        /// The width of an edge, in points.
        width: f32 = 1.0, 0.3..=8.0;
    }
}

/// How one edge is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct EdgeMark {
    /// The ranks of its source and target.
    pub ends: [u32; 2],
    /// Whether it gets an arrowhead.
    pub directed: bool,
    /// Its colour, or `None` for the theme's.
    pub color: Option<Rgb>,
    /// Its width in points.
    pub width_pt: f32,
}

/// The edges that are drawn.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct EdgeMarks {
    /// Each edge, by owner.
    pub edges: Vec<EdgeMark>,
    /// The settings that they follow.
    pub settings: EdgeSettings,
    pub(crate) keys: Vec<Key>,
}

impl EdgeMarks {
    /// An edge longer than this on screen, in points, is drawn fainter: every edge spends nearly the
    /// same ink, and those that only pass through the view do not bury those that belong to it.
    pub const FULL_LENGTH_PT: f32 = 40.0;

    /// Styles the edges.
    pub fn new(subject: &Subject, nodes: &NodeMarks, settings: &EdgeSettings) -> Result<Self, SceneryError> {
        let shown = match settings.show {
            EdgesShown::All => subject.edges,
            EdgesShown::Between if subject.hierarchy.depth() == 0 => &[],
            EdgesShown::Between => {
                &subject.edges[..subject.edges.partition_point(|edge| edge.owner == Hierarchy::ROOT)]
            }
            EdgesShown::None => &[],
        };
        let drawn: Vec<OwnedEdge> = thinned(shown, MOST_DRAWN).copied().collect();
        let (colors, color_key) = colors(subject, &drawn, nodes, &settings.color)?;
        let sizes = match settings.size.as_str() {
            "none" | "" => None,
            name => Some(
                numbers(subject, &drawn, name, "edges.size").map(|values| (Scale::over(&values), values))?,
            ),
        };

        let mut keys: Vec<Key> = color_key.into_iter().collect();
        keys.extend(sizes.as_ref().map(|(scale, _)| scale.remark(format!("Edge width: {}", settings.size))));
        keys.extend(
            (drawn.len() < shown.len())
                .then(|| Key::Remark(format!("Edges: a sample of {} in {}", drawn.len(), shown.len()))),
        );
        let mark = |(index, edge): (usize, &OwnedEdge)| EdgeMark {
            ends: edge.ends,
            directed: edge.directed,
            color: colors.get(index).copied(),
            width_pt: settings.width
                * sizes
                    .as_ref()
                    .map_or(1.0, |(scale, values)| 0.6 + 4.0 * scale.place(values[index]).max(0.0)),
        };
        keys.retain(|_| !drawn.is_empty());
        Ok(Self { edges: drawn.iter().enumerate().map(mark).collect(), settings: settings.clone(), keys })
    }

    /// How far the middle of each edge rises above the straight line; its path is a parabola.
    pub fn lifts(&self, terrain: &Terrain) -> Vec<f32> {
        if self.settings.shape == EdgeShape::Straight {
            return vec![0.0; self.edges.len()];
        }
        let lift = |edge: &EdgeMark| {
            let [from, to] = edge.ends.map(|rank| terrain.nodes[rank as usize]);
            let length = from.distance(to);
            let samples = (length / (1.5 * terrain.levels.cell())).clamp(3.0, 48.0) as u32;
            // Samples crowd towards the ends, where an arc is lowest.
            let needed = |t: f32| -terrain.clearance(from.lerp(to, t)) / (4.0 * t * (1.0 - t));
            (1..=samples)
                .map(|sample| needed(smoothstep(0.0, (samples + 1) as f32, sample as f32)))
                .fold(0.0, f32::max)
                + 0.1 * length
        };
        self.edges.par_iter().map(lift).collect()
    }
}

fn column<'a>(subject: &Subject<'a>, name: &str, key: &'static str) -> Result<&'a Column, SceneryError> {
    let columns = &subject.graph.edge_columns;
    columns.iter().find(|column| column.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<&str> =
            std::iter::once("weight").chain(columns.iter().map(|column| column.name.as_str())).collect();
        SceneryError::setting(
            key,
            format!("there is no edge column `{name}`"),
            format!("the edge columns are: {}", names.join(", ")),
        )
    })
}

fn numbers(
    subject: &Subject,
    edges: &[OwnedEdge],
    name: &str,
    key: &'static str,
) -> Result<Vec<f32>, SceneryError> {
    if name == "weight" {
        return Ok(edges.iter().map(|edge| finite_or_nan(edge.weight.into())).collect());
    }
    let not_numbers = || {
        SceneryError::setting(
            key,
            format!("`{name}` does not hold numbers"),
            "choose weight or a numeric edge column",
        )
    };
    let numbers = column(subject, if name == "file" { "size" } else { name }, key)?
        .numbers()
        .ok_or_else(not_numbers)?;
    Ok(edges.iter().map(|edge| finite_or_nan(numbers[edge.edge as usize])).collect())
}

/// The colour of each edge, or nothing for the theme's.
fn colors(
    subject: &Subject,
    edges: &[OwnedEdge],
    nodes: &NodeMarks,
    name: &str,
) -> Result<(Vec<Rgb>, Option<Key>), SceneryError> {
    let title = format!("Edge colour: {name}");
    let (colors, key) = match (name, Rgb::parse(name)) {
        ("theme" | "", _) => return Ok((Vec::new(), None)),
        (_, Some(color)) => return Ok((vec![color; edges.len()], None)),
        ("cluster", _) => {
            let color = |edge: &OwnedEdge| {
                nodes.cluster_colors.get(edge.owner as usize).copied().unwrap_or(UNCATEGORISED)
            };
            return Ok((
                edges.iter().map(color).collect(),
                cluster_key(subject, &nodes.cluster_colors, "Edge colour"),
            ));
        }
        ("source", _) => (
            edges.iter().map(|edge| nodes.colors[edge.ends[0] as usize]).collect(),
            Key::Remark(title + " node"),
        ),
        ("weight", _) => scales::color_numbers(&numbers(subject, edges, name, "edges.color")?, title),
        _ => {
            let column = column(subject, if name == "file" { "color" } else { name }, "edges.color")?;
            scales::color_column(
                column,
                edges.iter().map(|edge| edge.edge as usize),
                format!("Edge colour: {}", column.name),
            )
        }
    };
    Ok((colors, Some(key)))
}
