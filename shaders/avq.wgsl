// Adaptive vector quantization: the bilinear colour of four nodes, plus a gain times a texel of a codebook. A block's
// class says how long its code is and what it means. The header is the first thirteen fours of words:
//   0 to 3  the nodes' colour axes     4  their origin     5  the masks of their fields
//   6       node bits, grid shift, and hidden texels
//   7, 8    the terms of a code's length                   9 to 12  the classes, two words each
//
// Colours are summed in floats. A valid header keeps every sum a multiple of 2^-14 within 2^10, so none is rounded.

struct tnx_Block {
    // Its class. The codebook's start and the gain; then a byte each for the bits of an index, the symmetry bits that
    // it lacks, and the powers of 2 that an entry and a tile have of texels.
    rule: vec2u,
    // The bit after its code.
    end: u32,
    // A bit for each texel that shows, then one that says that those are solid.
    mask: u32,
}

// The 32 bits of two words from `position` on, which counts modulo 32.
fn tnx_joined(low: u32, high: u32, position: u32) -> u32 {
    return (low >> (position & 31u)) | ((high << 1u) << (~position & 31u));
}

// The 32 bits of the shared words from `position` on.
fn tnx_bits_from(position: u32) -> u32 {
    return tnx_joined(tnx_word(position >> 5u), tnx_word((position >> 5u) + 1u), position);
}

fn tnx_low_bits(value: u32, count: u32) -> u32 {
    return value & ((1u << (count & 31u)) - 1u);
}

// As `at >> 2`. The mask tells a compiler that products of these are of short factors, and so cheap.
fn tnx_block_of(at: vec2u) -> vec2u {
    return (at & vec2u(0xffffu)) >> vec2u(2u);
}

// The number of the block that has a texel.
fn tnx_number_at(surface: tnx_Surface, at: vec2u) -> u32 {
    return tnx_block_of(at).y * (tnx_block_of(surface.size - 1u).x + 1u) + tnx_block_of(at).x;
}

fn tnx_last_group(surface: tnx_Surface) -> u32 {
    return tnx_number_at(surface, surface.size - 1u) >> 5u;
}

// The length of the codes of the blocks that have a bit in `planes`, which has a word for each bit of a class.
fn tnx_length(planes: vec3u) -> u32 {
    let low = vec4u(0u, planes.x, planes.y, planes.x & planes.y);
    let high = vec4u(planes.z, low.yzw & planes.zzz);
    return dot(countOneBits(low), tnx_four(7)) + dot(countOneBits(high), tnx_four(8));
}

// The block that has a texel.
fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let number = tnx_number_at(surface, at);
    let record = tnx_four((surface.start >> 2u) + (number >> 5u));
    // The block's own bit goes to the top of each plane, and those of later blocks drop out.
    let later = ~number & 31u;
    let planes = record.yzw << vec3u(later);
    var end = record.x + tnx_length(planes);
    let bits = planes >> vec3u(31u);
    let first = 36u + 2u * (bits.x | (bits.y << 1u) | (bits.z << 2u));
    let rule = vec2u(tnx_word(first), tnx_word(first + 1u));
    if !tnx_alpha {
        return tnx_Block(rule, end, 0x1ffffu);
    }
    let group = surface.start + 4u * (tnx_last_group(surface) + 1u) + 2u * (number >> 5u);
    let kinds = vec2u(tnx_word(group), tnx_word(group + 1u)) << vec2u(later);
    let kind = kinds >= vec2u(0x80000000u);
    end += 17u * countOneBits(kinds.x & kinds.y);
    let stored = tnx_bits_from(end - (16u >> (rule.y >> 24u)) * (rule.y & 255u) - 17u);
    // Solid, graded, clear or masked.
    return tnx_Block(rule, end, select(select(0x1ffffu, 0xffffu, kind.x), select(0u, stored, kind.x), kind.y));
}

// Word 1 is the one that has a bit of the nodes, and 0 and 2 are its neighbours.
fn tnx_node_word(surface: tnx_Surface, position: u32, word: u32) -> u32 {
    const group_words = select(4u, 6u, tnx_alpha);
    return tnx_word(surface.start + group_words * tnx_last_group(surface) + (position >> 5u) + (group_words - 1u + word));
}

// A node's fields, each where it lies in the node.
fn tnx_fields(node: u32) -> vec4f {
    return vec4f(vec4u(node) & tnx_header(5u));
}

// The fields of the node that starts at a bit.
fn tnx_node(surface: tnx_Surface, position: u32) -> vec4f {
    return tnx_fields(tnx_joined(tnx_node_word(surface, position, 1u), tnx_node_word(surface, position, 2u), position));
}

