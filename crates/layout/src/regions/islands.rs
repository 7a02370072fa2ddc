//! The cells of the top-level clusters: one island for each connected piece, with the smaller ones offshore.

use fastrand::Rng;
use glam::Vec2;
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use super::power_diagram::{self, Cell};
use crate::circles::family::Family;
use crate::circles::small_components;
use crate::polygon::{area_and_centroid, round};
use crate::{Circle, LayoutSettings};

/// Packed circles cover about two thirds of their island, so cells of this much their area close the gaps.
const GROWTH: f32 = 1.6;
/// A piece with less than this share of the nodes of the largest is a small component.
const SMALL: f32 = 0.1;
/// Small components are drawn denser until they have at most this share of the area of the others.
const MOST_SMALL_AREA: f32 = 0.2;
/// A small component of one cluster is a polygon of so many corners.
const ISLET_CORNERS: usize = 8;

/// The cell of each child of the root, within the unit circle.
pub fn cells(
    root: &Family<Vec2>,
    settings: &LayoutSettings,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Vec<Cell>, Cancelled> {
    let (members, packed) = root.packed_islands(settings, rng, progress)?;
    let sizes =
        Vec::from_iter(members.iter().map(|own| own.iter().map(|&child| root.sizes[child]).sum::<f32>()));
    let limit = SMALL * sizes.iter().copied().fold(0.0, f32::max);
    let [small, large] = [true, false].map(|is_small| {
        sizes.iter().filter(|&&size| (size < limit) == is_small).map(|&size| f64::from(size)).sum::<f64>()
    });
    let small_area = (MOST_SMALL_AREA * (large / small.max(1.0)) as f32).min(1.0);

    let islet = round(ISLET_CORNERS);
    let island = |(circles, size): (&Vec<Circle>, f32)| {
        progress.check()?;
        let mut cells = if circles.len() == 1 && size < limit {
            vec![islet.clone()]
        } else {
            power_diagram::island(circles, GROWTH)
        };
        let area: f32 = cells.iter().map(|cell| area_and_centroid(cell.iter().copied()).0).sum();
        // As with circles, a node has the area of the unit circle.
        let scale = (std::f32::consts::PI * size * if size < limit { small_area } else { 1.0 } / area).sqrt();
        cells.iter_mut().flatten().for_each(|corner| *corner *= scale);
        Ok(cells)
    };
    let islands: Vec<Vec<Cell>> =
        packed.par_iter().zip(sizes).map(island).collect::<Result<_, Cancelled>>()?;
    let mut bounds =
        Vec::from_iter(islands.iter().map(|cells| Vec::from_iter(cells.iter().map(|cell| around(cell)))));
    let before = Vec::from_iter(bounds.iter().map(|circles| circles[0].centre));
    small_components::scatter(&mut bounds, rng, progress)?;

    let whole = Circle::around(bounds.iter().flatten().copied());
    let mut cells = vec![Cell::new(); root.sizes.len()];
    for (((members, island), circles), before) in members.iter().zip(islands).zip(&bounds).zip(before) {
        for (&child, mut cell) in members.iter().zip(island) {
            cell.iter_mut().for_each(|corner| {
                *corner = (*corner + (circles[0].centre - before - whole.centre)) / whole.radius
            });
            cells[child] = cell;
        }
    }
    Ok(cells)
}

/// The circle about the centroid that holds a cell.
fn around(cell: &[Vec2]) -> Circle {
    let centre = area_and_centroid(cell.iter().copied()).1;
    Circle::new(centre, cell.iter().map(|corner| corner.distance(centre)).fold(0.0, f32::max))
}
