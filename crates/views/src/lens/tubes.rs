//! Links as shaded tubes (4.3): of constant volume, the short ones in front, and the longest transparent.
//!
//! All that is metered for the periphery is metered without the lens, so that it cannot change as the lens moves.

use glam::{FloatExt, Vec3};
use orograph_draw::{Camera, Curve, CurveVertex, DisplayList, Palette, PickId, ShadedSphere};
use orograph_lod::{Item, Line};
use orograph_scene::{EdgesShown, SceneContext};
use orograph_stage::{keep_first, quantile};

use crate::lens::dendrogram::{Dendrogram, LeafEdge};
use crate::lens::frame::Tube;
use crate::lens::links::{self, Link};
use crate::lens::settings::LensSettings;
use crate::lens::sphere_styles::SphereStyles;

/// A single edge of this length has this half width, in points.
const USUAL_LENGTH: f32 = 60.0;
const USUAL_HALF_WIDTH: f32 = 2.3;
/// A tube is no wider than this share of the smaller of its spheres.
const WIDEST: f32 = 0.5;
/// The share of the picture that tubes cover before all are made thinner, at an edge strength of 1.
const COVERED: f32 = 0.075;
const SHEER: f32 = 0.22;

/// How some tubes are drawn, so that they do not bury the picture.
#[derive(Debug, Clone, Copy)]
pub struct TubeExposure {
    /// What multiplies their widths.
    thinning: f32,
    /// The length beyond which they are transparent.
    sheer_length: f32,
    /// The worth of the best that was left out. They fade as they near it, so that none pops.
    least_worth: f32,
}

impl TubeExposure {
    /// A lens's value, blended by `share` towards the periphery's.
    pub fn towards(self, outer: Self, share: f32) -> Self {
        Self {
            thinning: self.thinning.lerp(outer.thinning, share),
            sheer_length: outer.sheer_length.max(self.sheer_length),
            least_worth: self.least_worth.max(outer.least_worth * share),
        }
    }
}

/// What the tubes of one frame have alike.
pub struct TubeBuilder<'a> {
    pub dendrogram: &'a Dendrogram,
    pub sphere_styles: &'a SphereStyles,
    pub settings: &'a LensSettings,
    pub scene: &'a SceneContext<'a>,
    pub camera: &'a Camera,
    pub palette: &'a Palette,
    pub dim: f32,
}

