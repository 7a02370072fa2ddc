//! Shapes text and draws each glyph once, beside its halo, on a sheet that serves as a texture.
//!
//! Glyphs are drawn at the size at which they show. A distance field would scale freely but round
//! the corners of small type. System fonts are searched only once a label needs them.

use std::sync::Arc;

use cosmic_text::{
    Attrs, Buffer, CacheKey, Family, FontSystem, Metrics, Shaping, SwashCache, SwashContent, Weight, fontdb,
};
use foldhash::HashMap;
use glam::{UVec2, Vec2};

/// The bundled fonts, for plain and for strong text.
const FONTS: [&[u8]; 2] = [
    include_bytes!("../../../assets/fonts/Inter-Medium.otf"),
    include_bytes!("../../../assets/fonts/Inter-SemiBold.otf"),
];
pub(crate) const LONGEST_CHARS: usize = 44;
const MOST_LINES_KEPT: usize = 20_000;
/// The sheet starts afresh when it has this many rows, and three times those that one view needs.
const USUAL_ROWS: u32 = 512;
/// Larger type is set on whole pixels, so that a glyph is not drawn for four fractions of one.
const LARGEST_SUBPIXEL_SIZE: f32 = 40.0;

/// A size and weight of type.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Face {
    pub size_px: u32,
    pub is_strong: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Glyph {
    pub offset: Vec2,
    pub size: Vec2,
    /// Its place on the sheet. Its halo is to the right of it.
    pub sheet_corner: Vec2,
}

/// One shaped line of text.
#[derive(Debug, Default)]
pub(crate) struct Line {
    pub size: Vec2,
    pub glyphs: Vec<Glyph>,
    /// The text as it shows, its type, and how far below the top it stands.
    pub text: Arc<str>,
    pub face: Face,
    pub baseline: f32,
    /// Whether a box stands in for some letter.
    has_gaps: bool,
}

/// Turns text into glyphs on a sheet.
pub struct Typesetter {
    fonts: FontSystem,
    has_system_fonts: bool,
    rasteriser: SwashCache,
    lines: HashMap<(String, Face), Arc<Line>>,
    glyphs: HashMap<CacheKey, Option<Glyph>>,
    sheet: Vec<u8>,
    /// Where the next glyph goes, and the bottom of its row.
    cursor: UVec2,
    row_bottom: u32,
    /// The rows that the first view on this sheet took.
    view_rows: u32,
    version: u64,
}

impl Default for Typesetter {
    fn default() -> Self {
        Self {
            fonts: font_system(false),
            has_system_fonts: false,
            rasteriser: SwashCache::new(),
            lines: HashMap::default(),
            glyphs: HashMap::default(),
            sheet: vec![0; Self::SHEET_SIDE as usize],
            cursor: UVec2::ZERO,
            row_bottom: 0,
            view_rows: 0,
            version: 0,
        }
    }
}

fn font_system(with_system_fonts: bool) -> FontSystem {
    let mut database = fontdb::Database::new();
    FONTS
        .into_iter()
        .for_each(|font| drop(database.load_font_source(fontdb::Source::Binary(Arc::new(font)))));
    if with_system_fonts {
        database.load_system_fonts();
    }
    FontSystem::new_with_locale_and_db("en-US".into(), database)
}

impl Typesetter {
    /// The width of the sheet and the most that it grows in height, in pixels.
    pub const SHEET_SIDE: u32 = 8192;
    /// The bundled fonts, for plain and for strong text.
    pub const FONTS: [&[u8]; 2] = FONTS;

    /// The fonts of the system that a text needs beside the bundled one: the name of each, its file,
    /// and its number in that.
    pub fn fonts_for(text: &str) -> Vec<(String, Vec<u8>, u32)> {
        let mut typesetter = Self::default();
        if !text.is_empty() {
            typesetter.shape(text, Face { size_px: 4, is_strong: false });
        }
        let database = typesetter.fonts.db();
        let used: std::collections::BTreeSet<_> =
            typesetter.glyphs.keys().map(|glyph| glyph.font_id).collect();
        let faces = used
            .into_iter()
            .filter_map(|id| database.face(id))
            .filter(|face| !matches!(face.source, fontdb::Source::Binary(_)));
        faces
            .filter_map(|face| {
                database.with_face_data(face.id, |bytes, index| {
                    (face.post_script_name.clone(), bytes.into(), index)
                })
            })
            .collect()
    }

    /// One of some letters that no font of this system has, if there is such a one.
    pub fn lacking(letters: impl Iterator<Item = char>) -> Option<char> {
        let rare: std::collections::BTreeSet<char> =
            letters.filter(|letter| letter.is_alphabetic() && *letter > 'ſ').collect();
        let mut typesetter = (!rare.is_empty()).then(Self::default)?;
        // A script is there or not as a whole, so a sample will do.
        let mut sample = rare.iter().copied().step_by(rare.len().div_ceil(300));
        sample.find(|letter| {
            typesetter.shape(&letter.to_string(), Face { size_px: 4, is_strong: false }).has_gaps
        })
    }

