//! Clusters from positions alone, from the root down (Balzer and Deussen, 3.1, who leave the method open).
//!
//! A cluster is cut at its wide gaps if it has any, which keeps a ring or a strand whole. Else k-means
//! divides it, with the k that parts it most clearly. Both look at a sample, so a level costs O(n).

use fastrand::Rng;
use glam::Vec3;
use orograph_graph::Grouping;
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::ClusterSettings;

const SAMPLED: usize = 240;
/// A gap is this many times as long as nine in ten links of the sample's spanning tree.
const GAP: f32 = 3.0;
const MOST_PARTS: usize = 24;
const MEANS: std::ops::RangeInclusive<usize> = 3..=9;
const ROUNDS: usize = 8;

/// Points that stand for the parts of a cluster, each with the number of its part.
type Sites = Vec<(Vec3, usize)>;

pub fn group(
    points: &[Vec3],
    settings: &ClusterSettings,
    progress: &Progress,
) -> Result<Grouping, Cancelled> {
    progress.begin("Clustering", points.len() as u64);
    let mut grouping = Grouping::new(points.len());
    let mut level = vec![(Grouping::ROOT, Vec::from_iter(0..points.len() as u32))];
    while !level.is_empty() {
        let divide = |(group, nodes): &(u32, Vec<u32>)| {
            progress
                .check()
                .map(|()| parts(nodes, points, settings, &mut rng_for(settings.seed.into(), (*group).into())))
        };
        let divided: Vec<_> = level.par_iter().map(divide).collect::<Result<_, _>>()?;
        let mut next = Vec::new();
        for ((group, nodes), parts) in level.into_iter().zip(divided) {
            if parts.len() < 2 {
                nodes.iter().for_each(|&node| grouping.assign(node, group));
                progress.advance(nodes.len() as u64)?;
            } else {
                next.extend(parts.into_iter().map(|part| (grouping.add_group(group, ""), part)));
            }
        }
        level = next;
    }
    Ok(grouping)
}

fn parts(nodes: &[u32], points: &[Vec3], settings: &ClusterSettings, rng: &mut Rng) -> Vec<Vec<u32>> {
    // Even a small graph is cut at its gaps, or plain clumps would have no clusters at all.
    let is_small = nodes.len() <= settings.max_size as usize;
    if nodes.len() < 2 || (is_small && nodes.len() < points.len()) {
        return Vec::new();
    }
    let sample =
        Vec::from_iter(rng.choose_multiple(nodes, SAMPLED).into_iter().map(|&node| points[node as usize]));
    let most_means =
        (2 * nodes.len()).div_ceil(settings.max_size as usize).clamp(*MEANS.start(), *MEANS.end());
    let sites = across_gaps(&sample).unwrap_or_else(|| {
        if is_small {
            return Sites::new();
        }
        let tries = (*MEANS.start()..=most_means).map(|count| means(&sample, count, rng));
        tries.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1
    });
    let homes: Vec<usize> =
        nodes.par_iter().with_min_len(4096).map(|&node| nearest(points[node as usize], &sites).1).collect();
    let mut parts = vec![Vec::new(); MOST_PARTS];
    nodes.iter().zip(homes).for_each(|(&node, home)| parts[home].push(node));
    parts.retain(|part| !part.is_empty());
    parts
}

/// The squared distance to the nearest site, and its part.
fn nearest(point: Vec3, sites: &[(Vec3, usize)]) -> (f32, usize) {
    let all = sites.iter().map(|&(site, part)| (site.distance_squared(point), part));
    all.fold((f32::INFINITY, 0), |best, own| if own.0 < best.0 { own } else { best })
}

/// The sample in the pieces that its spanning tree falls into without its gaps, if those divide it in earnest.
fn across_gaps(sample: &[Vec3]) -> Option<Sites> {
    // Prim's method: each point as it joins, with its length of link and the place of what it joins.
    let (mut joined, mut waiting) =
        (Vec::new(), Vec::from_iter(sample.iter().map(|&point| (point, f32::INFINITY, 0))));
    while let Some(next) = (0..waiting.len()).min_by(|&a, &b| waiting[a].1.total_cmp(&waiting[b].1)) {
        let newcomer = waiting.swap_remove(next);
        for (point, length, other) in &mut waiting {
            if point.distance(newcomer.0) < *length {
                (*length, *other) = (point.distance(newcomer.0), joined.len());
            }
        }
        joined.push(newcomer);
    }
    let mut lengths = Vec::from_iter(joined.iter().map(|&(_, length, _)| length));
    lengths.sort_by(|a, b| b.total_cmp(a));
    let longest =
        (GAP * lengths[1 + lengths.len() / 10]).max(lengths.get(MOST_PARTS).copied().unwrap_or(0.0));
    let (mut sites, mut sizes) = (Sites::new(), Vec::new());
    for (point, length, other) in joined {
        let part = if length > longest { sizes.len() } else { sites[other].1 };
        sizes.resize(sizes.len().max(part + 1), 0);
        sizes[part] += 1;
        sites.push((point, part));
    }
    // Strays join their neighbours, or each would cost a level.
    sites.retain(|&(_, part)| sizes[part] > 2);
    (sizes.iter().all(|&size| 10 * size <= 9 * sites.len()) && !sites.is_empty()).then_some(sites)
}

/// The means from a start by k-means++, after their simplified silhouette.
fn means(sample: &[Vec3], count: usize, rng: &mut Rng) -> (f32, Sites) {
    let mut sites = vec![(sample[0], 0)];
    for part in 1..count {
        let chances = Vec::from_iter(sample.iter().map(|&point| nearest(point, &sites).0));
        let mut random_key = rng.f32() * chances.iter().sum::<f32>();
        let drawn = chances.iter().position(|chance| {
            random_key -= chance;
            random_key < 0.0
        });
        sites.push((sample[drawn.unwrap_or(0)], part));
    }
    for _ in 0..ROUNDS {
        let mut sums = vec![glam::Vec4::ZERO; count];
        sample.iter().for_each(|&point| sums[nearest(point, &sites).1] += point.extend(1.0));
        sites
            .iter_mut()
            .zip(sums)
            .filter(|(_, sum)| sum.w > 0.0)
            .for_each(|(site, sum)| site.0 = sum.truncate() / sum.w);
    }
    let clearness = |&point: &Vec3| {
        let (own, part) = nearest(point, &sites);
        let other = nearest(point, &sites[..part]).0.min(nearest(point, &sites[part + 1..]).0);
        1.0 - (own / other.max(f32::MIN_POSITIVE)).sqrt()
    };
    (sample.iter().map(clearness).sum(), sites)
}
