//! Every colour of the scene.

use glam::Vec3;

use crate::color::{Ramp, Rgb};
use crate::look::{Texture, Theme};

/// Okabe and Ito's colours, which colour-blind eyes can tell apart, with a violet for their black.
pub const CATEGORIES: [Rgb; 8] = [
    Rgb::hex(0xe69f00),
    Rgb::hex(0x0072b2),
    Rgb::hex(0xcc79a7),
    Rgb::hex(0xd55e00),
    Rgb::hex(0x56b4e9),
    Rgb::hex(0xf0e442),
    Rgb::hex(0x5b3f9e),
    Rgb::hex(0x009e73),
];
/// The tint of the ground under marks of a colour. A tint keeps little but its hue, so the two blues of the categories, which
/// differ in lightness, move apart.
pub fn ground_tint(color: Rgb) -> Rgb {
    match CATEGORIES.iter().position(|&category| category == color) {
        Some(1) => Rgb::hex(0x1257d6),
        Some(4) => Rgb::hex(0x4fd2ee),
        Some(6) => Rgb::hex(0x7b45ae),
        _ => color,
    }
}

/// The edges of a hive plot: inside an axis, and then between two. They are deeper than the categories, so that neither
/// passes for the other.
pub const SECTORS: [Rgb; 4] =
    [Rgb::hex(0x7a3418), Rgb::hex(0x06687a), Rgb::hex(0x3a3591), Rgb::hex(0x5a7314)];
/// For missing values, and for categories beyond the palette.
pub const UNCATEGORISED: Rgb = Rgb::hex(0xb4b4b0);

/// The colours of all that is not the ground itself.
#[derive(Debug, Clone, PartialEq)]
pub struct Palette {
    /// The haze at the horizon, and the background.
    pub haze: Rgb,
    /// How fast the haze thickens with distance.
    pub haziness: f32,
    /// The sky overhead.
    pub zenith: Rgb,
    /// The light of the sun.
    pub sunlight: Vec3,
    /// The light of the sky.
    pub skylight: Vec3,
    /// The colour of an edge.
    pub edge: Rgb,
    /// Multiplies the opacity of accumulating edges: the eye needs far more ink than light.
    pub edge_strength: f32,
    /// The least opacity at which an edge shows. Fainter edges are thinned to fewer of this opacity.
    pub faintest_edge: f32,
    /// Whether edges add light, as they must on a dark ground, or ink.
    pub edges_glow: bool,
    /// A tie between regions, and its casing.
    pub tie: [Rgb; 2],
    /// The ties of the region that is pointed at.
    pub pointed_tie: [Rgb; 2],
    /// Borders and contour lines.
    pub line: Rgb,
    /// Text.
    pub text: Rgb,
    /// The names of clusters inside others.
    pub inner_text: Rgb,
    /// The halo of text, and the legend's card.
    pub halo: Rgb,
    /// The middle of a ball of glass.
    pub ball: Rgb,
    /// Its rim, and the lines on it.
    pub ball_rim: Rgb,
}

impl Palette {
    pub(super) fn above(theme: Theme) -> Self {
        let day = Self {
            haze: Rgb::hex(0xd3e2ea),
            haziness: 0.06,
            zenith: Rgb::hex(0x7ba7d1),
            sunlight: Vec3::new(1.06, 0.96, 0.78),
            skylight: Vec3::new(0.40, 0.46, 0.57),
            edge: Rgb::hex(0x4a0c26),
            edge_strength: 2.2,
            faintest_edge: 0.1,
            edges_glow: false,
            tie: [Rgb::hex(0xb8261a), Rgb::hex(0xfffbf0)],
            pointed_tie: [Rgb::hex(0xffd21f), Rgb::hex(0x2a1a08)],
            line: Rgb::hex(0x33281f),
            text: Rgb::hex(0x14181d),
            inner_text: Rgb::hex(0x6b3412),
            halo: Rgb::hex(0xfbf9f2),
            ball: Rgb::hex(0xfffefb),
            ball_rim: Rgb::hex(0xb9c6cf),
        };
        match theme {
            Theme::Day => day,
            Theme::Print => Self {
                haze: Rgb::hex(0xffffff),
                zenith: Rgb::hex(0xffffff),
                sunlight: Vec3::splat(0.87),
                skylight: Vec3::splat(0.5),
                halo: Rgb::hex(0xffffff),
                ..day
            },
            Theme::Night => Self {
                haze: Rgb::hex(0x111c30),
                haziness: 0.06,
                zenith: Rgb::hex(0x03060f),
                sunlight: Vec3::new(0.10, 0.15, 0.28),
                skylight: Vec3::new(0.018, 0.028, 0.065),
                edge: Rgb::hex(0xff9a3c),
                edge_strength: 0.55,
                faintest_edge: 0.02,
                edges_glow: true,
                tie: [Rgb::hex(0xe8bf6e), Rgb::hex(0x1a1206)],
                pointed_tie: [Rgb::hex(0xffffff), Rgb::hex(0x1a0806)],
                line: Rgb::hex(0xa8c4e8),
                text: Rgb::hex(0xf3f1ea),
                inner_text: Rgb::hex(0xb5d6f5),
                halo: Rgb::hex(0x0a101c),
                ball: Rgb::hex(0x0b1220),
                ball_rim: Rgb::hex(0x2b4062),
            },
        }
    }

