//! The small-world view of van Ham and van Wijk (section 4): spheres of constant size on screen that merge along
//! a [`Dendrogram`], tubes between them, and lenses that open and magnify a part.
//!
//! A frame is worked out from the view and the foci alone, at a cost that follows the spheres and not the graph.

mod coats;
mod dendrogram;
mod frame;
mod linkage;
mod links;
mod optics;
mod sight;
mod slice;
mod tubes;

use std::sync::{Arc, Mutex};

use glam::Vec2;
use orograph_query::Thing;
use orograph_stage::{Unmet, choice, section};

pub use coats::Coats;
pub use dendrogram::Dendrogram;
pub use optics::Focus;
pub use sight::{Group, LensSight};

use crate::{DetailSettings, Orb, Subject, thinned};

choice! {
    /// How abstraction rises through the ring of a lens.
    LensRamp {
        /// Evenly.
        Linear = "linear",
        /// Slowly at first, which shows more detail.
        Cubic = "cubic",
    }
}

choice! {
    /// What the moving lens follows.
    LensGuide {
        /// The pointer, where there is one.
        Pointer = "pointer",
        /// The middle of the picture.
        Camera = "camera",
        /// Nothing: there are only the pinned lenses.
        None = "none",
    }
}

section! {
    /// The spheres and lenses of the lens view.
    LensSettings {
        /// The degree of abstraction outside any lens, from single nodes to whole components. Zooming in lowers it.
        abstraction: f32 = 0.08, 0.0..=1.0;
        /// The radius of the fisheye, as a share of the picture's shorter side.
        radius: f32 = 0.19, 0.02..=1.0;
        /// The width of the ring in which abstraction rises, as such a share.
        ring: f32 = 0.15, 0.01..=1.0;
        /// How abstraction rises through that ring.
        ramp: LensRamp = LensRamp::Linear;
        /// The middle of a lens magnifies by 1 plus this.
        zoom: f32 = 3.0, 0.0..=30.0;
        /// What the moving lens follows.
        follow: LensGuide = LensGuide::Pointer;
        /// Pinned lenses, each at a node or cluster by name, or at `x y` of the layout.
        foci: Vec<String> = Vec::new();
        /// The share of the edges, from the longest on, that is transparent.
        transparent: f32 = 0.05, 0.0..=1.0;
    }
}

impl LensSettings {
    /// The point that an entry of `foci` gives, unless it is a name.
    pub fn point_of(focus: &str) -> Option<Vec2> {
        let (x, y) = focus.trim().split_once(' ')?;
        Some(Vec2::new(x.parse().ok()?, y.trim().parse().ok()?)).filter(|point| point.length() < 1e3)
    }

    /// The entry of `foci` for a point.
    pub fn focus_at(point: Vec2) -> String {
        format!("{} {}", point.x, point.y)
    }

    /// Where the pinned lenses are. A name may be that of something that the filter hides.
    pub fn pinned(&self, subject: &Subject) -> Result<Vec<Vec2>, Unmet> {
        let named = |name: &String| {
            let keyed = subject.register.find(name, "").ok().flatten().filter(|_| name.starts_with('@'));
            let things = keyed
                .map(|cluster| vec![Thing::Cluster(cluster)])
                .or_else(|| Some(subject.search(name, 1, None).pop()?.things(subject.graph, None)));
            let nodes =
                Vec::from_iter(things.iter().flatten().flat_map(|thing| thing.nodes(subject.hierarchy)));
            let places =
                thinned(&nodes, 1000).map(|&&node| subject.layout.positions[subject.rank_of(node) as usize]);
            // The middle of a scattered cluster may be empty, so the lens goes to the node nearest to it.
            let middle = places.clone().sum::<Vec2>() / places.len() as f32;
            places.min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle))).ok_or_else(|| {
                Unmet::setting(
                    "lens.foci",
                    format!("no cluster, node or attribute is like `{name}`"),
                    "give a name, or a point such as `0.2 -0.1`",
                )
            })
        };
        self.foci.iter().map(|focus| Self::point_of(focus).map_or_else(|| named(focus), Ok)).collect()
    }
}

/// All that the lens view needs besides the rest of the scenery.
#[derive(Debug, Clone)]
pub struct Lens {
    dendrogram: Arc<Dendrogram>,
    coats: Arc<Coats>,
    pinned: Arc<Vec<Vec2>>,
    settings: LensSettings,
    /// The most spheres outside the lenses.
    most: usize,
    /// That of the last frame, which serves for as long as only the lenses move.
    periphery: Arc<Mutex<Option<Arc<frame::Periphery>>>>,
}

impl Lens {
    /// That many at the usual level of detail, and at any.
    const SPHERES: [f32; 2] = [2000.0, 100_000.0];

    /// `pinned` is what [`LensSettings::pinned`] gives.
    pub fn new(
        dendrogram: Arc<Dendrogram>,
        coats: Arc<Coats>,
        pinned: Arc<Vec<Vec2>>,
        settings: &LensSettings,
        detail: &DetailSettings,
    ) -> Self {
        let usual = if detail.budget > 0 { detail.budget as f32 / 4.0 } else { Self::SPHERES[0] };
        let most = (usual * detail.factor()).clamp(16.0, Self::SPHERES[1]) as usize;
        Self { dendrogram, coats, pinned, settings: settings.clone(), most, periphery: Arc::default() }
    }
}
