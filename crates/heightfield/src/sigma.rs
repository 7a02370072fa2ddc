//! The smoothing radius that suits a graph.

use orograph_lod::GraphContext;

/// Larger graphs keep the sigma of this many nodes; their finer relief is in the mounds.
const MOST_RESOLVED_NODES: usize = 60_000;

/// A sigma between the spacing of nodes and the size of top-level clusters. Those shrink as the
/// square root of the node count and hardly at all, so this shrinks as the fourth root.
pub fn natural_sigma(context: &GraphContext) -> f32 {
    let factor = match () {
        () if context.layout.is_nested() => 0.27,
        () if context.has_free_regions() => 0.3 * context.bulk_radius(),
        () => 0.12 * context.bulk_radius(),
    };
    factor * (context.graph.node_count().clamp(8, MOST_RESOLVED_NODES) as f32).powf(-0.25)
}
