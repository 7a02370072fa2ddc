//! Where the sea ends. A fixed sea level would drown the sparse parts of a graph, so the coast is
//! drawn first, around the nodes, and the relief is set on top of it.

use glam::Vec2;
use orograph_draw::smoothstep;
use orograph_graph::Hierarchy;
use orograph_layout::Circle;
use orograph_lod::GraphContext;
use orograph_stage::{Cancelled, Noise, Progress, quantile, rng_for};
use rayon::prelude::*;

use crate::field::Field;
use crate::sigma::natural_sigma;
use crate::{cell_fields, circle_fields, gaussian};

/// The shore is where the cover falls to this. A lone node covers its own place with about 1.
const SHORE_COVER: f32 = 0.42;
/// The level of flat land behind the beach.
const LOWLAND: f32 = 0.035;
/// Noise moves the shore by changing the cover by up to this share, which keeps nodes dry.
const RAGGEDNESS: f32 = 0.42;

#[derive(Debug)]
pub struct Coast {
    /// The levels of the sea bed and the lowlands, before any relief.
    base: Field,
    /// The share of the relief that each point carries. It rises slowly from the shore, or every
    /// coast would be a cliff.
    share: Field,
}

impl Coast {
    pub fn new(context: &GraphContext, side: usize, progress: &Progress) -> Result<Self, Cancelled> {
        let points = &*context.shown_positions();
        let top = context
            .hierarchy
            .cluster(Hierarchy::ROOT)
            .children
            .start
            .min(context.layout.circles.len() as u32 - 1);
        let natural = natural_sigma(context);
        let fine = (0.42 * context.spacing_in(top)).clamp(Field::cell_for(side), 0.11);
        let is_of_mainland = mainland_nodes(context);
        // LinLog draws most nodes into clumps, beside which all else would count as empty.
        let usual_share = if context.has_free_regions() { 0.3 } else { 0.7 };
        let sample = (0..points.len()).step_by(points.len().div_ceil(2048).max(1));
        let sample = Vec::from_iter(sample.filter(|&point| is_of_mainland.get(point) != Some(&false)));
        let relative_density = |sigma: f32, weight: &(dyn Fn(usize) -> f32 + Sync)| {
            let mut field = gaussian::sum(points, weight, sigma, side);
            let usual = quantile(sample.iter().map(|&point| field.at(points[point])).collect(), usual_share)
                .max(1e-6);
            field.change(|_, density| density / usual);
            field
        };

        // Dense regions claim the gaps between their clusters too, or the land would be full of holes.
        let wide = (1.7 * natural).min(0.1);
        let (noise, cell) = (Noise::new(&mut rng_for(0, 0)), Field::cell_for(side));
        // Clusters much smaller than a hill count for little, so that small components stay apart.
        let bulk = |point: usize| {
            let top = context.top_cluster(context.hierarchy.lowest_at(context.lod.shown[point]));
            if context.layout.is_nested() {
                0.3 + 0.7 * smoothstep(0.3, 1.2, context.radius_of(top) / natural)
            } else if is_of_mainland.get(point) == Some(&false) {
                0.04
            } else {
                1.0
            }
        };
        let around_circles = || {
            let mut mainland = relative_density(wide, &bulk);
            mainland.change(|point, density| {
                let capes = (1.3 * ripple(&noise, point, 5.0 * wide, 1.5 * wide)).exp();
                3.0 * smoothstep(0.03, 0.9, density * capes).powi(2)
            });
            // The heart of a large cluster is land even where its nodes are sparse, or it would have craters.
            let tops = context
                .hierarchy
                .at_depth(1)
                .map(|top| (context.layout.circles[top as usize], context.shown_share(top)));
            let is_large = |&(circle, share): &(Circle, f32)| circle.radius > natural && share > 0.5;
            let large: Vec<_> = tops.filter(|top| context.layout.is_nested() && is_large(top)).collect();
            let heart = |circle: Circle, _| {
                move |distance: f32| 4.0 * smoothstep(0.95, 0.55, distance / circle.radius).powi(2)
            };
            let hearts = circle_fields::over_circles(&large, 1.0, 0.5 * natural, side, heart);
            vec![mainland, hearts]
        };
        let mut covers = match &context.layout.cells {
            // Regions are land up to their borders, unless a filter has emptied them.
            Some(cells) => {
                let edge = Field::cell_for(side / 2 + 1);
                let land = |top: u32, _| {
                    let cover = 4.0 * f32::from(context.shown_share(top) > 0.5);
                    move |depth: f32| cover * (0.5 + 0.5 * depth / edge).clamp(0.0, 1.0)
                };
                let land =
                    cell_fields::over_cells(context, cells, cell_fields::tops(context), side / 2 + 1, land);
                vec![gaussian::blur(&land, (0.5 * fine / edge).clamp(0.5, 6.0))]
            }
            None => around_circles(),
        };
        progress.check()?;
        covers.insert(0, gaussian::sum(points, |_| 1.0, fine, side));
        let mut cover = Field::sum(covers, side);
        let mut inland = cover.halved();
        inland.change(|_, cover| (cover / SHORE_COVER).min(8.0));
        let mut inland = gaussian::blur(&inland.halved(), (0.45 * wide / (4.0 * cell)).clamp(0.5, 6.0));
        inland.change(|_, inland| 0.12 + 0.88 * smoothstep(1.0, 8.0, inland));
        let widest = (3.5 * fine).max(1.2 * wide);
        cover.change(|point, cover| {
            let near_shore = smoothstep(0.03, 0.2, cover) * smoothstep(3.0, 1.0, cover);
            let ripple = if near_shore > 0.0 { ripple(&noise, point, widest, 2.0 * cell) } else { 0.0 };
            // Only outwards by much: inwards lie the nodes.
            cover * (1.0 + near_shore * (2.2 * ripple).clamp(-RAGGEDNESS, 1.2)) * rim_fade(point)
        });

        progress.check()?;
        let shelves = [(1.0, 0.55), (3.0, 0.45)].into_par_iter().map(|(scale, share)| {
            let mut shelf = relative_density((scale * natural.max(2.0 * fine)).min(0.2), &|_| 1.0);
            shelf.change(|point, density| share * density / (density + 0.2) * rim_fade(point));
            shelf
        });
        let mut share = inland.refined(side);
        share.combine(&cover, |share, cover| {
            let surplus = (cover / SHORE_COVER - 1.0).max(0.0);
            1.1 * share * smoothstep(0.0, 3.0, surplus) * surplus / (surplus + 1.0)
        });
        cover.combine(&Field::sum(shelves.collect(), side), |cover, shelf| {
            base_level(cover / SHORE_COVER - 1.0, shelf)
        });
        progress.check()?;
        keep_dry(&mut cover, points);
        Ok(Self { base: cover, share })
    }

