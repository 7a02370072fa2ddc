//! The sides of the regions layout's cells, binned for the ground's shader.
//!
//! The grid lies in the straight plane, before the warp. A bin lists the clusters that come within their *margin* of it, outer
//! ones first, and of each only the sides that do. So a pixel inside a region meets one record for each level.
//!
//! The record of a side has its normal in twice 16 bits, the bits of its offset, and the numbers of the records of its cluster and
//! of that one's parent. A cluster's has the bits of the radius that decides when its children are legible, of its own such radius
//! and of its margin, and its colour with the depth in place of alpha.

use glam::Vec2;
use orograph_draw::Rgb;
use orograph_draw::shader_constants::{CELL_GRID_EXTENT, DEPTH_SHIFT, IS_LAST_SIDE};
use orograph_layout::{Cells, HalfPlane};
use orograph_lod::GraphContext;
use rayon::prelude::*;

/// A line lies within this share of a legible cluster's radius from its border.
const MARGIN_SHARE: f32 = 0.08;
/// The band of stronger tint along a top-level border needs more.
const TOP_MARGIN_SHARE: f32 = 0.12;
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

/// The list of each bin, the records, and the record of each cluster that has one.
pub type Binned = (Vec<Vec<u32>>, Vec<[u32; 4]>, Vec<Option<u32>>);

/// Each of the `halvings` doubles the size of the smallest regions that are listed.
pub fn bin(context: &GraphContext, cells: &Cells, colors: &[Rgb], halvings: u32) -> Binned {
    let most_across = MOST_BINS_ACROSS >> halvings;
    let (hierarchy, across) = (context.hierarchy, (10 * cells.count().isqrt()).max(128).min(most_across));
    let width = 2.0 * CELL_GRID_EXTENT / across as f32;
    let (mut records, mut record_of, mut listed) = (vec![[0; 4]], vec![None; cells.count()], Vec::new());
    record_of[0] = Some(0);
    let child_radius = |cluster: u32| match hierarchy.cluster(cluster).children.len() {
        0 => 0.0,
        count => context.layout.region(cluster).radius() / (count as f32).sqrt(),
    };
    for (number, cluster) in (0..).zip(hierarchy.clusters()).skip(1) {
        let Some(parent) = record_of[cluster.parent as usize].filter(|_| context.shown_share(number) > 0.0)
        else {
            continue;
        };
        // Siblings share their borders, so inner ones must become legible together.
        let (radius, margin) = match cluster.depth {
            1 => {
                let radius = context.layout.region(number).radius();
                (radius, TOP_MARGIN_SHARE * radius + SHORE_SPACINGS * context.spacing_in(number))
            }
            _ => (child_radius(cluster.parent), MARGIN_SHARE * child_radius(cluster.parent)),
        };
        if radius < LEAST_RADIUS * 2.0 * CELL_GRID_EXTENT / most_across as f32 {
            continue;
        }
        let (own, sides) = (records.len() as u32, Vec::from_iter(cells.sides(number)));
        record_of[number as usize] = Some(own);
        records.push([
            child_radius(number).to_bits(),
            radius.to_bits(),
            margin.to_bits(),
            colors[number as usize].packed(0.0) | cluster.depth.min(255) << DEPTH_SHIFT,
        ]);
        for side in &sides {
            // The offset goes with the rounded normal, so that the side turns about its own place and not about the origin.
            let (normal, at) = (packed_normal(side.normal), cells.corners(number)[0]);
            let offset = side.offset + (unpacked_normal(normal) - side.normal).dot(at);
            records.push([normal, offset.to_bits(), own, parent]);
        }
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
    (lists, records, record_of)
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

/// As `pack2x16snorm` does it.
fn packed_normal(normal: Vec2) -> u32 {
    let [x, y] = normal.to_array().map(|part| u32::from((32767.0 * part).round() as i16 as u16));
    x | y << 16
}

fn unpacked_normal(word: u32) -> Vec2 {
    Vec2::from([word, word >> 16].map(|part| f32::from(part as u16 as i16) / 32767.0))
}

/// One of the clusters around a point.
pub struct Level {
    pub depth: u32,
    pub color: Rgb,
    /// The radius that decides when it is legible.
    pub radius: f32,
    /// The distance to the border with a sibling, which is infinite if none is near.
    pub border_distance: f32,
}

/// The clusters around a point of the straight plane, from the top level down. Mirrors `cell_regions` in the ground's shader.
pub fn levels_at<'a>(point: Vec2, list: &'a [u32], records: &'a [[u32; 4]]) -> impl Iterator<Item = Level> {
    let record = |code: u32| records[(code & !IS_LAST_SIDE) as usize];
    let (mut clusters, mut parent) = (list.split_inclusive(|&code| code >= IS_LAST_SIDE).peekable(), 0);
    std::iter::from_fn(move || {
        let (mut best, mut second_depth) = ((f32::NEG_INFINITY, 0), f32::NEG_INFINITY);
        while let Some(sides) = clusters.next_if(|sides| record(sides[0])[3] <= parent) {
            let depth_of =
                |[normal, offset, ..]: [u32; 4]| f32::from_bits(offset) - unpacked_normal(normal).dot(point);
            let [.., own, own_parent] = record(sides[0]);
            if own_parent == parent {
                let depth = sides.iter().map(|&code| depth_of(record(code))).fold(f32::MAX, f32::min);
                second_depth = second_depth.max(depth.min(best.0));
                best = if depth > best.0 { (depth, own) } else { best };
            }
        }
        parent = Some(best.1).filter(|&own| own > 0)?;
        let [_, radius, _, color] = record(parent);
        let [red, green, blue, _] = color.to_le_bytes();
        Some(Level {
            depth: color >> DEPTH_SHIFT,
            color: Rgb([red, green, blue]),
            radius: f32::from_bits(radius),
            border_distance: if best.0 < 0.0 && color >> DEPTH_SHIFT > 1 {
                f32::INFINITY
            } else {
                0.5 * (best.0 - second_depth)
            },
        })
    })
}
