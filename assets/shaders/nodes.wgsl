#import orograph::constants::{BYTE_SHIFT, HAS_HALO, IS_DIMMED, IS_RING, LIST_WIDTH, RADIUS_STEPS}
#import orograph::common::{view, NOWHERE, clip_from_offset, presence, vector, unpack_srgb, focal_length_px, nudge}

struct NodeStyle {
    largest_radius_px: f32,
    pixels_per_point: f32,
    ground_tolerance: f32,
    stand_alone: f32,
    least_opacity: f32,
    speck_shading: f32,
    casing_px: f32,
    progress: f32,
    presences: vec2<f32>,
    halo: vec3<f32>,
}

struct Sprite {
    at: array<f32, 3>,
    radius: f32,
    color: u32,
    flags: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> style: NodeStyle;
#ifdef WEBGL
// WebGL has no storage buffers, so a sprite is two texels.
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var sprites: texture_2d<u32>;

fn sprite_at(index: u32) -> Sprite {
    let texel = vec2(2u * index % LIST_WIDTH, 2u * index / LIST_WIDTH);
    let place = bitcast<vec4<f32>>(textureLoad(sprites, texel, 0));
    let paint = textureLoad(sprites, texel + vec2(1u, 0u), 0);
    return Sprite(array(place.x, place.y, place.z), place.w, paint.x, paint.y);
}
#else
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<storage, read> sprites: array<Sprite>;

fn sprite_at(index: u32) -> Sprite {
    return sprites[index];
}
#endif

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) offset_px: vec2<f32>,
    @location(1) @interpolate(flat) color: vec4<f32>,
    @location(2) @interpolate(flat) radius_px: f32,
    @location(3) @interpolate(flat) is_ring: f32,
    @location(4) @interpolate(flat) halo_px: f32,
}

// `code` is four times the sprite, plus the corner.
@vertex
fn vertex(@location(0) code: u32) -> Corner {
    let mark = sprite_at(code >> 2u);
    let clip = clip_from_offset(vector(mark.at) - view.world_position);
    let true_px = mark.radius * focal_length_px() / clip.w;
    // Sizes approach their limit smoothly, so that they keep their order.
    let limited_px = true_px * inverseSqrt(1.0 + pow(true_px / style.largest_radius_px, 2.0));
    let least_pt = f32(mark.flags >> BYTE_SHIFT & 255u) / RADIUS_STEPS;
    let radius_px = max(limited_px, max(least_pt, 0.8 + 0.35 * style.stand_alone) * style.pixels_per_point);
    let halo_px = select(0.0, min(0.45 * radius_px + 0.5 * style.pixels_per_point, 4.0 * style.pixels_per_point), (mark.flags & HAS_HALO) != 0u);
    let legible = max(smoothstep(0.1, 1.4, true_px / style.pixels_per_point), max(style.least_opacity, saturate(least_pt)));
    let opacity = legible * unpack4x8unorm(mark.color).a * presence(mark.flags, style.progress) * style.presences[u32((mark.flags & IS_DIMMED) != 0u)];

    let offset_px = (vec2(f32(code & 1u), f32(code >> 1u & 1u)) * 2.0 - 1.0) * (radius_px + max(halo_px, style.casing_px) + 0.5);
    let placed = nudge(clip, offset_px, (3.0 * radius_px / focal_length_px() + style.ground_tolerance) * clip.w);
    let is_seen = clip.w > 0.0 && opacity > 0.02;
    return Corner(select(NOWHERE, placed, is_seen), offset_px, vec4(unpack_srgb(mark.color).rgb, opacity), radius_px, f32((mark.flags & IS_RING) != 0u), halo_px);
}

@fragment
fn fragment(in: Corner) -> @location(0) vec4<f32> {
    let inside_px = in.radius_px - length(in.offset_px);
    let is_large = smoothstep(1.3, 3.0, in.radius_px / style.pixels_per_point);
    let casing = saturate(inside_px + style.casing_px + 0.5) * 0.75 * smoothstep(3.0, 5.0, in.radius_px / style.pixels_per_point) * saturate(style.casing_px);
    let alpha = max(saturate(inside_px + in.halo_px + 0.5), casing) * in.color.a;
    if alpha < 0.02 {
        discard;
    }
    let across = in.offset_px / in.radius_px;
    let normal = vec3(across, sqrt(max(1.0 - dot(across, across), 0.0)));
    let facing = saturate(dot(normal, vec3(-0.5, 0.55, 0.67)));
    let gleam = pow(saturate(dot(normal, vec3(-0.274, 0.301, 0.914))), 40.0);
    // A dark rim parts a node from ground of its own colour.
    let rim = saturate(1.3 - inside_px / style.pixels_per_point) * smoothstep(1.0, 3.0, in.radius_px / style.pixels_per_point);
    let sphere = in.color.rgb * (0.38 + 0.8 * facing) + 0.4 * gleam;
    let shaded = sphere * (1.0 - style.speck_shading * (1.0 - is_large));
    let ring = mix(in.color.rgb, vec3(0.92), saturate(inside_px - 0.55 * in.radius_px - 0.3));
    let has_halo = f32(in.halo_px > 0.0);
    let body = mix(mix(shaded, ring, in.is_ring), vec3(has_halo), mix(0.65 + 0.3 * style.speck_shading, 0.9, has_halo) * rim);
    let color = mix(body, mix(vec3(1.0), style.halo, has_halo), max(has_halo, saturate(2.0 * casing)) * saturate(0.5 - inside_px));
    return vec4(color * alpha, alpha);
}
