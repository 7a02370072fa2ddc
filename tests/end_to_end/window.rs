//! The real window on a virtual screen, driven with mouse and keys. Needs Xvfb and xdotool.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use image::RgbImage;
use tempfile::TempDir;

use crate::{difference, is_dark, is_green, share, villages};

const SIZE: (u32, u32) = (1280, 720);

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

struct Desktop {
    explorer: Running,
    _server: Running,
    display: String,
    folder: TempDir,
}

impl Desktop {
    fn open(graph: &Path, flags: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server
            .args([
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                &format!("{}x{}x24", SIZE.0, SIZE.1),
                "-fbdir",
            ])
            .arg(folder.path());
        let mut server = Running(
            server
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("Xvfb is missing; scripts/test installs it"),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");
        let mut explorer = Command::new(env!("CARGO_BIN_EXE_orograph"));
        explorer
            .arg(graph)
            .args(flags)
            .env("DISPLAY", &display)
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .env_remove("WAYLAND_DISPLAY");
        Self { explorer: Running(explorer.spawn().unwrap()), _server: server, display, folder }
    }

    fn xdotool(&self, script: &str) {
        assert!(
            Command::new("xdotool")
                .args(script.split(' '))
                .env("DISPLAY", &self.display)
                .status()
                .unwrap()
                .success(),
            "{script}"
        );
    }

    /// The screen, which Xvfb keeps in a file that ends with its BGRX pixels.
    fn screen(&self) -> RgbImage {
        let bytes = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let pixels = bytes[bytes.len() - (4 * SIZE.0 * SIZE.1) as usize..]
            .chunks(4)
            .flat_map(|pixel| [pixel[2], pixel[1], pixel[0]]);
        RgbImage::from_raw(SIZE.0, SIZE.1, pixels.collect()).unwrap()
    }

    /// The screen once it passes a test and has come to rest.
    fn wait_for(&mut self, what: &str, test: impl Fn(&RgbImage) -> bool) -> RgbImage {
        let (mut last, mut still_for) = (self.screen(), 0);
        for _ in 0..400 {
            sleep(Duration::from_millis(200));
            assert_eq!(self.explorer.0.try_wait().unwrap(), None, "the explorer quit before {what}");
            let screen = self.screen();
            still_for = if screen == last { still_for + 1 } else { 0 };
            if still_for >= 5 && test(&screen) {
                return screen;
            }
            last = screen;
        }
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("window.png");
        last.save(&path).unwrap();
        panic!("never saw {what}; the screen is in {}", path.display());
    }
}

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
    let home = desktop.wait_for("the island", |screen| share(screen, is_green) > 0.05);
    desktop.xdotool("search --name Orograph windowfocus");

    let moves = [
        (
            "an orbit",
            "mousemove 500 400 sleep 0.5 mousedown 1 sleep 0.5 mousemove_relative 150 20 sleep 0.5 mouseup 1",
        ),
        ("a pan", "mousemove 500 400 sleep 0.5 mousedown 3 sleep 0.5 mousemove 350 300 sleep 0.5 mouseup 3"),
        ("a zoom", "mousemove 400 300 click 4"),
        ("a walk", "keydown w sleep 0.6 keyup w"),
        ("a step aside", "keydown Left sleep 0.6 keyup Left"),
    ];
    for (what, script) in moves {
        desktop.xdotool(script);
        desktop.wait_for(what, |screen| difference(screen, &home) > 0.1);
        desktop.xdotool("key Home");
        desktop.wait_for("the first view again", |screen| difference(screen, &home) < 0.02);
    }

    desktop.xdotool("key b");
    desktop.wait_for("the underside", |screen| share(screen, is_dark) > 0.5);
    desktop.xdotool("key b");
    desktop.wait_for("the top side", |screen| difference(screen, &home) < 0.02);
    desktop.xdotool("key t");
    desktop.wait_for("no terrain", |screen| share(screen, is_green) < 0.005);
    desktop.xdotool("key t");
    desktop.wait_for("the terrain", |screen| difference(screen, &home) < 0.02);

    desktop.xdotool("mousemove 1198 81 sleep 0.5 mousedown 1 sleep 0.5 mouseup 1 mousemove 600 5");
    desktop.wait_for("a wider sigma", |screen| difference(screen, &home) > 0.04);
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
