//! Orograph shows a large, hierarchically clustered graph as a landscape.
//!
//! Add [`OrographPlugins`] to a Bevy app that has the default plugins, and write
//! [`world::OpenGraph`]. Without an engine, start from [`atlas::Atlas`].

mod apps;

pub use apps::{engine_plugins, offscreen_app, run_systems_in_turn};
use bevy::app::{PluginGroup, PluginGroupBuilder};
pub use orograph_camera::CameraPlugin;
pub use orograph_network::NetworkPlugin;
pub use orograph_panels::PanelsPlugin;
pub use orograph_record::RecordPlugin;
pub use orograph_terrain::TerrainPlugin;
pub use {
    orograph_atlas as atlas, orograph_cluster as cluster, orograph_export as export,
    orograph_formats as formats, orograph_graph as graph, orograph_layout as layout, orograph_query as query,
    orograph_record as record, orograph_scenery as scenery, orograph_stage as stage, orograph_tour as tour,
    orograph_world as world,
};

/// The whole explorer. Disable [`PanelsPlugin`] in an app that has no window.
#[derive(Debug, Default)]
pub struct OrographPlugins;

impl PluginGroup for OrographPlugins {
    fn build(self) -> PluginGroupBuilder {
        PluginGroupBuilder::start::<Self>()
            .add(world::WorldPlugin)
            .add(TerrainPlugin)
            .add(NetworkPlugin)
            .add(CameraPlugin)
            .add(RecordPlugin {
                offscreen: || offscreen_app(engine_plugins().disable::<bevy::log::LogPlugin>()),
            })
            .add(PanelsPlugin)
    }
}

/// The bundled sample: the items of the Bevy engine's source code, grouped by crate and module.
pub fn sample() -> formats::Source {
    formats::Source::Memory("bevy.graphml.gz".into(), include_bytes!("../assets/bevy.graphml.gz")[..].into())
}