// The same of the node before it, and of itself, from three words. The word before is always there.
fn tnx_node_pair(surface: tnx_Surface, position: u32) -> mat2x4f {
    let words = vec3u(tnx_node_word(surface, position, 0u), tnx_node_word(surface, position, 1u), tnx_node_word(surface, position, 2u));
    let before = tnx_joined(words.x, words.y, position) >> ((0u - tnx_header(6u).x) & 31u);
    return mat2x4f(tnx_fields(before), tnx_fields(tnx_joined(words.y, words.z, position)));
}

struct tnx_Corners {
    upper_left: vec4f,
    upper_right: vec4f,
    lower_left: vec4f,
    lower_right: vec4f,
}

fn tnx_grid_shift() -> u32 {
    return tnx_header(6u).y;
}

// The node `first`, and those that are so many columns and rows `further`.
fn tnx_corners(surface: tnx_Surface, first: vec2u, further: vec2u) -> tnx_Corners {
    let bits = tnx_header(6u).x;
    let steps = vec2u(bits, (((surface.size.x - 1u) >> tnx_grid_shift()) + 2u) * bits);
    let upper = dot(first, steps);
    let lower = upper + further.y * steps.y;
    let across = further.x * steps.x;
    return tnx_Corners(tnx_node(surface, upper), tnx_node(surface, upper + across), tnx_node(surface, lower), tnx_node(surface, lower + across));
}

// The nodes around one cell, which lie in two pairs.
fn tnx_corners_of(surface: tnx_Surface, cell: vec2u) -> tnx_Corners {
    let bits = tnx_header(6u).x;
    let columns = ((surface.size.x - 1u) >> tnx_grid_shift()) + 2u;
    let second = cell.y * columns + cell.x + 1u;
    let upper = tnx_node_pair(surface, second * bits);
    let lower = tnx_node_pair(surface, (second + columns) * bits);
    return tnx_Corners(upper[0], upper[1], lower[0], lower[1]);
}

fn tnx_cell(texel: vec2u) -> vec2u {
    return texel >> vec2u(tnx_grid_shift());
}

// The weights of the second nodes at a texel, if the `first` are these. The last texel takes a node alone: its own, or
// else the second.
fn tnx_weights(surface: tnx_Surface, texel: vec2u, first: vec2u) -> vec2f {
    let step = bitcast<f32>((127u ^ tnx_grid_shift()) << 23u);
    return saturate(vec2f(texel - (first << vec2u(tnx_grid_shift()))) * select(vec2f(step), vec2f(1.0), texel >= surface.size - 1u));
}

// The same in the texel's own cell.
fn tnx_weights_in_cell(surface: tnx_Surface, texel: vec2u) -> vec2f {
    let fraction = texel << vec2u((0u - tnx_grid_shift()) & 31u);
    return saturate(vec2f(fraction) * select(vec2f(0x1p-32f), vec2f(1.0), texel >= surface.size - 1u));
}

fn tnx_axis(k: u32) -> vec4f {
    return bitcast<vec4f>(tnx_header(k));
}

// The colour that a node's fields stand for, plus a half for rounding. Only a texture with alpha has a fourth field.
fn tnx_color_of(fields: vec4f) -> vec4f {
    let color = tnx_axis(4u) + 0.5 + tnx_axis(0u) * fields.x + tnx_axis(1u) * fields.y + tnx_axis(2u) * fields.z;
    return select(color, color + tnx_axis(3u) * fields.w, tnx_alpha);
}

// The nodes' colour at these weights. Texels of one row share the first two steps.
fn tnx_between(corners: tnx_Corners, weights: vec2f) -> vec4f {
    let left = corners.upper_left + (corners.lower_left - corners.upper_left) * weights.y;
    let right = corners.upper_right + (corners.lower_right - corners.upper_right) * weights.y;
    return tnx_color_of(left + (right - left) * weights.x);
}

fn tnx_clamped(color: vec4f) -> vec4f {
    return clamp(color, vec4f(0.0), vec4f(255.0));
}

