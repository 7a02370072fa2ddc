//! Divides land among siblings, as a power diagram whose cells have given areas.
//!
//! This is a Voronoi treemap (Balzer and Deussen, 2005). Sites move towards their centroids, and each weight takes a damped Newton step
//! towards its area. Whatever the weights, the cells are convex and apart. If they do not come near their areas, or are too
//! many for O(k²) a step, the land is cut in two by a straight line and each part is divided alone, so it always ends well.

use std::f32::consts::PI;

use glam::Vec2;

use crate::Circle;
use crate::polygon::{DiscMap, HalfPlane, area_and_centroid, clip, round, sides, split};

/// The most cells of one diagram: inside a parent, and on an island, where there is one diagram for the whole graph.
const MOST_INSIDE: usize = 64;
const MOST_ON_ISLAND: usize = 1500;
/// Sites move for so many steps, and the weights get at most so many in all.
const MOVING_STEPS: [u32; 2] = [3, 30];
const MOST_STEPS: [u32; 2] = [40, 120];
/// The steps end when no area is off by more than the first factor, and fail if one stays off by more than the second.
const GOOD_ENOUGH: f32 = 1.25;
const TOLERABLE: f32 = 1.8;
/// A cell keeps this share of its radius around its site, so that it cannot vanish.
const CORE: f32 = 0.15;
/// On an island, the share of its radius by which a site at the coast is drawn inwards in each step.
const GRAVITY: f32 = 0.24;
/// The pressure in an island of many cells can burst it. Then it is tried again with more damping, until its coast is at most the
/// first of these times that of a disc. Beyond the second, it becomes a disc.
const DAMPINGS: [f32; 4] = [0.0, 0.5, 0.75, 1.0];
const COMPACT_COAST: f32 = 1.8;
const LONGEST_COAST: f32 = 2.2;
/// With damping, weights lose this share of their excess in each of the first steps, and gravity weakens above so many cells.
const LEAK: f32 = 0.1;
const DAMPED_CELLS: f32 = 40.0;
/// The corners of the disc that bounds a cell towards the sea.
const COAST_CORNERS: usize = 20;

pub type Cell = Vec<Vec2>;

/// The cell of each child in a convex polygon. `starts` lie in the unit circle, and areas follow `sizes`.
pub fn divide(land: &[Vec2], starts: &[Vec2], sizes: &[f32]) -> Vec<Cell> {
    if sizes.len() == 1 {
        return vec![land.into()];
    }
    let (map, total) = (DiscMap::new(land), sizes.iter().sum::<f32>());
    if sizes.len() <= MOST_INSIDE {
        // In units of the land, since its sides may be a thousandth of its distance from the origin.
        let unit = area_and_centroid(land.iter().copied()).0.max(1e-30).sqrt();
        let local = |point: Vec2| (point - map.centroid) / unit;
        let diagram = Diagram {
            sites: starts.iter().map(|&start| local(map.apply(start))).collect(),
            areas: sizes.iter().map(|size| size / total).collect(),
            land: Some(land.iter().map(|&corner| local(corner)).collect()),
            damping: 0.0,
        };
        if let Some(Solution { mut cells, .. }) = diagram.solve() {
            cells.iter_mut().flatten().for_each(|corner| *corner = map.centroid + *corner * unit);
            return cells;
        }
    }
    bisect(land, starts, sizes)
}

/// Cells that touch like the countries of an island, from packed circles. Each has `growth` times the area of its circle.
pub fn island(circles: &[Circle], growth: f32) -> Vec<Cell> {
    let areas = Vec::from_iter(circles.iter().map(|circle| growth * PI * circle.radius * circle.radius));
    let mut best: Option<Solution> = None;
    for damping in DAMPINGS.into_iter().filter(|_| circles.len() <= MOST_ON_ISLAND) {
        let sites = circles.iter().map(|circle| circle.centre).collect();
        let solutions =
            best.into_iter().chain(Diagram { sites, areas: areas.clone(), land: None, damping }.solve());
        best = solutions.min_by(|a, b| a.coast.total_cmp(&b.coast));
        if best.as_ref().is_some_and(|best| best.coast < COMPACT_COAST) {
            break;
        }
    }
    best.filter(|best| best.coast < LONGEST_COAST).map(|best| best.cells).unwrap_or_else(|| {
        let (whole, radius) =
            (Circle::around(circles.iter().copied()), (areas.iter().sum::<f32>() / PI).sqrt());
        let land =
            Vec::from_iter(round(COAST_CORNERS).into_iter().map(|corner| whole.centre + radius * corner));
        divide(&land, &Vec::from_iter(circles.iter().map(|&circle| whole.inward(circle).centre)), &areas)
    })
}

