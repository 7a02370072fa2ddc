//! One dot and one line, as a shader reads them.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use crate::camera::projection::Camera;
use crate::color::Rgb;
use crate::math::{smoothstep, softly_capped};
use crate::shader_constants::{
    BYTE_SHIFT, ENTERS, FULL_LENGTH_PT, HAS_ARROWHEAD, HAS_HALO, IS_DIMMED, IS_LOOP, IS_PAIRED, IS_RING,
    LARGEST_RADIUS_PT, LEAVES, LENGTH_FALLOFF, LONGEST_LINE, LOOP_FROM_PT, LOOP_OFFSET, LOOP_RADIUS,
    PAIR_GAP_PT, RADIUS_STEPS, RANDOM_SHIFT, STRENGTH_STEPS,
};

/// What a transition does to a dot or a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// Nothing.
    Stays = 0,
    /// It fades in.
    Enters = ENTERS as isize,
    /// It fades out.
    Leaves = LEAVES as isize,
}

impl Phase {
    /// How much of it shows, from 0 to 1, when that share of the transition has passed.
    pub fn presence(self, progress: f32) -> f32 {
        match self {
            Self::Stays => 1.0,
            Self::Enters => smoothstep(0.0, 1.0, progress),
            Self::Leaves => smoothstep(1.0, 0.0, progress),
        }
    }

    fn of_flags(flags: u32) -> Self {
        [Self::Stays, Self::Enters, Self::Leaves, Self::Stays][(flags & (ENTERS | LEAVES)) as usize]
    }
}

/// A node, or the dot of a closed patch.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Sprite {
    pub(crate) at: Vec3,
    pub(crate) radius: f32,
    pub(crate) color: u32,
    /// The phase, some flag bits, and its least radius on screen.
    pub(crate) flags: u32,
}

impl Sprite {
    /// A node that is never drawn smaller than `least_radius_pt`.
    pub fn lit(at: Vec3, radius: f32, color: Rgb, least_radius_pt: f32, has_halo: bool) -> Self {
        let flags = flag(HAS_HALO, has_halo) | byte_field(RADIUS_STEPS * least_radius_pt);
        Self { at, radius, color: color.packed(1.0), flags }
    }

    /// A dot of a visible set, in a transition.
    #[inline]
    pub fn in_transition(
        at: Vec3,
        radius: f32,
        color: Rgb,
        phase: Phase,
        is_ring: bool,
        is_dimmed: bool,
    ) -> Self {
        let flags = phase as u32 | flag(IS_RING, is_ring) | flag(IS_DIMMED, is_dimmed);
        Self { at, radius, color: color.packed(1.0), flags }
    }

    /// Its radius in the world.
    pub fn radius(&self) -> f32 {
        self.radius
    }

    /// Its own opacity, before any transition or dimming.
    pub fn opacity(&self) -> f32 {
        (self.color >> 24) as f32 / 255.0
    }

    /// Whether it is fading out.
    pub fn is_leaving(&self) -> bool {
        self.flags & LEAVES != 0
    }

    /// A node of a diagram.
    pub fn plain(at: Vec3, radius: f32, color: Rgb, is_dimmed: bool) -> Self {
        Self { at, radius, color: color.packed(1.0), flags: flag(IS_DIMMED, is_dimmed) }
    }

    /// Where it is.
    pub fn at(&self) -> Vec3 {
        self.at
    }

    /// This lit dot elsewhere, with a fixed radius on screen that is at least this.
    pub fn moved(self, at: Vec3, radius_pt: f32) -> Self {
        Self {
            at,
            radius: 0.0,
            flags: self
                .flags
                .max(self.flags & ((1 << BYTE_SHIFT) - 1) | byte_field(RADIUS_STEPS * radius_pt)),
            ..self
        }
    }

    /// This dot at an opacity.
    pub fn faded(self, opacity: f32) -> Self {
        Self { color: self.color & 0xff_ffff | u32::from((255.0 * opacity).round() as u8) << 24, ..self }
    }

    /// Whether it stands back for a selection.
    pub fn is_dimmed(&self) -> bool {
        self.flags & IS_DIMMED != 0
    }
}

/// An edge or a link.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Stroke {
    /// Where it starts and ends.
    pub ends: [Vec3; 2],
    /// Where the ends are while it is absent.
    pub absent_ends: [Vec3; 2],
    /// How far its middle rises above the straight line; its path is a parabola.
    pub lift: f32,
    /// Its width, in points.
    pub width_pt: f32,
    /// The ground around an end, shared out among the edges there.
    pub room: f32,
    /// Zero for the colour of the theme.
    pub color: u32,
    /// As [`Stroke::flags`] packs them.
    pub flags: u32,
}

