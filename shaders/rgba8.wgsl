// Plain RGBA, a word a texel.
fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    return tnx_word(tnx_place(block, within, 1u));
}
