// A block of BC7 in mode 6, 1 or 5. runtime/src/codec/bc7/realtime.rs is the CPU twin, and says which is for what.
const block_words = 4u;

const grid_of_1 = Grid(vec3u(7u), true, 7, 0);
const grid_of_5 = Grid(vec3u(7u), false, 3, 0);
const grid_of_6 = Grid(vec3u(8u), true, 15, 0);

// The two partitions into halves: their numbers, and the texels of their second subsets.
const halves = array(vec2u(0u, 0xccccu), vec2u(13u, 0xff00u));

// A line whose `anchor` texel has a place in the lower half.
fn anchored(members: u32, grid: Grid, anchor: u32) -> Line {
    let cloud = cloud_of(members);
    // In mode 6 the p-bits keep alpha at 255. In mode 1 they let a line reach black or white, whichever is nearer.
    let is_bright = dot(cloud.sums, vec3i(1)) >= (384 << cloud.count_shift);
    var line = line_of(cloud, grid, i32(grid.has_parity && (grid.steps == 15 || is_bright)), vec2i());
    return turned(line, grid, members, 2 * line.places[anchor] > grid.steps);
}

// Each place in so many `bits`, or one fewer at the `anchors`.
fn put_places(places: array<i32, 16>, bits: u32, anchors: u32) {
    for (var t = 0u; t < 16u; t++) {
        put(places[t], bits - ((anchors >> t) & 1u));
    }
}

fn put_mode_6(line: Line) {
    put(64, 7u);
    for (var i = 0u; i < 6u; i++) {
        put(line.codes[i & 1u][i >> 1u] >> 1u, 7u);
    }
    put(0xffff, 16u);
    put_places(line.places, 4u, 1u);
}

fn put_mode_1(number: u32, lines: array<Line, 2>) {
    put(2 | i32(number << 2u), 8u);
    for (var i = 0u; i < 12u; i++) {
        put(lines[(i >> 1u) & 1u].codes[i & 1u][i >> 2u] >> 1u, 6u);
    }
    put((lines[0].codes[0].r & 1) | ((lines[1].codes[0].r & 1) << 1u), 2u);
    var places: array<i32, 16>;
    for (var t = 0u; t < 16u; t++) {
        places[t] = lines[0].places[t] | lines[1].places[t];
    }
    put_places(places, 3u, 0x8001u);
}

fn put_mode_5(color: Line) {
    let alpha = ramp(3u, 3);
    let turns = alpha.places[0] > 1;
    put(32, 8u);
    for (var i = 0u; i < 6u; i++) {
        put(color.codes[i & 1u][i >> 1u], 7u);
    }
    put(select(alpha.ends.x | (alpha.ends.y << 8u), alpha.ends.y | (alpha.ends.x << 8u), turns), 16u);
    put_places(color.places, 2u, 1u);
    var places = alpha.places;
    for (var t = 0u; t < 16u; t++) {
        places[t] ^= select(0, 3, turns);
    }
    put_places(places, 2u, 1u);
}

// At place 1, a code and its neighbour give the value between them.
fn solid(color: vec3i) -> Line {
    let near = color >> vec3u(1u);
    return Line(array(near, near + color - widened(grid_of_5, near)), array(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1), 0);
}

fn encode_block() {
    var all_bits = vec4i(255);
    var any_bits = vec4i(0);
    for (var t = 0u; t < 16u; t++) {
        all_bits &= texels[t];
        any_bits |= texels[t];
    }
    if all(all_bits.rgb == any_bits.rgb) {
        put_mode_5(solid(all_bits.rgb));
        return;
    }
    if all_bits.a != 255 {
        put_mode_5(anchored(0xffffu, grid_of_5, 0u));
        return;
    }
    let whole = anchored(0xffffu, grid_of_6, 0u);
    var least = whole.error;
    var number = 64u;
    var best: array<Line, 2>;
    for (var i = 0u; i < 2u; i++) {
        let lines = array(anchored(halves[i].y ^ 0xffffu, grid_of_1, 0u), anchored(halves[i].y, grid_of_1, 15u));
        if lines[0].error + lines[1].error < least {
            least = lines[0].error + lines[1].error;
            number = halves[i].x;
            best = lines;
        }
    }
    if number == 64u {
        put_mode_6(whole);
    } else {
        put_mode_1(number, best);
    }
}
