//! The card that says what height, colour and size stand for.

mod card;

use glam::Vec2;
use orograph_draw::{Look, Overlay, Palette, Rect, Typesetter};
use orograph_heightfield::Terrain;
use orograph_lod::GraphContext;
use orograph_query::Comparison;

use crate::highlight::Highlight;
use crate::style::changes::{ground_key, tie_color};
use crate::style::edges::EdgeMarks;
use crate::style::key::Key;
use crate::style::nodes::NodeMarks;
pub use card::LegendEntry;
use card::{CardWriter, GAP, WIDTH};

/// Sizes in points.
const PADDING: f32 = 9.0;
const MARGIN: f32 = 10.0;

/// The keys to a picture.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Legend {
    keys: Vec<(Topic, Key)>,
}

/// What a key explains.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Topic {
    Height,
    Ground,
    /// The colours of nodes, which tint the ground too.
    NodeColor,
    NodeSize,
    Edges,
    Ties,
    Subclusters,
    View,
    /// A filter or a selection.
    Finding,
}

/// Which kinds of mark one frame has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Drawn {
    pub(crate) nodes: bool,
    pub(crate) edges: bool,
    pub(crate) ties: bool,
    pub(crate) rings: bool,
    pub(crate) subclusters: bool,
    /// Whether it shows the underside, which has no height colours.
    pub(crate) underside: bool,
}

/// The legend as one frame shows it.
#[derive(Default)]
pub struct Card {
    pub overlay: Overlay,
    /// The part of the picture that it covers.
    pub area: Rect,
    pub entries: Vec<LegendEntry>,
}

impl Legend {
    /// The keys to the land, if there is any, and to the marks. `has_image` says that an image hides the height colours.
    pub(crate) fn new(
        context: &GraphContext,
        terrain: Option<&Terrain>,
        look: &Look,
        has_image: bool,
        nodes: &NodeMarks,
        edges: &EdgeMarks,
    ) -> Self {
        let shows_ramp =
            look.terrain && !has_image && look.tint < 0.5 && look.land.at(0.0) != look.land.at(1.0);
        let explained =
            terrain.filter(|own| !own.meaning.is_empty() && (shows_ramp || own.peak_height > 0.0));
        let height =
            explained.map(|terrain| format!("Height: {}", terrain.meaning)).map(|title| match shows_ramp {
                true => Key::Scale {
                    title,
                    ramp: look.land.clone(),
                    ends: ["low".into(), "high".into()],
                    parts: Vec::new(),
                },
                false => Key::Remark(title),
            });
        let mut keys = Vec::from_iter(height.map(|key| (Topic::Height, key)));
        let tint = if nodes.colors_ground { "that of the nodes on it" } else { "cluster" };
        // Where nodes have the colours of their clusters, their key explains the ground too.
        let is_explained =
            !nodes.colors_ground && nodes.keys.iter().any(|key| matches!(key, Key::Swatches { .. }));
        if look.terrain && look.tint > 0.0 && Comparison::of(context.mask).is_some() {
            keys.push((Topic::Ground, ground_key()));
        } else if look.terrain && look.tint > 0.0 && !is_explained {
            keys.push((Topic::Ground, Key::Remark(format!("Ground colour: {tint}"))));
        }
        let topic_of =
            |key: &Key| if key.title().starts_with("Node size") { Topic::NodeSize } else { Topic::NodeColor };
        keys.extend(nodes.shown_keys(context).map(|key| (topic_of(&key), key)));
        keys.extend(edges.keys.iter().map(|key| (Topic::Edges, key.clone())));
        Self { keys }
    }

    /// Adds a line of text.
    pub fn add_remark(&mut self, text: impl Into<String>) {
        self.keys.push((Topic::View, Key::Remark(text.into())));
    }

    /// Adds the key to the borders and names within regions.
    pub(crate) fn add_subclusters(&mut self) {
        self.keys.push((Topic::Subclusters, Key::Remark("Thin borders, italics: subclusters".into())));
    }

    /// Adds the key to the ties between regions.
    pub(crate) fn add_ties(&mut self, context: &GraphContext) {
        let (graph, color) = (context.graph, Comparison::of(context.mask).map(|_| tie_color(0.0)));
        let arrows = if graph.directed.is_empty() { "" } else { "; arrows show the main directions" };
        let ends = if graph.weights.is_empty() { ["few edges", "many"] } else { ["little weight", "much"] };
        self.keys.push((
            Topic::Ties,
            Key::Ties { title: format!("Strongest ties between clusters{arrows}"), ends, color },
        ));
    }

