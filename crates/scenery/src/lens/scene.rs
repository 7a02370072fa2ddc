//! One frame of the lens view, as a drawing.

use std::sync::Arc;

use glam::{FloatExt, Vec2};

use super::links::Linker;
use super::optics::Optics;
use super::slice::{Piece, Slicer};
use super::tubes::Plumber;
use super::{Lens, LensGuide, LensSight};
use crate::{Drawing, EdgesShown, Highlight, Orb, Palette, Scenery, Viewer, world_from_plane};

/// For each sphere of the budget, how many edges are read, and how many tubes drawn.
const EDGES_PER_SPHERE: usize = 4;
const TUBES_PER_SPHERE: f32 = 1.25;
/// Times its squared radius, the share of the budget that a lens adds. More spheres would only cover each other.
const LENS_SHARE: f32 = 8.0;
/// How far out of view a sphere may be and still open, in points.
const MARGIN: f32 = 40.0;

impl Lens {
    /// What a viewer sees. `pointer` is the point of the layout that the user points at.
    pub fn drawing(
        &self,
        scenery: &Scenery,
        palette: &Palette,
        dim: f32,
        viewer: &Viewer,
        pointer: Option<Vec2>,
    ) -> Drawing {
        let (tree, point) = (&*self.dendrogram, viewer.pixels_per_point);
        let moving = match self.settings.follow {
            LensGuide::Pointer => pointer,
            LensGuide::Camera => viewer.on_plane(viewer.size_px / 2.0),
            LensGuide::None => None,
        };
        let optics = Optics::new(&self.pinned, moving, &self.settings, viewer);
        let scale = viewer.focal_length_px / viewer.focus_distance;
        let is_seen = |number: u32| {
            let ([low, high], coat) = (tree.branch(number).bounds, &self.coats.of_branches[number as usize]);
            viewer.may_see(
                world_from_plane(low.midpoint(high), 0.0),
                low.distance(high) / 2.0 + (coat.radius_pt + MARGIN) * point / scale,
            )
        };
        let (slicer, zoom) =
            (Slicer { tree, is_seen: &is_seen }, (2.0 * scale / viewer.size_px.max_element()).max(1.0));
        let straight = slicer.straight(self.settings.abstraction * tree.top / zoom, self.most);
        let lens_room = LENS_SHARE * self.settings.radius.powi(2) * self.pinned.len().max(1) as f32;
        let refined =
            slicer.refined(&straight, &optics, (self.most as f32 * lens_room.clamp(0.1, 2.0)) as usize);

        let orb = |piece: &Piece, at: Vec2| {
            let coat = self.coats.of(piece, tree);
            let color = match () {
                () if coat.is_selected && tree.branch(piece.branch).leaves.len() > 1 => {
                    coat.color.mix(Highlight::ACCENT, 0.55)
                }
                () if coat.is_lit || dim == 0.0 => coat.color,
                () => coat.color.mix(palette.haze, 0.85 * dim),
            };
            Orb { at: world_from_plane(at, 0.0), radius_px: coat.radius_pt * point, color }
        };
        let orbs = refined.pieces.iter().map(|piece| orb(piece, optics.magnified(piece.at))).collect();
        let mut drawing = Drawing { orbs, dots: Some(Arc::default()), ..Drawing::default() };
        let (holders, mut tubes) = (refined.holders(tree), Vec::new());

        if scenery.edges.settings.show != EdgesShown::None {
            let (work, most) = (EDGES_PER_SPHERE * self.most, (TUBES_PER_SPHERE * self.most as f32) as usize);
            let plumber = Plumber { lens: self, scenery, viewer, palette, dim };
            let plain_orbs = Vec::from_iter(straight.pieces.iter().map(|piece| orb(piece, piece.at)));
            tubes = plumber.strongest(
                Linker::new(tree, &straight.holders(tree), work).of_cut(&straight),
                &plain_orbs,
                most,
            );
            let (thinning, sheer_length, least) =
                (plumber.thinning(&tubes), plumber.sheer_length(&tubes), Plumber::least_worth(&tubes, most));
            tubes
                .iter_mut()
                .for_each(|tube| tube.link.pieces = tube.link.tie.leaves.map(|leaf| holders[leaf as usize]));
            let abstraction = |pieces: [u32; 2]| {
                pieces.map(|piece| refined.pieces[piece as usize].abstraction).into_iter().fold(1.0, f32::min)
            };
            tubes.retain(|tube| abstraction(tube.link.pieces) >= 1.0);
            tubes.iter().for_each(|tube| plumber.add(tube, thinning, sheer_length, least, &mut drawing));
            if !optics.foci.is_empty() {
                let links =
                    Linker::new(tree, &holders, work).of_touched(&straight, &refined, scenery.subject.wiring);
                let touched = plumber.strongest(links, &drawing.orbs, most);
                let (inner, inner_least) = (plumber.thinning(&touched), Plumber::least_worth(&touched, most));
                for tube in &touched {
                    let share = abstraction(tube.link.pieces);
                    plumber.add(
                        tube,
                        inner.lerp(thinning, share),
                        sheer_length,
                        inner_least.max(least * share),
                        &mut drawing,
                    );
                }
                tubes.extend(touched);
            }
        }
        let sight = LensSight {
            dendrogram: self.dendrogram.clone(),
            foci: optics.foci,
            pieces: refined.pieces,
            holders,
            tubes,
            orbs: drawing.orbs.clone(),
        };
        drawing.lit = Some(sight.lit(scenery, palette, viewer).into());
        Drawing { lens: Some(sight.into()), ..drawing }
    }
}
