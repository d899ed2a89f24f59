// A block of ASTC 4x4. runtime/src/codec/astc/realtime.rs is the CPU twin. The form of a way is its endpoint mode, which
// is one of the four that store both ends directly.
const ends_grey = 0u;
const ends_grey_alpha = 4u;
const ends_rgb = 8u;
const ends_rgba = 12u;

// The format leaves no choice of the endpoints' range: it is the finest that fits beside the weights. These are the
// distances between the values of the ranges with trits or quints, in 256ths.
const of_192 = 341;
const of_160 = 409;
const of_48 = 1387;
const of_40 = 1664;

// Endpoints of 48 values or fewer add about this much error to a block by themselves, so one with less does not try them.
const coarse = 48;

const way_count = 11u;
const ways = array(
    Way(ends_grey, grey | opaque, 0, whole, vec2u(8u), vec2u(5u), no_p_bit, 0),
    Way(ends_grey_alpha, grey | with_alpha, 0, whole, vec2u(8u), vec2u(4u), no_p_bit, 0),
    Way(ends_rgb, with_hue | opaque, 0, whole, vec2u(8u), vec2u(4u), no_p_bit, of_192),
    Way(ends_rgba, with_hue | with_alpha, 0, whole, vec2u(8u), vec2u(3u), no_p_bit, of_192),
    Way(ends_grey_alpha, grey | varying_alpha, 0, planes, vec2u(8u), vec2u(2u), no_p_bit, 0),
    Way(ends_rgb, with_hue | opaque, 0, planes, vec2u(8u), vec2u(2u), no_p_bit, of_160),
    Way(ends_rgba, with_hue | with_alpha, coarse, planes, vec2u(8u), vec2u(2u), no_p_bit, of_48),
    Way(ends_rgba, with_hue | with_alpha, coarse, whole, vec2u(8u), vec2u(4u), no_p_bit, of_48),
    Way(ends_rgb, with_hue | opaque, coarse, subsets, vec2u(8u), vec2u(2u), no_p_bit, of_40),
    Way(ends_grey_alpha, grey, 0, subsets, vec2u(8u), vec2u(2u), no_p_bit, 0),
    Way(ends_rgba, with_hue | with_alpha, coarse, subsets, vec2u(4u), vec2u(2u), no_p_bit, 0),
);

// The partitions that are tried. Above the texels of each one's second subset is its seed.
const pattern_count = 49u;
const patterns = array<u32, 49>(
    0x1cccccu, 0x148888u, 0x101111u, 0x1decc8u, 0x5b377fu, 0x9feecu, 0x6b0137u, 0x48137fu,
    0x95c800u, 0xcc0013u, 0x32fe80u, 0x7217ffu, 0x1f00017u, 0x1100ffu, 0x4efff0u, 0x270fffu,
    0xfcff71u, 0x33c8effu, 0x2b08ceu, 0x9c008cu, 0x747310u, 0xd2ceffu, 0x1dc7331u, 0x111088cu,
    0x2acceefu, 0x1676666u, 0xf6f00fu, 0xc35555u, 0x2b60f0fu, 0x20c36c9u, 0x2400f0u, 0x304444u,
    0x3d0133u, 0x89cc80u, 0xa1f0ffu, 0xb72222u, 0xe2ffc8u, 0x119ccceu, 0x12e3c03u, 0x13300eeu,
    0x1df7700u, 0x1ef3003u, 0x25100ceu, 0x252ff80u, 0x25d6fffu, 0x31f1333u, 0x32c11ffu, 0x3dc136cu,
    0x3e100efu,
);

// The block mode is the first 11 bits of a block. These have a grid of 4x4 and one plane, for weights of 1 to 5 bits.
const block_modes = array(65u, 66u, 83u, 578u, 595u);
const two_planes = 0x400u;

// The colour values of the block, in the order that they are stored. Any after the last are 0.
var<private> values: array<i32, 20>;

// Five trits are packed in 8 bits. This inverts the specification's procedure for decoding them. A trit takes two bits, in
// which the pattern 11 is free, and the constants 3, 12, 96 and 28 put that pattern where it says that another trit is 2.
fn packed_trits(t: array<i32, 5>) -> i32 {
    let third_is_two = select((t[1] << 4u) | (t[0] << 2u) | 3, t[0] | 12, t[1] == 2);
    let low = select((t[2] << 4u) | (t[1] << 2u) | t[0], third_is_two, t[2] == 2);
    let top_is_two = select((t[3] << 7u) | low | 96, ((low >> 2u) << 5u) | (low & 3) | 28, t[3] == 2);
    return select((t[4] << 7u) | (t[3] << 5u) | low, top_is_two, t[4] == 2);
}

