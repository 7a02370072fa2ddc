//! Where a tree is seen from, and the way from there to a vertex.

use glam::{DVec4, Vec4Swizzles};

use super::{HyperbolicTree, Isometry};

/// A straight flight is no longer than about this. Its error grows with e to twice its length.
const LONGEST_LEG: f64 = 9.0;
/// What is more steps away than this has no point.
const MOST_STEPS: usize = 2048;

/// The middle of a picture, held by a vertex near it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Viewpoint {
    /// The vertex that it is measured from.
    pub vertex: u32,
    /// From its frame into that of the picture.
    pub frame: Isometry,
}

impl Viewpoint {
    /// With a vertex in the middle, its parent along negative x and its children around positive x.
    pub fn at(vertex: u32) -> Self {
        Self { vertex, frame: Isometry::IDENTITY }
    }

    /// The viewpoint after a share of the translation that brings a vertex to the middle. A long one goes in
    /// straight legs between vertices on the way.
    pub fn towards(self, target: u32, share: f64, tree: &HyperbolicTree) -> Self {
        let Some(way) = tree.way(self.vertex, target, usize::MAX).filter(|_| share > 0.0) else {
            return self;
        };
        // Each leg has the place on the way where it ends, and its length.
        let (mut legs, mut length) = (Vec::new(), Isometry::distance(DVec4::W, self.frame.origin()));
        for (place, &[from, to]) in way.array_windows().enumerate() {
            let step = f64::from(tree.radius(from.min(to)));
            if length + step > LONGEST_LEG && place > 0 {
                legs.push((place, std::mem::take(&mut length)));
            }
            length += step;
        }
        legs.push((way.len() - 1, length.max(1e-9)));
        let (mut left, mut start) = (share * legs.iter().map(|leg| leg.1).sum::<f64>(), 0);
        for (end, length) in legs {
            if left < length {
                let first = if start == 0 { self } else { Self::at(way[start]) };
                return first.along(&way[start..=end], left / length, tree);
            }
            (left, start) = (left - length, end);
        }
        Self::at(target)
    }

    fn along(self, way: &[u32], share: f64, tree: &HyperbolicTree) -> Self {
        let mut frames = vec![self.frame];
        for &[from, to] in way.array_windows() {
            frames.push(frames[frames.len() - 1] * tree.hop(from, to));
        }
        let motion = frames[frames.len() - 1].partly(share).inverse();
        let moved = way.iter().zip(frames).map(|(&vertex, frame)| Self { vertex, frame: motion * frame });
        moved.min_by(|a, b| a.frame.origin().w.total_cmp(&b.frame.origin().w)).unwrap_or(self)
    }

    /// The point of a vertex, unless it is thousands of steps away. Very far ones are drawn in towards the middle,
    /// to where they still lie on the rim of any picture.
    pub fn point_of(&self, vertex: u32, tree: &HyperbolicTree) -> Option<DVec4> {
        const FARTHEST: f64 = 1e30;
        let way = tree.way(vertex, self.vertex, MOST_STEPS)?;
        let point = way.array_windows().fold(DVec4::W, |point, &[from, to]| {
            let point = tree.hop(to, from) * point;
            (point.xyz() * (FARTHEST / point.w).min(1.0)).extend(point.w.min(FARTHEST))
        });
        Some(self.frame * point)
    }
}

impl HyperbolicTree {
    /// From the frame of a vertex into that of its neighbour `from`.
    pub fn hop(&self, from: u32, to: u32) -> Isometry {
        if to > from { self.step(to) } else { self.step(from).inverse() }
    }

    /// The vertices from one to another, unless they are more than about `most`.
    fn way(&self, from: u32, to: u32, most: usize) -> Option<Vec<u32>> {
        let (mut up, mut down) = (vec![from], vec![to]);
        loop {
            let [a, b] = [up[up.len() - 1], down[down.len() - 1]];
            if a == b {
                up.extend(down.into_iter().rev().skip(1));
                return Some(up);
            } else if up.len() + down.len() > most {
                return None;
            }
            // A parent comes before its children, so the later of two is never the ancestor of the other.
            if a > b { &mut up } else { &mut down }.push(self.parent(a.max(b))?);
        }
    }
}
