use std::sync::{Arc, OnceLock};

use glam::{UVec3, Vec3};
use orograph_draw::Mesh;
use orograph_stage::thinned;

use crate::isosurface::field::{Grid, Lattice, Solid};
use crate::isosurface::{hull, outline};

/// A port is the best of at most this many points of its piece.
const MOST_PORTS: usize = 256;

/// The surface of one patch. It may fall into several pieces.
#[derive(Debug)]
pub struct Surface {
    finest: Arc<Mesh>,
    /// In space these take most of the time, and are made only for a surface that shows.
    coarser: OnceLock<Vec<Arc<Mesh>>>,
    lattice: Lattice,
    /// For each point of the lattice, the piece that holds it, counted from 1.
    labels: Vec<u8>,
    /// The points of each piece at which a port may lie.
    rims: Vec<Vec<Vec3>>,
}

impl Surface {
    pub(super) fn new(grid: &Grid) -> Self {
        let (finest, coarser) = if grid.lattice.size.z == 1 {
            let (finest, coarser) = outline::trace(grid);
            (finest, shared(coarser).into())
        } else {
            (hull::trace(grid), OnceLock::new())
        };
        let (labels, count) = pieces(grid);
        let mut rims = vec![Vec::new(); count.max(1)];
        let surface =
            Self { finest: finest.into(), coarser, lattice: grid.lattice, labels, rims: rims.clone() };
        surface.rim().for_each(|point| rims[usize::from(surface.piece_at(point))].push(point));
        Self { rims: rims.iter().map(|rim| thinned(rim, MOST_PORTS).copied().collect()).collect(), ..surface }
    }

    /// The coarsest mesh that is no farther off than `tolerance`.
    pub fn mesh(&self, tolerance: f32) -> &Arc<Mesh> {
        let coarser = (tolerance > 0.0).then(|| self.simplify());
        coarser
            .and_then(|meshes| meshes.iter().rev().find(|mesh| mesh.error <= tolerance))
            .unwrap_or(&self.finest)
    }

    pub(crate) fn simplify(&self) -> &[Arc<Mesh>] {
        self.coarser.get_or_init(|| shared(hull::simplified(&self.finest, self.lattice)))
    }

    pub(crate) fn is_simplified(&self) -> bool {
        self.coarser.get().is_some()
    }

    pub(super) fn rim(&self) -> impl Iterator<Item = Vec3> {
        self.finest.points.iter().copied()
    }

    /// The piece that a point lies in or on.
    pub(crate) fn piece_at(&self, point: Vec3) -> u8 {
        if self.rims.len() == 1 {
            return 0;
        }
        let (place, last) = (self.lattice.place(point), self.lattice.size - 1);
        let corners = (0..8).map(|corner| {
            (place.as_uvec3() + UVec3::new(corner & 1, corner >> 1 & 1, corner >> 2)).min(last)
        });
        let inside = corners.filter(|&at| self.labels[self.lattice.index(at)] > 0);
        let nearest = inside.min_by(|a, b| {
            a.as_vec3().distance_squared(place).total_cmp(&b.as_vec3().distance_squared(place))
        });
        nearest.map_or(0, |at| self.labels[self.lattice.index(at)] - 1)
    }

    /// The point of a piece that is nearest to another.
    pub(crate) fn nearest(&self, piece: u8, to: Vec3) -> Vec3 {
        let points = self.rims[usize::from(piece)].iter().map(|&point| (point.distance_squared(to), point));
        points.fold((f32::INFINITY, to), |best, own| if own.0 < best.0 { own } else { best }).1
    }
}

impl Solid for Surface {
    fn holds(&self, point: Vec3) -> bool {
        let place = self.lattice.place(point) + 0.5;
        let at = place.as_uvec3();
        place.min_element() >= 0.0
            && at.cmplt(self.lattice.size).all()
            && self.labels[self.lattice.index(at)] > 0
    }
}

fn shared(meshes: Vec<Mesh>) -> Vec<Arc<Mesh>> {
    meshes.into_iter().map(Arc::new).collect()
}

/// Numbers the connected parts of the inside, and counts them.
fn pieces(grid: &Grid) -> (Vec<u8>, usize) {
    let (mut labels, mut count, mut waiting) = (vec![0; grid.values.len()], 0u8, Vec::new());
    let strides = UVec3::AXES.map(|axis| grid.lattice.index(axis));
    for start in 0..labels.len() {
        if labels[start] == 0 && grid.values[start] < 0.0 {
            count = count.saturating_add(1);
            waiting.push(start);
        }
        while let Some(index) = waiting.pop() {
            if labels.get(index) == Some(&0) && grid.values[index] < 0.0 {
                labels[index] = count;
                waiting
                    .extend(strides.iter().flat_map(|&stride| [index + stride, index.wrapping_sub(stride)]));
            }
        }
    }
    (labels, count.into())
}
