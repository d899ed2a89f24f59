// Encodes a block of ASTC 4x4 in one of three forms, each of which fills the 128 bits:
//
//   Form        Header  Endpoints                     Between           Weights
//   whole       17      6 of 192 values, in 46 bits   1 unused          16 of 4 bits
//   halves      29      12 of 40 values, in 64 bits   3 unused          16 of 2 bits
//   with alpha  17      8 of 48 values, in 45 bits    2 name a channel  two planes of 16, of 2 bits
//
// The format leaves no choice of the endpoints' range: it is the finest that fits beside the weights.
// runtime/src/codec/astc/realtime.rs is the CPU twin, and says which form is for what.
const block_words = 4u;

// The third number is the highest weight. The fourth is the distance between the values of the endpoints' range, in
// 256ths: about 255 / 191, 255 / 39 and 255 / 47. The twin's test shows that each gives the specification's values.
const grid_of_whole = Grid(vec3u(8u), false, 15, 341);
const grid_of_half = Grid(vec3u(8u), false, 3, 1664);
const grid_with_alpha = Grid(vec3u(8u), false, 3, 1387);

// The block mode is the first 11 bits of a block. All three have a grid of 4x4 weights.
const mode_of_16_values = 578;
const mode_of_4_values = 66;
const mode_of_4_values_in_two_planes = 1090;

// The endpoint modes that store both ends directly.
const ends_rgb = 8;
const ends_rgba = 12;

// Bits 11 and 12 are the number of partitions less one. With one partition, the endpoint mode follows at bit 13. With
// two, a seed of 10 bits lies there, then two zero bits that give both the same endpoint mode, and then that mode.
const header_of_whole = mode_of_16_values | (ends_rgb << 13u);
const header_of_halves = mode_of_4_values | (1 << 11u) | (ends_rgb << 25u);
const header_with_alpha = mode_of_4_values_in_two_planes | (ends_rgba << 13u);

// The seeds whose patterns split a block into left and right halves, and into top and bottom halves. Beside each seed
// is a bit for each texel of its second partition.
const halves = array(vec2u(28u, 0xccccu), vec2u(136u, 0xff00u));

// The colour values of the block, in the order that they are stored. Any after the last are 0.
var<private> values: array<i32, 12>;

// Fits a line, and puts its darker end first. In the other order, a decoder would apply blue contraction.
fn rising(members: u32, grid: Grid) -> Line {
    let line = line_of(cloud_of(members), grid, 0, vec2i());
    return turned(line, grid, members, dot(line.codes[1] - line.codes[0], vec3i(1)) < 0);
}

fn set_values(first: u32, line: Line) {
    for (var i = 0u; i < 6u; i++) {
        values[first + i] = line.codes[i & 1u][i >> 1u];
    }
}

// The weights fill the block from its top down, so the last comes first and each is back to front.
fn put_weights(weights: array<i32, 16>, bits: u32) {
    for (var t = 0u; t < 16u; t++) {
        put(i32(reverseBits(u32(weights[15u - t])) >> (32u - bits)), bits);
    }
}

// An endpoint is stored as a digit and some plain bits. The digit is a trit (`base` 3) or a quint (`base` 5). This gives
// the digit of one of the `values`.
fn digit_of(i: u32, grid: Grid, base: i32) -> i32 {
    return rungs(grid, vec3i(values[i] * 16)).x % base;
}

// Writes the plain bits of one of the `values`, and then the lowest `bits` of the packed `digits`. The lowest plain bit
// selects the upper half of the range, which mirrors the lower.
fn put_code(i: u32, grid: Grid, base: i32, plain_bits: u32, digits: i32, bits: u32) {
    put(((rungs(grid, vec3i(values[i] * 16)).x / base) << 1u) | (values[i] >> 7u), plain_bits);
    put(digits & ((1 << bits) - 1), bits);
}

// Writes endpoints of a range with trits. Five trits are packed in 8 bits, of which 2, 2, 1, 2 and 1 follow the values.
// The packing inverts the specification's procedure for decoding trits. A trit takes two bits, in which the pattern 11
// is free, and the constants 3, 12, 96 and 28 put that pattern where it says that another trit is 2.
fn put_trits(count: u32, grid: Grid, plain_bits: u32) {
    for (var first = 0u; first < count; first += 5u) {
        var t: array<i32, 5>;
        for (var i = 0u; i < 5u; i++) {
            t[i] = digit_of(first + i, grid, 3);
        }
        let third_is_two = select((t[1] << 4u) | (t[0] << 2u) | 3, t[0] | 12, t[1] == 2);
        let low = select((t[2] << 4u) | (t[1] << 2u) | t[0], third_is_two, t[2] == 2);
        let top_is_two = select((t[3] << 7u) | low | 96, ((low >> 2u) << 5u) | (low & 3) | 28, t[3] == 2);
        var digits = select((t[4] << 7u) | (t[3] << 5u) | low, top_is_two, t[4] == 2);
        for (var i = 0u; i < min(count - first, 5u); i++) {
            let share = select(2u, 1u, i == 2u || i == 4u);
            put_code(first + i, grid, 3, plain_bits, digits, share);
            digits >>= share;
        }
    }
}

