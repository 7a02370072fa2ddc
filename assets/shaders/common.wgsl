#define_import_path orograph::common

#import orograph::constants::{ENTERS, LEAVES}
#import bevy_render::view::View

@group(0) @binding(0) var<uniform> view: View;

// A corner that no pixel sees.
const NOWHERE: vec4<f32> = vec4(2.0, 2.0, 2.0, 1.0);

fn view_from_offset(offset: vec3<f32>) -> vec3<f32> {
    return offset * mat3x3(view.world_from_view[0].xyz, view.world_from_view[1].xyz, view.world_from_view[2].xyz);
}

// Clip space for an offset from the eye. Going through whole positions would round to pixels up close.
// In a poster it spans only the tile that is being drawn.
fn clip_from_offset(offset: vec3<f32>) -> vec4<f32> {
    return view.clip_from_view * vec4(view_from_offset(offset), 1.0);
}

// How much of a dot or line shows. Mirrors `Phase::presence`.
fn presence(flags: u32, progress: f32) -> f32 {
    let eased = smoothstep(0.0, 1.0, progress);
    return select(select(1.0, eased, (flags & ENTERS) != 0u), 1.0 - eased, (flags & LEAVES) != 0u);
}

fn vector(parts: array<f32, 3>) -> vec3<f32> {
    return vec3(parts[0], parts[1], parts[2]);
}

fn unpack_srgb(packed: u32) -> vec4<f32> {
    let color = unpack4x8unorm(packed);
    let curved = pow((color.rgb + 0.055) / 1.055, vec3(2.4));
    return vec4(select(curved, color.rgb / 12.92, color.rgb <= vec3(0.04045)), color.a);
}

fn is_orthographic() -> bool {
    return view.clip_from_view[3][3] == 1.0;
}

// The distance that sizes on screen go by. In an orthographic view, the focal length allows for it.
fn distance_seen(offset: vec3<f32>) -> f32 {
    return select(length(offset), 1.0, is_orthographic());
}

// The length on screen of one unit at a distance of one unit.
fn focal_length_px() -> f32 {
    return 0.5 * view.clip_from_view[1][1] * view.viewport.w;
}

// Moves a point by pixels on screen, and nearer in depth only, so that the ground that it touches
// does not cut it.
fn nudge(clip: vec4<f32>, offset_px: vec2<f32>, nearer_by: f32) -> vec4<f32> {
    let depth_scale = 1.0 / (1.0 - min(nearer_by / max(clip.w, 1e-6), 0.3));
    let depth = select(clip.z * depth_scale, clip.z + nearer_by * view.clip_from_view[2][2], is_orthographic());
    return vec4(clip.xy + offset_px * 2.0 / view.viewport.zw * clip.w, depth, clip.w);
}
