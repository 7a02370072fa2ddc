//! Prepares the web page's viewer, so that building needs no Node and exporting no shader compiler.

mod bundle;
mod glsl;
#[path = "../../draw/src/shader_constants.rs"]
#[allow(dead_code, reason = "the shaders take them all at once")]
mod shader_constants;

use std::error::Error;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    let assets = PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?).join("../../assets");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let [shaders, web] = ["shaders", "web"].map(|folder| assets.join(folder));
    for folder in [&shaders, &web] {
        println!("cargo::rerun-if-changed={}", folder.display());
    }
    std::fs::write(out.join("programs.rs"), glsl::programs(&shaders)?)?;
    let script = bundle::script(&web)?;
    println!("cargo::rustc-env=VIEWER_HASH={}", bundle::hash(&script));
    Ok(std::fs::write(out.join("viewer.js"), script)?)
}
