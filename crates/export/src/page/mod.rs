//! The web page: one file that holds a landscape and the viewer of `assets/web`.
//!
//! The viewer has none of the algorithms. It shades with the window's own shaders, and gets the names, the ties and the strength of
//! edges for a series of zoom levels, from the code that the frame builder calls. It only culls, and keeps names apart.
//!
//! The land and the viewer come first in the budget. Of the rest, nodes may take a fixed share, attributes a share of what is
//! left then, and edges all that remains.

mod attributes;
mod block;
mod cameras;
mod document;
mod edges;
mod exposure;
mod findings;
mod land;
mod names;
mod nodes;
mod shading;
mod ties;
mod zoom_levels;

use glam::Vec2;
use orograph_atlas::Scene;
use orograph_draw::{CameraSettings, Pose, Typesetter};
use orograph_graph::LONGEST_NAME;
use orograph_scene::{EdgeShape, REGION_SPOTS, ViewContext};
use orograph_stage::{Progress, StageError, counted, grouped};
use serde_json::{Value, json};

use crate::{ExportError, Framing, figure};
use attributes::{Attribute, Chosen};
use block::{Block, STEPS_PER_OCTAVE, STEPS_PER_UNIT, size_of};
use document::Document;
use edges::Edges;
use nodes::{Numbering, Subset};
use zoom_levels::{LEAST_SCALE, LEVELS_PER_OCTAVE, ZoomLevels};

const NODE_SHARE: f32 = 0.6;
const ATTRIBUTE_SHARE: f32 = 0.5;
/// Kept free for what is written last: the manifest, and the page's account of itself.
const RESERVE_BYTES: usize = 20_000;
/// The triangles of the land, for each node and at the least and the most. The mounds of a large graph need more.
const TRIANGLES_PER_NODE: usize = 8;
const TRIANGLES: [usize; 2] = [160_000, 500_000];

pub struct Page {
    pub html: String,
    /// What it tells of each node, and then what it leaves out.
    pub remarks: Vec<String>,
}

/// The blocks so far, and the bytes that are left.
struct Budget {
    blocks: Vec<Block>,
    limit: usize,
    shell: usize,
}

impl Budget {
    fn left(&self) -> usize {
        self.limit.saturating_sub(self.shell + size_of(&self.blocks))
    }

    fn share(&self, share: f32) -> usize {
        (self.left() as f32 * share) as usize
    }

    /// Refuses a page whose indispensable parts are too large already.
    fn check(&self) -> Result<(), StageError> {
        let needed = (self.shell + size_of(&self.blocks)) as f32 / 1e6;
        let problem =
            format!("the land, the names and the viewer take {needed:.1} MB, and leave no room for nodes");
        if self.left() > 0 { Ok(()) } else { Err(StageError::setting("page.megabytes", problem, "raise it")) }
    }
}

