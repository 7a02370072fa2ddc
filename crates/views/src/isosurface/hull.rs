//! The closed mesh of a field in space. Surface nets give better shaped triangles than the paper's
//! marching cubes, and edge collapses then give the levels of detail.

use fast_surface_nets::ndshape::RuntimeShape;
use fast_surface_nets::{SurfaceNetsBuffer, surface_nets};
use glam::Vec3;
#[cfg(feature = "meshopt")]
use meshopt::{SimplifyOptions, simplify_decoder};
use orograph_draw::Mesh;

use crate::isosurface::field::{Grid, Lattice};

/// How far each level of detail may stray from the one before, in cells.
#[cfg(feature = "meshopt")]
const ERRORS: [f32; 4] = [0.05, 0.15, 0.42, 1.1];
#[cfg(feature = "meshopt")]
const LEAST_TRIANGLES: usize = 24;

/// The finest mesh.
pub fn trace(grid: &Grid) -> Mesh {
    let (lattice, mut net) = (grid.lattice, SurfaceNetsBuffer::default());
    let shape = RuntimeShape::<u32, 3>::new(lattice.size.into());
    surface_nets(&grid.values, &shape, [0; 3], (lattice.size - 1).into(), &mut net);
    let points = net.positions.iter().map(|&place| lattice.point(place.into())).collect();
    Mesh { points, normals: normals(&net), triangles: net.indices.as_chunks().0.into(), ..Mesh::default() }
}

/// Without meshoptimizer, which needs a C++ compiler, every level of detail is the finest mesh.
#[cfg(not(feature = "meshopt"))]
pub fn simplified(_: &Mesh, _: Lattice) -> Vec<Mesh> {
    Vec::new()
}

/// Ever coarser meshes.
#[cfg(feature = "meshopt")]
pub fn simplified(finest: &Mesh, lattice: Lattice) -> Vec<Mesh> {
    let mut meshes: Vec<Mesh> = Vec::new();
    for allowed in ERRORS {
        let (before, mut strayed) = (meshes.last().unwrap_or(finest), 0.0);
        let places = Vec::from_iter(before.points.iter().map(|&point| lattice.place(point).to_array()));
        let (indices, options) =
            (before.triangles.as_flattened(), SimplifyOptions::ErrorAbsolute | SimplifyOptions::Regularize);
        let fewer =
            simplify_decoder(indices, &places, 3 * LEAST_TRIANGLES, allowed, options, Some(&mut strayed));
        let mut mesh = Mesh { error: before.error + strayed * lattice.cell, ..Mesh::default() };
        let mut numbers = vec![None; places.len()];
        let mut renumbered = |old: u32| {
            *numbers[old as usize].get_or_insert_with(|| {
                mesh.points.push(before.points[old as usize]);
                mesh.normals.push(before.normals[old as usize]);
                mesh.points.len() as u32 - 1
            })
        };
        mesh.triangles =
            fewer.as_chunks().0.iter().map(|corners: &[u32; 3]| corners.map(&mut renumbered)).collect();
        meshes.extend((!fewer.is_empty()).then_some(mesh));
    }
    meshes
}

/// The gradient at each vertex, blended with those around it, or the grid would show in the shading.
fn normals(net: &SurfaceNetsBuffer) -> Vec<Vec3> {
    let own = Vec::from_iter(net.normals.iter().map(|&normal| Vec3::from(normal).normalize_or_zero()));
    let mut sums = vec![Vec3::ZERO; own.len()];
    for corners in net.indices.as_chunks::<3>().0 {
        let mean: Vec3 = corners.iter().map(|&corner| own[corner as usize]).sum();
        corners.iter().for_each(|&corner| sums[corner as usize] += mean);
    }
    sums.into_iter().map(|sum| sum.normalize_or(Vec3::Z)).collect()
}
