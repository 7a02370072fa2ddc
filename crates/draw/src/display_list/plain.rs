//! Dots and lines as plain values, for outputs that have no shader. What they look like mirrors the shaders.

use glam::{Vec2, Vec3};

use crate::camera::projection::Camera;
use crate::color::Rgb;
use crate::display_list::batch::Batch;
use crate::display_list::marks::{Sprite, Stroke, capped_radius_px, length_falloff};
use crate::look::palette::Palette;
use crate::shader_constants::{
    BYTE_SHIFT, HAS_HALO, HEAVY_LINK_FALLOFF, IS_DIMMED, IS_RING, LOOP_OPACITY, RADIUS_STEPS, STRONGEST_LINE,
};

/// A node or the ring of a closed cluster, as a camera sees it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dot {
    /// Where it is.
    pub at: Vec3,
    /// Its radius in the world.
    pub radius: f32,
    /// Its radius on screen.
    pub radius_px: f32,
    /// Its colour.
    pub color: Rgb,
    /// From 0 to 1.
    pub opacity: f32,
    /// Whether it stands for a closed cluster.
    pub is_ring: bool,
    /// Whether it is selected.
    pub has_halo: bool,
}

/// An edge or a link, as a camera sees it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Trace {
    /// Where it starts and ends.
    pub ends: [Vec3; 2],
    /// How far its middle rises above the straight line; its path is a parabola.
    pub lift: f32,
    /// Its width in points.
    pub width_pt: f32,
    /// Its colour.
    pub color: Rgb,
    /// From 0 to 1.
    pub opacity: f32,
    /// Whether it has a direction.
    pub has_arrowhead: bool,
    /// How far it keeps to its right on screen, in points.
    pub shift_pt: f32,
    /// Its middle and its radius in pixels, if it is a self-loop.
    pub loop_px: Option<(Vec2, f32)>,
}

fn unpacked(color: u32) -> (Rgb, f32) {
    let [red, green, blue, alpha] = color.to_le_bytes();
    (Rgb([red, green, blue]), f32::from(alpha) / 255.0)
}

impl Batch {
    /// Its dots, of which those that are not lit fade by `dim`. None is too small to show.
    pub fn dots(&self, camera: &Camera, dim: f32) -> impl Iterator<Item = Dot> {
        self.sprites.iter().map(move |sprite @ &Sprite { at, radius, color, flags }| {
            let (point, least_pt) =
                (camera.pixels_per_point, (flags >> BYTE_SHIFT & 255) as f32 / RADIUS_STEPS);
            let true_px = radius * camera.pixels_per_unit(at);
            Dot {
                at,
                radius,
                radius_px: capped_radius_px(true_px, point).max(least_pt.max(0.9) * point),
                color: unpacked(color).0,
                opacity: unpacked(color).1 * if sprite.is_dimmed() { 1.0 - dim } else { 1.0 },
                is_ring: flags & IS_RING != 0,
                has_halo: flags & HAS_HALO != 0,
            }
        })
    }

    /// Its lines. `exposure` is the opacity of a short edge, unless lines are solid.
    pub fn traces(
        &self,
        camera: &Camera,
        dim: f32,
        exposure: Option<f32>,
        palette: &Palette,
    ) -> impl Iterator<Item = Trace> {
        self.strokes.iter().map(
            move |stroke @ &Stroke { ends: [from, to], lift, width_pt, color, flags, .. }| {
                let length_pt = camera.length_pt(from, to);
                let in_view = camera.in_view(from).max(camera.in_view(to));
                let exposed = |exposure: f32| {
                    (exposure * stroke.strength() * length_falloff(length_pt) * in_view)
                        .max(if stroke.is_loop() { LOOP_OPACITY } else { 0.0 })
                        .min(STRONGEST_LINE * stroke.strength().max(1.0).powf(HEAVY_LINK_FALLOFF))
                };
                let (color, alpha) = if color == 0 { (palette.edge, 1.0) } else { unpacked(color) };
                let loop_px = stroke.loop_px(camera);
                let opacity = exposure.map_or(1.0, exposed)
                    * loop_px.map_or(f32::from(!stroke.is_loop()), |(.., presence)| presence)
                    * alpha
                    * if flags & IS_DIMMED != 0 { 1.0 - dim } else { 1.0 };
                Trace {
                    ends: [from, to],
                    lift,
                    width_pt,
                    color,
                    opacity,
                    has_arrowhead: stroke.has_arrowhead(),
                    shift_pt: stroke.shift_pt(length_pt),
                    loop_px: loop_px.map(|(centre, radius, _)| (centre, radius)),
                }
            },
        )
    }
}
