//! The buttons on the map: zoom, home, the compass and the angles.

use bevy_egui::egui::{self, Align2, Sense, Shape, Ui};
use orograph_draw::Pose;
use orograph_scene::Backdrop;

use crate::command::Command;
use crate::panel_context::PanelContext;
use crate::theme::{self, MARGIN};
use crate::widgets;

const SIDE: f32 = 28.0;
const PADDING: i8 = 2;
/// The width that they take from the map, in points.
pub const FOOTPRINT: f32 = SIDE + 2.0 * (PADDING as f32 + 1.0) + MARGIN;

/// Shows them at the top right of the map, and returns what they cover.
pub fn show(
    context: &egui::Context,
    panel: &PanelContext,
    map: egui::Rect,
    commands: &mut Vec<Command>,
) -> egui::Rect {
    let (content, pose) = (&panel.scene.content, panel.state.camera_state.pose);
    widgets::floating(context, "map buttons", (map, Align2::RIGHT_TOP, [-MARGIN, MARGIN]), PADDING, |ui| {
        ui.set_width(SIDE);
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (SIDE, 1.0);
        for command in [Command::ZoomIn, Command::ZoomOut, Command::Home] {
            commands.extend(command.button(ui, [true, false]));
        }
        let Some(pose) = pose.filter(|_| content.capabilities.constraint.is_none()) else { return };
        commands.extend(compass(ui, pose).clicked().then_some(Command::North));
        if content.ground.backdrop != Backdrop::Plane {
            ui.separator();
            let current = match pose.pitch {
                _ if pose.is_orthographic() => Command::Top,
                ..0.0 => Command::Below,
                _ => Command::Oblique,
            };
            for command in [Command::Top, Command::Oblique, Command::Below] {
                commands.extend(command.button(ui, [true, command == current]));
            }
        }
    })
}

/// A needle whose red half points to the north of the map.
fn compass(ui: &mut Ui, pose: Pose) -> egui::Response {
    let (area, response) = ui.allocate_exact_size(egui::Vec2::splat(SIDE), Sense::click());
    let (colors, (name, _)) = (theme::colors(ui.ctx()), Command::North.look());
    if response.hovered() {
        ui.painter().rect_filled(area, 4, colors.hovered);
    }
    let north = egui::vec2(pose.yaw.sin(), -pose.yaw.cos() * pose.pitch.signum());
    for (way, color) in [(north, colors.error), (-north, colors.outline)] {
        let corners =
            [way * 10.0, way.rot90() * -4.0, way.rot90() * 4.0].map(|offset| area.center() + offset);
        ui.painter().add(Shape::convex_polygon(corners.into(), color, egui::Stroke::NONE));
    }
    widgets::named(response, name).on_hover_text(name)
}