    /// The coverage of each pixel of the sheet, in as many rows from the top as are in use.
    pub fn sheet(&self) -> &[u8] {
        &self.sheet[..(self.row_bottom.max(1) * Self::SHEET_SIDE) as usize]
    }

    /// Rises whenever the sheet changes.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// Call it before each view. It may start the sheet afresh, so every overlay must be drawn again.
    pub fn begin_view(&mut self) {
        if self.view_rows == 0 {
            self.view_rows = self.row_bottom;
        }
        if self.row_bottom > (3 * self.view_rows).clamp(USUAL_ROWS, Self::SHEET_SIDE / 2) {
            self.lines.clear();
            self.glyphs.clear();
            (self.cursor, self.row_bottom, self.view_rows) = (UVec2::ZERO, 0, 0);
        }
    }

    /// Sets text as one line, shortened if it is very long.
    pub(crate) fn line(&mut self, text: &str, face: Face) -> Arc<Line> {
        let is_long = text.chars().nth(LONGEST_CHARS).is_some();
        let shown = text.chars().take(LONGEST_CHARS - usize::from(is_long)).chain(is_long.then_some('…'));
        let key = (
            shown.map(|c| if c.is_control() || c.is_whitespace() { ' ' } else { c }).collect::<String>(),
            face,
        );
        if let Some(line) = self.lines.get(&key) {
            return line.clone();
        }
        if self.lines.len() == MOST_LINES_KEPT {
            self.lines.clear();
        }
        let line = Arc::new(self.shape(&key.0, face));
        self.lines.insert(key, line.clone());
        line
    }

    fn shape(&mut self, text: &str, face: Face) -> Line {
        let size = face.size_px.max(1) as f32;
        let mut buffer = Buffer::new(&mut self.fonts, Metrics::new(size, (1.25 * size).round()));
        let weight = if face.is_strong { Weight::SEMIBOLD } else { Weight::MEDIUM };
        buffer.set_text(
            text,
            &Attrs::new().family(Family::Name("Inter")).weight(weight),
            Shaping::Advanced,
            None,
        );
        buffer.shape_until_scroll(&mut self.fonts, false);
        let Some(run) = buffer.layout_runs().next() else { return Line::default() };
        let has_gaps = run.glyphs.iter().any(|glyph| glyph.glyph_id == 0);
        if has_gaps && !self.has_system_fonts {
            // The bundled fonts come first in both databases, so glyphs on the sheet keep their keys.
            (self.fonts, self.has_system_fonts) = (font_system(true), true);
            return self.shape(text, face);
        }

        let place = |shaped: &cosmic_text::LayoutGlyph| {
            let snap = if size > LARGEST_SUBPIXEL_SIZE { shaped.x.round() - shaped.x } else { 0.0 };
            let placed = shaped.physical((snap, run.line_y.round()), 1.0);
            let glyph = self.glyph(placed.cache_key, size)?;
            Some(Glyph { offset: glyph.offset + Vec2::new(placed.x as f32, placed.y as f32), ..glyph })
        };
        Line {
            size: Vec2::new(run.line_w, run.line_height),
            text: text.into(),
            face,
            baseline: run.line_y.round(),
            has_gaps,
            glyphs: run.glyphs.iter().filter_map(place).collect(),
        }
    }

    fn glyph(&mut self, key: CacheKey, size_px: f32) -> Option<Glyph> {
        if let Some(&known) = self.glyphs.get(&key) {
            return known;
        }
        let glyph = self.draw_glyph(key, size_px);
        self.glyphs.insert(key, glyph);
        glyph
    }

