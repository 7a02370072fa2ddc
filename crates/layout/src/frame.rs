use glam::{DVec2, Vec2};
use orograph_stage::quantile;

use crate::{Antimeridian, Circle, Projection};

/// The latitude at which Web Mercator's square map ends.
const MERCATOR_LIMIT_DEGREES: f64 = 85.051_129;

/// The map from a file's coordinates to the layout.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    projection: Option<Projection>,
    /// The longitude opposite the cut, and the median latitude.
    middle_degrees: DVec2,
    centre: DVec2,
    scale: f64,
    bulk: f32,
}

impl Frame {
    /// The frame of coordinates that are the layout's own.
    pub(crate) const AS_IS: Self =
        Self { projection: None, middle_degrees: DVec2::ZERO, centre: DVec2::ZERO, scale: 1.0, bulk: 1.0 };

    /// Whether coordinates can be placed at all.
    pub(crate) fn holds(point: DVec2, is_geographic: bool) -> bool {
        let limits = if is_geographic { DVec2::new(360.0, 90.0) } else { DVec2::splat(1e150) };
        point.abs().cmple(limits).all()
    }

    /// The frame in which the points fill the unit circle.
    pub(crate) fn around(points: &[DVec2]) -> Self {
        Self::AS_IS.fitted_to(points)
    }

    /// The frame in which places on the globe fill the unit circle, on a map that is cut open at a longitude.
    pub(crate) fn on_globe(points: &[DVec2], projection: Projection, cut_degrees: f64) -> Self {
        let mut latitudes = Vec::from_iter(points.iter().map(|point| point.y));
        let (_, &mut median, _) = latitudes.select_nth_unstable_by(points.len() / 2, f64::total_cmp);
        let middle_degrees = DVec2::new(cut_degrees - 180.0, median);
        Self { projection: Some(projection), middle_degrees, ..Self::AS_IS }.fitted_to(points)
    }

    fn fitted_to(self, points: &[DVec2]) -> Self {
        let mut frame = self;
        let flat = points.iter().map(|&point| frame.project(point));
        let (low, high) = flat.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), point| {
            (low.min(point), high.max(point))
        });
        let extent = (high - low).max_element();
        (frame.centre, frame.scale) =
            ((low + high) / 2.0, if extent.is_normal() { extent.recip() } else { 1.0 });

        let bounds = Circle::around(points.iter().map(|&point| Circle::new(frame.place(point), 0.01)));
        frame.centre += bounds.centre.as_dvec2() / frame.scale;
        frame.scale /= f64::from(bounds.radius);

        let places: Vec<Vec2> = points.iter().map(|&point| frame.place(point)).collect();
        let mean = places.iter().sum::<Vec2>() / places.len() as f32;
        let distances = places.iter().map(|place| place.distance(mean)).collect();
        frame.bulk = (1.6 * quantile::<f32>(distances, 0.8)).clamp(0.2, 1.0);
        frame
    }

    /// The frame in which a circle of this one's layout is the unit circle.
    pub(crate) fn within(self, circle: Circle) -> Self {
        let centre = self.centre + circle.centre.as_dvec2() / self.scale;
        Self { centre, scale: self.scale / f64::from(circle.radius), bulk: 1.0, ..self }
    }

    /// This frame or, if a length of the file is more than 1 in it, a wider one in which it is 1.
    pub(crate) fn holding_length(self, length: f64) -> Self {
        Self { scale: self.scale.min(length.recip()), ..self }
    }

    /// A length of the file as one of the layout.
    pub(crate) fn length_of(&self, length: f64) -> f64 {
        length * self.scale
    }

    /// Its projection and its numbers, for storing.
    pub fn parts(&self) -> (Option<Projection>, [f64; 6]) {
        let Self { projection, middle_degrees: middle, centre, scale, bulk } = *self;
        (projection, [middle.x, middle.y, centre.x, centre.y, scale, bulk.into()])
    }

    /// The frame that has these [`Frame::parts`].
    pub fn from_parts(projection: Option<Projection>, [east, north, x, y, scale, bulk]: [f64; 6]) -> Self {
        let (middle_degrees, centre) = (DVec2::new(east, north), DVec2::new(x, y));
        Self { projection, middle_degrees, centre, scale, bulk: (bulk as f32).clamp(0.2, 1.0) }
    }

    /// Flat coordinates in which one unit is a degree of latitude at the middle of the data.
    fn project(&self, point: DVec2) -> DVec2 {
        let Some(projection) = self.projection else { return point };
        let east = (point.x - self.middle_degrees.x + 180.0).rem_euclid(360.0) - 180.0;
        let narrowing = self.middle_degrees.y.to_radians().cos().max(0.05);
        let north = match projection {
            Projection::Equirectangular => point.y,
            Projection::Mercator => {
                let latitude = point.y.clamp(-MERCATOR_LIMIT_DEGREES, MERCATOR_LIMIT_DEGREES).to_radians();
                latitude.tan().asinh().to_degrees() * narrowing
            }
        };
        DVec2::new(east * narrowing, north)
    }

    /// Where coordinates of the file, x before y and longitude before latitude, are in the layout.
    pub fn place(&self, point: DVec2) -> Vec2 {
        ((self.project(point) - self.centre) * self.scale).as_vec2()
    }

    /// The lower left and upper right corner in the layout of a box of the file's coordinates.
    pub fn place_box(&self, low: DVec2, high: DVec2) -> [Vec2; 2] {
        if self.projection.is_none() {
            return [self.place(low), self.place(high)];
        }
        // Measured from its middle, a box may cross the meridian at which the map is cut.
        let width = if high.x > low.x { high.x - low.x } else { high.x - low.x + 360.0 };
        let middle = low.x + width / 2.0;
        let half = Vec2::X * (self.per_degree_east() * width / 2.0) as f32;
        [self.place(low.with_x(middle)) - half, self.place(high.with_x(middle)) + half]
    }

    /// The length in the layout of a degree of longitude.
    fn per_degree_east(&self) -> f64 {
        self.project(DVec2::new(self.middle_degrees.x + 1.0, 0.0)).x * self.scale
    }

    /// Where the map is cut open, if it is one of the globe.
    pub fn antimeridian(&self) -> Option<Antimeridian> {
        let side = |degrees: f64| (degrees * self.per_degree_east() - self.centre.x * self.scale) as f32;
        self.is_geographic().then(|| Antimeridian { west: side(-180.0), east: side(180.0) })
    }

    /// The longitude of that cut, from -180 to 180.
    pub fn cut_degrees(&self) -> f64 {
        self.middle_degrees.x.rem_euclid(360.0) - 180.0
    }

    /// Whether coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.projection.is_some()
    }

    /// The radius of the part of the layout that holds most nodes. Outliers make it less than 1.
    pub fn bulk_radius(&self) -> f32 {
        self.bulk
    }

    /// The length in the layout of one unit of the file, or of one degree of latitude.
    pub fn unit_length(&self) -> f32 {
        self.scale as f32
    }
}
