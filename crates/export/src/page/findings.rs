//! What the author has marked: the selection, the path and the notes.

use orograph_atlas::Scene;
use orograph_query::Thing;
use serde_json::{Value, json};

use super::block::Block;
use super::nodes::Numbering;

pub fn findings(scene: &Scene, numbering: &Numbering) -> Vec<Block> {
    let (context, highlight) = (scene.view_context(), &scene.content.highlight);
    let code_of_rank =
        |rank: u32| numbering.code_of(Thing::Node(scene.map.hierarchy.nodes()[rank as usize]), &context);
    let lit = (0..)
        .zip(&numbering.nodes.members)
        .filter(|&(_, &slot)| highlight.lights_rank(context.context.lod.rank_at(slot)));
    let named =
        highlight.named.iter().filter_map(|&(rank, is_strong)| Some(json!([code_of_rank(rank)?, is_strong])));
    let notes = scene
        .edits
        .notes
        .iter()
        .filter_map(|(thing, text)| Some(json!([numbering.code_of(*thing, &context)?, text])));
    vec![
        Block::bytes("lit.sprites", bytemuck::cast_slice(&highlight.marks.sprites)),
        Block::bytes("lit.strokes", bytemuck::cast_slice(&highlight.marks.strokes)),
        Block::deltas("lit.nodes", lit.map(|(place, _)| place)),
        Block::json(
            "findings",
            &json!({ "dim": scene.content.dim, "named": Value::from_iter(named), "notes": Value::from_iter(notes) }),
        ),
    ]
}
