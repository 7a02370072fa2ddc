//! The surfaces of a frame, and their outlines.

use std::sync::Arc;

use glam::{FloatExt, Vec3};
use orograph_draw::{
    Curve, CurveVertex, DisplayList, Isosurface, Mesh, PickId, Rgb, plane_from_world, smoothstep,
    world_from_space,
};
use orograph_lod::Item;
use orograph_scene::{Backdrop, Highlight};
use rayon::prelude::*;

use crate::bundles::BundleSet;
use crate::isosurface::surface::Surface;
use crate::surfaces::builder::SurfaceBuilder;

/// How far a mesh may be off, in pixels, while the budget allows.
const TOLERANCE_PX: f32 = 0.3;
/// The opacity of the trace of a transparent surface: of its fill on a plane, and of its rim in space.
const TRACE_FILL: f32 = 0.24;
const TRACE_RIM: f32 = 1.1;

/// A surface that shows, while its level of detail is being chosen.
struct Shown<'a> {
    isosurface: Isosurface,
    surface: &'a Surface,
    /// How far its mesh may be off, in the world.
    tolerance: f32,
    outline_opacity: f32,
}

impl Shown<'_> {
    fn mesh(&self) -> &Arc<Mesh> {
        self.surface.mesh(self.tolerance)
    }
}

