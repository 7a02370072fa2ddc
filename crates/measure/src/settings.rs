use orograph_stage::{choice, section};

choice! {
    /// What a weight means to a shortest path.
    EdgeLength {
        /// It is a distance. Of repeated edges, the shortest counts.
        Weight = "weight",
        /// It is a strength, and an edge counts 1 over it. Repeated edges add their weights.
        Inverse = "inverse",
    }
}

choice! {
    /// Whether measures are of what passes the filter, or of the whole graph.
    Remeasure {
        /// Of what passes. But nodes and edges that a range of a measure has picked keep their measures.
        Auto = "auto",
        /// Of what passes.
        Yes = "yes",
        /// Of the whole graph.
        No = "no",
    }
}

section! {
    /// How centralities and statistics are measured.
    MeasureSettings {
        /// Follow directed edges only in their direction.
        #[title = "Measures follow directions"]
        directed: bool = false;
        /// Use the edge weights; strength and pagerank always do.
        #[title = "Measures use weights"]
        weighted: bool = false;
        /// In weighted paths, an edge is as long as its weight, or as its inverse so that strong ties are short.
        #[title = "Edge length"]
        length: EdgeLength = EdgeLength::Weight;
        /// How many nodes of each component shortest paths start from; 0 takes all if that needs about a minute or less.
        #[title = "Sample size"]
        samples: u32 = 0, 0..=u32::MAX;
        /// Measure what passes the filter rather than the whole graph; auto does, but for nodes and edges that were picked by a measure.
        #[title = "Measure what is left"]
        filtered: Remeasure = Remeasure::Auto;
        /// Colours and sizes follow the measures of what passes the filter too.
        #[title = "Style by what is left"]
        restyle: bool = false;
    }
}
