//! Average-link clustering over the lengths of edges (4.1): the distance between two clusters is the mean length
//! of the edges between them, and infinite if there are none.
//!
//! A merge changes no distance but those of the links that it unites, so only the shorter list of links is
//! moved. That takes O(edges log² nodes) at worst, where the paper needs O(nodes² log nodes).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

/// Two clusters that become one. Nodes are the first clusters, and each merge makes the next.
#[derive(Debug, Clone, Copy)]
pub struct Merge {
    pub parts: [u32; 2],
    pub distance: f32,
    /// How many edges run between the two.
    pub edge_count: u32,
}

/// All edges between two clusters. It has the number of one of them, and is dead once it has none.
#[derive(Clone, Copy)]
struct Link {
    /// The node that stands for each cluster.
    ends: [u32; 2],
    length: f64,
    count: u32,
    /// The last of its edges, which form a chain from its own number on.
    last: u32,
}

impl Link {
    /// The bits of positive floats are in the order of their values.
    fn mean_bits(&self) -> u32 {
        ((self.length / f64::from(self.count)) as f32).to_bits()
    }
}

fn ordered([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// The merges in order, and the numbers of the edges of each, one merge after another. No two edges have the same ends.
pub fn merges(
    node_count: usize,
    edges: impl Iterator<Item = ([u32; 2], f32)>,
    progress: &Progress,
) -> Result<(Vec<Merge>, Vec<u32>), Cancelled> {
    let link = |(last, (ends, length)): (u32, ([u32; 2], f32))| Link {
        ends: ordered(ends),
        length: length.into(),
        count: 1,
        last,
    };
    let mut links = Vec::from_iter((0..).zip(edges).map(link));
    let mut between = foldhash::HashMap::from_iter(links.iter().map(|link| (link.ends, link.last)));
    let mut lists = vec![Vec::new(); node_count];
    links.iter().for_each(|link| link.ends.iter().for_each(|&end| lists[end as usize].push(link.last)));
    let mut sorted = Vec::from_iter(links.iter().map(|link| Reverse((link.mean_bits(), link.last))));
    sorted.par_sort_unstable();

    // Only the links that have changed need a heap.
    let mut changed = BinaryHeap::new();
    let (mut following, mut clusters) = (vec![0; links.len()], Vec::from_iter(0..node_count as u32));
    let (mut merges, mut order) = (Vec::<Merge>::new(), Vec::with_capacity(links.len()));
    while let Some(Reverse((bits, number))) =
        if changed.peek() > sorted.last() { changed.pop() } else { sorted.pop() }
    {
        let Link { ends: [a, b], count, .. } = links[number as usize];
        if count == 0 || links[number as usize].mean_bits() != bits {
            continue;
        }
        progress.advance(1)?;
        links[number as usize].count = 0;
        order.extend(
            std::iter::successors(Some(number), |&edge| Some(following[edge as usize])).take(count as usize),
        );
        let [gone, kept] = if lists[a as usize].len() < lists[b as usize].len() { [a, b] } else { [b, a] };
        // Rounding must not put a cluster below its parts.
        let distance = f32::from_bits(bits).max(merges.last().map_or(0.0, |merge| merge.distance));
        merges.push(Merge { parts: [a, b].map(|end| clusters[end as usize]), distance, edge_count: count });
        clusters[kept as usize] = (node_count + merges.len() - 1) as u32;

        for number in std::mem::take(&mut lists[gone as usize]) {
            let moved = links[number as usize];
            if moved.count == 0 {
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
                    links[number as usize].count = 0;
                    let united = &mut links[*place.get() as usize];
                    following[std::mem::replace(&mut united.last, moved.last) as usize] = number;
                    (united.length, united.count) =
                        (united.length + moved.length, united.count + moved.count);
                    changed.push(Reverse((united.mean_bits(), *place.get())));
                }
            }
        }
    }
    Ok((merges, order))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// Measures every pair of clusters anew before each merge.
    fn naive(node_count: u32, edges: &BTreeMap<[u32; 2], f32>) -> Vec<([u32; 2], f32, Vec<u32>)> {
        let (mut homes, mut merges) = (Vec::from_iter(0..node_count), Vec::new());
        loop {
            let mut between = BTreeMap::<_, (f64, Vec<u32>)>::new();
            for (number, (ends, &length)) in (0..).zip(edges) {
                let (sum, numbers) = between.entry(ordered(ends.map(|end| homes[end as usize]))).or_default();
                *sum += f64::from(length);
                numbers.push(number);
            }
            let apart = between.into_iter().filter(|([a, b], _)| a != b);
            let means =
                apart.map(|(parts, (sum, numbers))| (parts, (sum / numbers.len() as f64) as f32, numbers));
            let Some(nearest) = means.min_by(|a, b| a.1.total_cmp(&b.1)) else { return merges };
            homes
                .iter_mut()
                .filter(|home| nearest.0.contains(home))
                .for_each(|home| *home = node_count + merges.len() as u32);
            merges.push(nearest);
        }
    }

    #[test]
    fn merges_are_those_of_the_naive_method() {
        for seed in 0..60 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let count = rng.u32(2..50);
            let edges = (0..rng.u32(1..6 * count))
                .map(|_| (ordered([rng.u32(..count), rng.u32(..count)]), rng.f32()));
            let edges = BTreeMap::from_iter(edges.filter(|([a, b], _)| a != b));
            let (found, mut order) =
                merges(count as usize, edges.clone().into_iter(), &Progress::default()).unwrap();
            let described = found.iter().map(|merge| {
                let mut own = Vec::from_iter(order.drain(..merge.edge_count as usize));
                own.sort_unstable();
                (ordered(merge.parts), merge.distance, own)
            });
            assert_eq!(Vec::from_iter(described), naive(count, &edges), "seed {seed}");
        }
    }
}
