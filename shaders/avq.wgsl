// Adaptive vector quantization: the bilinear colour of four nodes, plus a gain times a texel of a codebook. A block's
// class says how long its code is and what it means. The header is data[0] to data[12]:
//   0 to 3  the nodes' colour axes     4  their origin     5  the masks of their fields
//   6       node bits, grid shift, and hidden texels
//   7, 8    the terms of a code's length                   9 to 12  the classes, two words each
//
// Colours are summed in floats. A valid header keeps every sum a multiple of 2^-14 within 2^10, so none is rounded.
// Masks that change no value tell a compiler that a factor is short, and so that a product is cheap.

struct tnx_Block {
    surface: tnx_Surface,
    // Its first texel.
    corner: vec2u,
    // Its class. The codebook's start and the gain; then a byte each for the bits of an index, the symmetry bits that
    // it lacks, and the powers of 2 that an entry and a tile have of texels.
    rule: vec2u,
    // The bit at which its code starts.
    position: u32,
    // A bit for each texel that shows, then one that says that those are solid.
    mask: u32,
}

// The 32 bits from `position` on, counted from word `start`.
fn tnx_bits_from(start: u32, position: u32) -> u32 {
    let word = start + (position >> 5u);
    return (tnx_word(word) >> (position & 31u)) | ((tnx_word(word + 1u) << 1u) << (~position & 31u));
}

fn tnx_low_bits(value: u32, count: u32) -> u32 {
    return value & ((1u << (count & 31u)) - 1u);
}

fn tnx_groups(surface: tnx_Surface) -> u32 {
    return (surface.blocks.x * surface.blocks.y + 31u) >> 5u;
}

// The length of the codes of the blocks that have a bit in `planes`, which has a word for each bit of a class.
fn tnx_length(planes: vec3u) -> u32 {
    let low = vec4u(0u, planes.x, planes.y, planes.x & planes.y);
    let high = vec4u(planes.z, low.yzw & planes.zzz);
    return dot(countOneBits(low), tnx_buffer.data[7]) + dot(countOneBits(high), tnx_buffer.data[8]);
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let number = (at.y & 0xfffu) * (surface.blocks.x & 0x1fffu) + at.x;
    let record = tnx_buffer.data[(surface.start >> 2u) + (number >> 5u)];
    let own = number & 31u;
    let earlier = (1u << own) - 1u;
    var position = record.x + tnx_length(record.yzw & vec3u(earlier));
    var mask = 0x1ffffu;
    if tnx_alpha {
        let first = surface.start + 4u * tnx_groups(surface) + 2u * (number >> 5u);
        let planes = vec2u(tnx_word(first), tnx_word(first + 1u));
        let kind = extractBits(planes, own, 1u) != vec2u();
        position += 17u * countOneBits(planes.x & planes.y & earlier);
        // Solid, graded, clear or masked.
        mask = select(select(0x1ffffu, 0xffffu, kind.x), select(0u, tnx_bits_from(0u, position), kind.x), kind.y);
        position += select(0u, 17u, all(kind));
    }
    let bits = extractBits(record.yzw, own, 1u);
    let rule = 36u + 2u * (bits.x | (bits.y << 1u) | (bits.z << 2u));
    return tnx_Block(surface, at * 4u, vec2u(tnx_word(rule), tnx_word(rule + 1u)), position, mask);
}

// The fields of a node, each where it lies in the node.
fn tnx_node(surface: tnx_Surface, at: vec2u) -> vec4f {
    let grid = tnx_buffer.data[6];
    let number = (at.y & 0x1fffu) * ((((surface.size.x - 1u) >> grid.y) + 2u) & 0x1fffu) + at.x;
    let node = tnx_bits_from(surface.start + select(4u, 6u, tnx_alpha) * tnx_groups(surface), number * grid.x);
    return vec4f(vec4u(node) & tnx_buffer.data[5]);
}

struct tnx_Corners {
    upper_left: vec4f,
    upper_right: vec4f,
    lower_left: vec4f,
    lower_right: vec4f,
}

// The nodes in columns `first.x` and `second.x` of rows `first.y` and `second.y`.
fn tnx_corners(surface: tnx_Surface, first: vec2u, second: vec2u) -> tnx_Corners {
    return tnx_Corners(tnx_node(surface, first), tnx_node(surface, vec2u(second.x, first.y)), tnx_node(surface, vec2u(first.x, second.y)), tnx_node(surface, second));
}

fn tnx_cell(texel: vec2u) -> vec2u {
    return texel >> vec2u(tnx_buffer.data[6].y);
}

// The weights of the nodes after a texel. The last texel takes a node alone: its own, or else the next.
fn tnx_weights(surface: tnx_Surface, texel: vec2u) -> vec2f {
    let eighths = (texel << vec2u(3u - tnx_buffer.data[6].y)) & vec2u(7u);
    let weights = vec2f(eighths) * 0.125;
    return select(weights, ceil(weights), texel >= surface.size - 1u);
}

fn tnx_axis(k: u32) -> vec4f {
    return bitcast<vec4f>(tnx_buffer.data[k]);
}

