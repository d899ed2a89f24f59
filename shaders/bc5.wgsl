fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    let t = within.y * 4u + within.x;
    return tnx_rgtc(block.xy, t) | (tnx_rgtc(block.zw, t) << 8u) | 0xff000000u;
}
