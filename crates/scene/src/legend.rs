//! The card that says what height, colour and size stand for.

use glam::Vec2;
use orograph_draw::{Camera, Face, Look, Overlay, Palette, Ramp, Rect, Rgb, Typesetter};
use orograph_graph::Graph;
use orograph_heightfield::Terrain;

use crate::highlight::Highlight;
use crate::style::edges::EdgeMarks;
use crate::style::nodes::NodeMarks;
use crate::style::scales::Key;

/// Sizes in points.
const TEXT: f32 = 10.5;
const PADDING: f32 = 9.0;
const MARGIN: f32 = 10.0;
const GAP: f32 = 6.0;
const WIDTH: f32 = 176.0;
const SWATCH: f32 = 9.0;

/// The keys to a picture.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Legend {
    /// Whether the first key is the height ramp, which the underside does not use.
    opens_with_ramp: bool,
    keys: Vec<Key>,
    /// How many of the first keys are about height and ground.
    land_count: usize,
    /// How many of the last keys are about a filter or a selection.
    finding_count: usize,
}

impl Legend {
    /// The keys to the land, if there is any, and to the marks. `has_image` says that an image hides the height colours.
    pub(crate) fn new(
        terrain: Option<&Terrain>,
        look: &Look,
        has_image: bool,
        nodes: &NodeMarks,
        edges: &EdgeMarks,
    ) -> Self {
        let meaning = terrain.map_or("", |terrain| &terrain.meaning);
        let title = format!("Height: {meaning}");
        let shows_ramp =
            look.terrain && !has_image && look.tint < 0.5 && look.land.at(0.0) != look.land.at(1.0);
        let height = match shows_ramp {
            true => Key::Scale { title, ramp: look.land.clone(), ends: ["low".into(), "high".into()] },
            false => Key::Remark(title),
        };
        let mut keys: Vec<Key> = (!meaning.is_empty()).then_some(height).into_iter().collect();
        let tint = if nodes.colors_ground { "that of most nodes on it, or their mean" } else { "cluster" };
        // Where nodes have the colours of their clusters, their key explains the ground too.
        let is_explained =
            !nodes.colors_ground && nodes.keys.iter().any(|key| matches!(key, Key::Swatches { .. }));
        keys.extend(
            (look.terrain && look.tint > 0.0 && !is_explained)
                .then(|| Key::Remark(format!("Ground colour: {tint}"))),
        );
        let land_count = keys.len();
        keys.extend(nodes.keys.iter().chain(&edges.keys).cloned());
        Self { opens_with_ramp: shows_ramp && !meaning.is_empty(), keys, land_count, finding_count: 0 }
    }

    /// Adds a line of text.
    pub fn add_remark(&mut self, text: impl Into<String>) {
        self.keys.push(Key::Remark(text.into()));
    }

    /// Adds the key to the ties between regions.
    pub(crate) fn add_ties(&mut self, graph: &Graph) {
        let arrows = if graph.directed.is_empty() { "" } else { "; an arrow carries a third or more" };
        let ends = if graph.weights.is_empty() { ["few edges", "many"] } else { ["little weight", "much"] };
        self.keys.push(Key::Ties { title: format!("Strongest ties between clusters{arrows}"), ends });
    }

    /// Leaves out the key to the size of nodes, in a view where they have none.
    pub fn drop_node_size(&mut self) {
        self.keys.retain(|key| !matches!(key, Key::Remark(text) if text.starts_with("Node size")));
    }

    /// Adds the last keys: what a filter has left, and what the colours of a highlight stand for.
    pub(crate) fn add_findings(&mut self, remarks: Vec<String>, highlight: &Highlight) {
        let lasting = self.keys.len();
        self.keys.extend(remarks.into_iter().map(Key::Remark));
        self.keys.extend(highlight.key.clone());
        self.finding_count = self.keys.len() - lasting;
    }

    /// This legend without what it says of height and ground, for a picture that has no land.
    pub fn without_land(mut self) -> Self {
        self.keys.drain(..self.land_count);
        Self { opens_with_ramp: false, land_count: 0, ..self }
    }

    /// The title of each key.
    pub fn titles(&self) -> impl Iterator<Item = &str> {
        self.keys.iter().map(
            |(Key::Swatches { title, .. }
             | Key::Scale { title, .. }
             | Key::Ties { title, .. }
             | Key::Remark(title))| title.as_str(),
        )
    }

    /// About where the card will be in a picture. Findings do not count, so that they never move the framing.
    pub fn corner(&self, size_px: Vec2, pixels_per_point: f32) -> Rect {
        let size = Vec2::new(1.25 * WIDTH + MARGIN, 42.0 * (self.keys.len() - self.finding_count) as f32)
            * pixels_per_point;
        if Self::fits(size, size_px) {
            Rect::at(Vec2::new(0.0, size_px.y - size.y), size)
        } else {
            Rect::default()
        }
    }

    fn fits(card_px: Vec2, picture_px: Vec2) -> bool {
        card_px.cmple(picture_px * Vec2::new(0.5, 0.8)).all()
    }

