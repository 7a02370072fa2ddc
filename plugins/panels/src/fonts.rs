//! The system's fonts for scripts that the bundled one lacks. egui does not look for any itself.

use std::collections::BTreeSet;

use bevy_egui::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use bevy_egui::egui::{self, FontData};
use orograph_atlas::{Loaded, Scene};
use orograph_draw::Typesetter;
use orograph_graph::Values;
use orograph_stage::{Same, same};
use orograph_world::TaskSpawner;

use crate::deferred::Deferred;
use crate::theme;

/// More different letters than this would hardly call for another font.
const MOST_LETTERS: usize = 3000;

/// The name of a font, its file, and its number in that.
type Font = (String, Vec<u8>, u32);

#[derive(Default)]
pub struct Fallbacks {
    of_graph: Deferred<Same<Loaded>, Vec<Font>>,
    of_texts: Deferred<BTreeSet<char>, Vec<Font>>,
    added: BTreeSet<String>,
}

fn letters_of<'a>(texts: impl Iterator<Item = &'a str>) -> BTreeSet<char> {
    let mut letters = BTreeSet::new();
    texts.filter(|text| !text.is_ascii()).flat_map(str::chars).for_each(|letter| _ = letters.insert(letter));
    letters
}

fn fonts_for(letters: &BTreeSet<char>) -> Vec<Font> {
    Typesetter::fonts_for(&letters.iter().step_by(letters.len() / MOST_LETTERS + 1).collect::<String>())
}

impl Fallbacks {
    /// Adds the fonts that the texts of a graph need.
    pub fn follow_graph(&mut self, context: &egui::Context, scene: &Scene, spawner: &TaskSpawner) {
        let fonts = self.of_graph.ask(same(&scene.whole.loaded), spawner, || {
            let (loaded, cluster_names) = (scene.whole.loaded.clone(), scene.whole_cluster_names.clone());
            move || {
                let graph = &loaded.document.graph;
                let columns = || graph.node_columns.iter().chain(&graph.edge_columns);
                let values = columns().filter_map(|column| {
                    if let Values::Texts(texts) = &column.values { Some(texts) } else { None }
                });
                let lists =
                    [&graph.labels, &graph.ids].into_iter().chain(values).map(|texts| texts.parts().0);
                let names = columns()
                    .map(|column| &column.name)
                    .chain(cluster_names.all().iter())
                    .map(String::as_str);
                fonts_for(&letters_of(lists.chain(names)))
            }
        });
        add(context, fonts, &mut self.added);
    }

    /// Adds those that some other texts need, such as a preview or the names of files.
    pub fn follow_texts<'a>(
        &mut self,
        context: &egui::Context,
        texts: impl Iterator<Item = &'a str>,
        spawner: &TaskSpawner,
    ) {
        let letters = letters_of(texts);
        if !letters.is_empty() {
            add(
                context,
                self.of_texts.ask(letters.clone(), spawner, || move || fonts_for(&letters)),
                &mut self.added,
            );
        }
    }
}

fn add(context: &egui::Context, fonts: Option<&Vec<Font>>, added: &mut BTreeSet<String>) {
    for (name, bytes, index) in fonts.into_iter().flatten().filter(|(name, ..)| added.insert(name.clone())) {
        let families =
            theme::text_families().map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
        context.add_font(FontInsert::new(
            name,
            FontData { index: *index, ..FontData::from_owned(bytes.clone()) },
            families.into(),
        ));
        // The font is there from the next pass on, which a sleeping window would not have.
        context.request_discard("a font was added");
    }
}
