//! Colours top-level clusters as countries are coloured on a map: neighbours differ.

use orograph_graph::Hierarchy;

use crate::look::{CATEGORIES, UNCATEGORISED};
use crate::{Rgb, Subject};

/// Only this many of the largest clusters look at their neighbours, which keeps the cost linear.
const MOST_COMPARED: usize = 400;

/// The colour of every cluster, which is that of the top-level cluster around it.
pub(super) fn cluster_colors(subject: &Subject) -> Vec<Rgb> {
    let circles = &subject.layout.circles;
    let top = subject.hierarchy.cluster(Hierarchy::ROOT).children.clone();
    let mut chosen: Vec<usize> = Vec::new();
    for (index, cluster) in top.clone().enumerate() {
        if !(CATEGORIES.len()..MOST_COMPARED).contains(&index) {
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

    let color = |cluster: u32| match subject.top_cluster(cluster) {
        Hierarchy::ROOT if top.is_empty() => CATEGORIES[0],
        Hierarchy::ROOT => UNCATEGORISED,
        around => CATEGORIES[chosen[(around - top.start) as usize]],
    };
    (0..circles.len() as u32).map(color).collect()
}
