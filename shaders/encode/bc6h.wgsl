// A block of unsigned BC6H as one line of 16 steps. `loaded.wgsl` and `transcode/bits.wgsl` come before this.
//
// BC6H interpolates the bits of half floats, which are nearly their logarithms. So the line is fitted to those, scaled to
// the 16 bits in which a decoder works.
const block_words = 4u;

// A decoder takes 31 64ths of its result for the bits of a half float.
const from_half = 64.0 / 31.0;

// The principal axis is found in so many steps of power iteration, and the endpoints in so many of least squares.
const axis_steps = 3u;
const line_steps = 2u;

var<private> points: array<vec3f, 16>;

// The ends of the texels' principal axis.
fn extremes() -> mat2x3f {
    var mean = vec3f();
    for (var t = 0u; t < 16u; t++) {
        mean += points[t] / 16.0;
    }
    var scatter = mat3x3f();
    for (var t = 0u; t < 16u; t++) {
        let offset = points[t] - mean;
        scatter += mat3x3f(offset * offset.r, offset * offset.g, offset * offset.b);
    }
    // It starts from the channel that varies most, which cannot be at right angles to the axis.
    let spreads = vec3f(scatter[0].r, scatter[1].g, scatter[2].b);
    let widest = max(spreads.r, max(spreads.g, spreads.b));
    var axis = select(select(vec3f(0.0, 0.0, 1.0), vec3f(0.0, 1.0, 0.0), spreads.g == widest), vec3f(1.0, 0.0, 0.0), spreads.r == widest);
    for (var i = 0u; i < axis_steps; i++) {
        axis = normalize(scatter * axis + axis);
    }
    var reach = vec2f();
    for (var t = 0u; t < 16u; t++) {
        let along = dot(points[t] - mean, axis);
        reach = vec2f(min(reach.x, along), max(reach.y, along));
    }
    return mat2x3f(mean + reach.x * axis, mean + reach.y * axis);
}

// The index of the step that is nearest to a texel.
fn place_on(ends: mat2x3f, point: vec3f) -> f32 {
    let span = ends[1] - ends[0];
    return floor(saturate(dot(point - ends[0], span) / max(dot(span, span), 1.0)) * 15.0 + 0.5);
}

// The endpoints that best suit the places which the texels have between these `ends`.
fn refitted(ends: mat2x3f) -> mat2x3f {
    var weights = vec2f();
    var sums = vec3f();
    var moments = vec3f();
    for (var t = 0u; t < 16u; t++) {
        let weight = floor(place_on(ends, points[t]) * (64.0 / 15.0) + 0.5) / 64.0;
        // Offsets from the first end keep the sums small enough for a float.
        let offset = points[t] - ends[0];
        weights += vec2f(weight, weight * weight);
        sums += offset;
        moments += offset * weight;
    }
    let slope = (16.0 * moments - sums * weights.x) / max(16.0 * weights.y - weights.x * weights.x, 0.01);
    let first = ends[0] + (sums - slope * weights.x) / 16.0;
    return mat2x3f(first, first + slope);
}

// The four modes of one line, from the finest endpoints down: the mode's five bits, the bits of the first endpoint, and
// those of the difference to the second. The last has no difference, and stores the second endpoint whole.
const modes = array(vec3u(15u, 16u, 4u), vec3u(11u, 12u, 8u), vec3u(7u, 11u, 9u), vec3u(3u, 10u, 10u));

fn code_of(end: vec3f, bits: u32) -> vec3i {
    return vec3i(clamp(end, vec3f(), vec3f(65535.0))) >> vec3u(16u - bits);
}

// A code stands for the middle of its interval, but the lowest and the highest for the ends of the range.
fn value_of(code: vec3i, bits: u32) -> vec3f {
    let middle = ((code << vec3u(1u)) + 1) * (1 << (16u - bits)) / 2;
    return vec3f(select(select(middle, vec3i(0xffff), code == vec3i((1 << bits) - 1)), vec3i(), code == vec3i()));
}

fn put_line(ends: mat2x3f) {
    var mode = modes[3];
    for (var i = 0u; i < 3u; i++) {
        let finer = modes[2u - i];
        let fits = all(abs(code_of(ends[1], finer.y) - code_of(ends[0], finer.y)) < vec3i(1 << (finer.z - 1u)));
        mode = select(mode, finer, fits);
    }
    let codes = array(code_of(ends[0], mode.y), code_of(ends[1], mode.y));
    let stored = mat2x3f(value_of(codes[0], mode.y), value_of(codes[1], mode.y));
    // The top bit of the first index is not stored, so the line is turned round if it would be set.
    let turns = place_on(stored, points[0]) > 7.0;
    let first = select(codes[0], codes[1], turns);
    let second = select(codes[1], codes[0], turns) - select(first, vec3i(), mode.y == mode.z);
    put(i32(mode.x), 5u);
    for (var c = 0u; c < 3u; c++) {
        put(first[c] & 0x3ff, 10u);
    }
    // The first endpoint's bits above its tenth follow each difference, highest first.
    for (var c = 0u; c < 3u; c++) {
        let high = i32(reverseBits(u32(first[c] >> 10u)) >> 22u);
        put((second[c] & ((1 << mode.z) - 1)) | high, 10u);
    }
    for (var t = 0u; t < 16u; t++) {
        put(i32(place_on(stored, points[t])) ^ select(0, 15, turns), 4u - u32(t == 0u));
    }
}

// The bits of the nearest half floats, which some devices have no `pack2x16float` to give. A half float has 13 fewer bits
// of mantissa than a float, and an exponent that is less by 112. Below 2^-14 it counts evenly, in steps of 2^-24.
fn half_bits(light: vec3f) -> vec3f {
    let normal = vec3f((bitcast<vec3u>(light) + 0x1000u) >> vec3u(13u)) - 112.0 * 1024.0;
    return select(normal, round(light * 0x1p24f), light < vec3f(0x1p-14f));
}

fn block_at(surface: tnx_Surface, at: vec2u) -> vec4u {
    for (var t = 0u; t < 16u; t++) {
        let light = light_at(surface, 4u * at + vec2u(t & 3u, t >> 2u));
        // A decoder rounds down, so the middle of a half float's interval is aimed for.
        points[t] = (half_bits(light.rgb) + 0.5) * from_half;
    }
    var ends = extremes();
    for (var i = 0u; i < line_steps; i++) {
        ends = refitted(ends);
    }
    put_line(ends);
    return vec4u(packed[0], packed[1], packed[2], packed[3]);
}