/// Cuts the land across its longer axis, between the children that start on either side.
fn bisect(land: &[Vec2], starts: &[Vec2], sizes: &[f32]) -> Vec<Cell> {
    let extent = |way: Vec2| land.iter().map(|corner| corner.dot(way)).fold(f32::MIN, f32::max);
    let width = |way: Vec2| extent(way) + extent(-way);
    let ways = [Vec2::X, Vec2::Y, Vec2::new(0.6, 0.8), Vec2::new(-0.8, 0.6)];
    let way = ways.into_iter().max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(Vec2::X);
    let mut order = Vec::from_iter(0..sizes.len());
    order.sort_by(|&a, &b| starts[a].dot(way).total_cmp(&starts[b].dot(way)));
    let sum = |children: &[usize]| children.iter().map(|&child| f64::from(sizes[child])).sum::<f64>();
    let (total, mut passed) = (sum(&order), 0.0);
    let middle = order.iter().position(|&child| {
        passed += f64::from(sizes[child]);
        passed - 0.5 * f64::from(sizes[child]) > 0.5 * total
    });
    // A quarter of the children at least go to each side, which bounds the depth.
    let least = sizes.len().div_ceil(4);
    let halves: [&[usize]; 2] =
        order.split_at(middle.unwrap_or(sizes.len()).clamp(least, sizes.len() - least)).into();

    let mut cells = vec![Cell::new(); sizes.len()];
    for (half, part) in halves.into_iter().zip(split(land, way, (sum(halves[0]) / total) as f32)) {
        let points = half.iter().map(|&child| Circle::new(starts[child], 0.0));
        let around = Circle::around(points.clone());
        let starts = Vec::from_iter(points.map(|point| 0.9 * around.inward(point).centre));
        let sizes = Vec::from_iter(half.iter().map(|&child| sizes[child]));
        half.iter().zip(divide(&part, &starts, &sizes)).for_each(|(&child, cell)| cells[child] = cell);
    }
    cells
}

struct Diagram {
    sites: Vec<Vec2>,
    areas: Vec<f32>,
    /// What the cells fill. With none, each ends at the circle whose squared radius is its weight.
    land: Option<Vec<Vec2>>,
    /// From 0 to 1.
    damping: f32,
}

struct Solution {
    cells: Vec<Cell>,
    /// The length of an island's coast, in circumferences of a disc of its area.
    coast: f32,
}

/// The corners of a cell as seen from its site. Each has the speed at which its side moves out as the weight grows.
type Corners = Vec<(Vec2, f32)>;

impl Diagram {
    fn solve(mut self) -> Option<Solution> {
        let (count, is_island) = (self.sites.len(), usize::from(self.land.is_none()));
        let radii = Vec::from_iter(self.areas.iter().map(|area| (area / PI).sqrt()));
        let mut weights = Vec::from_iter(radii.iter().map(|radius| radius * radius));
        let disc = if is_island == 1 { round(COAST_CORNERS) } else { Vec::new() };
        let (mut cells, mut spare) = (vec![Corners::new(); count], Corners::new());
        for step in 1..=MOST_STEPS[is_island] {
            self.keep_cores(&radii, &mut weights);
            (0..count).for_each(|own| self.cut_cell(own, &weights, &disc, &mut cells[own], &mut spare));
            let measured = Vec::from_iter(
                cells.iter().map(|cell| area_and_centroid(cell.iter().map(|corner| corner.0))),
            );
            let errors = measured.iter().zip(&self.areas).map(|(&(area, _), wanted)| area.max(0.0) / wanted);
            let allowed = if step == MOST_STEPS[is_island] { TOLERABLE } else { GOOD_ENOUGH };
            if step > MOVING_STEPS[is_island]
                && errors.into_iter().all(|ratio| ratio.max(ratio.recip()) < allowed)
            {
                let placed =
                    |(cell, site): (&Corners, &Vec2)| cell.iter().map(|corner| site + corner.0).collect();
                // A side of the coast is known by its speed.
                let coasts = cells
                    .iter()
                    .zip(&weights)
                    .flat_map(|(cell, weight)| sides(cell).filter(|[from, _]| from.1 == 0.5 / weight.sqrt()));
                let coast = coasts.map(|[from, to]| from.0.distance(to.0)).sum::<f32>()
                    / (4.0 * PI * self.areas.iter().sum::<f32>()).sqrt();
                return Some(Solution { cells: cells.iter().zip(&self.sites).map(placed).collect(), coast });
            }
            for (own, (cell, (area, centroid))) in cells.iter().zip(measured).enumerate() {
                let rate: f32 = sides(cell).map(|[from, to]| from.0.distance(to.0) * from.1).sum();
                if rate > 0.0 {
                    weights[own] += 0.65 * (self.areas[own] - area) / rate;
                }
                if self.damping > 0.0 && step <= MOST_STEPS[1] / 3 {
                    weights[own] -= LEAK * (weights[own] - radii[own] * radii[own]);
                }
                // A site that its core holds against a side must move, or its cell could not shrink.
                let is_moving =
                    is_island == 1 || step <= MOVING_STEPS[is_island] || area > GOOD_ENOUGH * self.areas[own];
                self.sites[own] += centroid * if is_moving { 0.6 } else { 0.1 };
            }
            if is_island == 1 {
                let strength = (DAMPED_CELLS / count as f32).min(1.0).powf(self.damping);
                self.draw_in(&radii, strength * (MOVING_STEPS[1] as f32 / step as f32).min(1.0));
            }
        }
        None
    }

