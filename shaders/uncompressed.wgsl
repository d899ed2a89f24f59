// Plain RGBA in blocks: the baseline of the decode benchmark, and the viewer's source image.
alias tnx_Block = u32;
alias tnx_Whole = u32;

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    return surface.start + (at.y * surface.blocks.x + at.x) * 16u;
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    return tnx_word(block + within.y * 4u + within.x);
}

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> tnx_Whole {
    return tnx_block(surface, at);
}

fn tnx_row(whole: tnx_Whole, y: u32) -> vec4u {
    return tnx_buffer.data[whole / 4u + y];
}