// A texel, given the nodes' colour there. It has yet to be clamped.
fn tnx_finish(block: tnx_Block, at: vec2u, nodes: vec4f) -> vec4f {
    // Texels are numbered along a Z curve, here from -16 to -1. A nibble for each column and row has its bits of that.
    let t = (0x54105410u >> ((at.x << 2u) & 31u)) | (0xa820a820u >> ((at.y << 2u) & 31u)) | ~15u;
    let index_bits = block.rule.y & 255u;
    let lacking = (block.rule.y >> 8u) & 255u;
    let entry_shift = (block.rule.y >> 16u) & 255u;
    let bits = tnx_bits_from(block.end + u32(bitcast<i32>(t) >> (block.rule.y >> 24u)) * index_bits);
    // For the 24 or 32 bits of a literal class, the mask is 0.
    let index = (bits & (0xffffu >> ((16u - index_bits) & 31u))) << lacking;
    // A nibble for each pair of flips: what they exclusive-or a texel's number with.
    let mirrored = t ^ (0xf5a0f5a0u >> ((index << 2u) & 31u));
    let word = (block.rule.x & 0xffffu) + ((index >> 3u) << entry_shift) + tnx_low_bits(mirrored, entry_shift);
    let entry = bitcast<vec4i>(vec4u(select(tnx_word(word), bits, index_bits >= 24u)) << vec4u(24u, 16u, 8u, 0u)) >> vec4u(24u);
    // Bit 2 of the index is the sign.
    let gain = bitcast<f32>(bitcast<u32>(f32(block.rule.x >> 16u) * 0x1p-14f) | ((index << 29u) & 0x80000000u));
    let rounded = floor(select(nodes, vec4f(128.5), lacking == 3u) + vec4f(entry) * gain);
    if !tnx_alpha {
        return vec4f(rounded.rgb, 255.0);
    }
    let color = tnx_clamped(rounded);
    let hidden = tnx_unpack((tnx_pack(vec4u(color)) & tnx_header(6u).z) | tnx_header(6u).w);
    return select(hidden, vec4f(color.rgb, select(color.a, 255.0, (block.mask & 0x10000u) != 0u)), ((block.mask >> (t & 15u)) & 1u) != 0u);
}

// A lone texel shares no steps, so it weights the four nodes at once.
fn tnx_one(surface: tnx_Surface, at: vec2u) -> vec4f {
    let corners = tnx_corners_of(surface, tnx_cell(at));
    let far = tnx_weights_in_cell(surface, at);
    let both = far.x * far.y;
    let upper = corners.upper_left * (1.0 - far.x - (far.y - both)) + corners.upper_right * (far.x - both);
    let fields = upper + corners.lower_left * (far.y - both) + corners.lower_right * both;
    return tnx_finish(tnx_block(surface, at), at, tnx_color_of(fields));
}

fn tnx_shown(surface: tnx_Surface, at: vec2u, nodes: vec4f) -> vec4f {
    return tnx_clamped(tnx_finish(tnx_block(surface, at), at, nodes));
}

// Any 2x2 texels need only four nodes. `b` is the texel after `a`, or at an edge the same one or the first.
fn tnx_quad(surface: tnx_Surface, a: vec2u, b: vec2u) -> mat4x4f {
    // Across a seam, `b` has the first node alone, and `a` its own or the next.
    let first = tnx_cell(min(a, b));
    let corners = tnx_corners(surface, first, tnx_cell(a + (1u << tnx_grid_shift()) - vec2u(b < a)) - first);
    let near = tnx_weights(surface, a, first);
    let far = tnx_weights(surface, b, first);
    // A branch to share a block would put its loads in turn, where these wait side by side.
    return mat4x4f(
        tnx_shown(surface, a, tnx_between(corners, near)),
        tnx_shown(surface, vec2u(b.x, a.y), tnx_between(corners, vec2f(far.x, near.y))),
        tnx_shown(surface, vec2u(a.x, b.y), tnx_between(corners, vec2f(near.x, far.y))),
        tnx_shown(surface, b, tnx_between(corners, far)),
    );
}

// A whole block loads its nodes once.
struct tnx_Whole {
    surface: tnx_Surface,
    // Its first texel.
    corner: vec2u,
    block: tnx_Block,
    corners: tnx_Corners,
}

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> tnx_Whole {
    let corner = at * 4u;
    return tnx_Whole(surface, corner, tnx_block(surface, corner), tnx_corners_of(surface, tnx_cell(corner)));
}

fn tnx_of_whole(whole: tnx_Whole, within: vec2u) -> u32 {
    let weights = tnx_weights_in_cell(whole.surface, whole.corner + within);
    return tnx_pack(vec4u(tnx_clamped(tnx_finish(whole.block, within, tnx_between(whole.corners, weights)))));
}

fn tnx_row(whole: tnx_Whole, y: u32) -> vec4u {
    return vec4u(tnx_of_whole(whole, vec2u(0u, y)), tnx_of_whole(whole, vec2u(1u, y)), tnx_of_whole(whole, vec2u(2u, y)), tnx_of_whole(whole, vec2u(3u, y)));
}
