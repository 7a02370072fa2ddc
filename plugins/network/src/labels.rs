//! Places the labels and the legend whenever the view changes, and fades labels in between.

use bevy::prelude::*;
use orograph_scenery::{LabelPlacer, Overlay, Places, Selection, Typesetter};
use orograph_world::{Detail, Landscape, OrographSystems, Pace, PanelFocus, Quality, Seen, Sight};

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
    selection: Seen<Selection>,
    /// Once the legend explains rings it goes on doing so, or it would flicker.
    explains_rings: bool,
}

fn update(
    landscape: Res<Landscape>,
    sight: Res<Sight>,
    panels: Res<PanelFocus>,
    time: Res<Time<Real>>,
    detail: Res<Detail>,
    quality: Res<Quality>,
    mut lettering: Local<Lettering>,
    mut pace: ResMut<Pace>,
    mut screen: Screen,
) -> Result {
    let Lettering { typesetter, placer, legend, places, selection, explains_rings } = &mut *lettering;
    let (viewer, palette) = (&sight.viewer, landscape.look.palette(sight.is_below));
    let has_moved = selection.is_new(&detail.selection)
        || landscape.is_changed()
        || sight.is_changed()
        || panels.is_changed();
    // A still must not depend on the views before it, and new land has new places for everything.
    let starts_afresh = places.is_new(&landscape.places) || (has_moved && !quality.is_live());
    if starts_afresh {
        (*placer, *explains_rings) = default();
    }
    if has_moved {
        typesetter.begin_view();
        *explains_rings = *explains_rings || detail.selection.shows_rings(&landscape.scenery(), viewer);
        let card;
        (*legend, card) = landscape.legend.draw(*explains_rings, viewer, palette, sight.is_below, typesetter);
        let reserved = [panels.covered.as_slice(), &[card]].concat();

        let settings = &landscape.settings.labels;
        placer.place(
            &landscape.scenery(),
            &landscape.landmarks,
            &detail.selection.cut,
            landscape.look.terrain,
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
