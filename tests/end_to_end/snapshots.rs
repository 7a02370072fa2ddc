//! Parts of the real window that must stay as they are, to the pixel. With `OROGRAPH_REWRITE=1`, they are taken anew.
#![cfg(target_os = "linux")]

use std::path::Path;

use image::RgbImage;
use image::imageops::crop_imm;

use crate::desktop::Desktop;
use crate::{difference, villages};

/// Left, top, width and height. None of these has the map or the pointer in it, which differ between machines.
const TOOLBAR: [u32; 4] = [0, 0, 1280, 41];
const SIDE_PANEL: [u32; 4] = [965, 43, 315, 640];
const IMPORT_SHEET: [u32; 4] = [112, 56, 1056, 424];

/// Fewer pixels than one letter has.
const TOLERANCE_PX: f32 = 12.0;

/// Compares a part of the screen with its snapshot.
fn check(name: &str, screen: &RgbImage, [left, top, width, height]: [u32; 4]) {
    let (part, file) = (crop_imm(screen, left, top, width, height).to_image(), format!("{name}.png"));
    let snapshot = Path::new("tests/fixtures/snapshots").join(&file);
    if std::env::var_os("OROGRAPH_REWRITE").is_some() {
        part.save(&snapshot).unwrap();
    }
    let old = image::open(&snapshot).unwrap().into_rgb8();
    if old.dimensions() != part.dimensions()
        || difference(&old, &part) * (width * height) as f32 > TOLERANCE_PX
    {
        let seen = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
        part.save(&seen).unwrap();
        panic!(
            "{} differs from {}; if that is meant, set OROGRAPH_REWRITE=1",
            seen.display(),
            snapshot.display()
        );
    }
}

#[test]
fn the_toolbar_and_the_side_panel_look_as_they_did_by_day_and_by_night() {
    let folder = tempfile::tempdir().unwrap();
    let mut desktop = Desktop::open(&villages(folder.path(), 12), &[]);
    let day = desktop.settle();
    check("toolbar-day", &day, TOOLBAR);
    check("style-day", &day, SIDE_PANEL);

    desktop.act("the commands", "mousemove 900 5 key ctrl+k");
    desktop.act("the night", "key n i g h t Return");
    desktop.act("the settings", "mousemove 1247 110 sleep 0.5 click 1");
    desktop.act("their search", "mousemove 1050 146 sleep 0.5 click 1");
    let night = desktop.act("what it finds", "mousemove 500 600 key l o o k period t Return");
    check("toolbar-night", &night, TOOLBAR);
    check("settings-night", &night, SIDE_PANEL);
}

#[test]
fn the_import_sheet_looks_as_it_did() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, nodes] = ["trains.csv", "stations.csv"].map(|name| folder.path().join(name));
    std::fs::write(&edges, "from,to,weight\nOslo,Bergen,4\nOslo,Bodø,1\nOslo,Malmö,3\n").unwrap();
    std::fs::write(&nodes, "id,lat,lon\nOslo,59.9,10.8\nBergen,60.4,5.3\nBodø,67.3,14.4\nMalmö,55.6,13.0\n")
        .unwrap();
    let mut desktop = Desktop::open(&edges, &["--node-table", nodes.to_str().unwrap()]);
    desktop.settle();
    desktop.act("the commands", "mousemove 900 5 key ctrl+k");
    let sheet = desktop.act("the sheet", "key c o l u m n s space a n d Return");
    check("import-day", &sheet, IMPORT_SHEET);
}
