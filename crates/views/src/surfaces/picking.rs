//! The bundle or the surface at a pixel.

use glam::Vec3;
use orograph_draw::{Curve, Isosurface, PickId, plane_from_world, space_from_world};
use orograph_graph::Hierarchy;
use orograph_lod::Item;
use orograph_query::Thing;
use orograph_scene::{Backdrop, LINE_REACH, Picked, Picker};

use crate::bundles::BundleSet;
use crate::surfaces::segment::Segment;

/// Fainter curves and surfaces are looked through. From twice this opacity on, a surface covers what lies behind it.
const LEAST_OPACITY: f32 = 0.3;

/// The bundle or the surface, whichever is in front.
pub fn pick_shape(picker: &Picker) -> Option<Picked> {
    let (context, camera, isosurface) = (&picker.scene.context, picker.camera, isosurface_at(picker));
    let solid = isosurface.filter(|(isosurface, _)| isosurface.opacity >= 2.0 * LEAST_OPACITY);
    let is_behind = |at: Vec3, layer: u32| match (picker.scene.ground.backdrop, solid) {
        (Backdrop::Space, Some((_, front))) => camera.depth_of(at - front) > 0.0,
        (_, Some((isosurface, _))) => layer < isosurface.layer,
        (_, None) => !picker.is_seen(at),
    };
    if let Some((segment, ..)) = segment_at(picker).filter(|&(_, at, layer)| !is_behind(at, layer)) {
        let edge = segment.line.edge.filter(|_| segment.ends.iter().all(|end| matches!(end, Item::Node(_))));
        let ends = if edge.is_some() { segment.line.ends } else { segment.ends };
        return Some(Picked::Line {
            ends: ends.map(|end| context.thing_of(end)),
            edge,
            weight: weight_between(picker, segment.ends),
        });
    }
    let (isosurface, at) = isosurface?;
    let Thing::Cluster(cluster) = context.thing_of(Item::Patch(isosurface.patch)) else { return None };
    Some(Picked::Ground(plane_from_world(at), Some(cluster).filter(|&cluster| cluster != Hierarchy::ROOT)))
}

/// The summed weight of all routed edges between two items, be they drawn or too faint.
fn weight_between(picker: &Picker, [from, to]: [Item; 2]) -> f32 {
    let slots = |item: Item| match item {
        Item::Node(slot) => slot..slot + 1,
        Item::Patch(patch) => picker.scene.context.lod.tree.cluster(patch).ranks.clone(),
    };
    let joins =
        |[a, b]: [Item; 2]| slots(from).contains(&slots(a).start) && slots(to).contains(&slots(b).start);
    BundleSet::of(picker.visible)
        .routes
        .iter()
        .filter(|routed| joins(routed.ends()))
        .map(|routed| routed.weight)
        .sum()
}

/// The routed edge nearest to the pointer, with its point there and its layer.
fn segment_at(&Picker { drawing, camera, pixel, .. }: &Picker) -> Option<(Segment, Vec3, u32)> {
    let (segments, list) = (drawing.data::<Vec<Segment>>()?, &drawing.list);
    let tagged = list.curves.iter().filter_map(|curve| match curve.id {
        PickId::Local(index) => Some((curve, segments[index as usize])),
        _ => None,
    });
    // The faint edges between two opaque surfaces add up to a bundle.
    let is_plain = |(curve, segment): &(&Curve, Segment)| {
        let is_bundled = segment.ends.iter().all(|end| matches!(end, Item::Patch(_)));
        curve.opacity >= LEAST_OPACITY * if is_bundled { 0.3 } else { 1.0 }
    };
    let pieces = tagged.filter(is_plain).flat_map(|(curve, segment)| {
        list.vertices[curve.vertices.clone()].array_windows().filter_map(move |[from, to]| {
            let (gap_px, at) = camera.gap_to_line(pixel, [from.at, to.at])?;
            Some((gap_px - from.half_width * camera.pixels_per_unit(from.at), segment, at, curve.layer))
        })
    });
    let nearest = pieces
        .filter(|piece| piece.0 < LINE_REACH * camera.pixels_per_point)
        .min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map(|(_, segment, at, layer)| (segment, at, layer))
}

/// The surface that shows at a pixel, and its point there.
fn isosurface_at<'a>(&Picker { drawing, camera, pixel, .. }: &Picker<'a>) -> Option<(&'a Isosurface, Vec3)> {
    let (origin, direction) = camera.ray(pixel);
    let ray = [origin, direction].map(space_from_world);
    let reach = |isosurface: &Isosurface| {
        let mesh = &isosurface.mesh;
        let hits = mesh
            .triangles
            .iter()
            .filter_map(|corners| hit(ray, corners.map(|corner| mesh.points[corner as usize])));
        hits.reduce(f32::min)
            .map(|reach| (isosurface.opacity < LEAST_OPACITY, reach, mesh.normals.is_empty()))
    };
    // Of those that are solid the foremost counts, and else the innermost.
    let rank = |(isosurface, (is_faint, reach, is_orthographic)): &(&Isosurface, (bool, f32, bool))| match (
        is_faint,
        is_orthographic,
    ) {
        (false, false) => (false, *reach),
        (false, true) => (false, isosurface.layer as f32),
        (true, _) => (true, -(isosurface.layer as f32)),
    };
    let hits =
        drawing.list.isosurfaces.iter().filter_map(|isosurface| Some((isosurface, reach(isosurface)?)));
    let (isosurface, (_, reach, _)) = hits.reduce(|a, b| if rank(&b) < rank(&a) { b } else { a })?;
    Some((isosurface, origin + direction * reach))
}

/// How far along a ray it meets a triangle, after Moller and Trumbore.
fn hit([origin, direction]: [Vec3; 2], [a, b, c]: [Vec3; 3]) -> Option<f32> {
    let (normal, offset) = ((b - a).cross(c - a), origin - a);
    let shares = Vec3::new(
        (c - a).dot(offset.cross(direction)),
        (a - b).dot(offset.cross(direction)),
        offset.dot(normal),
    ) / -direction.dot(normal);
    (shares.cmpge(Vec3::ZERO).all() && shares.x + shares.y <= 1.0).then_some(shares.z)
}
