// Filtering, for every format. Functions whose names have no "tnx" in them are the public ones.
// tnx_filter: 0 nearest, 1 bilinear, 2 trilinear, 3 anisotropic. tnx_wrap: 0 repeat, 1 mirror, 2 clamp.

// A texel in linear light. The polynomial is within 0.004 of an 8-bit step of sRGB's power curve.
fn tnx_linear(texel: u32, srgb: bool) -> vec4f {
    let color = unpack4x8unorm(texel);
    let c = color.rgb;
    let curve = 0.00087572 + c * (0.03437413 + c * (0.49944494 + c * (0.76584771 + c * (-0.52791619 + c * (0.30983913 - c * 0.08246545)))));
    let linear = select(min(curve * 1.000001, vec3f(1.0)), c * (1.0 / 12.92), c < vec3f(0.04045));
    return vec4f(select(c, linear, srgb), color.a);
}

fn tnx_load(surface: tnx_Surface, coords: vec2u) -> vec4f {
    let at = min(coords, surface.size - 1u);
    return tnx_linear(tnx_texel(tnx_block(surface, at >> vec2u(2u)), at & vec2u(3u)), tnx_buffer.srgb != 0u);
}

// Samples one level.
fn tnx_at_level(uv: vec2f, layer: u32, level: u32) -> vec4f {
    let surface = tnx_surface(level, layer);
    let repeats = tnx_wrap == vec2u(0u);
    let mirrored = 1.0 - abs(fract(uv * 0.5) * 2.0 - 1.0);
    let position = select(select(saturate(uv), mirrored, tnx_wrap == vec2u(1u)), fract(uv), repeats) * vec2f(surface.size);
    if tnx_filter == 0u {
        return tnx_load(surface, vec2u(position));
    }
    // The texel after the position is from 0 to the size, so only the two ends need wrapping.
    let after = min(vec2u(position + 0.5), surface.size);
    let weight = position + 0.5 - vec2f(after);
    let last = surface.size - 1u;
    let a = select(after - 1u, select(vec2u(), last, repeats), after == vec2u());
    let b = select(after, select(last, vec2u(), repeats), after > last);
    let quad = tnx_quad(surface, a, b);
    let srgb = tnx_buffer.srgb != 0u;
    let upper = mix(tnx_linear(quad.x, srgb), tnx_linear(quad.y, srgb), weight.x);
    let lower = mix(tnx_linear(quad.z, srgb), tnx_linear(quad.w, srgb), weight.x);
    return mix(upper, lower, weight.y);
}

// Averages `taps` samples spread along `axis`, from the one or two levels at `lod`. One loop serves levels and
// taps alike, so that the decoder is compiled in once.
fn tnx_filtered(uv: vec2f, layer: u32, lod: f32, axis: vec2f, taps: u32) -> vec4f {
    if tnx_filter < 2u {
        return tnx_at_level(uv, layer, u32(max(ceil(lod - 0.5), 0.0)));
    }
    let level = clamp(lod, 0.0, f32(tnx_buffer.levels - 1u));
    let blend = fract(level);
    let two = u32(blend > 0.0);
    var sum = vec4f();
    for (var i = 0u; i < (taps << two); i++) {
        let offset = (f32(i >> two) + 0.5) / f32(taps) - 0.5;
        let upper = i & two;
        sum += tnx_at_level(uv + axis * offset, layer, u32(level) + upper) * select(1.0 - blend, blend, upper == 1u);
    }
    return sum / f32(taps);
}

fn NAME_num_levels() -> u32 {
    return tnx_buffer.levels;
}

fn NAME_num_layers() -> u32 {
    return tnx_buffer.layers;
}

fn NAME_dimensions(level: u32) -> vec2u {
    return tnx_surface(level, 0u).size;
}

fn NAME_load_layer(coords: vec2u, layer: u32, level: u32) -> vec4f {
    return tnx_load(tnx_surface(level, layer), coords);
}

fn NAME_sample_level_layer(uv: vec2f, layer: u32, level: f32) -> vec4f {
    return tnx_filtered(uv, layer, level, vec2f(), 1u);
}

fn NAME_sample_grad_layer(uv: vec2f, layer: u32, ddx: vec2f, ddy: vec2f) -> vec4f {
    let size = vec2f(tnx_buffer.directory[0].xy);
    let reach = vec2f(length(ddx * size), length(ddy * size));
    let longer = max(max(reach.x, reach.y), 1e-6);
    if tnx_filter < 3u {
        return tnx_filtered(uv, layer, log2(longer), vec2f(), 1u);
    }
    // The level suits the footprint's short side, and taps cover its long one.
    let ratio = clamp(longer / max(min(reach.x, reach.y), 1.0), 1.0, f32(tnx_max_anisotropy));
    return tnx_filtered(uv, layer, log2(longer / ratio), select(ddy, ddx, reach.x > reach.y), u32(ceil(ratio - 0.05)));
}

fn NAME_sample_layer(uv: vec2f, layer: u32) -> vec4f {
    return NAME_sample_grad_layer(uv, layer, dpdx(uv), dpdy(uv));
}

fn NAME_load(coords: vec2u, level: u32) -> vec4f {
    return NAME_load_layer(coords, 0u, level);
}

fn NAME_sample_level(uv: vec2f, level: f32) -> vec4f {
    return NAME_sample_level_layer(uv, 0u, level);
}

fn NAME_sample_grad(uv: vec2f, ddx: vec2f, ddy: vec2f) -> vec4f {
    return NAME_sample_grad_layer(uv, 0u, ddx, ddy);
}

fn NAME_sample(uv: vec2f) -> vec4f {
    return NAME_sample_layer(uv, 0u);
}
