//! Cluster circles or the sides of cells, binned so that a shader can find those around a point.
//!
//! A painted texture would blur as the camera descends. With the circles themselves, every pixel
//! measures its own distance to them, and borders stay one line wide at any zoom.

use glam::Vec2;
use orograph_draw::Rgb;
use orograph_draw::shader_constants::DEPTH_SHIFT;
use orograph_lod::GraphContext;

use crate::cell_borders;
use orograph_draw::shader_constants::CELL_GRID_EXTENT;
use orograph_layout::Cells;

/// The most circles in one cell. Deeper ones are left out, which bounds the work of a pixel.
const MOST_PER_CELL: usize = 24;
/// With the cells, this keeps both lists within the largest texture that every graphics device allows.
const MOST_CIRCLES: usize = 4_000_000;

/// The circles over each cell of a grid that spans -1 to 1 along both axes.
#[derive(Debug, Clone)]
pub struct Borders {
    /// The number of cells along each side.
    pub side: u32,
    /// For each cell and one more, the place in this same list at which its circles start; then,
    /// cell after cell, numbers of records.
    pub cells: Vec<u32>,
    /// For a circle, the bits of x, y and radius, then the colour, with the depth in place of alpha. [`cell_borders`] describes
    /// those of cells.
    pub records: Vec<[u32; 4]>,
    /// The record of each cluster that has one.
    record_of: Vec<Option<u32>>,
}

impl Borders {
    /// Bins the regions of a nested layout, if they are drawn. `colors` has the colour of each cluster.
    pub fn new(context: &GraphContext, colors: &[Rgb], is_drawn: bool) -> Self {
        Self::coarser(context, colors, is_drawn, 0)
    }

    /// Those borders without the smallest regions. Each of a few `halvings` leaves about a quarter of the lists.
    pub fn coarser(context: &GraphContext, colors: &[Rgb], is_drawn: bool, halvings: u32) -> Self {
        if let Some(cells) = context.layout.cells.as_ref().filter(|_| is_drawn) {
            return Self::of_lists(cell_borders::bin(context, cells, colors, halvings));
        }
        let count = if is_drawn && context.layout.is_nested() { MOST_CIRCLES } else { 1 };
        let circles =
            &context.layout.circles[..count.min(context.layout.circles.len()).div_ceil(1 << (2 * halvings))];
        let side = (4 * circles.len().isqrt()).clamp(16, 1024);
        let cell = 2.0 / side as f32;
        let mut lists = vec![Vec::new(); side * side];
        for (number, circle) in
            (0u32..).zip(circles).skip(1).filter(|&(number, _)| context.shown_share(number) > 0.0)
        {
            let corner = |sign: f32| {
                ((circle.centre + sign * circle.radius + 1.0) / cell)
                    .to_array()
                    .map(|at| (at as usize).min(side - 1))
            };
            let ([left, bottom], [right, top]) = (corner(-1.0), corner(1.0));
            for (column, row) in
                (bottom..=top).flat_map(|row| (left..=right).map(move |column| (column, row)))
            {
                let low = Vec2::new(column as f32, row as f32) * cell - 1.0;
                let list = &mut lists[row * side + column];
                if circle.centre.clamp(low, low + cell).distance(circle.centre) <= circle.radius
                    && list.len() < MOST_PER_CELL
                {
                    list.push(number);
                }
            }
        }

        let records =
            circles.iter().zip(context.hierarchy.clusters()).zip(colors).map(|((circle, cluster), color)| {
                [
                    circle.centre.x.to_bits(),
                    circle.centre.y.to_bits(),
                    circle.radius.to_bits(),
                    color.packed(0.0) | cluster.depth.min(255) << DEPTH_SHIFT,
                ]
            });
        Self::of_lists((lists, records.collect(), (0..circles.len() as u32).map(Some).collect()))
    }

    /// These borders with other colours for the clusters.
    pub fn with_colors(&self, colors: &[Rgb]) -> Self {
        let mut borders = self.clone();
        for (record, color) in
            self.record_of.iter().zip(colors).filter_map(|(record, color)| Some(((*record)?, color)))
        {
            let word = &mut borders.records[record as usize][3];
            *word = color.packed(0.0) | *word >> DEPTH_SHIFT << DEPTH_SHIFT;
        }
        borders
    }

    /// In the regions layout, the clusters around a point, from the top level down.
    pub(crate) fn levels_at(&self, point: Vec2, cells: &Cells) -> impl Iterator<Item = cell_borders::Level> {
        let point = cells.warp.straighten(point);
        let [column, row] = ((point / CELL_GRID_EXTENT + 1.0) * 0.5 * self.side as f32)
            .to_array()
            .map(|at| (at as u32).min(self.side - 1));
        let bin = (row * self.side + column) as usize;
        cell_borders::levels_at(
            point,
            &self.cells[self.cells[bin] as usize..self.cells[bin + 1] as usize],
            &self.records,
        )
    }

    fn of_lists((lists, records, record_of): cell_borders::Binned) -> Self {
        let (side, mut cells) = (lists.len().isqrt() as u32, vec![lists.len() as u32 + 1]);
        lists.iter().for_each(|list| cells.push(cells[cells.len() - 1] + list.len() as u32));
        cells.extend(lists.into_iter().flatten());
        Self { side, cells, records, record_of }
    }
}
