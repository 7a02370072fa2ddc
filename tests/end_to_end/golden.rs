//! Small pictures that must stay as they are. With `OROGRAPH_REWRITE=1`, they are made anew.

use std::path::Path;

use orograph_scenery::ViewKind;

use crate::{difference, orograph, villages};

/// Rasterisers differ in a few pixels along edges.
const TOLERANCE: f32 = 0.002;

#[test]
fn every_view_looks_as_it_did() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, made) = (villages(folder.path(), 6), folder.path().join("made.png"));
    for view in ViewKind::NAMES {
        let flags = ["--view", view, "--size", "240x150", "--set", "look.legend=false"];
        orograph().arg("render").arg(&graph).args(flags).arg("-o").arg(&made).assert().success();
        let golden = Path::new("tests/fixtures/golden").join(view).with_extension("png");
        if std::env::var_os("OROGRAPH_REWRITE").is_some() {
            std::fs::copy(&made, &golden).unwrap();
        }
        let [old, new] = [&golden, &made].map(|path| image::open(path).unwrap().into_rgb8());
        let unlike = difference(&old, &new);
        assert!(
            old.dimensions() == new.dimensions() && unlike < TOLERANCE,
            "{unlike} of {} differs; if that is meant, set OROGRAPH_REWRITE=1",
            golden.display()
        );
    }
}
