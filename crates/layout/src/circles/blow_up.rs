//! Gives points their room: the blow-up of the thesis (2.4.3), made to end.
//!
//! The thesis pushes circles of fixed size apart until none overlap, which never parts two equal
//! centres and may go on for ever. Here the circles grow for a fixed number of passes while they
//! push, and whatever overlap is left is removed by shrinking all of them alike.

use glam::Vec2;
use orograph_graph::Link;
use orograph_stage::{Cancelled, Progress};

use super::grid::visit_pairs;
use crate::Circle;
use crate::forces::Anchor;

/// The share of the parent that circles are grown to. Few packings reach it, so it presses them tight.
const PRESSED_FILL: f32 = 0.84;
/// Where a packing without a rim starts, before its links draw it together.
const FREE_FILL: f32 = 0.6;
const GATHERING: f32 = 0.05;
/// How far a circle moves towards its uncles in a pass, at most, as a share of the rim.
const DRIFT: f32 = 0.02;
const GROWING_PASSES: u32 = 60;
const MOST_EASING_PASSES: u32 = 120;
/// Circles end this much smaller than they could be, which leaves a gap that rounding cannot close.
const CLEARANCE: f32 = 0.985;

/// What holds a packing together.
#[derive(Debug, Clone, Copy)]
pub enum Bounds {
    /// The rim of the parent. A fixed fill needs less pressure than a tight one.
    Round(Option<f32>),
    /// Only the links, which leaves an irregular outline.
    Free,
}

/// Circles of radius `√size` that do not overlap, arranged like `positions`.
pub fn pack(
    positions: &[Vec2],
    sizes: &[f32],
    links: &[Link],
    anchors: &[Anchor],
    bounds: Bounds,
    progress: &Progress,
) -> Result<Vec<Circle>, Cancelled> {
    let fill = match bounds {
        Bounds::Round(fill) => fill.map_or(PRESSED_FILL, |fill| (1.3 * fill).min(PRESSED_FILL)),
        Bounds::Free => FREE_FILL,
    };
    let rim = (sizes.iter().sum::<f32>() / fill).sqrt();
    let mut circles = spread(positions, rim, sizes.iter().map(|size| size.sqrt()));
    if circles.len() == 1 {
        return Ok(circles);
    }
    let drifts = drifts(circles.len(), anchors);
    for pass in 1..=GROWING_PASSES {
        progress.check()?;
        let growth = (0.3 + pass as f32 / GROWING_PASSES as f32).min(1.0);
        circles.iter_mut().zip(sizes).for_each(|(circle, size)| circle.radius = size.sqrt() * growth);
        draw_together(&mut circles, links, GATHERING);
        circles.iter_mut().zip(&drifts).for_each(|(circle, &drift)| circle.centre += drift * rim * DRIFT);
        for _ in 0..2 {
            if let Bounds::Round(_) = bounds {
                confine(&mut circles, rim);
            }
            push_apart(&mut circles);
        }
    }
    for _ in 0..MOST_EASING_PASSES {
        progress.check()?;
        if push_apart(&mut circles) < 0.005 {
            break;
        }
    }
    let stretch = closest_ratio(&mut circles).recip();
    circles.iter_mut().for_each(|circle| circle.centre *= stretch);
    Ok(circles)
}

/// Scales circles into the unit circle, and shrinks them to cover the share `fill` of it.
/// Returns whether they had that much to cover it with.
pub fn fit(circles: &mut [Circle], fill: Option<f32>) -> bool {
    let bounds = Circle::around(circles.iter().copied());
    circles.iter_mut().for_each(|circle| *circle = bounds.inward(*circle));
    let covered: f64 = circles.iter().map(|circle| f64::from(circle.radius).powi(2)).sum();
    let wanted = fill.map_or(CLEARANCE, |fill| (f64::from(fill) / covered).sqrt() as f32);
    circles.iter_mut().for_each(|circle| circle.radius *= wanted.min(CLEARANCE));
    wanted <= CLEARANCE
}