    fn draw_glyph(&mut self, key: CacheKey, size_px: f32) -> Option<Glyph> {
        let image = self
            .rasteriser
            .get_image_uncached(&mut self.fonts, key)
            .filter(|image| !image.data.is_empty())?;
        let (width, height) = (image.placement.width as i32, image.placement.height as i32);
        let channels = if image.content == SwashContent::Mask { 1 } else { 4 };
        let ink = |x: i32, y: i32| {
            let is_inside = (0..width).contains(&x) && (0..height).contains(&y);
            if is_inside { f32::from(image.data[((y * width + x + 1) * channels - 1) as usize]) } else { 0.0 }
        };

        let reach = 0.7 + 0.075 * size_px;
        let margin = reach.ceil() as i32 + 1;
        let size = UVec2::new((width + 2 * margin) as u32, (height + 2 * margin) as u32);
        let corner = self.allocate(size * UVec2::new(2, 1))?;
        let offsets = (-margin..=margin).flat_map(|dy| (-margin..=margin).map(move |dx| (dx, dy)));
        let brush: Vec<_> = offsets
            .map(|(dx, dy)| (dx, dy, ((reach + 0.8 - (dx as f32).hypot(dy as f32)) / 1.3).min(1.0)))
            .filter(|tip| tip.2 > 0.0)
            .collect();
        let mut halo = vec![0u8; (size.x * size.y) as usize];
        let bold = |x: i32, y: i32| (1.5 * ink(x, y)).min(255.0);
        for (x, y) in
            (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).filter(|&(x, y)| ink(x, y) > 0.0)
        {
            // The brush reaches farther from the rim of a stroke, so inside one it only has to mark its own pixel.
            let is_inside = [(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)]
                .iter()
                .all(|(dx, dy)| bold(x + dx, y + dy) == 255.0);
            for &(dx, dy, share) in if is_inside { &[(0, 0, 1.0)][..] } else { &brush } {
                let cover = &mut halo[((y + dy + margin) * size.x as i32 + x + dx + margin) as usize];
                *cover = (*cover).max((bold(x, y) * share) as u8);
            }
        }
        for (row, column) in (0..size.y).flat_map(|row| (0..size.x).map(move |column| (row, column))) {
            let index = ((corner.y + row) * Self::SHEET_SIDE + corner.x + column) as usize;
            self.sheet[index] = ink(column as i32 - margin, row as i32 - margin) as u8;
            self.sheet[index + size.x as usize] = halo[(row * size.x + column) as usize];
        }
        self.version += 1;
        let offset =
            Vec2::new((image.placement.left - margin) as f32, (-image.placement.top - margin) as f32);
        Some(Glyph { offset, size: size.as_vec2(), sheet_corner: corner.as_vec2() })
    }

    fn allocate(&mut self, size: UVec2) -> Option<UVec2> {
        if self.cursor.x + size.x > Self::SHEET_SIDE {
            self.cursor = UVec2::new(0, self.row_bottom);
        }
        let corner = self.cursor;
        if (corner + size).max_element() > Self::SHEET_SIDE {
            return None;
        }
        self.cursor.x += size.x;
        self.row_bottom = self.row_bottom.max(corner.y + size.y);
        self.sheet.resize(self.sheet.len().max((self.row_bottom * Self::SHEET_SIDE) as usize), 0);
        Some(corner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The summed coverage of a text's first glyph.
    fn ink(typesetter: &mut Typesetter, text: &str) -> u32 {
        let glyph = typesetter.line(text, Face { size_px: 24, is_strong: true }).glyphs[0];
        let (corner, size) = (glyph.sheet_corner.as_uvec2(), glyph.size.as_uvec2());
        let rows =
            (corner.y..corner.y + size.y).map(|row| (row * Typesetter::SHEET_SIDE + corner.x) as usize);
        rows.flat_map(|start| &typesetter.sheet()[start..][..size.x as usize])
            .map(|&cover| u32::from(cover))
            .sum()
    }

    /// Needs a font with these scripts, which `scripts/test` installs.
    #[test]
    fn other_scripts_get_their_own_shapes_and_not_the_box_for_a_missing_glyph() {
        let mut typesetter = Typesetter::default();
        let latin = ink(&mut typesetter, "R");
        let mut inks = ["Ж", "Д"].map(|text| ink(&mut typesetter, text)).to_vec();
        assert!(!typesetter.has_system_fonts);
        inks.extend(["北", "京", "と", "ウ"].map(|text| ink(&mut typesetter, text)));
        assert!((1..inks.len()).all(|index| !inks[..index].contains(&inks[index])), "{inks:?}");
        assert_eq!(ink(&mut typesetter, "Rx"), latin);
        assert_eq!(
            ["aЖ北", "a\u{30000}"].map(|text| Typesetter::lacking(text.chars())),
            [None, Some('\u{30000}')]
        );
    }

    #[test]
    fn the_type_of_a_poster_loses_no_letters_and_old_type_is_cleared_away() {
        let (mut typesetter, text) = (Typesetter::default(), "ABCDEFGHKMNOPQRSUVWXYZabdegkmw0234689");
        typesetter.line(text, Face { size_px: 12, is_strong: true });
        typesetter.begin_view();
        for size_px in 100..110 {
            assert_eq!(typesetter.line(text, Face { size_px, is_strong: true }).glyphs.len(), text.len());
        }
        assert!(typesetter.sheet().len() > 2048 * 2048);
        typesetter.begin_view();
        assert_eq!(typesetter.sheet().len(), Typesetter::SHEET_SIDE as usize);
    }

    #[test]
    fn any_text_stays_one_short_line() {
        let line =
            Typesetter::default().line(&"long\n\u{7}".repeat(500), Face { size_px: 10, is_strong: false });
        assert!(line.size.x < 300.0 && line.size.y < 15.0);
    }
}
