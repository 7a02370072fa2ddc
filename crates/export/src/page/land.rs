//! The land of a page: the textures of the ground's shader, and one mesh for all cameras.

use std::f32::consts::FRAC_PI_2;

use foldhash::HashMap;
use glam::{IVec2, Vec2, Vec3};
use half::f16;
use orograph_atlas::Scene;
use orograph_draw::shader_constants::IS_LAST_SIDE;
use orograph_draw::{Pose, plane_from_world};
use orograph_heightfield::{Borders, Field, ImageOverlay, Terrain, TerrainMesh};
use serde_json::{Value, json};

use super::block::{Block, fixed, size_of};
use crate::{ExportError, FINE, encoded};

/// A finer heightfield is thinned to this side.
const LARGEST_SIDE: usize = 1025;
/// The steps from the sea to the highest peak. The viewer takes slopes from levels, and fewer would show as terraces.
const LEVEL_STEPS: f32 = 4096.0;
const LIGHT_STEPS: f32 = 63.0;
const MOUND_STEPS: f32 = 24.0;
/// The corners of the mesh lie on a lattice of this many cells along each side.
const LATTICE: i32 = 1 << 16;
const MOST_BORDER_HALVINGS: u32 = 4;
const LONGEST_IMAGE_SIDE: u32 = 2048;

/// The heightfield with its light, and what the viewer must know to read it.
pub fn fields(terrain: &Terrain) -> (Vec<Block>, Value) {
    let full_side = terrain.levels.side();
    let side = full_side.min(LARGEST_SIDE);
    let stride = (full_side - 1) / (side - 1);
    let index = |column: usize, row: usize| stride * (row * full_side + column);
    let level = |column: usize, row: usize| {
        let point = (2.0 * Vec2::new(column as f32, row as f32) / (side - 1) as f32 - 1.0) * Field::EXTENT;
        let level = terrain.levels.at(point);
        // The deep sea has no slope to show, and needs few steps.
        let step = if level < -0.1 { 16.0 } else { 1.0 };
        ((level * LEVEL_STEPS / step).round() * step) as i32
    };
    let light = |share: f32| (share * LIGHT_STEPS).round() as i32;
    let blocks = vec![
        Block::grid("levels", side, level),
        Block::grid("openness", side, |column, row| {
            light(f16::from_bits(terrain.surface[index(column, row)][3]).to_f32())
        }),
        Block::grid("sunlight", side, |column, row| {
            light(f32::from(terrain.sunlight[index(column, row)]) / 255.0)
        }),
    ];
    let about = json!({
        "side": side, "extent": Field::EXTENT, "peakHeight": terrain.peak_height, "apron": TerrainMesh::APRON_SCALE,
        "levelSteps": LEVEL_STEPS, "lightSteps": LIGHT_STEPS, "moundSteps": MOUND_STEPS, "lattice": LATTICE,
    });
    (blocks, about)
}

/// The mesh that the window would draw from far above, as its tree of bisections, which takes a byte or two for each corner.
pub fn mesh(terrain: &Terrain, triangles: usize) -> Vec<Block> {
    let camera = Pose::new(Vec3::ZERO, 0.0, FRAC_PI_2, 4.0).camera(Vec2::splat(16_384.0), 1.0);
    let mesh = TerrainMesh::new(terrain, &camera, triangles);
    let corner = |(&at, &mounds): (&Vec3, &Vec3)| {
        let place = ((plane_from_world(at) / Field::EXTENT + 1.0) * 0.5 * LATTICE as f32).round().as_ivec2();
        let [east, north, prominence] = (mounds * MOUND_STEPS).round().as_ivec3().to_array();
        (place, ([fixed(at.y), east, north, prominence], false))
    };
    let mut tree = Bisections {
        corners: mesh.positions.iter().zip(&mesh.mounds).map(corner).collect(),
        ..Default::default()
    };
    let [south_west, south_east, north_west, north_east] =
        [[0, 0], [1, 0], [0, 1], [1, 1]].map(|at| LATTICE * IVec2::from(at));
    for corner in [south_west, south_east, north_west, north_east] {
        tree.write_corner(corner, 0);
    }
    tree.write([north_east, south_west, south_east]);
    tree.write([south_west, north_east, north_west]);
    let columns = ["mesh.height", "mesh.east", "mesh.north", "mesh.prominence"].into_iter().zip(tree.columns);
    columns
        .map(|(name, values)| Block::integers(name, values))
        .chain([Block::bytes("mesh.splits", &tree.splits)])
        .collect()
}

