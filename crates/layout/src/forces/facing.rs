//! The rotation or reflection about the origin that brings bodies nearest to their anchors.

use std::ops::Mul;

use glam::{Mat2, Mat3, Vec2, Vec3};

use super::Anchor;
use crate::Point;

pub trait Facing: Point {
    type Turn: Copy + Mul<Self, Output = Self>;

    fn facing(anchors: &[Anchor<Self>], position_of: impl Fn(usize) -> Self) -> Self::Turn;
}

impl Facing for Vec2 {
    type Turn = Mat2;

    fn facing(anchors: &[Anchor<Self>], position_of: impl Fn(usize) -> Self) -> Mat2 {
        let fit = |mirror: Vec2| {
            let agreement = |anchor: &Anchor<Self>| {
                let position = position_of(anchor.body as usize) * mirror;
                Vec2::new(position.dot(anchor.at), position.perp_dot(anchor.at)) * anchor.weight
            };
            (anchors.iter().map(agreement).sum::<Vec2>(), mirror)
        };
        let (plain, mirrored) = (fit(Vec2::ONE), fit(Vec2::new(1.0, -1.0)));
        let (turn, mirror) =
            if mirrored.0.length_squared() > plain.0.length_squared() { mirrored } else { plain };
        turn.try_normalize()
            .map_or(Mat2::IDENTITY, |turn| Mat2::from_cols(turn, turn.perp()) * Mat2::from_diagonal(mirror))
    }
}

impl Facing for Vec3 {
    type Turn = Mat3;

    /// The orthogonal factor of the covariance, by Newton's iteration for the polar decomposition.
    fn facing(anchors: &[Anchor<Self>], position_of: impl Fn(usize) -> Self) -> Mat3 {
        let agreement = |anchor: &Anchor<Self>| {
            let [x, y, z] =
                position_of(anchor.body as usize).to_array().map(|at| anchor.at * at * anchor.weight);
            Mat3::from_cols(x, y, z)
        };
        let covariance: Mat3 = anchors.iter().map(agreement).sum();
        let largest = covariance.abs().to_cols_array().into_iter().fold(f32::MIN_POSITIVE, f32::max);
        // One or two anchors leave some axes free, and those stay as they are.
        let start = covariance / largest + Mat3::IDENTITY * 0.01;
        let turn = (0..20).fold(start, |turn, _| (turn + turn.inverse().transpose()) * 0.5);
        if (turn * turn.transpose()).abs_diff_eq(Mat3::IDENTITY, 1e-5) { turn } else { Mat3::IDENTITY }
    }
}
