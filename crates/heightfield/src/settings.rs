//! What the height of the land stands for.

use orograph_stage::{choice, section};

choice! {
    /// What the sigmas of the layers are measured in.
    SigmaUnit {
        /// A length that suits the number of nodes.
        Auto = "auto",
        /// The radius of the whole layout.
        Radius = "radius",
        /// The units of a given layout: degrees, for latitude and longitude.
        Given = "given",
    }
}

section! {
    /// What the height of the land stands for. Layers are scaled alike and added by their weights.
    TerrainSettings {
        /// Multiplies every height; 0 is flat.
        #[title = "Height scale"]
        height: f32 = 1.0, 0.0..=3.0;
        /// Multiplies the sigma, or smoothing radius, of every layer: small is rugged, large is smooth.
        #[title = "Smoothing"]
        sigma: f32 = 1.0, 0.1..=8.0;
        /// The weight of node density.
        #[title = "Height from node density"]
        density: f32 = 0.25, 0.0..=1.0;
        /// The radius that node density is smoothed over.
        #[title = "Smoothing of density"]
        density_sigma: f32 = 1.0, 0.001..=1000.0;
        /// The weight of the Gaussian-weighted sum of a value.
        #[title = "Height from a sum"]
        sum: f32 = 1.0, 0.0..=1.0;
        /// The measure or numeric column to sum; none gives a second layer of density.
        #[title = "Value to sum"]
        sum_value: String = "degree".into();
        /// The radius that the sum is smoothed over.
        #[title = "Smoothing of the sum"]
        sum_sigma: f32 = 1.0, 0.001..=1000.0;
        /// The weight of the Gaussian-weighted average of a value.
        #[title = "Height from an average"]
        average: f32 = 0.0, 0.0..=1.0;
        /// The measure or numeric column to average.
        #[title = "Value to average"]
        average_value: String = "degree".into();
        /// The radius that the average is taken over.
        #[title = "Smoothing of the average"]
        average_sigma: f32 = 1.0, 0.001..=1000.0;
        /// The weight of a hill under every cluster, higher for a larger one.
        #[title = "Height from cluster size"]
        hills: f32 = 0.7, 0.0..=1.0;
        /// The radius that rounds the hills.
        #[title = "Smoothing of hills"]
        hills_sigma: f32 = 0.2, 0.001..=1000.0;
        /// The weight of one step up for every cluster around a point.
        #[title = "Height from cluster depth"]
        terraces: f32 = 0.0, 0.0..=1.0;
        /// The radius that softens the steps.
        #[title = "Smoothing of terraces"]
        terraces_sigma: f32 = 0.1, 0.001..=1000.0;
        /// What sigmas are measured in: a length that suits the graph, its radius, or given units.
        #[title = "Unit of smoothing"]
        sigma_unit: SigmaUnit = SigmaUnit::Auto;
        /// How much of a finer and a coarser sigma is added to density and sum.
        #[title = "Fine relief"]
        detail: f32 = 0.6, 0.0..=1.0;
        /// Lowers the largest values most, so that one hub cannot flatten the rest; 0 is linear.
        #[title = "Flatten the peaks"]
        compress: f32 = 0.4, 0.0..=0.9;
        /// Ridges and gullies that make slopes easier to read; they stand for nothing.
        #[title = "Erosion"]
        erosion: f32 = 1.0, 0.0..=2.0;
        /// The height of the mounds under small clusters and single nodes, which show up close.
        #[title = "Mounds under nodes"]
        mounds: f32 = 1.0, 0.0..=2.0;
        /// Put sea wherever there are no nodes.
        #[title = "Sea"]
        sea: bool = true;
        /// The heightfield has 2 to this power cells along each side.
        #[title = "Terrain resolution"]
        grid_power: u32 = 10, 7..=12;
    }
}
