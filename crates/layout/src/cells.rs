//! The shapes of the regions layout.

use glam::Vec2;

use crate::Circle;
use crate::polygon::{HalfPlane, area_and_centroid, half_planes, sides};
use crate::warp::{Shear, Warp};

/// A convex polygon for each cluster, and the warp that bends them into regions.
#[derive(Debug, Clone, PartialEq)]
pub struct Cells {
    /// What takes the polygons into the layout.
    pub warp: Warp,
    corners: Vec<Vec2>,
    /// Where the corners of each cluster end.
    ends: Vec<u32>,
}

impl Cells {
    pub(crate) fn of_root(corners: Vec<Vec2>, warp: Warp) -> Self {
        Self { warp, ends: vec![corners.len() as u32], corners }
    }

    /// Cells from what [`Self::parts`] gave, unless that is not sound.
    pub fn from_parts(corners: Vec<Vec2>, ends: Vec<u32>, shears: Vec<[f32; 4]>) -> Option<Self> {
        let shear =
            |[x, y, phase, amplitude]: [f32; 4]| Shear { frequency: Vec2::new(x, y), phase, amplitude };
        let warp = Warp { shears: shears.into_iter().map(shear).collect() };
        let is_gentle = |shear: &Shear| {
            let frequency = shear.frequency.length();
            (1e-3..1e7).contains(&frequency)
                && shear.phase.abs() <= 1.0
                && (shear.amplitude * frequency * frequency).abs() < 1.0
        };
        let is_sound = ends.is_sorted()
            && ends.last().is_some_and(|&last| last as usize == corners.len())
            && corners.iter().all(|corner| corner.length() < 8.0)
            && warp.shears.len() <= Warp::MOST_SHEARS
            && warp.shears.iter().all(is_gentle);
        is_sound.then_some(Self { warp, corners, ends })
    }

    /// All corners, where those of each cluster end, and the frequency, phase and amplitude of each shear.
    pub fn parts(&self) -> (&[Vec2], &[u32], Vec<[f32; 4]>) {
        (&self.corners, &self.ends, self.warp.shears.iter().map(|shear| shear.numbers()).collect())
    }

    /// The cells of some clusters, in the coordinates in which `whole` is the unit circle.
    pub(crate) fn part(&self, clusters: &[u32], whole: Circle) -> Self {
        let mut part = Self { warp: self.warp.clone(), corners: Vec::new(), ends: Vec::new() };
        clusters.iter().for_each(|&cluster| part.push(self.corners(cluster)));
        part.fit_to(whole);
        part
    }

    /// Changes to the coordinates in which `whole` is the unit circle.
    fn fit_to(&mut self, whole: Circle) {
        self.corners.iter_mut().for_each(|corner| *corner = (*corner - whole.centre) / whole.radius);
        self.warp = self.warp.within(whole);
    }

    /// The sides of a cluster's cell, before the warp.
    pub fn sides(&self, cluster: u32) -> impl Iterator<Item = HalfPlane> + Clone {
        half_planes(self.corners(cluster))
    }

    /// How far a point of the straight plane is inside the nearest of some sides.
    #[inline]
    pub fn depth_among(sides: impl Iterator<Item = HalfPlane>, point: Vec2) -> f32 {
        sides.map(|side| side.depth(point)).reduce(f32::min).unwrap_or(f32::MIN)
    }

    /// The area and the centroid of a cluster's cell, before the warp.
    pub fn area_and_centroid(&self, cluster: u32) -> (f32, Vec2) {
        area_and_centroid(self.corners(cluster).iter().copied())
    }

    pub(crate) fn push(&mut self, corners: &[Vec2]) {
        self.corners.extend(corners);
        self.ends.push(self.corners.len() as u32);
    }

    /// The number of clusters that have a cell.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The corners of a cluster's cell, anticlockwise, before the warp.
    pub fn corners(&self, cluster: u32) -> &[Vec2] {
        let start = cluster.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.corners[start as usize..self.ends[cluster as usize] as usize]
    }

    /// Points along the border of a cluster, at most `step` apart before the warp.
    pub fn outline(&self, cluster: u32, step: f32) -> impl Iterator<Item = Vec2> + Clone {
        sides(self.corners(cluster)).flat_map(move |[from, to]| {
            let count = (from.distance(to) / step).ceil().max(1.0) as u32;
            (0..count).map(move |piece| self.warp.bend(from.lerp(to, piece as f32 / count as f32)))
        })
    }

    /// Moves and scales all so that the regions fill the unit circle. Returns the circle that they filled before.
    pub(crate) fn fit_unit_circle(&mut self) -> Circle {
        let tops = u32::from(self.count() > 1)..self.count() as u32;
        let points = Vec::from_iter(
            tops.flat_map(|top| self.outline(top, 0.005)).map(|point| Circle::new(point, 0.005)),
        );
        let whole = Circle::around(points.iter().copied());
        self.fit_to(whole);
        whole
    }
}
