//! How long all surfaces and bundles take for a graph of the size in Balzer and Deussen's paper:
//! 1,539 nodes, 1,847 edges and 126 clusters.
//!
//!     cargo bench -p orograph-atlas --bench surfaces

use std::time::Instant;

use glam::Vec2;
use orograph_atlas::{Atlas, Settings};
use orograph_draw::Viewport;
use orograph_formats::Source;
use orograph_lod::Budget;
use orograph_scene::{FrameBuilder, FrameInput};
use orograph_stage::rng_for;
use orograph_views::BundleSet;

const NODES: u32 = 1539;
const EDGES: u32 = 1847;
/// Each of 6 clusters holds 4, and each of those 4 more.
const LOWEST: u32 = 96;
const RUNS: usize = 11;

fn graph() -> String {
    let (mut text, mut rng) = (String::from("graph [\n"), rng_for(1, 0));
    for (node, lowest) in (0..NODES).map(|node| (node, node * LOWEST / NODES)) {
        text += &format!("node [ id {node} top {} middle {} lowest {lowest} ]\n", lowest / 16, lowest / 4);
    }
    for node in (0..EDGES).map(|edge| edge % NODES) {
        let span = [8, 8, 8, 60, 250, NODES - 1][rng.usize(..6)];
        text += &format!("edge [ source {node} target {} ]\n", (node + rng.u32(1..=span)) % NODES);
    }
    text + "]"
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (text, size, budget) = (graph(), Vec2::new(1920.0, 1080.0), Budget { usual: 100_000, most: 100_000 });
    for layout in ["circles", "spheres"] {
        let (mut settings, mut times, mut count) = (Settings::default(), Vec::new(), 0);
        for (key, value) in
            [("view.kind", "surfaces"), ("layout.method", layout), ("cluster.columns", "top,middle,lowest")]
        {
            settings.set(key, value)?;
        }
        for _ in 0..RUNS {
            let start = Instant::now();
            let scene = Atlas::new(Source::Memory("graph.gml".into(), text.as_bytes().into()))
                .scene(&settings, &Default::default())?;
            let camera =
                scene.view_context().start_pose(&settings.camera, &Viewport::whole(size))?.camera(size, 1.0);
            let context = scene.view_context();
            let input = FrameInput::still(&context, camera, budget, 200_000);
            std::hint::black_box(FrameBuilder::shapes(&context, &input).soups(&camera));
            times.push(start.elapsed().as_secs_f64() * 1e3);
            count = BundleSet::of(&input.transition.to).surfaces.len();
        }
        times.sort_by(f64::total_cmp);
        println!(
            "{layout}: {:.0} ms from the file to the first triangles, with {count} surfaces",
            times[RUNS / 2]
        );
    }
    Ok(())
}