impl Stroke {
    /// A line of one colour and opacity, as [`Rgb::packed`] gives them.
    pub fn lit(ends: [Vec3; 2], lift: f32, width_pt: f32, color: u32, has_arrowhead: bool) -> Self {
        let flags = flag(HAS_ARROWHEAD, has_arrowhead) | byte_field(STRENGTH_STEPS);
        Self { ends, absent_ends: ends, lift, width_pt, room: 0.0, color, flags }
    }

    /// The flags of a line of a visible set. `strength` is how many times as opaque as a single edge it is, and `random`
    /// decides whether it is among the faint lines that are left out.
    #[inline]
    pub fn flags(phase: Phase, has_arrowhead: bool, is_dimmed: bool, strength: f32, random: u16) -> u32 {
        let bits = phase as u32 | flag(HAS_ARROWHEAD, has_arrowhead) | flag(IS_DIMMED, is_dimmed);
        bits | byte_field(STRENGTH_STEPS * strength) | u32::from(random) << RANDOM_SHIFT
    }

    /// This line to one side of its way, if it `has_opposite` one.
    #[inline]
    pub fn paired(self, has_opposite: bool) -> Self {
        Self { flags: self.flags | flag(IS_PAIRED, has_opposite), ..self }
    }

    /// This line as the self-loop of a node of some radius, which is a circle on screen.
    pub fn looped(self, node_radius: f32) -> Self {
        Self { lift: node_radius, flags: self.flags & !HAS_ARROWHEAD | IS_LOOP, ..self }
    }

    pub(crate) fn is_loop(&self) -> bool {
        self.flags & IS_LOOP != 0
    }

    /// If it is a self-loop in front of a camera: its middle and its radius in pixels, and how much of it shows. Mirrors the shader.
    pub fn loop_px(&self, camera: &Camera) -> Option<(Vec2, f32, f32)> {
        if !self.is_loop() {
            return None;
        }
        let at = camera.project(self.ends[0])?;
        let node_px =
            capped_radius_px(self.lift * camera.pixels_per_unit(self.ends[0]), camera.pixels_per_point);
        let presence = smoothstep(LOOP_FROM_PT, 2.0 * LOOP_FROM_PT, node_px / camera.pixels_per_point);
        Some((at - LOOP_OFFSET * node_px, LOOP_RADIUS * node_px, presence))
    }

    /// How far it keeps to its right if it has a length on screen, both in points. Mirrors the shader.
    pub fn shift_pt(&self, length_pt: f32) -> f32 {
        f32::from(self.flags & IS_PAIRED != 0)
            * (PAIR_GAP_PT + 0.5 * self.width_pt)
            * smoothstep(0.3, 1.2, length_pt / FULL_LENGTH_PT)
    }

    /// This lit line between other ends.
    pub fn moved(self, ends: [Vec3; 2]) -> Self {
        Self { ends, absent_ends: ends, ..self }
    }

    /// The two parts of this line on either side of a cut, each with its ends and its lift. Only the second has an arrowhead.
    pub fn cut(self, parts: [([Vec3; 2], f32); 2]) -> [Self; 2] {
        let [first, second] = parts.map(|(ends, lift)| Self { lift, ..self.moved(ends) });
        [Self { flags: first.flags & !HAS_ARROWHEAD, ..first }, second]
    }

    /// Its ends and how much of it shows, when a share of the transition has passed.
    pub fn at(&self, progress: f32) -> ([Vec3; 2], f32) {
        let presence = Phase::of_flags(self.flags).presence(progress);
        ([0, 1].map(|end| self.absent_ends[end].lerp(self.ends[end], presence)), presence)
    }

    pub(crate) fn has_arrowhead(&self) -> bool {
        self.flags & HAS_ARROWHEAD != 0
    }

    /// How many times as opaque as a single edge it is.
    pub fn strength(&self) -> f32 {
        (self.flags >> BYTE_SHIFT & 255) as f32 / STRENGTH_STEPS
    }
}

#[inline]
fn flag(bit: u32, is_set: bool) -> u32 {
    bit * u32::from(is_set)
}

#[inline]
fn byte_field(steps: f32) -> u32 {
    u32::from(steps as u8) << BYTE_SHIFT
}

/// The radius on screen of a dot whose true radius is `true_px`. It nears its limit smoothly, so sizes keep their order.
#[inline]
pub fn capped_radius_px(true_px: f32, pixels_per_point: f32) -> f32 {
    softly_capped(true_px, LARGEST_RADIUS_PT * pixels_per_point)
}

/// What multiplies the opacity of a line of this length on screen.
#[inline]
pub fn length_falloff(length_pt: f32) -> f32 {
    (FULL_LENGTH_PT / length_pt).clamp(1.0 / LONGEST_LINE, 1.0).powf(LENGTH_FALLOFF)
}
