//! Thins lines where they crowd. One exposure serves a whole figure, and would leave dense clusters as blots.

use glam::Vec2;
use orograph_draw::{Camera, Trace};

/// Crowding is measured in squares of this many points, or in larger ones if there would be too many.
const CELL: f32 = 9.0;
const MOST_CELLS_ACROSS: f32 = 1024.0;
/// The summed opacity that the lines of a place approach.
const MOST_INK: f32 = 0.35;

/// `strength` is that of the edges' settings.
pub fn thin_crowds(traces: &mut [Trace], strength: f32, camera: &Camera) {
    let side = (CELL * camera.pixels_per_point).max(camera.size_px.max_element() / MOST_CELLS_ACROSS);
    let counts = (camera.size_px / side).as_uvec2() + 1;
    // The cells at even steps along a line, each with the length of its step.
    let steps = |trace: &Trace| {
        let [start, end] = camera
            .part_in_view(trace.ends[0], trace.ends[1])
            .map_or([Vec2::ZERO; 2], |ends| ends.map(|(_, pixel)| pixel));
        let count = (start.distance(end) / side).ceil();
        (0..count as u32).map(move |step| {
            let cell = (start.lerp(end, (step as f32 + 0.5) / count) / side).as_uvec2().min(counts - 1);
            ((cell.y * counts.x + cell.x) as usize, start.distance(end) / count)
        })
    };
    let mut inks = vec![0.0; counts.element_product() as usize];
    for trace in &*traces {
        let ink_per_px = trace.opacity * trace.width_pt * camera.pixels_per_point / (side * side);
        steps(trace).for_each(|(cell, length)| inks[cell] += ink_per_px * length);
    }
    for trace in traces {
        let (sum, count) =
            steps(trace).fold((0.0, 0f32), |(sum, count), (cell, _)| (sum + inks[cell], count + 1.0));
        trace.opacity /= (sum / count.max(1.0) / (MOST_INK * strength)).hypot(1.0);
    }
}
