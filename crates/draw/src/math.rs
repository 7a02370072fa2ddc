//! Small functions that shaders have built in, or that every mesh needs.

/// Rises smoothly from 0 at `low` to 1 at `high`.
#[inline]
pub fn smoothstep(low: f32, high: f32, value: f32) -> f32 {
    let t = ((value - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The two triangles of a quad whose four vertices, from `first` on, are in the order of a strip.
#[inline]
pub fn quad_indices(first: u32) -> [u32; 6] {
    [0, 1, 2, 2, 1, 3].map(|corner| first + corner)
}

/// A value that levels off towards a limit.
#[inline]
pub fn softly_capped(value: f32, limit: f32) -> f32 {
    value / (value / limit).hypot(1.0)
}
