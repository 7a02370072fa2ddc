//! Ties: the summed edges between regions, and the routes of the strongest, which are drawn as a map draws trunk roads.

pub(crate) mod routing;
pub(crate) mod selection;
pub(crate) mod sums;
