// An opaque block of BC1: the best of a few lines. The CPU twin is runtime/src/codec/bc1/realtime.rs.
const block_words = 2u;

// The steps of a line, and its two insets.
const tries = array(vec3i(3, 0, 0), vec3i(3, -3, -3), vec3i(3, 8, 0), vec3i(3, 0, 8), vec3i(3, 8, 8), vec3i(2, 0, 0));

fn rgb565(color: vec4i) -> i32 {
    return ((color.r >> 3u) << 11u) | ((color.g >> 2u) << 5u) | (color.b >> 3u);
}

fn encode_block() {
    let cloud = cloud_of(0xffffu, 7u);
    var best = Line(array<vec4i, 2>(), array<i32, 16>(), vec4i(), 0x7fffffff);
    var steps = 0;
    for (var i = 0u; i < 6u; i++) {
        let line = line_of(cloud, Grid(vec4u(5u, 6u, 5u, 8u), no_p_bit, tries[i].x, 0), tries[i].yz);
        if line.error < best.error {
            best = line;
            steps = tries[i].x;
        }
    }
    // The larger endpoint comes first for four colours, and last for three.
    let ends = vec2i(rgb565(best.ends[0]), rgb565(best.ends[1]));
    let turns = select((ends.x > ends.y), (ends.x < ends.y), steps == 3);
    put(select(ends.x, ends.y, turns), 16u);
    put(select(ends.y, ends.x, turns), 16u);
    for (var t = 0u; t < 16u; t++) {
        let place = select(best.places[t], steps - best.places[t], turns);
        put(select(place + min(place, 1), 1, place == steps), 2u);
    }
}
