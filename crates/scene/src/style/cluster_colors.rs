//! Colours top-level clusters as countries are coloured on a map: neighbours differ.

use orograph_draw::{CATEGORIES, Rgb, UNCATEGORISED};
use orograph_graph::Hierarchy;
use orograph_layout::Layout;
use orograph_lod::GraphContext;
use orograph_stage::StageError;

/// Only this many of the largest clusters look at their neighbours, which keeps the cost linear.
const MOST_COMPARED: usize = 400;

/// The colour of every cluster: the user's, as `hierarchy.colors` lists them, or else that of the
/// cluster around it. Neighbours are those in `placed`, before any view has shrunk or tiled it.
pub fn cluster_colors(
    context: &GraphContext,
    placed: &Layout,
    own: &[String],
) -> Result<Vec<Rgb>, StageError> {
    let mut given = foldhash::HashMap::default();
    for (cluster, text) in context.cluster_names.assignments(own, "hierarchy.colors")? {
        let malformed = || {
            StageError::setting(
                "hierarchy.colors",
                format!("`{text}` is not a colour"),
                "write it as #rrggbb",
            )
        };
        given.insert(cluster, Rgb::parse(text).ok_or_else(malformed)?);
    }
    let circles = &placed.circles;
    let top = context.hierarchy.cluster(Hierarchy::ROOT).children.clone();
    let mut chosen: Vec<usize> = Vec::new();
    for (index, cluster) in top.clone().enumerate() {
        // Boxes have other neighbours after every opening, and must keep their colours.
        if !(CATEGORIES.len()..MOST_COMPARED).contains(&index) || placed.boxes.is_some() {
            chosen.push(index % CATEGORIES.len());
            continue;
        }
        let own = circles[cluster as usize];
        let mut gaps = [f32::INFINITY; CATEGORIES.len()];
        for (other, &color) in circles[top.start as usize..].iter().zip(&chosen) {
            gaps[color] = gaps[color].min(other.centre.distance(own.centre) - other.radius);
        }
        chosen.push((0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0));
    }

    let mut colors: Vec<Rgb> = Vec::with_capacity(circles.len());
    for (number, cluster) in (0..).zip(context.hierarchy.clusters()) {
        let usual = match cluster.depth {
            0 if top.is_empty() => CATEGORIES[0],
            0 => UNCATEGORISED,
            1 => CATEGORIES[chosen[(number - top.start) as usize]],
            _ => colors[cluster.parent as usize],
        };
        colors.push(given.get(&number).copied().unwrap_or(usual));
    }
    Ok(colors)
}
