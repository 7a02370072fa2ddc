//! The names that clusters had in the first releases: the given one, else a value, else words, else the best-connected member.
//!
//! They are no longer shown. Scripts, settings and tours refer to clusters by them, so they must never change.

use foldhash::HashSet;
use orograph_graph::{Adjacency, Cluster, Graph, Hierarchy};
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::names::terms::{DOMINANT_SHARE, Terms, WORD_SHARE};

/// The former name of each cluster.
pub fn former_names(
    graph: &Graph,
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    progress: &Progress,
) -> Result<Vec<String>, Cancelled> {
    let (values, words) = rayon::join(
        || Terms::values(graph, |_| true, progress),
        || Terms::words(graph, |node| graph.label(node), progress),
    );
    let mut sources = vec![(values?, DOMINANT_SHARE, 1), (words?, WORD_SHARE, 2)];
    sources.retain(|(terms, ..)| !terms.is_empty());
    let hubs = hubs(adjacency, hierarchy);
    let mut names = vec![String::new()];
    let mut borne: HashSet<(u32, String)> = HashSet::default();
    for (number, cluster) in (0..).zip(hierarchy.clusters()).skip(1) {
        progress.check()?;
        let members = &hierarchy.nodes()[cluster.span()];
        let is_free = |name: &String| {
            !hierarchy.lineage(cluster.parent).any(|above| borne.contains(&(above, name.clone())))
        };
        let name = given_name(number, cluster, hierarchy).unwrap_or_else(|| {
            let mut described = sources.iter_mut().filter_map(|(terms, share, most)| {
                let terms = terms.telling(members, *share);
                (!terms.is_empty()).then(|| terms[..terms.len().min(*most)].join(" · "))
            });
            described.find(is_free).unwrap_or_else(|| graph.label(hubs[number as usize]).into())
        });
        if !sources.is_empty() {
            borne.insert((cluster.parent, name.clone()));
        }
        names.push(name);
    }
    Ok(names)
}

/// The cluster's own name or, for the loose nodes of a named group, the name of that group.
fn given_name(number: u32, cluster: &Cluster, hierarchy: &Hierarchy) -> Option<String> {
    let parent = hierarchy.cluster(cluster.parent);
    let is_loose = || {
        parent
            .children
            .clone()
            .all(|other| other == number || !hierarchy.cluster(other).given_name.is_empty())
    };
    let bearer = if cluster.given_name.is_empty() && !parent.given_name.is_empty() && is_loose() {
        parent
    } else {
        cluster
    };
    Some(bearer.given_name.clone()).filter(|name| !name.is_empty())
}

/// The best-connected node of each cluster, and of equals the first.
fn hubs(adjacency: &Adjacency, hierarchy: &Hierarchy) -> Vec<u32> {
    let degrees: Vec<usize> = hierarchy.nodes().par_iter().map(|&node| adjacency.degree(node)).collect();
    let hub = |cluster: &Cluster| {
        cluster.span().rev().max_by_key(|&rank| degrees[rank]).map_or(0, |rank| hierarchy.nodes()[rank])
    };
    hierarchy.clusters().par_iter().map(hub).collect()
}
