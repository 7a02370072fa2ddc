//! The summed edges between the spheres of a slice.
//!
//! Just those edges show that run between the parts of an open branch. Where there are too many to add up in
//! a frame, each branch gives a sample of its own. The nodes under a lens list theirs one by one.

use super::dendrogram::{Dendrogram, Tie};
use super::slice::Slice;
use crate::{Wiring, thinned};

/// Edges between two pieces.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub pieces: [u32; 2],
    pub pull: f32,
    /// One of them.
    pub tie: Tie,
}

/// Links as they are added up.
pub struct Linker<'a> {
    tree: &'a Dendrogram,
    holders: &'a [u32],
    /// How many edges each source may look at.
    work: usize,
    places: foldhash::HashMap<[u32; 2], u32>,
    links: Vec<Link>,
}

impl<'a> Linker<'a> {
    pub fn new(tree: &'a Dendrogram, holders: &'a [u32], work: usize) -> Self {
        let places =
            foldhash::HashMap::with_capacity_and_hasher(work.min(tree.ties.len()), Default::default());
        Self { tree, holders, work, places, links: Vec::new() }
    }

    /// All links of a straight cut.
    pub fn of_cut(mut self, straight: &Slice) -> Vec<Link> {
        self.add_samples(&straight.opened, |_| true);
        self.links
    }

    /// The links of the pieces that a lens has touched.
    pub fn of_touched(mut self, straight: &Slice, refined: &Slice, wiring: &Wiring) -> Vec<Link> {
        let tree = self.tree;
        let is_touched = Vec::from_iter(refined.pieces.iter().map(|piece| piece.abstraction < 1.0));
        let is_listed = Vec::from_iter(
            refined
                .pieces
                .iter()
                .map(|piece| piece.abstraction < 1.0 && (piece.branch as usize) < tree.slots.len()),
        );
        for opened in [&straight.opened, &refined.opened] {
            self.add_samples(opened, |[a, b]| {
                (is_touched[a] || is_touched[b]) && !is_listed[a] && !is_listed[b]
            });
        }
        let slots = Vec::from_iter(
            refined
                .pieces
                .iter()
                .zip(&is_listed)
                .filter(|(_, is_listed)| **is_listed)
                .map(|(piece, _)| piece.branch),
        );
        let quota = quota(slots.iter().map(|&slot| wiring.arcs(slot).len()), self.work);
        for slot in slots {
            let arcs = thinned(wiring.arcs(slot), quota);
            let factor = wiring.arcs(slot).len() as f32 / arcs.len() as f32;
            for &(other, edge) in arcs {
                let leaves = [slot, other].map(|slot| tree.leaves[slot as usize]);
                if slot < other || !is_listed[self.holders[leaves[1] as usize] as usize] {
                    self.add(Tie { leaves, pull: wiring.pull(edge), edge }, factor);
                }
            }
        }
        self.links
    }

    fn add_samples(&mut self, opened: &[u32], is_wanted: impl Fn([usize; 2]) -> bool) {
        let tree = self.tree;
        let runs = Vec::from_iter(opened.iter().map(|&branch| tree.branch(branch).ties.clone()));
        let quota = quota(runs.iter().map(|run| run.len()), self.work);
        for run in runs {
            let sample = &tree.ties[run.start as usize..][..run.len().min(quota)];
            for &tie in sample {
                if is_wanted(tie.leaves.map(|leaf| self.holders[leaf as usize] as usize)) {
                    self.add(tie, run.len() as f32 / sample.len() as f32);
                }
            }
        }
    }

    fn add(&mut self, tie: Tie, factor: f32) {
        let pieces @ [a, b] = tie.leaves.map(|leaf| self.holders[leaf as usize]);
        let place = *self.places.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            self.links.push(Link { pieces, pull: 0.0, tie });
            self.links.len() as u32 - 1
        });
        self.links[place as usize].pull += tie.pull * factor;
    }
}

/// The most that may be taken of each of some lists, so that about `work` is taken in all.
fn quota(lengths: impl Iterator<Item = usize> + Clone, work: usize) -> usize {
    let [mut low, mut high] = [1, lengths.clone().max().unwrap_or(1).min(work)];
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
