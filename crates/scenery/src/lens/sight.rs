//! What the spheres and tubes of a frame stand for: their names, what is lit, and what lies under the pointer.

use std::f32::consts::TAU;
use std::sync::Arc;

use glam::Vec2;
use orograph_graph::Hierarchy;
use orograph_query::Thing;

use super::slice::Piece;
use super::tubes::Tube;
use super::{Dendrogram, Focus, Lens};
use crate::{
    Curve, Orb, Palette, Pointed, Scenery, Stroke, Subject, Transition, Viewer, thinned, world_from_plane,
};

/// A sphere bears the name of a cluster if this share of the nodes in either is in both.
const LEAST_LIKENESS: f32 = 0.4;
const RIM_PIECES: u32 = 96;
/// How far beside a sphere and a tube the pointer may be, in points.
const REACH: f32 = 2.5;

/// The nodes of one sphere.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The cluster that it is most like, or else its best-linked node.
    pub namesake: Thing,
    /// How many nodes it has.
    pub size: usize,
    first_leaf: usize,
}

impl Lens {
    /// The cluster that a group is, or else its nodes.
    pub(crate) fn things_of(&self, group: Group, subject: &Subject) -> Vec<Thing> {
        let slots = self.dendrogram.slots.iter().skip(group.first_leaf).take(group.size);
        let is_all_of = |cluster: u32| {
            let ranks = &subject.hierarchy.cluster(cluster).ranks;
            ranks.len() == group.size
                && slots.clone().all(|&slot| ranks.contains(&subject.patches.rank_at(slot)))
        };
        match group.namesake {
            Thing::Cluster(cluster) if is_all_of(cluster) => vec![group.namesake],
            _ => slots.map(|&slot| Thing::Node(subject.node_in(slot))).collect(),
        }
    }
}

/// One frame of the lens view. Its spheres are the orbs of the drawing, and its tubes the curves.
#[derive(Debug)]
pub struct LensSight {
    pub(super) dendrogram: Arc<Dendrogram>,
    pub(super) foci: Vec<Focus>,
    pub(super) pieces: Vec<Piece>,
    pub(super) orbs: Vec<Orb>,
    /// The piece of each leaf.
    pub(super) holders: Vec<u32>,
    pub(super) tubes: Vec<Tube>,
}

impl LensSight {
    /// The pinned lenses in the order of `lens.foci`, and then the moving one if it shows.
    pub fn foci(&self) -> &[Focus] {
        &self.foci
    }