impl TubeBuilder<'_> {
    fn widest_px(&self, [from, to]: [ShadedSphere; 2]) -> f32 {
        (WIDEST * from.radius_px.min(to.radius_px)).max(self.camera.pixels_per_point)
    }

    fn line_of(&self, tie: &LeafEdge) -> Line {
        Line::of_edge(
            tie.edge,
            tie.leaves.map(|leaf| self.dendrogram.slots[leaf as usize]),
            &self.scene.context,
        )
    }

    /// Sums edges into links, and gives the tubes of the `most` that are heaviest for their length.
    pub fn strongest(
        &self,
        mut ties: Vec<LeafEdge>,
        holders: &[u32],
        spheres: &[ShadedSphere],
        most: usize,
    ) -> (Vec<Tube>, TubeExposure) {
        let (context, camera) = (&self.scene.context, self.camera);
        if self.scene.edges.settings.show != EdgesShown::All {
            ties.retain(|tie| self.scene.edges.shows(&self.line_of(tie), context));
        }
        let links = links::summed(&ties, holders);
        let spots = Vec::from_iter(spheres.iter().map(|sphere| {
            (camera.in_view(sphere.at), camera.pixels_per_unit(sphere.at) / camera.pixels_per_point)
        }));
        let measured = links.iter().map(|link| {
            let [a, b] = link.pieces.map(|piece| piece as usize);
            let length_pt = (spheres[a].at.distance(spheres[b].at) * spots[a].1.max(spots[b].1)).max(1e-3);
            // What lies inside its two spheres cannot be seen.
            let shows =
                length_pt * camera.pixels_per_point > 0.7 * (spheres[a].radius_px + spheres[b].radius_px);
            (f32::from(shows) * link.weight * spots[a].0.max(spots[b].0).powi(2) / length_pt, length_pt, link)
        });
        let mut measured = Vec::from_iter(measured.filter(|&(worth, ..)| worth > 0.0));
        let least_worth =
            keep_first(&mut measured, most, |a, b| b.0.total_cmp(&a.0)).map_or(0.0, |best| best.0);
        let tube = |(worth, length_pt, &link): (f32, f32, &Link)| {
            // Which edge stands for a sum is chance, so it must lend neither its colour nor its width.
            let ends = link.tie.leaves.map(|leaf| Item::Node(self.dendrogram.slots[leaf as usize]));
            let line =
                if link.is_single { self.line_of(&link.tie) } else { Line { ends, edge: None, weight: 1.0 } };
            let ends = link.pieces.map(|piece| spheres[piece as usize].at);
            let [(_, start), (_, end)] = camera.part_in_view(ends[0], ends[1])?;
            // Edges pack into a link as nodes do into a sphere.
            let volume =
                link.weight.min(1.0) + (link.weight - 1.0).max(0.0) * self.sphere_styles.packing.sqrt();
            let half_width_pt = USUAL_HALF_WIDTH
                * self.scene.edges.width_and_strength(&line).0
                * (volume * USUAL_LENGTH / length_pt).sqrt();
            let widest_pt =
                self.widest_px(link.pieces.map(|piece| spheres[piece as usize])) / camera.pixels_per_point;
            let ink_pt = 2.0 * half_width_pt.min(widest_pt) * start.distance(end) / camera.pixels_per_point;
            Some(Tube { link, line, ends, length_pt, half_width_pt, worth, ink_pt })
        };
        let tubes = Vec::from_iter(measured.into_iter().filter_map(tube));

        let (settings, ink_pt) =
            (&self.scene.edges.settings, tubes.iter().map(|tube| tube.ink_pt).sum::<f32>());
        let room_pt = COVERED
            * settings.strength
            * settings.width
            * (camera.size_px / camera.pixels_per_point).element_product();
        let thinning = if settings.accumulate { (room_pt / ink_pt.max(1e-9)).min(1.0) } else { 1.0 };
        let sheer_length = quantile(
            tubes.iter().map(|tube| tube.length_pt).collect(),
            1.0 - self.settings.transparent_share,
        );
        (tubes, TubeExposure { thinning, sheer_length, least_worth })
    }

    /// Adds the curve of a tube.
    pub fn add(
        &self,
        tube: &Tube,
        TubeExposure { thinning, sheer_length, least_worth }: TubeExposure,
        drawing: &mut DisplayList,
    ) {
        let (camera, scene) = (self.camera, self.scene);
        let spheres = tube.link.pieces.map(|piece| drawing.spheres[piece as usize]);
        let half_px = (tube.half_width_pt * thinning * camera.pixels_per_point).min(self.widest_px(spheres));
        let own_color = scene.edges.color_of(&tube.line, &scene.context, scene.nodes);
        let grey = self.palette.haze.mix(self.palette.line, 0.6);
        let (way, first) = ((tube.ends[1] - tube.ends[0]).normalize_or(Vec3::X), drawing.vertices.len());
        drawing.vertices.extend(spheres.map(|sphere| CurveVertex {
            at: sphere.at,
            way,
            half_width: half_px.max(0.5) / camera.pixels_per_unit(sphere.at),
            color: own_color.unwrap_or_else(|| sphere.color.mix(grey, 0.55)),
        }));
        let presence = (4.0 - 4.0 * least_worth / tube.worth).clamp(0.0, 1.0) * 1f32.lerp(0.2, self.dim);
        // Tubes that only pass through the view must not bury those that belong to it.
        let presence =
            presence * (0.1 + camera.in_view(tube.ends[0]).max(camera.in_view(tube.ends[1]))).min(1.0);
        let opacity = presence
            * (2.0 * half_px).min(1.0).sqrt()
            * if tube.length_pt > sheer_length { SHEER } else { 1.0 };
        let layer = (1e6 / (1.0 + tube.length_pt / USUAL_LENGTH)) as u32;
        drawing.curves.push(Curve {
            vertices: first..first + 2,
            opacity,
            layer,
            relief: 1.0,
            bezier: None,
            id: PickId::Local(drawing.curves.len() as u32),
        });
    }
}
