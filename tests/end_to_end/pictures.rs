//! `orograph render`, judged by what is in its pictures.

use std::path::Path;

use image::RgbImage;
use image::imageops::crop_imm;

use crate::{difference, is_dark, is_green, misfit, orograph, share, villages};

fn render(graph: &Path, flags: &str) -> RgbImage {
    let out = graph.with_file_name("picture.png");
    orograph()
        .arg("render")
        .arg(graph)
        .arg("-o")
        .arg(&out)
        .args((!flags.contains("--size")).then_some("--size=480x270"))
        .args(flags.split_whitespace())
        .assert()
        .success();
    image::open(out).unwrap().into_rgb8()
}

/// Most tints of the land are warm, and neither sea nor sky is.
fn is_warm([red, _, blue]: [i32; 3]) -> bool {
    red > blue + 15
}

#[test]
fn four_cameras_show_an_island_in_the_sea() {
    let folder = tempfile::tempdir().unwrap();
    let graph = villages(folder.path(), 12);
    let [overview, top, side, below] =
        ["overview", "top", "side", "below"].map(|camera| render(&graph, &format!("--camera {camera}")));
    assert_eq!(overview.dimensions(), (480, 270));
    for picture in [&overview, &top, &side] {
        assert!(share(picture, is_warm) > 0.03 && share(picture, |[red, _, blue]| blue > red + 50) > 0.2);
    }
    assert!(difference(&overview, &top) > 0.1 && difference(&overview, &side) > 0.1);
    assert!(
        share(&below, is_dark) > 0.5 && share(&below, |[red, _, blue]| red > blue + 60) > 0.002,
        "edges glow on a dark underside"
    );
    assert_eq!(overview, render(&graph, ""));
}

#[test]
fn every_part_of_the_picture_answers_to_its_setting() {
    let folder = tempfile::tempdir().unwrap();
    let graph = villages(folder.path(), 12);
    let usual = render(&graph, "");
    for setting in [
        "nodes.show=false",
        "edges.show=none",
        "edges.shape=arcs",
        "look.legend=false",
        "look.contours=true",
        "look.texture=clusters",
        "detail.level=0",
    ] {
        assert!(difference(&usual, &render(&graph, &format!("--set {setting}"))) > 0.001, "{setting}");
    }
    assert!(
        difference(&usual, &render(&graph, "--set labels.clusters=false --set labels.nodes=false")) > 0.005
    );
    assert!(share(&render(&graph, "--set look.terrain=false"), is_green) < 0.01);
    assert!(share(&render(&graph, "--set look.theme=night"), is_dark) > 0.6);
    assert_eq!(render(&graph, "--set look.theme=print").get_pixel(479, 0).0, [255; 3]);
}

#[test]
fn a_map_image_lies_where_its_bounds_say() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, map) = (folder.path().join("towns.gml"), folder.path().join("map.png"));
    std::fs::write(&graph, "graph [ node [ id 1 lon 0 lat 40 ] node [ id 2 lon 20 lat 50 ] ]").unwrap();
    RgbImage::from_fn(64, 64, |_, y| image::Rgb(if y < 32 { [255, 0, 0] } else { [0, 0, 0] }))
        .save(&map)
        .unwrap();
    let picture = render(
        &graph,
        &format!(
            "--layout given --camera top --set look.legend=false --set look.image={} --set look.image_bounds=0,40,10,50",
            map.display()
        ),
    );
    // The image covers the western half, and is red in the north.
    let is_red = |x: u32, y: u32| matches!(picture.get_pixel(x, y).0, [180..=255, 0..80, 0..80]);
    assert_eq!([is_red(200, 80), is_red(280, 80), is_red(200, 190)], [true, false, false]);
}

#[test]
fn a_map_of_the_world_goes_on_across_the_date_line() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, map) = (folder.path().join("islands.gml"), folder.path().join("world.png"));
    std::fs::write(&graph, "graph [ node [ id 1 lon 170 lat -30 ] node [ id 2 lon -170 lat -20 ] ]").unwrap();
    RgbImage::from_pixel(64, 64, image::Rgb([255, 0, 0])).save(&map).unwrap();
    let flags = "--layout given --camera top --set look.image_bounds=-180,-85,180,85 --set look.image";
    let picture = render(&graph, &format!("{flags}={} --set look.legend=false", map.display()));
    assert!(share(&picture, |[red, green, _]| red > green + 60) > 0.9);
}