    /// Draws every site towards the middle by a share of its radius, so that the cells press together like foam.
    fn draw_in(&mut self, radii: &[f32], share: f32) {
        let (weighted, total) = (self.sites.iter().zip(&self.areas), self.areas.iter().sum::<f32>());
        let (middle, reach) =
            (weighted.map(|(site, area)| site * area).sum::<Vec2>() / total, (total / PI).sqrt());
        for (site, radius) in self.sites.iter_mut().zip(radii) {
            // Less from the east and west, since screens are wide.
            let inwards = (middle - *site) * Vec2::new(0.8, 1.6) / reach;
            *site += inwards.clamp_length_max(1.0) * share * GRAVITY * radius.min(0.3 * reach);
        }
    }

    /// Raises each weight until its cell holds its core. Larger siblings come first, and smaller ones yield little.
    fn keep_cores(&self, radii: &[f32], weights: &mut [f32]) {
        for (own, site) in self.sites.iter().enumerate() {
            let core = CORE * radii[own];
            let needed = |(other, weight): (&Vec2, &f32)| {
                let distance = site.distance(*other);
                weight - distance * (distance - 2.0 * core).max(0.0)
            };
            let least = if self.land.is_none() { radii[own] * radii[own] } else { f32::MIN };
            weights[own] = self.sites.iter().zip(&*weights).map(needed).fold(least, f32::max);
        }
    }

    fn cut_cell(&self, own: usize, weights: &[f32], disc: &[Vec2], cell: &mut Corners, spare: &mut Corners) {
        let (site, radius) = (self.sites[own], weights[own].max(0.0).sqrt());
        cell.clear();
        match &self.land {
            Some(land) => cell.extend(land.iter().map(|corner| (corner - site, 0.0))),
            None => cell.extend(disc.iter().map(|corner| (corner * radius, 0.5 / radius))),
        }
        for other in (0..self.sites.len()).filter(|&other| other != own) {
            let (normal, distance) = (self.sites[other] - site).normalize_and_length();
            let offset = 0.5 * (distance + (weights[own] - weights[other]) / distance);
            let plane = HalfPlane { normal, offset };
            if distance == 0.0 {
                return cell.clear();
            } else if (self.land.is_some() || offset < 1.1 * radius)
                && cell.iter().any(|corner| plane.depth(corner.0) < 0.0)
            {
                clip(cell, plane, 0.5 / distance, spare);
                std::mem::swap(cell, spare);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circles::blow_up::{Bounds, pack};
    use crate::polygon::half_planes;

    #[test]
    fn an_island_of_many_uneven_cells_holds_together() {
        for seed in 0..4 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let sizes = Vec::from_iter((0..170).map(|_| 1.0 + 12.0 * rng.f32().powi(3)));
            let starts = Vec::from_iter(sizes.iter().map(|_| Circle::UNIT.random_point(&mut rng)));
            let circles = pack(&starts, &sizes, &[], &[], Bounds::Round(None), &Default::default()).unwrap();
            let cells = island(&circles, 1.6);
            let is_land =
                |point: Vec2| cells.iter().any(|cell| half_planes(cell).all(|side| side.depth(point) > 0.0));
            let all = cells.iter().flat_map(|cell| sides(cell));
            let coast = all.filter(|[from, to]| {
                !is_land(from.midpoint(*to) - (to - from).perp().normalize_or_zero() * 0.01)
            });
            let area: f32 = cells.iter().map(|cell| area_and_centroid(cell.iter().copied()).0).sum();
            let ratio = coast.map(|[from, to]| from.distance(to)).sum::<f32>() / (4.0 * PI * area).sqrt();
            assert!(ratio < 1.9, "{ratio} with seed {seed}");
        }
    }
}
