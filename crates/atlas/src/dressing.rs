//! The stages below the layout, which dress a map as a scene.

use std::sync::Arc;

use orograph_layout::Layout;
use orograph_scenery::{
    Bedrock, Borders, Drape, EdgeMarks, EdgeSettings, Landmarks, Legend, Look, LookSettings, NodeMarks,
    NodeSettings, Patches, Places, SceneryError, Terrain, TerrainSettings, Wiring,
};
use orograph_stage::Progress;

use crate::memo::{Memo, Same, same};
use crate::products::subject;
use crate::{Map, Scene, Settings};

/// The latest result of each of those stages.
#[derive(Debug, Clone, Default)]
pub struct Dressing {
    patches: Memo<Same<Layout>, Patches>,
    wiring: Memo<Same<Layout>, Wiring>,
    landmarks: Memo<Same<Layout>, Landmarks>,
    bedrock: Memo<(Same<Layout>, u32), Bedrock>,
    terrain: Memo<(Same<Bedrock>, TerrainSettings), Terrain>,
    places: Memo<Same<Terrain>, Places>,
    look: Memo<LookSettings, Look>,
    drape: Memo<(Same<Layout>, String, Vec<String>), Option<Drape>>,
    borders: Memo<(Same<Layout>, bool), Borders>,
    nodes: Memo<(Same<Layout>, NodeSettings), NodeMarks>,
    edges: Memo<(Same<NodeMarks>, EdgeSettings), EdgeMarks>,
}

impl Dressing {
    pub fn scene(
        &mut self,
        map: Map,
        names: Arc<Vec<String>>,
        settings: &Settings,
        progress: &Progress,
    ) -> Result<Scene, SceneryError> {
        let (graph, hierarchy, layout) = (&map.loaded.document.graph, &map.hierarchy, &map.layout);
        let patches = self.patches.keep(same(layout), || Patches::new(hierarchy, layout));
        let wiring = self.wiring.get(same(layout), || Wiring::new(graph, hierarchy, &patches, progress))?;
        let subject = subject(&map, &names, &patches, &wiring);

        let resolution = settings.terrain.resolution;
        let bedrock = self.bedrock.keep((same(layout), resolution), || {
            progress.begin("Drawing the coast", 1);
            Bedrock::new(&subject, resolution)
        });
        progress.check()?;
        let terrain_key = (same(&bedrock), settings.terrain.clone());
        let terrain = self
            .terrain
            .get(terrain_key, || Terrain::new(&subject, &bedrock, &settings.terrain, progress))?;
        progress.begin("Styling", 1);
        let places = self.places.keep(same(&terrain), || Places::new(&subject, &terrain));
        let landmarks = self.landmarks.keep(same(layout), || Landmarks::new(&subject));
        progress.check()?;
        let look = self.look.get(settings.look.clone(), || Look::new(&settings.look))?;
        let drape_key = (same(layout), settings.look.image.clone(), settings.look.image_bounds.clone());
        let drape = self.drape.get(drape_key, || Drape::new(&settings.look, layout))?;
        let nodes = self.nodes.get((same(layout), settings.nodes.clone()), || {
            NodeMarks::new(&subject, &settings.nodes, progress)
        })?;
        let borders = self.borders.keep((same(layout), look.shows_circles()), || {
            Borders::new(&subject, &nodes.cluster_colors, look.shows_circles())
        });
        let edges = self.edges.get((same(&nodes), settings.edges.clone()), || {
            EdgeMarks::new(&subject, &nodes, &settings.edges)
        })?;
        let legend = match settings.look.legend {
            true => Legend::new(&terrain, &look, drape.is_some(), &nodes, &edges),
            false => Legend::default(),
        };
        let settings = settings.clone();
        Ok(Scene {
            settings,
            map,
            is_preview: false,
            names,
            patches,
            wiring,
            landmarks,
            terrain,
            places,
            look,
            drape,
            borders,
            nodes,
            edges,
            legend,
        })
    }
}
