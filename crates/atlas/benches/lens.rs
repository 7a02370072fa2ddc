//! How long the lens view takes to open a graph, and what each move of the lens costs the processor.
//!
//!     cargo bench -p orograph-atlas --bench lens -- /absolute/path/to/graph

use std::time::Instant;

use glam::Vec2;
use orograph_atlas::{Atlas, Settings};
use orograph_formats::Source;
use orograph_scenery::{Dendrogram, Pose, Stage};

const MOVES: usize = 300;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path =
        std::env::args().skip(1).find(|argument| !argument.starts_with("--")).ok_or("name a graph file")?;
    let (mut atlas, mut settings, progress) =
        (Atlas::new(Source::File(path.into())), Settings::default(), Default::default());
    settings.set("view.kind", "lens")?;
    atlas.cluster(&settings, &progress)?;
    let start = Instant::now();
    atlas.lay_out(&settings, &progress)?;
    println!("linlog: {:.2} s", start.elapsed().as_secs_f32());
    let (scene, start) = (atlas.scene(&settings, &progress)?, Instant::now());
    Dendrogram::new(&scene.subject(), &progress)?;
    println!("dendrogram: {:.2} s", start.elapsed().as_secs_f32());

    let size = Vec2::new(1280.0, 720.0);
    let viewer = Pose::framing(&scene.subject(), &scene.terrain, &settings.camera, &Stage::whole(size))?
        .viewer(size, 1.0);
    let positions = &scene.map.layout.positions;
    let time = |&pointer: &Vec2| {
        let start = Instant::now();
        let drawing = scene.through_lens(&viewer, Some(pointer)).unwrap_or_default();
        std::hint::black_box(drawing.soups(scene.terrain.backdrop, &viewer));
        start.elapsed().as_secs_f32() * 1e3
    };
    let mut times = Vec::from_iter(positions.iter().step_by(positions.len().div_ceil(MOVES)).map(time));
    times.sort_by(f32::total_cmp);
    println!(
        "a move onto a node: median {:.2} ms, 95th percentile {:.2} ms",
        times[times.len() / 2],
        times[times.len() * 95 / 100]
    );
    Ok(())
}
