//! The list of views. A new view is one more entry here.

use orograph_scene::View;
use orograph_stage::{choice, section};

macro_rules! views {
    ($(#[doc = $about:literal])* $name:ident { $(#[doc = $help:literal] $variant:ident = $text:literal => $view:expr,)* }) => {
        choice! { $(#[doc = $about])* $name { $(#[doc = $help] $variant = $text,)* } }

        impl $name {
            /// The view of this name.
            #[doc(hidden)]
            pub fn view(self) -> &'static dyn View {
                match self {
                    $(Self::$variant => &$view,)*
                }
            }
        }
    };
}

views! {
    /// A way to show a graph.
    ViewKind {
        /// An island whose hills are clusters.
        Landscape = "landscape" => crate::landscape::LandscapeView,
        /// Clusters as surfaces that open as you come near, joined by bundles of edges.
        Surfaces = "surfaces" => crate::surfaces::SurfacesView,
        /// Spheres that merge by distance, and a lens that opens them.
        Lens = "lens" => crate::lens::LensView,
        /// Nested rectangles that fill the window, with the nodes drawn inside.
        Enclosure = "enclosure" => crate::boxes::EnclosureView,
        /// Nested boxes down to single nodes, sized by a value.
        Treemap = "treemap" => crate::boxes::TreemapView,
        /// Nodes as horizontal lines, and edges as vertical ones.
        Fabric = "fabric" => crate::fabric::FabricView,
        /// Nodes on radial axes, by rules and values.
        Hive = "hive" => crate::hive::HiveView,
        /// The graph on the wall of a sphere.
        Sphere = "sphere" => crate::sphere::SphereView,
        /// A tree in hyperbolic space, with any node in the middle.
        Hyperbolic = "hyperbolic" => crate::hyperbolic::HyperbolicView,
    }
}

section! {
    /// The kind of picture.
    ViewSettings {
        /// The way to show the graph.
        kind: ViewKind = ViewKind::Landscape;
        /// The width over the height that the enclosure and the treemap fill; 0 follows the picture. The window sets its own.
        aspect: f32 = 0.0, 0.0..=100.0;
    }
}
