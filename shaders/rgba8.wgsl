// Plain RGBA, row by row. A block here is only the 4x4 texels that the shared code fetches together.
struct tnx_Block {
    corner: u32,
    width: u32,
    // The surface's last word, which stands in for the texels of a block that lie beyond it.
    last: u32,
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let width = surface.size.x;
    return tnx_Block(surface.start + (at.y * width + at.x) * 4u, width, surface.start + width * surface.size.y - 1u);
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    return tnx_word(min(block.corner + within.y * block.width + within.x, block.last));
}
