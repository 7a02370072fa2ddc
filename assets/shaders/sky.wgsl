#import bevy_render::view::View

struct Sky {
    haze: vec4<f32>,
    zenith: vec4<f32>,
}

@group(0) @binding(0) var<uniform> view: View;
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> sky: Sky;

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) world: vec3<f32>,
}

@vertex
fn vertex(@location(0) world: vec3<f32>) -> Corner {
    return Corner(view.clip_from_world * vec4(world, 1.0), world);
}

@fragment
fn fragment(in: Corner) -> @location(0) vec4<f32> {
    let rise = max(normalize(in.world - view.world_position).y, 0.0);
    return mix(sky.haze, sky.zenith, 1.0 - exp(-6.0 * rise));
}
