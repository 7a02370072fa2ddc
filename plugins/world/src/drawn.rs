//! Works out the surfaces and bundles of each frame in which they can have changed.

use bevy::prelude::*;
use orograph_scenery::Drawing;

use crate::{Allowance, Detail, Landscape, OrographSystems, Quality, Sight};

pub(super) fn plugin(app: &mut App) {
    let update = update
        .run_if(resource_exists::<Landscape>)
        .after(OrographSystems::Entities)
        .before(OrographSystems::Draw);
    app.init_resource::<Drawn>().add_systems(PostUpdate, update);
}

/// The surfaces and bundles that show of the [`Detail`].
#[derive(Resource, Debug, Default, Deref)]
pub struct Drawn(Drawing);

fn update(
    landscape: Res<Landscape>,
    detail: Res<Detail>,
    sight: Res<Sight>,
    quality: Res<Quality>,
    allowance: Res<Allowance>,
    mut drawn: ResMut<Drawn>,
) {
    let has_any = landscape.surfaces.is_some() && sight.viewer.size_px != Vec2::ZERO;
    if has_any && (landscape.is_changed() || detail.is_changed() || sight.is_changed()) {
        drawn.0 = landscape.drawing(
            &detail.transition,
            detail.progress,
            &sight.viewer,
            allowance.triangles(&quality),
        );
    } else if !has_any && landscape.is_changed() {
        drawn.0 = Drawing::default();
    }
}
