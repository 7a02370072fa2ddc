//! A layout whose upper levels are final, before its nodes have places.

use orograph_graph::Hierarchy;
use orograph_stage::rng_for;

use crate::ball::Circle;
use crate::cells::Cells;
use crate::layout::Layout;
use crate::region::Region;

/// The shapes of the clusters that have been placed so far.
#[derive(Debug, Clone, Copy)]
pub enum Draft<'a> {
    /// Nested circles.
    Circles(&'a [Circle]),
    /// The cells of the regions layout.
    Cells(&'a Cells),
}

impl Draft<'_> {
    /// A layout of `coarse` with its nodes at random in their clusters. The group of each of those is its number here.
    pub fn with_random_nodes(self, coarse: &Hierarchy) -> Layout {
        let (clusters, mut rng) =
            (Vec::from_iter(coarse.clusters().iter().map(|cluster| cluster.group)), rng_for(0, 0));
        let homes = (0..coarse.nodes().len() as u32).map(|rank| coarse.lowest_at(rank));
        match self {
            Self::Circles(circles) => {
                let circles = Vec::from_iter(clusters.iter().map(|&cluster| circles[cluster as usize]));
                let positions = homes.map(|home| {
                    let Circle { centre, radius } = circles[home as usize];
                    Circle::new(centre, 0.9 * radius).random_point(&mut rng)
                });
                Layout::nested(positions.collect(), circles)
            }
            Self::Cells(cells) => {
                let cells = cells.part(&clusters, Circle::UNIT);
                let positions = homes.map(|home| {
                    let region = Region::Cell(&cells, home);
                    let around = Circle::new(region.anchor(), 1.5 * region.radius());
                    let mut tries = (0..16).map(|_| around.random_point(&mut rng));
                    tries.find(|&point| region.contains(point)).unwrap_or(around.centre)
                });
                Layout::of_cells(positions.collect(), cells, coarse)
            }
        }
    }
}
