fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    return tnx_s3tc(block.xy, within.y * 4u + within.x, false) | select(0u, 0xff000000u, tnx_variant == 1u);
}
