//! The names of regions and of their leading nodes: the zoom levels at which each is offered, and how it is set there.

use std::cmp::Reverse;

use orograph_draw::{Face, TypeStyle, Typesetter};
use orograph_query::Thing;
use orograph_scene::{Candidate, LabelRole, Lettering, ViewContext};
use orograph_stage::{Cancelled, Progress, keep_first};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::block::{Block, rounded};
use super::nodes::Numbering;
use super::zoom_levels::ZoomLevels;

/// Only so many of the largest clusters are named on the map. Setting a name takes a few hundred microseconds.
const MOST_NAMED: usize = 6000;
const PATCHES_PER_TYPESETTER: usize = 512;

/// A name that is set alike through some levels.
pub struct Name {
    thing: Thing,
    levels: [usize; 2],
    /// As it is at the last of them.
    candidate: Candidate,
    letterings: Vec<Lettering>,
}

pub fn names(scene: &ViewContext, levels: ZoomLevels, progress: &Progress) -> Result<Vec<Name>, Cancelled> {
    let lod = scene.context.lod;
    let size = |patch: u32| lod.tree.cluster(patch).size();
    let mut patches = Vec::from_iter(
        (1..lod.count()).filter_map(|patch| Some((patch, lod.cluster(patch).filter(|_| size(patch) > 1)?))),
    );
    keep_first(&mut patches, MOST_NAMED, |a, b| (Reverse(size(a.0)), a).cmp(&(Reverse(size(b.0)), b)));
    patches.sort_unstable();
    let of_some = |patches: &[(u32, u32)]| {
        let (mut typesetter, mut names) = (Typesetter::default(), Vec::new());
        for &(patch, cluster) in patches {
            progress.check()?;
            typesetter.begin_view();
            names.extend(of_patch(patch, cluster, scene, levels, &mut typesetter));
        }
        Ok(names)
    };
    let names: Vec<Vec<Name>> =
        patches.par_chunks(PATCHES_PER_TYPESETTER).map(of_some).collect::<Result<_, _>>()?;
    Ok(names.into_iter().flatten().collect())
}

/// Those of the names whose node or cluster the page holds.
pub fn block(names: &[Name], numbering: &Numbering, scene: &ViewContext) -> Block {
    Block::json(
        "names",
        &names.iter().filter_map(|name| Some(name.json(numbering.code_of(name.thing, scene)?))).collect(),
    )
}

fn of_patch(
    patch: u32,
    cluster: u32,
    scene: &ViewContext,
    levels: ZoomLevels,
    typesetter: &mut Typesetter,
) -> Vec<Name> {
    let mut names: Vec<Name> = Vec::new();
    for level in 0..levels.count {
        let camera = levels.camera(scene.anchors.cluster(cluster), level);
        for (candidate, letterings) in scene.names_of_patch(patch, &camera, typesetter) {
            let Some(thing) = candidate.thing(&scene.context) else { continue };
            let goes_on = |name: &&mut Name| {
                name.thing == thing && name.levels[1] + 1 == level && name.letterings == letterings
            };
            match names.iter_mut().find(goes_on) {
                Some(name) => (name.levels[1], name.candidate) = (level, candidate),
                None => names.push(Name { thing, levels: [level; 2], candidate, letterings }),
            }
        }
    }
    names
}

impl Name {
    fn json(&self, thing: i32) -> Value {
        let row = |text: &str, Face { size_px, is_strong, style }: Face| {
            let style = match style {
                TypeStyle::Upright => "upright",
                TypeStyle::Spaced => "spaced",
                TypeStyle::Oblique => "oblique",
            };
            json!([text, size_px, is_strong, style])
        };
        let rows = |lettering: &Lettering| {
            let remark = lettering.remark.iter().map(|(text, face)| row(text, *face));
            Value::from_iter(lettering.rows.iter().map(|text| row(text, lettering.face)).chain(remark))
        };
        json!({
            "thing": thing,
            "levels": self.levels,
            "priority": rounded(self.candidate.priority, 1),
            "isTop": matches!(self.candidate.role, LabelRole::Region(_)),
            "avoidsTies": self.candidate.avoids_ties,
            "letterings": Value::from_iter(self.letterings.iter().map(rows)),
        })
    }
}
