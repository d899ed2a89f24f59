// Nodal vector quantization: the bilinear colour of four nodes, plus a gain times a codebook texel.
// Words 0 to 15 hold the texture's colour axes, origin, node fields and gains. The codebook follows.
const tnx_tiles = 8u / tnx_tile_width;

struct tnx_Block {
    // The upper pair of nodes and the lower, as tnx_node_pair gives them.
    nodes: vec4u,
    indices: u32,
    gain: i32,
}

// Two words as four 16-bit values.
fn tnx_halves(words: vec2u) -> vec4u {
    return (words.xxyy >> vec4u(0u, 16u, 0u, 16u)) & vec4u(0xffffu);
}

// Node `index` and the next. Without alpha they are the halves of the first word.
fn tnx_node_pair(start: u32, index: u32) -> vec2u {
    if tnx_alpha {
        return vec2u(tnx_word(start + index), tnx_word(start + index + 1u));
    }
    // The word before is always there, where the one after may not be.
    let last = start + ((index + 1u) >> 1u);
    let words = vec2u(tnx_word(last - 1u), tnx_word(last));
    return vec2u(select(words.y, (words.x >> 16u) | (words.y << 16u), (index & 1u) != 0u), 0u);
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let count = surface.blocks.x * surface.blocks.y;
    let number = tnx_number(surface, at);
    let gains = surface.start + ((count * tnx_tiles + 3u) >> 2u);
    let start = gains + ((count + 15u) >> 4u);
    let corner = number + at.y;
    let nodes = vec4u(tnx_node_pair(start, corner), tnx_node_pair(start, corner + surface.blocks.x + 1u));
    var indices = tnx_word(surface.start + number / (4u / tnx_tiles));
    if tnx_tiles == 2u {
        indices >>= (number << 4u) & 31u;
    }
    let low = tnx_word(gains + (number >> 4u)) >> ((number << 1u) & 31u);
    let pair = tnx_word(12u + ((low >> 1u) & 1u) + 2u * ((nodes.x >> select(15u, 31u, tnx_alpha)) & 1u));
    return tnx_Block(nodes, indices, bitcast<i32>((pair >> ((low << 4u) & 31u)) << 16u) >> 16u);
}

// Field `k` of the four nodes, weighted in 64ths. The left and right nodes go through as the halves of one word.
fn tnx_field(nodes: vec4u, far: vec2u, k: u32) -> u32 {
    let place = tnx_header(2u).zw >> vec2u(8u * k);
    // The last mask changes nothing, but tells a compiler that the products are of short factors, and so cheap.
    let mask = ((0x10001u << (place.y & 31u)) - 0x10001u) & 0xff00ffu;
    let shifted = nodes >> vec4u(place.x & 31u);
    var rows = shifted.xz;
    if tnx_alpha {
        rows = (shifted.xz & vec2u(0xffffu)) | (shifted.yw << vec2u(16u));
    }
    // An odd number of eighths and its complement differ in bits 1 and 2.
    let sides = (rows.x & mask) * (far.y ^ 6u) + (rows.y & mask) * far.y;
    return (sides * (far.x + ((far.x ^ 6u) << 16u))) >> 16u;
}

// The nodes' colour, plus a codebook texel at the block's gain. Sums are in units of 2^-14.
fn tnx_sum(block: tnx_Block, within: vec2u, detail: u32) -> vec4i {
    let far = within * 2u + 1u;
    var fields = vec4u(tnx_field(block.nodes, far, 0u), tnx_field(block.nodes, far, 1u), tnx_field(block.nodes, far, 2u), 0u);
    if tnx_alpha {
        fields.w = tnx_field(block.nodes, far, 3u);
    }
    // For the same reason the axes are made unsigned, by adding 2^15, which is then taken out again.
    let early = tnx_header(0u) ^ vec4u(0x80008000u);
    let late = tnx_header(1u) ^ vec4u(0x80008000u);
    let origin = bitcast<vec4i>(tnx_halves(tnx_header(2u).xy) << vec4u(16u)) >> vec4u(7u);
    var sum = origin + 8192 - i32(dot(fields, vec4u(1u)) << 15u);
    sum += vec4i(tnx_halves(early.xy) * fields.x) + vec4i(tnx_halves(early.zw) * fields.y);
    sum += vec4i(tnx_halves(late.xy) * fields.z) + vec4i(tnx_halves(late.zw) * fields.w);
    sum += (bitcast<vec4i>(vec4u(detail) << vec4u(24u, 16u, 8u, 0u)) >> vec4u(24u)) * (block.gain * 4);
    let color = clamp(sum >> vec4u(14u), vec4i(0), vec4i(255));
    return vec4i(color.rgb, select(255, color.a, tnx_alpha));
}

fn tnx_combine(block: tnx_Block, within: vec2u, detail: u32) -> u32 {
    return tnx_pack(vec4u(tnx_sum(block, within, detail)));
}

// The word at which the entry of a tile starts.
fn tnx_entry(block: tnx_Block, tile: u32) -> u32 {
    return 16u + ((block.indices >> (tile << 3u)) & 255u) * (2u * tnx_tile_width);
}

fn tnx_one(surface: tnx_Surface, at: vec2u) -> vec4f {
    let block = tnx_block(surface, at >> vec2u(2u));
    let within = at & vec2u(3u);
    let entry = tnx_entry(block, (within.y >> 1u) * (4u / tnx_tile_width) + within.x / tnx_tile_width);
    return vec4f(tnx_sum(block, within, tnx_word(entry + (within.y & 1u) * tnx_tile_width + within.x % tnx_tile_width)));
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
    return tnx_four(tnx_entry(block, i / per_entry) / 4u + i % per_entry);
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
