//! How strongly a page draws edges at each zoom level, as the frame builder meters it.

use std::sync::Arc;

use orograph_draw::Pose;
use orograph_lod::{Budget, Cut, VisibleSet};
use orograph_scene::{Capabilities, Transition, ViewContext};
use orograph_stage::{Cancelled, Progress, quantile, thinned};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::zoom_levels::{LEVELS_PER_OCTAVE, ZoomLevels};

/// The dots and lines that the viewer draws at once.
pub const BUDGET: Budget = Budget { usual: 150_000, most: 400_000 };

/// A level takes the median of this many places.
const PLACES: usize = 3;

/// For rising levels: the level, and from above and from below the opacity of a short edge and its own share of the room.
/// The pose that the page starts with is metered itself.
pub fn exposures(
    scene: &ViewContext,
    [whole, start]: [Pose; 2],
    levels: ZoomLevels,
    progress: &Progress,
) -> Result<Value, Cancelled> {
    // The viewer draws bundled edges as arcs.
    let capabilities = Capabilities { routes_lines: false, ..*scene.capabilities };
    let mut scene = *scene;
    scene.scene.capabilities = &capabilities;

    let start_level = levels.level_at(start.distance);
    let mut stops = vec![(start_level, vec![start])];
    for octave in -1.. {
        let distance = whole.distance / (octave as f32).exp2();
        let level = levels.level_at(distance);
        if level > levels.count as f32 {
            break;
        }
        let shown = &scene.context.lod.shown;
        let nodes = thinned(&shown[shown.len() / (2 * PLACES)..], PLACES)
            .map(|&rank| scene.ground.nodes[rank as usize]);
        let foci = if octave <= 0 { vec![whole.focus] } else { nodes.collect() };
        if (level - start_level).abs() > 0.5 * LEVELS_PER_OCTAVE {
            stops.push((level, foci.into_iter().map(|focus| Pose { focus, distance, ..whole }).collect()));
        }
    }
    stops.sort_by(|a, b| a.0.total_cmp(&b.0));

    let stop = |(level, poses): (f32, Vec<Pose>)| {
        progress.check()?;
        let readings = Vec::from_iter(poses.into_iter().map(|pose| meter(&scene, pose, levels)));
        let median = |side: usize| {
            [0, 1].map(|part| quantile(readings.iter().map(|own| own[side][part]).collect(), 0.5))
        };
        Ok(json!([level, median(0), median(1)]))
    };
    Ok(Value::Array(stops.into_par_iter().map(stop).collect::<Result<_, _>>()?))
}

fn meter(scene: &ViewContext, pose: Pose, levels: ZoomLevels) -> [[f32; 2]; 2] {
    let sides = [
        scene.ground.cleared(Pose { pitch: pose.pitch.abs(), ..pose }),
        Pose { pitch: -pose.pitch.abs().min(1.5), ..pose },
    ];
    let cameras = sides.map(|pose| pose.camera(levels.size_pt, 1.0));
    let cut = Cut::new(scene, BUDGET, &cameras[0], &Cut::default());
    let transition = Transition::still(scene, Arc::new(VisibleSet::new(scene, cut, BUDGET, &cameras[0])));
    cameras.map(|camera| {
        [
            transition.exposure(1.0, scene, &camera) * scene.palette(&camera).edge_strength,
            scene.own_edge_share(&camera),
        ]
    })
}
