use glam::Vec2;

use crate::overlay::Rect;

/// The part of a picture that the landscape should fill.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Viewport {
    /// The size of the picture.
    pub size_px: Vec2,
    /// The part to fill.
    pub window: Rect,
    /// A corner on the left to keep the land out of.
    pub avoid: Rect,
}

impl Viewport {
    /// This viewport with another corner to keep free.
    pub fn avoiding(self, avoid: Rect) -> Self {
        Self { avoid, ..self }
    }

    /// All of a picture.
    pub fn whole(size_px: Vec2) -> Self {
        Self { size_px, window: Rect::at(Vec2::ZERO, size_px), avoid: Rect::default() }
    }
}