    /// Leaves out the key to the size of nodes, in a view where they have none.
    pub fn drop_node_size(&mut self) {
        self.keys.retain(|(topic, _)| *topic != Topic::NodeSize);
    }

    /// Adds what a filter has left, and what the colours of a highlight stand for.
    pub(crate) fn add_findings(&mut self, remarks: Vec<String>, highlight: &Highlight) {
        let keys = remarks.into_iter().map(Key::Remark).chain(highlight.key.clone());
        self.keys.extend(keys.map(|key| (Topic::Finding, key)));
    }

    /// This legend without what it says of height and ground, for a picture that has no land.
    pub fn without_land(mut self) -> Self {
        self.keys.retain(|(topic, _)| !matches!(topic, Topic::Height | Topic::Ground));
        self
    }

    /// The keys, from the top of the card down. It grows upwards, so findings go on top: a click on an entry must not move
    /// it from under the pointer.
    fn ordered(&self) -> impl Iterator<Item = &(Topic, Key)> {
        let with = |is_finding: bool| {
            self.keys.iter().filter(move |(topic, _)| (*topic == Topic::Finding) == is_finding)
        };
        with(true).chain(with(false))
    }

    /// Every key, in the order of the card.
    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.ordered().map(|(_, key)| key)
    }

    /// The title of each key.
    pub fn titles(&self) -> impl Iterator<Item = &str> {
        self.keys.iter().map(|(_, key)| key.title())
    }

    /// About where the card will be in a part of a picture. Findings do not count, so that they never move the framing.
    pub fn corner(&self, area: Rect, pixels_per_point: f32) -> Rect {
        let count = self.keys.iter().filter(|(topic, _)| *topic != Topic::Finding).count();
        let size = Vec2::new(1.25 * WIDTH + MARGIN, 36.0 * count as f32) * pixels_per_point;
        if Self::fits(size, area) {
            Rect::at(Vec2::new(area.min.x, area.max.y - size.y), size)
        } else {
            Rect::default()
        }
    }

    fn fits(card_px: Vec2, area: Rect) -> bool {
        card_px.cmple(area.size() * Vec2::new(0.5, 0.8)).all()
    }

    /// Draws the keys to what is `drawn` in the bottom left corner of an area, unless that is too small for them.
    pub(crate) fn draw(
        &self,
        drawn: Drawn,
        area: Rect,
        point: f32,
        palette: &Palette,
        typesetter: &mut Typesetter,
    ) -> Card {
        let mut writer = CardWriter::new(typesetter, point, palette);
        for (topic, key) in self.ordered() {
            match topic {
                Topic::NodeSize if !drawn.nodes => {}
                Topic::Edges if !drawn.edges => {}
                Topic::Ties if !drawn.ties => {}
                Topic::Subclusters if !drawn.subclusters => {}
                Topic::Height if drawn.underside => writer.key(&Key::Remark(key.title().into())),
                _ => writer.key(key),
            }
        }
        if drawn.rings && !self.keys.is_empty() {
            writer.key(&Key::Remark("Rings are closed clusters; a wider link sums more edges".into()));
        }

        let right = writer.overlay.quads.iter().map(|quad| quad.rect.max.x).fold(0.0, f32::max);
        let size = (Vec2::new(right, writer.y - GAP * point) + 2.0 * PADDING * point).round();
        if writer.overlay.quads.is_empty() || !Self::fits(size, area) {
            return Card::default();
        }
        let corner = Vec2::new(area.min.x + MARGIN * point, area.max.y - MARGIN * point - size.y).round();
        let shift = corner + (PADDING * point).round();
        let mut card = Card { area: Rect::at(corner, size), entries: writer.entries, ..Card::default() };
        card.overlay.fill(card.area, 6.0 * point, palette.halo.packed(0.86));
        card.overlay.append(&writer.overlay, shift);
        card.entries
            .iter_mut()
            .for_each(|entry| entry.area = Rect::at(entry.area.min + shift, entry.area.size()));
        card
    }
}
