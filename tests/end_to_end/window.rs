//! Steering the real window with mouse and keys.
#![cfg(target_os = "linux")]

use image::RgbImage;
use image::imageops::crop_imm;

use crate::desktop::Desktop;
use crate::{difference, is_dark, is_green, share, villages};

/// The middle of the pixels that pass a test.
fn middle_of(picture: &RgbImage, test: impl Fn([u8; 3]) -> bool) -> (f32, f32) {
    let found: Vec<_> = picture.enumerate_pixels().filter(|(_, _, pixel)| test(pixel.0)).collect();
    let mean = |part: fn(&(u32, u32, &image::Rgb<u8>)) -> u32| {
        found.iter().map(part).sum::<u32>() as f32 / found.len() as f32
    };
    (mean(|pixel| pixel.0), mean(|pixel| pixel.1))
}

#[test]
fn mouse_keys_and_panel_change_the_view() {
    let folder = tempfile::tempdir().unwrap();
    // Labels stay where they were if they can, so with them no view would come back exactly.
    let no_labels = ["--set", "labels.nodes=false", "--set", "labels.clusters=false"];
    let mut desktop = Desktop::open(&villages(folder.path(), 12), &no_labels);
    let home = desktop.settle();

    let moves = [
        (
            "an orbit",
            "mousemove 500 400 sleep 0.5 mousedown 1 sleep 0.5 mousemove_relative 150 20 sleep 0.5 mouseup 1",
        ),
        ("a pan", "mousemove 500 400 sleep 0.5 mousedown 3 sleep 0.5 mousemove 350 300 sleep 0.5 mouseup 3"),
        ("a zoom", "mousemove 400 300 click 4"),
        ("a walk", "keydown w sleep 0.6 keyup w"),
        ("a step aside", "keydown Left sleep 0.6 keyup Left"),
        ("a flight", "key v sleep 0.5 keydown w sleep 0.6 keyup w key v"),
    ];
    for (what, script) in moves {
        desktop.xdotool(script);
        desktop.wait_for(what, |screen| difference(screen, &home) > 0.1);
        desktop.xdotool("mousemove 900 5 key Home");
        desktop.wait_for("the first view again", |screen| difference(screen, &home) < 0.02);
    }

    // Neither typing nor scrolling over a panel reaches the camera.
    desktop.act("a query", "mousemove 1100 250 sleep 0.5 click --repeat 3 4 key slash w a s d t b 2");
    desktop.xdotool("mousemove 900 5 key Escape");
    desktop.wait_for("the same view", |screen| difference(screen, &home) < 0.02);

    desktop.xdotool("key b");
    desktop.wait_for("the underside", |screen| share(screen, is_dark) > 0.5);
    desktop.xdotool("key b");
    // The minimap shows from here on, and covers a fiftieth of the screen.
    desktop.wait_for("the top side", |screen| difference(screen, &home) < 0.03);
    desktop.xdotool("key t");
    desktop.wait_for("no terrain", |screen| share(screen, is_green) < 0.015);
    desktop.xdotool("key t");
    desktop.wait_for("the terrain", |screen| difference(screen, &home) < 0.03);

    desktop.xdotool("mousemove 1200 445 sleep 0.5 mousedown 1 sleep 0.5 mouseup 1 mousemove 900 5");
    desktop.wait_for("more smoothing", |screen| difference(screen, &home) > 0.05);
}

