use orograph_draw::OrbitConstraint;

/// What the code that all views share must know of one. The default suits a view that draws the dots and lines of the
/// visible set, and nothing else.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Capabilities {
    /// Whether what it draws and names follows the visible set. If not, it has a level of detail of its own.
    pub uses_lod: bool,
    /// Whether the nodes and lines of the visible set are drawn.
    pub draws_visible_set: bool,
    /// Whether closed clusters are drawn as rings.
    pub shows_rings: bool,
    /// Whether it routes the lines itself, as curves.
    pub routes_lines: bool,
    /// Whether it builds a surface for every patch of the visible set.
    pub builds_surfaces: bool,
    /// Whether its marks are not where its layout has them, so that only the view can say where a thing is.
    pub places_own_marks: bool,
    /// Whether what it draws depends on where the pointer is.
    pub follows_pointer: bool,
    /// Whether a single click travels to what it selects.
    pub follows_clicks: bool,
    /// Whether it is read upright, and so should not be turned.
    pub is_upright: bool,
    /// Whether nodes are lines, which have no size and are named in a list on their left.
    pub has_rows: bool,
    /// What holds the camera, if that must look through the middle of the world.
    pub constraint: Option<OrbitConstraint>,
    /// The distance from which single marks are large, unless it follows from the number of nodes.
    pub nearest: Option<f32>,
    /// The radius on screen from which a cluster of any depth is named, in points, unless that depends on its depth.
    pub least_named_radius_pt: Option<f32>,
    /// The pixels to a point at which a 3D model is drawn. Marks of a fixed size on screen need more.
    pub model_scale: f32,
}

impl Default for Capabilities {
    fn default() -> Self {
        Self {
            uses_lod: true,
            draws_visible_set: true,
            shows_rings: true,
            routes_lines: false,
            builds_surfaces: false,
            places_own_marks: false,
            follows_pointer: false,
            follows_clicks: false,
            is_upright: false,
            has_rows: false,
            constraint: None,
            nearest: None,
            least_named_radius_pt: None,
            model_scale: 1.0,
        }
    }
}

impl Capabilities {
    /// The capabilities of a view that draws nothing of the visible set.
    pub fn without_lod() -> Self {
        Self {
            uses_lod: false,
            draws_visible_set: false,
            shows_rings: false,
            model_scale: 12.0,
            ..Self::default()
        }
    }
}