// The nodes' colour at these weights, plus a half for rounding. Only a texture with alpha has a fourth field.
fn tnx_bilinear(corners: tnx_Corners, weights: vec2f) -> vec4f {
    let left = corners.upper_left + (corners.lower_left - corners.upper_left) * weights.y;
    let right = corners.upper_right + (corners.lower_right - corners.upper_right) * weights.y;
    let fields = left + (right - left) * weights.x;
    let color = tnx_axis(4u) + 0.5 + tnx_axis(0u) * fields.x + tnx_axis(1u) * fields.y + tnx_axis(2u) * fields.z;
    return select(color, color + tnx_axis(3u) * fields.w, tnx_alpha);
}

// A texel, given the nodes' colour there.
fn tnx_finish(block: tnx_Block, within: vec2u, nodes: vec4f) -> u32 {
    // Texels are numbered along a Z curve.
    let spread = (within | (within << vec2u(1u))) & vec2u(5u);
    let t = spread.x | (spread.y << 1u);
    let index_bits = block.rule.y & 255u;
    let lacking = (block.rule.y >> 8u) & 255u;
    let entry_shift = (block.rule.y >> 16u) & 255u;
    let bits = tnx_bits_from(0u, block.position + (t >> (block.rule.y >> 24u)) * index_bits);
    let literal = index_bits >= 24u;
    let index = select(tnx_low_bits(bits, index_bits), 0u, literal) << lacking;
    // A nibble for each pair of flips: what they exclusive-or a texel's number with.
    let mirrored = t ^ (0xf5a0u >> ((index << 2u) & 12u));
    let word = (block.rule.x & 0xffffu) + ((index >> 3u) << entry_shift) + tnx_low_bits(mirrored, entry_shift);
    let entry = bitcast<vec4i>(vec4u(select(tnx_word(word), bits, literal)) << vec4u(24u, 16u, 8u, 0u)) >> vec4u(24u);
    let gain = f32(block.rule.x >> 16u) * select(0x1p-14f, -0x1p-14f, (index & 4u) != 0u);
    let color = vec4u(clamp(select(nodes, vec4f(128.5), lacking == 3u) + vec4f(entry) * gain, vec4f(0.0), vec4f(255.0)));
    if !tnx_alpha {
        return tnx_pack(vec4u(color.rgb, 255u));
    }
    let texel = tnx_pack(color);
    let hidden = (texel & tnx_buffer.data[6].z) | tnx_buffer.data[6].w;
    return select(hidden, texel | select(0u, 0xff000000u, (block.mask & 0x10000u) != 0u), ((block.mask >> t) & 1u) != 0u);
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    let cell = tnx_cell(block.corner);
    let corners = tnx_corners(block.surface, cell, cell + 1u);
    return tnx_finish(block, within, tnx_bilinear(corners, tnx_weights(block.surface, block.corner + within)));
}

// Any 2x2 texels need only four nodes. `b` is the texel after `a`, or at an edge the same one or the first.
fn tnx_quad(surface: tnx_Surface, a: vec2u, b: vec2u) -> vec4u {
    let cell = tnx_cell(a);
    let weights = tnx_weights(surface, a);
    // Across a seam, `b` has the first node alone, and `a` the one that is taken second.
    let seam = b < a;
    let corners = tnx_corners(surface, select(cell, vec2u(), seam), cell + vec2u(!seam | (weights > vec2f())));
    let near = select(weights, vec2f(1.0), seam);
    // A texel on the next cell's first node has this cell's second node alone.
    let far = select(tnx_weights(surface, b), vec2f(1.0), tnx_cell(b) > cell);
    let blocks = vec4u(a, b) >> vec4u(2u);
    let within = vec4u(a, b) & vec4u(3u);
    return vec4u(
        tnx_finish(tnx_block(surface, blocks.xy), within.xy, tnx_bilinear(corners, near)),
        tnx_finish(tnx_block(surface, blocks.zy), within.zy, tnx_bilinear(corners, vec2f(far.x, near.y))),
        tnx_finish(tnx_block(surface, blocks.xw), within.xw, tnx_bilinear(corners, vec2f(near.x, far.y))),
        tnx_finish(tnx_block(surface, blocks.zw), within.zw, tnx_bilinear(corners, far)),
    );
}

// A whole block loads its nodes once.
struct tnx_Whole {
    block: tnx_Block,
    corners: tnx_Corners,
}

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> tnx_Whole {
    let cell = tnx_cell(at * 4u);
    return tnx_Whole(tnx_block(surface, at), tnx_corners(surface, cell, cell + 1u));
}

fn tnx_of_whole(whole: tnx_Whole, within: vec2u) -> u32 {
    let weights = tnx_weights(whole.block.surface, whole.block.corner + within);
    return tnx_finish(whole.block, within, tnx_bilinear(whole.corners, weights));
}

fn tnx_row(whole: tnx_Whole, y: u32) -> vec4u {
    return vec4u(tnx_of_whole(whole, vec2u(0u, y)), tnx_of_whole(whole, vec2u(1u, y)), tnx_of_whole(whole, vec2u(2u, y)), tnx_of_whole(whole, vec2u(3u, y)));
}
