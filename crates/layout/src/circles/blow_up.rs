//! Gives points their room: the blow-up of the thesis (2.4.3), made to end.
//!
//! The thesis pushes circles of fixed size apart until none overlap, which never parts two equal
//! centres and may go on for ever. Here the circles grow for a fixed number of passes while they
//! push, and whatever overlap is left is removed by shrinking all of them alike.

use orograph_graph::Link;
use orograph_stage::{Cancelled, Progress};

use super::grid::visit_pairs;
use crate::forces::Anchor;
use crate::{Ball, Point};

/// The share of the parent that circles and spheres are grown to. Few packings reach it, so it presses them tight.
const PRESSED_FILLS: [f32; 2] = [0.84, 0.58];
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

/// Circles or spheres that hold their sizes and do not overlap, arranged like `positions`.
pub fn pack<P: Point>(
    positions: &[P],
    sizes: &[f32],
    links: &[Link],
    anchors: &[Anchor<P>],
    bounds: Bounds,
    progress: &Progress,
) -> Result<Vec<Ball<P>>, Cancelled> {
    let (pressed, radii) =
        (PRESSED_FILLS[P::AXES - 2], Vec::from_iter(sizes.iter().map(|&size| side::<P>(size))));
    let fill = match bounds {
        Bounds::Round(fill) => fill.map_or(pressed, |fill| (1.3 * fill).min(pressed)),
        Bounds::Free => FREE_FILL,
    };
    let rim = side::<P>(sizes.iter().sum::<f32>() / fill);
    let mut circles = spread(positions, rim, radii.iter().copied());
    if circles.len() == 1 {
        return Ok(circles);
    }
    let drifts = drifts(circles.len(), anchors);
    for pass in 1..=GROWING_PASSES {
        progress.check()?;
        let growth = (0.3 + pass as f32 / GROWING_PASSES as f32).min(1.0);
        circles.iter_mut().zip(&radii).for_each(|(circle, radius)| circle.radius = radius * growth);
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
pub fn fit<P: Point>(circles: &mut [Ball<P>], fill: Option<f32>) -> bool {
    let bounds = Ball::around(circles.iter().copied());
    circles.iter_mut().for_each(|circle| *circle = bounds.inward(*circle));
    let covered: f64 = circles.iter().map(|circle| f64::from(circle.radius).powi(P::AXES as i32)).sum();
    let wanted = fill.map_or(CLEARANCE, |fill| P::side_of(f64::from(fill) / covered) as f32);
    circles.iter_mut().for_each(|circle| circle.radius *= wanted.min(CLEARANCE));
    wanted <= CLEARANCE
}

/// Scales nodes to fill the unit circle, and pushes apart those that crowd each other.
pub fn space_nodes<P: Point>(positions: &[P], progress: &Progress) -> Result<Vec<Ball<P>>, Cancelled> {
    let spacing = side::<P>(positions.len() as f32).recip();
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
fn spread<P: Point>(positions: &[P], reach: f32, radii: impl Iterator<Item = f32>) -> Vec<Ball<P>> {
    let points = positions.iter().map(|&position| Ball::new(position, 0.0));
    let bounds = Ball::around_points(positions);
    points.zip(radii).map(|(point, radius)| Ball::new(bounds.inward(point).centre * reach, radius)).collect()
}

fn confine<P: Point>(circles: &mut [Ball<P>], rim: f32) {
    circles
        .iter_mut()
        .for_each(|circle| circle.centre = circle.centre.clamp_length_max((rim - circle.radius).max(0.0)));
}

/// For each circle, the summed weight of its anchors, relative to the strongest such sum.
fn drifts<P: Point>(count: usize, anchors: &[Anchor<P>]) -> Vec<P> {
    let mut sums = vec![P::ZERO; count];
    anchors.iter().for_each(|anchor| sums[anchor.body as usize] += anchor.at * anchor.weight);
    let strongest = sums.iter().map(|sum: &P| sum.length()).fold(f32::MIN_POSITIVE, f32::max);
    sums.into_iter().map(|sum| sum / strongest).collect()
}

/// Moves each circle a share of the way to touching those that it is linked to.
fn draw_together<P: Point>(circles: &mut [Ball<P>], links: &[Link], share: f32) {
    let mut sums = vec![(P::ZERO, 0.0); circles.len()];
    for link in links {
        let (a, b) = (circles[link.from as usize], circles[link.to as usize]);
        let (direction, distance) = (b.centre - a.centre).normalize_and_length();
        let gap = direction * (distance - a.radius - b.radius).max(0.0) * link.weight;
        for (end, gap) in [(link.from, gap), (link.to, -gap)] {
            sums[end as usize] = (sums[end as usize].0 + gap, sums[end as usize].1 + link.weight);
        }
    }
    for (circle, (gap, weight)) in circles.iter_mut().zip(sums).filter(|(_, (_, weight))| *weight > 0.0) {
        circle.centre += gap / weight * share;
    }
}

/// One pass that parts each overlapping pair, the smaller circle giving way. Returns the deepest
/// overlap that it met, as a share of the two radii.
fn push_apart<P: Point>(circles: &mut [Ball<P>]) -> f32 {
    let mut deepest = 0f32;
    visit_pairs(circles, |circles, a, b| {
        let (offset, reach) = (circles[a].centre - circles[b].centre, circles[a].radius + circles[b].radius);
        if offset.length_squared() >= reach * reach {
            return;
        }
        let distance = offset.length();
        let direction = if distance > 0.0 { offset / distance } else { any_way(a + b) };
        let share_of_a = circles[b].radius / reach;
        circles[a].centre += direction * (reach - distance) * share_of_a;
        circles[b].centre -= direction * (reach - distance) * (1.0 - share_of_a);
        deepest = deepest.max(1.0 - distance / reach);
    });
    deepest
}

/// The least distance between two centres as a share of their radii, or 1 if none overlap.
fn closest_ratio<P: Point>(circles: &mut [Ball<P>]) -> f32 {
    let mut least = 1f32;
    visit_pairs(circles, |circles, a, b| {
        least = least
            .min(circles[a].centre.distance(circles[b].centre) / (circles[a].radius + circles[b].radius));
    });
    least
}

fn side<P: Point>(content: f32) -> f32 {
    P::side_of(content.into()) as f32
}

/// A direction in which to part two equal centres.
fn any_way<P: Point>(seed: usize) -> P {
    let (sine, cosine) = (seed as f32).sin_cos();
    P::from_fn(|axis| [cosine, sine, (2.4 * seed as f32).sin()][axis]).normalize_or_zero()
}