#[test]
fn the_ground_is_coarse_only_while_the_camera_moves() {
    let folder = tempfile::tempdir().unwrap();
    let bare = ["labels.nodes=false", "labels.clusters=false", "nodes.show=false", "edges.show=none"]
        .map(|change| ["--set", change]);
    let mut desktop = Desktop::open(&villages(folder.path(), 12), bare.as_flattened());
    // An enlarged picture hardly bends from one pixel to the next.
    let sharpness = |screen: &RgbImage| {
        let green = |x: u32, y: u32| i32::from(screen.get_pixel(x, y)[1]);
        let bend = |x: u32, y: u32| (green(x, y - 1) + green(x, y + 1) - 2 * green(x, y)).abs() as f32;
        (300..700).flat_map(|x| (250..450).map(move |y| bend(x, y))).sum::<f32>()
    };
    desktop.settle();
    let at_rest = sharpness(&desktop.act("nothing under the pointer", "mousemove 900 5"));
    desktop.xdotool("keydown q");
    desktop.catch_sight_of("coarse ground", |screen| sharpness(screen) < 0.5 * at_rest);
    desktop.xdotool("sleep 2 keyup q key Home");
    desktop.wait_for("all the detail", |screen| sharpness(screen) > 0.97 * at_rest);
}

#[test]
fn zooming_keeps_the_ground_under_the_pointer() {
    let folder = tempfile::tempdir().unwrap();
    let graph = folder.path().join("marked.gml");
    let node = |id: u32| {
        format!(
            "node [ id {id} color \"{}\" ] edge [ source {id} target {} ]",
            if id == 4 { "#ff00ff" } else { "#888888" },
            id / 3
        )
    };
    std::fs::write(&graph, format!("graph [ {} ]", (0..30).map(node).collect::<String>())).unwrap();
    let mut desktop = Desktop::open(&graph, &["--set", "nodes.color=file"]);
    let is_marked = |[red, green, blue]: [u8; 3]| red > 150 && blue > 150 && green < 70;
    let before = desktop.wait_for("the marked node", |screen| middle_of(screen, is_marked).0.is_finite());
    let (x, y) = middle_of(&before, is_marked);
    desktop.xdotool(&format!("mousemove {x:.0} {y:.0} sleep 0.5 click --repeat 2 4"));
    let (after_x, after_y) =
        middle_of(&desktop.wait_for("a zoom", |screen| difference(screen, &before) > 0.1), is_marked);
    assert!((after_x - x).hypot(after_y - y) < 8.0, "the node went from {x}, {y} to {after_x}, {after_y}");
}

#[test]
fn a_double_click_flies_down_and_the_ways_back_lead_up() {
    let folder = tempfile::tempdir().unwrap();
    let flags = [
        "labels.nodes=false",
        "labels.clusters=false",
        "selection.dim=0",
        "nodes.show=false",
        "hierarchy.colors=v3h0=#ff00ff",
        "look.tint=1",
    ];
    let mut desktop =
        Desktop::open(&villages(folder.path(), 12), &flags.map(|flag| ["--set", flag]).concat());
    let is_marked = |[red, green, blue]: [i32; 3]| {
        red > green + 70 && blue > green + 70 && blue > red - 20 && red > blue - 35
    };
    let first = desktop.settle();
    let ((x, y), afar) =
        (middle_of(&first, |pixel| is_marked(pixel.map(i32::from))), share(&first, is_marked));
    desktop.xdotool(&format!(
        "mousemove {x:.0} {y:.0} sleep 0.5 click --repeat 2 --delay 60 1 sleep 0.5 mousemove 900 5"
    ));
    let is_near = |screen: &RgbImage| share(screen, is_marked) > 4.0 * afar;
    let is_far = |screen: &RgbImage| (0.2 * afar..2.0 * afar).contains(&share(screen, is_marked));
    desktop.wait_for("the cluster", is_near);
    desktop.xdotool("key BackSpace");
    desktop.wait_for("the level above", is_far);
    desktop.xdotool("key alt+Left");
    desktop.wait_for("the cluster again", is_near);
    desktop.xdotool("key alt+Right");
    desktop.wait_for("the level above again", is_far);
}

