//! Fields that follow the cells of the regions layout.

use std::ops::Range;

use glam::Vec2;
use orograph_layout::Cells;
use orograph_lod::GraphContext;
use rayon::prelude::*;

use crate::field::Field;

const BAND_ROWS: usize = 32;

/// The sum over some clusters of a height by the depth inside each one's cell, from one grid cell outside its border.
/// `shape_of` gets the cluster and the depth of its centroid.
pub fn over_cells<S: Fn(f32) -> f32>(
    context: &GraphContext,
    cells: &Cells,
    clusters: Range<u32>,
    side: usize,
    shape_of: impl Fn(u32, f32) -> S + Sync,
) -> Field {
    let mut field = Field::zeros(side);
    let cell = field.cell();

    let bounds = |cluster: u32| {
        let circle = context.layout.bounds(cluster);
        (cluster, circle.centre.to_array().map(|centre| field.span(centre, circle.radius + cell)))
    };
    let is_resolved = |&cluster: &u32| {
        context.layout.circles[cluster as usize].radius > cell && context.shown_share(cluster) > 0.0
    };
    let clusters = Vec::from_iter(clusters.filter(is_resolved).map(bounds));
    field.values.par_chunks_mut(BAND_ROWS * side).enumerate().for_each(|(band, values)| {
        let (first, mut sides) = (band * BAND_ROWS, Vec::new());
        let point = |index: usize| {
            Vec2::new((index % side) as f32, (first + index / side) as f32) * cell - Field::EXTENT
        };
        let mut straight = Vec::from_iter((0..values.len()).map(point));
        cells.warp.straighten_all(&mut straight);
        for (cluster, [columns, rows]) in
            clusters.iter().filter(|(_, [_, rows])| rows.start < first + BAND_ROWS && rows.end > first)
        {
            sides.clear();
            sides.extend(cells.sides(*cluster));
            let depth_at = |point: Vec2| Cells::depth_among(sides.iter().copied(), point);
            let shape = shape_of(*cluster, depth_at(cells.area_and_centroid(*cluster).1).max(1e-9));
            for row in rows.start.max(first)..rows.end.min(first + BAND_ROWS) {
                for index in columns.clone().map(|column| (row - first) * side + column) {
                    let depth = depth_at(straight[index]);
                    values[index] += if depth > -cell { shape(depth) } else { 0.0 };
                }
            }
        }
    });
    field
}

/// The top-level clusters, or the root if it is the one cluster.
pub fn tops(context: &GraphContext) -> Range<u32> {
    context.hierarchy.at_depth(context.hierarchy.depth().min(1))
}