// Writes the 12 endpoints of two halves. Three quints are packed in 7 bits, of which 3, 2 and 2 follow the values. As
// with trits, the constants are the patterns by which the specification marks a quint of 4: 5 in the low three bits for
// the second, 6 for the third, and 6 or 7 with bits 5 and 6 clear when the first two both are.
fn put_quints() {
    for (var first = 0u; first < 12u; first += 3u) {
        let q = vec3i(digit_of(first, grid_of_half, 5), digit_of(first + 1u, grid_of_half, 5), digit_of(first + 2u, grid_of_half, 5));
        let low = select((q.y << 3u) | q.x, (q.x << 3u) | 5, q.y == 4);
        let usual = select((q.z << 5u) | low, (low & 25) | (((low ^ 6) & 6) << 4u) | 6, q.z == 4);
        let digits = select(usual, select((q.z << 3u) | 6, 7, q.z == 4), q.x == 4 && q.y == 4);
        put_code(first, grid_of_half, 5, 3u, digits, 3u);
        put_code(first + 1u, grid_of_half, 5, 3u, digits >> 3u, 2u);
        put_code(first + 2u, grid_of_half, 5, 3u, digits >> 5u, 2u);
    }
}

fn put_whole(line: Line) {
    put(header_of_whole, 17u);
    set_values(0u, line);
    put_trits(6u, grid_of_whole, 6u);
    put(0, 1u);
    put_weights(line.places, 4u);
}

fn put_halves(seed: u32, lines: array<Line, 2>) {
    put(header_of_halves | i32(seed << 13u), 29u);
    set_values(0u, lines[0]);
    set_values(6u, lines[1]);
    put_quints();
    put(0, 3u);
    var weights: array<i32, 16>;
    for (var t = 0u; t < 16u; t++) {
        weights[t] = lines[0].places[t] | lines[1].places[t];
    }
    put_weights(weights, 2u);
}

fn put_with_alpha(color: Line, alpha: Ramp) {
    put(header_with_alpha, 17u);
    set_values(0u, color);
    values[6] = alpha.ends.x;
    values[7] = alpha.ends.y;
    put_trits(8u, grid_with_alpha, 4u);
    // The second plane of weights is for channel 3, which is alpha.
    put(3, 2u);
    var weights: array<i32, 16>;
    for (var t = 0u; t < 16u; t++) {
        weights[t] = color.places[t] | (alpha.places[t] << 2u);
    }
    put_weights(weights, 4u);
}

fn encode_block() {
    var all_bits = vec4i(255);
    var any_bits = vec4i(0);
    for (var t = 0u; t < 16u; t++) {
        all_bits &= texels[t];
        any_bits |= texels[t];
    }
    if all(all_bits == any_bits) {
        // One colour is a void-extent block: block mode 0x1fc, ones for "no extent" up to bit 63, and then RGBA in 16
        // bits each. Multiplying by 257 repeats a byte.
        let wide = vec4u(all_bits) * 257u;
        packed = array(0xfffffdfcu, 0xffffffffu, wide.r | (wide.g << 16u), wide.b | (wide.a << 16u));
        return;
    }
    if all_bits.a != 255 {
        put_with_alpha(rising(0xffffu, grid_with_alpha), ramp(3u, 3));
        return;
    }
    let whole = rising(0xffffu, grid_of_whole);
    var least = whole.error;
    var seed = 0u;
    var best: array<Line, 2>;
    for (var i = 0u; i < 2u; i++) {
        let lines = array(rising(halves[i].y ^ 0xffffu, grid_of_half), rising(halves[i].y, grid_of_half));
        if lines[0].error + lines[1].error < least {
            least = lines[0].error + lines[1].error;
            seed = halves[i].x;
            best = lines;
        }
    }
    if seed == 0u {
        put_whole(whole);
    } else {
        put_halves(seed, best);
    }
}
