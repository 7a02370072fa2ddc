//! The box at a point.

use glam::Vec2;
use orograph_draw::{Camera, DisplayList, PickId, Rectangle, world_from_plane};
use orograph_query::Thing;
use orograph_scene::Picked;

/// The things whose rectangles lie at a point, outermost first, each with its level and its size in pixels.
fn things_at(list: &DisplayList, point: Vec2, camera: &Camera) -> impl Iterator<Item = (Thing, u32, Vec2)> {
    let scale = camera.pixels_per_unit(world_from_plane(point, 0.0));
    list.rectangles.iter().filter_map(move |&Rectangle { corners: [low, high], level, id, .. }| match id {
        PickId::Thing(thing) if point.cmpge(low).all() && point.cmple(high).all() => {
            Some((thing, level, (high - low) * scale))
        }
        _ => None,
    })
}

/// The outermost cluster whose box lies at a point of the layout, and fits into the picture.
pub fn box_at(list: &DisplayList, point: Vec2, camera: &Camera) -> Option<u32> {
    things_at(list, point, camera).find_map(|(thing, level, size_px)| match thing {
        Thing::Cluster(cluster) if level > 0 && size_px.cmplt(camera.size_px).all() => Some(cluster),
        _ => None,
    })
}

/// The node whose rectangle lies at a point and can be made out, or else the box there.
pub fn rectangle_at(list: &DisplayList, point: Vec2, camera: &Camera) -> Picked {
    let is_plain = |&(thing, _, size_px): &(Thing, u32, Vec2)| {
        matches!(thing, Thing::Node(_)) && size_px.min_element() > 9.0 * camera.pixels_per_point
    };
    let node = things_at(list, point, camera).find(is_plain).map(|(thing, ..)| Picked::Mark(thing));
    node.unwrap_or_else(|| Picked::Ground(point, box_at(list, point, camera)))
}
