//! The thesis's view: terrain under the graph, whose hills are clusters. Bundles and outlines come from the surfaces view.

use std::sync::Arc;

use orograph_draw::LookSettings;
use orograph_layout::{LayoutMethod, LayoutSettings};
use orograph_scene::{EdgeSettings, EdgeShape, SceneBuilder, SceneContent, StyleOptions, View};
use orograph_stage::StageError;

use crate::surfaces::prepared::PreparedSurfaces;

#[derive(Debug)]
pub struct LandscapeView;

impl View for LandscapeView {
    fn build(&self, builder: &mut SceneBuilder) -> Result<SceneContent, StageError> {
        let (input, layout) = (builder.input, builder.flat_layout());
        let clusters_overlap = input.clusters_overlap(&layout);
        let indexed = builder.index(layout, clusters_overlap)?;
        let ground = builder.land(&indexed)?;
        // Linlog and force have no circles, so outlines are their borders.
        let is_free = input.settings.get::<LayoutSettings>().method.is_free();
        let has_outlines = input.settings.get::<LookSettings>().outlines || (is_free && !clusters_overlap);
        let has_bundles = input.settings.get::<EdgeSettings>().shape == EdgeShape::Bundles;
        let surfaces = (has_bundles || has_outlines)
            .then(|| PreparedSurfaces::new(builder, &indexed, ground.backdrop, has_bundles));
        let surfaces = surfaces.transpose()?;
        let mut content = builder.style(
            &indexed,
            ground,
            StyleOptions { has_outlines, has_ties: !has_bundles, ..StyleOptions::default() },
        )?;
        if let Some(surfaces) = surfaces {
            surfaces.explain(&indexed.graph_context(), &mut content);
            content.view = Arc::new(surfaces);
        }
        Ok(content)
    }

    fn controls(&self) -> &'static [&'static str] {
        &["edges.ties", "edges.shape", "look.contours", "look.terrain", "detail.level"]
    }

    fn default_layout(&self, has_spatial_clusters: bool) -> LayoutMethod {
        if has_spatial_clusters { LayoutMethod::Given } else { LayoutMethod::Regions }
    }

    fn needs_compact_clusters(&self, layout: LayoutMethod) -> bool {
        layout.is_free()
    }

    fn has_preview(&self) -> bool {
        true
    }
}
