//! The system's fonts for scripts that the bundled one lacks. egui does not look for any itself.

use std::collections::BTreeSet;

use bevy_egui::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use bevy_egui::egui::{self, FontData, FontFamily};
use orograph_atlas::Loaded;
use orograph_draw::Typesetter;
use orograph_graph::Values;
use orograph_stage::{Same, same};

use crate::deferred::Deferred;
use crate::panel_context::PanelContext;

/// More different letters than this would hardly call for another font.
const MOST_LETTERS: usize = 3000;

#[derive(Default)]
pub struct Fallbacks {
    fonts: Deferred<Same<Loaded>, Vec<(String, Vec<u8>, u32)>>,
    added: BTreeSet<String>,
}

impl Fallbacks {
    /// Adds the fonts that the texts of the graph on show need.
    pub fn follow(&mut self, context: &egui::Context, panel: &PanelContext) {
        let fonts = self.fonts.ask(same(&panel.scene.whole.loaded), panel.state.spawner, || {
            let (loaded, cluster_names) =
                (panel.scene.whole.loaded.clone(), panel.scene.whole_cluster_names.clone());
            move || {
                let graph = &loaded.document.graph;
                let values = graph.node_columns.iter().filter_map(|column| {
                    if let Values::Texts(texts) = &column.values { Some(texts) } else { None }
                });
                let lists =
                    [&graph.labels, &graph.ids].into_iter().chain(values).map(|texts| texts.parts().0);
                let names = graph
                    .node_columns
                    .iter()
                    .map(|column| &column.name)
                    .chain(cluster_names.all().iter())
                    .map(String::as_str);
                let mut letters = BTreeSet::new();
                lists
                    .chain(names)
                    .filter(|text| !text.is_ascii())
                    .flat_map(str::chars)
                    .for_each(|letter| _ = letters.insert(letter));
                Typesetter::fonts_for(
                    &letters.iter().step_by(letters.len() / MOST_LETTERS + 1).collect::<String>(),
                )
            }
        });
        for (name, bytes, index) in
            fonts.into_iter().flatten().filter(|(name, ..)| self.added.insert(name.clone()))
        {
            let family =
                InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest };
            context.add_font(FontInsert::new(
                name,
                FontData { index: *index, ..FontData::from_owned(bytes.clone()) },
                vec![family],
            ));
        }
    }
}
