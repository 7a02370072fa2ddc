//! Decides which item each mention means: the nearest of that name that its crate can see.

use std::collections::{BTreeMap, HashMap};

use crate::collect::SourceTree;

/// Names that nearly always mean the standard library's.
const STANDARD: &[&str] = &[
    "Result", "Error", "Option", "Vec", "Box", "String", "Iter", "IntoIter", "Item", "Output", "Type",
    "Self", "Arc", "Default",
];

/// How often one item mentions another.
pub type Edges = BTreeMap<(usize, usize), u32>;

pub fn edges(tree: &SourceTree) -> Edges {
    let mut by_name: HashMap<&str, Vec<usize>> = HashMap::new();
    tree.items
        .iter()
        .enumerate()
        .for_each(|(index, item)| by_name.entry(&item.name).or_default().push(index));
    let lineage = |module: usize| std::iter::successors(Some(module), |&below| tree.modules[below].parent);

    let resolve = |name: &str, from: usize| {
        let root = tree.modules[from].root;
        let nearness = |&item: &usize| {
            let (home, other) = (tree.items[item].module, tree.modules[tree.items[item].module].root);
            let shared = lineage(home).filter(|above| lineage(from).any(|own| own == *above)).count();
            // A lower-case name from afar is more likely a local variable than a function.
            let travels =
                !STANDARD.contains(&name) && (name.starts_with(char::is_uppercase) || name.contains('_'));
            let is_visible = other == root || tree.manifests[&root].contains(&tree.modules[other].name);
            (home == from || (travels && is_visible)).then_some((
                home == from,
                shared,
                std::cmp::Reverse(item),
            ))
        };
        by_name.get(name)?.iter().filter_map(nearness).max().map(|(_, _, item)| item.0)
    };

    let mut edges = Edges::new();
    let items = tree.items.iter().enumerate();
    let impls = tree.impls.iter().filter_map(|block| Some((resolve(&block.name, block.module)?, block)));
    for (source, item) in items.chain(impls) {
        for (name, count) in &item.mentions.counts {
            if let Some(target) = resolve(name, item.module).filter(|&target| target != source) {
                *edges.entry((source, target)).or_default() += count;
            }
        }
    }
    edges
}
