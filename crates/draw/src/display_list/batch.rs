//! The dots and lines that one draw call shows.

use crate::display_list::marks::{Sprite, Stroke};
use crate::display_list::pick_id::PickId;
use crate::display_list::ribbons::Ribbons;

/// Some primitives, and the pick id of each.
pub type Tagged<T> = (Vec<T>, Vec<PickId>);

/// Dots and lines, ready for a shader.
#[derive(Debug, Clone, Default)]
pub struct Batch {
    /// The dots.
    pub sprites: Vec<Sprite>,
    /// What each dot stands for.
    pub sprite_ids: Vec<PickId>,
    /// The lines.
    pub strokes: Vec<Stroke>,
    /// What each line stands for.
    pub stroke_ids: Vec<PickId>,
    /// The triangles of the lines.
    pub ribbons: Ribbons,
}

impl Batch {
    /// A batch of dots and lines.
    pub fn new((sprites, sprite_ids): Tagged<Sprite>, (strokes, stroke_ids): Tagged<Stroke>) -> Self {
        Self { sprites, sprite_ids, ribbons: Ribbons::new(&strokes), strokes, stroke_ids }
    }

    /// A batch with no lines.
    pub fn of_dots(dots: impl IntoIterator<Item = (Sprite, PickId)>) -> Self {
        Self::new(dots.into_iter().unzip(), Tagged::default())
    }

    /// A batch of dots, with lines that cannot be pointed at.
    pub fn with_decoration(dots: impl IntoIterator<Item = (Sprite, PickId)>, strokes: Vec<Stroke>) -> Self {
        let ids = vec![PickId::None; strokes.len()];
        Self::new(dots.into_iter().unzip(), (strokes, ids))
    }
}
