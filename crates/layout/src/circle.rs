use glam::Vec2;

/// A circle in the plane.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Circle {
    /// Its middle.
    pub centre: Vec2,
    /// Its radius.
    pub radius: f32,
}

impl Circle {
    /// The circle that every layout fills.
    pub const UNIT: Self = Self::new(Vec2::ZERO, 1.0);

    /// A circle.
    pub const fn new(centre: Vec2, radius: f32) -> Self {
        Self { centre, radius }
    }

    /// A circle around all the given ones, within about a percent of the smallest.
    pub fn around(circles: impl Iterator<Item = Self> + Clone) -> Self {
        let empty = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        let (low, high) = circles
            .clone()
            .fold(empty, |(low, high), c| (low.min(c.centre - c.radius), high.max(c.centre + c.radius)));
        let mut centre = (low + high) / 2.0;
        let mut best = Self::new(centre, f32::INFINITY);
        // Bădoiu and Clarkson's walk: ever shorter steps towards the farthest point.
        let mut before = None;
        for step in 8..48 {
            let reaches =
                circles.clone().map(|circle| (circle.centre.distance(centre) + circle.radius, circle));
            let Some((reach, farthest)) = reaches.reduce(|a, b| if b.0 > a.0 { b } else { a }) else {
                return Self::default();
            };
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
    pub fn random_point(self, rng: &mut fastrand::Rng) -> Vec2 {
        loop {
            let point = Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0;
            if point.length_squared() <= 1.0 {
                return self.centre + point * self.radius;
            }
        }
    }
}
