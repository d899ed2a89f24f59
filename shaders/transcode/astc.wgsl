// A block of ASTC 4x4. src/codec/astc/realtime.rs is the CPU twin, and says which form is for what.
const block_words = 4u;

// The bits that the weights leave hold colours of 192 values, of 40 and of 48.
const grid_of_whole = Grid(vec3u(8u), false, 15, 341);
const grid_of_half = Grid(vec3u(8u), false, 3, 1664);
const grid_with_alpha = Grid(vec3u(8u), false, 3, 1387);

// The block mode, the number of partitions and the endpoint mode, with a seed of 0.
const header_of_whole = 578 | (8 << 13u);
const header_of_halves = 66 | (1 << 11u) | (8 << 25u);
const header_with_alpha = 1090 | (12 << 13u);

// The two patterns of halves: their seeds, and the texels of their second partitions.
const halves = array(vec2u(28u, 0xccccu), vec2u(136u, 0xff00u));

// The colour values of the block, in the order that they are stored. Any after the last are 0.
var<private> values: array<i32, 12>;

// A line from its darker end to its brighter, since the other order has another meaning.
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

// The code nearest to one of the `values` is a digit in `base`, and plain bits, of which the lowest mirrors.
fn digit_of(i: u32, grid: Grid, base: i32) -> i32 {
    return rungs(grid, vec3i(values[i] * 16)).x % base;
}

// Its plain bits, and then so many `bits` of the packed `digits`.
fn put_code(i: u32, grid: Grid, base: i32, plain_bits: u32, digits: i32, bits: u32) {
    put(((rungs(grid, vec3i(values[i] * 16)).x / base) << 1u) | (values[i] >> 7u), plain_bits);
    put(digits & ((1 << bits) - 1), bits);
}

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
