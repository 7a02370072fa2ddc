use glam::{Vec2, Vec3};

use crate::Point;

/// A circle in the plane.
pub type Circle = Ball<Vec2>;
/// A sphere in space.
pub type Sphere = Ball<Vec3>;

/// A circle or a sphere.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Ball<P> {
    /// Its middle.
    pub centre: P,
    /// Its radius.
    pub radius: f32,
}

impl<P: Point> Ball<P> {
    /// The circle that every layout fills.
    pub const UNIT: Self = Self::new(P::ZERO, 1.0);

    /// One with this middle and radius.
    pub const fn new(centre: P, radius: f32) -> Self {
        Self { centre, radius }
    }

    /// A circle around all the given ones, within about a percent of the smallest.
    pub fn around(circles: impl Iterator<Item = Self> + Clone) -> Self {
        Self::around_by(circles, |circle, centre| circle.centre.distance(centre) + circle.radius)
    }

    /// [`Self::around`] for points, which needs no square roots.
    pub(crate) fn around_points(points: &[P]) -> Self {
        Self::around_by(points.iter().map(|&point| Self::new(point, 0.0)), |point, centre| {
            (point.centre - centre).length_squared()
        })
    }

    /// `remoteness` must not be negative, and must rise with how far a circle reaches from a centre.
    #[inline]
    fn around_by(circles: impl Iterator<Item = Self> + Clone, remoteness: impl Fn(Self, P) -> f32) -> Self {
        let empty = (P::splat(f32::INFINITY), P::splat(f32::NEG_INFINITY));
        let (low, high) = circles.clone().fold(empty, |(low, high), c| {
            (low.min(c.centre - P::splat(c.radius)), high.max(c.centre + P::splat(c.radius)))
        });
        let mut centre = (low + high) / 2.0;
        let mut best = Self::new(centre, f32::INFINITY);
        // Bădoiu and Clarkson's walk: ever shorter steps towards the farthest point.
        let mut before = None;
        for step in 8..48 {
            // The bits of positive floats are in the order of their values, and comparing those needs no branch.
            let keys = circles.clone().zip(0u32..).map(|(circle, index)| {
                u64::from(remoteness(circle, centre).to_bits()) << 32 | u64::from(!index)
            });
            let Some(farthest) = keys.max().and_then(|key| circles.clone().nth(!(key as u32) as usize))
            else {
                return Self::default();
            };
            let reach = farthest.centre.distance(centre) + farthest.radius;
            if reach < best.radius {
                best = Self::new(centre, reach);
            }
            // No circle around two others is smaller than their span.
            let other: Self = before.replace(farthest).unwrap_or(farthest);
            if 2.0 * best.radius
                <= 1.005 * (other.centre.distance(farthest.centre) + other.radius + farthest.radius)
            {
                break;
            }
            centre += (farthest.centre - centre).normalize_or_zero() * reach * 6.0 / (step * step) as f32;
        }
        best
    }

    /// Takes a circle from the coordinates in which `self` is the unit circle to those around it.
    pub fn outward(self, inner: Self) -> Self {
        Self::new(self.centre + inner.centre * self.radius, inner.radius * self.radius)
    }

    /// Takes a circle to the coordinates in which `self` is the unit circle.
    pub fn inward(self, outer: Self) -> Self {
        let radius = self.radius.max(f32::MIN_POSITIVE);
        Self::new((outer.centre - self.centre) / radius, outer.radius / radius)
    }

    /// A point drawn evenly from inside it.
    pub fn random_point(self, rng: &mut fastrand::Rng) -> P {
        loop {
            let point = P::from_fn(|_| rng.f32() * 2.0 - 1.0);
            if point.length_squared() <= 1.0 {
                return self.centre + point * self.radius;
            }
        }
    }
}