    /// How many nodes each sphere stands for.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().map(|piece| self.dendrogram.branch(piece.branch).leaves.len())
    }

    /// The two spheres of each tube, and its summed pull.
    pub fn links(&self) -> impl Iterator<Item = ([u32; 2], f32)> {
        self.tubes.iter().map(|tube| (tube.link.pieces, tube.link.pull))
    }

    /// The number of the sphere that holds the node of a rank, unless the filter hides it.
    pub fn sphere_of(&self, rank: u32, subject: &Subject) -> Option<usize> {
        Some(self.holders[self.dendrogram.leaves[subject.patches.slot_of(rank)? as usize] as usize] as usize)
    }

    /// That sphere.
    pub fn orb_of(&self, rank: u32, subject: &Subject) -> Option<Orb> {
        self.sphere_of(rank, subject).map(|sphere| self.orbs[sphere])
    }

    /// Each sphere, with the rank of its best-linked node and whether it lies in a fisheye.
    pub(crate) fn spheres(&self, subject: &Subject) -> impl Iterator<Item = (Orb, u32, bool)> {
        self.pieces.iter().zip(&self.orbs).map(|(piece, &orb)| {
            let is_magnified = self
                .foci
                .iter()
                .any(|focus| focus.strength > 0.5 && focus.at.distance(piece.at) < focus.radius);
            (orb, subject.patches.rank_at(self.dendrogram.branch(piece.branch).hub), is_magnified)
        })
    }

    /// The nodes of a sphere.
    pub fn group(&self, sphere: usize, subject: &Subject) -> Group {
        let branch = self.dendrogram.branch(self.pieces[sphere].branch);
        let (first_leaf, size, hub) =
            (branch.leaves.start as usize, branch.leaves.len(), subject.node_in(branch.hub));
        let ranks = Vec::from_iter(
            thinned(&self.dendrogram.slots[first_leaf..][..size], 32)
                .map(|&slot| subject.patches.rank_at(slot)),
        );
        let likeness = |cluster: u32| {
            let inside =
                ranks.iter().filter(|rank| subject.hierarchy.cluster(cluster).ranks.contains(rank)).count();
            let shared = (inside * size) as f32 / ranks.len() as f32;
            (shared / ((size + subject.shown_in(cluster).len()) as f32 - shared), cluster)
        };
        let around = subject
            .hierarchy
            .lineage(subject.hierarchy.home_of(hub))
            .filter(|&cluster| size > 1 && cluster != Hierarchy::ROOT);
        let likest =
            around.map(likeness).filter(|like| like.0 >= LEAST_LIKENESS).max_by(|a, b| a.0.total_cmp(&b.0));
        Group {
            namesake: likest.map_or(Thing::Node(hub), |(_, cluster)| Thing::Cluster(cluster)),
            size,
            first_leaf,
        }
    }

    /// The sphere that is uppermost at a pixel, else the tube, else the plane.
    pub(crate) fn pick(
        &self,
        pixel: Vec2,
        curves: &[Curve],
        subject: &Subject,
        viewer: &Viewer,
    ) -> Option<Pointed> {
        let reach_px = REACH * viewer.pixels_per_point;
        let height = |(sphere, orb): (usize, &Orb)| {
            let away_px = viewer.project(orb.at)?.distance(pixel);
            (orb.radius_px > 0.0 && away_px < orb.radius_px + reach_px)
                .then_some((orb.radius_px.powi(2) - away_px.powi(2), sphere))
        };
        if let Some((_, sphere)) =
            self.orbs.iter().enumerate().filter_map(height).max_by(|a, b| a.0.total_cmp(&b.0))
        {
            let group = self.group(sphere, subject);
            return Some(if group.size == 1 { Pointed::Mark(group.namesake) } else { Pointed::Group(group) });
        }
        let plain = self.tubes.iter().zip(curves).filter(|(_, curve)| curve.opacity > 0.6);
        let gaps = plain.filter_map(|(tube, _)| Some((viewer.gap_to_line(pixel, tube.ends)?.0, tube)));
        let Some((_, tube)) =
            gaps.filter(|&(gap_px, _)| gap_px < reach_px).min_by(|a, b| a.0.total_cmp(&b.0))
        else {
            return viewer.on_plane(pixel).map(|point| Pointed::Ground(point, None));
        };
        let groups = tube.link.pieces.map(|piece| self.group(piece as usize, subject));
        Some(match groups.map(|group| group.size) {
            [1, 1] => Pointed::Line {
                ends: tube.line.ends.map(|end| subject.thing_of(end)),
                edge: tube.line.edge,
                pull: 1.0,
            },
            _ => Pointed::Line { ends: groups.map(|group| group.namesake), edge: None, pull: tube.link.pull },
        })
    }

    /// What lies over everything: the rims, and the highlight with each node on its sphere.
    pub(super) fn lit(&self, scenery: &Scenery, palette: &Palette, viewer: &Viewer) -> Transition {
        let mut strokes = Vec::new();
        for &Focus { at, radius, reach, strength } in &self.foci {
            let rings = [
                (radius, 5.5, palette.halo, 0.85, 1),
                (radius, 2.2, palette.text, 0.9, 1),
                (reach, 1.0, palette.text, 0.25, 2),
            ];
            for (radius, width_pt, color, opacity, stride) in rings {
                let point = |step: u32| {
                    world_from_plane(
                        at + Vec2::from_angle(TAU * step as f32 / RIM_PIECES as f32) * radius,
                        0.0,
                    )
                };
                let piece = |step: u32| {
                    Stroke::lit(
                        [point(step), point(step + 1)],
                        0.0,
                        width_pt,
                        color.packed(opacity * strength),
                        false,
                    )
                };
                strokes.extend((0..RIM_PIECES).step_by(stride).map(piece));
            }
        }
        let (subject, highlight) = (&scenery.subject, scenery.highlight);
        let moved =
            highlight.marks.strokes.iter().zip(&highlight.joined).filter_map(|(stroke, &[from, to])| {
                let [from, to] = [self.orb_of(from, subject)?, self.orb_of(to, subject)?];
                let [start, end] = [from, to].map(|orb| 0.9 * orb.radius_px / viewer.pixels_per_unit(orb.at));
                let rims = [from.at.move_towards(to.at, start), to.at.move_towards(from.at, end)];
                (from.at.distance(to.at) > start + end).then(|| stroke.moved(rims))
            });
        strokes.extend(moved);
        // A sphere of several nodes gets a dot only for one that is named.
        let sprites = highlight.marks.sprites.iter().zip(&highlight.dotted).filter_map(|(sprite, &rank)| {
            let sphere = self.sphere_of(rank, subject)?;
            let (orb, is_node) =
                (self.orbs[sphere], self.dendrogram.branch(self.pieces[sphere].branch).leaves.len() == 1);
            let radius_pt = if is_node { orb.radius_px / viewer.pixels_per_point } else { 0.0 };
            (is_node || highlight.named.contains(&(rank, true))).then(|| sprite.moved(orb.at, radius_pt))
        });
        Transition::of_marks(sprites.collect(), strokes)
    }
}