/// Scales nodes to fill the unit circle, and pushes apart those that crowd each other.
pub fn space_nodes(positions: &[Vec2], progress: &Progress) -> Result<Vec<Circle>, Cancelled> {
    let spacing = (positions.len() as f32).sqrt().recip();
    let (radius, reach) = (0.5 * spacing, 1.0 - 0.8 * spacing);
    let mut nodes = spread(positions, reach, std::iter::repeat(radius));
    for _ in 0..12 {
        progress.check()?;
        let overlap = push_apart(&mut nodes);
        confine(&mut nodes, reach + radius);
        if overlap < 0.1 {
            break;
        }
    }
    Ok(nodes)
}

/// Circles at `positions`, scaled so that the farthest centre is `reach` from the origin.
fn spread(positions: &[Vec2], reach: f32, radii: impl Iterator<Item = f32>) -> Vec<Circle> {
    let points = positions.iter().map(|&position| Circle::new(position, 0.0));
    let bounds = Circle::around(points.clone());
    points
        .zip(radii)
        .map(|(point, radius)| Circle::new(bounds.inward(point).centre * reach, radius))
        .collect()
}

fn confine(circles: &mut [Circle], rim: f32) {
    circles
        .iter_mut()
        .for_each(|circle| circle.centre = circle.centre.clamp_length_max((rim - circle.radius).max(0.0)));
}

/// For each circle, the summed pull of its anchors, relative to the strongest such sum.
fn drifts(count: usize, anchors: &[Anchor]) -> Vec<Vec2> {
    let mut sums = vec![Vec2::ZERO; count];
    anchors.iter().for_each(|anchor| sums[anchor.body as usize] += anchor.at * anchor.pull);
    let strongest = sums.iter().map(|sum| sum.length()).fold(f32::MIN_POSITIVE, f32::max);
    sums.into_iter().map(|sum| sum / strongest).collect()
}

/// Moves each circle a share of the way to touching those that it is linked to.
fn draw_together(circles: &mut [Circle], links: &[Link], share: f32) {
    let mut sums = vec![(Vec2::ZERO, 0.0); circles.len()];
    for link in links {
        let (a, b) = (circles[link.from as usize], circles[link.to as usize]);
        let (direction, distance) = (b.centre - a.centre).normalize_and_length();
        let gap = direction * (distance - a.radius - b.radius).max(0.0) * link.pull;
        for (end, gap) in [(link.from, gap), (link.to, -gap)] {
            sums[end as usize] = (sums[end as usize].0 + gap, sums[end as usize].1 + link.pull);
        }
    }
    for (circle, (gap, pull)) in circles.iter_mut().zip(sums).filter(|(_, (_, pull))| *pull > 0.0) {
        circle.centre += gap / pull * share;
    }
}

/// One pass that parts each overlapping pair, the smaller circle giving way. Returns the deepest
/// overlap that it met, as a share of the two radii.
fn push_apart(circles: &mut [Circle]) -> f32 {
    let mut deepest = 0f32;
    visit_pairs(circles, |circles, a, b| {
        let (offset, reach) = (circles[a].centre - circles[b].centre, circles[a].radius + circles[b].radius);
        if offset.length_squared() >= reach * reach {
            return;
        }
        let distance = offset.length();
        let direction = if distance > 0.0 { offset / distance } else { Vec2::from_angle((a + b) as f32) };
        let share_of_a = circles[b].radius / reach;
        circles[a].centre += direction * (reach - distance) * share_of_a;
        circles[b].centre -= direction * (reach - distance) * (1.0 - share_of_a);
        deepest = deepest.max(1.0 - distance / reach);
    });
    deepest
}

/// The least distance between two centres as a share of their radii, or 1 if none overlap.
fn closest_ratio(circles: &mut [Circle]) -> f32 {
    let mut least = 1f32;
    visit_pairs(circles, |circles, a, b| {
        least = least
            .min(circles[a].centre.distance(circles[b].centre) / (circles[a].radius + circles[b].radius));
    });
    least
}
