//! Node measures on the simple undirected graph.
//!
//! PageRank is Brin and Page's, at O(edges) a sweep, and coreness Batagelj and Zaveršnik's, at O(edges). The clustering
//! coefficient counts triangles in O(edges^1.5). Betweenness is Brandes's, at O(edges) a source, from a sample of sources.

use std::sync::OnceLock;

use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::{Adjacency, Csr, Graph};

/// A number that the structure of the graph gives each node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The number of neighbours.
    Degree,
    /// The summed weight of its edges, loops aside.
    Strength,
    /// Weighted PageRank with a damping of 0.85. The values add up to 1.
    PageRank,
    /// The largest k for which the node is in the k-core.
    Coreness,
    /// The share of its pairs of neighbours that are linked.
    Clustering,
    /// Unweighted shortest paths through it, estimated from a sample of sources.
    Betweenness,
}

impl Measure {
    /// Every measure, with the name that users type.
    pub const ALL: &[(Self, &str)] = &[
        (Self::Degree, "degree"),
        (Self::Strength, "strength"),
        (Self::PageRank, "pagerank"),
        (Self::Coreness, "coreness"),
        (Self::Clustering, "clustering"),
        (Self::Betweenness, "betweenness"),
    ];

    /// The measure of that name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, own)| own.eq_ignore_ascii_case(name)).map(|&(measure, _)| measure)
    }

    /// The name that users type.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// The value of every node. An adjacency knows weights only as pulls, and so gives strength in those.
    pub fn of(self, graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
        let nodes = 0..graph.node_count() as u32;
        match self {
            Self::Degree => Ok(nodes.map(|node| graph.degree(node) as f64).collect()),
            Self::Strength => Ok(nodes.map(|node| graph.strength(node)).collect()),
            Self::PageRank => page_rank(graph, progress),
            Self::Coreness => coreness(graph, progress),
            Self::Clustering => clustering(graph, progress),
            Self::Betweenness => betweenness(graph, progress),
        }
    }
}

/// The measures of one graph, each computed when it is first asked for.
#[derive(Debug, Default)]
pub struct Measures([OnceLock<Vec<f64>>; Measure::ALL.len()]);

impl Measures {
    /// The value of every node of the graph, which must always be the same one.
    /// `adjacency` may lack some of its edges.
    pub fn get(
        &self,
        measure: Measure,
        graph: &Graph,
        adjacency: &Adjacency,
        progress: &Progress,
    ) -> Result<&[f64], Cancelled> {
        if let Some(values) = self.known(measure) {
            return Ok(values);
        }
        let is_weighed = measure == Measure::Strength && !graph.weights.is_empty();
        let values =
            if is_weighed { summed_weights(graph, adjacency) } else { measure.of(adjacency, progress)? };
        Ok(self.0[measure as usize].get_or_init(|| values))
    }

    /// The values, if they have been computed.
    pub fn known(&self, measure: Measure) -> Option<&[f64]> {
        self.0[measure as usize].get().map(Vec::as_slice)
    }
}

fn summed_weights(graph: &Graph, adjacency: &Adjacency) -> Vec<f64> {
    let mut sums = vec![0.0; graph.node_count()];
    for (&[a, b], weight) in graph.edges.iter().zip(&graph.weights) {
        if !weight.is_nan() && adjacency.arcs(a).binary_search_by_key(&b, |arc| arc.0).is_ok() {
            [a, b].into_iter().for_each(|end| sums[end as usize] += weight);
        }
    }
    sums
}

