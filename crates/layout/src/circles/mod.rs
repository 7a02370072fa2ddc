//! The nested circles of Athenstädt's thesis (chapter 2), from the root down, and nested spheres
//! by the same steps.
//!
//! Each cluster arranges its children in its own unit circle, knowing only the circles above it.
//! The clusters of one depth are therefore independent jobs, each seeded by its own number.
//!
//! Whatever the forces do, siblings never overlap, children lie inside their parent, and the areas
//! or volumes of siblings are proportional to their node counts: the last step of [`blow_up`] is a scaling.
//!
//! A depth costs one pass over the edges, and O(k log k + links) a step for each family of k.

pub(crate) mod archipelago;
pub(crate) mod blow_up;
pub(crate) mod family;
pub(crate) mod grid;
mod levelling;
pub(crate) mod small_components;
mod smoothing;

use orograph_graph::{Adjacency, Hierarchy, Links, Tallies};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::forces::Anchor;
use crate::{Ball, LayoutSettings};
use family::{Family, Room};

/// Uncles pull towards this share of the radius, so that nodes do not pile up on the rim.
const UNCLE_REACH: f32 = 0.8;

/// The position at each rank, and the ball of each cluster. `starts` are by rank.
pub fn lay_out<P: Room>(
    starts: Option<Vec<P>>,
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    settings: &LayoutSettings,
    progress: &Progress,
    on_depth: &mut dyn FnMut(u32, &[Ball<P>]),
) -> Result<(Vec<P>, Vec<Ball<P>>), Cancelled> {
    progress.begin("Laying out", hierarchy.clusters().iter().map(|cluster| cluster.size() as u64).sum());
    let ranked = adjacency.ranked(hierarchy, progress)?;
    let tallies = Tallies::new(hierarchy.clusters().len());
    let (mut positions, mut circles) =
        (vec![P::ZERO; hierarchy.nodes().len()], vec![Ball::UNIT; hierarchy.clusters().len()]);

    for depth in 0..=hierarchy.depth() {
        on_depth(depth, &circles);
        let arrange = |number: u32| {
            let links = Links::of(number, hierarchy, &ranked, &tallies);
            let family = family_of(number, hierarchy, links, &circles, starts.as_deref());
            let arranged =
                family.arrange(settings, &mut rng_for(settings.seed.into(), number.into()), progress)?;
            progress.advance(hierarchy.cluster(number).size() as u64).map(|()| arranged)
        };
        let level = hierarchy.at_depth(depth);

        let families: Vec<Vec<Ball<P>>> =
            level.clone().into_par_iter().with_max_len(16).map(arrange).collect::<Result<_, _>>()?;

        for (number, children) in level.zip(families) {
            let (cluster, parent) = (hierarchy.cluster(number), circles[number as usize]);
            let placed = children.into_iter().map(|child| parent.outward(child));
            if cluster.is_lowest() {
                cluster.span().zip(placed).for_each(|(rank, node)| positions[rank] = node.centre);
            } else {
                cluster
                    .children
                    .clone()
                    .zip(placed)
                    .for_each(|(child, circle)| circles[child as usize] = circle);
            }
        }
    }
    Ok((positions, circles))
}

pub fn family_of<P: Room>(
    number: u32,
    hierarchy: &Hierarchy,
    links: Links,
    circles: &[Ball<P>],
    starts: Option<&[P]>,
) -> Family<P> {
    let cluster = hierarchy.cluster(number);
    let spans: Vec<_> = if cluster.is_lowest() {
        cluster.span().map(|rank| rank..rank + 1).collect()
    } else {
        cluster.children.clone().map(|child| hierarchy.cluster(child).span()).collect()
    };
    let anchors = links.uncles.iter().map(|link| {
        let towards = circles[link.to as usize].centre - circles[number as usize].centre;
        Anchor { body: link.from, at: towards.normalize_or_zero() * UNCLE_REACH, weight: link.weight }
    });
    let mean = |starts: &[P]| starts.iter().copied().sum::<P>() / starts.len() as f32;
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
