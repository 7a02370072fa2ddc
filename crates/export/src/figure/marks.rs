//! Nodes and edges. Marks of one style share a group, and lines a path, which keeps a figure small.

use std::collections::BTreeMap;
use std::fmt::Write;

use glam::Vec2;
use orograph_draw::{Dot, Rgb, TieLine, Trace};
use orograph_scene::{Frame, Highlight};

use super::ink::thin_crowds;
use super::{Sheet, short};

/// The lines of one path do not add up where they cross, so each path takes only a few, from far apart.
const LINES_PER_PATH: usize = 24;
/// Fainter lines would be rounded away. Fewer are drawn instead, at this opacity.
const FAINTEST: f32 = 0.04;

/// An opacity as one of a few steps that the eye cannot tell apart.
fn stepped(opacity: f32) -> u32 {
    (100.0 * 1.25f32.powf(opacity.log(1.25).round())).round().min(100.0) as u32
}

impl Sheet<'_> {
    pub(super) fn marks(&mut self, frame: &Frame) {
        let (scene, camera, palette, drawing) = (self.scene, self.camera, self.palette.clone(), frame.list());
        let gain = if palette.edges_glow {
            2.5
        } else if self.has_relief {
            0.8
        } else {
            1.4
        };
        let (exposure, lit) =
            (frame.exposure.map(|exposure| exposure * palette.edge_strength * gain), &drawing.lit);
        let lines = r#"fill="none" stroke-linecap="round""#;
        // The screen blends light, and SVG blends sRGB, in which dark lines cover far more.
        let mut traces = Vec::from_iter(drawing.marks.traces(&camera, scene.content.dim, exposure, &palette));
        if exposure.is_some() && !palette.edges_glow {
            traces.iter_mut().for_each(|trace| trace.opacity = 1.0 - (1.0 - trace.opacity).powf(0.45));
            thin_crowds(&mut traces, scene.settings.edges.strength, &camera);
        }
        let dots = Vec::from_iter(drawing.marks.dots(&camera, scene.content.dim));
        if drawing.is_deep {
            self.layer("surfaces", "", |sheet| sheet.drawing(drawing, dots));
        } else if drawing.curves_are_edges {
            self.layer("edges", "", |sheet| sheet.drawing(drawing, Vec::new()));
            self.layer("nodes", "", |sheet| {
                sheet.spheres(&drawing.spheres);
                sheet.dots(dots.into_iter());
            });
        } else {
            if drawing.has_shapes() {
                self.layer(
                    if drawing.rectangles.is_empty() { "surfaces" } else { "clusters" },
                    "",
                    |sheet| sheet.drawing(drawing, Vec::new()),
                );
            }
            self.layer("edges", lines, |sheet| sheet.lines(traces.into_iter()));
            self.layer("nodes", "", |sheet| sheet.dots(dots.into_iter()));
        }
        if !drawing.ties.is_empty() {
            self.layer("ties", r#"stroke-linejoin="round" paint-order="stroke""#, |sheet| {
                drawing.ties.iter().for_each(|tie| sheet.tie(tie))
            });
        }
        if !lit.sprites.is_empty() || !lit.strokes.is_empty() {
            self.layer("lit-edges", lines, |sheet| sheet.lines(lit.traces(&camera, 0.0, None, &palette)));
            self.layer("lit-nodes", "", |sheet| sheet.dots(lit.dots(&camera, 0.0)));
        }
    }

    fn tie(&mut self, tie: &TieLine) {
        let points = Vec::from_iter(
            tie.outline(&self.camera).iter().map(|at| format!("{} {}", short(at.x), short(at.y))),
        );
        let ([fill, casing], width) = (tie.colors, 2.0 * TieLine::CASING_PT * self.camera.pixels_per_point);
        if !points.is_empty() {
            self.write(format_args!(r#"<path fill="{fill}" stroke="{casing}" stroke-width="{width:.2}" opacity="{:.2}" d="M{}z"/>"#, tie.opacity, points.join(" ")));
        }
    }

    fn lines(&mut self, traces: impl Iterator<Item = Trace>) {
        // Faint ones first, and of equals the wide ones, as the casing of a path is.
        let mut styles: BTreeMap<(u32, std::cmp::Reverse<u32>, Rgb), Vec<String>> = BTreeMap::new();
        let mut owed = 0.0;
        for Trace { ends: [from, to], width_pt, color, opacity, has_arrowhead, shift_pt, loop_px, .. } in
            traces
        {
            let Some([(_, start), (_, end)]) = self.camera.part_in_view(from, to) else { continue };
            owed += (opacity / FAINTEST).min(1.0);
            if owed < 1.0 {
                continue;
            }
            owed -= 1.0;
            let (width, way) = (width_pt * self.camera.pixels_per_point, end - start);
            let start = start + way.normalize_or_zero().perp() * shift_pt * self.camera.pixels_per_point;
            let mut path = match loop_px {
                Some((centre, radius)) => {
                    let (arc, across) = (format!("a{0} {0} 0 1 0", short(radius)), short(2.0 * radius));
                    format!(
                        "M{} {}{arc} {across} 0{arc} -{across} 0",
                        short(centre.x - radius),
                        short(centre.y)
                    )
                }
                None => format!("M{} {}l{} {}", short(start.x), short(start.y), short(way.x), short(way.y)),
            };
            let barb = 1.8 * self.camera.pixels_per_point + 0.9 * width;
            if has_arrowhead && way.length() > 14.0 * barb && opacity > 0.15 {
                let [left, right] =
                    [2.7, -2.7].map(|turn| Vec2::from_angle(turn).rotate(way.normalize()) * 2.2 * barb);
                let first = start + 0.58 * way + left;
                _ = write!(
                    path,
                    "M{} {}l{} {} {} {}",
                    short(first.x),
                    short(first.y),
                    short(-left.x),
                    short(-left.y),
                    short(right.x),
                    short(right.y)
                );
            }
            styles
                .entry((
                    stepped(opacity.max(FAINTEST)),
                    std::cmp::Reverse((4.0 * width).round().max(1.0) as u32),
                    color,
                ))
                .or_default()
                .push(path);
        }
        for ((opacity, std::cmp::Reverse(width), color), lines) in styles {
            self.write(format_args!(
                r#"<g stroke="{color}" stroke-opacity="{}" stroke-width="{}">"#,
                opacity as f32 / 100.0,
                width as f32 / 4.0
            ));
            let paths = if opacity == 100 {
                lines.len().div_ceil(2000)
            } else {
                lines.len().div_ceil(LINES_PER_PATH).max(lines.len().min(32))
            };
            for first in 0..paths {
                self.write(format_args!(
                    r#"<path d="{}"/>"#,
                    lines[first..].iter().step_by(paths).map(String::as_str).collect::<String>()
                ));
            }
            self.write(format_args!("</g>"));
        }
    }

    pub(super) fn dots(&mut self, dots: impl Iterator<Item = Dot>) {
        let (mut styles, point) = (BTreeMap::<_, String>::new(), self.camera.pixels_per_point);
        for Dot { at, radius_px, color, opacity, is_ring, has_halo, .. } in
            dots.filter(|dot| dot.opacity > FAINTEST)
        {
            let margin = Vec2::splat(2.0 * radius_px);
            let Some(at) =
                self.camera.project(at).filter(|at| at.clamp(-margin, self.camera.size_px + margin) == *at)
            else {
                continue;
            };
            let rim = match () {
                () if has_halo || is_ring => 0.5 * radius_px,
                () => f32::from(radius_px > 2.0 * point) * 0.6 * point,
            };
            let circles = styles
                .entry((has_halo, stepped(opacity), is_ring, color, (4.0 * rim).round() as u32))
                .or_default();
            _ = writeln!(
                circles,
                r#"<circle cx="{}" cy="{}" r="{}"/>"#,
                short(at.x),
                short(at.y),
                short(radius_px * if is_ring { 0.75 } else { 1.0 })
            );
        }
        for ((has_halo, opacity, is_ring, color, rim), circles) in styles {
            let dark = color.mix(Rgb::hex(0), 0.45);
            let (fill, stroke) = if is_ring {
                (Rgb::hex(0xf6f6f6), color)
            } else {
                (color, if has_halo { Highlight::ACCENT } else { dark })
            };
            let (opacity, width) = (opacity as f32 / 100.0, rim as f32 / 4.0);
            self.write(format_args!(
                "<g fill=\"{fill}\" fill-opacity=\"{opacity}\" stroke=\"{stroke}\" stroke-opacity=\"{opacity}\" stroke-width=\"{width}\">\n{circles}</g>"
            ));
        }
    }
}
