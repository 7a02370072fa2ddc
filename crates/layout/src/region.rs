//! The land of one cluster, whatever layout it is from.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use crate::cells::Cells;
use crate::polygon::sides;
use crate::{Circle, Tile};

/// The part of the plane that belongs to a cluster.
#[derive(Debug, Clone, Copy)]
pub enum Region<'a> {
    /// One of the nested circles, or in a layout that has no regions the circle around the nodes.
    Circle(Circle),
    /// A box of an enclosure or a treemap.
    Box(Tile),
    /// The warped cell of a cluster in the regions layout.
    Cell(&'a Cells, u32),
}

impl Region<'_> {
    /// Whether a point lies in it.
    pub fn contains(self, point: Vec2) -> bool {
        self.depth(point) >= 0.0
    }

    /// About how far a point is inside its border; outside, that is negative.
    pub fn depth(self, point: Vec2) -> f32 {
        match self {
            Self::Circle(circle) => circle.radius - circle.centre.distance(point),
            Self::Box(tile) => {
                (tile.size() / 2.0 - (point.as_dvec2() - tile.centre()).abs()).min_element() as f32
            }
            Self::Cell(cells, cluster) => {
                Cells::depth_among(cells.sides(cluster), cells.warp.straighten(point))
            }
        }
    }

    /// Its area.
    pub fn area(self) -> f32 {
        match self {
            Self::Circle(circle) => PI * circle.radius * circle.radius,
            Self::Box(tile) => tile.size().element_product() as f32,
            Self::Cell(cells, cluster) => cells.area_and_centroid(cluster).0.max(0.0),
        }
    }

    /// The radius of a circle of its area.
    pub fn radius(self) -> f32 {
        if let Self::Circle(circle) = self { circle.radius } else { (self.area() / PI).sqrt() }
    }

    /// A point well inside it, at which it is named.
    pub fn anchor(self) -> Vec2 {
        match self {
            Self::Circle(circle) => circle.centre,
            Self::Box(tile) => tile.centre().as_vec2(),
            Self::Cell(cells, cluster) => cells.warp.bend(cells.area_and_centroid(cluster).1),
        }
    }

    /// About `count` points along its border, anticlockwise, and the first again.
    pub fn outline(self, count: u32) -> Vec<Vec2> {
        let mut points: Vec<Vec2> = match self {
            Self::Circle(Circle { centre, radius }) => {
                return (0..=count)
                    .map(|step| centre + Vec2::from_angle(step as f32 * TAU / count as f32) * radius)
                    .collect();
            }
            Self::Box(Tile { low, high }) => {
                [low, low.with_x(high.x), high, low.with_y(high.y)].map(|corner| corner.as_vec2()).into()
            }
            Self::Cell(cells, cluster) => {
                let length: f32 = sides(cells.corners(cluster)).map(|[from, to]| from.distance(to)).sum();
                cells.outline(cluster, (length / count as f32).max(1e-9)).collect()
            }
        };
        points.extend(points.first().copied());
        points
    }
}
