fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    let t = within.y * 4u + within.x;
    return (tnx_s3tc(block.zw, t, true) & 0xffffffu) | (tnx_rgtc(block.xy, t) << 24u);
}
