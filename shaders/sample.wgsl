// Filtering, for every format. Functions whose names have no "tnx" in them are the public ones.
// tnx_filter: 3 is anisotropic, 5 is quad. tnx_wrap: 0 repeat, 1 mirror, 2 clamp.
const tnx_nearest = 0u;
const tnx_bilinear = 1u;
const tnx_trilinear = 2u;
const tnx_stochastic = 4u;
const tnx_is_random = tnx_filter >= tnx_stochastic;
const tnx_has_one_tap = tnx_filter < tnx_trilinear || tnx_is_random;

fn tnx_load(surface: tnx_Surface, coords: vec2u) -> vec4f {
    return tnx_light(tnx_one(surface, min(coords, surface.size - 1u)));
}

// From 0 to the size, in texels.
fn tnx_wrapped(surface: tnx_Surface, uv: vec2f) -> vec2f {
    let mirrored = 1.0 - abs(fract(uv * 0.5) * 2.0 - 1.0);
    return select(select(saturate(uv), mirrored, tnx_wrap == vec2u(1u)), fract(uv), tnx_wrap == vec2u(0u)) * vec2f(surface.size);
}

// The blend of the four texels around a position. At an edge, the last is followed by the first if the axis `repeats`.
fn tnx_around(surface: tnx_Surface, position: vec2f, repeats: vec2<bool>) -> vec4f {
    // The texel after the position is from 0 to the size, so only the two ends need wrapping.
    let after = vec2u(position + 0.5);
    let last = surface.size - 1u;
    let a = min(select(max(after, vec2u(1u)), after, repeats) - 1u, last);
    let b = select(after, select(last, vec2u(), repeats), after > last);
    return tnx_blended(tnx_quad(surface, a, b), fract(position + 0.5));
}

// What a pixel covers: the level that suits it, and taps along its long axis.
struct tnx_Footprint {
    lod: f32,
    taps: f32,
    is_along_x: bool,
}

fn tnx_point(lod: f32) -> tnx_Footprint {
    return tnx_Footprint(lod, 1.0, true);
}

fn tnx_footprint(ddx: vec2f, ddy: vec2f) -> tnx_Footprint {
    let size = vec2f(tnx_buffer.directory[0].xy);
    // All lengths are squared.
    let reach = vec2f(dot(ddx * size, ddx * size), dot(ddy * size, ddy * size));
    let longer = max(max(reach.x, reach.y), 1.0);
    if tnx_filter <= tnx_trilinear {
        return tnx_point(0.5 * log2(longer));
    }
    // The level suits the short side.
    let shorter = max(max(min(reach.x, reach.y), 1.0), longer * (1.0 / f32(tnx_max_anisotropy * tnx_max_anisotropy)));
    return tnx_Footprint(0.5 * log2(shorter), floor(sqrt(longer) * inverseSqrt(shorter) + 0.95), reach.x > reach.y);
}

// One sample of one level.
struct tnx_Tap {
    level: u32,
    // Its place along the footprint, from -0.5 to 0.5.
    offset: f32,
    weight: f32,
}

// The level from which to blend, and how far towards the next.
fn tnx_level(footprint: tnx_Footprint) -> f32 {
    return clamp(footprint.lod, 0.0, f32(tnx_buffer.levels - 1u));
}

fn tnx_tap_count(footprint: tnx_Footprint) -> u32 {
    // Derivatives that are infinite or not a number pass any bound on a float, but none on an integer.
    return clamp(u32(footprint.taps), 1u, tnx_max_anisotropy) << u32(fract(tnx_level(footprint)) > 0.0);
}

// Tap number `i`. The one stochastic tap is any of the others, as likely as its weight.
fn tnx_tap(footprint: tnx_Footprint, i: u32, random: vec2f) -> tnx_Tap {
    if tnx_filter < tnx_trilinear {
        return tnx_Tap(u32(ceil(footprint.lod - 0.5)), 0.0, 1.0);
    }
    let taps = footprint.taps;
    if tnx_is_random {
        return tnx_Tap(u32(footprint.lod + random.x), (floor(random.y * taps) + 0.5) / taps - 0.5, 1.0);
    }
    let level = tnx_level(footprint);
    let two = u32(fract(level) > 0.0);
    let upper = i & two;
    return tnx_Tap(u32(level) + upper, (f32(i >> two) + 0.5) / taps - 0.5, select(1.0 - fract(level), fract(level), upper == 1u) / taps);
}

// Four numbers from 0 to 1 that look unrelated to `seed`. The last two are in 256ths, as fine as hardware blends levels,
// and serve the first two as their lowest bits.
fn tnx_noise(seed: vec2f) -> vec4f {
    let bits = bitcast<vec2u>(seed);
    let mixed = (bits.x + bits.y * 0x85ebca6bu) * 0x9e3779b1u;
    let hash = (mixed ^ (mixed >> 16u)) * 0x2c1b3c6du;
    return vec4f(vec2f(vec2u(hash & 0xffffu, hash >> 16u)) * (1.0 / 65536.0), tnx_unpack(hash).xz * (1.0 / 256.0));
}

fn tnx_bilinear_at(surface: tnx_Surface, uv: vec2f) -> vec4f {
    return tnx_around(surface, tnx_wrapped(surface, uv), tnx_wrap == vec2u(0u));
}

// One loop serves levels and taps alike, so that the decoder is compiled in once.
fn tnx_filtered(uv: vec2f, layer: u32, footprint: tnx_Footprint, axis: vec2f, random: vec4f) -> vec4f {
    if tnx_has_one_tap {
        return tnx_one_tap(uv, layer, footprint, axis, random);
    }
    var sum = vec4f();
    for (var i = 0u; i < tnx_tap_count(footprint); i++) {
        let tap = tnx_tap(footprint, i, random.zw);
        sum += tnx_bilinear_at(tnx_surface(tap.level, layer), uv + axis * tap.offset) * tap.weight;
    }
    return sum;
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

fn NAME_sample_level_layer_random(uv: vec2f, layer: u32, level: f32, random: vec4f) -> vec4f {
    return tnx_filtered(uv, layer, tnx_point(level), vec2f(), random);
}

fn NAME_sample_grad_layer_random(uv: vec2f, layer: u32, ddx: vec2f, ddy: vec2f, random: vec4f) -> vec4f {
    let footprint = tnx_footprint(ddx, ddy);
    let axis = select(vec2f(), select(ddy, ddx, footprint.is_along_x), tnx_filter > tnx_trilinear);
    return tnx_filtered(uv, layer, footprint, axis, random);
}

fn NAME_sample_random(uv: vec2f, random: vec4f) -> vec4f {
    return NAME_sample_grad_layer_random(uv, 0u, dpdx(uv), dpdy(uv), random);
}

fn NAME_sample_grad_random(uv: vec2f, ddx: vec2f, ddy: vec2f, random: vec4f) -> vec4f {
    return NAME_sample_grad_layer_random(uv, 0u, ddx, ddy, random);
}

fn NAME_sample_level_layer(uv: vec2f, layer: u32, level: f32) -> vec4f {
    return NAME_sample_level_layer_random(uv, layer, level, tnx_noise(uv));
}

fn NAME_sample_grad_layer(uv: vec2f, layer: u32, ddx: vec2f, ddy: vec2f) -> vec4f {
    return NAME_sample_grad_layer_random(uv, layer, ddx, ddy, tnx_noise(uv));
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
