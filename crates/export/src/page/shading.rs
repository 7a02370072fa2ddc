//! The shaders of a page, and what the scene tells them. Uniforms go by the names that they have in `assets/shaders`.

use orograph_atlas::Scene;
use orograph_draw::shader_constants;
use orograph_draw::{Look, Rgb};
use orograph_heightfield::{Field, SUN};
use orograph_layout::Cells;
use orograph_scene::Highlight;
use serde_json::{Value, json};

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

fn program(name: &str) -> [&'static str; 2] {
    PROGRAMS.iter().find(|(own, _)| *own == name).expect("the build script translates every variant").1
}

fn light(color: Rgb) -> [f32; 3] {
    color.linear().into()
}

/// The programs that both sides of the surface share, the constants of shaders, and all that differs between the sides.
pub fn shading(scene: &Scene) -> Value {
    let constants = shader_constants::ALL
        .iter()
        .map(|&(name, value)| (name, if name == "LIST_WIDTH" { LIST_WIDTH.into() } else { value }));
    json!({
        "programs": Value::from_iter(["sky", "nodes", "edges"].map(|name| (name, Vec::from(program(name))))),
        "constants": Value::from_iter(constants),
        "sides": [side(scene, false), side(scene, true)],
        "hasTerrain": scene.content.look.terrain,
        "accumulates": scene.settings.edges.accumulate,
        "accent": Highlight::ACCENT.to_string(),
        "dim": scene.settings.selection.dim,
    })
}

fn ground_program(look: &Look, cells: Option<&Cells>, has_image: bool, is_below: bool) -> [String; 2] {
    let features = [
        ("ground", true),
        ("CIRCLES", look.shows_regions() && cells.is_none()),
        ("SHEARS", look.shows_regions() && cells.is_some()),
        ("BELOW", is_below),
        ("CONTOURS", look.contours),
        ("DRAPE", has_image),
    ];
    let name =
        Vec::from_iter(features.into_iter().filter(|&(_, is_on)| is_on).map(|(word, _)| word)).join(" ");
    let shears = format!("SHEAR_COUNT = {}u", cells.map_or(0, |cells| cells.warp.shears.len()));
    program(&name).map(|source| source.replace("SHEAR_COUNT = 0u", &shears))
}

fn side(scene: &Scene, is_below: bool) -> Value {
    let (content, context) = (&scene.content, scene.view_context());
    let (look, palette, nodes) =
        (&content.look, content.look.palette(is_below), context.node_shading(is_below));
    let (cells, image) = (scene.map.layout.cells.as_deref(), (*content.image_overlay).as_ref());
    let shears = cells.iter().flat_map(|cells| &cells.warp.shears).flat_map(|shear| shear.numbers());
    json!({
        "groundProgram": ground_program(look, cells, image.is_some(), is_below),
        "ground": {
            "sun_direction": SUN.to_array(),
            "extent": Field::EXTENT,
            "sunlight": palette.sunlight.to_array(),
            "natural": look.natural,
            "skylight": palette.skylight.to_array(),
            "roughness": scene.settings.terrain.erosion,
            "haze": light(palette.haze),
            "tint": look.tint,
            "line": light(palette.line),
            "borders": f32::from(look.borders),
            "image_corners": image.map_or([[0.0; 2], [1.0; 2]], |image| image.corners.map(Into::into)).as_flattened(),
            "haziness": palette.haziness,
            "image_wraps": f32::from(image.is_some_and(|image| image.wraps)),
            "rise": 1,
            "tint_from_pt": context.tint_from_pt(),
            "shears": Vec::from_iter(shears),
        },
        "sky": { "haze": palette.haze.linear().extend(1.0).to_array(), "zenith": palette.zenith.linear().extend(1.0).to_array() },
        "nodes": {
            "stand_alone": f32::from(!look.terrain),
            "least_opacity": nodes.least_opacity,
            "speck_shading": nodes.speck_shading,
            "halo": light(Highlight::ACCENT),
        },
        "casingPt": nodes.casing_pt,
        "edges": { "color": light(palette.edge), "faintest": palette.faintest_edge, "own_brightness": context.own_edge_brightness(is_below) },
        "edgesGlow": palette.edges_glow,
        "text": palette.text.to_string(),
        "innerText": palette.inner_text.to_string(),
        "halo": palette.halo.to_string(),
        "haze": palette.haze.to_string(),
        "tie": palette.tie.map(|color| color.to_string()),
    })
}