#[test]
fn the_window_records_the_frames_that_the_command_does() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, video) = (villages(folder.path(), 12), folder.path().join("villages.mp4"));
    let flags = ["--set", "video.size=320x180", "--set", "video.fps=2", "--set", "video.seconds=3"];
    let mut desktop = Desktop::open(&graph, &flags);
    desktop.settle();
    desktop.act("the sheet", "mousemove 900 5 key ctrl+r");
    desktop.act("the file dialog", "key Return");
    desktop.xdotool("key Return");
    desktop.wait_for("the video", |_| video.exists());
    let other = folder.path().join("other.mp4");
    crate::orograph().arg("record").arg(&graph).args(flags).arg("-o").arg(&other).assert().success();
    assert!(std::fs::read(video).unwrap() == std::fs::read(other).unwrap());
}

#[test]
fn the_panels_follow_a_resize_with_no_other_input() {
    let folder = tempfile::tempdir().unwrap();
    let mut desktop = Desktop::open(&villages(folder.path(), 12), &[]);
    let panel = desktop.settle()[(1275, 670)];
    desktop.xdotool("search --name Orograph windowsize 900 720");
    desktop.wait_for("the side panel at the new rim", |screen| screen[(895, 670)] == panel);
}

#[test]
fn a_saved_picture_is_what_the_window_shows() {
    let folder = tempfile::tempdir().unwrap();
    let mut desktop = Desktop::open(&villages(folder.path(), 12), &[]);
    let home = desktop.settle();
    desktop.act(
        "an orbit",
        "mousemove 500 400 sleep 0.5 mousedown 1 sleep 0.5 mousemove 620 370 sleep 0.5 mouseup 1",
    );
    let shown = desktop.act("no tooltip", "mousemove 900 5");
    desktop.act("the sheet", "key ctrl+e");
    desktop.act("the size of the window", "mousemove 865 193 sleep 1 click 1");
    desktop.act("the file dialog", "mousemove 985 453 sleep 1 click 1");
    desktop.xdotool("key Return");
    let path = folder.path().join("villages-map.png");
    desktop.wait_for("the picture", |_| path.exists());
    let saved = image::open(path).unwrap().into_rgb8();
    assert_eq!(saved.dimensions(), (964, 678));
    // The map starts under the toolbar. Its buttons and the minimap, which are not saved, lie further right.
    let [saved, shown, home] = [(&saved, 0), (&shown, 42), (&home, 42)]
        .map(|(picture, top)| crop_imm(picture, 0, top + 2, 810, 676).to_image());
    assert!(
        difference(&saved, &shown) < 0.01 && difference(&saved, &home) > 0.1,
        "{}",
        difference(&saved, &shown)
    );
}

#[test]
fn the_view_changes_to_surfaces_and_is_undone() {
    let folder = tempfile::tempdir().unwrap();
    let mut desktop = Desktop::open(
        &villages(folder.path(), 12),
        &["--set", "labels.nodes=false", "--set", "labels.clusters=false"],
    );
    let is_sea = |[red, _, blue]: [i32; 3]| blue > red + 60;
    let first = desktop.settle();
    desktop.act("the strip of views", "mousemove 140 21 sleep 0.5 click 1");
    desktop.xdotool("mousemove 215 100 sleep 0.5 click 1 sleep 1 mousemove 900 5");
    let surfaces = desktop.wait_for("the surfaces", |screen| crate::share(screen, is_sea) < 0.15);
    assert!(
        crate::share(&first, is_sea) > 0.3
            && crate::share(&surfaces, |[red, _, blue]| red > blue + 80) > 0.01
    );
    desktop.xdotool("key ctrl+z");
    desktop.wait_for("the land again", |screen| difference(screen, &first) < 0.03);
}

#[test]
fn the_lens_follows_the_pointer_and_stays_where_it_is_pinned() {
    let folder = tempfile::tempdir().unwrap();
    let mut desktop = Desktop::open(
        &villages(folder.path(), 12),
        &["--view", "lens", "--set", "labels.clusters=false", "--set", "labels.nodes=false"],
    );
    desktop.xdotool("mousemove 900 5");
    desktop.wait_for("the spheres", |screen| share(screen, |[red, _, blue]| red > blue + 80) > 0.001);
    desktop.xdotool("search --name Orograph windowfocus");
    // The rim is 137 pixels from the pointer.
    let has_rim = |screen: &RgbImage, x: u32| {
        (x - 140..x - 133).any(|x| screen[(x, 400)].0.iter().all(|&channel| channel < 130))
    };
    desktop.xdotool("mousemove 400 400");
    desktop.wait_for("the lens", |screen| has_rim(screen, 400));
    desktop.xdotool("key x sleep 0.5 mousemove 800 400");
    desktop.wait_for("two lenses", |screen| has_rim(screen, 400) && has_rim(screen, 800));
    desktop.xdotool("key ctrl+z");
    desktop.wait_for("one lens", |screen| !has_rim(screen, 400) && has_rim(screen, 800));
}

