use crate::graph_context::GraphContext;

/// The patches that stay open or closed whatever the view. Inside a closed one, nothing is open.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Pins {
    open: Vec<u32>,
    closed: Vec<u32>,
}

impl Pins {
    /// The pins on the given clusters.
    pub fn new(context: &GraphContext, open: &[u32], closed: &[u32]) -> Self {
        let (lod, mut pins) = (context.lod, Self::default());
        let patch_of = |&cluster: &u32| lod.patch_of(cluster, context.hierarchy);
        pins.closed.extend(closed.iter().filter_map(patch_of));
        for cluster in open {
            // In a given layout a cluster is no patch, and is open if all its nodes show.
            let slots = context.shown_in(*cluster).iter().filter_map(|&rank| lod.slot_of(rank));
            let mut innermost: Vec<u32> = match patch_of(cluster) {
                Some(patch) => vec![patch],
                None => slots.map(|slot| lod.tree.lowest_at(slot)).collect(),
            };
            innermost.sort_unstable();
            innermost.dedup();
            pins.open.extend(innermost.into_iter().flat_map(|patch| lod.tree.lineage(patch)));
        }
        pins.open.sort_unstable();
        pins.closed.sort_unstable();
        pins
    }

    /// Whether a patch is held open, or else held closed, if it is held.
    pub fn holds_open(&self, patch: u32) -> Option<bool> {
        let is_in = |lod: &[u32]| lod.binary_search(&patch).is_ok();
        if is_in(&self.closed) { Some(false) } else { is_in(&self.open).then_some(true) }
    }
}
