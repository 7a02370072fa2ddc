use glam::Vec3;
use orograph_draw::{ColorScheme, Rgb, Stroke, UNCATEGORISED, plane_from_world, smoothstep};
use orograph_graph::{Column, Graph, Hierarchy};
use orograph_lod::{GraphContext, Line, finite_or_nan};
use orograph_query::{Comparison, EdgeKind, FilterMask, Numbers, Span};
use orograph_stage::{Progress, StageError, choice, section};

use crate::ground::Ground;
use crate::style::changes::{change_color, change_key};
use crate::style::key::Key;
use crate::style::nodes::{NodeMarks, cluster_key};
use crate::style::scales::{COLOR_COLUMNS, Coloring, Scale, has_history, range_of};
use crate::turnover::Turnover;

choice! {
    /// Which edges are drawn.
    EdgesShown {
        /// Every edge.
        All = "all",
        /// Only edges between top-level clusters.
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
        /// Bundles along the cluster tree, which part as you come near.
        Bundles = "bundles",
    }
}

section! {
    /// How edges are drawn.
    EdgeSettings {
        /// All edges, only those between top-level clusters, or none.
        #[title = "Edges shown"]
        show: EdgesShown = EdgesShown::All;
        /// On the land: straight lines, arcs that clear the hills, or bundles.
        #[title = "Edge shape"]
        shape: EdgeShape = EdgeShape::Straight;
        /// On the land, draw the strongest ties between regions; else closed clusters are rings with links.
        #[title = "Ties between regions"]
        ties: bool = true;
        /// Draw edges faintly so that they add up where many run; else each is solid.
        #[title = "Translucent edges"]
        accumulate: bool = true;
        /// Multiplies the strength of accumulating edges.
        #[title = "Edge opacity"]
        strength: f32 = 1.0, 0.05..=20.0;
        /// Colour by theme, cluster, source, weight, betweenness, a column, the file's own colours (file), or one #rrggbb.
        #[title = "Edge colour"]
        color: String = "theme".into();
        /// The colours of categories or numbers.
        #[title = "Edge palette"]
        palette: ColorScheme = ColorScheme::Auto;
        /// The values at the two ends of a ramp, as LOW..HIGH; an end that is left out follows the data.
        #[title = "Range of edge colours"]
        color_range: String = String::new();
        /// Width by weight, betweenness, a numeric edge column, the file's own sizes (file), or none.
        #[title = "Edge width by"]
        size: String = "none".into();
        /// Name edges by a column, by weight, or none; auto takes the column that looks like their kind.
        #[title = "Edge label"]
        label: String = "auto".into();
        /// The width of an edge, in points.
        #[title = "Edge width"]
        width: f32 = 1.0, 0.3..=8.0;
    }
}

/// Where the colour of a line comes from.
#[derive(Debug, Clone)]
enum Colors {
    Theme,
    One(Rgb),
    Cluster,
    Source,
    /// One for each edge of the graph. Links have the theme's.
    Listed(Vec<Rgb>),
}

/// How edges and links are drawn.
#[derive(Debug, Clone)]
pub struct EdgeMarks {
    /// The settings that they follow.
    pub settings: EdgeSettings,
    /// What names them.
    pub kind: Option<EdgeKind>,
    /// Whether that shows on the map, and not only under the pointer.
    pub has_labels: bool,
    colors: Colors,
    /// What multiplies the width of each edge of the graph, or nothing.
    widths: Vec<f32>,
    pub(crate) keys: Vec<Key>,
    /// Between two spans of time, how the edges of only one show.
    pub(crate) turnover: Option<Turnover>,
}

