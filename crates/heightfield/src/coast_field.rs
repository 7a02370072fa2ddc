//! The parts of the land that depend only on the layout.

use std::sync::Arc;

use glam::Vec2;
use orograph_lod::GraphContext;
use orograph_stage::{Cancelled, Progress};
use rayon::prelude::*;

use crate::mounds::Mounds;
use crate::{coast, gullies};

/// What the land of a layout rests on, whatever its height stands for. Keeping it makes sliders fast.
#[derive(Debug)]
pub struct CoastField {
    pub(crate) side: usize,
    pub(crate) coast: coast::Coast,
    pub(crate) grain: gullies::Grain,
    pub(crate) mounds: Arc<Mounds>,
    /// The height of the mounds under the node at each rank.
    pub(crate) under_nodes: Vec<f32>,
    /// The rank of the outermost node in each of several directions.
    pub outermost: Vec<usize>,
}

impl CoastField {
    /// The coast field for a `terrain.grid_power`.
    pub fn new(context: &GraphContext, grid_power: u32, progress: &Progress) -> Result<Self, Cancelled> {
        progress.begin("Drawing the coast", 1);
        let side = (1 << grid_power) + 1;
        let (points, mounds) = (&context.layout.positions, Arc::new(Mounds::new(context)));
        progress.check()?;
        let outermost = (0..16).into_par_iter().filter_map(|step| {
            let way = Vec2::from_angle(step as f32 * std::f32::consts::TAU / 16.0);
            let reaches =
                context.lod.shown.iter().map(|&rank| (rank as usize, points[rank as usize].dot(way)));
            reaches.reduce(|a, b| if b.1 > a.1 { b } else { a }).map(|(rank, _)| rank)
        });
        let (coast, under_nodes) = rayon::join(
            || coast::Coast::new(context, side, progress),
            || mounds.under_nodes(context, progress),
        );
        let (coast, under_nodes, grain) = (coast?, under_nodes?, gullies::Grain::new(side));
        Ok(Self { side, coast, grain, under_nodes, mounds, outermost: outermost.collect() })
    }
}