#[test]
fn a_failed_render_says_why_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, out) = (villages(folder.path(), 3), folder.path().join("picture.png"));
    for (flags, words) in [
        (["--focus", "Atlantis"], "Atlantis"),
        (["--size", "99999x99"], "--size"),
        (["--set", "nodes.color=wit"], "pagerank"),
    ] {
        let run = orograph().arg("render").arg(&graph).arg("-o").arg(&out).args(flags).assert().code(1);
        assert!(String::from_utf8_lossy(&run.get_output().stderr).contains(words) && !out.exists());
    }
}

#[test]
fn the_tiles_of_a_poster_meet_without_a_seam() {
    let folder = tempfile::tempdir().unwrap();
    let graph = villages(folder.path(), 12);
    let middle = |camera: &str, (width, height): (u32, u32)| {
        let picture =
            render(&graph, &format!("--camera {camera} --size {width}x{height} --set look.legend=false"));
        assert_eq!(picture.dimensions(), (width, height));
        crop_imm(&picture, width / 2 - 140, height / 2 - 140, 280, 280).to_image()
    };
    // Both frame the island alike. The first is one tile, and tiles meet in the middle of the second.
    let [whole, tiled] = [(2000, 300), (8192, 300)].map(|size| middle("overview", size));
    assert!(share(&whole, is_warm) > 0.1 && difference(&whole, &tiled) < 0.02);

    let tall = middle("top", (300, 4608));
    let step = |y: u32| {
        difference(&crop_imm(&tall, 0, y - 1, 280, 1).to_image(), &crop_imm(&tall, 0, y, 280, 1).to_image())
    };
    assert!(share(&tall, is_warm) > 0.02 && step(140) < step(139).max(step(141)) + 0.03);
}

#[test]
fn a_transparent_picture_keeps_its_land() {
    let folder = tempfile::tempdir().unwrap();
    let graph = villages(folder.path(), 12);
    let (solid, cut_out) = (render(&graph, ""), render(&graph, "--transparent"));
    let alpha = image::open(graph.with_file_name("picture.png")).unwrap().into_rgba8();
    let opaque = || alpha.enumerate_pixels().filter(|(.., pixel)| pixel[3] == 255);
    assert!(alpha.get_pixel(479, 0)[3] == 0 && opaque().count() > 10_000);
    assert!(opaque().all(|(x, y, _)| {
        (0..3).all(|channel| solid[(x, y)][channel].abs_diff(cut_out[(x, y)][channel]) < 12)
    }));
}

/// A figure's relief comes from a twin of the ground's shader, which runs on the CPU.
#[test]
fn a_figure_has_the_ground_of_a_picture() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, out) = (villages(folder.path(), 12), folder.path().join("figure.png"));
    let bare = "--size=480x300 --set camera.angle=top --set look.legend=false --set nodes.show=false \
        --set edges.show=none --set labels.nodes=false --set labels.clusters=false --set figure.relief=true";
    let looks = [
        ("circles", "texture=island", 0.1),
        ("circles", "texture=clusters", 0.3),
        ("circles", "theme=print", 0.15),
        ("regions", "texture=regions", 0.3),
    ];
    for (layout, look, most) in looks {
        let flags = format!("{bare} --layout {layout} --set look.{look}");
        orograph()
            .arg("export")
            .arg(&graph)
            .arg("-o")
            .arg(&out)
            .args(flags.split_whitespace())
            .assert()
            .success();
        let (picture, figure) = (render(&graph, &flags), image::open(&out).unwrap().into_rgb8());
        let errors = picture.iter().zip(figure.iter()).map(|(own, other)| f32::from(own.abs_diff(*other)));
        // Only the picture has haze, and only the figure has the circles of clusters on every texture.
        let (mean_error, unlike) = (errors.sum::<f32>() / picture.len() as f32, misfit(&picture, &figure));
        assert!(mean_error < 12.0 && unlike < most, "{look}: {mean_error}, {unlike}");
    }
}