fn page_rank(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    const DAMPING: f64 = 0.85;
    /// Each sweep shrinks the change by the damping at least, so it takes no more than this many.
    const MOST_SWEEPS: u64 = 100;
    progress.begin("Measuring PageRank", MOST_SWEEPS);
    let count = graph.node_count() as f64;
    let strengths = Measure::Strength.of(graph, progress)?;
    let mut ranks = vec![1.0 / count; strengths.len()];
    for _ in 0..MOST_SWEEPS {
        progress.advance(1)?;
        let stranded: f64 =
            ranks.iter().zip(&strengths).filter(|(_, s)| **s == 0.0).map(|(rank, _)| rank).sum();
        let base = (1.0 - DAMPING + DAMPING * stranded) / count;
        let shares: Vec<f64> = ranks.iter().zip(&strengths).map(|(rank, strength)| rank / strength).collect();
        let received =
            |node| graph.arcs(node).iter().map(|&(from, weight)| shares[from as usize] * f64::from(weight));
        let next: Vec<f64> = (0..ranks.len() as u32)
            .into_par_iter()
            .map(|node| base + DAMPING * received(node).sum::<f64>())
            .collect();
        let change: f64 = ranks.iter().zip(&next).map(|(old, new)| (old - new).abs()).sum();
        ranks = next;
        if change < 1e-6 {
            break;
        }
    }
    Ok(ranks)
}

/// Peels nodes in order of remaining degree, in linear time.
fn coreness(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    progress.begin("Measuring coreness", graph.node_count() as u64);
    let mut remaining: Vec<usize> = (0..graph.node_count() as u32).map(|node| graph.degree(node)).collect();
    let mut buckets = vec![Vec::new(); remaining.iter().max().map_or(0, |most| most + 1)];
    (0..).zip(&remaining).for_each(|(node, &degree)| buckets[degree].push(node));
    for core in 0..buckets.len() {
        while let Some(node) = buckets[core].pop() {
            if remaining[node as usize] != core {
                continue;
            }
            progress.advance(1)?;
            for &(next, _) in graph.arcs(node) {
                if remaining[next as usize] > core {
                    remaining[next as usize] -= 1;
                    buckets[remaining[next as usize]].push(next);
                }
            }
        }
    }
    Ok(remaining.into_iter().map(|core| core as f64).collect())
}

/// Counts each triangle once, from its corner of lowest degree, so that hubs cost little.
fn clustering(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    let count = graph.node_count();
    progress.begin("Counting triangles", count as u64);
    let order = |node: u32| (graph.degree(node), node);
    let upward =
        Adjacency::from_rows(Csr::build(count, 2 * graph.pair_count(), graph.pair_count(), |nodes, rows| {
            for node in nodes {
                rows.push_row(|arcs| {
                    arcs.extend(graph.arcs(node).iter().filter(|&&(to, _)| order(to) > order(node)))
                });
            }
        }));
    let (mut triangles, mut seen_from) = (vec![0.0; count], vec![u32::MAX; count]);
    for a in 0..count as u32 {
        progress.advance(1)?;
        upward.arcs(a).iter().for_each(|&(b, _)| seen_from[b as usize] = a);
        for &(b, _) in upward.arcs(a) {
            for &(c, _) in upward.arcs(b).iter().filter(|&&(c, _)| seen_from[c as usize] == a) {
                [a, b, c].iter().for_each(|&corner| triangles[corner as usize] += 1.0);
            }
        }
    }
    let pairs = |node: u32| (graph.degree(node) * graph.degree(node).saturating_sub(1) / 2).max(1) as f64;
    Ok((0..).zip(triangles).map(|(node, closed)| closed / pairs(node)).collect())
}

/// Brandes's algorithm from at most 128 sources, scaled up to all. Exact for smaller graphs.
fn betweenness(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    const SOURCES: usize = 128;
    let count = graph.node_count();
    let sources = orograph_stage::rng_for(0, 0).choose_multiple(0..count as u32, SOURCES);
    progress.begin("Measuring betweenness", sources.len() as u64);
    let scale = count as f64 / sources.len() as f64 / 2.0;
    let mut total = vec![0.0; count];
    // Batches bound the memory; adding them in order keeps the sum the same on any thread count.
    for batch in sources.chunks(8) {
        for shares in
            batch.par_iter().map(|&source| dependencies(graph, source, progress)).collect::<Vec<_>>()
        {
            total.iter_mut().zip(shares?).for_each(|(sum, share)| *sum += share * scale);
        }
    }
    Ok(total)
}

