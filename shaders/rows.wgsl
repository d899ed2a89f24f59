// The default way to decode a whole block: texel by texel.
alias tnx_Whole = tnx_Block;

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> tnx_Whole {
    return tnx_block(surface, at);
}

fn tnx_row(whole: tnx_Whole, y: u32) -> tnx_Row {
    return tnx_Row(tnx_texel(whole, vec2u(0u, y)), tnx_texel(whole, vec2u(1u, y)), tnx_texel(whole, vec2u(2u, y)), tnx_texel(whole, vec2u(3u, y)));
}