    pub(super) fn below(theme: Theme) -> Self {
        let haze = Rgb::hex(0x07121d);
        match theme {
            Theme::Print => Self::above(theme),
            _ => Self {
                haze,
                zenith: haze,
                sunlight: Vec3::new(0.9, 0.95, 1.0),
                skylight: Vec3::splat(0.3),
                // Thin lines of a pure colour would lose it in a video, which keeps colour at half the resolution.
                edge: Rgb::hex(0xf5b98a),
                edge_strength: 0.8,
                ..Self::above(Theme::Night)
            },
        }
    }

    /// With no terrain, only a backdrop.
    pub(super) fn bare(theme: Theme) -> Self {
        let haze = match theme {
            Theme::Day => Rgb::hex(0xf3f0e8),
            Theme::Night => Rgb::hex(0x080d18),
            Theme::Print => Rgb::hex(0xffffff),
        };
        let above = Self::above(theme);
        Self { haze, zenith: haze, edge_strength: 1.8 * above.edge_strength, ..above }
    }
}

pub(super) fn land(texture: Texture) -> Ramp {
    match texture {
        Texture::Island | Texture::Auto => Ramp::through(&[
            (0.0, 0xe9dfb4),
            (0.004, 0xd9d6a2),
            (0.012, 0xb9cf92),
            (0.05, 0xa3c486),
            (0.16, 0x8fb87c),
            (0.29, 0xb0c588),
            (0.40, 0xd0c795),
            (0.53, 0xcdb48f),
            (0.66, 0xc0b0a2),
            (0.78, 0xe6e1dc),
            (0.88, 0xfdfcfa),
        ]),
        Texture::Regions => Ramp::through(&[
            (0.0, 0xfaf0d2),
            (0.04, 0xecf4d8),
            (0.3, 0xeeecd8),
            (0.6, 0xdcd2c4),
            (0.8, 0xe8e4e0),
            (1.0, 0xffffff),
        ]),
        Texture::Clusters => Ramp::through(&[(0.0, 0xd8d4c8), (1.0, 0xf4f2ec)]),
        Texture::Grey => Ramp::through(&[(0.0, 0xc4c4c4)]),
        Texture::Atlas => Ramp::through(&[
            (0.0, 0x7fb27a),
            (0.15, 0xb5d18c),
            (0.32, 0xf0e6a2),
            (0.52, 0xe5b873),
            (0.74, 0xbd7c4c),
            (1.0, 0x7d4535),
        ]),
        Texture::Viridis => Ramp::sampled(colorous::VIRIDIS),
    }
}

pub(super) fn sea(texture: Texture, theme: Theme) -> Ramp {
    let is_coloured = !matches!(texture, Texture::Grey | Texture::Viridis);
    let ramp = if is_coloured {
        Ramp::through(&[
            (0.0, 0xaadcd8),
            (0.1, 0x8fcdd4),
            (0.35, 0x74b8cf),
            (0.65, 0x5a9fc2),
            (1.0, 0x4483b0),
        ])
    } else {
        Ramp::through(&[(0.0, 0xdbe4e8), (0.4, 0xbccbd4), (1.0, 0xa2b5c2)])
    };
    match theme {
        Theme::Day => ramp,
        Theme::Night => ramp.map(|color| color.mix(Rgb::hex(0x1c2c40), 0.45)),
        Theme::Print => Ramp::through(&[
            (0.0, if is_coloured { 0xb9dcea } else { 0xdde3e7 }),
            (0.4, 0xe9f3f8),
            (0.85, 0xffffff),
        ]),
    }
}

pub(super) fn underside(theme: Theme) -> Ramp {
    match theme {
        Theme::Print => Ramp::through(&[(0.0, 0xe9e9e6), (1.0, 0xc2c8ce)]),
        _ => Ramp::through(&[(0.0, 0x40606e), (0.3, 0x35496a), (1.0, 0x2e2a55)]),
    }
}
