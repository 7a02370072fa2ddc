use crate::field::Field;

const SIDE: usize = 65;

/// A coarse field with the highest level near each point.
pub fn over(levels: &Field) -> Field {
    let (mut max_height, step) = (Field::zeros(SIDE), (levels.side() - 1) / (SIDE - 1));
    let near = |place: usize| {
        ((place * step).saturating_sub(step / 2)..levels.side().min(place * step + step / 2 + 1)).step_by(2)
    };
    for (index, highest) in max_height.values.iter_mut().enumerate() {
        let around =
            near(index / SIDE).flat_map(|row| near(index % SIDE).map(move |column| levels.row(row)[column]));
        *highest = around.fold(0.0, f32::max);
    }
    max_height
}
