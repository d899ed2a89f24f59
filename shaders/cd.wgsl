// Color Distribution: a texel's index names one of the nodes around its block, and the node is its colour.
const tnx_nodal_cells = 0x5410u;

struct tnx_Block {
    // Bits 0 and 1 of each index, and bit 2.
    low: u32,
    high: u32,
    // A nibble an index: the node's offset in x, then in y.
    cells: u32,
    // The word at which the nodes start, the block's own node, and the nodes in a row.
    nodes: u32,
    corner: u32,
    grid_width: u32,
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let count = surface.blocks.x * surface.blocks.y;
    let number = tnx_number(surface, at);
    var next = surface.start + count;
    var high = 0u;
    if tnx_eight {
        high = tnx_half(next, number);
        next += (count + 1u) >> 1u;
    }
    var cells = tnx_cells_0to3.x;
    if tnx_adaptive {
        let word = number / 10u;
        let selector = tnx_word(next + word) >> ((number - word * 10u) * 3u);
        cells = select(tnx_cells_0to3, tnx_cells_4to7, (selector & 4u) != 0u)[selector & 3u];
        next += (count + 9u) / 10u;
    }
    let grid_width = surface.blocks.x + tnx_reach;
    return tnx_Block(tnx_word(surface.start + number), high, cells, next, at.y * grid_width + at.x, grid_width);
}

fn tnx_node(block: tnx_Block, index: u32) -> u32 {
    var cell = (vec2u(block.cells >> (index << 2u)) >> vec2u(0u, 2u)) & vec2u(3u);
    // The nodal pattern needs no table.
    if !tnx_adaptive && tnx_cells_0to3.x == tnx_nodal_cells {
        cell = vec2u(index & 1u, index >> 1u);
    }
    return tnx_color(block.nodes, block.corner + cell.x + cell.y * block.grid_width);
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    let t = within.y * 4u + within.x;
    return tnx_node(block, ((block.low >> (t << 1u)) & 3u) | (((block.high >> t) & 1u) << 2u));
}

// A whole block loads its palette once.
struct tnx_Whole {
    block: tnx_Block,
    first: vec4u,
    second: vec4u,
}

fn tnx_four_nodes(block: tnx_Block, index: u32) -> vec4u {
    return vec4u(tnx_node(block, index), tnx_node(block, index + 1u), tnx_node(block, index + 2u), tnx_node(block, index + 3u));
}

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> tnx_Whole {
    let block = tnx_block(surface, at);
    var whole = tnx_Whole(block, tnx_four_nodes(block, 0u), vec4u());
    if tnx_eight {
        whole.second = tnx_four_nodes(block, 4u);
    }
    return whole;
}

fn tnx_choose(palette: vec4u, index: vec4u) -> vec4u {
    let odd = (index & vec4u(1u)) != vec4u();
    return select(select(palette.xxxx, palette.yyyy, odd), select(palette.zzzz, palette.wwww, odd), (index & vec4u(2u)) != vec4u());
}

fn tnx_row(whole: tnx_Whole, y: u32) -> vec4u {
    let t = vec4u(0u, 1u, 2u, 3u) + 4u * y;
    let low = vec4u(whole.block.low) >> (t * 2u);
    let high = ((vec4u(whole.block.high) >> t) & vec4u(1u)) != vec4u();
    return select(tnx_choose(whole.first, low), tnx_choose(whole.second, low), high);
}
