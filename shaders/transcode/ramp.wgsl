// Even steps from the lowest value of one channel to its highest, both of which are then exact. The CPU twin is
// src/codec/realtime/ramp.rs.
struct Ramp {
    ends: vec2i,
    places: array<i32, 16>,
}

fn ramp(channel: u32, steps: i32) -> Ramp {
    var fit = Ramp(vec2i(255, 0), array<i32, 16>());
    for (var t = 0u; t < 16u; t++) {
        fit.ends = vec2i(min(fit.ends.x, texels[t][channel]), max(fit.ends.y, texels[t][channel]));
    }
    let scale = (steps << 16u) / max(fit.ends.y - fit.ends.x, 1);
    for (var t = 0u; t < 16u; t++) {
        fit.places[t] = ((texels[t][channel] - fit.ends.x) * scale + 0x8000) >> 16u;
    }
    return fit;
}
