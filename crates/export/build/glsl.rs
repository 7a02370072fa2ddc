//! Translates the window's shaders to GLSL ES, so that a page shades with the same source.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

use naga::ShaderStage;
use naga::back::glsl::{Options, PipelineOptions, Version, Writer, WriterFlags};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::shader_constants;

/// The part of Bevy's `View` that the shaders read.
const VIEW: &str = "struct View {
    clip_from_view: mat4x4<f32>,
    clip_from_world: mat4x4<f32>,
    world_from_view: mat4x4<f32>,
    viewport: vec4<f32>,
    world_position: vec3<f32>,
}
";

/// Phones have no wider textures.
const LIST_WIDTH: u32 = 4096;

/// Rust source that lists each program by its name and its features, with its vertex and its fragment shader.
pub fn programs(folder: &Path) -> Result<String, Box<dyn Error>> {
    let mut variants = Vec::from(["sky", "nodes", "edges"].map(|name| vec![name]));
    for regions in ["", "CIRCLES", "SHEARS"] {
        for switches in 0..8 {
            let features =
                (0..).zip(["BELOW", "CONTOURS", "DRAPE"]).filter(|(bit, _)| switches >> bit & 1 == 1);
            let words = ["ground", regions].into_iter().chain(features.map(|(_, feature)| feature));
            variants.push(words.filter(|word| !word.is_empty()).collect());
        }
    }
    let mut list =
        format!("pub const LIST_WIDTH: u32 = {LIST_WIDTH};\nconst PROGRAMS: &[(&str, [&str; 2])] = &[\n");
    for words in variants {
        let wgsl = composed(folder, words[0], &[&words[1..], &["WEBGL"]].concat())?;
        writeln!(list, "({:?}, {:?}),", words.join(" "), translated(&wgsl)?)?;
    }
    Ok(list + "];\n")
}

/// A shader with its imports and its conditional parts resolved.
fn composed(folder: &Path, name: &str, features: &[&str]) -> Result<String, Box<dyn Error>> {
    let read = |name: &str| std::fs::read_to_string(folder.join(name).with_extension("wgsl"));
    let own = read(name)?;
    let common = if own.contains("#import orograph::common") { read("common")? } else { String::new() };
    let constants = shader_constants::wgsl().replace(
        &format!("LIST_WIDTH: u32 = {}", shader_constants::LIST_WIDTH),
        &format!("LIST_WIDTH: u32 = {LIST_WIDTH}"),
    );
    // The number of shears is put in when a page is written.
    let (mut wgsl, mut conditions) = (format!("{VIEW}const SHEAR_COUNT: u32 = 0;\n"), Vec::new());
    for line in [&constants, &common, &own].into_iter().flat_map(|source| source.lines()) {
        match Vec::from_iter(line.split_whitespace())[..] {
            ["#ifdef", feature] => conditions.push(features.contains(&feature)),
            ["#else"] => *conditions.last_mut().ok_or("#else without #ifdef")? ^= true,
            ["#endif"] => drop(conditions.pop()),
            ["#import" | "#define_import_path", ..] => {}
            _ if conditions.contains(&false) => {}
            _ => writeln!(wgsl, "{line}")?,
        }
    }
    Ok(wgsl.replace("#{MATERIAL_BIND_GROUP}", "1").replace("#{SHEARS}u", "SHEAR_COUNT"))
}

fn translated(wgsl: &str) -> Result<[String; 2], Box<dyn Error>> {
    let module = naga::front::wgsl::parse_str(wgsl).map_err(|error| error.emit_to_string(wgsl))?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::all())
        .validate(&module)
        .map_err(|error| error.emit_to_string(wgsl))?;
    let options = Options {
        version: Version::Embedded { version: 300, is_webgl: true },
        writer_flags: WriterFlags::ADJUST_COORDINATE_SPACE,
        ..Options::default()
    };
    let stage = |shader_stage: ShaderStage, entry_point: &str| {
        let (mut glsl, pipeline) = (
            String::new(),
            PipelineOptions { shader_stage, entry_point: entry_point.into(), multiview: None },
        );
        Writer::new(&mut glsl, &module, &info, &options, &pipeline, Default::default())?.write()?;
        Ok::<_, naga::back::glsl::Error>(Vec::from_iter(glsl.lines().map(str::trim)).join("\n"))
    };
    Ok([stage(ShaderStage::Vertex, "vertex")?, stage(ShaderStage::Fragment, "fragment")?])
}
