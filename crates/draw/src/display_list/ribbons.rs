use crate::display_list::marks::Stroke;
use crate::math::quad_indices;
use crate::shader_constants::{LINE_SHIFT, LINE_STEPS};

const ARROWHEAD: u32 = LINE_STEPS + 1;
/// Arcs get fewer pieces until they have no more than this in all.
const MOST_PIECES: usize = 3_000_000;

/// A strip for each stroke, in more pieces the longer its arc, and a triangle for each arrowhead.
#[derive(Debug, Clone, Default)]
pub struct Ribbons {
    /// For each vertex, the number of its stroke, its step along that, and in the lowest bit its side.
    pub codes: Vec<u32>,
    /// Three vertices for each triangle.
    pub indices: Vec<u32>,
}

impl Ribbons {
    pub(super) fn new(strokes: &[Stroke]) -> Self {
        let most_pieces = (MOST_PIECES / strokes.len().max(1)).clamp(2, LINE_STEPS as usize) as f32;
        // Few arcs are seen larger, and can afford to be smoother.
        let pieces_per_unit = if strokes.len() < 20_000 { 100.0 } else { 32.0 };
        let (mut codes, mut indices) = (Vec::new(), Vec::new());
        for (number, stroke) in (0u32..).zip(strokes) {
            let code = |step: u32, side: u32| number << LINE_SHIFT | step << 1 | side;
            let length = stroke.ends[0].distance(stroke.ends[1]);
            let pieces = if stroke.is_loop() {
                LINE_STEPS
            } else if stroke.lift > 0.0 {
                (length.sqrt() * pieces_per_unit).max(6.0).min(most_pieces) as u32
            } else {
                1
            };
            let first = codes.len() as u32;
            indices.extend((0..pieces).flat_map(|piece| quad_indices(first + 2 * piece)));
            codes.extend(
                (0..=pieces).flat_map(|piece| [0, 1].map(|side| code(piece * LINE_STEPS / pieces, side))),
            );
            if stroke.has_arrowhead() {
                indices.extend([0, 1, 2].map(|corner| codes.len() as u32 + corner));
                codes.extend([code(ARROWHEAD, 0), code(ARROWHEAD, 1), code(ARROWHEAD + 1, 0)]);
            }
        }
        Self { codes, indices }
    }
}
