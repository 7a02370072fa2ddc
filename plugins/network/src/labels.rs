//! Places the labels and the legend whenever the view changes, and fades labels in between.

use bevy::prelude::*;
use orograph_scenery::{LabelPlacer, Overlay, Places, Typesetter};
use orograph_world::{Landscape, OrographSystems, Pace, PanelFocus, Seen, Sight};

use crate::overlay::Screen;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, update.in_set(OrographSystems::Draw));
}

#[derive(Default)]
struct Lettering {
    typesetter: Typesetter,
    placer: LabelPlacer,
    legend: Overlay,
    places: Seen<Places>,
}

fn update(
    landscape: Res<Landscape>,
    sight: Res<Sight>,
    panels: Res<PanelFocus>,
    time: Res<Time<Real>>,
    windows: Query<(), With<Window>>,
    mut lettering: Local<Lettering>,
    mut pace: ResMut<Pace>,
    mut screen: Screen,
) -> Result {
    let Lettering { typesetter, placer, legend, places } = &mut *lettering;
    let (viewer, palette) = (&sight.viewer, landscape.look.palette(sight.is_below));
    let has_moved = landscape.is_changed() || sight.is_changed() || panels.is_changed();
    // A still must not depend on the views before it, and new land has new places for everything.
    let starts_afresh = places.is_new(&landscape.places) || (has_moved && windows.is_empty());
    if starts_afresh {
        *placer = LabelPlacer::default();
    }
    if has_moved {
        typesetter.clear_if_full();
        let card;
        (*legend, card) = landscape.legend.draw(viewer, palette, sight.is_below, typesetter);
        let reserved = [panels.covered.as_slice(), &[card]].concat();
        let occluder = landscape.look.terrain.then_some(&*landscape.terrain);
        let settings = &landscape.settings.labels;
        placer.place(
            &landscape.subject(),
            &landscape.places,
            &landscape.nodes,
            occluder,
            settings,
            viewer,
            &reserved,
            typesetter,
        );
    }

    let is_fading = placer.fade(if starts_afresh { f32::INFINITY } else { time.delta_secs().min(0.1) });
    if is_fading {
        pace.stir();
    }
    if has_moved || is_fading {
        let mut overlay = placer.draw(viewer, palette, typesetter);
        overlay.quads.extend(&legend.quads);
        screen.show(&overlay, typesetter)?;
    }
    Ok(())
}
