//! The scales at which a page's names, ties and edges are worked out, as a web map has zoom levels.

use glam::{Vec2, Vec3};
use orograph_draw::{Camera, CameraAngle, Pose};

/// The points to a unit of the world at level 0, where the whole land is a speck.
pub const LEAST_SCALE: f32 = 32.0;
pub const LEVELS_PER_OCTAVE: f32 = 3.0;

/// The zoom levels of a picture, which is measured in points.
#[derive(Clone, Copy)]
pub struct ZoomLevels {
    pub size_pt: Vec2,
    pub count: usize,
}

impl ZoomLevels {
    /// The levels down to a distance.
    pub fn new(size_pt: Vec2, nearest: f32) -> Self {
        let mut levels = Self { size_pt, count: 0 };
        levels.count = levels.level_at(nearest).ceil().max(1.0) as usize + 1;
        levels
    }

    pub fn scale(&self, level: usize) -> f32 {
        LEAST_SCALE * (level as f32 / LEVELS_PER_OCTAVE).exp2()
    }

    pub fn distance(&self, level: usize) -> f32 {
        self.focal_length_pt() / self.scale(level)
    }

    /// The level, with a fraction, of what lies at a distance.
    pub fn level_at(&self, distance: f32) -> f32 {
        LEVELS_PER_OCTAVE * (self.focal_length_pt() / distance / LEAST_SCALE).log2()
    }

    /// The usual oblique camera on a point.
    pub fn camera(&self, focus: Vec3, level: usize) -> Camera {
        Pose::new(focus, 0.0, CameraAngle::Overview.pitch(false), self.distance(level))
            .camera(self.size_pt, 1.0)
    }

    fn focal_length_pt(&self) -> f32 {
        self.size_pt.y / 2.0 / (Pose::FIELD_OF_VIEW / 2.0).tan()
    }
}