#[test]
fn a_double_click_opens_a_box_and_backspace_leads_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut desktop = Desktop::open(
        &villages(folder.path(), 12),
        &["--view", "enclosure", "--set", "labels.clusters=false", "--set", "labels.nodes=false"],
    );
    let is_tinted = |channels: [i32; 3]| channels.iter().max().unwrap() - channels.iter().min().unwrap() > 30;
    desktop.xdotool("mousemove 900 5");
    let whole = desktop.wait_for("the boxes", |screen| share(screen, is_tinted) > 0.2);
    desktop.xdotool("search --name Orograph windowfocus mousemove 340 250 sleep 0.5 click --repeat 2 --delay 60 1 sleep 0.5 mousemove 900 5");
    // Only the context views mark anything in the colour of a selection.
    let is_mark = |[red, green, blue]: [i32; 3]| red > green + 70 && blue > green + 10;
    desktop.wait_for("the context views", |screen| {
        share(screen, is_mark) > 0.003 && difference(screen, &whole) > 0.4
    });
    desktop.xdotool("key BackSpace");
    desktop.wait_for("all boxes again", |screen| difference(screen, &whole) < 0.03);
}

#[test]
fn a_click_brings_a_node_to_the_middle_of_the_ball_and_a_drag_turns_it() {
    let folder = tempfile::tempdir().unwrap();
    let graph = folder.path().join("star.dot");
    std::fs::write(
        &graph,
        r##"graph { node [color="#888888"]; far [color="#00c000"]; a -- {b c far}; far -- d }"##,
    )
    .unwrap();
    let flags = [
        "--view",
        "hyperbolic",
        "--set",
        "nodes.color=file",
        "--set",
        "edges.color=#888888",
        "--set",
        "labels.nodes=false",
    ];
    let mut desktop = Desktop::open(&graph, &flags);
    let middle_of = |screen: &RgbImage, test: fn([i32; 3]) -> bool| {
        let found =
            Vec::from_iter(screen.enumerate_pixels().filter(|(.., pixel)| test(pixel.0.map(i32::from))));
        let sum = found.iter().fold([0, 0], |[x, y], own| [x + own.0, y + own.1]);
        (!found.is_empty()).then(|| sum.map(|sum| sum / found.len() as u32))
    };
    let green = |screen: &RgbImage| middle_of(screen, |[red, green, blue]| green > red.max(blue) + 90);
    desktop.xdotool("mousemove 900 5");
    desktop.wait_for("the tree", |screen| green(screen).is_some());
    let [x, y] = green(&desktop.settle()).unwrap();
    desktop.xdotool(&format!(
        "search --name Orograph windowfocus mousemove {x} {y} sleep 0.5 click 1 sleep 0.5 mousemove 900 5"
    ));
    desktop.wait_for("the translation", |screen| green(screen).is_some_and(|at| at[1].abs_diff(y) > 15));
    let centred = desktop.settle();
    let turned = desktop.act(
        "the turn",
        "mousemove 700 600 mousedown 1 mousemove 800 560 mousemove 900 520 mouseup 1 mousemove 900 5",
    );
    let [before, after] = [&centred, &turned].map(|screen| green(screen).unwrap());
    assert!(
        before[0].abs_diff(after[0]) < 3 && before[1].abs_diff(after[1]) < 3,
        "only the middle stays in a turn"
    );
}
