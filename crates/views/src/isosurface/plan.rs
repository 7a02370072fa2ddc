//! The size and place of every surface, found from the nodes up without building any.
//!
//! Eq. 3 makes a radius of influence grow as the square root of a weight, in a unit that it leaves open.
//! Here the unit is the spacing of the nodes, so a cluster's radius is a share of that of the disc which
//! it would fill. In space that is a ball, and the root a cube root.

use std::sync::OnceLock;

use glam::Vec3;
use orograph_graph::Hierarchy;
use orograph_layout::Sphere;
use orograph_lod::GraphContext;
use orograph_scene::Backdrop;
use orograph_stage::{Progress, StageError, quantile, thinned};
use rayon::prelude::*;

use crate::isosurface::SurfaceSettings;

/// The least and the most cells across a grid, in the plane and in space.
const SIDES: [[f32; 2]; 2] = [[48.0, 180.0], [19.0, 36.0]];
/// A graph of fewer nodes than this can afford half as many again.
const FEW_NODES: usize = 3000;
/// Among nested circles or spheres, no part reaches less than this share of its parent's own reach. The
/// gaps between small clusters would else leave that full of holes.
const LEAST_SHARE: f32 = 0.27;
/// A surface keeps at least this many cells from what generates it, so that its mesh cannot cut that.
const LEAST_MARGIN: f32 = 1.4;

#[derive(Debug, Clone, Default)]
pub struct Plan {
    /// The corners of the box around its nodes.
    low: Vec3,
    high: Vec3,
    /// Their centre of mass, and a node that lies in the thick of them.
    pub centre: Vec3,
    pub seat: Vec3,
    /// The mean extent of the surface along the axes.
    pub diameter: f32,
    /// The radius of influence that it has in its parent.
    pub reach: f32,
    /// The farthest that the surface can be from a node.
    pub slack: f32,
    pub cell: f32,
    /// The thickness that a unit of weight gives the bundles that it owns.
    pub thickness_scale: OnceLock<f32>,
    girth: f32,
    least_reach: f32,
}

impl Plan {
    /// A sphere around all of the surface.
    pub fn bounds(&self) -> Sphere {
        Sphere::new(self.low.midpoint(self.high), self.low.distance(self.high) / 2.0 + self.slack)
    }

    /// The radius of influence of one of its parts, which its grid must be able to resolve.
    pub fn reach_of(&self, wanted: f32) -> f32 {
        wanted.max(self.least_reach)
    }
}

struct Planner<'a> {
    context: &'a GraphContext<'a>,
    axes: f32,
    /// The share of its radius of influence at which a lone generator has its surface.
    lone: f32,
    cluster_reach: f32,
    /// The share of its diagonal across which a surface holds together. Else a sparse region of the land would be a rash of rings.
    bridged: f32,
}

/// The radius of influence of a node in spacings, and that of a cluster in radii. The borders of a landscape
/// hug their nodes, since no room is left between clusters, and in space there is the most to bridge.
fn reaches(backdrop: Backdrop, is_nested: bool) -> [f32; 2] {
    match backdrop {
        Backdrop::Land => [0.85, if is_nested { 0.4 } else { 0.12 }],
        Backdrop::Plane => [1.0, 0.8],
        Backdrop::Space => [0.9, 1.15],
    }
}

/// The plan of every patch, and the radius of influence of the node in each slot.
pub fn plans(
    context: &GraphContext,
    backdrop: Backdrop,
    settings: &SurfaceSettings,
    progress: &Progress,
) -> Result<(Vec<Plan>, Vec<f32>), StageError> {
    let [node_reach, cluster_reach] =
        reaches(backdrop, context.layout.is_nested()).map(|reach| reach * settings.radius);
    let axes = if backdrop == Backdrop::Space { 3.0 } else { 2.0 };
    let bridged =
        if backdrop == Backdrop::Land && context.has_free_regions() { 0.09 * settings.radius } else { 0.0 };
    let planner =
        Planner { bridged, context, axes, lone: (1.0 - settings.threshold.sqrt()).sqrt(), cluster_reach };
    let (tree, weights) = (&context.lod.tree, weights(context, &settings.weight, progress)?);
    let of_nodes = |patch: u32| {
        let ranks = Some(context.lod.ranks_in(patch))
            .filter(|ranks| !ranks.is_empty() && tree.cluster(patch).is_lowest())?;
        let spacing = planner.spacing_of(ranks);
        let node = |&rank: &u32| {
            let (at, size) = (
                context.layout.point(rank),
                weights.get(rank as usize).map_or(1.0, |weight| weight.powf(axes.recip())),
            );
            let (girth, reach) = (0.5 * spacing * size, node_reach * spacing * size);
            Plan { low: at, high: at, centre: at, seat: at, girth, reach, ..Plan::default() }
        };
        let nodes = Vec::from_iter(ranks.iter().map(node));
        Some((
            planner.around(patch, nodes.iter().map(|node| (node, 1.0))),
            Vec::from_iter(nodes.iter().map(|node| node.reach)),
        ))
    };
    let lowest: Vec<_> = (0..tree.clusters().len() as u32).into_par_iter().map(of_nodes).collect();
    let (mut plans, mut reaches) = (vec![Plan::default(); lowest.len()], vec![0.0; tree.nodes().len()]);
    for (number, lowest) in lowest.into_iter().enumerate().rev() {
        let patch = tree.cluster(number as u32);
        if let Some((plan, own)) = lowest {
            plans[number] = plan;
            reaches[patch.span()].copy_from_slice(&own);
        } else if !patch.is_lowest() {
            let children = patch
                .children
                .clone()
                .map(|child| (&plans[child as usize], tree.cluster(child).size() as f32));
            plans[number] = planner.around(number as u32, children);
        }
    }
    Ok((plans, reaches))
}

