// The viewer's picture. Both sides are sampled straight from their storage buffers, as `a` and `b`.
struct View {
    viewport: vec2f,
    // The texel at the middle of a pane, and the size of the source.
    center: vec2f,
    size: vec2f,
    zoom: f32,
    // Side A is left of this pixel column.
    split: f32,
    pane_width: f32,
    // Zero, or how many times the difference is amplified.
    amplify: f32,
    // A mip level, or below zero to choose by the derivatives.
    level: f32,
    layer: u32,
    // 0 RGBA, 1 RGB, then 2 to 5 for one channel.
    channel: u32,
    grid: u32,
    plane: u32,
    // For each side, four bits: 1 sRGB, 2 premultiplied, 4 one channel, 8 HDR.
    tags: u32,
    // The texels of a cell of the grid.
    block: vec2f,
    // What the exposure multiplies an HDR side by.
    gain: f32,
}

@group(0) @binding(2) var<uniform> view: View;

const background = vec3f(0.09, 0.095, 0.11);

fn to_srgb(light: vec3f) -> vec3f {
    return select(1.055 * pow(light, vec3f(1.0 / 2.4)) - 0.055, light * 12.92, light < vec3f(0.0031308));
}

// A sample as it is shown: encoded as it was stored, and with straight alpha.
fn shown(sample: vec4f, tags: u32) -> vec4f {
    if (tags & 8u) != 0u {
        // Premultiplied light is shown over black, since a flame has colour and no alpha.
        return vec4f(to_srgb(saturate(sample.rgb * view.gain)), select(saturate(sample.a), 1.0, (tags & 2u) != 0u && view.channel == 0u));
    }
    var color = select(sample.rgb, sample.rrr, (tags & 4u) != 0u);
    if (tags & 2u) != 0u {
        color = saturate(color / max(sample.a, 1e-3));
    }
    return vec4f(select(color, to_srgb(color), (tags & 1u) != 0u), sample.a);
}

@fragment
fn shade(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let pixel = vec2f(position.x % view.pane_width, position.y);
    var offset = pixel - floor(vec2f(view.pane_width, view.viewport.y) / 2.0);
    var inside = true;
    if view.plane != 0u {
        // The horizon is a tenth of the way down, and the scale is the flat view's at the bottom edge.
        let depth = 0.9 / max(pixel.y / view.viewport.y - 0.1, 1e-3);
        offset = vec2f(offset.x * depth, (1.0 - depth) * view.viewport.y);
        inside = depth < 200.0;
    }
    let uv = (view.center + offset / view.zoom) / view.size;
    let duv = fwidth(uv);
    var ddx = dpdx(uv);
    var ddy = dpdy(uv);
    if view.level >= 0.0 {
        ddx = vec2f(exp2(view.level) / view.size.x, 0.0);
        ddy = vec2f(0.0, exp2(view.level) / view.size.y);
    }
    if !inside || (view.plane == 0u && (any(uv < vec2f()) || any(uv >= vec2f(1.0)))) {
        return vec4f(background, 1.0);
    }

    let on_a = position.x < view.split;
    var a = vec4f();
    var b = vec4f();
    if on_a || view.amplify > 0.0 {
        a = shown(a_sample_grad_layer(uv, view.layer, ddx, ddy), view.tags);
    }
    if !on_a || view.amplify > 0.0 {
        b = shown(b_sample_grad_layer(uv, view.layer, ddx, ddy), view.tags >> 4u);
    }
    var color = select(b, a, on_a);
    if view.amplify > 0.0 {
        color = abs(a - b) * view.amplify;
        if view.channel == 0u {
            color = vec4f(max(color.rgb * max(a.a, b.a), color.aaa), 1.0);
        }
    }

    let square = vec2u(position.xy) / 8u;
    var rgb = mix(vec3f(select(0.4, 0.6, ((square.x ^ square.y) & 1u) != 0u)), color.rgb, select(1.0, color.a, view.channel == 0u));
    if view.channel >= 2u {
        rgb = vec3f(color[view.channel - 2u]);
    }
    // The grid is drawn where a block is at least eight pixels wide.
    let blocks = vec2f(b_dimensions(u32(max(view.level, 0.0)))) / view.block;
    if view.grid != 0u && all(duv * blocks <= vec2f(0.13)) && any(fract(fract(uv) * blocks) < duv * blocks) {
        rgb = mix(rgb, vec3f(0.0, 0.9, 1.0), 0.45);
    }
    if view.amplify == 0.0 && view.split > 0.0 && floor(position.x) == view.split {
        rgb = vec3f(1.0);
    }
    return vec4f(saturate(rgb), 1.0);
}
