//! Scatters unconnected pieces of a graph as islets off the coast of the largest.
//!
//! Forces would push them into a ring. Instead the sea is cut into patches, ranked by nearness to
//! the mainland and by noise, and each islet is thrown at the best patches until it lands in open
//! water. They gather into chains with a ragged outline, and the cost is linear.

use fastrand::Rng;
use glam::Vec2;
use orograph_stage::{Cancelled, Noise, Progress};

use super::grid::Grid;
use crate::Circle;

/// The share of the chosen patches that islets cover.
const DENSITY: f32 = 0.5;
/// Patches along each side of the sea.
const PATCHES: usize = 96;
/// Failed throws after which more patches are opened, so that every islet finds a place.
const PATIENCE: u32 = 40;

/// Moves whole islands, each a set of circles, so that none touch.
pub fn scatter(islands: &mut [Vec<Circle>], rng: &mut Rng, progress: &Progress) -> Result<(), Cancelled> {
    let area = |island: &[Circle]| island.iter().map(|circle| circle.radius * circle.radius).sum::<f32>();
    let mut sized: Vec<_> = islands
        .iter_mut()
        .map(|island| (area(island), Circle::around(island.iter().copied()), island))
        .collect();
    sized.sort_by(|a, b| b.0.total_cmp(&a.0));
    let [(mainland_area, mainland, circles), islets @ ..] = &mut sized[..] else { return Ok(()) };
    if islets.is_empty() {
        return Ok(());
    }
    circles.iter_mut().for_each(|circle| circle.centre -= mainland.centre);

    // Wide enough for water to show between the mainland and its islets.
    let strait = 0.13 * mainland_area.sqrt() + 0.5;
    let islet_area = islets.iter().map(|(_, bounds, _)| bounds.radius * bounds.radius).sum::<f32>() / DENSITY;
    let extent = ((mainland.radius + strait).powi(2) + islet_area).sqrt();
    let mut sea = Sea::new(extent, circles.len() + islets.len());
    circles.iter().for_each(|circle| sea.take(Circle::new(circle.centre, circle.radius + strait)));

    let (patches, patch_size) = sea.ranked_patches(extent, rng);
    let mut open = (islet_area * std::f32::consts::PI / (patch_size * patch_size)).max(1.0);
    // With very many islets, runs of throws go at one patch, which is then in the cache.
    let (run, mut throws_left, mut lot) = (1 + islets.len() / 4000, 0, 0.0);
    for (_, bounds, island) in islets {
        progress.check()?;
        let mut place = Circle::new(Vec2::ZERO, 1.04 * bounds.radius);
        let mut reach = open;
        for throw in 1.. {
            if throws_left == 0 {
                throws_left = run;
                // A few stray past the open patches, which frays the edge of each chain.
                lot = rng.f32() * if rng.f32() < 0.05 { 1.35 } else { 1.0 };
            }
            throws_left -= 1;
            let rank = lot * reach;
            let spread = (reach / patches.len() as f32).max(1.0);
            let patch = patches[rank as usize % patches.len()];
            place.centre = (patch + Vec2::new(rng.f32() - 0.5, rng.f32() - 0.5) * patch_size) * spread;
            if sea.is_free(place) {
                break;
            }
            if throw % 4 == 0 {
                throws_left = 0;
            }
            if throw % (PATIENCE * run.min(4) as u32) == 0 {
                reach *= 1.1;
                open += (place.radius / patch_size).powi(2);
            }
        }
        island.iter_mut().for_each(|circle| circle.centre += place.centre - bounds.centre);
        sea.take(place);
    }
    Ok(())
}

/// The water, and what is already in it.
struct Sea {
    grid: Grid<Vec2>,
    taken: Vec<Circle>,
}

impl Sea {
    fn new(extent: f32, count: usize) -> Self {
        Self { grid: Grid::new(Circle::new(Vec2::ZERO, 1.2 * extent), 3 * count), taken: Vec::new() }
    }

    fn take(&mut self, circle: Circle) {
        self.grid.insert(self.taken.len(), circle);
        self.taken.push(circle);
    }

    fn is_free(&self, circle: Circle) -> bool {
        let touches = |other: Circle| {
            other.centre.distance_squared(circle.centre) < (other.radius + circle.radius).powi(2)
        };
        !self.grid.any_near(circle, |near| touches(self.taken[near]))
    }

    /// The middles of the free patches, best first, and the side of a patch.
    fn ranked_patches(&self, extent: f32, rng: &mut Rng) -> (Vec<Vec2>, f32) {
        let (noise, size) = (Noise::new(rng), 3.0 * extent / PATCHES as f32);
        let appeal = |point: Vec2| {
            let at = point / extent;
            let pattern =
                noise.at(2.6 * at.x + 0.5, 2.6 * at.y + 0.5) + 0.7 * noise.at(6.7 * at.x + 9.3, 6.7 * at.y);
            // A little to the north, islets lie behind the mainland in the first view.
            pattern - 2.5 * (at * Vec2::new(0.86, 1.16) - Vec2::Y * 0.1).length_squared()
        };
        let middle = |index: usize| {
            (Vec2::new((index % PATCHES) as f32, (index / PATCHES) as f32) + 0.5) * size - 1.5 * extent
        };
        let free = (0..PATCHES * PATCHES).map(middle).filter(|&point| self.is_free(Circle::new(point, 0.0)));
        let mut ranked: Vec<(f32, Vec2)> = free.map(|point| (appeal(point), point)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        (ranked.into_iter().map(|(_, point)| point).collect(), size)
    }
}