/// The weight of the node at each rank relative to the mean, or nothing.
fn weights(context: &GraphContext, name: &str, progress: &Progress) -> Result<Vec<f32>, StageError> {
    if matches!(name, "none" | "") {
        return Ok(Vec::new());
    }
    let (values, _) = context.values(name, "surfaces.weight", progress)?;
    let mean = values.iter().map(|&value| f64::from(value.max(0.0))).sum::<f64>() / values.len() as f64;
    let relative =
        |value: f32| (f64::from(value.max(0.0)) / mean.max(f64::MIN_POSITIVE)).clamp(0.25, 9.0) as f32;
    Ok(values.into_iter().map(relative).collect())
}

impl Planner<'_> {
    /// How far apart some nodes of one cluster are.
    fn spacing_of(&self, ranks: &[u32]) -> f32 {
        let (layout, home) = (self.context.layout, self.context.hierarchy.lowest_at(ranks[0]));
        if layout.frame.is_none() {
            return self.context.spacing_in(home).min(layout.circles[home as usize].radius);
        }
        let to_nearest = |&rank: &u32| {
            let others = ranks.iter().filter(|&&other| other != rank);
            others
                .map(|&other| layout.point(other).distance(layout.point(rank)))
                .fold(f32::INFINITY, f32::min)
        };
        // A cluster that is strewn over the whole layout must not cover it.
        let even = self.context.spacing_in(Hierarchy::ROOT);
        (1.7 * quantile(thinned(ranks, 16).map(to_nearest).collect(), 0.6)).clamp(0.35 * even, 1.6 * even)
    }

    /// The plan of a patch from those of its parts, each with its number of nodes.
    fn around<'a>(&self, patch: u32, parts: impl ExactSizeIterator<Item = (&'a Plan, f32)> + Clone) -> Plan {
        let mean = |value: fn(&Plan) -> f32| {
            parts.clone().map(|(part, _)| value(part)).sum::<f32>() / parts.len() as f32
        };
        let most =
            |value: &dyn Fn(&Plan) -> f32| parts.clone().map(|(part, _)| value(part)).fold(0.0, f32::max);
        let (low, high) = parts
            .clone()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), (part, _)| (low.min(part.low), high.max(part.high)));
        let moment: glam::Vec4 = parts.clone().map(|(part, size)| part.centre.extend(1.0) * size).sum();
        let centre = moment.truncate() / moment.w;

        let filled = 1.15
            * parts.clone().map(|(part, _)| part.girth.powf(self.axes)).sum::<f32>().powf(self.axes.recip());
        let girth = match self.context.lod.cluster(patch).filter(|_| self.context.layout.frame.is_none()) {
            Some(cluster) => self.context.layout.circles[cluster as usize].radius,
            None => filled.min(low.distance(high) / 2.0 + mean(|part| part.girth)),
        };
        let is_central =
            |(part, size): &(&Plan, f32)| size / (1.0 + part.seat.distance(centre) / girth).powi(2);
        let seat = parts
            .clone()
            .max_by(|a, b| is_central(a).total_cmp(&is_central(b)))
            .map_or(centre, |(part, _)| part.seat);

        let is_packed = self.context.layout.frame.is_none()
            && !self.context.lod.is_lowest(patch)
            && !self.context.lod.is_spacer(patch);
        let closing = if is_packed {
            LEAST_SHARE * self.cluster_reach * girth
        } else {
            self.bridged * low.distance(high)
        };
        let extent = (high - low).max_element() + 2.0 * most(&|part| part.slack + part.reach.max(closing));
        let fineness = if self.context.lod.shown.len() < FEW_NODES { 1.5 } else { 1.0 };
        let [least_side, most_side] = SIDES[self.axes as usize - 2].map(|side| side * fineness);
        let cell = (mean(|part| part.reach).max(closing) * self.lone / LEAST_MARGIN)
            .clamp(extent / most_side, extent / least_side);
        let least_reach = closing.max(LEAST_MARGIN * cell / self.lone);
        let slack = most(&|part| part.slack + part.reach.max(least_reach));
        let diameter = (high - low).element_sum() / self.axes + 1.5 * self.lone * slack;
        Plan {
            low,
            high,
            centre,
            seat,
            diameter,
            reach: self.cluster_reach * girth,
            slack,
            cell,
            thickness_scale: OnceLock::new(),
            girth,
            least_reach,
        }
    }
}
