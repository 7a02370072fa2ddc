use glam::Vec2;
use orograph_stage::section;

/// A picture of this size has one pixel to the point.
const NOMINAL_SIZE: Vec2 = Vec2::new(1440.0, 810.0);

section! {
    /// Pictures and figures that are written to files.
    FigureSettings {
        /// Draw shaded relief and contours under a flat figure.
        #[title = "Relief in figures"]
        relief: bool = false;
        /// Leave sky and open sea transparent.
        #[title = "Transparent background"]
        transparent: bool = false;
        /// Multiplies the size of text and lines; less gives more labels, and 0 follows the size of the picture.
        #[title = "Size of text and lines"]
        scale: f32 = 0.0, 0.0..=8.0;
    }
}

impl FigureSettings {
    /// Larger type would not fit the sheet of glyphs. A poster beyond it gains detail instead.
    #[doc(hidden)]
    pub const LARGEST_SCALE: f32 = 8.0;

    /// The pixels to a point in a picture of this size.
    #[doc(hidden)]
    pub fn pixels_per_point(&self, size_px: Vec2) -> f32 {
        let following = (size_px / NOMINAL_SIZE).min_element().clamp(1.0, Self::LARGEST_SCALE);
        if self.scale == 0.0 { following } else { self.scale.max(0.5) }
    }
}
