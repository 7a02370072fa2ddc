//! The theme and the paint of the ground (the thesis, 3.3).

pub(crate) mod color_scheme;
pub(crate) mod palette;

use orograph_stage::{StageError, choice, section};

use crate::color::{Ramp, Rgb};
use crate::look::palette::Palette;
use crate::shader_constants::RAMP_WIDTH;

choice! {
    /// The paint of the ground.
    Texture {
        /// Beach, forest, rock and snow by height.
        Island = "island",
        /// Cluster tints inside nested borders.
        Clusters = "clusters",
        /// Plain grey, shaded by the sun.
        Grey = "grey",
        /// The height colours of a school atlas.
        Atlas = "atlas",
        /// A perceptually even height ramp.
        Viridis = "viridis",
        /// Pale land that is tinted by cluster, inside borders.
        Regions = "regions",
        /// Regions over the layout of that name, and else the island.
        Auto = "auto",
    }
}

choice! {
    /// The light, and the colours around the land.
    Theme {
        /// Daylight.
        Day = "day",
        /// Dark, with glowing edges.
        Night = "night",
        /// On white, for paper.
        Print = "print",
    }
}

section! {
    /// How the ground is painted.
    LookSettings {
        /// The paint of the ground; auto is regions over the layout of that name, and else island.
        #[title = "Ground palette"]
        texture: Texture = Texture::Auto;
        /// Day, night, or white for print.
        #[title = "Theme"]
        theme: Theme = Theme::Day;
        /// Draw the terrain.
        #[title = "Show the terrain"]
        terrain: bool = true;
        /// Draw cluster borders on any texture.
        #[title = "Cluster borders"]
        borders: bool = false;
        /// Draw cluster borders as outlines around the nodes, in place of any circles.
        #[title = "Cluster outlines"]
        outlines: bool = false;
        /// Draw contour lines.
        #[title = "Contour lines"]
        contours: bool = false;
        /// How strongly the colour of its cluster tints the ground.
        #[title = "Cluster tint"]
        tint: f32 = 0.0, 0.0..=1.0;
        /// Your own height colours from low to high, each as #rrggbb; they replace the texture's.
        #[title = "Own height colours"]
        ramp: Vec<String> = Vec::new();
        /// A PNG or JPEG to drape over the land.
        #[title = "Background image"]
        image: String = String::new();
        /// West, south, east and north of the image in a given layout's coordinates; empty fits the layout.
        #[title = "Bounds of the image"]
        image_bounds: Vec<String> = Vec::new();
        /// Draw the legend.
        #[title = "Show the legend"]
        legend: bool = true;
    }
}

/// The paint, ready for a shader.
#[derive(Debug, Clone)]
pub struct Look {
    /// The colour of land by level.
    pub land: Ramp,
    /// The colour of water by depth.
    pub sea: Ramp,
    /// The colour of the underside by level.
    pub underside: Ramp,
    /// The colours for a camera above the surface.
    pub above: Palette,
    /// The colours for a camera below it.
    pub below: Palette,
    /// How much rock and mottling vary the land, from 0 to 1.
    pub natural: f32,
    /// How strongly clusters tint the ground, from 0 to 1.
    pub tint: f32,
    /// Whether the borders of clusters are drawn.
    pub borders: bool,
    /// Whether outlines around their nodes are drawn instead.
    pub outlines: bool,
    /// Whether contour lines are drawn.
    pub contours: bool,
    /// Whether the terrain is drawn.
    pub terrain: bool,
}

impl Look {
    /// The paint that the settings ask for.
    pub fn new(settings: &LookSettings) -> Result<Self, StageError> {
        let parse = |text: &String| {
            Rgb::parse(text).ok_or_else(|| {
                StageError::setting("look.ramp", format!("`{text}` is not a colour"), "write it as #rrggbb")
            })
        };
        let own: Vec<Rgb> = settings.ramp.iter().map(parse).collect::<Result<_, _>>()?;
        let (theme, is_clusters) =
            (settings.theme, matches!(settings.texture, Texture::Clusters | Texture::Regions));
        Ok(Self {
            land: if own.is_empty() { palette::land(settings.texture) } else { Ramp::even(&own) },
            sea: palette::sea(settings.texture, theme),
            underside: palette::underside(theme),
            above: if settings.terrain { Palette::above(theme) } else { Palette::bare(theme) },
            below: if settings.terrain { Palette::below(theme) } else { Palette::bare(theme) },
            natural: if matches!(settings.texture, Texture::Island | Texture::Regions | Texture::Auto)
                && own.is_empty()
            {
                1.0
            } else {
                0.0
            },
            tint: if is_clusters { settings.tint.max(0.6) } else { settings.tint },
            borders: (settings.borders || is_clusters) && !settings.outlines,
            outlines: settings.outlines,
            contours: settings.contours,
            terrain: settings.terrain,
        })
    }

    /// The ground shader's texture of ramps: a row each for land, sea and underside, as the square roots of linear colours.
    pub fn ramp_texels(&self) -> Vec<u8> {
        let texel = |color: Rgb| {
            color.linear().extend(1.0).to_array().map(|part| (255.0 * part.sqrt()).round() as u8)
        };
        let row = |ramp: &Ramp| {
            Vec::from_iter(
                (0..RAMP_WIDTH).flat_map(|column| texel(ramp.at((column as f32 + 0.5) / RAMP_WIDTH as f32))),
            )
        };
        [&self.land, &self.sea, &self.underside].map(row).concat()
    }

    /// Whether the regions of clusters show, as borders or as tints.
    pub fn shows_regions(&self) -> bool {
        self.borders || self.tint > 0.0
    }

    /// The colours for a camera below the surface, or above it.
    pub fn palette(&self, is_below: bool) -> &Palette {
        if is_below { &self.below } else { &self.above }
    }
}
