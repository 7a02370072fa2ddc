//! What the height of the land stands for. The settings mix five layers, and this picks one value for all of it.

use bevy_egui::egui::Ui;
use orograph_heightfield::TerrainSettings;

use crate::column_picker::Offer;
use crate::controls;
use crate::panel_context::PanelContext;

/// What stands in the picker for the default mix, for node density alone and for any other mix. No column is called so.
const USUAL: &str = "\0usual";
const DENSITY: &str = "\0density";
const OWN_MIX: &str = "Your own mix";

fn weights(terrain: &mut TerrainSettings) -> [&mut f32; 5] {
    [&mut terrain.density, &mut terrain.sum, &mut terrain.average, &mut terrain.hills, &mut terrain.terraces]
}

/// The value that the height follows, and whether it is averaged.
fn chosen(mut terrain: TerrainSettings) -> (String, bool) {
    let mut usual = TerrainSettings::default();
    let is_usual = terrain.sum_value == usual.sum_value && weights(&mut terrain) == weights(&mut usual);
    match weights(&mut terrain).map(|weight| *weight > 0.0) {
        _ if is_usual => (USUAL.into(), false),
        [true, false, false, false, false] => (DENSITY.into(), false),
        [false, true, false, false, false] => (terrain.sum_value, false),
        [false, false, true, false, false] => (terrain.average_value, true),
        _ => (OWN_MIX.into(), false),
    }
}

fn choose(terrain: &mut TerrainSettings, value: &str, is_averaged: bool) {
    let mut new = TerrainSettings::default();
    if value != USUAL {
        weights(&mut new).into_iter().for_each(|weight| *weight = 0.0);
    }
    match value {
        USUAL => {}
        DENSITY => new.density = 1.0,
        _ if is_averaged => (new.average, new.average_value) = (1.0, value.into()),
        _ => (new.sum, new.sum_value) = (1.0, value.into()),
    }
    weights(terrain).into_iter().zip(weights(&mut new)).for_each(|(weight, new)| *weight = *new);
    (terrain.sum_value, terrain.average_value) = (new.sum_value, new.average_value);
}

pub fn show(ui: &mut Ui, panel: &mut PanelContext) {
    let (graph, terrain) = (panel.network().graph, &mut panel.settings.terrain);
    let (Some(mut offer), (value, is_averaged)) =
        (Offer::of("terrain.average_value", graph), chosen(terrain.clone()))
    else {
        return;
    };
    offer.keywords = vec![(USUAL, "Degree and clusters"), (DENSITY, "Node density")];
    controls::labelled(ui, "Height", "What the height of the land stands for", |ui| {
        let (picked, response) = offer.pick(ui, "height", &value);
        // A sum would mostly show where nodes crowd.
        picked.into_iter().for_each(|picked| choose(terrain, picked, true));
        response
    });
    if ![USUAL, DENSITY, OWN_MIX].contains(&value.as_str()) {
        controls::labelled(
            ui,
            "Taken as",
            "The mean of the nodes nearby, or their sum, which also rises where they crowd",
            |ui| {
                for (averages, name) in [(true, "Average"), (false, "Sum")] {
                    if ui.selectable_label(averages == is_averaged, name).clicked() {
                        choose(terrain, &value, averages);
                    }
                }
                ui.response()
            },
        );
    }
    controls::rows(
        ui,
        panel,
        &[("Height scale", "terrain.height"), ("Smoothing", "terrain.sigma"), ("Ground", "look.texture")],
    );
}
