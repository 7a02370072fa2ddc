use orograph_stage::section;

section! {
    /// The names on the map.
    LabelSettings {
        /// Name clusters.
        #[title = "Show cluster names"]
        clusters: bool = true;
        /// Name nodes when they are near enough.
        #[title = "Show node labels"]
        nodes: bool = true;
        /// Label nodes on the map by a column, a measure or their id; auto takes their names.
        #[title = "Node label"]
        node_text: String = "auto".into();
        /// Name edges up close, by `edges.label`.
        #[title = "Show edge labels"]
        edges: bool = true;
        /// Multiplies the size of the type.
        #[title = "Label size"]
        size: f32 = 1.0, 0.5..=3.0;
        /// More or fewer names at a given distance.
        #[title = "Label density"]
        density: f32 = 1.0, 0.2..=4.0;
    }
}
