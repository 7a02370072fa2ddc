//! The height, the slope and the light at a point of the land.

use glam::{Vec2, Vec3};
use orograph_draw::{smoothstep, world_from_plane};

use crate::mounds::MoundSample;
use crate::terrain::Terrain;

impl Terrain {
    /// The height of the land or the water.
    pub fn height_at(&self, point: Vec2) -> f32 {
        self.mounds_at(point, 0.0).height
    }

    /// The height without the mounds that reach less far than `grain`.
    pub fn height_seen_at(&self, point: Vec2, grain: f32) -> f32 {
        self.mounds_at(point, grain).height
    }

    /// The height without the mounds, which is much quicker to find and never higher.
    #[inline]
    pub fn broad_height_at(&self, point: Vec2) -> f32 {
        self.footing_at(point).0
    }

    /// A smooth height that clears the hills.
    pub fn max_height_at(&self, point: Vec2) -> f32 {
        self.max_height.smooth_at(point) * self.peak_height
    }

    /// The broad height, and what multiplies the mounds there: they flatten towards the shore.
    #[inline]
    pub(super) fn footing_at(&self, point: Vec2) -> (f32, f32) {
        let level = self.levels.smooth_at(point).max(0.0);
        (level * self.peak_height, self.mound_scale * smoothstep(0.0, 0.04, level))
    }

    /// The mounds that reach farther than `grain`, with the broad height added to theirs.
    pub(crate) fn mounds_at(&self, point: Vec2, grain: f32) -> MoundSample {
        let (broad, scale) = self.footing_at(point);
        let mounds_here = if scale > 0.0 { self.mounds.at(point, grain) } else { MoundSample::default() };
        MoundSample {
            height: broad + mounds_here.height * scale,
            slope: mounds_here.slope * scale,
            prominence: mounds_here.prominence * scale.min(1.0),
        }
    }

    /// The upward normal of the surface, without the mounds that reach less far than `grain`.
    pub fn normal_at(&self, point: Vec2, grain: f32) -> Vec3 {
        let step = self.levels.cell();
        let rise = |way: Vec2| {
            (self.broad_height_at(point + way * step) - self.broad_height_at(point - way * step))
                / (2.0 * step)
        };
        world_from_plane(-Vec2::new(rise(Vec2::X), rise(Vec2::Y)) - self.mounds_at(point, grain).slope, 1.0)
            .normalize()
    }

    /// The level of the land or the sea bed, as smooth as the surface is drawn.
    pub fn level_at(&self, point: Vec2) -> f32 {
        self.levels.smooth_at(point)
    }

    /// How much of the sun, and how much of the sky, reaches a point.
    pub(crate) fn light_at(&self, point: Vec2) -> Vec2 {
        let side = self.levels.side();
        let place = self.levels.place(point).clamp(Vec2::ZERO, Vec2::splat(side as f32 - 1.001));
        let (first, share) = (place.y as usize * side + place.x as usize, place.fract());
        let light = |index: usize| {
            Vec2::new(
                f32::from(self.sunlight[index]) / 255.0,
                half::f16::from_bits(self.surface[index][3]).to_f32(),
            )
        };
        let row = |first: usize| light(first).lerp(light(first + 1), share.x);
        row(first).lerp(row(first + side), share.y)
    }
}
