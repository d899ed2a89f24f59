// Nodal vector quantization: the bilinear colour of four nodes, plus a gain times a codebook texel.
// Words 0 to 15 hold the texture's colour axes, origin, node fields and gains. The codebook follows.
const tnx_tiles = 8u / tnx_tile_width;

struct tnx_Block {
    // The nodes at the upper left, upper right, lower left and lower right.
    nodes: vec4u,
    indices: u32,
    gain: i32,
}

// Two words as four signed 16-bit values.
fn tnx_shorts(words: vec2u) -> vec4i {
    return bitcast<vec4i>(words.xxyy << vec4u(16u, 0u, 16u, 0u)) >> vec4u(16u);
}

// Node `index` and the next.
fn tnx_node_pair(start: u32, index: u32) -> vec2u {
    if tnx_alpha {
        return vec2u(tnx_word(start + index), tnx_word(start + index + 1u));
    }
    return vec2u(tnx_half(start, index), tnx_half(start, index + 1u));
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let count = surface.blocks.x * surface.blocks.y;
    let number = at.y * surface.blocks.x + at.x;
    let gains = surface.start + ((count * tnx_tiles + 3u) >> 2u);
    let start = gains + ((count + 15u) >> 4u);
    let corner = number + at.y;
    let nodes = vec4u(tnx_node_pair(start, corner), tnx_node_pair(start, corner + surface.blocks.x + 1u));
    let indices = tnx_word(surface.start + ((number * tnx_tiles) >> 2u)) >> (((number * tnx_tiles) & 3u) << 3u);
    let low = tnx_word(gains + (number >> 4u)) >> ((number & 15u) << 1u);
    let table = tnx_buffer.data[3];
    let half = select(table.xy, table.zw, (nodes.x >> select(15u, 31u, tnx_alpha)) != 0u);
    let pair = select(half.x, half.y, (low & 2u) != 0u);
    return tnx_Block(nodes, indices, (bitcast<i32>(select(pair << 16u, pair, (low & 1u) != 0u)) >> 16u) * 4);
}

// Field `k` of the four nodes, weighted.
fn tnx_field(nodes: vec4u, weights: vec4u, k: u32) -> i32 {
    let fields = tnx_buffer.data[2].zw >> vec2u(8u * k);
    return i32(dot((nodes >> vec4u(fields.x & 31u)) & vec4u((1u << (fields.y & 15u)) - 1u), weights));
}

// The nodes' colour, plus a codebook texel at the block's gain. Sums are in units of 2^-14.
fn tnx_combine(block: tnx_Block, within: vec2u, detail: u32) -> u32 {
    let far = within * 2u + 1u;
    let near = 8u - far;
    let weights = vec4u(near.x * near.y, far.x * near.y, near.x * far.y, far.x * far.y);
    var sum = tnx_shorts(tnx_buffer.data[2].xy) * 512 + 8192;
    sum += tnx_shorts(tnx_buffer.data[0].xy) * tnx_field(block.nodes, weights, 0u);
    sum += tnx_shorts(tnx_buffer.data[0].zw) * tnx_field(block.nodes, weights, 1u);
    sum += tnx_shorts(tnx_buffer.data[1].xy) * tnx_field(block.nodes, weights, 2u);
    if tnx_alpha {
        sum += tnx_shorts(tnx_buffer.data[1].zw) * tnx_field(block.nodes, weights, 3u);
    }
    sum += (bitcast<vec4i>(vec4u(detail) << vec4u(24u, 16u, 8u, 0u)) >> vec4u(24u)) * block.gain;
    let color = vec4u(clamp(sum >> vec4u(14u), vec4i(0), vec4i(255)));
    return tnx_pack(vec4u(color.rgb, select(255u, color.a, tnx_alpha)));
}

// The word at which the entry of a tile starts.
fn tnx_entry(block: tnx_Block, tile: u32) -> u32 {
    return 16u + ((block.indices >> (tile << 3u)) & 255u) * (2u * tnx_tile_width);
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    let entry = tnx_entry(block, (within.y >> 1u) * (4u / tnx_tile_width) + within.x / tnx_tile_width);
    return tnx_combine(block, within, tnx_word(entry + (within.y & 1u) * tnx_tile_width + within.x % tnx_tile_width));
}

// A whole block loads its sixteen codebook texels four at a time: by tile, or with wide tiles by row.
struct tnx_Whole {
    block: tnx_Block,
    a: vec4u,
    b: vec4u,
    c: vec4u,
    d: vec4u,
}

fn tnx_four_details(block: tnx_Block, i: u32) -> vec4u {
    let per_entry = tnx_tile_width / 2u;
    return tnx_buffer.data[tnx_entry(block, i / per_entry) / 4u + i % per_entry];
}

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> tnx_Whole {
    let block = tnx_block(surface, at);
    return tnx_Whole(block, tnx_four_details(block, 0u), tnx_four_details(block, 1u), tnx_four_details(block, 2u), tnx_four_details(block, 3u));
}

fn tnx_row(whole: tnx_Whole, y: u32) -> vec4u {
    let details = tnx_row_of_tiles(whole.a, whole.b, whole.c, whole.d, tnx_tile_width == 2u, y);
    return vec4u(
        tnx_combine(whole.block, vec2u(0u, y), details.x),
        tnx_combine(whole.block, vec2u(1u, y), details.y),
        tnx_combine(whole.block, vec2u(2u, y), details.z),
        tnx_combine(whole.block, vec2u(3u, y), details.w),
    );
}
