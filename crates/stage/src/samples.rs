//! Ways to take a part of many values, for work that cannot afford all of them.

use std::cmp::Ordering;
use std::iter::StepBy;

/// At most `most` items, evenly spaced.
pub fn thinned<I: IntoIterator<IntoIter: ExactSizeIterator>>(items: I, most: usize) -> StepBy<I::IntoIter> {
    let items = items.into_iter();
    let step = items.len().div_ceil(most).max(1);
    items.step_by(step)
}

/// The value below which a share of the values lie, or 0 if there are none. NaN counts as the greatest.
pub fn quantile<T: Copy + Default + Into<f64>>(mut values: Vec<T>, share: f32) -> T {
    let Some(last) = values.len().checked_sub(1) else { return T::default() };
    let place = ((last as f32 * share).round() as usize).min(last);
    *values.select_nth_unstable_by(place, |&a, &b| a.into().total_cmp(&b.into())).1
}

/// Keeps the `most` items that come first by an order, without sorting them. Returns the first that was dropped.
pub fn keep_first<T>(items: &mut Vec<T>, most: usize, order: impl FnMut(&T, &T) -> Ordering) -> Option<T> {
    if items.len() <= most {
        return None;
    }
    items.select_nth_unstable_by(most, order);
    items.drain(most..).next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_takes_the_part_that_it_says() {
        let mut values = vec![5f32, 1.0, 4.0, 2.0, 3.0];
        assert_eq!(Vec::from_iter(thinned(&values, 2).copied()), [5.0, 2.0]);
        assert_eq!([0.0, 0.5, 1.0].map(|share| quantile(values.clone(), share)), [1.0, 3.0, 5.0]);
        assert_eq!(keep_first(&mut values, 1, f32::total_cmp), Some(2.0));
        assert_eq!((keep_first(&mut values, 1, f32::total_cmp), values), (None, vec![1.0]));
    }
}
