// Even steps from the lowest value of one channel to its highest, both of which are then exact. The CPU twin is
// runtime/src/codec/realtime/ramp.rs.
struct Ramp {
    ends: vec2i,
    places: array<i32, 16>,
}

fn ramp(channel: u32, steps: i32) -> Ramp {
    var ends = vec2i(255, 0);
    for (var t = 0u; t < 16u; t++) {
        ends = vec2i(min(ends.x, texels[t][channel]), max(ends.y, texels[t][channel]));
    }
    let scale = (steps << 16u) / max(ends.y - ends.x, 1);
    var places: array<i32, 16>;
    for (var t = 0u; t < 16u; t++) {
        places[t] = ((texels[t][channel] - ends.x) * scale + 0x8000) >> 16u;
    }
    return Ramp(ends, places);
}
