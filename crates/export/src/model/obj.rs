//! Wavefront OBJ, with its materials and its texture in two files beside it.

use std::fmt::Write as _;
use std::io::{self, Read, Write};
use std::path::Path;

use orograph_draw::Rgb;

use super::{Model, SHEER_OPACITY};
use crate::Output;

pub fn material_name(object: &str, color: Option<Rgb>) -> String {
    color.map_or(object.into(), |color| format!("{object}_{}", &color.to_string()[1..]))
}

/// Whether a file begins as those that Orograph writes, by naming its materials and then an object with a group of the same name.
pub fn is_own_obj(path: &Path) -> bool {
    let mut start = String::new();
    _ = std::fs::File::open(path).and_then(|file| file.take(1024).read_to_string(&mut start));
    matches!(Vec::from_iter(start.lines().take(3))[..], [library, object, group] if library.starts_with("mtllib ")
        && object.strip_prefix("o ").is_some_and(|name| group.strip_prefix("g ") == Some(name)))
}

impl Model {
    pub fn obj(mut self, path: &Path) -> Vec<Output<'static>> {
        // The format has no way to quote a name.
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(|letter: char| letter.is_whitespace() || letter == '#', "_");
        let (library, texture, mut materials) =
            (format!("{stem}.mtl"), format!("{stem}.terrain.jpg"), String::new());
        for (name, (&color, part)) in
            self.objects.iter().flat_map(|(name, parts)| parts.iter().map(move |part| (name, part)))
        {
            let [red, green, blue] = color.map_or([1.0; 3], |color| color.linear().into());
            _ = writeln!(
                materials,
                "newmtl {}\nKd {red:.4} {green:.4} {blue:.4}\nKs 0 0 0\nillum 1",
                material_name(name, color)
            );
            if color.is_none() {
                _ = writeln!(materials, "map_Kd {texture}");
            } else if part.is_sheer {
                _ = writeln!(materials, "d {SHEER_OPACITY}");
            }
        }
        let mut outputs = Vec::from_iter(
            self.texture.take().map(|bytes| Output::of_bytes(path.with_file_name(texture), bytes)),
        );
        outputs.extend([
            Output::of_bytes(path.with_file_name(&library), materials.into()),
            Output {
                remarks: Default::default(),
                path: path.into(),
                fill: Box::new(move |out| self.write_obj(out, &library)),
            },
        ]);
        outputs
    }

    fn write_obj(&self, out: &mut dyn Write, library: &str) -> io::Result<()> {
        writeln!(out, "mtllib {library}")?;
        // Vertices count from 1 through the whole file. Only the first part has places in the texture.
        let mut first = 1;
        for (name, parts) in &self.objects {
            writeln!(out, "o {name}\ng {name}")?;
            for (&color, part) in parts {
                part.positions
                    .iter()
                    .try_for_each(|at| writeln!(out, "v {:.5} {:.5} {:.5}", at.x, at.y, at.z))?;
                part.normals
                    .iter()
                    .try_for_each(|way| writeln!(out, "vn {:.3} {:.3} {:.3}", way.x, way.y, way.z))?;
                part.places
                    .iter()
                    .try_for_each(|place| writeln!(out, "vt {:.5} {:.5}", place.x, 1.0 - place.y))?;
                writeln!(out, "usemtl {}", material_name(name, color))?;
                for [a, b, c] in part
                    .indices
                    .as_chunks::<3>()
                    .0
                    .iter()
                    .map(|corners| corners.map(|corner| corner as usize + first))
                {
                    match color {
                        None => writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}"),
                        Some(_) => writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}"),
                    }?;
                }
                first += part.positions.len();
            }
        }
        Ok(())
    }
}
