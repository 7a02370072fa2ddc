//! The line of a tie between two regions: of one width on screen, with a casing, and with round or pointed ends.

use glam::{Vec2, Vec3};

use crate::camera::projection::Camera;
use crate::color::Rgb;
use std::sync::Arc;

/// A line over all marks, drawn as a map draws a trunk road.
#[derive(Debug, Clone, PartialEq)]
pub struct TieLine {
    /// The clusters that it joins.
    pub ends: [u32; 2],
    /// The summed weight of its edges, relative to the median one.
    pub weight: f32,
    /// Its middle line in the world.
    pub points: Arc<[Vec3]>,
    /// Its width without the casing.
    pub width_pt: f32,
    /// Whether its start and its end have an arrowhead.
    pub arrowheads: [bool; 2],
    /// Its colour, and that of its casing.
    pub colors: [Rgb; 2],
    /// From 0 to 1.
    pub opacity: f32,
    /// Whether it shows only while one of its regions is pointed at.
    pub is_transient: bool,
}

impl TieLine {
    /// The width of the casing.
    pub const CASING_PT: f32 = 0.8;

    /// Its middle line on screen, as far as that is in front of the camera and near the picture.
    pub fn path(&self, camera: &Camera) -> Vec<Vec2> {
        let project =
            |&point: &Vec3| camera.project(point).filter(|at| (*at / camera.size_px).length() < 8.0);
        let pixels = self.points.iter().map(project).skip_while(Option::is_none);
        let mut path = Vec::from_iter(pixels.map_while(|pixel| pixel));
        path.dedup_by(|a, b| a.distance(*b) < 0.1);
        path
    }

    /// Its outline on screen: down one side, and back up the other. The points that are equally far from the start and from the
    /// end of the list face each other.
    pub fn outline(&self, camera: &Camera) -> Vec<Vec2> {
        let (path, point) = (self.path(camera), camera.pixels_per_point);
        let mut travelled = vec![0.0];
        path.array_windows()
            .for_each(|[from, to]| travelled.push(travelled[travelled.len() - 1] + from.distance(*to)));
        let length = travelled[travelled.len() - 1];
        if length < 2.0 * point {
            return Vec::new();
        }
        let at = |distance: f32| {
            let next = travelled.partition_point(|&own| own < distance).clamp(1, path.len() - 1);
            path[next - 1]
                .lerp(path[next], (distance - travelled[next - 1]) / (travelled[next] - travelled[next - 1]))
        };
        let half = (0.5 * self.width_pt * point).min(0.14 * length);
        let head = (2.2 * half + 4.0 * point).min(0.32 * length);
        // From the tip inwards, how far along each point of an end is, and how far aside.
        let profile = |is_pointed: bool| match is_pointed {
            true => [(0.0, 0.4 * point), (head, half + 0.34 * head), (head, half)],
            false => [(0.0, 0.45 * half), (0.4 * half, 0.87 * half), (half, half)],
        };
        let [start, end] = self.arrowheads.map(profile);
        let (first, last) = (start[2].0, length - end[2].0);
        let across = |from: f32, to: f32| (at(to) - at(from)).normalize_or_zero().perp();
        let cap = |tip: f32, base: f32, (along, aside): (f32, f32)| {
            (at(tip).move_towards(at(base), along), across(tip.min(base), tip.max(base)) * aside)
        };
        let between =
            travelled.array_windows().filter(|&&[_, own, _]| own > first + half && own < last - half);
        let stations = Vec::from_iter(
            (start.into_iter().map(|station| cap(0.0, first, station)))
                .chain(between.map(|&[before, own, after]| (at(own), across(before, after) * half)))
                .chain(end.into_iter().rev().map(|station| cap(length, last, station))),
        );
        let back = stations.iter().rev().map(|(middle, aside)| middle - aside);
        stations.iter().map(|(middle, aside)| middle + aside).chain(back).collect()
    }
}
