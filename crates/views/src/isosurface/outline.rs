//! The outlines of a flat field by marching squares, and the triangles inside them.

use contour::ContourBuilder;
use earcut::Earcut;
use glam::Vec2;
use orograph_draw::Mesh;

use crate::isosurface::field::Grid;

/// Each level of detail has one in so many of the points.
const STRIDES: [usize; 5] = [1, 2, 4, 8, 20];
const LEAST_POINTS: usize = 6;

/// The finest mesh, and ever coarser ones.
pub fn trace(grid: &Grid) -> (Mesh, Vec<Mesh>) {
    let (size, inside) = (grid.lattice.size, Vec::from_iter(grid.values.iter().map(|value| -value)));
    // It fails only for values that do not fit the size.
    let traced = ContourBuilder::new(size.x as usize, size.y as usize, true)
        .contours(&inside, &[0.0])
        .unwrap_or_default();
    // Each polygon is its outline and then its holes, in cells.
    let polygons = Vec::from_iter(traced.iter().flat_map(|contour| contour.geometry()).map(|polygon| {
        let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
        Vec::from_iter(rings.map(|ring| {
            smoothed(&Vec::from_iter(ring.coords().skip(1).map(|at| Vec2::new(at.x, at.y) - 0.5)))
        }))
    }));
    let [finest, coarser @ ..] = STRIDES.map(|stride| mesh(&polygons, stride, grid));
    (finest, coarser.into())
}

/// Evens out the points of a ring, which marching squares leaves in pairs and gaps, and hardly shrinks it.
fn smoothed(ring: &[Vec2]) -> Vec<Vec2> {
    let at = |place: usize| ring[place % ring.len()];
    let between = |place: usize| (9.0 * (at(place + 1) + at(place + 2)) - at(place) - at(place + 3)) / 16.0;
    (0..ring.len()).map(between).collect()
}

fn mesh(polygons: &[Vec<Vec<Vec2>>], stride: usize, grid: &Grid) -> Mesh {
    let (mut mesh, mut earcut, mut corners) = (Mesh::default(), Earcut::new(), Vec::<u32>::new());
    for rings in polygons {
        let (first, mut places, mut starts) = (mesh.points.len(), Vec::new(), Vec::new());
        for ring in rings {
            let count = (ring.len() / stride).max(LEAST_POINTS).min(ring.len());
            let kept = |step: usize| step * ring.len() / count;
            for (from, to) in (0..count).map(|step| (kept(step), kept(step + 1))) {
                let way = (ring[to % ring.len()] - ring[from]).normalize_or_zero();
                let strays = ring[from..to]
                    .iter()
                    .map(|&point| way.perp_dot(point - ring[from]).abs() * grid.lattice.cell);
                mesh.error = strays.fold(mesh.error, f32::max);
            }
            starts.push(places.len() as u32);
            mesh.rings.push(first + places.len()..first + places.len() + count);
            places.extend((0..count).map(|step| ring[kept(step)]));
        }
        earcut.earcut(places.iter().map(Vec2::to_array), &starts[1..], &mut corners);
        mesh.triangles.extend(
            corners
                .as_chunks()
                .0
                .iter()
                .map(|corners: &[u32; 3]| corners.map(|corner| corner + first as u32)),
        );
        mesh.points.extend(places.iter().map(|place| grid.lattice.point(place.extend(0.0))));
    }
    mesh
}
