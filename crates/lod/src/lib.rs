//! Level of detail (LOD): what of a clustered graph is drawn from where the camera is.
//!
//! The [`LodTree`] is the hierarchy with its vast clusters divided by place. Its nodes are called *patches*, since the graph
//! has nodes too. A [`Cut`] opens patches by their size on screen, within a [`Budget`]. Its [`VisibleSet`] is the nodes of
//! the open ones, a dot for each closed one, and the edges among all those, summed by the [`EdgeIndex`]. [`diff`] says what
//! enters and leaves between two sets. The cost of all three follows the budget and not the graph.
//!
//! Opening goes by time and not by distance. By distance, the many clusters of nearly equal size would rest half open,
//! and the budget could not be met exactly.
//!
//! This crate is internal: only what `orograph-scenery` re-exports keeps working from release to release.

mod budget;
mod cut;
mod diff;
mod edge_index;
mod graph_context;
mod line;
mod pins;
mod policy;
mod tree;
mod visible_set;

pub use budget::{Budget, DetailSettings};
pub use cut::Cut;
pub use diff::diff;
pub use edge_index::EdgeIndex;
pub use graph_context::{GraphContext, finite_or_nan};
pub use line::Line;
pub use pins::Pins;
pub use policy::{LodCosts, LodPolicy};
pub use tree::{Item, LodTree, extremes};
pub use visible_set::VisibleSet;
