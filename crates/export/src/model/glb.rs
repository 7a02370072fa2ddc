//! Binary glTF 2.0. It needs so little of the format that its JSON is written directly.

use glam::Vec3;
use serde_json::{Value, json};

use super::{Model, SHEER_OPACITY};
use crate::{ExportError, making};

/// The numbers by which glTF, after OpenGL, names types and kinds of buffer.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;
const CLAMP_TO_EDGE: u32 = 33071;

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Buffer {
    fn view(&mut self, bytes: &[u8]) -> usize {
        self.views.push(json!({"buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len()}));
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }

    fn accessor<T: bytemuck::Pod>(&mut self, items: &[T], kind: &str) -> usize {
        let (view, is_index) = (self.view(bytemuck::cast_slice(items)), kind == "SCALAR");
        self.views[view]["target"] = if is_index { INDICES } else { VERTICES }.into();
        self.accessors.push(json!({"bufferView": view, "componentType": if is_index { UNSIGNED_INT } else { FLOAT }, "count": items.len(), "type": kind}));
        self.accessors.len() - 1
    }
}

impl Model {
    pub fn glb(&self) -> Result<Vec<u8>, ExportError> {
        let (mut buffer, mut materials, mut meshes) = (Buffer::default(), Vec::new(), Vec::new());
        for (name, parts) in &self.objects {
            let mut primitives = Vec::new();
            for (color, part) in parts {
                let positions = buffer.accessor(&part.positions, "VEC3");
                for (bound, pick) in [("min", Vec3::min as fn(Vec3, Vec3) -> Vec3), ("max", Vec3::max)] {
                    buffer.accessors[positions][bound] =
                        json!(part.positions.iter().copied().reduce(pick).map(|corner| corner.to_array()));
                }
                let mut attributes =
                    json!({"POSITION": positions, "NORMAL": buffer.accessor(&part.normals, "VEC3")});
                let mut paint = json!({"metallicFactor": 0.0, "roughnessFactor": if color.is_some() { 0.45 } else { 0.95 }});
                match color {
                    Some(color) => {
                        paint["baseColorFactor"] = json!(
                            color
                                .linear()
                                .min(Vec3::ONE)
                                .extend(if part.is_sheer { SHEER_OPACITY } else { 1.0 })
                                .to_array()
                        )
                    }
                    None => {
                        (attributes["TEXCOORD_0"], paint["baseColorTexture"]) =
                            (buffer.accessor(&part.places, "VEC2").into(), json!({"index": 0}))
                    }
                }
                primitives.push(json!({"attributes": attributes, "indices": buffer.accessor(&part.indices, "SCALAR"), "material": materials.len()}));
                materials.push(
                    json!({"name": super::obj::material_name(name, *color), "pbrMetallicRoughness": paint, "alphaMode": if part.is_sheer { "BLEND" } else { "OPAQUE" }}),
                );
            }
            meshes.push(json!({"name": name, "primitives": primitives}));
        }
        let image = self.texture.as_ref().map(|texture| buffer.view(texture));
        let mut root = json!({
            "asset": {"version": "2.0", "generator": "Orograph"},
            "scene": 0,
            "scenes": [{"nodes": Vec::from_iter(0..meshes.len())}],
            "nodes": Vec::from_iter(self.objects.iter().enumerate().map(|(mesh, (name, _))| json!({"name": name, "mesh": mesh}))),
            "meshes": meshes,
            "materials": materials,
            "accessors": buffer.accessors,
            "bufferViews": buffer.views,
            "buffers": [{"byteLength": buffer.bytes.len()}],
        });
        if let Some(image) = image {
            root["textures"] = json!([{"source": 0, "sampler": 0}]);
            root["samplers"] = json!([{"wrapS": CLAMP_TO_EDGE, "wrapT": CLAMP_TO_EDGE}]);
            root["images"] = json!([{"bufferView": image, "mimeType": "image/jpeg"}]);
        }

        let mut text = root.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |count: usize| {
            u32::try_from(count).map(u32::to_le_bytes).map_err(|_| making("a .glb holds at most 4 GB"))
        };
        let (total, lengths) =
            (word(28 + text.len() + buffer.bytes.len())?, [word(text.len())?, word(buffer.bytes.len())?]);
        Ok([
            &b"glTF"[..],
            &word(2)?,
            &total,
            &lengths[0],
            b"JSON",
            &text,
            &lengths[1],
            b"BIN\0",
            &buffer.bytes,
        ]
        .concat())
    }
}
