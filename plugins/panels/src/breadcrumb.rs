//! The clusters around the place in view, outermost first.

use bevy::math::Vec3;
use bevy_egui::egui::{self, Align2, Ui};
use orograph_draw::CameraMode;
use orograph_graph::Hierarchy;
use orograph_query::Thing;
use orograph_world::Travel;

use crate::panel_context::PanelContext;
use crate::theme::MARGIN;
use crate::widgets;
use crate::widgets::one_line;

const MOST_CRUMBS: usize = 5;
const MOST_LETTERS: usize = 22;

/// Shows the trail at the top of the map, unless the whole graph is in view, and returns its area.
pub fn show(context: &egui::Context, panel: &mut PanelContext, map: egui::Rect) -> Option<egui::Rect> {
    let (scene, here) = (panel.scene, panel.state.camera_state.cluster);
    // The camera reports on a new hierarchy one frame late.
    let is_known = (here as usize) < scene.map.hierarchy.clusters().len();
    let here = if is_known && !panel.state.camera_state.is_home { here } else { Hierarchy::ROOT };
    let camera = &panel.state.camera_view.camera;
    let is_astray = camera.size_px.x > 0.0 && !camera.may_see(Vec3::ZERO, 1.0) && camera.eye.length() > 1.0;
    // Each is a cluster of the map on show, or else of the whole graph around one that is alone.
    let inner = scene.map.hierarchy.lineage(here).map(|cluster| (cluster, true));
    let mut crumbs = Vec::from_iter(
        inner.chain(scene.whole.hierarchy.lineage(scene.top).skip(1).map(|cluster| (cluster, false))),
    );
    let is_flying = panel.settings.camera.mode == CameraMode::Fly;
    if crumbs.len() == 1 && !is_astray && !is_flying {
        return None;
    }
    let skipped = crumbs.len().saturating_sub(MOST_CRUMBS);
    crumbs.reverse();
    crumbs.drain(1..1 + skipped);

    let trail = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (place, &(cluster, is_on_show)) in crumbs.iter().enumerate() {
            if place > 0 {
                ui.weak(if place == 1 && skipped > 0 { "› … ›" } else { "›" });
            }
            let cluster_names = if is_on_show { &scene.cluster_names } else { &scene.whole_cluster_names };
            let mut name = if place == 0 {
                "Whole graph".into()
            } else {
                one_line(&cluster_names.all()[cluster as usize])
            };
            if let Some((cut, _)) = name.char_indices().nth(MOST_LETTERS) {
                name.replace_range(cut.., "…");
            }
            if is_on_show && cluster == Hierarchy::ROOT && place > 0 {
                name += " (alone)";
            }
            let tip = if is_on_show {
                "Fly there; Backspace goes up one level"
            } else {
                "Make this the landscape again"
            };
            match ui.add(egui::Button::new(name).frame_when_inactive(false)).on_hover_text(tip).clicked() {
                true if !is_on_show => {
                    panel.settings.hierarchy.alone =
                        if place == 0 { String::new() } else { cluster_names.reference(cluster) }
                }
                true if is_astray => panel.travel(Travel::Home),
                true => panel.fly_to(&[Thing::Cluster(cluster)]),
                false => {}
            }
        }
        if is_flying {
            ui.weak("   In flight; V orbits again ");
        }
    };
    Some(widgets::floating(context, "breadcrumb", (map, Align2::LEFT_TOP, [MARGIN; 2]), 3, |ui| {
        _ = ui.horizontal(trail)
    }))
}
