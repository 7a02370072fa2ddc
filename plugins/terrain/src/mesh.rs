//! Keeps the mesh of the ground fine where the camera is.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use orograph_draw::Camera;
use orograph_heightfield::TerrainMesh;
use orograph_scene::Ground;
use orograph_world::{
    AdaptiveBudget, CameraView, FramePacing, Landscape, OrographSystems, Quality, Seen, Task, TaskContext,
};

use crate::ground::GroundEntity;
use crate::material::MOUNDS;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, update.in_set(OrographSystems::Draw));
}

#[derive(Default)]
struct Mesher {
    task: Task<Mesh>,
    terrain: Seen<Ground>,
    /// What the latest mesh was begun for.
    camera: Camera,
    triangles: usize,
}

fn update(
    landscape: Res<Landscape>,
    camera_view: Res<CameraView>,
    quality: Res<Quality>,
    adaptive_budget: Res<AdaptiveBudget>,
    background: TaskContext,
    mut entity: Single<&mut Mesh3d, With<GroundEntity>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut pacing: ResMut<FramePacing>,
    mut mesher: Local<Mesher>,
) {
    let (ground, camera, triangles) =
        (landscape.content.ground.clone(), camera_view.camera, adaptive_budget.triangles(&quality));
    if !landscape.content.look.terrain {
        return;
    }
    // New land must show together with its textures, so its mesh is waited for.
    let must_wait = mesher.terrain.is_new(&ground) || (!quality.is_live() && mesher.camera != camera);
    let is_stale =
        triangles > mesher.triangles || camera.has_left(&mesher.camera, ground.clearance(camera.eye).abs());
    let build = move || {
        mesh_of(
            ground
                .terrain
                .as_ref()
                .map(|terrain| TerrainMesh::new(terrain, &camera, triangles))
                .unwrap_or_default(),
        )
    };
    let finished = if must_wait {
        (mesher.camera, mesher.triangles) = (camera, triangles);
        Some(mesher.task.run(build))
    } else {
        let finished = mesher.task.take();
        if is_stale && mesher.task.is_idle() {
            (mesher.camera, mesher.triangles) = (camera, triangles);
            mesher.task.start(&background, build);
        }
        finished
    };
    if let Some(mesh) = finished {
        entity.0 = meshes.add(mesh);
        pacing.request_redraw();
    }
}

fn mesh_of(mesh: TerrainMesh) -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, mesh.positions)
        .with_inserted_attribute(MOUNDS, mesh.mounds)
        .with_inserted_indices(Indices::U32(mesh.indices))
}
