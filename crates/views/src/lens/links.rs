//! The summed edges between the spheres of a slice.
//!
//! Just those edges show that run between the parts of an open branch. Where there are too many to add up in
//! a frame, each branch gives a sample of its own. The nodes under a lens list theirs one by one.

use orograph_lod::EdgeIndex;
use orograph_stage::thinned;

use crate::lens::dendrogram::{Dendrogram, LeafEdge};
use crate::lens::slice::{CutNode, Slice};

/// Edges between two pieces.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub pieces: [u32; 2],
    pub weight: f32,
    /// Whether all join the same two nodes.
    pub is_single: bool,
    /// One of them.
    pub tie: LeafEdge,
}

/// The edges that some open branches show, or of more than `work` a sample that pulls as much.
pub fn sample(tree: &Dendrogram, opened: &[u32], work: usize) -> Vec<LeafEdge> {
    let runs = Vec::from_iter(opened.iter().map(|&branch| tree.branch(branch).ties.clone()));
    let quota = quota(runs.iter().map(|run| run.len()), work);
    let of_run = |run: &std::ops::Range<u32>| {
        let (taken, factor) = (run.len().min(quota), (run.len() as f32 / quota as f32).max(1.0));
        tree.ties[run.start as usize..][..taken]
            .iter()
            .map(move |&tie| LeafEdge { weight: tie.weight * factor, ..tie })
    };
    runs.iter().flat_map(of_run).collect()
}

/// The edges of the pieces that a lens has touched. `outer` is the sample of the straight cut.
pub fn of_touched(
    tree: &Dendrogram,
    outer: &[LeafEdge],
    refined: &Slice,
    holders: &[u32],
    edge_index: &EdgeIndex,
    work: usize,
) -> Vec<LeafEdge> {
    let is_node = |piece: &CutNode| (piece.branch as usize) < tree.slots.len();
    // 0 for a piece that is untouched, 1 for one that goes by samples, and 2 for a node that lists its own.
    let kinds = Vec::from_iter(
        refined.pieces.iter().map(|piece| u8::from(piece.abstraction < 1.0) << u8::from(is_node(piece))),
    );
    let kind_at = |leaf: u32| kinds[holders[leaf as usize] as usize];
    let inner = sample(tree, &refined.opened, work);
    let mut ties = Vec::from_iter(
        outer
            .iter()
            .chain(&inner)
            .copied()
            .filter(|tie| kind_at(tie.leaves[0]).max(kind_at(tie.leaves[1])) == 1),
    );

    let slots = Vec::from_iter(
        refined.pieces.iter().zip(&kinds).filter(|(_, kind)| **kind == 2).map(|(piece, _)| piece.branch),
    );
    let degrees = Vec::from_iter(slots.iter().map(|&slot| edge_index.arcs(slot).len()));
    let quota = quota(degrees.iter().copied(), 2 * work);
    for (slot, degree) in slots.into_iter().zip(degrees) {
        let arcs = thinned(edge_index.arcs(slot), quota);
        let factor = degree as f32 / arcs.len() as f32;
        ties.extend(arcs.filter_map(|&(other, edge)| {
            let leaves = [slot, other].map(|slot| tree.leaves[slot as usize]);
            (slot < other || kind_at(leaves[1]) != 2).then(|| LeafEdge {
                leaves,
                weight: edge_index.weight(edge) * factor,
                edge,
            })
        }));
    }
    ties
}

/// Adds up the edges between each two pieces.
pub fn summed(ties: &[LeafEdge], holders: &[u32]) -> Vec<Link> {
    let (mut places, mut links) =
        (foldhash::HashMap::with_capacity_and_hasher(ties.len(), Default::default()), Vec::new());
    for &tie in ties {
        let pieces @ [a, b] = tie.leaves.map(|leaf| holders[leaf as usize]);
        let place = *places.entry(u64::from(a.min(b)) << 32 | u64::from(a.max(b))).or_insert_with(|| {
            links.push(Link { pieces, weight: 0.0, is_single: true, tie });
            links.len() as u32 - 1
        });
        let link = &mut links[place as usize];
        (link.weight, link.is_single) =
            (link.weight + tie.weight, link.is_single && link.tie.leaves == tie.leaves);
    }
    links
}

/// The most that may be taken of each of some lists, so that about `work` is taken in all.
fn quota(lengths: impl Iterator<Item = usize> + Clone, work: usize) -> usize {
    let [mut low, mut high] = [1, lengths.clone().max().unwrap_or(1).min(work)];
    if lengths.clone().sum::<usize>() <= work {
        return high.max(1);
    }
    while low < high {
        let middle = (low + high).div_ceil(2);
        if lengths.clone().map(|length| length.min(middle)).sum::<usize>() <= work {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    low
}
