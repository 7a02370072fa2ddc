//! What changes from one visible set to the next.

use std::cmp::Ordering;

use orograph_draw::Phase;

/// Everything in either of two sorted sequences, with what happens to it.
pub fn diff<T, K: Ord>(
    old: impl Iterator<Item = T>,
    new: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(T, Phase)> {
    let (mut old, mut new) = (old.peekable(), new.peekable());
    let next = || {
        let order = match (old.peek(), new.peek()) {
            (Some(old), Some(new)) => key(old).cmp(&key(new)),
            (Some(_), None) => Ordering::Less,
            (None, _) => Ordering::Greater,
        };
        Some(match order {
            Ordering::Less => (old.next()?, Phase::Leaves),
            Ordering::Greater => (new.next()?, Phase::Enters),
            Ordering::Equal => (old.next().and(new.next())?, Phase::Stays),
        })
    };
    std::iter::from_fn(next).collect()
}
