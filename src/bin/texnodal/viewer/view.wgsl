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
    // One of the constants below.
    show: u32,
    grid: u32,
    plane: u32,
    // Sixteen bits for each side. The flags below come first. From bit 5, three bits each give the channel that holds a
    // normal's X, Y and Z, or 4 if none does.
    tags: u32,
    // The texels of a cell of the grid.
    block: vec2f,
    // What the exposure multiplies an HDR side by.
    gain: f32,
    // The least alpha that passes the test.
    cutoff: f32,
    // The colours of the backdrop's two kinds of square.
    backdrop: array<vec4f, 2>,
    // The unit vector towards the light.
    light: vec3f,
}

@group(0) @binding(2) var<uniform> view: View;

// What is shown. Green, blue and alpha follow red.
const show_blended = 0u;
const show_red = 2u;
const show_alpha = 5u;
const show_alpha_test = 6u;
const show_lit = 7u;

// The flags of a side.
const is_srgb = 1u;
const is_premultiplied = 2u;
const is_one_channel = 4u;
const is_hdr = 8u;
const is_normal_map = 16u;

// The shares of a lit surface that are diffuse and glossy, and the gloss's exponent. A highlight shows small errors.
const diffuse = 0.6;
const gloss = 0.35;
const shininess = 48.0;

const background = vec3f(0.09, 0.095, 0.11);

fn to_srgb(light: vec3f) -> vec3f {
    return select(1.055 * pow(light, vec3f(1.0 / 2.4)) - 0.055, light * 12.92, light < vec3f(0.0031308));
}

// The Z that makes a unit vector with X and Y, all from 0 to 1.
fn rebuilt_z(xy: vec2f) -> f32 {
    let signed = xy * 2.0 - 1.0;
    return 0.5 + 0.5 * sqrt(saturate(1.0 - dot(signed, signed)));
}

// A normal map's sample with X, Y and Z in red, green and blue. Alpha that holds one of them hides nothing.
fn unpacked(sample: vec4f, tags: u32) -> vec4f {
    let channels = (vec3u(tags) >> vec3u(5u, 8u, 11u)) & vec3u(7u);
    let xy = vec2f(sample[channels.x & 3u], sample[channels.y & 3u]);
    let z = select(sample[channels.z & 3u], rebuilt_z(xy), channels.z == 4u);
    return vec4f(xy, z, select(sample.a, 1.0, any(channels == vec3u(3u))));
}

// A sample encoded as it was stored, and with straight alpha.
fn encoded(sample: vec4f, tags: u32) -> vec4f {
    if (tags & is_normal_map) != 0u {
        return unpacked(sample, tags);
    }
    var color = saturate(select(sample.rgb, sample.rrr, (tags & is_one_channel) != 0u) * select(1.0, view.gain, (tags & is_hdr) != 0u));
    var alpha = saturate(sample.a);
    if (tags & is_premultiplied) != 0u {
        // Colour that is brighter than its alpha, such as a flame's, raises the alpha so that its light is kept.
        let raised = max(alpha, max(color.r, max(color.g, color.b)));
        color /= max(raised, 1e-6);
        alpha = select(alpha, raised, view.show == show_blended);
    }
    return vec4f(select(color, to_srgb(color), (tags & (is_srgb | is_hdr)) != 0u), alpha);
}

// A grey surface with this normal, under the light. A blue of 0 stands for a Z that is not stored.
fn lit(color: vec3f) -> vec3f {
    let normal = normalize(vec3f(color.rg, select(color.b, rebuilt_z(color.rg), color.b == 0.0)) * 2.0 - 1.0);
    let halfway = normalize(view.light + vec3f(0.0, 0.0, 1.0));
    return to_srgb(vec3f(diffuse * saturate(dot(normal, view.light)) + gloss * pow(max(dot(normal, halfway), 1e-6), shininess)));
}

// What is drawn for a sample, with the alpha by which it covers the backdrop.
fn shown(sample: vec4f, tags: u32) -> vec4f {
    let color = encoded(sample, tags);
    switch view.show {
        case show_blended: { return color; }
        case show_alpha_test: { return vec4f(color.rgb, step(view.cutoff, color.a)); }
        case show_lit: { return vec4f(lit(color.rgb), 1.0); }
        default: {
            let is_one = view.show >= show_red && view.show <= show_alpha;
            return vec4f(select(color.rgb, vec3f(color[(view.show - show_red) & 3u]), is_one), 1.0);
        }
    }
}

// Whether something holds for any of the four pixels of this one's quad.
fn in_any_of_quad(holds: bool) -> bool {
    let in_row = f32(holds) + abs(dpdxFine(f32(holds)));
    return in_row + abs(dpdyFine(in_row)) > 0.0;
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
    let is_shown = inside && (view.plane != 0u || (all(uv >= vec2f()) && all(uv < vec2f(1.0))));
    let on_a = position.x < view.split;
    // The quad filter needs all four pixels of a quad to sample a side if any of them does.
    let needs_a = in_any_of_quad(is_shown && (on_a || view.amplify > 0.0));
    let needs_b = in_any_of_quad(is_shown && (!on_a || view.amplify > 0.0));
    var a = vec4f();
    var b = vec4f();
    if needs_a {
        a = shown(a_sample_grad_layer(uv, view.layer, ddx, ddy), view.tags);
    }
    if needs_b {
        b = shown(b_sample_grad_layer(uv, view.layer, ddx, ddy), view.tags >> 16u);
    }
    if !is_shown {
        return vec4f(background, 1.0);
    }
    var color = select(b, a, on_a);
    if view.amplify > 0.0 {
        let difference = abs(a - b) * view.amplify;
        color = vec4f(max(difference.rgb * max(a.a, b.a), difference.aaa), 1.0);
    }

    let square = vec2u(position.xy) / 8u;
    var rgb = mix(view.backdrop[(square.x ^ square.y) & 1u].rgb, color.rgb, color.a);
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
