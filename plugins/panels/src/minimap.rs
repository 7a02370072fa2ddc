//! The whole land in a corner, with the part that is in view. A click flies there.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Align2, Color32, ColorImage, Pos2, Sense, Shape, TextureHandle, TextureOptions};
use orograph_draw::{Look, plane_from_world};
use orograph_heightfield::{Borders, GroundPainter};
use orograph_scene::{Destination, Ground};
use orograph_stage::{Same, same};
use orograph_world::Travel;

use crate::panel_context::PanelContext;
use crate::theme::{self, MARGIN};
use crate::widgets;

/// The side of the picture, in points.
const SIDE: f32 = 124.0;
const PIXELS: usize = 186;
/// How far from the middle of the layout it reaches.
const EXTENT: f32 = 1.12;
/// A click from farther away than this comes down to it, or nothing would seem to happen.
const FARTHEST_ARRIVAL: f32 = 1.1;

#[derive(Default)]
pub struct Minimap(Option<((Same<Ground>, Same<Look>, Same<Borders>), TextureHandle)>);

impl Minimap {
    /// Shows it in the bottom right corner of some room, unless the whole land is in view anyway. Returns its area.
    pub fn show(
        &mut self,
        context: &egui::Context,
        panel: &mut PanelContext,
        room: egui::Rect,
    ) -> Option<egui::Rect> {
        let is_wanted = !panel.state.camera_state.is_home && room.height() > SIDE + 2.0 * MARGIN;
        let ground_painter = panel.scene.view_context().ground_painter().filter(|_| is_wanted)?;
        let key = (
            same(&panel.scene.content.ground),
            same(&panel.scene.content.look),
            same(&panel.scene.content.borders),
        );
        // Painting it takes a good part of a frame, which a dragged slider cannot spare.
        let may_repaint = !context.input(|input| input.pointer.any_down());
        self.0.take_if(|(own, _)| may_repaint && *own != key);
        let (.., texture) = self.0.get_or_insert_with(|| {
            let point_at = |pixel: Vec2| (pixel / PIXELS as f32 * 2.0 - 1.0) * Vec2::new(EXTENT, -EXTENT);
            let pixels = GroundPainter { dim: 0.0, ..ground_painter }.picture([PIXELS as u32; 2], point_at);
            let image = ColorImage::new(
                [PIXELS; 2],
                pixels.into_iter().map(|[red, green, blue, _]| Color32::from_rgb(red, green, blue)).collect(),
            );
            (key, context.load_texture("minimap", image, TextureOptions::LINEAR))
        });
        Some(widgets::floating(context, "minimap", (room, Align2::RIGHT_BOTTOM, [-MARGIN; 2]), 3, |ui| {
            let image = egui::Image::new((texture.id(), egui::Vec2::splat(SIDE)))
                .corner_radius(4)
                .alt_text("Minimap");
            let response = ui.add(image.sense(Sense::click())).on_hover_cursor(egui::CursorIcon::Crosshair);
            let (rect, scale) = (response.rect, SIDE / 2.0 / EXTENT);
            let spot = |point: Vec2| -> Pos2 { rect.center() + egui::vec2(point.x, -point.y) * scale };
            let Some(pose) = panel.state.camera_state.pose else { return };

            let painter = ui.painter_at(rect);
            let corners =
                panel.state.camera_view.camera.footprint(pose.focus.y, 3.0 * pose.distance).map(spot);
            if corners.iter().all(|corner| corner.is_finite()) {
                painter.add(Shape::convex_polygon(
                    corners.into(),
                    Color32::from_white_alpha(36),
                    (1.0, Color32::WHITE),
                ));
            }
            let members = &panel.scene.selection.members;
            for &node in orograph_stage::thinned(members, 300) {
                let at = panel.scene.map.layout.positions
                    [panel.network().hierarchy.ranks()[node as usize] as usize];
                painter.circle_filled(spot(at), if members.len() < 10 { 2.5 } else { 1.0 }, theme::accent());
            }
            painter.circle_stroke(
                rect.shrink(3.0).clamp(spot(plane_from_world(pose.focus))),
                3.5,
                (1.5, Color32::WHITE),
            );

            if let Some(offset) = response
                .interact_pointer_pos()
                .filter(|_| response.clicked())
                .map(|at| (at - rect.center()) / scale)
            {
                panel.travel(Travel::To(Destination::Point(
                    Vec2::new(offset.x, -offset.y),
                    pose.distance.min(FARTHEST_ARRIVAL),
                )));
            }
        }))
    }
}
