//! The sides of the regions layout's cells, binned for the ground's shader.
//!
//! The grid lies in the straight plane, before the warp. A bin lists the clusters that come within their *margin* of it, outer
//! ones first, and of each only the sides that do. So a pixel inside a region meets one record for each level.
//!
//! The record of a side has the bits of its normal and offset, and the number of its cluster's record. That has the number of the
//! parent's record, the bits of the radius that decides when it is legible and of the margin, and the colour with the depth in
//! place of alpha.

use glam::Vec2;
use orograph_draw::Rgb;
use orograph_draw::shader_constants::{CELL_GRID_EXTENT, DEPTH_SHIFT, IS_LAST_SIDE};
use orograph_layout::{Cells, HalfPlane};
use orograph_lod::GraphContext;
use rayon::prelude::*;

/// A line lies within this share of a legible cluster's radius from its border.
const MARGIN_SHARE: f32 = 0.14;
/// The shore lies up to so many spacings of the nodes outside the top-level cells.
const SHORE_SPACINGS: f32 = 1.6;
/// Siblings whose mean radius is below this share of a bin are left out, which bounds the work of a pixel and the buffers.
const LEAST_RADIUS: f32 = 0.8;
const MOST_BINS_ACROSS: usize = 1024;
const BAND_ROWS: usize = 16;

struct Listed {
    /// The record of its first side.
    first: u32,
    sides: Vec<HalfPlane>,
    margin: f32,
    /// The first and the last column and row of the bins that it may reach.
    bounds: [[usize; 2]; 2],
}

/// The list of each bin, and the records.
pub fn bin(context: &GraphContext, cells: &Cells, colors: &[Rgb]) -> (Vec<Vec<u32>>, Vec<[u32; 4]>) {
    let (hierarchy, across) = (context.hierarchy, (6 * cells.count().isqrt()).clamp(64, MOST_BINS_ACROSS));
    let width = 2.0 * CELL_GRID_EXTENT / across as f32;
    let (mut records, mut record_of, mut listed) = (vec![[0; 4]], vec![None; cells.count()], Vec::new());
    record_of[0] = Some(0);
    for (number, cluster) in (0..).zip(hierarchy.clusters()).skip(1) {
        let Some(parent) = record_of[cluster.parent as usize].filter(|_| context.shown_share(number) > 0.0)
        else {
            continue;
        };
        // Siblings share their borders, so inner ones must become legible together.
        let (radius, shore) = match cluster.depth {
            1 => (context.layout.region(number).radius(), SHORE_SPACINGS * context.spacing_in(number)),
            _ => {
                let siblings = hierarchy.cluster(cluster.parent).children.len() as f32;
                (context.layout.region(cluster.parent).radius() / siblings.sqrt(), 0.0)
            }
        };
        if radius < LEAST_RADIUS * 2.0 * CELL_GRID_EXTENT / MOST_BINS_ACROSS as f32 {
            continue;
        }
        let (own, margin, sides) =
            (records.len() as u32, MARGIN_SHARE * radius + shore, Vec::from_iter(cells.sides(number)));
        record_of[number as usize] = Some(own);
        records.push([
            parent,
            radius.to_bits(),
            margin.to_bits(),
            colors[number as usize].packed(0.0) | cluster.depth.min(255) << DEPTH_SHIFT,
        ]);
        records.extend(
            sides
                .iter()
                .map(|side| [side.normal.x.to_bits(), side.normal.y.to_bits(), side.offset.to_bits(), own]),
        );
        let corners = cells.corners(number).iter().copied();
        let box_corners = [
            corners.clone().fold(Vec2::MAX, Vec2::min) - margin,
            corners.fold(Vec2::MIN, Vec2::max) + margin,
        ];
        let bounds = box_corners
            .map(|at| ((at + CELL_GRID_EXTENT) / width).to_array().map(|at| (at as usize).min(across - 1)));
        listed.push(Listed { first: own + 1, sides, margin, bounds });
    }

    let mut lists = vec![Vec::new(); across * across];
    lists.par_chunks_mut(BAND_ROWS * across).enumerate().for_each(|(band, lists)| {
        for cluster in &listed {
            let [[left, bottom], [right, top]] = cluster.bounds;
            for row in bottom.max(band * BAND_ROWS)..(top + 1).min((band + 1) * BAND_ROWS) {
                for column in left..=right {
                    let middle = (Vec2::new(column as f32, row as f32) + 0.5) * width - CELL_GRID_EXTENT;
                    cluster.add_to(&mut lists[row % BAND_ROWS * across + column], middle, width);
                }
            }
        }
    });
    (lists, records)
}

impl Listed {
    fn add_to(&self, list: &mut Vec<u32>, middle: Vec2, width: f32) {
        let (start, slack) =
            (list.len(), |side: &HalfPlane| self.margin + 0.5 * width * side.normal.abs().element_sum());
        if self.sides.is_empty() || self.sides.iter().any(|side| side.depth(middle) < -slack(side)) {
            return;
        }
        list.extend(
            (self.first..)
                .zip(&self.sides)
                .filter(|(_, side)| side.depth(middle) < slack(side))
                .map(|(record, _)| record),
        );
        // Deep inside, any side says so.
        let last = if list.len() > start { list.pop() } else { None };
        list.push(last.unwrap_or(self.first) | IS_LAST_SIDE);
    }
}
