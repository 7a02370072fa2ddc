//! What must hold once the window is left alone.

use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;
use orograph::atlas::{Atlas, Progress, Source, Thing};
use orograph::{ClusterEntity, Landscape, NodeEntity, Selected, Status, Wanted};
use orograph_world::{CameraView, CurrentFrame, FramePacing, LayoutTransition, RecordingState};

use super::actions::Hand;

/// Far more meshes, images and buffers than any one scene needs.
const MOST_ASSETS: usize = 100;

/// What is still going on, if anything.
pub fn unrest(world: &World) -> Option<&'static str> {
    let causes = [
        (!world.contains_resource::<Landscape>(), "there is no landscape"),
        (world.resource::<Status>().progress.is_some(), "a stage runs"),
        (world.resource::<RecordingState>().running.is_some(), "a recording runs"),
        (world.resource::<LayoutTransition>().rise() < 1.0, "the land moves"),
        (!world.resource::<FramePacing>().is_settled(), "the picture changes"),
    ];
    causes.into_iter().find(|(is_so, _)| *is_so).map(|(_, cause)| cause)
}

pub fn nothing_is_stale(hand: &Hand, world: &mut World) {
    let (shown, status) = (world.resource::<Landscape>().0.clone(), world.resource::<Status>().clone());
    assert!(!shown.is_preview && !status.is_opening);
    assert_eq!(hand.expected.as_ref().unwrap_or(&status.file), &status.file, "{:?}", status.error);
    assert!(!hand.folder.join("cancelled.mp4").exists());

    let (mut atlas, wanted) = (Atlas::new(Source::File(status.file)), &world.resource::<Wanted>().0);
    if shown.settings != *wanted {
        assert!(
            atlas.scene(wanted, &Progress::default()).is_err(),
            "settings that can be met are not on show"
        );
        world.resource_mut::<Wanted>().0.clone_from(&shown.settings);
    }
    let (fresh, kind) =
        (atlas.scene(&shown.settings, &Progress::default()).unwrap(), shown.settings.view.kind);
    assert!(
        shown.whole.layout == fresh.whole.layout && shown.cluster_names.all() == fresh.cluster_names.all()
    );
    assert!(shown.selected() == fresh.selected() && shown.path().eq(fresh.path()));
    assert!(
        (0..fresh.map().graph().node_count() as u32).all(|node| shown.passes(node) == fresh.passes(node))
    );
    // Boxes are fitted to the window.
    assert!(
        kind.view().fills_picture()
            || (shown.content.ground.nodes == fresh.content.ground.nodes
                && shown.content.nodes.colors == fresh.content.nodes.colors)
    );

    let (frame, capabilities) = (world.resource::<CurrentFrame>().frame(), shown.content.capabilities);
    assert!(
        capabilities == fresh.content.capabilities && frame.list().curves_are_edges != capabilities.uses_lod
    );
    assert!(!frame.is_morphing && (frame.list().rectangles.is_empty() || kind.view().fills_picture()));
    assert!(world.resource::<CameraView>().camera.eye.is_finite(), "the camera is lost");
    for (entity, name, is_selected) in world.query::<(&NodeEntity, &Name, Has<Selected>)>().iter(world) {
        assert_eq!(
            (name.as_str(), is_selected),
            (shown.name(Thing::Node(entity.node)), shown.selection.holds(entity.node))
        );
    }
    for (entity, name) in world.query::<(&ClusterEntity, &Name)>().iter(world) {
        assert_eq!(name.as_str(), shown.name(Thing::Cluster(entity.cluster)));
    }
    assert!(asset_count(world) < MOST_ASSETS, "{} assets are kept", asset_count(world));
}

fn asset_count(world: &World) -> usize {
    world.resource::<Assets<Mesh>>().len()
        + world.resource::<Assets<Image>>().len()
        + world.resource::<Assets<ShaderBuffer>>().len()
}

/// The number of threads and of assets, in words.
pub fn holdings(world: &World) -> String {
    format!(
        "{} threads and {} assets",
        std::fs::read_dir("/proc/self/task").unwrap().count(),
        asset_count(world)
    )
}
