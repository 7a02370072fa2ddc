//! What lets one piece of code lay out both the plane and space.

use std::fmt::Debug;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, IndexMut, Mul, MulAssign, Neg, Sub, SubAssign};

use glam::{Vec2, Vec3};

/// A point of the plane or of space. Its methods are those of the two vectors.
#[expect(missing_docs, reason = "they are the vectors' own")]
pub trait Point:
    Copy
    + Debug
    + Default
    + PartialEq
    + Send
    + Sync
    + Sum
    + IndexMut<usize, Output = f32>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<f32, Output = Self>
    + Div<f32, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign<f32>
{
    const AXES: usize;
    const ZERO: Self;

    fn splat(value: f32) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn length(self) -> f32;
    fn length_squared(self) -> f32;
    fn normalize_or_zero(self) -> Self;
    fn normalize_and_length(self) -> (Self, f32);
    fn clamp_length_max(self, most: f32) -> Self;
    fn max_position(self) -> usize;

    fn distance(self, other: Self) -> f32 {
        (self - other).length()
    }

    /// The point with these coordinates.
    #[inline(always)]
    fn from_fn(mut coordinate: impl FnMut(usize) -> f32) -> Self {
        let mut point = Self::ZERO;
        (0..Self::AXES).for_each(|axis| point[axis] = coordinate(axis));
        point
    }

    /// The lowest and the highest corner of the box around some points.
    #[inline]
    fn bounds(points: impl Iterator<Item = Self>) -> (Self, Self) {
        let empty = (Self::splat(f32::INFINITY), Self::splat(f32::NEG_INFINITY));
        points.fold(empty, |(low, high), at| (low.min(at), high.max(at)))
    }

    /// The side of a square or a cube that holds so much.
    fn side_of(content: f64) -> f64 {
        if Self::AXES == 2 { content.sqrt() } else { content.cbrt() }
    }
}

macro_rules! point {
    ($vector:ident, $axes:literal) => {
        impl Point for $vector {
            const AXES: usize = $axes;
            const ZERO: Self = $vector::ZERO;

            #[inline]
            fn splat(value: f32) -> Self {
                $vector::splat(value)
            }

            point! {
                min(other: Self) -> Self;
                max(other: Self) -> Self;
                length() -> f32;
                length_squared() -> f32;
                normalize_or_zero() -> Self;
                normalize_and_length() -> (Self, f32);
                clamp_length_max(most: f32) -> Self;
                max_position() -> usize;
            }
        }
    };
    ($($name:ident($($argument:ident: $kind:ty)?) -> $result:ty;)*) => {$(
        #[inline]
        fn $name(self $(, $argument: $kind)?) -> $result {
            self.$name($($argument)?)
        }
    )*};
}

point!(Vec2, 2);
point!(Vec3, 3);
