use orograph_stage::section;

section! {
    /// The names on the map.
    LabelSettings {
        /// Name clusters.
        clusters: bool = true;
        /// Name nodes when they are near enough.
        nodes: bool = true;
        /// Name edges up close, by `edges.label`.
        edges: bool = true;
        /// Multiplies the size of the type.
        size: f32 = 1.0, 0.5..=3.0;
        /// More or fewer names at a given distance.
        density: f32 = 1.0, 0.2..=4.0;
    }
}
