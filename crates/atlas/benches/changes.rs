//! How long the pipeline takes to open a graph, and to answer the change of one setting.
//!
//!     cargo bench -p orograph-atlas --bench changes -- /absolute/path/to/graph

use std::time::Instant;

use orograph_atlas::{Atlas, Settings};
use orograph_formats::Source;

const RUNS: usize = 21;
/// Each setting goes back and forth between two values.
const CHANGES: &[(&str, [&str; 2])] = &[
    ("terrain.sigma", ["0.9", "1.1"]),
    ("terrain.height", ["0.9", "1.1"]),
    ("terrain.average", ["0.4", "0.5"]),
    ("terrain.terraces", ["0.4", "0.5"]),
    ("look.tint", ["0.4", "0.5"]),
    ("nodes.scale", ["0.9", "1.1"]),
    ("edges.width", ["0.9", "1.1"]),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args()
        .skip(1)
        .find(|argument| argument != "--bench")
        .unwrap_or("../../assets/bevy.graphml.gz".into());
    let mut atlas = Atlas::new(Source::File(file.into()));
    let mut milliseconds = |settings: &Settings| {
        let start = Instant::now();
        atlas.scene(settings, &Default::default()).map(|_| start.elapsed().as_secs_f64() * 1e3)
    };
    println!("{:18}{:7.0} ms", "open", milliseconds(&Settings::default())?);
    for (key, values) in CHANGES {
        let (mut settings, mut times) = (Settings::default(), Vec::new());
        for value in values.iter().cycle().take(RUNS) {
            settings.set(key, value)?;
            times.push(milliseconds(&settings)?);
        }
        times.sort_by(f64::total_cmp);
        println!("{key:18}{:7.0} ms", times[RUNS / 2]);
    }
    Ok(())
}
