//! What a tour lays over the picture: its caption, and the veil that hides a dive through the surface.

use std::sync::Arc;

use glam::Vec2;
use orograph_draw::{Camera, Face, Look, Overlay, Rect, TextLine, Typesetter};

/// The sizes of the first line and of the others, as shares of the picture's height, and their least in pixels.
const TYPE_SIZES: [(f32, f32); 2] = [(0.04, 14.0), (0.025, 11.0)];
/// The shares of the picture that a caption may take.
const ROOM: Vec2 = Vec2::new(0.8, 0.5);

/// The caption and the veil at one moment.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Titles {
    /// The text. Its first line is a title.
    pub caption: Arc<str>,
    /// How much of it shows, from 0 to 1.
    pub opacity: f32,
    /// How much of the picture is hidden, from 0 to 1.
    pub veil: f32,
}

impl Titles {
    /// Draws them, and returns the caption's card too. That lies in the middle at the bottom, or as near as
    /// it can beside or above the `legend`.
    pub fn draw(
        &self,
        camera: &Camera,
        look: &Look,
        is_below: bool,
        legend: Rect,
        typesetter: &mut Typesetter,
    ) -> (Overlay, Rect) {
        let (mut overlay, picture, palette) = (Overlay::default(), camera.size_px, look.palette(is_below));
        if self.veil > 0.0 {
            overlay.fill(camera.frame().grown(2.0), 0.0, look.below.haze.packed(self.veil));
        }
        let rows = self.rows(picture, typesetter);
        let Some(first) = rows.first().filter(|_| self.opacity > 0.0) else {
            return (overlay, Rect::default());
        };

        let padding = (Vec2::new(0.8, 0.4) * first.face.size_px as f32).round();
        let text =
            rows.iter().fold(Vec2::ZERO, |size, row| Vec2::new(size.x.max(row.size.x), size.y + row.size.y));
        let size = (text + 2.0 * padding).ceil();
        let mut corner = Vec2::new((picture.x - size.x) / 2.0, 0.94 * picture.y - size.y);
        if Rect::at(corner, size).grown(padding.y).overlaps(&legend) {
            if legend.max.x + size.x + 2.0 * padding.y < picture.x {
                corner.x = legend.max.x + padding.y;
            } else {
                corner.y = legend.min.y - padding.y - size.y;
            }
        }
        let (card, opacity) = (Rect::at(corner.round(), size), self.opacity * (1.0 - self.veil));
        overlay.fill(card, 0.8 * padding.y, palette.halo.packed(0.9 * opacity));
        let mut top = card.min.y + padding.y;
        for row in &rows {
            let color = if row.face.is_strong { palette.text } else { palette.text.mix(palette.halo, 0.2) };
            overlay.write(
                row,
                Vec2::new(card.centre().x - row.size.x / 2.0, top).round(),
                color,
                None,
                opacity,
            );
            top += row.size.y;
        }
        (overlay, card)
    }

    /// The lines of the caption, broken to fit. Of one that is too long, the end is left out.
    fn rows(&self, picture_px: Vec2, typesetter: &mut Typesetter) -> Vec<Arc<TextLine>> {
        let (room, mut rows, mut height) = (ROOM * picture_px, Vec::new(), 0.0);
        for (place, paragraph) in self.caption.trim().lines().enumerate() {
            let (share, least_px) = TYPE_SIZES[place.min(1)];
            let face = Face {
                size_px: (share * picture_px.min_element()).max(least_px).round() as u32,
                is_strong: place == 0,
                ..Face::default()
            };
            for line in typesetter.rows(paragraph, face, room.x) {
                height += line.size.y;
                if height > room.y {
                    return rows;
                }
                rows.push(line);
            }
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_caption_is_broken_into_rows_and_loses_no_word() {
        let caption = format!("The <b>title</b>\n{}and {}", "many small words ".repeat(5), "x".repeat(60));
        let titles = Titles { caption: caption.as_str().into(), ..Titles::default() };
        let rows = titles.rows(Vec2::new(300.0, 500.0), &mut Typesetter::default());
        let letters = |text: &str| text.replace(char::is_whitespace, "");
        assert_eq!(rows.iter().map(|row| letters(&row.text)).collect::<String>(), letters(&caption));
        assert!(rows.len() > 4 && rows.iter().all(|row| row.size.x <= 240.0));
        assert!(&*rows[0].text == "The <b>title</b>" && rows[1].text.ends_with(['y', 'l', 's']));
    }
}
