// BC6H. The tables of partitions, and `tnx_stored_ends`, come before this file, written from the CPU decoder's.

// Four endpoints as their mode stores them, the bits of the first, and for each channel those of the others.
struct tnx_Stored {
    first: vec3u,
    second: vec3u,
    third: vec3u,
    fourth: vec3u,
    bits: u32,
    widths: vec3u,
}

struct tnx_Block {
    words: vec4u,
    // Widened to 16 bits.
    ends: array<vec3i, 4>,
    // Each texel's subset, and the anchor of the second. With one subset, that is beyond the block.
    shape: u32,
    anchor: u32,
}

fn tnx_sign_extended(value: vec3u, bits: vec3u) -> vec3i {
    return bitcast<vec3i>(value << (32u - bits)) >> (32u - bits);
}

// The middle of a code's share of the range, but for the first and last codes, which stand for its ends.
fn tnx_widened(stored: vec3u, bits: u32) -> vec3i {
    let code = select(vec3i(stored & vec3u((1u << bits) - 1u)), tnx_sign_extended(stored, vec3u(bits)), tnx_signed);
    let is_last = abs(code) >= vec3i((1i << (bits - u32(tnx_signed))) - 1);
    let middle = ((2 * abs(code) + 1) << vec3u(16u - bits)) >> vec3u(1u);
    return select(middle, vec3i(0xffffi >> u32(tnx_signed)), is_last & vec3(bits < 16u)) * sign(code);
}

// An endpoint after the first. If it has fewer bits, it is a difference.
fn tnx_later_end(stored: tnx_Stored, own: vec3u) -> vec3i {
    let sum = stored.first + bitcast<vec3u>(tnx_sign_extended(own, stored.widths));
    return tnx_widened(select(own, sum, stored.widths.r < stored.bits), stored.bits);
}

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let words = tnx_four((surface.start >> 2u) + tnx_number(surface, at));
    let stored = tnx_stored_ends(words, words.x & select(31u, 1u, (words.x & 2u) == 0u));
    let ends = array(
        tnx_widened(stored.first, stored.bits),
        tnx_later_end(stored, stored.second),
        tnx_later_end(stored, stored.third),
        tnx_later_end(stored, stored.fourth),
    );
    let split = select(tnx_partition((words.z >> 13u) & 31u, false), vec2u(0u, 16u), (words.x & 3u) == 3u);
    return tnx_Block(words, ends, split.x, split.y);
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> vec4f {
    let t = within.y * 4u + within.x;
    let is_whole = block.anchor == 16u;
    let bits = select(3u, 4u, is_whole);
    // Each anchor before this texel has taken one bit less.
    let start = select(82u, 65u, is_whole) + t * bits - min(t, 1u) - u32(block.anchor < t);
    let index = tnx_low(tnx_bits_from(block.words, start), bits - u32(t == 0u || t == block.anchor));
    let weight = i32(tnx_weight(index, bits));
    let is_second = ((block.shape >> (t << 1u)) & 1u) != 0u;
    let low = select(block.ends[0], block.ends[2], is_second);
    let high = select(block.ends[1], block.ends[3], is_second);
    let blend = (low * (64 - weight) + high * weight + 32) >> vec3u(6u);
    let magnitude = vec3u(abs(blend) * 31) >> vec3u(select(6u, 5u, tnx_signed));
    let halves = select(magnitude, magnitude | vec3u(0x8000u), (blend < vec3i()) & (magnitude > vec3u()));
    return tnx_from_halves(vec4u(halves, 0x3c00u));
}

// The 2x2 fetch of quad.wgsl, with a loop over the one, two or four blocks that it touches. Compilers inline every call,
// and four copies of the fourteen modes take FXC, Direct3D's older compiler, many seconds.
fn tnx_quad(surface: tnx_Surface, a: vec2u, b: vec2u) -> mat4x4f {
    let first = a >> vec2u(2u);
    let second = b >> vec2u(2u);
    let count = 1u + vec2u(first != second);
    var upper_left: tnx_Block;
    var upper_right: tnx_Block;
    var lower_left: tnx_Block;
    var lower_right: tnx_Block;
    for (var i = 0u; i < count.x * count.y; i++) {
        let is_second = vec2((i & (count.x - 1u)) != 0u, i >= count.x);
        // Each block stands for those to its right and below it, until they are loaded in their turn.
        lower_right = tnx_block(surface, select(first, second, is_second));
        if !is_second.x {
            lower_left = lower_right;
        }
        if !is_second.y {
            upper_right = lower_right;
        }
        if i == 0u {
            upper_left = lower_right;
        }
    }
    let within = vec4u(a, b) & vec4u(3u);
    return mat4x4f(
        tnx_texel(upper_left, within.xy),
        tnx_texel(upper_right, within.zy),
        tnx_texel(lower_left, within.xw),
        tnx_texel(lower_right, within.zw),
    );
}
