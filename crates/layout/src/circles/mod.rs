//! The nested circles of Athenstädt's thesis (chapter 2), from the root down.
//!
//! Each cluster arranges its children in its own unit circle, knowing only the circles above it.
//! The clusters of one depth are therefore independent jobs, each seeded by its own number.
//!
//! Whatever the forces do, siblings never overlap, children lie inside their parent, and the areas
//! of siblings are proportional to their node counts: the last step of [`blow_up`] is a scaling.

mod blow_up;
mod family;
mod grid;
mod levelling;
mod skerries;
mod smoothing;

use glam::Vec2;
use orograph_graph::{Adjacency, Graph, Hierarchy, Links, Tallies};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::forces::Anchor;
use crate::{Circle, Layout, LayoutSettings, given};
use family::Family;

/// Uncles pull towards this share of the radius, so that nodes do not pile up on the rim.
const UNCLE_REACH: f32 = 0.8;

pub fn lay_out(
    graph: &Graph,
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    settings: &LayoutSettings,
    progress: &Progress,
    on_depth: &mut dyn FnMut(u32, &[Circle]),
) -> Result<Layout, Cancelled> {
    progress.begin("Laying out", hierarchy.clusters().iter().map(|cluster| cluster.size() as u64).sum());
    let ranked = adjacency.among(hierarchy.nodes(), |node| hierarchy.ranks()[node as usize]);
    let tallies = Tallies::new(hierarchy.clusters().len());
    let starts = given::starting_positions(graph, hierarchy);
    let mut layout =
        Layout::nested(vec![Vec2::ZERO; graph.node_count()], vec![Circle::UNIT; hierarchy.clusters().len()]);

    for depth in 0..=hierarchy.depth() {
        on_depth(depth, &layout.circles);
        let arrange = |number: u32| {
            let links = Links::of(number, hierarchy, &ranked, &tallies);
            let family = family_of(number, hierarchy, links, &layout.circles, starts.as_deref());
            let arranged =
                family.arrange(settings, &mut rng_for(settings.seed.into(), number.into()), progress)?;
            progress.advance(hierarchy.cluster(number).size() as u64).map(|()| arranged)
        };
        let level = hierarchy.at_depth(depth);

        let families: Vec<Vec<Circle>> =
            level.clone().into_par_iter().map(arrange).collect::<Result<_, _>>()?;

        for (number, children) in level.zip(families) {
            let (cluster, parent) = (hierarchy.cluster(number), layout.circles[number as usize]);
            let placed = children.into_iter().map(|child| parent.outward(child));
            if cluster.is_lowest() {
                cluster.span().zip(placed).for_each(|(rank, node)| layout.positions[rank] = node.centre);
            } else {
                cluster
                    .children
                    .clone()
                    .zip(placed)
                    .for_each(|(child, circle)| layout.circles[child as usize] = circle);
            }
        }
    }
    Ok(layout)
}

fn family_of(
    number: u32,
    hierarchy: &Hierarchy,
    links: Links,
    circles: &[Circle],
    starts: Option<&[Vec2]>,
) -> Family {
    let cluster = hierarchy.cluster(number);
    let spans: Vec<_> = if cluster.is_lowest() {
        cluster.span().map(|rank| rank..rank + 1).collect()
    } else {
        cluster.children.clone().map(|child| hierarchy.cluster(child).span()).collect()
    };
    let anchors = links.uncles.iter().map(|link| {
        let towards = circles[link.to as usize].centre - circles[number as usize].centre;
        Anchor { body: link.from, at: towards.normalize_or_zero() * UNCLE_REACH, pull: link.pull }
    });
    let mean = |starts: &[Vec2]| starts.iter().sum::<Vec2>() / starts.len() as f32;
    Family {
        sizes: spans.iter().map(|span| span.len() as f32).collect(),
        starts: starts
            .map_or_else(Vec::new, |starts| spans.into_iter().map(|span| mean(&starts[span])).collect()),
        anchors: anchors.collect(),
        links: links.siblings,
        is_root: number == Hierarchy::ROOT,
        is_lowest: cluster.is_lowest(),
    }
}
