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

section! {
    /// How centralities and statistics are measured.
    MeasureSettings {
        /// Follow directed edges only in their direction.
        directed: bool = false;
        /// Use the edge weights; strength and pagerank always do.
        weighted: bool = false;
        /// In weighted paths, an edge is as long as its weight, or as its inverse so that strong ties are short.
        length: EdgeLength = EdgeLength::Weight;
        /// How many nodes of each component shortest paths start from; 0 takes all if that needs about a minute or less.
        samples: u32 = 0, 0..=u32::MAX;
        /// Tables and the inspector measure what passes the filter; else the whole graph.
        filtered: bool = true;
        /// Colours and sizes follow the measures of what passes the filter too.
        restyle: bool = false;
    }
}
