//! What a page tells of a node beside its label, as `page.attributes` chooses.

use std::borrow::Cow;

use foldhash::HashMap;
use orograph_graph::Column;
use orograph_lod::GraphContext;
use orograph_query::Thing;
use orograph_scene::ViewContext;
use orograph_stage::{Progress, StageError, brief};

use super::block::Block;

const KEY: &str = "page.attributes";

/// A value for each node of the graph.
pub struct Attribute<'a> {
    pub title: String,
    is_column: bool,
    text: Box<dyn Fn(u32) -> Cow<'a, str> + Sync + 'a>,
}

/// The attributes that the user has chosen.
pub struct Chosen<'a> {
    pub of_nodes: Vec<Attribute<'a>>,
    /// Whether the weights of edges are among them.
    pub has_weights: bool,
}

impl<'a> Chosen<'a> {
    pub fn new(names: &[String], scene: &ViewContext<'a>, progress: &Progress) -> Result<Self, StageError> {
        let (context, graph) = (scene.context, scene.context.graph);
        let mut chosen = Self { of_nodes: Vec::new(), has_weights: false };
        for name in names {
            match (name.as_str(), graph.node_column(name)) {
                ("none", _) => {}
                ("all", _) => {
                    let own = [Attribute::names(context), Attribute::ids(context)];
                    chosen.of_nodes.extend(own.into_iter().filter(|own| own.adds_to_labels(scene)));
                    chosen.of_nodes.extend(graph.node_columns.iter().map(Attribute::of_column));
                    chosen.has_weights = true;
                }
                ("weight", column) => {
                    chosen.of_nodes.extend(column.map(Attribute::of_column));
                    chosen.has_weights = true;
                }
                (_, Some(column)) => chosen.of_nodes.push(Attribute::of_column(column)),
                ("id", _) => chosen.of_nodes.push(Attribute::ids(context)),
                ("label", _) => chosen.of_nodes.push(Attribute::names(context)),
                _ => {
                    let numbers =
                        context.network.numbers(name, context.style_mask(context.mask), KEY, progress)?;
                    let (title, sign) =
                        (numbers.title(name), if numbers.estimate().is_some() { "≈ " } else { "" });
                    let text = move |node: u32| format!("{sign}{}", brief(numbers[node as usize])).into();
                    chosen.of_nodes.push(Attribute { title, is_column: false, text: Box::new(text) });
                }
            }
        }
        // A column that has the title of the ids or the labels stays beside them.
        let mut seen = foldhash::HashSet::default();
        chosen.of_nodes.retain(|own| seen.insert((own.title.clone(), own.is_column)));
        chosen.has_weights &= !graph.weights.is_empty();
        Ok(chosen)
    }
}

impl<'a> Attribute<'a> {
    fn ids(context: GraphContext<'a>) -> Self {
        Self {
            title: "id".into(),
            is_column: false,
            text: Box::new(move |node| context.graph.ids.get(node as usize).into()),
        }
    }

    /// The usual labels, which `labels.node_text` may have taken off the map.
    fn names(context: GraphContext<'a>) -> Self {
        Self {
            title: "label".into(),
            is_column: false,
            text: Box::new(move |node| context.name(Thing::Node(node)).into()),
        }
    }

    fn of_column(column: &'a Column) -> Self {
        Self {
            title: column.name.clone(),
            is_column: true,
            text: Box::new(|node| column.text(node as usize)),
        }
    }

    fn adds_to_labels(&self, scene: &ViewContext) -> bool {
        (0..scene.context.graph.node_count() as u32)
            .any(|node| (self.text)(node) != scene.label_of(Thing::Node(node)))
    }

    /// Its blocks as the attribute of a number, for the nodes in some slots.
    pub fn blocks(&self, number: usize, slots: &[u32], context: &GraphContext) -> Vec<Block> {
        dictionary(
            &format!("attribute{number}"),
            slots.iter().map(|&slot| (self.text)(context.node_in(slot))),
        )
    }
}

/// Texts as the list of the distinct ones, and a code for each: 0 for the next of the list, or else its place from 1.
pub fn dictionary<'a>(name: &str, texts: impl Iterator<Item = Cow<'a, str>>) -> Vec<Block> {
    let (mut places, mut distinct) = (HashMap::default(), Vec::new());
    let code = |text: Cow<'a, str>| {
        places.get(&text).copied().unwrap_or_else(|| {
            distinct.push(text.clone());
            places.insert(text, distinct.len() as i32);
            0
        })
    };
    let codes = Block::integers(format!("{name}.codes"), texts.map(code));
    vec![codes, Block::texts(format!("{name}.values"), distinct)]
}
