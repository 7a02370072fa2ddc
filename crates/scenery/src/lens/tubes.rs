//! Links as shaded tubes (4.3): of constant volume, the short ones in front, and the longest transparent.
//!
//! All that is metered for the periphery is metered without the lens, so that it cannot change as the lens moves.

use glam::{FloatExt, Vec3};

use super::links::Link;
use super::{Lens, Orb};
use crate::{Bead, Curve, Drawing, Line, Palette, Scenery, Viewer, quantile};

/// A single edge of this length has this half width, in points.
const USUAL_LENGTH: f32 = 60.0;
const USUAL_HALF_WIDTH: f32 = 2.3;
/// A tube is no wider than this share of the smaller of its spheres.
const WIDEST: f32 = 0.5;
/// The share of the picture that tubes cover before all are made thinner, at an edge strength of 1.
const COVERED: f32 = 0.075;
const SHEER: f32 = 0.22;

/// A link as it shows.
#[derive(Debug, Clone, Copy)]
pub struct Tube {
    pub link: Link,
    pub line: Line,
    pub ends: [Vec3; 2],
    length_pt: f32,
    /// Before any thinning.
    half_width_pt: f32,
    worth: f32,
    ink_pt: f32,
}

/// What the tubes of one frame have alike.
pub struct Plumber<'a> {
    pub lens: &'a Lens,
    pub scenery: &'a Scenery<'a>,
    pub viewer: &'a Viewer,
    pub palette: &'a Palette,
    pub dim: f32,
}

impl Plumber<'_> {
    /// The tubes of the `most` links that are heaviest for their length.
    pub fn strongest(&self, links: Vec<Link>, orbs: &[Orb], most: usize) -> Vec<Tube> {
        let (subject, viewer) = (&self.scenery.subject, self.viewer);
        let spots =
            Vec::from_iter(orbs.iter().map(|orb| {
                (viewer.belonging(orb.at), viewer.pixels_per_unit(orb.at) / viewer.pixels_per_point)
            }));
        let measured = links.iter().map(|link| {
            let [a, b] = link.pieces.map(|piece| piece as usize);
            let length_pt = (orbs[a].at.distance(orbs[b].at) * spots[a].1.max(spots[b].1)).max(1e-3);
            // What lies inside its two spheres cannot be seen.
            let shows = length_pt * viewer.pixels_per_point > 0.7 * (orbs[a].radius_px + orbs[b].radius_px);
            (f32::from(shows) * link.pull * spots[a].0.max(spots[b].0).powi(2) / length_pt, length_pt, link)
        });
        let mut measured = Vec::from_iter(measured.filter(|&(worth, ..)| worth > 0.0));
        if measured.len() > most {
            measured.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0));
            measured.truncate(most);
        }
        let tube = |(worth, length_pt, &link): (f32, f32, &Link)| {
            let line = Line::of_edge(
                link.tie.edge,
                link.tie.leaves.map(|leaf| self.lens.dendrogram.slots[leaf as usize]),
                subject,
            );
            let ends = link.pieces.map(|piece| orbs[piece as usize].at);
            let [(_, start), (_, end)] =
                viewer.part_in_view(ends[0], ends[1]).filter(|_| self.scenery.edges.shows(&line, subject))?;
            // Edges pack into a link as nodes do into a sphere.
            let volume = link.pull.min(1.0) + (link.pull - 1.0).max(0.0) * self.lens.coats.packing.sqrt();
            let half_width_pt = USUAL_HALF_WIDTH
                * self.scenery.edges.width_and_strength(&line).0
                * (volume * USUAL_LENGTH / length_pt).sqrt();
            let ink_pt = 2.0 * half_width_pt * start.distance(end) / viewer.pixels_per_point;
            Some(Tube { link, line, ends, length_pt, half_width_pt, worth, ink_pt })
        };
        measured.into_iter().filter_map(tube).collect()
    }

    /// What multiplies the widths of some tubes, so that they do not bury the picture.
    pub fn thinning(&self, tubes: &[Tube]) -> f32 {
        let (settings, area_pt) = (
            &self.scenery.edges.settings,
            (self.viewer.size_px / self.viewer.pixels_per_point).element_product(),
        );
        let room_pt = COVERED * settings.strength * settings.width * area_pt;
        if settings.accumulate {
            (room_pt / tubes.iter().map(|tube| tube.ink_pt).sum::<f32>().max(1e-9)).min(1.0)
        } else {
            1.0
        }
    }

    /// The length beyond which tubes are transparent.
    pub fn sheer_length(&self, tubes: &[Tube]) -> f32 {
        let share = self.lens.settings.transparent;
        if share == 0.0 || tubes.is_empty() {
            f32::INFINITY
        } else {
            quantile(tubes.iter().map(|tube| tube.length_pt).collect(), 1.0 - share)
        }
    }

    /// The worth of the least of some tubes, if others had to be left out for them.
    pub fn least_worth(tubes: &[Tube], most: usize) -> f32 {
        if 10 * tubes.len() < 9 * most {
            0.0
        } else {
            tubes.iter().map(|tube| tube.worth).fold(f32::MAX, f32::min)
        }
    }

    /// Adds the curve of a tube. It fades as its worth nears the least that is drawn, so that it never pops.
    pub fn add(
        &self,
        tube: &Tube,
        thinning: f32,
        sheer_length: f32,
        least_worth: f32,
        drawing: &mut Drawing,
    ) {
        let (viewer, scenery) = (self.viewer, self.scenery);
        let orbs = tube.link.pieces.map(|piece| drawing.orbs[piece as usize]);
        let widest_px = (WIDEST * orbs[0].radius_px.min(orbs[1].radius_px)).max(viewer.pixels_per_point);
        let half_px = (tube.half_width_pt * thinning * viewer.pixels_per_point).min(widest_px);
        let own_color = scenery.edges.color_of(&tube.line, &scenery.subject, scenery.nodes);
        let (way, first) = ((tube.ends[1] - tube.ends[0]).normalize_or(Vec3::X), drawing.beads.len());
        drawing.beads.extend(orbs.map(|orb| {
            Bead {
                at: orb.at,
                way,
                half_width: half_px.max(0.5) / viewer.pixels_per_unit(orb.at),
                color: own_color
                    .unwrap_or_else(|| orb.color.mix(self.palette.haze.mix(self.palette.line, 0.6), 0.55)),
            }
        }));
        let presence = (2.0 - 2.0 * least_worth / tube.worth).clamp(0.0, 1.0) * 1f32.lerp(0.2, self.dim);
        let opacity =
            presence * (2.0 * half_px).min(1.0) * if tube.length_pt > sheer_length { SHEER } else { 1.0 };
        let layer = (1e6 / (1.0 + tube.length_pt / USUAL_LENGTH)) as u32;
        drawing.curves.push(Curve { beads: first..first + 2, opacity, layer, relief: 1.0, strand: None });
    }
}
