//! The spanning tree. H3 chooses parents by knowledge of the domain, for which the clusters stand in here.

use std::cmp::Reverse;

use orograph_graph::{Adjacency, Hierarchy};

/// The nodes that are `wanted`, each with its parent and after it. A tree spans each component breadth first, from
/// `root` or else from its node of highest degree. Of the neighbours one step nearer to that, the parent is the one
/// that shares the deepest cluster, and of those the best linked.
pub fn spanning_forest(
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    root: Option<u32>,
    is_wanted: impl Fn(u32) -> bool,
) -> Vec<(u32, Option<u32>)> {
    let mut roots = Vec::from_iter((0..adjacency.node_count() as u32).filter(|&node| is_wanted(node)));
    roots.sort_by_key(|&node| (Some(node) != root, Reverse(adjacency.degree(node))));
    let (mut depths, mut forest) = (vec![u32::MAX; adjacency.node_count()], Vec::with_capacity(roots.len()));
    let neighbours = |node: u32| adjacency.neighbours(node);
    for root in roots {
        if depths[root as usize] != u32::MAX {
            continue;
        }
        let mut current = forest.len();
        depths[root as usize] = 0;
        forest.push((root, None));
        while let Some(&(node, _)) = forest.get(current) {
            let depth = depths[node as usize];
            let kinship = |&other: &u32| {
                let (rank, around) =
                    (hierarchy.ranks()[other as usize], hierarchy.lineage(hierarchy.home_of(node)));
                let shared =
                    around.map(|cluster| hierarchy.cluster(cluster)).find(|own| own.ranks.contains(&rank));
                (shared.map(|cluster| cluster.depth), adjacency.degree(other))
            };
            forest[current].1 =
                neighbours(node).filter(|&other| depths[other as usize] < depth).max_by_key(kinship);
            for other in neighbours(node) {
                if depths[other as usize] == u32::MAX {
                    depths[other as usize] = depth + 1;
                    forest.push((other, None));
                }
            }
            current += 1;
        }
    }
    forest
}
