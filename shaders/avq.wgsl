// Adaptive vector quantization. A texel is the bilinear colour of four nodes, plus a gain times a texel of a codebook.
// Each block has one of eight classes, which says how long its code is and what it means. The layout is in the section
// on avq in docs/formats.md.
//
// The shared words start with a header, which is read as thirteen vectors of four words:
//   0 to 3   The colour axis of each of a node's four fields.
//   4        The colour of a node whose fields are all 0.
//   5        The mask of each field.
//   6        The bits of a node, the base-2 logarithm of the nodes' spacing, and the `keep` and `fill` of hidden texels.
//   7, 8     Whether Z is rebuilt, and then the seven terms whose sums give the length of each class's code.
//   9 to 12  The eight classes, in two words each.
//
// Colours are summed in floats. A valid header keeps every sum a multiple of 2^-14 within 2^10. That fits the 24 bits
// of an f32, so nothing is rounded and every GPU gets the same texels.

// The shared word at which the classes start, which is vector 9 of the header.
const tnx_first_class_word = 36u;

// A block's mask has a bit for each of its 16 texels, which is set if the texel shows. One more bit is set if the
// texels that show are opaque.
const tnx_mask_bits = 17u;
const tnx_all_shown = 0xffffu;
const tnx_opaque_bit = 0x10000u;
const tnx_all_opaque = 0x1ffffu;

struct tnx_Block {
    // The two words of the block's class. The first has the start of the codebook in its low half, and the gain in its
    // high half. The second has four bytes, from the lowest: `index_bits`, `lacking` (how many of the three symmetry
    // bits an index leaves out), and the base-2 logarithms of the texels in an entry and in a tile.
    rule: vec2u,
    // The position of the first bit after the block's code.
    end: u32,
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

// The column and row of a texel's block. The mask changes no value. It tells the compiler that the result is short, so
// that it can use a cheaper multiplication.
fn tnx_block_of(at: vec2u) -> vec2u {
    return (at & vec2u(0xffffu)) >> vec2u(2u);
}

// The number of the block that has a texel.
fn tnx_number_at(surface: tnx_Surface, at: vec2u) -> u32 {
    return tnx_block_of(at).y * (tnx_block_of(surface.size - 1u).x + 1u) + tnx_block_of(at).x;
}

// Blocks are stored in groups of 32, so that one word holds a bit of each.
fn tnx_last_group(surface: tnx_Surface) -> u32 {
    return tnx_number_at(surface, surface.size - 1u) >> 5u;
}

// The total length of the codes of some blocks of a group. `planes` has a word for each of the three bits of a class's
// number. Each term of the header counts once for every block whose class has all the bits that the term names.
fn tnx_length(planes: vec3u) -> u32 {
    // The first of the eight words is not a term, and is multiplied by 0.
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
    let first = tnx_first_class_word + 2u * (bits.x | (bits.y << 1u) | (bits.z << 2u));
    let rule = vec2u(tnx_word(first), tnx_word(first + 1u));
    if !tnx_alpha {
        return tnx_Block(rule, end, tnx_all_opaque);
    }
    // The kinds follow the records. A group has four words of record, and two of kinds.
    let group = surface.start + 4u * (tnx_last_group(surface) + 1u) + 2u * (number >> 5u);
    let kinds = vec2u(tnx_word(group), tnx_word(group + 1u)) << vec2u(later);
    let kind = kinds >= vec2u(0x80000000u);
    // A block with both bits of its kind set has a mask, which is stored just before its code.
    end += tnx_mask_bits * countOneBits(kinds.x & kinds.y);
    let stored = tnx_bits_from(end - (16u >> (rule.y >> 24u)) * (rule.y & 255u) - tnx_mask_bits);
    // The kinds 0 to 3 are opaque, with alpha as it decodes, clear, and masked.
    return tnx_Block(rule, end, select(select(tnx_all_opaque, tnx_all_shown, kind.x), select(0u, stored, kind.x), kind.y));
}

// One of three consecutive words of the array of nodes. `word` 1 holds the bit at `position`, and 0 and 2 are its
// neighbours. The array follows the records and the kinds.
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

// The fields of the node before `position` and of the node at it, from three loads. The first load is always in range,
// because the records come before the nodes.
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

// The node at column and row `first`, and the three that lie `further` columns and rows from it. A row has a node for
// each cell and one more.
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

// The weights of the right and the lower nodes at a texel, when the upper left node is `first`. The last column and row
// of a surface are not interpolated. They take the node that they lie on, or else the next one.
fn tnx_weights(surface: tnx_Surface, texel: vec2u, first: vec2u) -> vec2f {
    // This builds the float 1 / spacing from its exponent, whose bias is 127. For a shift of 2 or 3, the exclusive or
    // is a subtraction.
    let step = bitcast<f32>((127u ^ tnx_grid_shift()) << 23u);
    return saturate(vec2f(texel - (first << vec2u(tnx_grid_shift()))) * select(vec2f(step), vec2f(1.0), texel >= surface.size - 1u));
}

// The same weights, when the nodes are those of the texel's own cell. The shift leaves the texel's place in the cell
// as a fraction of 2^32.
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
    // Texels are numbered along a Z curve. Each constant is a table of nibbles, twice over: columns 0 to 3 add 0, 1, 4
    // and 5 to the number, and rows add 0, 2, 8 and 10. Setting the upper bits makes it run from -16 to -1, so that an
    // index can be found backwards from the end of the code.
    let t = (0x54105410u >> ((at.x << 2u) & 31u)) | (0xa820a820u >> ((at.y << 2u) & 31u)) | ~15u;
    let index_bits = block.rule.y & 255u;
    let lacking = (block.rule.y >> 8u) & 255u;
    let entry_shift = (block.rule.y >> 16u) & 255u;
    let bits = tnx_bits_from(block.end + u32(bitcast<i32>(t) >> (block.rule.y >> 24u)) * index_bits);
    // An index has up to 13 bits. A literal class has 24 or 32 in its place, for which the shift makes the mask 0.
    let index = (bits & (0xffffu >> ((16u - index_bits) & 31u))) << lacking;
    // The two lowest bits of the index flip the tile. On a Z curve a flip is an exclusive or of the texel's number: with
    // 0 for none, 10 for y, 5 for x and 15 for both. The constant is that table of nibbles, twice over.
    let mirrored = t ^ (0xf5a0f5a0u >> ((index << 2u) & 31u));
    let word = (block.rule.x & 0xffffu) + ((index >> 3u) << entry_shift) + tnx_low_bits(mirrored, entry_shift);
    // The word is four signed bytes. Each is shifted to the top and back, to extend its sign.
    let entry = bitcast<vec4i>(vec4u(select(tnx_word(word), bits, index_bits >= 24u)) << vec4u(24u, 16u, 8u, 0u)) >> vec4u(24u);
    // The gain is stored in units of 2^-14. Bit 2 of the index negates the entry, so it moves to the float's sign bit.
    let gain = bitcast<f32>(bitcast<u32>(f32(block.rule.x >> 16u) * 0x1p-14f) | ((index << 29u) & 0x80000000u));
    // A class that lacks all three symmetry bits holds colours, not residuals. They are stored less 128, and the half
    // is for rounding, as in `nodes`.
    let rounded = floor(select(nodes, vec4f(128.5), lacking == 3u) + vec4f(entry) * gain);
    if !tnx_alpha {
        return vec4f(rounded.rgb, 255.0);
    }
    let color = tnx_clamped(rounded);
    let hidden = tnx_unpack((tnx_pack(vec4u(color)) & tnx_header(6u).z) | tnx_header(6u).w);
    return select(hidden, vec4f(color.rgb, select(color.a, 255.0, (block.mask & tnx_opaque_bit) != 0u)), ((block.mask >> (t & 15u)) & 1u) != 0u);
}

