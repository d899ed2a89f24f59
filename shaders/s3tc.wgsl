// Texel `t` of an S3TC colour block: the specification's real-valued blend, rounded to nearest.
fn tnx_s3tc(block: vec2u, t: u32, always_four: bool) -> u32 {
    let ends = vec2u(block.x & 0xffffu, block.x >> 16u);
    let index = (block.y >> (t << 1u)) & 3u;
    let four = always_four || ends.x > ends.y;
    // A nibble an index: how many sixths of the way it lies.
    let sixths = (select(0x0360u, 0x4260u, four) >> (index << 2u)) & 7u;
    let shifts = vec3u(11u, 5u, 0u);
    let largest = vec3u(31u, 63u, 31u);
    let blend = ((vec3u(ends.x) >> shifts) & largest) * (6u - sixths) + ((vec3u(ends.y) >> shifts) & largest) * sixths;
    let color = tnx_pack(vec4u((blend * 85u + largest) / (largest * 2u), 255u));
    return select(0u, color, four || index != 3u);
}
