// One channel as a block of BC4, with eight values. The CPU twin is runtime/src/codec/bc4/realtime.rs.
fn put_rgtc(channel: u32) {
    var fit = ramp(channel, 7);
    put(fit.ends.y, 8u);
    put(fit.ends.x, 8u);
    for (var t = 0u; t < 16u; t++) {
        // From the lowest up, the indices are 1, 7, 6, 5, 4, 3, 2 and 0.
        let index = (8 - fit.places[t]) & 7;
        put(index ^ i32(index < 2), 3u);
    }
}
