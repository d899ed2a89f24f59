// Plain RGBA in half floats, two words a texel.
fn tnx_texel(block: tnx_Block, within: vec2u) -> vec4f {
    let first = tnx_place(block, within, 2u);
    return tnx_from_halves(vec2u(tnx_word(first), tnx_word(first + 1u)).xxyy >> vec4u(0u, 16u, 0u, 16u));
}
