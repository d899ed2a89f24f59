fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    return tnx_rgtc(block.xy, within.y * 4u + within.x) | 0xff000000u;
}