#[derive(Default)]
struct Bisections {
    /// The height and the mounds at each corner, and whether it has been written.
    corners: HashMap<IVec2, ([i32; 4], bool)>,
    /// For each triangle, depth first, whether it is halved.
    splits: Vec<u8>,
    columns: [Vec<i32>; 4],
}

impl Bisections {
    /// Writes the triangle whose long side is from `a` to `b`.
    fn write(&mut self, [a, b, apex]: [IVec2; 3]) {
        let middle = (a + b) / 2;
        let is_split = (a + b) % 2 == IVec2::ZERO && self.corners.contains_key(&middle);
        self.splits.push(is_split.into());
        if is_split {
            self.write_corner(middle, (self.corners[&a].0[0] + self.corners[&b].0[0]) >> 1);
            self.write([apex, a, middle]);
            self.write([b, apex, middle]);
        }
    }

    fn write_corner(&mut self, place: IVec2, expected_height: i32) {
        let (values, is_written) = self.corners.entry(place).or_default();
        if !std::mem::replace(is_written, true) {
            let [height, east, north, prominence] = *values;
            let written = [height - expected_height, east, north, prominence];
            self.columns.iter_mut().zip(written).for_each(|(column, value)| column.push(value));
        }
    }
}

/// The finest borders that fit into `room` bytes, or else the coarsest, and whether any were left out.
pub fn borders(scene: &Scene, room: usize) -> (Vec<Block>, bool) {
    let (content, mut halvings) = (&scene.content, 0);
    let (mut blocks, mut records) = (border_blocks(&content.borders), content.borders.records.len());
    while size_of(&blocks) > room && halvings < MOST_BORDER_HALVINGS {
        halvings += 1;
        let coarser = Borders::coarser(
            &scene.graph_context(),
            &content.nodes.ground_colors,
            content.look.shows_regions(),
            halvings,
        );
        (blocks, records) = (border_blocks(&coarser), coarser.records.len());
    }
    (blocks, records < content.borders.records.len())
}

fn border_blocks(borders: &Borders) -> Vec<Block> {
    let (starts, entries) = borders.cells.split_at(borders.side.pow(2) as usize + 1);
    let flag_last = |&entry: &u32| ((entry & !IS_LAST_SIDE) << 1 | u32::from(entry >= IS_LAST_SIDE)) as i32;
    vec![
        Block::deltas("borders.starts", starts.iter().map(|&start| start as i32)),
        Block::deltas("borders.entries", entries.iter().map(flag_last)),
        Block::bytes("borders.records", bytemuck::cast_slice(&borders.records)),
    ]
}

/// The user's image, encoded anew: smaller if need be, and without whatever its file says of a camera or an author.
pub fn image(overlay: &ImageOverlay) -> Result<Block, ExportError> {
    let halvings =
        overlay.size[0].max(overlay.size[1]).div_ceil(LONGEST_IMAGE_SIDE).next_power_of_two().ilog2();
    let pixels = overlay.mipmaps[halvings as usize].as_chunks::<4>().0.to_vec();
    let has_alpha = pixels.iter().any(|pixel| pixel[3] < u8::MAX);
    let (bytes, _) = encoded(pixels, overlay.size.map(|side| (side >> halvings).max(1)), has_alpha, FINE)?;
    Ok(Block::bytes("image", &bytes))
}