/// The page of a landscape. `title` stands in for an empty `page.title`.
pub fn page(scene: &Scene, framing: Framing, title: &str, progress: &Progress) -> Result<Page, ExportError> {
    let (settings, mut context) = (&scene.settings, scene.view_context());
    let Some(terrain) = &scene.content.ground.terrain else {
        return Err(StageError::setting(
            "view.kind",
            "a web page shows only the landscape",
            "add --view landscape",
        )
        .into());
    };
    // The viewer dims for whatever is selected at the time.
    context.scene.dim = 0.0;
    let title = if settings.page.title.is_empty() { title } else { &settings.page.title };
    let chosen = Chosen::new(&settings.page.attributes, &context, progress)?;
    let size_pt = framing.size.as_vec2() / settings.figure.pixels_per_point(framing.size.as_vec2());
    let (levels, seen) = (ZoomLevels::new(size_pt, context.nearest()), framing.seen.map(|(pose, _)| pose));
    let node_count = context.context.lod.shown.len();

    progress.begin("Making the page", 6);
    let still = figure::still(scene)?;
    let mut document = Document {
        title,
        summary: String::new(),
        date: context.date(),
        legend: &scene.content.legend,
        palette: &scene.content.look.above,
        still: &still,
        contents: String::new(),
        omissions: &[],
    };
    let shell = document.html(&[]).len() + RESERVE_BYTES;
    let mut budget =
        Budget { blocks: Vec::new(), limit: (f64::from(settings.page.megabytes) * 1e6) as usize, shell };
    progress.advance(1)?;

    let triangles = (TRIANGLES_PER_NODE * node_count).clamp(TRIANGLES[0], TRIANGLES[1]);
    let ((fields, about_land), mesh) =
        rayon::join(|| land::fields(terrain), || land::mesh(terrain, triangles));
    budget.blocks.extend(fields.into_iter().chain(mesh).chain(land::borders(&scene.content.borders)));
    budget.blocks.extend((*scene.content.image_overlay).as_ref().map(land::image).transpose()?);
    budget.blocks.extend(
        (0..).zip(Typesetter::FONTS).map(|(weight, font)| Block::bytes(format!("font{weight}"), font)),
    );
    budget.blocks.extend([
        Block::bytes("ramps", &scene.content.look.ramp_texels()),
        Block::json("shading", &shading::shading(scene)),
    ]);
    progress.advance(1)?;

    let (blocks, clusters) = nodes::clusters(&context);
    budget.blocks.extend(blocks.into_iter().chain(ties::ties(&context, &clusters, levels, progress)?));
    budget.check()?;
    progress.advance(1)?;

    let (blocks, nodes) = nodes::nodes(&context, &clusters, budget.share(NODE_SHARE), progress)?;
    let numbering = Numbering { nodes, clusters };
    budget.blocks.extend(blocks.into_iter().chain(findings::findings(scene, &numbering)));
    budget.blocks.push(Block::json("names", &names::names(&context, &numbering, levels, progress)?));
    let mut omissions = Vec::from_iter(share_held(
        numbering.nodes.members.len(),
        node_count,
        "nodes",
        "those with the most neighbours",
    ));
    let mut later = Vec::new();
    budget
        .blocks
        .push(Block::json("cameras", &cameras_of(scene, &numbering, title, seen, size_pt, &mut later)?));
    budget.check()?;
    progress.advance(1)?;

    let edges = Edges::new(&context, &numbering.nodes, chosen.has_weights);
    let held = add_attributes(&mut budget, &chosen.of_nodes, &numbering.nodes, &context, &mut later);
    let (blocks, edge_count) = edges.blocks(budget.left(), progress)?;
    budget.blocks.extend(blocks);
    omissions.extend(share_held(edge_count, edges.total, "distinct edges", "the strongest of each node"));
    let is_partial = !omissions.is_empty();
    omissions.extend(later.into_iter().chain(undrawn(scene)));
    progress.advance(1)?;

    let whole = cameras::framed(scene, &CameraSettings::default(), size_pt)?;
    let start = seen.map_or_else(|| cameras::framed(scene, &settings.camera, size_pt), Ok)?;
    let manifest = json!({
        "stepsPerUnit": STEPS_PER_UNIT,
        "stepsPerOctave": STEPS_PER_OCTAVE,
        "fieldOfView": Pose::FIELD_OF_VIEW,
        "leastScale": LEAST_SCALE,
        "levelsPerOctave": LEVELS_PER_OCTAVE,
        "levelCount": levels.count,
        "nearest": context.nearest(),
        "budget": exposure::BUDGET.usual,
        "detail": settings.detail.factor().min(1e6),
        "exposures": exposure::exposures(&context, [whole, start], levels, progress)?,
        "land": about_land,
        "labels": { "size": settings.labels.size, "density": settings.labels.density, "longest": LONGEST_NAME, "regionSpots": REGION_SPOTS.map(<[f32; 2]>::from) },
        "attributes": held,
    });
    budget.blocks.push(Block::json("manifest", &manifest));

    let edge_total = context.context.mask.map_or(context.context.graph.edges.len(), |mask| {
        mask.edges.iter().filter(|&&passes| passes).count()
    });
    let part = if is_partial { " · not all are in this page" } else { "" };
    document.summary = format!("{} · {}{part}", counted(node_count, "node"), counted(edge_total, "edge"));
    document.contents = contents(&held, chosen.has_weights);
    document.omissions = &omissions;
    Ok(Page {
        html: document.html(&budget.blocks),
        remarks: [&[document.contents.clone()], &omissions[..]].concat(),
    })
}

