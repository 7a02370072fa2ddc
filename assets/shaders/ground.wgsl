// Land and sea. Levels, slopes and light come from textures per pixel, so the coast and the shading
// do not depend on the size of the triangles. Only the mounds come from the mesh.
//
// In software, one filtered sample costs as much as all the arithmetic of a pixel. So noise is
// computed, and with COARSE, shadows and the ground up close are sampled at corners instead.

#import orograph::constants::{BEACH_FROM, BEACH_TO, CELL_GRID_EXTENT, CONTOURS_PER_PEAK, DEPTH_SHIFT, DIM_FADING, DIM_GREYING, GLARE_FROM, GLARE_RANGE, INDEX_CONTOUR, IS_LAST_SIDE, LIST_WIDTH, OPEN_SEA, PEAK_FROM, PEAK_PALING, RAMP_WIDTH, ROCK_FROM, ROCK_SHIFT, ROCK_TO, SHADOW_LIGHT, SKY_FLOOR, SKY_GAIN, SKY_X, SKY_Z, SUN_GAIN, SUN_WRAP, TINT_BRIGHTENING}
#import orograph::common::{view, clip_from_offset, is_orthographic}

struct Paint {
    sun_direction: vec3<f32>,
    extent: f32,
    sunlight: vec3<f32>,
    natural: f32,
    skylight: vec3<f32>,
    roughness: f32,
    haze: vec3<f32>,
    tint: f32,
    line: vec3<f32>,
    borders: f32,
    image_corners: vec4<f32>,
    haziness: f32,
    border_side: u32,
    pixels_per_point: f32,
    image_wraps: f32,
    dim: f32,
    rise: f32,
    peak_height: f32,
    tint_from_pt: f32,
    shears: array<vec4<f32>, 16>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> paint: Paint;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var surface: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var clamped: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var sunlight: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var ramps: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var image_overlay: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var image_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var border_cells: texture_2d<u32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(8) var border_records: texture_2d<u32>;

const LAND_RAMP = 0;
const SEA_RAMP = 1;
const UNDERSIDE_RAMP = 2;
// The widest grain in cells of the heightfield, the ratio between widths, and how many show at once.
const GRAIN_CELLS = 2.6;
#ifdef COARSE
const OCTAVE = 3.4;
const OCTAVES = 2.0;
#else
const OCTAVE = 2.7;
const OCTAVES = 4.0;
#endif

struct Corner {
    @builtin(position) clip: vec4<f32>,
    // From the eye, since whole positions round too coarsely for derivatives up close.
    @location(0) offset: vec3<f32>,
    @location(1) mounds: vec3<f32>,
#ifdef COARSE
    @location(2) sun: f32,
    @location(3) ground: vec4<f32>,
#endif
}

// A pixel's place in the layout, and the steps to the next pixel across and down.
struct Footprint {
    point: vec2<f32>,
    across: vec2<f32>,
    down: vec2<f32>,
    size: f32,
}

@vertex
fn vertex(@location(0) world: vec3<f32>, @location(1) mounds: vec3<f32>) -> Corner {
    let height = select(max(paint.rise * (world.y + paint.peak_height) - paint.peak_height, 0.0), world.y, paint.rise == 1.0);
    let offset = vec3(world.x, height, world.z) - view.world_position;
#ifdef COARSE
    let uv = uv_of(vec2(world.x, -world.z));
    let ground = smooth_surface(uv);
    // The triangles of the sea are too large to carry shadows.
    let sun = mix(1.0, textureSampleLevel(sunlight, clamped, uv, 0.0).r, smoothstep(-0.1, 0.0, ground.x));
    return Corner(clip_from_offset(offset), offset, mounds, sun, ground);
#else
    return Corner(clip_from_offset(offset), offset, mounds);
#endif
}

// A falling smoothstep. One with its edges reversed is undefined in GLSL, SPIR-V and Metal.
fn fade_out(start: f32, end: f32, value: f32) -> f32 {
    return 1.0 - smoothstep(start, end, value);
}

fn field_side() -> f32 {
    return f32(textureDimensions(surface).x);
}

fn uv_of(point: vec2<f32>) -> vec2<f32> {
    return ((point / paint.extent + 1.0) * 0.5 * (field_side() - 1.0) + 0.5) / field_side();
}

// The texture holds square roots, which are as even as sRGB and far quicker to undo.
fn ramp(row: i32, place: f32) -> vec3<f32> {
    let root = textureLoad(ramps, vec2(i32(saturate(place) * (f32(RAMP_WIDTH) - 1.0)), row), 0).rgb;
    return root * root;
}

// Cubic B-spline filtering from four bilinear samples. Up close, bilinear alone shows the grid.
fn smooth_surface(uv: vec2<f32>) -> vec4<f32> {
    let side = field_side();
    let place = uv * side - 0.5;
    let t = fract(place);
    let w0 = (1.0 - t) * (1.0 - t) * (1.0 - t) / 6.0;
    let w1 = (4.0 + t * t * (3.0 * t - 6.0)) / 6.0;
    let w3 = t * t * t / 6.0;
    let high_weight = 1.0 - w0 - w1;
    let low = (place - t - 0.5 + w1 / (w0 + w1)) / side;
    let high = (place - t + 1.5 + w3 / high_weight) / side;
    let south = mix(textureSampleLevel(surface, clamped, low, 0.0), textureSampleLevel(surface, clamped, vec2(high.x, low.y), 0.0), high_weight.x);
    let north = mix(textureSampleLevel(surface, clamped, vec2(low.x, high.y), 0.0), textureSampleLevel(surface, clamped, high, 0.0), high_weight.x);
    return mix(south, north, high_weight.y);
}

// Gradient noise: the slope of its ridged form in xy, and its value in z.
fn grain(at: vec2<f32>) -> vec3<f32> {
    let corners = array(vec4(0u, 1u, 0u, 1u), vec4(0u, 0u, 1u, 1u));
    let cell = bitcast<vec2<u32>>(vec2<i32>(floor(at)));
    var hash = ((cell.x + corners[0]) * 0x9e3779b9u) ^ ((cell.y + corners[1]) * 0x85ebca6bu);
    hash = (hash ^ (hash >> vec4(15u))) * 0xc2b2ae35u;
    let east = vec4<f32>(bitcast<vec4<i32>>(hash)) / 1.8e9;
    let north = vec4<f32>(bitcast<vec4<i32>>(hash << vec4(12u))) / 1.8e9;
    let t = fract(at);
    let values = east * (t.x - vec4<f32>(corners[0])) + north * (t.y - vec4<f32>(corners[1]));
    let blend = t * t * (3.0 - 2.0 * t);
    let weights = vec4(1.0 - blend.x, blend.x, 1.0 - blend.x, blend.x) * vec4(vec2(1.0 - blend.y), vec2(blend.y));
    let rises = vec2(mix(values.y - values.x, values.w - values.z, blend.y), mix(values.z - values.x, values.w - values.y, blend.x));
    let slope = vec2(dot(east, weights), dot(north, weights)) + 6.0 * t * (1.0 - t) * rises;
    let value = dot(values, weights);
    return vec3(slope * -0.6 * clamp(value * 10.0, -1.0, 1.0), 1.4 * value);
}

// Relief finer than the heightfield, down to the size of a pixel: slope in xy, mottling in z.
fn fine_relief(footprint: Footprint, cell: f32) -> vec3<f32> {
    var sum = vec3(0.0);
    // The octaves are a window that slides with the zoom, so any zoom costs the same.
    let finest = log2(GRAIN_CELLS * cell / (2.0 * footprint.size)) / log2(OCTAVE);
    let first = max(floor(finest) - (OCTAVES - 1.0), 0.0);
    var width = GRAIN_CELLS * cell * exp2(-first * log2(OCTAVE));
    var axis = select(vec2(0.8, 0.6), vec2(0.28, 0.96), (i32(first) & 1) == 1);
    for (var octave = first; octave < finest; octave += 1.0) {
        let turn = mat2x2(axis, vec2(-axis.y, axis.x));
        let texel = grain(footprint.point * turn / width);
        let weight = smoothstep(0.0, 0.8, finest - octave) * fade_out(OCTAVES - 0.8, OCTAVES, finest - octave);
        sum += vec3(turn * texel.xy, texel.z) * weight * max(1.0 - 0.1 * octave, 0.6);
        axis = vec2(1.08, 1.56) - axis;
        width /= OCTAVE;
    }
    return sum;
}

// The coverage of a line `width_pt` wide at `distance_px` from its middle.
fn stroke(distance_px: f32, width_pt: f32) -> f32 {
    let width = width_pt * paint.pixels_per_point;
    return saturate(0.5 * max(width, 1.0) + 0.5 - abs(distance_px)) * min(width, 1.0);
}

fn contour_lines(level: f32, level_per_px: f32) -> f32 {
    let count = level * f32(CONTOURS_PER_PEAK);
    let apart_px = 1.0 / (level_per_px * f32(CONTOURS_PER_PEAK));
    let is_index = round(count) % f32(INDEX_CONTOUR) == 0.0;
    let line = stroke((count - round(count)) * apart_px, select(0.75, 1.3, is_index));
    return line * smoothstep(1.2, 3.0, apart_px * select(1.0, 3.0, is_index)) * step(0.5, count);
}

fn border_cell(index: u32) -> u32 {
    return textureLoad(border_cells, vec2(index % LIST_WIDTH, index / LIST_WIDTH), 0).x;
}

fn border_record(index: u32) -> vec4<u32> {
    return textureLoad(border_records, vec2(index % LIST_WIDTH, index / LIST_WIDTH), 0);
}

// The tint of the clusters around a pixel, and how much of it their borders cover.
struct Regions {
    tint: vec4<f32>,
    border: f32,
}

fn regions(footprint: Footprint) -> Regions {
    var found = Regions(vec4(0.0), 0.0);
    let cell = min(vec2<u32>((footprint.point + 1.0) * 0.5 * f32(paint.border_side)), vec2(paint.border_side - 1u));
    let index = cell.y * paint.border_side + cell.x;
    for (var entry = border_cell(index); entry < border_cell(index + 1u); entry++) {
        let record = border_record(border_cell(entry));
        let circle = bitcast<vec3<f32>>(record.xyz);
        let depth = f32(record.w >> DEPTH_SHIFT);
        let offset = footprint.point - circle.xy;
        let reach = max(length(offset), 1e-9);
        let per_px = length(vec2(dot(offset, footprint.across), dot(offset, footprint.down))) / reach;
        let inside_px = (circle.z - reach) / max(per_px, 1e-12);
        // Lines lie just inside their circles, where the circle is sure to be listed.
        let width = 0.7 + 0.8 / (depth * depth);
        let legible = smoothstep(2.0, 9.0, circle.z / footprint.size / paint.pixels_per_point);
        let line = stroke(inside_px - 0.5 * width * paint.pixels_per_point - 0.5, width);
        found.border = max(found.border, line * legible * (0.45 + 0.4 / depth));
        let inside = saturate(inside_px - 0.5);
        if inside > 0.0 {
            let color = pow(unpack4x8unorm(record.w).rgb, vec3(2.2));
            found.tint = vec4(color, found.tint.a + (1.0 - found.tint.a) * inside * select(0.25, 0.7, depth == 1.0));
        }
    }
    return found;
}

#ifdef SHEARS
// A footprint before the warp. Mirrors `Warp::straighten`.
fn straightened(bent: Footprint) -> Footprint {
    var footprint = bent;
    for (var index = 0u; index < #{SHEARS}u; index++) {
        let shear = paint.shears[index];
        let turns = dot(footprint.point, shear.xy) + shear.z;
        let offset = turns - round(turns);
        let way = vec2(-shear.y, shear.x) * shear.w;
        footprint.point += way * offset * (1.0 - 2.0 * abs(offset));
        // The slope of a wave that is finer than a few pixels would only be noise.
        let slope = way * (1.0 - 4.0 * abs(offset)) * saturate(1.5 - 4.0 * bent.size * length(shear.xy));
        footprint.across += slope * dot(footprint.across, shear.xy);
        footprint.down += slope * dot(footprint.down, shear.xy);
    }
    return footprint;
}

// The two siblings that a pixel is deepest in. Their border lies where it is equally deep in both, so a coast has none.
struct Siblings {
    best: u32,
    normal: vec2<f32>,
    depth: f32,
    second_normal: vec2<f32>,
    second_depth: f32,
}

const NO_SIBLINGS = Siblings(0u, vec2(1.0, 0.0), -9.0, vec2(-1.0, 0.0), -9.0);

fn with_level(outer: Regions, level: Siblings, record: vec4<u32>, footprint: Footprint) -> Regions {
    let depth = f32(record.w >> DEPTH_SHIFT);
    let radius_pt = bitcast<f32>(record.y) / footprint.size / paint.pixels_per_point;
    let margin = bitcast<f32>(record.z);
    let way = 0.5 * (level.normal - level.second_normal);
    let per_px = max(length(vec2(dot(way, footprint.across), dot(way, footprint.down))), 1e-12);
    let border_px = 0.5 * (level.depth - level.second_depth) / per_px;
    let is_top = depth == 1.0;
    // A line must end within the margin, beyond which the sibling is not listed.
    // On the shore, outside their parent, two siblings may be equally far from a whole patch.
    let legible = select(smoothstep(14.0, 40.0, radius_pt) * step(-per_px, level.depth), smoothstep(3.0, 14.0, radius_pt), is_top) * step(-margin, level.second_depth);
    // An inner border grows heavier as its regions grow on screen, but never as heavy as the one around it.
    let weight = smoothstep(50.0, 130.0, radius_pt);
    let line = stroke(border_px, select(0.6 + (2.0 + 1.4 * weight) / (depth * depth), 1.9 + 0.4 * weight, is_top)) * legible * select(0.15 + 0.7 / depth + 0.25 * weight, 0.88, is_top);
    let color = unpack4x8unorm(record.w).rgb;
    var tint = vec4(mix(outer.tint.rgb, color, smoothstep(paint.tint_from_pt, 2.0 * paint.tint_from_pt, radius_pt)), outer.tint.a);
    if is_top {
        // As in an atlas, the tint is stronger in a band along the border.
        let band = fade_out(0.0, min(9.0 * paint.pixels_per_point * footprint.size, 0.7 * margin), 0.5 * (level.depth - level.second_depth));
        tint = vec4(color, smoothstep(-margin, -0.6 * margin, level.depth) * (1.0 + 0.35 * band));
    }
    return Regions(tint, max(outer.border, line));
}

// Walks the list of a bin from the top level down, until clusters are too small to make out.
fn cell_regions(bent: Footprint) -> Regions {
    let footprint = straightened(bent);
    let place = (footprint.point / CELL_GRID_EXTENT + 1.0) * 0.5 * f32(paint.border_side);
    let bin = min(vec2<u32>(place), vec2(paint.border_side - 1u));
    let index = bin.y * paint.border_side + bin.x;
    let least_radius = paint.tint_from_pt * paint.pixels_per_point * footprint.size;
    let end = border_cell(index + 1u);
    var entry = border_cell(index);
    var found = Regions(vec4(0.0), 0.0);
    var parent = 0u;
    while entry < end {
        var level = NO_SIBLINGS;
        var depth = 9.0;
        var normal = vec2(1.0, 0.0);
        for (; entry < end; entry++) {
            let code = border_cell(entry);
            let side = border_record(code & ~IS_LAST_SIDE);
            // Children come after all their parent's siblings.
            if side.w > parent {
                break;
            }
            let own_normal = unpack2x16snorm(side.x);
            let own = bitcast<f32>(side.y) - dot(own_normal, footprint.point);
            normal = select(normal, own_normal, own < depth);
            depth = min(depth, own);
            if code >= IS_LAST_SIDE {
                if side.w == parent {
                    if depth > level.depth {
                        level = Siblings(side.z, normal, depth, level.normal, level.depth);
                    } else if depth > level.second_depth {
                        level.second_normal = normal;
                        level.second_depth = depth;
                    }
                }
                depth = 9.0;
            }
        }
        if level.best == 0u {
            break;
        }
        let record = border_record(level.best);
        found = with_level(found, level, record, footprint);
        parent = level.best;
        if bitcast<f32>(record.x) < least_radius {
            break;
        }
    }
    return found;
}
#endif

fn land_color(level: f32, steepness: f32, mottling: f32) -> vec3<f32> {
    // Steep ground is barer than flat ground at the same height.
    let shift = paint.natural * (0.05 * mottling + ROCK_SHIFT * (smoothstep(ROCK_FROM, ROCK_TO, steepness) - 0.25)) * smoothstep(BEACH_FROM, BEACH_TO, level);
    return ramp(LAND_RAMP, level + shift) * (1.0 + 0.05 * paint.natural * mottling);
}

fn sea_color(depth: f32, shore_px: f32) -> vec3<f32> {
    let surf = exp(-shore_px / (2.0 * paint.pixels_per_point)) * fade_out(0.0, 0.25, depth);
    return mix(ramp(SEA_RAMP, depth), vec3(0.92), 0.45 * surf * paint.natural);
}

fn light_from_above(normal: vec3<f32>, sun: f32, openness: f32) -> vec3<f32> {
    // Light wraps a little past the terminator, and a weak fill from the south models the shade.
    let facing = saturate((dot(normal, paint.sun_direction) + SUN_WRAP) / (1.0 + SUN_WRAP)) * SUN_GAIN;
    let sky = SKY_FLOOR + SKY_GAIN * dot(normal, vec3(SKY_X, 1.0, SKY_Z));
    return paint.sunlight * facing * mix(SHADOW_LIGHT, 1.0, sun) + paint.skylight * sky * openness;
}

fn light_from_below(normal: vec3<f32>, to_eye: vec3<f32>, openness: f32) -> vec3<f32> {
    let lamp = saturate(dot(-normal, normalize(vec3(-0.75, -0.62, 0.2))));
    return paint.sunlight * lamp * lamp * 1.3 + paint.skylight * (0.5 + 0.7 * saturate(dot(-normal, to_eye))) / openness;
}

@fragment
fn fragment(in: Corner) -> @location(0) vec4<f32> {
    let offset = vec2(in.offset.x, -in.offset.z);
    let point = vec2(view.world_position.x, -view.world_position.z) + offset;
    let across = dpdx(offset);
    let down = dpdy(offset);
    let footprint = Footprint(point, across, down, sqrt(0.5 * (dot(across, across) + dot(down, down))));
    let cell = 2.0 * paint.extent / (field_side() - 1.0);
    let uv = uv_of(point);

    // A loop, unlike a branch, is really skipped by software renderers.
#ifdef COARSE
    var ground = in.ground;
    let farness = max(smoothstep(0.04, 0.08, footprint.size / cell), fade_out(-0.09, -0.04, ground.x));
    for (var once = 0.0; once < farness; once += 1.0) {
        ground = mix(ground, textureSampleLevel(surface, clamped, uv, 0.0), farness);
    }
    let direct_sun = in.sun;
#else
    var ground = textureSampleLevel(surface, clamped, uv, 0.0);
    let nearness = fade_out(0.2, 0.4, footprint.size / cell);
    for (var once = 0.0; once < nearness; once += 1.0) {
        ground = mix(ground, smooth_surface(uv), nearness);
    }
    let direct_sun = textureSampleLevel(sunlight, clamped, uv, 0.0).r;
#endif
    let fine = fine_relief(footprint, cell) * paint.roughness;
    // While the layout changes, the land sinks to the bottom of the sea.
    let level = ground.x - (1.0 - paint.rise) * (ground.x + 1.0);
    let level_per_px = max(length(vec2(dpdx(level), dpdy(level))), 1e-7);
    let land = saturate(0.5 + level / level_per_px);
    let broad = (ground.yz + in.mounds.xy) * paint.rise * paint.rise;
    let slope = broad + fine.xy * (0.16 * smoothstep(0.0, 0.06, level) + 0.36 * min(length(broad), 1.6)) * land;
    let normal = normalize(vec3(-slope.x, 1.0, slope.y));
    let eye_distance = length(in.offset);
    let to_eye = select(-in.offset / eye_distance, vec3(0.0, 1.0, 0.0), is_orthographic());

    // What shows of the ground if the open sea is transparent. Mirrors `Painter`.
    var solidity = pow(smoothstep(OPEN_SEA, 0.0, level), 2.0);
#ifdef BELOW
    let bed = ramp(UNDERSIDE_RAMP, max(level, 0.0));
    var color = mix(mix(bed, paint.haze, 0.45 + 0.55 * sqrt(saturate(-level))), bed, land);
    var lines = 0.16 * contour_lines(level, level_per_px) + 0.4 * stroke(level / level_per_px, 1.0);
    let light = light_from_below(normal, to_eye, ground.w);
#else
    // The tops of mounds take the colour of higher ground.
    let mottling = fine.z + 0.8 * in.mounds.z;
    var color = mix(sea_color(-level, abs(level) / level_per_px), land_color(level, length(slope), mottling), land);
    var lines = 0.1 * stroke(level / level_per_px, 0.8);
    // Water is lit from within, so shadows on it are pale.
    let sun = mix(1.0, direct_sun, (0.45 + 0.55 * land) * paint.rise * paint.rise);
    // In the shadow of a large hill, only this shows the form of the mounds.
    let modelling = clamp(1.0 + 0.2 * in.mounds.z + 0.7 * (in.mounds.x + 0.3 * fine.x), 0.55, 1.6);
    let light = light_from_above(normal, sun, mix(1.0, ground.w * modelling, land));
#ifdef DRAPE
    let place = (point - paint.image_corners.xy) / (paint.image_corners.zw - paint.image_corners.xy);
    let image = textureSample(image_overlay, image_sampler, vec2(place.x, 1.0 - place.y));
    let margin = min(place, 1.0 - place);
    let covered = image.a * smoothstep(0.0, 0.012, select(min(margin.x, margin.y), margin.y, paint.image_wraps > 0.0));
    color = mix(color, image.rgb, covered);
    lines *= 1.0 - covered;
    solidity = max(solidity, covered);
#endif
#endif

#ifdef CIRCLES
    let around = regions(footprint);
    color = mix(color, around.tint.rgb * mix(0.5, 1.0, dot(color, vec3(0.4))), around.tint.a * paint.tint * land);
    lines = max(lines, around.border * paint.borders);
#endif
#ifdef SHEARS
    // A loop, so that the sea costs nothing in software.
    for (var once = 0.0; once < land; once += 1.0) {
        let around = cell_regions(footprint);
        let strength = around.tint.a * paint.tint * land * (1.0 - PEAK_PALING * smoothstep(PEAK_FROM, 1.0, level));
        let tint = pow(around.tint.rgb, vec3(2.2));
        color *= mix(vec3(1.0), tint / pow(max(max(tint.r, tint.g), max(tint.b, 0.05)), TINT_BRIGHTENING), saturate(strength));
        lines = max(lines, around.border * paint.borders * land);
    }
#endif
#ifdef CONTOURS
    lines = max(lines, 0.5 * contour_lines(level, level_per_px));
#endif

    // Sunlit snow would burn out to a blank.
    color *= light;
    let glare = max(color - GLARE_FROM, vec3(0.0));
    color -= paint.natural * land * glare * glare / (glare + GLARE_RANGE);

    // Mixed as the eye sees them; in linear light, thin dark lines would all but vanish.
    color = mix(sqrt(color), sqrt(paint.line), lines);
    color *= color;
#ifdef BELOW
    let flat_haze = smoothstep(1.0, 1.34, length(point));
#else
    // Haze grows with the distance past the island, and flat water mirrors it at a low angle.
    let flat_haze = max(1.0 - exp(-0.05 * max(length(point) - 1.2, 0.0)), (1.0 - land) * 0.75 * pow(1.0 - saturate(to_eye.y), 9.0));
#endif
    let depth_haze = 1.0 - exp(-paint.haziness * max(eye_distance - 0.8 * length(view.world_position), 0.0));
    color = mix(color, paint.haze, max(flat_haze, depth_haze));
    // Behind a selection the ground loses colour and contrast, and keeps its relief.
    let grey = vec3(dot(color, vec3(0.3, 0.6, 0.1)));
    color = mix(sqrt(mix(color, grey, DIM_GREYING * paint.dim)), sqrt(paint.haze), DIM_FADING * paint.dim);
    color *= color;
    // Noise of one step in 255 hides the bands of the sea's slow gradients.
    let dither = fract(52.982918 * fract(dot(in.clip.xy, vec2(0.06711056, 0.00583715)))) - 0.5;
    let solid = vec4(color + dither * sqrt(color) * (1.0 - color) / 128.0, 1.0);
#ifdef CUT_OUT
    return solid * solidity;
#else
    return solid;
#endif
}