fn dependencies(graph: &Adjacency, source: u32, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    let count = graph.node_count();
    let (mut distance, mut paths, mut shares) = (vec![u32::MAX; count], vec![0f64; count], vec![0.0; count]);
    (distance[source as usize], paths[source as usize]) = (0, 1.0);
    let (mut reached, mut at) = (vec![source], 0);
    while let Some(&node) = reached.get(at) {
        at += 1;
        progress.check()?;
        for &(next, _) in graph.arcs(node) {
            if distance[next as usize] == u32::MAX {
                distance[next as usize] = distance[node as usize] + 1;
                reached.push(next);
            }
            if distance[next as usize] == distance[node as usize] + 1 {
                // Large lattices have more shortest paths than a float can count.
                paths[next as usize] = (paths[next as usize] + paths[node as usize]).min(f64::MAX);
            }
        }
    }
    for &node in reached.iter().rev() {
        progress.check()?;
        let nearer = graph.arcs(node).iter().map(|&(before, _)| before as usize);
        let nearer = nearer.filter(|&before| distance[before] + 1 == distance[node as usize]);
        let portion = |before: usize| paths[before] / paths[node as usize];
        let passed = (1.0 + shares[node as usize]) / nearer.clone().map(portion).sum::<f64>();
        nearer.for_each(|before| shares[before] += passed * portion(before));
    }
    shares[source as usize] = 0.0;
    progress.advance(1).map(|()| shares)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A triangle 0-1-2, a tail 2-3-4 and a lone node.
    fn kite() -> Adjacency {
        Adjacency::of(&Graph::from_edges(6, vec![[0, 1], [1, 2], [2, 0], [2, 3], [3, 4]]))
    }

    fn measure(measure: Measure) -> Vec<f64> {
        measure.of(&kite(), &Progress::default()).unwrap()
    }

    #[test]
    fn slow_measures_can_be_cancelled() {
        let progress = Progress::default();
        progress.cancel();
        for slow in [Measure::PageRank, Measure::Coreness, Measure::Clustering, Measure::Betweenness] {
            assert_eq!(slow.of(&kite(), &progress), Err(Cancelled), "{slow:?}");
        }
    }

    #[test]
    fn known_values() {
        assert_eq!(measure(Measure::Degree), [2.0, 2.0, 3.0, 2.0, 1.0, 0.0]);
        assert_eq!(measure(Measure::Coreness), [2.0, 2.0, 2.0, 1.0, 1.0, 0.0]);
        assert_eq!(measure(Measure::Clustering), [1.0, 1.0, 1.0 / 3.0, 0.0, 0.0, 0.0]);
        assert_eq!(measure(Measure::Betweenness), [0.0, 0.0, 4.0, 3.0, 0.0, 0.0]);
    }

    #[test]
    fn strength_is_in_the_units_of_the_file() {
        let mut graph = Graph::from_edges(3, vec![[0, 1], [1, 0], [1, 2], [2, 2]]);
        graph.weights = vec![700.0, 28.0, 364.0, 5.0];
        let measures = Measures::default();
        assert_eq!(
            measures.get(Measure::Strength, &graph, &Adjacency::of(&graph), &Progress::default()),
            Ok(&[728.0, 1092.0, 364.0][..])
        );
    }

    #[test]
    fn page_rank_of_a_star_matches_its_closed_form() {
        let star = Adjacency::of(&Graph::from_edges(4, vec![[0, 1], [0, 2], [0, 3]]));
        let ranks = Measure::PageRank.of(&star, &Progress::default()).unwrap();
        let hub = (0.15 / 4.0) * (1.0 + 0.85 * 3.0) / (1.0 - 0.85 * 0.85);
        assert!((ranks[0] - hub).abs() < 1e-5, "{ranks:?}");
        assert!((measure(Measure::PageRank).iter().sum::<f64>() - 1.0).abs() < 1e-9);
    }
}
