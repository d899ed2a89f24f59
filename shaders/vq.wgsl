// Vector quantization: a tile's index names an entry of the codebook, which starts at word 0.
const tnx_tile_texels = tnx_tile.x * tnx_tile.y;
const tnx_block_bits = 16u / tnx_tile_texels * tnx_index_bits;

struct tnx_Block {
    start: u32,
    // The block's indices, if one word holds them all.
    word: u32,
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    var block = tnx_Block(surface.start + tnx_number(surface, at) * (tnx_block_bits / 32u), 0u);
    if tnx_block_bits == 32u {
        block.word = tnx_word(block.start);
    }
    return block;
}

fn tnx_index(block: tnx_Block, tile: u32) -> u32 {
    let bit = tile * tnx_index_bits;
    var word = block.word;
    if tnx_block_bits != 32u {
        word = tnx_word(block.start + (bit >> 5u));
    }
    return (word >> (bit & 31u)) & ((1u << tnx_index_bits) - 1u);
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    let tile = within / tnx_tile;
    let rest = within % tnx_tile;
    let index = tnx_index(block, tile.y * (4u / tnx_tile.x) + tile.x);
    return tnx_color(0u, index * tnx_tile_texels + rest.y * tnx_tile.x + rest.x);
}

// A whole block loads each entry of four texels at once.
struct tnx_Whole {
    a: vec4u,
    b: vec4u,
    c: vec4u,
    d: vec4u,
}

// Entry `i` of the block's four, or with tiles of one texel, row `i`.
fn tnx_four_texels(block: tnx_Block, i: u32) -> vec4u {
    if tnx_tile_texels == 1u {
        return vec4u(tnx_texel(block, vec2u(0u, i)), tnx_texel(block, vec2u(1u, i)), tnx_texel(block, vec2u(2u, i)), tnx_texel(block, vec2u(3u, i)));
    }
    let index = tnx_index(block, i);
    if tnx_565 {
        let two = tnx_four(index >> 1u);
        let entry = select(two.xy, two.zw, (index & 1u) != 0u);
        return vec4u(tnx_expand_565(entry.x), tnx_expand_565(entry.x >> 16u), tnx_expand_565(entry.y), tnx_expand_565(entry.y >> 16u));
    }
    return tnx_four(index);
}

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> tnx_Whole {
    let block = tnx_block(surface, at);
    return tnx_Whole(tnx_four_texels(block, 0u), tnx_four_texels(block, 1u), tnx_four_texels(block, 2u), tnx_four_texels(block, 3u));
}

fn tnx_row(whole: tnx_Whole, y: u32) -> vec4u {
    return tnx_row_of_tiles(whole.a, whole.b, whole.c, whole.d, tnx_tile.y == 2u, y);
}