// Three quints are packed in 7 bits. As with trits, the constants are the patterns by which the specification marks a quint
// of 4: 5 in the low three bits for the second, 6 for the third, and 6 or 7 with bits 5 and 6 clear when the first two both are.
fn packed_quints(q: vec3i) -> i32 {
    let low = select((q.y << 3u) | q.x, (q.x << 3u) | 5, q.y == 4);
    let usual = select((q.z << 5u) | low, (low & 25) | (((low ^ 6) & 6) << 4u) | 6, q.z == 4);
    return select(usual, select((q.z << 3u) | 6, 7, q.z == 4), q.x == 4 && q.y == 4);
}

// Writes so many `values` of a range with trits or quints. Each is a digit and some plain bits, of which the lowest selects
// the upper half of the range. The digits of a group are packed together, and a share of that follows each value.
fn put_with_digits(count: u32) {
    let has_trits = chosen.spacing == of_192 || chosen.spacing == of_48;
    let base = select(5, 3, has_trits);
    let plain_bits = select(3u, 4u, has_trits) + select(0u, 2u, chosen.spacing <= of_160);
    let group = select(3u, 5u, has_trits);
    // A hexadecimal digit for each value of a group, from the lowest up.
    let shares = select(0x223u, 0x12122u, has_trits);
    for (var first = 0u; first < count; first += group) {
        var rung: array<i32, 5>;
        var digit: array<i32, 5>;
        for (var i = 0u; i < 5u; i++) {
            rung[i] = rungs(chosen.spacing, vec4i(values[first + i] * 16)).x;
            digit[i] = rung[i] % base;
        }
        var digits = select(packed_quints(vec3i(digit[0], digit[1], digit[2])), packed_trits(digit), has_trits);
        for (var i = 0u; i < min(count - first, group); i++) {
            let share = (shares >> (4u * i)) & 15u;
            let plain = ((rung[i] / base) << 1u) | (values[first + i] >> 7u);
            put(plain | ((digits & ((1 << share) - 1)) << plain_bits), plain_bits + share);
            digits >>= share;
        }
    }
}

// Writes the endpoints, with each line's darker one first. In the other order, a decoder would apply blue contraction. It
// returns which lines have been turned round for that.
fn put_ends() -> vec2<bool> {
    if chosen.shape == planes {
        chosen_ends[0] |= chosen_ends[2];
        chosen_ends[1] |= chosen_ends[3];
    }
    let falls = vec2i(dot((chosen_ends[0] - chosen_ends[1]).rgb, vec3i(1)), dot((chosen_ends[2] - chosen_ends[3]).rgb, vec3i(1)));
    let turns = falls > vec2i();
    let in_a_line = chosen.form / 2u + 2u;
    let count = select(1u, 2u, chosen.shape == subsets) * in_a_line;
    for (var i = 0u; i < count; i++) {
        let line = i / in_a_line;
        // Red stands for grey, and alpha comes next to it.
        let channel = (i % in_a_line / 2u) * select(1u, 3u, chosen.form == ends_grey_alpha);
        values[i] = chosen_ends[2u * line + ((i & 1u) ^ u32(turns[line]))][channel];
    }
    if chosen.spacing > 0 {
        put_with_digits(count);
    } else {
        for (var i = 0u; i < count; i++) {
            put(values[i] >> (8u - chosen.end_bits.x), chosen.end_bits.x);
        }
    }
    return turns;
}

fn put_choice() {
    let has_planes = chosen.shape == planes;
    let bits = chosen.index_bits.x;
    put(i32(block_modes[bits - 1u] | select(0u, two_planes, has_planes)), 11u);
    // The number of subsets less one follows. Two have a seed, and then two zero bits that give both one endpoint mode.
    if chosen.shape == subsets {
        put(i32(1u | ((patterns[pattern] >> 16u) << 2u) | (chosen.form << 14u)), 18u);
    } else {
        put(i32(chosen.form << 2u), 6u);
    }
    let turns = put_ends();
    // The weights fill the block from its top down, so the last comes first and each is back to front. The channel of a
    // second plane is named just below them.
    let weight_bits = select(bits, 2u * bits, has_planes);
    used = 128u - 16u * weight_bits - select(0u, 2u, has_planes);
    put(select(0, i32(apart), has_planes), select(0u, 2u, has_planes));
    for (var i = 0u; i < 16u; i++) {
        let t = 15u - i;
        let is_turned = select(turns.x, turns.y, chosen.shape == subsets && is_member(second_subset(), t));
        let weight = chosen_places[t].x | (chosen_places[t].y << (weight_bits - bits));
        put(i32(reverseBits(u32(select(weight, ~weight, is_turned))) >> (32u - weight_bits)), weight_bits);
    }
}

// One colour is a void-extent block: block mode 0x1fc, ones for "no extent" up to bit 63, and then RGBA in 16 bits each.
// Multiplying by 257 repeats a byte.
fn put_solid(color: vec4i) {
    let wide = vec4u(color) * 257u;
    packed = array(0xfffffdfcu, 0xffffffffu, wide.r | (wide.g << 16u), wide.b | (wide.a << 16u));
}
