//! Merges the nearest two clusters, again and again. A merge changes no distance but those of the links that it unites, so only
//! the shorter list of links is moved.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use super::rounds::Clusters;
use super::{Edges, Union, ordered};

/// It is dead once it has no edges.
#[derive(Clone, Copy)]
struct Link {
    ends: [u32; 2],
    edges: Edges,
}

/// Adds the remaining merges to `unions`.
pub fn merge(
    Clusters { links: rows, nodes }: Clusters,
    unions: &mut Vec<Union>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let (mut links, mut lists) = (Vec::new(), vec![Vec::new(); nodes.len()]);
    let mut between = foldhash::HashMap::default();
    between.reserve(rows.run(0..nodes.len() as u32).len() / 2);
    for own in 0..nodes.len() as u32 {
        progress.check()?;
        for &(other, edges) in rows.row(own).iter().filter(|(other, _)| *other > own) {
            let (ends, number) = ([own, other], links.len() as u32);
            ends.iter().for_each(|&end| lists[end as usize].push(number));
            between.insert(ends, number);
            links.push(Link { ends, edges });
        }
    }
    drop(rows);
    let mut sorted = Vec::from_iter(
        links.iter().zip(0u32..).map(|(link, number)| Reverse((link.edges.mean_bits(), number))),
    );
    sorted.par_sort_unstable();

    // Only the links that have changed need a heap.
    let mut changed = BinaryHeap::new();
    while let Some(Reverse((bits, number))) =
        if changed.peek() > sorted.last() { changed.pop() } else { sorted.pop() }
    {
        let Link { ends: [a, b], edges } = links[number as usize];
        if edges.count == 0.0 || edges.mean_bits() != bits {
            continue;
        }
        progress.advance(1)?;
        links[number as usize].edges.count = 0.0;
        unions.push(([a, b].map(|end| nodes[end as usize]), f32::from_bits(bits)));

        let [gone, kept] = if lists[a as usize].len() < lists[b as usize].len() { [a, b] } else { [b, a] };
        for number in std::mem::take(&mut lists[gone as usize]) {
            let moved = links[number as usize];
            if moved.edges.count == 0.0 {
                continue;
            }
            between.remove(&moved.ends);
            let ends = ordered([kept, moved.ends[0] ^ moved.ends[1] ^ gone]);
            match between.entry(ends) {
                Entry::Vacant(place) => {
                    links[*place.insert(number) as usize].ends = ends;
                    lists[kept as usize].push(number);
                }
                Entry::Occupied(place) => {
                    links[number as usize].edges.count = 0.0;
                    let united = &mut links[*place.get() as usize].edges;
                    *united = Edges {
                        length: united.length + moved.edges.length,
                        count: united.count + moved.edges.count,
                    };
                    changed.push(Reverse((united.mean_bits(), *place.get())));
                }
            }
        }
    }
    Ok(())
}
