// The storage buffer of one texture. It starts with a directory, so one pipeline serves every size.
struct tnx_Buffer {
    levels: u32,
    layers: u32,
    srgb: u32,
    // For each level: width, height, the first word of layer 0, and the words from one layer to the next.
    // The last level's entry fills the rest, so a level needs no clamping to `levels`.
    directory: array<vec4u, 15>,
    // The words that all levels share, then the surfaces. Each part starts at a multiple of four words.
    data: tnx_Data,
}

// One layer of one level.
struct tnx_Surface {
    size: vec2u,
    // Blocks of 4x4 texels across and down.
    blocks: vec2u,
    start: u32,
}

fn tnx_surface(level: u32, layer: u32) -> tnx_Surface {
    let entry = tnx_buffer.directory[min(level, 14u)];
    return tnx_Surface(entry.xy, ((entry.xy - 1u) >> vec2u(2u)) + 1u, entry.z + entry.w * min(layer, tnx_buffer.layers - 1u));
}

fn tnx_number(surface: tnx_Surface, block: vec2u) -> u32 {
    return block.y * surface.blocks.x + block.x;
}

// Element `index` of the array of 16-bit values that starts at word `start`.
fn tnx_half(start: u32, index: u32) -> u32 {
    return (tnx_word(start + (index >> 1u)) >> ((index & 1u) << 4u)) & 0xffffu;
}

// Byte values as little-endian RGBA.
fn tnx_pack(color: vec4u) -> u32 {
    return color.r | (color.g << 8u) | (color.b << 16u) | (color.a << 24u);
}

// The same back, as floats from 0 to 255.
fn tnx_unpack(texel: u32) -> vec4f {
    return vec4f((vec4u(texel) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u));
}

// Each format defines:
//   tnx_Block                              what the texels of a block share
//   tnx_block(surface, block) -> Block     loads it
//   tnx_texel(block, within) -> Texel      one texel, as in bytes.wgsl or halves.wgsl
// Its descriptor says whether it also replaces the defaults in one.wgsl, quad.wgsl and rows.wgsl. With its own of all
// three, it needs none of these.
