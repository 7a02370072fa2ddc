use orograph_lod::{Item, Line};

/// A routed edge as the camera sees it. A curve's local pick id is its place in a list of these.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment {
    /// The edge or link.
    pub line: Line,
    /// The dots or opaque surfaces that it seems to join.
    pub ends: [Item; 2],
}
