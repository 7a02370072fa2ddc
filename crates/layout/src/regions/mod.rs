//! Regions that touch like countries, after the outlook of Athenstädt's thesis (4.2).
//!
//! From the root down, each cluster arranges its children as the nested circles do, and the circles then grow into the cells of a
//! [`power_diagram`] that share its land. A [`Warp`] bends all cells at once. Last, the nodes [`relax`] inside their regions.
//!
//! Whatever the forces do, a cluster is one piece, inside its parent and apart from its siblings: cells are convex and cut from
//! their parent's, the warp is one to one, and no node takes a step that would leave its region. Moving the nodes freely and
//! drawing borders afterwards would promise none of that, and would need a border test for every node in the ground's shader.

mod islands;
mod power_diagram;
mod relax;

use fastrand::Rng;
use glam::Vec2;
use orograph_graph::{Adjacency, Hierarchy, Links, Tallies};
use orograph_stage::{Cancelled, Progress, rng_for};
use rayon::prelude::*;

use crate::cells::Cells;
use crate::circles::family::Family;
use crate::circles::family_of;
use crate::polygon::{DiscMap, round};
use crate::warp::Warp;
use crate::{Circle, LayoutSettings};

/// Nodes start within this share of the way from the middle of their cell to its border.
const START_REACH: f32 = 0.92;

/// What a cluster is divided into.
enum Parts {
    /// The corners of each child's cell.
    Cells(Vec<Vec<Vec2>>),
    /// The place of each of its nodes.
    Nodes(Vec<Vec2>),
}

/// The position at each rank, and the cell of each cluster. `starts` are by rank. `on_depth` gets the cells as each depth of them
/// becomes final.
pub fn lay_out(
    starts: Option<Vec<Vec2>>,
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    settings: &LayoutSettings,
    progress: &Progress,
    on_depth: &mut dyn FnMut(u32, &Cells),
) -> Result<(Vec<Vec2>, Cells), Cancelled> {
    let (clusters, node_count) = (hierarchy.clusters(), hierarchy.nodes().len());
    let work = clusters.iter().map(|cluster| cluster.size() as u64).sum::<u64>() + relax::work(node_count);
    progress.begin("Laying out", work);
    let (ranked, tallies) = (adjacency.ranked(hierarchy, progress)?, Tallies::new(clusters.len()));
    let rng = |number: u32| rng_for(settings.seed.into(), number.into());
    let mut cells =
        Cells::of_root(round(32), Warp::new((2.0 / node_count as f32).sqrt(), &mut rng(u32::MAX)));
    let (mut positions, mut centroids) = (vec![Vec2::ZERO; node_count], vec![Circle::UNIT]);

    for depth in 0..=hierarchy.depth() {
        on_depth(depth, &cells);

        let divide = |number: u32| {
            let links = Links::of(number, hierarchy, &ranked, &tallies);
            let family = family_of(number, hierarchy, links, &centroids, starts.as_deref());
            let parts = if family.is_root && !family.is_lowest {
                Parts::Cells(islands::cells(&family, settings, &mut rng(number), progress)?)
            } else {
                let (sizes, is_lowest, land) =
                    (family.sizes.clone(), family.is_lowest, cells.corners(number));
                let centres = starts_of(family, settings, &mut rng(number), progress)?.into_iter();
                if is_lowest {
                    let map = DiscMap::new(land);
                    let mut places = Vec::from_iter(centres.map(|centre| map.apply(START_REACH * centre)));
                    cells.warp.bend_all(&mut places);
                    Parts::Nodes(places)
                } else {
                    Parts::Cells(power_diagram::divide(land, &Vec::from_iter(centres), &sizes))
                }
            };
            progress.advance(hierarchy.cluster(number).size() as u64).map(|()| parts)
        };
        let level = hierarchy.at_depth(depth);
        let families: Vec<Parts> =
            level.clone().into_par_iter().with_max_len(16).map(divide).collect::<Result<_, _>>()?;
        for (cluster, parts) in level.map(|number| hierarchy.cluster(number)).zip(families) {
            match parts {
                Parts::Nodes(nodes) => positions[cluster.span()].copy_from_slice(&nodes),
                Parts::Cells(parts) => parts.iter().for_each(|corners| cells.push(corners)),
            }
        }
        if depth == 0 {
            let whole = cells.fit_unit_circle();
            positions
                .iter_mut()
                .for_each(|position| *position = whole.inward(Circle::new(*position, 0.0)).centre);
        }
        // Children are arranged in the straight plane, so they must face their uncles there.
        for number in centroids.len()..cells.count() {
            let (area, centroid) = cells.area_and_centroid(number as u32);
            centroids.push(Circle::new(centroid, (area / std::f32::consts::PI).sqrt()));
        }
    }
    relax::relax(&mut positions, &ranked, hierarchy, &cells, progress)?;
    Ok((positions, cells))
}

/// Where each child starts in the unit circle. A few nodes need no spacing yet, since they relax anyway.
fn starts_of(
    family: Family<Vec2>,
    settings: &LayoutSettings,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Vec<Vec2>, Cancelled> {
    if !family.is_lowest || family.sizes.len() > relax::MOST_DENSE {
        return Ok(family
            .arrange(settings, rng, progress)?
            .into_iter()
            .map(|circle| circle.centre)
            .collect());
    }
    let positions = family.settle(settings, rng, progress)?;
    let reach = positions.iter().map(|position| position.length()).fold(1e-9, f32::max);
    let scale = (1.0 - 0.6 / (positions.len() as f32).sqrt()) / reach;
    Ok(positions.into_iter().map(|position| position * scale).collect())
}
