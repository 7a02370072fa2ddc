//! Offers to project a graph that has two sides onto one of them.

use bevy_egui::egui::Ui;
use orograph_query::{FilterSettings, TwoModeSettings};
use orograph_scene::EdgeSettings;
use orograph_stage::counted;

use crate::deferred::Deferred;
use crate::panel_context::PanelContext;
use crate::widgets::one_line;
use crate::{controls, widgets};

#[derive(Default)]
pub struct TwoMode {
    sides: Deferred<(), Vec<(String, usize)>>,
}

impl TwoMode {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let keep = panel.settings.two_mode.keep.clone();
        if !keep.is_empty() {
            if widgets::closable(ui, "Back to both sides", "", |ui| {
                _ = ui.label(one_line(&format!("Projected onto {keep}")))
            }) {
                project(panel, String::new());
            }
            let rows = [
                ("Least shared", "two_mode.min_shared"),
                ("Largest degree", "two_mode.max_degree"),
                ("Most pairs", "two_mode.max_pairs"),
            ];
            controls::rows(ui, panel, &rows);
            ui.separator();
            return;
        }
        let sides = self.sides.ask_about((), panel.scene, panel.state.spawner, |survey, _| {
            TwoModeSettings::sides_of(survey.map.graph())
        });
        let Some(sides) = sides.filter(|sides| !sides.is_empty()) else { return };
        widgets::subheading(ui, "This graph has two sides. Project it onto");
        for (keep, count) in sides {
            let text = one_line(&format!("{keep} ({})", counted(*count, "node")));
            if widgets::clicked(
                ui,
                &text,
                "Two of these are linked if they share a neighbour, by the number that they share",
            ) {
                project(panel, keep.clone());
            }
        }
        ui.separator();
    }
}

/// The filter and the styles of edges go, since the edges that they are about do.
fn project(panel: &mut PanelContext, keep: String) {
    let (settings, usual) = (&mut *panel.settings, EdgeSettings::default());
    (settings.two_mode.keep, settings.filter) = (keep, FilterSettings::default());
    (settings.edges.color, settings.edges.size, settings.edges.label) =
        (usual.color, usual.size, usual.label);
}
