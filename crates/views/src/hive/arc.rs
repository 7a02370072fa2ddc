//! The way of an edge between two axes, in polar coordinates: its angle runs evenly, and its radius eases, so that it
//! meets both axes squarely.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2, Vec3};
use orograph_draw::{Rect, smoothstep, world_from_plane};

const MOST_PIECES: f32 = 40.0;

/// The polar bounds of a view.
#[derive(Debug, Clone, Copy)]
pub struct Wedge {
    radii: [f32; 2],
    /// Unless it holds the middle.
    angles: Option<[f32; 2]>,
    /// The pixels to a unit.
    pub scale: f32,
}

impl Wedge {
    pub fn around((Rect { min, max }, scale): (Rect, f32)) -> Self {
        let (corners, nearest) =
            ([min, max, min.with_x(max.x), min.with_y(max.y)], Vec2::ZERO.clamp(min, max));
        let middle = min.midpoint(max);
        let turns = corners.map(|corner| middle.angle_to(corner)).into_iter();
        let angles = [turns.clone().fold(PI, f32::min), turns.fold(-PI, f32::max)]
            .map(|turn| middle.to_angle() + turn);
        Self {
            radii: [nearest.length(), corners.map(Vec2::length).into_iter().fold(0.0, f32::max)],
            angles: (nearest != Vec2::ZERO).then_some(angles),
            scale,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PolarArc {
    pub angles: [f32; 2],
    pub radii: [f32; 2],
}

impl PolarArc {
    fn radius_at(&self, share: f32) -> f32 {
        self.radii[0].lerp(self.radii[1], smoothstep(0.0, 1.0, share))
    }

    /// The shares between which it may be in a view, if its radius is off by up to `margin`.
    pub fn part_in(&self, wedge: &Wedge, margin: f32) -> Option<[f32; 2]> {
        let [from, to] = self.angles;
        let [start, end] = wedge.angles.map_or([0.0, 1.0], |bounds| {
            let turns = ((from.midpoint(to) - bounds[0].midpoint(bounds[1])) / TAU).round() * TAU;
            let [a, b] = bounds.map(|bound| ((bound + turns - from) / (to - from)).clamp(0.0, 1.0));
            [a.min(b), a.max(b)]
        });
        let [a, b] = [start, end].map(|share| self.radius_at(share));
        let is_seen = start < end && a.max(b) + margin > wedge.radii[0] && a.min(b) - margin < wedge.radii[1];
        is_seen.then_some([start, end])
    }

    /// How many pieces a part needs to look smooth.
    pub fn pieces(&self, [start, end]: [f32; 2], scale: f32) -> f32 {
        let (turn, [a, b]) = (self.angles[1] - self.angles[0], self.radii);
        let bend = turn * turn * a.max(b) + 5.0 * (a - b).abs();
        ((end - start) * (bend * scale / 4.0).sqrt()).ceil().clamp(2.0, MOST_PIECES)
    }

    /// The points of its part in a view.
    pub fn points(self, wedge: &Wedge) -> impl Iterator<Item = Vec3> {
        self.part_in(wedge, 0.0).into_iter().flat_map(move |part @ [start, end]| {
            let pieces = self.pieces(part, wedge.scale);
            let [first, last] = part.map(|share| self.angles[0].lerp(self.angles[1], share));
            let (mut way, turn) = (Vec2::from_angle(first), Vec2::from_angle((last - first) / pieces));
            (0..=pieces as u32).map(move |piece| {
                let at = way * self.radius_at(start.lerp(end, piece as f32 / pieces));
                way = turn.rotate(way);
                world_from_plane(at, 0.0)
            })
        })
    }
}
