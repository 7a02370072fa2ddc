//! Layers of the relief that another program adds.

use std::fmt;
use std::sync::Arc;

use glam::Vec2;
use orograph_graph::{Graph, Hierarchy};
use orograph_lod::GraphContext;

use crate::field::Field;
use crate::gaussian;

/// Something of your own for the height of the land to stand for. It is scaled like the layers of the `terrain`
/// settings, and added to them by its weight.
pub trait HeightLayer: Send + Sync + 'static {
    /// What it stands for, for the legend.
    fn meaning(&self) -> String;

    /// Its heights over a laid-out graph. This is called again for every new layout, filter and `terrain` setting.
    fn heights(&self, site: &Site) -> Heights;

    /// Its weight, from 0 to 1.
    fn weight(&self) -> f32 {
        1.0
    }
}

/// The laid-out graph that a [`HeightLayer`] is asked about.
pub struct Site<'a> {
    pub(super) context: &'a GraphContext<'a>,
    pub(super) side: usize,
    pub(super) sigma: f32,
}

/// The heights of a layer, in any unit. Those that are negative or not finite count as 0.
#[derive(Debug)]
pub struct Heights(pub(super) Field);

impl Site<'_> {
    /// The graph. While a cluster is taken alone, this is that cluster, with numbers of its own.
    pub fn graph(&self) -> &Graph {
        self.context.graph
    }

    /// Its clusters.
    pub fn hierarchy(&self) -> &Hierarchy {
        self.context.hierarchy
    }

    /// Where a node is. The layout fills the circle of radius 1 around the origin.
    pub fn position(&self, node: u32) -> Vec2 {
        self.context.layout.positions[self.context.rank_of(node) as usize]
    }

    /// A smooth hill for each node that passes the filter, as large as its value. A `width` of 1 is that of the
    /// built-in layers.
    pub fn at_nodes(&self, width: f32, value: impl Fn(u32) -> f32 + Sync) -> Heights {
        let GraphContext { lod, network, .. } = self.context;
        let of_point = |place: usize| sound(value(network.hierarchy.nodes()[lod.shown[place] as usize]));
        let sigma = self.sigma * sound(width).clamp(0.001, 1000.0);
        Heights(gaussian::sum(&self.context.shown_positions(), of_point, sigma, self.side))
    }

    /// A height for every point of the layout.
    pub fn at_points(&self, height: impl Fn(Vec2) -> f32 + Sync) -> Heights {
        let mut field = Field::zeros(self.side);
        field.change(|point, _| sound(height(point)));
        Heights(field)
    }
}

/// A value that is 0 or more, and small enough to be summed.
pub fn sound(value: f32) -> f32 {
    if value.is_finite() { value.clamp(0.0, 1e20) } else { 0.0 }
}

/// Some layers, which equal only the very same ones.
#[derive(Clone, Default)]
pub struct OwnLayers(pub Vec<Arc<dyn HeightLayer>>);

impl PartialEq for OwnLayers {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|(own, other)| Arc::ptr_eq(own, other))
    }
}

impl fmt::Debug for OwnLayers {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.0.iter().map(|layer| layer.meaning())).finish()
    }
}
