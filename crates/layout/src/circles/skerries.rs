//! Scatters unconnected pieces of a graph as islets off the coast of the largest.
//!
//! Forces would push them into a ring. Instead each islet is thrown at the sea a few times and takes
//! the best throw that is free: near the mainland, and high on a noise pattern that gathers islets
//! into chains. Throws hit water at a fixed rate, so the cost is linear.

use fastrand::Rng;
use glam::Vec2;
use orograph_stage::{Cancelled, Noise, Progress};

use super::grid::Grid;
use crate::Circle;

/// The share of the open sea that islets cover.
const DENSITY: f32 = 0.34;
const THROWS: usize = 5;
/// Failed tries after which the sea is widened, so that every islet finds a place.
const PATIENCE: u32 = 24;

/// Moves whole islands, each a set of circles, so that none touch.
pub fn scatter(islands: &mut [Vec<Circle>], rng: &mut Rng, progress: &Progress) -> Result<(), Cancelled> {
    let area = |island: &[Circle]| island.iter().map(|circle| circle.radius * circle.radius).sum::<f32>();
    let mut sized: Vec<_> = islands
        .iter_mut()
        .map(|island| (area(island), Circle::around(island.iter().copied()), island))
        .collect();
    sized.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some(((mainland_area, mainland, circles), islets)) = sized.split_first_mut() else { return Ok(()) };
    circles.iter_mut().for_each(|circle| circle.centre -= mainland.centre);

    // Wide enough for the sea to show between the mainland and its islets.
    let strait = 0.085 * mainland_area.sqrt() + 0.5;
    let mut taken: Vec<Circle> =
        circles.iter().map(|circle| Circle::new(circle.centre, circle.radius + strait)).collect();
    let islet_area: f32 = islets.iter().map(|(_, bounds, _)| bounds.radius * bounds.radius).sum();
    let mainland_reach = (0.9 * mainland.radius + strait).powi(2);
    let mut sea = Circle::new(Vec2::ZERO, (mainland_reach + islet_area / DENSITY).sqrt());
    let mut grid = Grid::new(sea, 2 * (taken.len() + islets.len()));
    taken.iter().enumerate().for_each(|(index, &circle)| grid.insert(index, circle));

    let (noise, extent) = (Noise::new(rng), sea.radius);
    let appeal = |point: &Vec2| {
        let at = *point / extent;
        noise.at(at.x * 2.3, at.y * 2.3) + 0.5 * noise.at(at.x * 5.1 + 9.0, at.y * 5.1)
            - 1.6 * at.length_squared().powi(2)
    };
    for (_, bounds, island) in islets {
        progress.check()?;
        let room = bounds.radius * 1.04;
        let is_free = |centre: Vec2| {
            let mut is_free = true;
            grid.visit_near(Circle::new(centre, room), |near| {
                is_free &= taken[near].centre.distance(centre) >= taken[near].radius + room
            });
            is_free
        };
        let mut free_throws = Vec::new();
        for throw in 1.. {
            let centre = Circle::new(Vec2::ZERO, (sea.radius - room).max(0.0)).random_point(rng);
            free_throws.extend(is_free(centre).then_some(centre));
            if free_throws.len() == THROWS || (throw % PATIENCE == 0 && !free_throws.is_empty()) {
                break;
            } else if throw % (4 * PATIENCE) == 0 {
                sea.radius += 0.25 * room;
            }
        }
        let centre = free_throws
            .into_iter()
            .max_by(|a, b| appeal(a).total_cmp(&appeal(b)))
            .expect("the loop ends on a free throw");
        island.iter_mut().for_each(|circle| circle.centre += centre - bounds.centre);
        grid.insert(taken.len(), Circle::new(centre, room));
        taken.push(Circle::new(centre, room));
    }
    Ok(())
}
