//! How much each point of a heightfield corrects the coarser triangles around it.

use rayon::prelude::*;

use crate::field::Field;

type Corner = [usize; 2];

/// For each point, the largest correction that it or any point that depends on it makes.
pub fn errors(levels: &Field) -> Field {
    let side = levels.side();
    let level = |column: usize, row: usize| levels.values[row * side + column].max(0.0);
    let miss = |[x, y]: Corner, [ax, ay]: Corner, [bx, by]: Corner| {
        (level(x, y) - 0.5 * (level(ax, ay) + level(bx, by))).abs()
    };
    // Whether a point is the middle of a side or of a diagonal, and of which, follows from its place.
    let own_error = |x: usize, y: usize| {
        let step = 1 << (x | y | (side - 1)).trailing_zeros();
        match (x & step != 0, y & step != 0) {
            _ if step == side - 1 => 0.0,
            (true, false) => miss([x, y], [x - step, y], [x + step, y]),
            (false, true) => miss([x, y], [x, y - step], [x, y + step]),
            _ if (x ^ y) & (2 * step) == 0 => miss([x, y], [x - step, y - step], [x + step, y + step]),
            _ => miss([x, y], [x - step, y + step], [x + step, y - step]),
        }
    };
    let mut field = Field::zeros(side);
    let errors = &mut field.values;
    errors
        .par_chunks_mut(side)
        .enumerate()
        .for_each(|(y, row)| (0..side).zip(row).for_each(|(x, error)| *error = own_error(x, y)));

    let mut inherit = |x: usize, y: usize, offsets: [[isize; 2]; 4]| {
        for [dx, dy] in offsets {
            let (column, row) = (x.wrapping_add_signed(dx), y.wrapping_add_signed(dy));
            if column < side && row < side {
                errors[y * side + x] = errors[y * side + x].max(errors[row * side + column]);
            }
        }
    };
    for step in (0..(side - 1).ilog2()).map(|power| 1usize << power) {
        let (whole, half) = (step as isize, step as isize / 2);
        for y in (0..side).step_by(step).filter(|_| half > 0) {
            for x in ((y & step) ^ step..side).step_by(2 * step) {
                inherit(x, y, [[-half, -half], [half, -half], [-half, half], [half, half]]);
            }
        }
        for y in (step..side).step_by(2 * step) {
            (step..side)
                .step_by(2 * step)
                .for_each(|x| inherit(x, y, [[-whole, 0], [whole, 0], [0, -whole], [0, whole]]));
        }
    }
    field
}