    /// Draws the card in the bottom left corner, unless the picture is too small for it.
    /// `explains_rings` adds a remark on closed clusters. It moves to the right of a panel that has `covered` the corner.
    pub fn draw(
        &self,
        explains_rings: bool,
        covered: &[Rect],
        camera: &Camera,
        palette: &Palette,
        is_below: bool,
        typesetter: &mut Typesetter,
    ) -> (Overlay, Rect) {
        let point = camera.pixels_per_point;
        let face = Face { size_px: (TEXT * point).round() as u32, is_strong: false, ..Face::default() };
        let mut card_writer =
            CardWriter { overlay: Overlay::default(), typesetter, face, point, color: palette.text, y: 0.0 };
        for (index, (key, title)) in self.keys.iter().zip(self.titles()).enumerate() {
            if !title.is_empty() {
                card_writer.paragraph(title);
            }
            match key {
                _ if index == 0 && self.opens_with_ramp && is_below => {}
                Key::Swatches { entries, .. } => card_writer.swatches(entries),
                Key::Scale { ramp, ends, .. } => card_writer.scale(ramp, ends),
                Key::Ties { ends, .. } => card_writer.ties(ends, palette),
                Key::Remark(_) => {}
            }
            card_writer.y += (GAP * point).round();
        }

        if explains_rings && !self.keys.is_empty() {
            card_writer.paragraph("Rings are closed clusters; a wider link sums more edges");
            card_writer.y += (GAP * point).round();
        }

        let right = card_writer.overlay.quads.iter().map(|quad| quad.rect.max.x).fold(0.0, f32::max);
        let size = (Vec2::new(right, card_writer.y - GAP * point) + 2.0 * PADDING * point).round();
        let card =
            Rect::at(Vec2::new(MARGIN * point, camera.size_px.y - MARGIN * point - size.y).round(), size);
        let panel = covered.iter().find(|panel| panel.overlaps(&card) && panel.min.x < 2.0 * MARGIN * point);
        let card = panel
            .map_or(card, |panel| Rect::at(card.min.with_x((panel.max.x + MARGIN * point).round()), size));
        let mut overlay = Overlay::default();
        if self.keys.is_empty() || !Self::fits(size, camera.size_px) {
            return (overlay, Rect::default());
        }
        overlay.fill(card, 6.0 * point, palette.halo.packed(0.86));
        let shift = card.min + (PADDING * point).round();
        overlay.append(&card_writer.overlay, shift);
        (overlay, card)
    }
}

/// Draws down a card whose top left corner is the origin.
struct CardWriter<'a> {
    overlay: Overlay,
    typesetter: &'a mut Typesetter,
    face: Face,
    point: f32,
    color: Rgb,
    y: f32,
}

impl CardWriter<'_> {
    /// Writes at `x` on the current row, and returns the size of the text.
    fn text(&mut self, text: &str, x: f32) -> Vec2 {
        let line = self.typesetter.line(text, self.face);
        self.overlay.write(&line, Vec2::new(x, self.y).round(), self.color, None, 1.0);
        line.size
    }

    fn width_of(&mut self, text: &str) -> f32 {
        self.typesetter.line(text, self.face).size.x
    }

    fn next_row(&mut self) {
        self.y += (1.3 * self.face.size_px as f32).round();
    }

    fn paragraph(&mut self, text: &str) {
        for row in self.typesetter.rows(text, self.face, 1.15 * WIDTH * self.point) {
            self.text(&row.text, 0.0);
            self.next_row();
        }
    }

    fn swatches(&mut self, entries: &[(Rgb, String)]) {
        let (size, mut x) = (SWATCH * self.point, 0.0);
        self.y += (2.0 * self.point).round();
        for (color, text) in entries {
            let width = 1.4 * size + if text.is_empty() { 0.0 } else { self.width_of(text) + size };
            if x > 0.0 && x + width > 1.2 * WIDTH * self.point {
                self.next_row();
                x = 0.0;
            }
            self.overlay.fill(
                Rect::at(Vec2::new(x, self.y + 2.0 * self.point), Vec2::splat(size)),
                size / 2.0,
                color.packed(1.0),
            );
            self.text(text, x + 1.4 * size);
            x += width;
        }
        self.next_row();
    }

    fn ties(&mut self, texts: &[&str; 2], palette: &Palette) {
        let (point, mut x) = (self.point, 0.0);
        self.y += (2.0 * point).round();
        for (text, width_pt) in texts.iter().zip([2.0, 6.0]) {
            let size = (Vec2::new(26.0, width_pt) * point).round();
            let line = Rect::at(Vec2::new(x + point, self.y + 6.5 * point - size.y / 2.0).round(), size);
            for (rect, color) in [(line.grown(point.round()), palette.tie[1]), (line, palette.tie[0])] {
                self.overlay.fill(rect, rect.size().y / 2.0, color.packed(1.0));
            }
            x = line.max.x + GAP * point;
            x += self.text(text, x).x + 2.0 * GAP * point;
        }
        self.next_row();
    }

    fn scale(&mut self, ramp: &Ramp, [low, high]: &[String; 2]) {
        self.y += (2.0 * self.point).round();
        let left = (self.text(low, 0.0).x + GAP * self.point).round();
        let right = (WIDTH * self.point - self.width_of(high) - GAP * self.point).round();
        for x in left as u32..right as u32 {
            let slice = Rect::at(
                Vec2::new(x as f32, self.y + 3.0 * self.point).round(),
                Vec2::new(1.0, 7.0 * self.point).round(),
            );
            self.overlay.fill(slice, 0.0, ramp.at((x as f32 - left) / (right - left)).packed(1.0));
        }
        self.text(high, right + GAP * self.point);
        self.next_row();
    }
}