impl EdgeMarks {
    /// Styles the edges.
    pub fn new(
        context: &GraphContext,
        nodes: &NodeMarks,
        settings: &EdgeSettings,
        progress: &Progress,
    ) -> Result<Self, StageError> {
        let range = range_of(&settings.color_range, "edges.color_range")?;
        let coloring = Coloring { of_edges: true, scheme: settings.palette, range };
        let (colors, mut color_key) = colors(context, nodes, &settings.color, coloring, progress)?;
        match (&colors, context.mask) {
            // The legend would else change its size at every step of time.
            _ if context.is_timed() => {}
            (Colors::Listed(colors), Some(mask)) => {
                let shown = colors.iter().zip(&mask.edges).filter(|(_, passes)| **passes);
                color_key = color_key.and_then(|key| key.of_colors(shown.map(|(&color, _)| color)));
            }
            (Colors::Cluster, Some(_)) => {
                let shown = context.hierarchy.at_depth(1).filter(|&top| context.shown_share(top) > 0.0);
                color_key = color_key
                    .and_then(|key| key.of_colors(shown.map(|top| nodes.cluster_colors[top as usize])));
            }
            _ => {}
        }
        let (mut widths, mut keys) = (Vec::new(), Vec::from_iter(color_key));
        if !matches!(settings.size.as_str(), "none" | "") {
            let title;
            (widths, title) = numbers(context, &settings.size, "edges.size", progress)?;
            let reference = numbers_of_all_time(context, &settings.size, "edges.size", progress)?;
            let scale = Scale::shared(&widths, reference.as_deref(), Span::ALL);
            keys.push(scale.remark(format!("Edge width: {title}")));
            widths.iter_mut().for_each(|value| *value = 0.6 + 4.0 * scale.place(*value).max(0.0));
        }
        let kind = EdgeKind::named(&settings.label, context, "edges.label")?;
        let is_chosen = settings.label != "auto";
        keys.extend(
            kind.filter(|_| is_chosen)
                .map(|kind| Key::Remark(format!("Edge labels: {}", kind.name(context.graph)))),
        );
        let has_labels =
            kind.is_some_and(|kind| is_chosen || kind.is_self_evident(context.subgraph(context.mask)));
        keys.retain(|_| settings.show != EdgesShown::None && context.adjacency.pair_count() > 0);
        Ok(Self { settings: settings.clone(), kind, has_labels, colors, widths, keys, turnover: None })
    }

    /// Whether all edges show, and are drawn alike.
    pub fn is_uniform(&self) -> bool {
        self.settings.show == EdgesShown::All
            && matches!(self.colors, Colors::Theme)
            && self.widths.is_empty()
    }

    /// Whether edges have colours other than the theme's.
    pub fn is_coloured(&self) -> bool {
        !matches!(self.colors, Colors::Theme)
    }

    /// Whether the colours stand for numbers, along a ramp.
    pub fn has_ramp(&self) -> bool {
        matches!(self.keys.first(), Some(Key::Scale { .. }))
    }

    /// Whether `edges.show` lets a line be drawn.
    pub fn shows(&self, line: &Line, context: &GraphContext) -> bool {
        self.settings.show == EdgesShown::All || shared_top_cluster(line, context).is_none()
    }

    /// The colour of a line, or `None` for the theme's.
    pub fn color_of(&self, line: &Line, context: &GraphContext, nodes: &NodeMarks) -> Option<Rgb> {
        match &self.colors {
            Colors::Theme => None,
            Colors::One(color) => Some(*color),
            Colors::Cluster => Some(
                shared_top_cluster(line, context)
                    .map_or(UNCATEGORISED, |top| nodes.cluster_colors[top as usize]),
            ),
            Colors::Source => Some(nodes.color_of(line.ends[0], context)),
            Colors::Listed(colors) => line.edge.map(|edge| colors[edge as usize]),
        }
    }

    /// The width of a line in points, and how many times as opaque as an edge it is. Links span
    /// orders of magnitude, so both grow slowly.
    pub fn width_and_strength(&self, line: &Line) -> (f32, f32) {
        let (weight, own) =
            (line.weight.clamp(0.5, 20_000.0), line.edge.and_then(|edge| self.widths.get(edge as usize)));
        (self.settings.width * own.map_or(1.0 + 0.2 * weight.log2(), |&width| width), weight.powf(0.27))
    }

    /// Makes the lines that lead round the globe leave the map and come back, by adding their second parts with the same tags.
    pub(crate) fn wrap<T: Copy>(&self, strokes: &mut Vec<Stroke>, tags: &mut Vec<T>, ground: &Ground) {
        for place in 0..if ground.is_globe() { strokes.len() } else { 0 } {
            if let Some(parts) = ground.round_the_globe(strokes[place].ends) {
                let [first, second] = strokes[place].cut(parts.map(|ends| (ends, self.lift(ends, ground))));
                strokes[place] = first;
                strokes.push(second);
                tags.push(tags[place]);
            }
        }
    }

    /// How far the middle of a line rises above the straight way.
    pub fn lift(&self, [from, to]: [Vec3; 2], ground: &Ground) -> f32 {
        let Some(terrain) = ground.terrain.as_ref().filter(|_| self.settings.shape != EdgeShape::Straight)
        else {
            return 0.0;
        };
        let length = from.distance(to);
        let samples = (length / (1.5 * terrain.levels.cell())).clamp(3.0, 48.0) as u32;
        let needed = |t: f32| {
            let point = from.lerp(to, t);
            (terrain.height_seen_at(plane_from_world(point), 0.05 * length.min(0.05)) - point.y)
                / (4.0 * t * (1.0 - t))
        };
        // Samples crowd towards the ends, where an arc is lowest.
        let needs = (1..=samples).map(|sample| needed(smoothstep(0.0, (samples + 1) as f32, sample as f32)));
        needs.fold(0.0, f32::max) + 0.1 * length
    }
}