// Whether the texture is a normal map that stores only X and Y. It is in the header, not a variant, so that one pipeline
// still serves every texture. All invocations take the same side of a branch on it.
fn tnx_rebuilds_z() -> bool {
    return tnx_header(7u).x != 0u;
}

// A clamped texel, with the blue that makes its red and green a unit vector. `with_z` in runtime/src/image/normals.rs is
// the twin, and explains why an inexact square root gives the same byte.
fn tnx_with_z(texel: vec4f) -> vec4f {
    let xy = 2.0 * texel.rg - 255.0;
    let z = sqrt(max(255.0 * 255.0 - dot(xy, xy), 1.0));
    return vec4f(texel.rg, floor(0.5 * z + 128.0), texel.a);
}

fn tnx_with_any_z(texel: vec4f) -> vec4f {
    if tnx_rebuilds_z() {
        return tnx_with_z(tnx_clamped(texel));
    }
    return texel;
}

// A single texel has no neighbour to share interpolation steps with, so it weights the four nodes at once.
fn tnx_one(surface: tnx_Surface, at: vec2u) -> vec4f {
    let corners = tnx_corners_of(surface, tnx_cell(at));
    let far = tnx_weights_in_cell(surface, at);
    let both = far.x * far.y;
    let upper = corners.upper_left * (1.0 - far.x - (far.y - both)) + corners.upper_right * (far.x - both);
    let fields = upper + corners.lower_left * (far.y - both) + corners.lower_right * both;
    return tnx_with_any_z(tnx_finish(tnx_block(surface, at), at, tnx_color_of(fields)));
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
    // Each texel loads its own block. A branch that shared a block would make the loads wait for one another.
    let quad = mat4x4f(
        tnx_shown(surface, a, tnx_between(corners, near)),
        tnx_shown(surface, vec2u(b.x, a.y), tnx_between(corners, vec2f(far.x, near.y))),
        tnx_shown(surface, vec2u(a.x, b.y), tnx_between(corners, vec2f(near.x, far.y))),
        tnx_shown(surface, b, tnx_between(corners, far)),
    );
    if tnx_rebuilds_z() {
        return mat4x4f(tnx_with_z(quad[0]), tnx_with_z(quad[1]), tnx_with_z(quad[2]), tnx_with_z(quad[3]));
    }
    return quad;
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
    let texel = tnx_finish(whole.block, within, tnx_between(whole.corners, weights));
    return tnx_pack(vec4u(tnx_clamped(tnx_with_any_z(texel))));
}

fn tnx_row(whole: tnx_Whole, y: u32) -> vec4u {
    return vec4u(tnx_of_whole(whole, vec2u(0u, y)), tnx_of_whole(whole, vec2u(1u, y)), tnx_of_whole(whole, vec2u(2u, y)), tnx_of_whole(whole, vec2u(3u, y)));
}
