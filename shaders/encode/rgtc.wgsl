// One channel as a block of BC4: the same bits as from `transcode/rgtc.wgsl`, but from a plane.

// The twelve bits of a row's indices.
fn row_indices(row: vec4f, low: f32, scale: u32) -> u32 {
    let places = (vec4u(row - low) * scale + 0x8000u) >> vec4u(16u);
    // From the lowest up, the indices are 1, 7, 6, 5, 4, 3, 2 and 0.
    let indices = (8u - places) & vec4u(7u);
    return dot(indices ^ vec4u(indices < vec4u(2u)), vec4u(1u, 8u, 64u, 512u));
}

fn rgtc_of(plane: Plane) -> vec2u {
    let range = range_of(plane);
    let scale = (7u << 16u) / max(u32(range.y - range.x), 1u);
    let upper = row_indices(plane[0], range.x, scale) | (row_indices(plane[1], range.x, scale) << 12u);
    let lower = row_indices(plane[2], range.x, scale) | (row_indices(plane[3], range.x, scale) << 12u);
    return vec2u(u32(range.y) | (u32(range.x) << 8u) | (upper << 16u), (upper >> 16u) | (lower << 8u));
}
