//! Cluster circles, binned so that a shader can find those around a point.
//!
//! A painted texture would blur as the camera descends. With the circles themselves, every pixel
//! measures its own distance to them, and borders stay one line wide at any zoom.

use glam::Vec2;
use orograph_draw::Rgb;
use orograph_draw::shader_constants::DEPTH_SHIFT;
use orograph_lod::GraphContext;

/// The most circles in one cell. Deeper ones are left out, which bounds the work of a pixel.
const MOST_PER_CELL: usize = 24;
/// With the cells, this keeps both buffers within the 128 MiB that every graphics device allows.
const MOST_CIRCLES: usize = 4_000_000;

/// The circles over each cell of a grid that spans -1 to 1 along both axes.
#[derive(Debug, Clone)]
pub struct Borders {
    /// The number of cells along each side.
    pub side: u32,
    /// For each cell and one more, the place in this same list at which its circles start; then,
    /// cell after cell, numbers of circles.
    pub cells: Vec<u32>,
    /// The bits of x, y and radius, then the colour, with the depth in place of alpha.
    pub circles: Vec<[u32; 4]>,
}

impl Borders {
    /// Bins the circles of a nested layout, if they are drawn. `colors` has the colour of each cluster.
    pub fn new(context: &GraphContext, colors: &[Rgb], is_drawn: bool) -> Self {
        let count = if is_drawn && context.layout.is_nested() { MOST_CIRCLES } else { 1 };
        let circles = &context.layout.circles[..count.min(context.layout.circles.len())];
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

        let mut cells = vec![lists.len() as u32 + 1];
        lists.iter().for_each(|list| cells.push(cells[cells.len() - 1] + list.len() as u32));
        cells.extend(lists.into_iter().flatten());
        let records =
            circles.iter().zip(context.hierarchy.clusters()).zip(colors).map(|((circle, cluster), color)| {
                [
                    circle.centre.x.to_bits(),
                    circle.centre.y.to_bits(),
                    circle.radius.to_bits(),
                    color.packed(0.0) | cluster.depth.min(255) << DEPTH_SHIFT,
                ]
            });
        Self { side: side as u32, cells, circles: records.collect() }
    }
}