impl SurfaceBuilder<'_> {
    pub(super) fn add_isosurfaces(&self, triangles: usize, drawing: &mut DisplayList) {
        let [old, new] = [&self.transition.from, &self.transition.to].map(|end| BundleSet::of(end));
        let leaving = old.surfaces.iter().filter(|&&(patch, _)| new.surface(patch).is_none());
        let mut shown = Vec::from_iter(
            new.surfaces.iter().chain(leaving).filter_map(|(patch, surface)| self.shown(*patch, surface)),
        );
        shown.sort_by_key(|own| own.isosurface.patch);
        let rough = Vec::from_iter(shown.iter().filter(|own| !own.surface.is_simplified()));
        if rough.len() > 1 {
            rough.par_iter().for_each(|own| _ = own.mesh());
        }
        // Half of a hull faces away, and an outline has two triangles for each that fills it.
        let cost = if self.backdrop() == Backdrop::Space { 0.5 } else { 3.0 };
        for _ in 0..12 {
            if cost * shown.iter().map(|own| own.mesh().triangles.len()).sum::<usize>() as f32
                > triangles as f32
            {
                shown.iter_mut().for_each(|own| own.tolerance *= 1.5);
            }
        }
        for own in shown {
            if self.backdrop() != Backdrop::Space {
                self.add_outline(&own, drawing);
            }
            if self.backdrop() != Backdrop::Land {
                drawing.isosurfaces.push(Isosurface { mesh: own.mesh().clone(), ..own.isosurface });
            }
        }
    }

    /// A surface, unless it is hidden or too faint.
    fn shown<'s>(&self, patch: u32, surface: &'s Surface) -> Option<Shown<'s>> {
        let (scene, camera) = (self.scene, self.camera);
        let (context, (centre, radius)) = (&scene.context, scene.anchors.spheres[patch as usize]);
        let around = if self.hides() { self.showing(self.clearness_around(patch)) } else { 1.0 };
        if around == 0.0 || !camera.may_see(centre, radius) {
            return None;
        }
        let (depth, own) = (context.lod.tree.cluster(patch).depth, self.opacities[patch as usize].opacity);
        let (away, trace) = (scene.diameters_away(patch, camera), scene.settings.trace);
        let (opacity, edge) = match self.backdrop() {
            Backdrop::Land => {
                let parent = context.lod.tree.cluster(patch).parent;
                let phase =
                    self.transition.open_patches.binary_search_by_key(&parent, |&(open, _)| open).ok()?;
                let diameter_pt = camera.focal_length_px / camera.pixels_per_point / away;
                let presence = self.transition.open_patches[phase].1.presence(self.progress)
                    * if context.has_free_regions() && depth > 1 {
                        smoothstep(250.0, 450.0, diameter_pt)
                    } else {
                        smoothstep(6.0, 30.0, diameter_pt)
                    };
                context.lod.cluster(patch).map(|_| (0.0, presence * (0.4 + 0.4 / depth as f32)))?
            }
            // A trace is gone before the camera enters it, or before its corners show.
            Backdrop::Space => (own, TRACE_RIM * trace * smoothstep(0.7, 1.8, away)),
            Backdrop::Plane => {
                let trace = trace * smoothstep(0.15, 0.6, away);
                ((TRACE_FILL * trace).lerp(1.0, own), trace.lerp(1.0, own))
            }
        };
        if opacity.max(edge) * around < 0.01 {
            return None;
        }
        // Siblings of one colour must still be told apart.
        let shade = if depth > 1 { (patch.wrapping_mul(0x9e37_79b9) >> 24) as f32 / 255.0 } else { 0.3 };
        let mut color =
            scene.nodes.color_of(Item::Patch(patch), context).mix(Rgb::hex(0xffffff), 0.08 + 0.3 * shade);
        if scene.highlight.selects(Item::Patch(patch), context) {
            color = color.mix(Highlight::ACCENT, 0.5);
        } else if !scene.highlight.lights(Item::Patch(patch), context) {
            color = color.mix(self.palette.haze, 0.8 * self.dim);
        }
        let relief = 1.0 - scene.haze(centre, camera);
        color = self.palette.haze.mix(color, relief);
        let nearest =
            camera.eye.move_towards(centre, (centre.distance(camera.eye) - radius).max(0.3 * radius));
        // On the land, even a straight stretch must follow the hills.
        let tolerance = if self.backdrop() == Backdrop::Land { 0.25 } else { 1.0 } * TOLERANCE_PX
            / camera.pixels_per_unit(nearest);
        let (opacity, rim) =
            (opacity * around, if self.backdrop() == Backdrop::Space { edge * around } else { 0.0 });
        let isosurface = Isosurface {
            patch,
            color,
            opacity,
            rim,
            relief,
            layer: 2 * depth,
            mesh: surface.mesh(0.0).clone(),
        };
        Some(Shown { isosurface, surface, tolerance, outline_opacity: edge * around })
    }

    fn add_outline(
        &self,
        shown @ &Shown { ref isosurface, tolerance, outline_opacity: opacity, .. }: &Shown,
        drawing: &mut DisplayList,
    ) {
        let (mesh, ground, is_on_land) = (shown.mesh(), self.scene.ground, self.backdrop() == Backdrop::Land);
        let depth = (isosurface.layer / 2) as f32;
        let (width_pt, color) = match is_on_land {
            true => (0.7 + 0.8 / (depth * depth), self.palette.line),
            false => (0.7 + 0.5 / depth, isosurface.color.mix(self.palette.line, 0.45)),
        };
        for ring in mesh.rings.iter().map(|ring| &mesh.points[ring.clone()]) {
            let at = |place: usize| world_from_space(ring[place % ring.len()]);
            let vertex = |place: usize| {
                let height = ground.terrain.as_ref().map_or(0.0, |terrain| {
                    terrain.height_seen_at(plane_from_world(at(place)), 60.0 * tolerance)
                });
                let (at, way) =
                    (at(place) + Vec3::Y * height, (at(place + 1) - at(place - 1)).normalize_or(Vec3::X));
                CurveVertex {
                    at,
                    way,
                    half_width: 0.5 * width_pt * self.camera.pixels_per_point
                        / self.camera.pixels_per_unit(at),
                    color,
                }
            };
            // Regions that have no circles get borders where they have land, as on a map.
            let is_wet = |vertex: &CurveVertex| {
                is_on_land
                    && self.scene.context.has_free_regions()
                    && ground.height_at(plane_from_world(vertex.at)) <= 0.0
            };
            let (vertices, layer) = (
                Vec::from_iter((1..=ring.len() + 1).map(vertex)),
                if is_on_land { 0 } else { isosurface.layer },
            );
            for run in vertices.split(is_wet).filter(|run| run.len() > 2) {
                let first = drawing.vertices.len();
                drawing.vertices.extend(run);
                drawing.curves.push(Curve {
                    vertices: first..drawing.vertices.len(),
                    opacity,
                    layer,
                    relief: 0.0,
                    bezier: None,
                    id: PickId::None,
                });
            }
        }
    }
}
