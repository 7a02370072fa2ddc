//! A smooth bending of the plane, which turns the straight sides of cells into borders that look natural.
//!
//! It is a chain of shears, each along one direction and by a wave across that. A shear keeps areas and is undone by its
//! opposite, so the warp keeps pieces whole, apart and their size, and its inverse is exact and cheap enough for a shader.

use std::ops::{Add, Mul, Sub};

use fastrand::Rng;
use glam::Vec2;

use crate::Circle;

const LONGEST_WAVE: f32 = 0.95;
/// The ratio between one wavelength and the next.
const WAVE_STEP: f32 = 1.47;
/// The steepest slope of each wave.
const SLOPE: f32 = 0.4;
/// Waves go down to this many spacings of the nodes.
const SHORTEST_WAVE: f32 = 3.0;
const LEAST_SHEARS: usize = 9;
/// The radians from one shear to the next, so that no two shears nearly agree.
const TURN: f32 = 1.2;

/// Moves each point along one direction, by a wave across it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shear {
    /// The waves in a unit of x and of y.
    pub frequency: Vec2,
    /// The wave at the origin.
    pub phase: f32,
    /// The move for a [`wave`] of 1, as a multiple of the frequency turned by a right angle.
    pub amplitude: f32,
}

/// Two parabolas that are nearly a sine of period 1 and height 1/8. It has the same bits on every platform, and in every lane.
#[inline(always)]
pub(crate) fn wave<T>(turns: T, abs: impl Fn(T) -> T) -> T
where
    T: Copy + Sub<Output = T> + Mul<Output = T> + Add<f32, Output = T> + Mul<f32, Output = T>,
{
    // Adding this rounds to a whole number.
    const ROUNDER: f32 = 12_582_912.0;
    let offset = turns - ((turns + ROUNDER) + -ROUNDER);
    offset * (abs(offset) * -2.0 + 1.0)
}

impl Shear {
    /// The frequency, the phase and the amplitude, as files and shaders hold them.
    pub fn numbers(self) -> [f32; 4] {
        [self.frequency.x, self.frequency.y, self.phase, self.amplitude]
    }

    #[inline]
    fn shift(self, point: Vec2) -> Vec2 {
        self.frequency.perp() * self.amplitude * wave(point.dot(self.frequency) + self.phase, f32::abs)
    }
}

/// A bending of the plane that keeps areas. The default changes nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Warp {
    /// The shears that straighten the layout, in order: the shortest wave first.
    pub shears: Vec<Shear>,
}

impl Warp {
    /// The most shears of any warp.
    pub const MOST_SHEARS: usize = 16;

    /// A random one for a layout whose nodes are about `spacing` apart.
    pub(crate) fn new(spacing: f32, rng: &mut Rng) -> Self {
        let lengths = std::iter::successors(Some(LONGEST_WAVE), |length| Some(length / WAVE_STEP))
            .take(Self::MOST_SHEARS);
        let count =
            lengths.clone().take_while(|&length| length > SHORTEST_WAVE * spacing).count().max(LEAST_SHEARS);
        let first = rng.f32() * std::f32::consts::PI;
        let shear = |(number, length): (usize, f32)| Shear {
            frequency: Vec2::from_angle(first + TURN * number as f32) / length,
            phase: rng.f32(),
            amplitude: SLOPE * length * length,
        };
        let mut shears = Vec::from_iter(lengths.take(count).enumerate().map(shear));
        shears.reverse();
        Self { shears }
    }

    /// Takes a point of the straight plane into the layout.
    pub fn bend(&self, point: Vec2) -> Vec2 {
        self.shears.iter().rev().fold(point, |point, shear| point - shear.shift(point))
    }

    /// Takes a point of the layout into the straight plane.
    #[inline]
    pub fn straighten(&self, point: Vec2) -> Vec2 {
        self.shears.iter().fold(point, |point, shear| point + shear.shift(point))
    }

    /// [`Self::straighten`] for many points. Shear by shear, no point waits for its last result, which is several times as quick.
    pub fn straighten_all(&self, points: &mut [Vec2]) {
        for batch in points.chunks_mut(256) {
            self.shears
                .iter()
                .for_each(|shear| batch.iter_mut().for_each(|point| *point += shear.shift(*point)));
        }
    }

    /// [`Self::bend`] for many points, in the way of [`Self::straighten_all`].
    pub(crate) fn bend_all(&self, points: &mut [Vec2]) {
        self.shears
            .iter()
            .rev()
            .for_each(|shear| points.iter_mut().for_each(|point| *point -= shear.shift(*point)));
    }

    /// This warp in the coordinates in which `whole` is the unit circle.
    pub(crate) fn within(&self, whole: Circle) -> Self {
        let shear = |shear: &Shear| Shear {
            frequency: shear.frequency * whole.radius,
            phase: (shear.phase + whole.centre.dot(shear.frequency)).fract(),
            amplitude: shear.amplitude / (whole.radius * whole.radius),
        };
        Self { shears: self.shears.iter().map(shear).collect() }
    }
}
