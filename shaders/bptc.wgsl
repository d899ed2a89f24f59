// What BC6H and BC7 share.

// The 32 bits of the block from bit `start` on.
fn tnx_bits_from(block: vec4u, start: u32) -> u32 {
    let three = select(block.xyz, vec3u(block.zw, 0u), start >= 64u);
    let two = select(three.xy, three.yz, (start & 32u) != 0u);
    return (two.x >> (start & 31u)) | ((two.y << 1u) << (~start & 31u));
}

fn tnx_low(value: u32, bits: u32) -> u32 {
    return value & ((1u << bits) - 1u);
}

// A partition's subsets, two bits a texel, and its later anchors.
fn tnx_partition(number: u32, three: bool) -> vec2u {
    let i = number + select(0u, 64u, three);
    return vec2u(tnx_shapes[i], (tnx_anchors[i >> 2u] >> ((i & 3u) << 3u)) & 255u);
}

// The weight, in 64ths, of an index of 2, 3 or 4 bits.
fn tnx_weight(index: u32, bits: u32) -> u32 {
    // 64 over the largest index, in 256ths: near enough to round to the specification's weights.
    const steps = vec3u(round(64.0 * 256.0 / vec3f(3.0, 7.0, 15.0)));
    return (index * select(select(steps.z, steps.y, bits == 3u), steps.x, bits == 2u) + 128u) >> 8u;
}
