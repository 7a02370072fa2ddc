//! Runs the frame builder for the window, a still or a shot of a video.

use bevy::prelude::*;
use orograph_scene::{FrameBuilder, FrameInput, Labelling};

use crate::{
    AdaptiveBudget, CameraOverride, CameraView, CurrentShot, Detail, FramePacing, Landscape,
    LayoutTransition, OrographSystems, PanelFocus, Pointer, Quality,
};
use orograph_query::Thing;
use orograph_scene::Picked;

pub(super) fn plugin(app: &mut App) {
    let build = build
        .run_if(resource_exists::<Landscape>)
        .after(OrographSystems::Entities)
        .before(OrographSystems::Draw);
    app.init_resource::<CurrentFrame>().add_systems(PostUpdate, build);
}

/// The frame that is being drawn, and what has changed since the one before.
#[derive(Resource, Default, Deref)]
pub struct CurrentFrame(FrameBuilder);

fn build(
    (landscape, detail, camera_view): (Res<Landscape>, Res<Detail>, Res<CameraView>),
    (quality, adaptive_budget): (Res<Quality>, Res<AdaptiveBudget>),
    (pointer, panels): (Res<Pointer>, Res<PanelFocus>),
    (layout_transition, camera_override, shot): (
        Res<LayoutTransition>,
        Res<CameraOverride>,
        Option<Res<CurrentShot>>,
    ),
    time: Res<Time<Real>>,
    mut current: ResMut<CurrentFrame>,
    mut pacing: ResMut<FramePacing>,
    mut pointed_at: Local<Option<Vec2>>,
) {
    let (view_context, camera) = (landscape.view_context(), camera_view.camera);
    if camera.size_px == Vec2::ZERO {
        return;
    }
    // During a drag, and while the pointer is on a panel, what follows it stays where it was.
    let on_plane = pointer.hovering_at.and_then(|pixel| camera.on_plane(pixel));
    *pointed_at = on_plane.or(*pointed_at).filter(|_| view_context.capabilities.follows_pointer);
    let input = FrameInput {
        camera,
        transition: detail.transition.clone(),
        progress: detail.progress,
        triangles: if view_context.capabilities.uses_lod {
            adaptive_budget.triangles(&quality)
        } else {
            adaptive_budget.diagram_triangles(&quality)
        },
        exposure: shot.as_ref().map(|shot| shot.exposure),
        pointer: shot.as_ref().map_or(*pointed_at, |shot| shot.pointer),
        pointed: match pointer.picked {
            Some(Picked::Mark(Thing::Cluster(cluster)) | Picked::Ground(_, Some(cluster))) => Some(cluster),
            _ => None,
        },
        labelling: match &shot {
            Some(shot) => shot
                .drawn
                .map_or(Labelling::Given(&shot.labels), |drawn| Labelling::Copied(&shot.labels, drawn)),
            None if quality.is_live() => Labelling::Fading(time.delta_secs().min(0.1)),
            None => Labelling::Fresh,
        },
        label_fade: layout_transition.fade(),
        covered: &panels.covered,
        viewport: shot.as_ref().map(|shot| shot.crop).or(panels.map_area),
        titles: camera_override.0.as_ref().map(|moment| &moment.titles),
        morph: layout_transition.boxes(&camera),
    };
    current.0.build(&view_context, input);
    if current.changes().is_animating {
        pacing.request_redraw();
    }
}