/// The framings, the bookmarks and the tour. What cannot be kept of those is added to the `omissions`.
fn cameras_of(
    scene: &Scene,
    numbering: &Numbering,
    title: &str,
    seen: Option<Pose>,
    size_pt: Vec2,
    omissions: &mut Vec<String>,
) -> Result<Value, StageError> {
    let (bookmarks, elsewhere) = cameras::bookmarks(scene)?;
    omissions.extend(
        (elsewhere > 0)
            .then(|| format!("It leaves out {} made in another landscape.", counted(elsewhere, "bookmark"))),
    );
    let tour = cameras::tour(scene, numbering, title, size_pt).unwrap_or_else(|error| {
        omissions.push(format!("It has no tour: {}.", error.to_string().lines().next().unwrap_or_default()));
        Value::Null
    });
    Ok(json!({ "framings": cameras::framings(scene, seen, size_pt)?, "bookmarks": bookmarks, "tour": tour }))
}

/// Adds each attribute that fits, and returns their titles.
fn add_attributes<'a>(
    budget: &mut Budget,
    attributes: &'a [Attribute],
    nodes: &Subset,
    scene: &ViewContext,
    omissions: &mut Vec<String>,
) -> Vec<&'a str> {
    let (mut room, mut held, mut dropped) = (budget.share(ATTRIBUTE_SHARE), Vec::new(), Vec::new());
    for attribute in attributes {
        let blocks = attribute.blocks(held.len(), &nodes.members, &scene.context);
        // Its title is written twice, and escaped once.
        let title_bytes = 8 * attribute.title.len();
        budget.shell += title_bytes;
        match room.checked_sub(size_of(&blocks) + title_bytes) {
            Some(left) => {
                room = left;
                held.push(attribute.title.as_str());
                budget.blocks.extend(blocks);
            }
            None => dropped.push(attribute.title.as_str()),
        }
    }
    omissions.extend(
        (!dropped.is_empty())
            .then(|| format!("It has no room for these attributes: {}.", dropped.join(", "))),
    );
    held
}

fn share_held(held: usize, all: usize, what: &str, which: &str) -> Option<String> {
    (held < all)
        .then(|| format!("It has room for {} of the {} {what}: {which}.", grouped(held), grouped(all)))
}

/// What the settings ask for and the viewer cannot draw.
fn undrawn(scene: &Scene) -> impl Iterator<Item = String> {
    let (settings, content) = (&scene.settings, &scene.content);
    let changes_settings = settings.keyframes.iter().any(|keyframe| !keyframe.changes.is_empty());
    [
        (settings.edges.shape == EdgeShape::Bundles, "It draws bundled edges as arcs."),
        (content.edges.has_labels && settings.labels.edges, "It has no edge labels."),
        (content.look.outlines, "It has no cluster outlines."),
        (!settings.hierarchy.closed.is_empty(), "It draws closed clusters open."),
        (changes_settings, "Its tour moves the camera, and changes no settings."),
    ]
    .into_iter()
    .filter(|&(applies, _)| applies)
    .map(|(_, sentence)| sentence.into())
}

fn contents(attributes: &[&str], has_weights: bool) -> String {
    let own = match attributes {
        [] => String::new(),
        _ => format!(", and these attributes: {}", attributes.join(", ")),
    };
    let weights = if has_weights { " It has the weights of edges." } else { "" };
    format!("The page has each node's label, cluster and neighbours{own}.{weights}")
}
