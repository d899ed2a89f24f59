// Texel `t` of an RGTC block: the specification's real-valued blend, rounded to nearest.
fn tnx_rgtc(block: vec2u, t: u32) -> u32 {
    let a = block.x & 255u;
    let b = (block.x >> 8u) & 255u;
    let eight_indices = select((block.x >> 16u) | (block.y << 16u), block.y >> 8u, t >= 8u);
    let index = (eight_indices >> ((t & 7u) * 3u)) & 7u;
    // A nibble an index: how many 35ths of the way it lies, over 5 or over 7.
    let far = select(((0x00432150u >> (index << 2u)) & 7u) * 7u, ((0x65432170u >> (index << 2u)) & 7u) * 5u, a > b);
    let value = (a * (35u - far) + b * far + 17u) / 35u;
    return select(value, (index & 1u) * 255u, a <= b && index >= 6u);
}
