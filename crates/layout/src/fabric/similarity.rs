//! Rows as a greedy chain: each node is followed by the free one whose neighbours are most like its own.
//!
//! All pairs with a common neighbour would cost the square of a hub's degree. So candidates are gathered within
//! bounds, and the likeliest are compared exactly. Where no degree exceeds the bounds, the chain is exact.

use std::cmp::Reverse;

use orograph_graph::Adjacency;
use orograph_stage::{Cancelled, Progress};

/// How many neighbours are asked for candidates, how many each gives, and how many are then compared.
const MOST_ASKED: usize = 48;
const MOST_GIVEN: usize = 48;
const MOST_COMPARED: usize = 6;

/// `likeness` gets the number of common neighbours and the two degrees. `fallback` lists all nodes: it settles
/// ties, and says where to go on when no free node has a neighbour in common.
pub fn chained(
    adjacency: &Adjacency,
    fallback: &[u32],
    likeness: impl Fn(f32, [f32; 2]) -> f32,
    progress: &Progress,
) -> Result<Vec<u32>, Cancelled> {
    let count = fallback.len();
    progress.begin("Ordering rows", count as u64);
    let mut places = vec![0u32; count];
    (0..).zip(fallback).for_each(|(place, &node)| places[node as usize] = place);
    let neighbours = |node: u32| adjacency.neighbours(node);
    // The neighbours of each node that may still be free.
    let mut free = Vec::from_iter((0..count as u32).map(|node| Vec::from_iter(neighbours(node))));
    let (mut has_row, mut shared, mut rows) =
        (vec![false; count], vec![0u32; count], Vec::with_capacity(count));
    let (mut waiting, mut next, mut met) = (fallback.iter().copied(), None, Vec::new());

    while let Some(node) = next.or_else(|| waiting.find(|&node| !has_row[node as usize])) {
        progress.advance(1)?;
        has_row[node as usize] = true;
        rows.push(node);
        for between in neighbours(node).step_by(adjacency.degree(node).div_ceil(MOST_ASKED).max(1)) {
            let (others, mut given) = (&mut free[between as usize], 0);
            while let Some(&other) = others.get(given).filter(|_| given < MOST_GIVEN) {
                if has_row[other as usize] {
                    others.swap_remove(given);
                    continue;
                }
                met.extend((shared[other as usize] == 0).then_some(other));
                shared[other as usize] += 1;
                given += 1;
            }
        }
        // The bits of positive floats are in the order of their values.
        let key = |other: u32, both: u32| {
            let degrees = [node, other].map(|own| adjacency.degree(own) as f32);
            (Reverse(likeness(both as f32, degrees).to_bits()), places[other as usize])
        };
        let mut likeliest = Vec::from_iter(
            met.drain(..).map(|other| key(other, std::mem::take(&mut shared[other as usize]))),
        );
        if likeliest.len() > MOST_COMPARED {
            likeliest.select_nth_unstable(MOST_COMPARED);
        }
        let compared = likeliest.iter().take(MOST_COMPARED).map(|&(_, place)| fallback[place as usize]);
        next = compared.min_by_key(|&other| key(other, common_count(adjacency, [node, other])));
    }
    Ok(rows)
}

fn common_count(adjacency: &Adjacency, mut nodes: [u32; 2]) -> u32 {
    nodes.sort_by_key(|&node| adjacency.degree(node));
    let [fewer, more] = nodes;
    adjacency.neighbours(fewer).filter(|&other| adjacency.are_linked(more, other)).count() as u32
}
