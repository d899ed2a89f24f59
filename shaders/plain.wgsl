// Uncompressed texels, row by row. A block here is only the 4x4 texels that the shared code fetches together.
struct tnx_Block {
    start: u32,
    corner: u32,
    width: u32,
    // The surface's last texel, which stands in for those of a block that lie beyond it.
    last: u32,
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let width = surface.size.x;
    return tnx_Block(surface.start, (at.y * width + at.x) * 4u, width, width * surface.size.y - 1u);
}

// The first word of a texel of so many `words`.
fn tnx_place(block: tnx_Block, within: vec2u, words: u32) -> u32 {
    return block.start + words * min(block.corner + within.y * block.width + within.x, block.last);
}
