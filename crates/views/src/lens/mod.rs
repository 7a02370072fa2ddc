//! The small-world view of van Ham and van Wijk (section 4): spheres of constant size on screen that merge along
//! a [`Dendrogram`], tubes between them, and lenses that open and magnify a part.
//!
//! A frame is worked out from the view and the foci alone, at a cost that follows the spheres and not the graph.

mod dendrogram;
mod fisheye;
pub(crate) mod frame;
mod highlight;
mod labels;
mod links;
mod prepared;
pub(crate) mod settings;
mod slice;
mod sphere_styles;
mod tubes;

use std::sync::Arc;

use glam::Vec2;
use orograph_layout::{Layout, LayoutMethod};
use orograph_lod::EdgeIndex;
use orograph_query::ClusterNames;
use orograph_scene::{Highlight, SceneBuilder, SceneContent, StyleOptions, View};
use orograph_stage::{Memo, Same, StageError, same};

use crate::lens::dendrogram::Dendrogram;
use crate::lens::prepared::PreparedLens;
use crate::lens::settings::LensSettings;
use crate::lens::sphere_styles::SphereStyles;

#[derive(Debug)]
pub struct LensView;

#[derive(Debug, Clone, Default)]
struct Cache {
    dendrogram: Memo<Same<EdgeIndex>, Dendrogram>,
    sphere_styles: Memo<(Same<Dendrogram>, Same<Highlight>), SphereStyles>,
    foci: Memo<(Same<Layout>, Same<ClusterNames>, Vec<String>), Vec<Vec2>>,
}

impl View for LensView {
    fn build(&self, builder: &mut SceneBuilder) -> Result<SceneContent, StageError> {
        let (input, layout) = (builder.input, builder.flat_layout());
        let indexed = builder.index(layout.clone(), input.clusters_overlap(&layout))?;
        let ground = builder.bare_ground(&indexed);
        let mut content = builder.style(&indexed, ground, StyleOptions::default())?;

        let (cache, context, settings) =
            (builder.cache::<Cache>(), indexed.graph_context(), input.settings.get::<LensSettings>());
        let dendrogram =
            cache.dendrogram.get(same(&indexed.edge_index), || Dendrogram::new(&context, input.progress))?;
        let sphere_styles = cache.sphere_styles.keep((same(&dendrogram), same(&content.highlight)), || {
            SphereStyles::new(&dendrogram, &context, &content.nodes, &content.highlight)
        });
        let foci =
            cache.foci.get((same(&layout), same(input.cluster_names), settings.foci.clone()), || {
                settings.pinned(&context)
            })?;
        content.view =
            Arc::new(PreparedLens::new(dendrogram, sphere_styles, foci, settings, input.settings.get()));
        content.legend.add_remark("Large spheres and tubes sum nodes and edges");
        Ok(content)
    }

    fn controls(&self) -> &'static [&'static str] {
        &["lens.abstraction", "lens.follow", "lens.radius", "lens.distortion", "lens.ramp", "detail.level"]
    }

    fn default_layout(&self, _: bool) -> LayoutMethod {
        LayoutMethod::LinLog
    }
}
