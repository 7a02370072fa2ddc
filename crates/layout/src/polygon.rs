//! Convex polygons, whose corners run anticlockwise.

use std::f32::consts::TAU;

use glam::{Mat2, Vec2};

/// The points `p` with `normal.dot(p) <= offset`. The normal has length 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HalfPlane {
    /// The direction out of it.
    pub normal: Vec2,
    /// The distance of its edge from the origin.
    pub offset: f32,
}

impl HalfPlane {
    /// How far inside a point is; outside, it is negative.
    #[inline]
    pub fn depth(self, point: Vec2) -> f32 {
        self.offset - self.normal.dot(point)
    }
}

/// Each corner with the next.
pub(crate) fn sides<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    let closing = corners.last().zip(corners.first()).map(|(&last, &first)| [last, first]);
    corners.array_windows().copied().chain(closing)
}

/// The half-planes that a polygon is the intersection of. Sides so short that rounding decides their direction are left out.
pub(crate) fn half_planes(corners: &[Vec2]) -> impl Iterator<Item = HalfPlane> + Clone {
    let shortest = 2e-3 * sides(corners).map(|[from, to]| from.distance(to)).sum::<f32>();
    sides(corners).filter(move |[from, to]| from.distance(*to) > shortest).map(|[from, to]| {
        let normal = (from - to).perp().normalize();
        HalfPlane { normal, offset: normal.dot(from) }
    })
}

/// The area and the centroid.
pub(crate) fn area_and_centroid(corners: impl IntoIterator<Item = Vec2>) -> (f32, Vec2) {
    let mut corners = corners.into_iter();
    let Some(first) = corners.next() else { return (0.0, Vec2::ZERO) };
    let (mut doubled, mut moment, mut before) = (0.0, Vec2::ZERO, Vec2::ZERO);
    for corner in corners.map(|corner| corner - first) {
        let weight = before.perp_dot(corner);
        (doubled, moment, before) = (doubled + weight, moment + (before + corner) * weight, corner);
    }
    (doubled / 2.0, if doubled > 0.0 { first + moment / (3.0 * doubled) } else { first })
}

/// The corners of a regular polygon around the unit circle's centre, with the area of that circle.
pub(crate) fn round(count: usize) -> Vec<Vec2> {
    let step = TAU / count as f32;
    let radius = (step / step.sin()).sqrt();
    (0..count).map(|corner| radius * Vec2::from_angle(step * corner as f32)).collect()
}

/// Writes the part of a polygon that lies in a half-plane to `kept`. Each corner has a tag for the side that starts at it,
/// and the new side gets `tag`.
pub(crate) fn clip<T: Copy>(corners: &[(Vec2, T)], plane: HalfPlane, tag: T, kept: &mut Vec<(Vec2, T)>) {
    kept.clear();
    for [(from, own), (to, _)] in sides(corners) {
        let [start, end] = [from, to].map(|corner| plane.depth(corner));
        if start >= 0.0 {
            kept.push((from, own));
        }
        if (start >= 0.0) != (end >= 0.0) {
            kept.push((from + (to - from) * (start / (start - end)), if start >= 0.0 { tag } else { own }));
        }
    }
}

/// The two parts of a polygon on either side of a line across `normal`, of which the first has `share` of the area.
pub(crate) fn split(corners: &[Vec2], normal: Vec2, share: f32) -> [Vec<Vec2>; 2] {
    let (tagged, mut kept) = (Vec::from_iter(corners.iter().map(|&corner| (corner, ()))), Vec::new());
    let mut part = |normal: Vec2, offset: f32| {
        clip(&tagged, HalfPlane { normal, offset }, (), &mut kept);
        Vec::from_iter(kept.iter().map(|&(corner, ())| corner))
    };
    let offsets = corners.iter().map(|corner| corner.dot(normal));
    let (mut low, mut high) = (offsets.clone().fold(f32::MAX, f32::min), offsets.fold(f32::MIN, f32::max));
    let wanted = share * area_and_centroid(corners.iter().copied()).0;
    for _ in 0..22 {
        let middle = low.midpoint(high);
        *if area_and_centroid(part(normal, middle)).0 < wanted { &mut low } else { &mut high } = middle;
    }
    [part(normal, high), part(-normal, -high)]
}

/// Maps the unit disc onto a polygon, keeping directions and roughly areas.
pub(crate) struct DiscMap {
    pub centroid: Vec2,
    /// Makes the disc as oblong as the polygon.
    stretch: Mat2,
    /// The sides, as seen from the centroid.
    planes: Vec<HalfPlane>,
}

impl DiscMap {
    pub fn new(corners: &[Vec2]) -> Self {
        let centroid = area_and_centroid(corners.iter().copied()).1;
        let centred = Vec::from_iter(corners.iter().map(|corner| corner - centroid));
        let size = centred.iter().map(|corner| corner.length()).fold(f32::MIN_POSITIVE, f32::max);
        let outer = |own: Vec2| Mat2::from_cols(own * own.x, own * own.y);
        let moment = |[a, b]: [Vec2; 2]| (outer(a) + outer(b) + outer(a + b)) * a.perp_dot(b);
        let covariance: Mat2 = sides(&centred).map(|side| moment(side.map(|corner| corner / size))).sum();
        // Up to a factor, this is the square root of a symmetric matrix.
        let stretch = covariance + Mat2::IDENTITY * covariance.determinant().max(1e-20).sqrt();
        Self { centroid, stretch, planes: half_planes(&centred).collect() }
    }

    pub fn apply(&self, point: Vec2) -> Vec2 {
        let way = (self.stretch * point).normalize_or_zero();
        let per_reach =
            self.planes.iter().map(|plane| plane.normal.dot(way) / plane.offset).fold(0.0, f32::max);
        if per_reach > 0.0 { self.centroid + way * (point.length() / per_reach) } else { self.centroid }
    }
}