/// The top-level cluster that holds all of both ends of a line, if one does.
fn shared_top_cluster(line: &Line, context: &GraphContext) -> Option<u32> {
    let ranks = line.ends.map(|end| context.rank_bounds(end));
    let top = context.hierarchy.holder_at(1, ranks[0][0]);
    let holds = |rank: &u32| context.hierarchy.cluster(top).ranks.contains(rank);
    (top == Hierarchy::ROOT || ranks.as_flattened().iter().all(holds)).then_some(top)
}

/// The edge column of a name. An error blames the setting `key`.
pub fn edge_column<'a>(graph: &'a Graph, name: &str, key: &'static str) -> Result<&'a Column, StageError> {
    graph.edge_column(name).ok_or_else(|| {
        StageError::setting(key, format!("there is no edge column `{name}`"), graph.describe_edge_columns())
    })
}

/// A number for each edge of the graph, and its title. A weight is summed with those of the repeats that pass the filter.
fn numbers(
    context: &GraphContext,
    name: &str,
    key: &'static str,
    progress: &Progress,
) -> Result<(Vec<f32>, String), StageError> {
    let numbers = match name {
        "weight" => Numbers::Given(
            context.graph.summed_weights(context.mask.map(|mask| &mask.edges[..]), true).into(),
        ),
        _ => context.edge_numbers(
            if name == "file" { "size" } else { name },
            context.style_mask(context.mask),
            key,
            progress,
        )?,
    };
    Ok((numbers.iter().copied().map(finite_or_nan).collect(), numbers.title(name)))
}

/// With a span of time, the numbers that a scale for `name` must hold to serve for every span.
fn numbers_of_all_time(
    context: &GraphContext,
    name: &str,
    key: &'static str,
    progress: &Progress,
) -> Result<Option<Vec<f32>>, StageError> {
    let Some(mask) = FilterMask::timed(context.mask).map(|mask| (*mask.all_time).as_ref()) else {
        return Ok(None);
    };
    let (mut values, _) =
        numbers(&GraphContext { network: context.during(mask), mask, ..*context }, name, key, progress)?;
    values.extend((name == "weight" || context.is_edge_measure(name)).then_some(0.0));
    Ok(Some(values))
}

fn colors(
    context: &GraphContext,
    nodes: &NodeMarks,
    name: &str,
    coloring: Coloring,
    progress: &Progress,
) -> Result<(Colors, Option<Key>), StageError> {
    let changing = context.graph.edge_column(name).filter(|column| has_history(context, column, true));
    let (colors, key) = match (name, Rgb::parse(name)) {
        ("theme" | "", _) if let Some(comparison) = Comparison::of(context.mask) => (
            comparison.edges.iter().map(|&change| change_color(change)).collect(),
            change_key(comparison, true),
        ),
        ("theme" | "", _) => return Ok((Colors::Theme, None)),
        (_, Some(color)) => return Ok((Colors::One(color), None)),
        ("cluster", _) => {
            return Ok((Colors::Cluster, cluster_key(context, &nodes.cluster_colors, coloring.what())));
        }
        ("source", _) => return Ok((Colors::Source, Some(Key::Remark("Edge colour: source node".into())))),
        _ if let Some(column) = changing.filter(|column| column.numbers().is_none()) => {
            coloring.changing_categories(column, 0..context.graph.edges.len(), context)
        }
        _ if name == "weight" || context.is_edge_measure(name) || changing.is_some() => {
            let (values, title) = numbers(context, name, "edges.color", progress)?;
            coloring.numbers(
                &values,
                numbers_of_all_time(context, name, "edges.color", progress)?.as_deref(),
                name,
                &title,
            )
        }
        _ => {
            let named = |name: &str| edge_column(context.graph, name, "edges.color");
            let column = match name {
                "file" => COLOR_COLUMNS
                    .iter()
                    .find_map(|name| named(name).ok())
                    .map_or_else(|| named("color"), Ok)?,
                _ => named(name)?,
            };
            coloring.column(column, 0..context.graph.edges.len())
        }
    };
    Ok((Colors::Listed(colors), Some(key)))
}
