//! The colour of the ground without a GPU, for flat figures, the textures of models and the minimap.
//! It follows the shader of the ground, less the grain that is finer than the heightfield.

use glam::{Vec2, Vec3, Vec4};
use orograph_draw::shader_constants::{
    BEACH_FROM, BEACH_TO, DIM_FADING, DIM_GREYING, GLARE_FROM, GLARE_RANGE, OPEN_SEA, PEAK_FROM, PEAK_PALING,
    ROCK_FROM, ROCK_SHIFT, ROCK_TO, SHADOW_LIGHT, SKY_FLOOR, SKY_GAIN, SKY_X, SKY_Z, SUN_GAIN, SUN_WRAP,
    TINT_BRIGHTENING,
};
use orograph_draw::{Look, Rgb, smoothstep};
use orograph_lod::GraphContext;
use rayon::prelude::*;

use crate::borders::Borders;
use crate::image_overlay::ImageOverlay;
use crate::lighting::SUN;
use crate::terrain::Terrain;

/// Paints the ground as seen from straight above.
#[derive(Clone, Copy)]
pub struct GroundPainter<'a> {
    /// The land.
    pub terrain: &'a Terrain,
    /// The clusters that may tint it.
    pub context: GraphContext<'a>,
    /// The colour of each cluster.
    pub cluster_colors: &'a [Rgb],
    /// The borders of the clusters.
    pub borders: &'a Borders,
    /// Whether those are painted in. A figure draws its own.
    pub has_border_lines: bool,
    /// The paint.
    pub look: &'a Look,
    /// The user's image.
    pub image_overlay: Option<&'a ImageOverlay>,
    /// Whether sun and shadows are painted in. A model's are left to whatever renders it.
    pub is_lit: bool,
    /// How far the ground stands back for a selection.
    pub dim: f32,
}

impl GroundPainter<'_> {
    /// The sRGB and alpha bytes of a picture, top row first. `point_at` gives the point of the layout at
    /// a pixel. Alpha falls to 0 in the open sea.
    pub fn picture(&self, [width, height]: [u32; 2], point_at: impl Fn(Vec2) -> Vec2 + Sync) -> Vec<[u8; 4]> {
        let grain = point_at(Vec2::ZERO).distance(point_at(Vec2::X));
        let bytes = |color: Vec4| Rgb::from_linear(color.truncate()).packed(color.w).to_le_bytes();
        // Most of a picture is deep sea, which has one colour.
        let deep_sea = self.image_overlay.is_none().then(|| bytes(self.color_at(Vec2::ZERO, -1.0, grain)));
        let pixel = |index: usize| {
            let point =
                point_at(Vec2::new((index % width as usize) as f32, (index / width as usize) as f32) + 0.5);
            let level = self.terrain.level_at(point);
            deep_sea.filter(|_| level < -0.999).unwrap_or_else(|| bytes(self.color_at(point, level, grain)))
        };
        (0..width as usize * height as usize).into_par_iter().map(pixel).collect()
    }

    fn color_at(&self, point: Vec2, level: f32, grain: f32) -> Vec4 {
        let Self { look, terrain, context, .. } = self;
        let level_per_px = if level.abs() < 0.05 {
            Vec2::from([Vec2::X, Vec2::Y].map(|way| terrain.level_at(point + way * grain) - level))
                .length()
                .max(1e-7)
        } else {
            1e-7
        };
        let land = (0.5 + level / level_per_px).clamp(0.0, 1.0);
        let normal = if land > 0.0 { terrain.normal_at(point, grain) } else { Vec3::Y };
        let steepness = (1.0 - normal.y * normal.y).max(0.0).sqrt() / normal.y;
        let bareness = look.natural
            * ROCK_SHIFT
            * (smoothstep(ROCK_FROM, ROCK_TO, steepness) - 0.25)
            * smoothstep(BEACH_FROM, BEACH_TO, level);
        let mut color = look.sea.at(-level).mix(look.land.at(level + bareness), land).linear();
        let draped =
            self.image_overlay.map_or(Vec4::ZERO, |image_overlay| image_overlay.color_at(point, grain));
        color = color.lerp(draped.truncate(), draped.w);
        let mut line = 0.0;
        if let Some(cells) = context.layout.cells.as_ref().filter(|_| look.shows_regions() && land > 0.0) {
            let mut tint = Rgb::hex(0xffffff);
            for region in self
                .borders
                .levels_at(point, cells)
                .take_while(|region| region.depth == 1 || region.radius > 2.0 * grain)
            {
                let (width_px, strength) =
                    if region.depth == 1 { (4.0, 0.88) } else { (1.8, 0.15 + 0.7 / region.depth as f32) };
                let covered = (0.5 * width_px + 0.5 - region.border_distance / grain).clamp(0.0, 1.0);
                (tint, line) = (
                    region.color,
                    f32::max(line, covered * strength * smoothstep(12.0, 40.0, region.radius / grain)),
                );
            }
            let strength = look.tint * land * (1.0 - PEAK_PALING * smoothstep(PEAK_FROM, 1.0, level));
            let tint = tint.linear();
            color *= Vec3::ONE.lerp(tint / tint.max_element().max(0.05).powf(TINT_BRIGHTENING), strength);
        } else if look.tint > 0.0 && land > 0.0 {
            let (depth, innermost) = context
                .clusters_at(point.extend(0.0))
                .fold((0, 0), |(depth, _), cluster| (depth + 1, cluster));
            let share = if depth == 0 { 0.0 } else { 1.0 - 0.3 * 0.75f32.powi(depth - 1) };
            let tint = self.cluster_colors[innermost as usize].linear() * (0.5 + 0.2 * color.element_sum());
            color = color.lerp(tint, share * look.tint * land);
        }
        if self.has_border_lines && look.borders {
            color = color.lerp(look.above.line.linear(), line * land);
        }

        let palette = &look.above;
        if self.is_lit {
            let Vec2 { x: sun, y: openness } = terrain.light_at(point);
            let facing = ((normal.dot(SUN) + SUN_WRAP) / (1.0 + SUN_WRAP)).clamp(0.0, 1.0) * SUN_GAIN;
            // With no horizon to explain them, long shadows on the sea would look like stains.
            let (sun, sky) = (
                1.0 + (sun - 1.0) * smoothstep(-0.2, 0.0, level) * (0.3 + 0.5 * land),
                SKY_FLOOR + SKY_GAIN * normal.dot(Vec3::new(SKY_X, 1.0, SKY_Z)),
            );
            color *= palette.sunlight * facing * (SHADOW_LIGHT + (1.0 - SHADOW_LIGHT) * sun)
                + palette.skylight * sky * (1.0 + (openness - 1.0) * land);
            let glare = (color - GLARE_FROM).max(Vec3::ZERO);
            color -= look.natural * land * glare * glare / (glare + GLARE_RANGE);
        }
        let grey = Vec3::splat(color.dot(Vec3::new(0.3, 0.6, 0.1)));
        let washed = color
            .lerp(grey, DIM_GREYING * self.dim)
            .max(Vec3::ZERO)
            .sqrt()
            .lerp(palette.haze.linear().sqrt(), DIM_FADING * self.dim);
        (washed * washed).extend(smoothstep(OPEN_SEA, 0.0, level).powi(2).max(draped.w))
    }
}
