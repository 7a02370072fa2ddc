//! A start for the forces that is not folded.
//!
//! From random places, forces often leave a mesh of clusters with a twist in it. Moving each point
//! towards the mean of its neighbours, over and over, leaves only the broadest patterns: it is the
//! power iteration for the spectral layout of Koren (2005), stopped early.

use glam::Vec2;
use orograph_graph::Link;

/// Bounds the rounds times the links.
const MOST_WORK: usize = 1_000_000;

/// Smooths positions over the links, and spreads them evenly over a disc of `radius`.
pub fn smooth(positions: &mut [Vec2], links: &[Link], radius: f32) {
    let mut strengths = vec![1e-6; positions.len()];
    links.iter().for_each(|link| {
        [link.from, link.to].into_iter().for_each(|end| strengths[end as usize] += link.weight)
    });
    let mut sums = vec![Vec2::ZERO; positions.len()];
    for round in
        0..(2 * positions.len()).min(MOST_WORK / links.len().max(positions.len())).next_multiple_of(4)
    {
        sums.fill(Vec2::ZERO);
        for link in links {
            let (from, to) = (link.from as usize, link.to as usize);
            let offset = (positions[to] - positions[from]) * link.weight;
            (sums[from], sums[to]) = (sums[from] + offset, sums[to] - offset);
        }
        positions
            .iter_mut()
            .zip(sums.iter().zip(&strengths))
            .for_each(|(position, (sum, strength))| *position += sum * (0.6 / strength));
        if round % 4 == 3 {
            whiten(positions, &strengths);
        }
    }

    let mut by_distance: Vec<&mut Vec2> = positions.iter_mut().collect();
    by_distance.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let count = by_distance.len() as f32;
    for (place, position) in by_distance.into_iter().enumerate() {
        *position = position.normalize_or(Vec2::X) * radius * ((place as f32 + 0.5) / count).sqrt();
    }
}

/// Centres the points, and makes their two coordinates uncorrelated and equally spread.
fn whiten(positions: &mut [Vec2], weights: &[f32]) {
    let total: f32 = weights.iter().sum();
    let mean = |positions: &[Vec2], of: fn(Vec2) -> Vec2| {
        positions.iter().zip(weights).map(|(&at, weight)| of(at) * weight).sum::<Vec2>() / total
    };
    let middle = mean(positions, |at| at);
    positions.iter_mut().for_each(|position| *position -= middle);
    let moments = mean(positions, |at| at * at.x);
    positions.iter_mut().for_each(|position| position.y -= position.x * moments.y / moments.x.max(1e-20));
    let spread = mean(positions, |at| at * at).max(Vec2::splat(1e-20)).map(f32::sqrt);
    positions.iter_mut().for_each(|position| *position /= spread);
}
