use orograph_layout::{Boxes, LayoutSettings, Tile, Tiling};
use orograph_query::{FilterMask, Network};
use orograph_stage::{Progress, StageError, choice, section};

/// No node of a treemap weighs less than this share of the heaviest, so that it can still be found.
const LIGHTEST: f64 = 1e-7;

choice! {
    /// How an enclosure shows the edges between clusters.
    BoxLinks {
        /// As one link between two siblings, whose width shows its weight.
        Abstract = "abstract",
        /// One by one.
        Edges = "edges",
    }
}

section! {
    /// The enclosure and the treemap.
    BoxSettings {
        /// Edges between the clusters of an enclosure: summed as abstract links, or one by one.
        #[title = "Box links"]
        links: BoxLinks = BoxLinks::Abstract;
        /// How a treemap divides a box.
        #[title = "Tiling"]
        tiling: Tiling = Tiling::Squarified;
        /// Size the boxes of a treemap by a measure or a numeric column; with none, all nodes are equal.
        #[title = "Box area by"]
        size: String = "none".into();
        /// Clusters that grow in place, by name or key.
        #[title = "Enlarged clusters"]
        zoomed: Vec<String> = Vec::new();
        /// The share of their parent's width and height that the growing clusters take.
        #[title = "Enlargement"]
        zoom_share: f32 = 0.4, 0.0..=0.95;
        /// While clusters are opened, show where they lie in two small views.
        #[title = "Context views"]
        context: bool = true;
    }
}

impl BoxSettings {
    /// The boxes of what passes a filter, before any zoom.
    pub(crate) fn boxes(
        &self,
        is_treemap: bool,
        network: &Network,
        mask: Option<&FilterMask>,
        whole: Tile,
        layout: &LayoutSettings,
        progress: &Progress,
    ) -> Result<Boxes, StageError> {
        let hierarchy = network.hierarchy;
        let is_sized = is_treemap && !matches!(self.size.as_str(), "none" | "");
        let values = is_sized
            .then(|| network.numbers(&self.size, None, "boxes.size", progress))
            .transpose()?
            .unwrap_or_default();
        let heaviest =
            values.iter().copied().filter(|value| value.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
        let weight = |&node: &u32| {
            let value = values.get(node as usize).map_or(1.0, |value| {
                if value.is_finite() { (value / heaviest).max(LIGHTEST) } else { LIGHTEST }
            });
            if FilterMask::passes_node(mask, node) { value } else { 0.0 }
        };
        let weights = Vec::from_iter(hierarchy.nodes().iter().map(weight));
        if is_treemap {
            return Ok(Boxes::treemap(whole, hierarchy, &weights, self.tiling, 0.6 * layout.box_gap));
        }
        let ranked = mask.map_or(network.adjacency, |mask| &mask.adjacency).ranked(hierarchy, progress)?;
        Ok(Boxes::enclosure(whole, hierarchy, &ranked, &weights, layout))
    }
}
