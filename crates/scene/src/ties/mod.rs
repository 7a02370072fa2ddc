//! Ties: the summed edges between regions, of which the strongest are drawn as a map draws trunk roads.
//!
//! A region shows its ties while it is large enough to be named and small enough to be seen whole. Beyond that its children take
//! over, and after the lowest, single edges. All of it follows smoothly from the camera alone, so nothing pops, and a still, a
//! video and the window agree.

pub(crate) mod routing;
pub(crate) mod selection;
pub(crate) mod sums;
pub(crate) mod visibility;
