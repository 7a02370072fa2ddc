//! Spheres that intersect. Two whose middles are equally near meet along a straight line of the picture, so each
//! is a circle, clipped by such a line for every earlier one that it overlaps.

use std::collections::BTreeSet;

use glam::Vec2;
use orograph_draw::{Rgb, ShadedSphere};

use super::{Sheet, short};

impl Sheet<'_> {
    pub(super) fn spheres(&mut self, spheres: &[ShadedSphere]) {
        let camera = self.camera;
        let is_seen = |&(at, radius, _): &(Vec2, f32, Rgb)| {
            radius > 0.0 && at.clamp(Vec2::ZERO, camera.size_px).distance(at) < radius
        };
        let mut discs = Vec::from_iter(
            spheres
                .iter()
                .filter_map(|sphere| Some((camera.project(sphere.at)?, sphere.radius_px, sphere.color)))
                .filter(is_seen),
        );
        for color in BTreeSet::from_iter(discs.iter().map(|disc| disc.2)) {
            let [light, dark] = [color.mix(Rgb::hex(0xffffff), 0.4), color.mix(Rgb::hex(0), 0.42)];
            self.write(format_args!(
                r#"<radialGradient id="o{:x}" cx="0.42" cy="0.4" r="0.64" fx="0.36" fy="0.32"><stop offset="0" stop-color="{light}"/><stop offset="0.4" stop-color="{color}"/><stop offset="1" stop-color="{dark}"/></radialGradient>"#,
                color.packed(0.0)
            ));
        }
        // From left to right, the earlier ones that a disc can overlap are those that have not ended yet.
        discs.sort_by(|a, b| (a.0.x - a.1).total_cmp(&(b.0.x - b.1)));
        let mut earlier: Vec<(Vec2, f32)> = Vec::new();
        for (number, (at, radius, color)) in discs.into_iter().enumerate() {
            earlier.retain(|&(other, reach)| other.x + reach > at.x - radius);
            let square = Vec::from(
                [Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::ONE, Vec2::new(-1.0, 1.0)]
                    .map(|corner| corner * (radius + 1.0)),
            );
            let overlapping = earlier.iter().filter(|(other, reach)| other.distance(at) < radius + reach);
            let cell = overlapping.fold(square.clone(), |cell, &(other, reach)| {
                clipped(
                    &cell,
                    other - at,
                    (at.distance_squared(other) + radius * radius - reach * reach) / 2.0,
                )
            });
            if cell.len() < 3 {
                continue;
            }
            earlier.push((at, radius));
            let mut clip = String::new();
            if cell != square {
                let points = Vec::from_iter(
                    cell.iter()
                        .map(|&corner| format!("{},{}", short(at.x + corner.x), short(at.y + corner.y))),
                );
                self.write(format_args!(
                    r#"<clipPath id="k{number}"><polygon points="{}"/></clipPath>"#,
                    points.join(" ")
                ));
                clip = format!(r#" clip-path="url(#k{number})""#);
            }
            self.write(format_args!(
                r#"<circle cx="{}" cy="{}" r="{}" fill="url(#o{:x})"{clip}/>"#,
                short(at.x),
                short(at.y),
                short(radius),
                color.packed(0.0)
            ));
        }
    }
}

/// The part of a convex polygon whose product with `way` is less than `limit`.
fn clipped(polygon: &[Vec2], way: Vec2, limit: f32) -> Vec<Vec2> {
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let kept = |(&from, &to): (&Vec2, &Vec2)| {
        let [start, end] = [from, to].map(|corner| corner.dot(way) - limit);
        [
            (start < 0.0).then_some(from),
            ((start < 0.0) != (end < 0.0)).then(|| from.lerp(to, start / (start - end))),
        ]
    };
    sides.flat_map(kept).flatten().collect()
}
