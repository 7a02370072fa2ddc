//! The ties of a page: what cameras all over the land see at each zoom level.

use std::collections::BTreeMap;

use glam::{Vec3, Vec3Swizzles};
use orograph_draw::TieLine;
use orograph_scene::ViewContext;
use orograph_stage::{Cancelled, Progress, thinned};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::block::{Block, fixed, rounded};
use super::nodes::Subset;
use super::zoom_levels::ZoomLevels;

/// Levels that would need more cameras than this have no ties.
const MOST_CAMERAS: usize = 400;
const SAMPLED_NODES: usize = 20_000;
/// Cameras are this share of the picture's shorter side apart.
const CAMERA_SPACING: f32 = 0.6;
const LEAST_OPACITY: f32 = 0.03;

/// A tie, with its opacity and its width at each level that shows it.
struct Seen {
    line: TieLine,
    levels: BTreeMap<usize, [f32; 2]>,
}

pub fn ties(
    scene: &ViewContext,
    clusters: &Subset,
    levels: ZoomLevels,
    progress: &Progress,
) -> Result<Vec<Block>, Cancelled> {
    // A tie that leads round the globe is two lines with the same ends.
    let mut seen = BTreeMap::<([u32; 2], i32), Seen>::new();
    let level_count = if scene.ties.is_some() { levels.count } else { 0 };
    for (level, foci) in (0..level_count)
        .map(|level| (level, foci(scene, levels, level)))
        .take_while(|(_, foci)| foci.len() <= MOST_CAMERAS)
    {
        progress.check()?;
        let lines_at = |&focus: &Vec3| {
            // A far tie is seen at a smaller scale than that of the level.
            let reach = 0.9 * tile_side(levels, level);
            let is_near =
                move |line: &TieLine| line.points[line.points.len() / 2].xz().distance(focus.xz()) < reach;
            scene.tie_lines(&levels.camera(focus, level), None).into_iter().filter(is_near)
        };
        let lines: Vec<TieLine> = foci.par_iter().flat_map_iter(lines_at).collect();
        for line in lines.into_iter().filter(|line| line.opacity > LEAST_OPACITY) {
            let (key, own) = ((line.ends, fixed(line.points[0].x)), [line.opacity, line.width_pt]);
            let tie = seen.entry(key).or_insert(Seen { line, levels: BTreeMap::new() });
            // Width is relative to the strongest tie in view, so the least is that among the most others.
            let [opacity, width_pt] = tie.levels.entry(level).or_insert(own);
            (*opacity, *width_pt) = (opacity.max(own[0]), width_pt.min(own[1]));
        }
    }
    let held = seen.into_values().filter_map(|tie| {
        Some(([clusters.place_of(tie.line.ends[0])?, clusters.place_of(tie.line.ends[1])?], tie))
    });
    let mut held = Vec::from_iter(held);
    held.sort_by(|a, b| a.1.line.weight.total_cmp(&b.1.line.weight));

    let points = || held.iter().flat_map(|(_, tie)| tie.line.points.iter());
    let axes = (0..).zip(["x", "y", "z"]);
    let mut blocks =
        Vec::from_iter(axes.map(|(axis, name)| {
            Block::deltas(format!("ties.{name}"), points().map(|point| fixed(point[axis])))
        }));
    blocks.push(Block::json("ties", &held.iter().map(|(ends, tie)| tie.json(*ends)).collect()));
    Ok(blocks)
}

fn tile_side(levels: ZoomLevels, level: usize) -> f32 {
    CAMERA_SPACING * levels.size_pt.min_element() / levels.scale(level)
}

/// The middle of the nodes in each tile of a level that has any.
fn foci(scene: &ViewContext, levels: ZoomLevels, level: usize) -> Vec<Vec3> {
    let side = tile_side(levels, level);
    let mut tiles = BTreeMap::<[i32; 2], (Vec3, f32)>::new();
    for at in thinned(&scene.context.lod.shown, SAMPLED_NODES).map(|&rank| scene.ground.nodes[rank as usize])
    {
        let (sum, count) = tiles.entry([at.x, at.z].map(|part| (part / side).round() as i32)).or_default();
        (*sum, *count) = (*sum + at, *count + 1.0);
    }
    tiles.into_values().map(|(sum, count)| sum / count).collect()
}

impl Seen {
    fn json(&self, ends: [u32; 2]) -> Value {
        let levels = self.levels.iter().map(|(level, [opacity, width_pt])| {
            (level.to_string(), json!([rounded(*opacity, 2), rounded(*width_pt, 1)]))
        });
        json!({
            "ends": ends,
            "pointCount": self.line.points.len(),
            "arrowheads": self.line.arrowheads,
            "color": self.line.colors[0].to_string(),
            "levels": Value::from_iter(levels),
        })
    }
}