    pub fn is_open_sea(&self, point: Vec2) -> bool {
        self.base.at(point) < -0.1
    }

    /// The levels of land and sea, with a relief from 0 to 1 on the land.
    pub fn carry(&self, mut relief: Field) -> Field {
        relief.combine(&self.share, |relief, share| relief.clamp(0.0, 2.0) * share);
        relief.combine(&self.base, |relief, base| relief + base);
        relief
    }
}

/// Over free regions, whether each shown node is in a component that is large enough to be a mainland. Else nothing.
fn mainland_nodes(context: &GraphContext) -> Vec<bool> {
    if !context.has_free_regions() {
        return Vec::new();
    }
    let (components, count) = context.adjacency.components();
    let shown = context
        .lod
        .shown
        .iter()
        .map(|&rank| components[context.hierarchy.nodes()[rank as usize] as usize] as usize);
    let mut sizes = vec![0usize; count];
    shown.clone().for_each(|component| sizes[component] += 1);
    let largest = sizes.iter().copied().max().unwrap_or(0);
    shown.map(|component| 10 * sizes[component] >= largest).collect()
}

/// An islet of a cell or two sinks when the field is smoothed, so a node on one gets a sandbank.
fn keep_dry(levels: &mut Field, points: &[Vec2]) {
    let is_wet = |&point: &Vec2| levels.smooth_at(point).min(levels.at(point)) < 0.1 * LOWLAND;
    let wet: Vec<Vec2> = points.par_iter().copied().filter(is_wet).collect();
    for point in wet {
        levels.raise_around(point, |squared| LOWLAND * (0.6 - 0.3 * squared - 0.1 * squared * squared));
    }
}

/// The level for a cover that is `surplus` above that of the shore, relatively. `shelf` runs from 0
/// in the open sea to 1 near much land.
fn base_level(surplus: f32, shelf: f32) -> f32 {
    if surplus > 0.0 {
        return LOWLAND * surplus / (surplus + 1.0);
    }
    // At the shore the bed has the slope of the beach, so the waterline interpolates well.
    surplus * (1.0 - shelf.min(0.9) * 0.8) * (LOWLAND + (1.0 - LOWLAND) * surplus * surplus)
}

/// Noise with features from `widest` down to `finest`, mostly within -0.5 to 0.5.
fn ripple(noise: &Noise, point: Vec2, widest: f32, finest: f32) -> f32 {
    let octaves =
        std::iter::successors(Some((widest, 0.6)), |&(width, share)| Some((width / 2.2, share * 0.62)));
    octaves
        .take(5)
        .take_while(|&(width, _)| width >= finest)
        .map(|(width, share)| share * noise.at(point.x / width, point.y / width))
        .sum()
}

/// The levels of a relief on an endless dry plain.
pub fn without_sea(mut relief: Field) -> Field {
    relief.change(|point, relief| 0.4 * LOWLAND + relief.max(0.0) * rim_fade(point));
    relief
}

/// Falls from 1 to 0 before the border of the field, along a circle, so that no square edge shows.
fn rim_fade(point: Vec2) -> f32 {
    smoothstep(Field::EXTENT - 0.02, 1.06, point.length())
}
