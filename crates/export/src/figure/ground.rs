//! What lies under the marks: a plain ground or shaded relief with contours, and the borders of clusters.

use std::fmt::Write;

use contour::ContourBuilder;
use glam::Vec2;
use orograph_draw::shader_constants::{CONTOURS_PER_PEAK, INDEX_CONTOUR};
use orograph_draw::{Rgb, world_from_plane};
use orograph_graph::Hierarchy;
use orograph_heightfield::Terrain;
use orograph_layout::Region;
use orograph_scene::Backdrop;
use rayon::prelude::*;

use super::{Sheet, short};
use crate::{ExportError, FINE, encoded, making};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

/// Relief is smooth, and needs no more pixels than this.
const MOST_RELIEF_PIXELS: f32 = 12e6;
/// The spacing of the samples that contours are traced through, and the least radius of a circle, in points.
const CONTOUR_STEP: f32 = 2.0;
const LEAST_CIRCLE: f32 = 2.5;

impl Sheet<'_> {
    pub(super) fn ground(&mut self) -> Result<(), ExportError> {
        let (Vec2 { x: width, y: height }, is_transparent) =
            (self.camera.size_px, self.scene.settings.figure.transparent);
        if let Some(painter) = self.scene.view_context().ground_painter().filter(|_| self.has_relief) {
            let scale = (MOST_RELIEF_PIXELS / (width * height)).sqrt().min(1.0);
            let size = (self.camera.size_px * scale).ceil();
            let pixels = painter
                .picture(size.as_uvec2().into(), |pixel| self.point_at(pixel / size * self.camera.size_px));
            let (bytes, kind) = encoded(pixels, size.as_uvec2().into(), is_transparent, FINE)?;
            let data = STANDARD.encode(bytes);
            self.write(format_args!(r#"<image id="relief" width="{width}" height="{height}" preserveAspectRatio="none" xlink:href="data:{kind};base64,{data}"/>"#));
            self.contours(painter.terrain)?;
        } else if !is_transparent {
            let color = self.palette.haze;
            self.write(format_args!(
                r#"<rect id="ground" width="{width}" height="{height}" fill="{color}"/>"#
            ));
        }
        if self.scene.map.layout.is_nested()
            && self.scene.content.ground.backdrop == Backdrop::Land
            && !self.scene.content.look.outlines
        {
            self.layer("clusters", "", Self::borders);
        }
        Ok(())
    }

    fn contours(&mut self, terrain: &Terrain) -> Result<(), ExportError> {
        // The grid reaches past the figure, since the library closes every line along its border.
        let step = CONTOUR_STEP * self.camera.pixels_per_point;
        let (origin, [columns, rows]) =
            (-2.0 * step, (self.camera.size_px / step + 5.0).to_array().map(|count| count as usize));
        let level = |index: usize| {
            terrain.level_at(self.point_at(
                (Vec2::new((index % columns) as f32, (index / columns) as f32) + 0.5) * step + origin,
            ))
        };
        let levels: Vec<f32> = (0..columns * rows).into_par_iter().map(level).collect();
        let builder = ContourBuilder::new(columns, rows, true)
            .x_origin(origin)
            .y_origin(origin)
            .x_step(step)
            .y_step(step);
        let path = |number: u32| {
            let mut path = String::new();
            for line in builder
                .lines(&levels, &[number as f32 / CONTOURS_PER_PEAK as f32])
                .map_err(making)?
                .iter()
                .flat_map(|line| line.geometry())
            {
                let points = Vec::from_iter(line.coords().map(|at| Vec2::new(at.x, at.y)));
                // Points that hardly leave the straight way are left out.
                let mut last = Vec2::NAN;
                for (place, &at) in points.iter().enumerate().filter(|_| points.len() > 6) {
                    let is_straight = points.get(place + 1).is_some_and(|&next| {
                        (next - last).normalize().perp_dot(at - last).abs() < 0.04 * step
                    });
                    if !is_straight {
                        _ = write!(
                            path,
                            "{}{} {}",
                            if place == 0 { "M" } else { " " },
                            short(at.x),
                            short(at.y)
                        );
                        last = at;
                    }
                }
            }
            Ok(path)
        };
        let paths =
            (0..CONTOURS_PER_PEAK).into_par_iter().map(path).collect::<Result<Vec<_>, ExportError>>()?;
        let (point, opacity) = (self.camera.pixels_per_point, 0.3 * (1.0 - 0.6 * self.scene.content.dim));
        self.layer(
            "contours",
            &format!(
                r#"fill="none" stroke="{}" stroke-opacity="{opacity:.2}" stroke-linejoin="round""#,
                self.palette.line
            ),
            |sheet| {
                for (number, path) in paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
                    sheet.write(format_args!(
                        r#"<path stroke-width="{:.2}" d="{path}"/>"#,
                        point
                            * if (number as u32).is_multiple_of(INDEX_CONTOUR) && number > 0 {
                                0.8
                            } else {
                                0.4
                            }
                    ));
                }
            },
        );
        Ok(())
    }

    /// The border of every region that is in view and large enough, outer ones first.
    fn borders(&mut self) {
        let (scene, camera) = (self.scene, self.camera);
        // Small circles would be lost among contours.
        let least = if self.has_relief { 8.0 * LEAST_CIRCLE } else { LEAST_CIRCLE };
        let (hierarchy, mut waiting) = (&scene.map.hierarchy, vec![Hierarchy::ROOT]);
        while let Some(parent) = waiting.pop() {
            for number in hierarchy.cluster(parent).children.clone() {
                let (circle, depth) =
                    (scene.map.layout.circles[number as usize], hierarchy.cluster(number).depth as f32);
                let middle = world_from_plane(circle.centre, 0.0);
                let radius = circle.radius * camera.pixels_per_unit(middle);
                let is_drawn = radius >= least * camera.pixels_per_point
                    && camera.may_see(middle, circle.radius)
                    && !scene.graph_context().shown_in(number).is_empty();
                let Some(at) = camera.project(middle).filter(|_| is_drawn) else { continue };
                // Where colour means something else, the circles have none.
                let is_tinted = scene.settings.nodes.color == "cluster";
                let color = if is_tinted {
                    scene.content.nodes.cluster_colors[number as usize]
                } else {
                    Rgb::hex(0x999999)
                };
                let presence = 1.0 - 0.6 * scene.content.dim;
                let (line, fill) = if self.has_relief {
                    (color.mix(self.palette.line, 0.45), 0.0)
                } else {
                    (color.mix(self.palette.line, 0.25), 0.06 + 0.06 / depth)
                };
                let (shape, width_pt) = match scene.map.layout.region(number) {
                    Region::Circle(_) => (
                        format!(r#"circle cx="{}" cy="{}" r="{}""#, short(at.x), short(at.y), short(radius)),
                        0.4 + 0.6 / depth,
                    ),
                    region => {
                        let points = region
                            .outline((2.0 * radius / camera.pixels_per_point).clamp(12.0, 4000.0) as u32);
                        let points = points
                            .into_iter()
                            .filter_map(|point| camera.project(world_from_plane(point, 0.0)));
                        let points =
                            Vec::from_iter(points.map(|at| format!("{},{}", short(at.x), short(at.y))));
                        (
                            format!(r#"polygon points="{}" stroke-linejoin="round""#, points.join(" ")),
                            0.3 + 1.2 / (depth * depth),
                        )
                    }
                };
                self.write(format_args!(
                    r#"<{shape} fill="{color}" fill-opacity="{:.2}" stroke="{line}" stroke-opacity="{:.2}" stroke-width="{:.2}"/>"#,
                    fill * presence, (0.35 + 0.45 / depth) * presence, width_pt * camera.pixels_per_point,
                ));
                waiting.push(number);
            }
        }
    }
}
