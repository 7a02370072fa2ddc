use orograph_stage::{choice, section};

choice! {
    /// A way to show a graph.
    ViewKind {
        /// An island whose hills are clusters.
        Landscape = "landscape",
        /// Clusters as surfaces that open as you come near, joined by bundles of edges.
        Surfaces = "surfaces",
        /// Spheres that merge by distance, and a lens that opens them.
        Lens = "lens",
    }
}

section! {
    /// The kind of picture.
    ViewSettings {
        /// A landscape, cluster surfaces with bundles of edges, or spheres under a lens.
        kind: ViewKind = ViewKind::Landscape;
    }
}

/// What a view puts its marks on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backdrop {
    /// Hills and sea.
    Land,
    /// A bare plane.
    Plane,
    /// Nothing: they float, and the camera goes where it likes.
    Space,
}
