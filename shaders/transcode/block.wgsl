// Reads a block's texels for the real-time encoders. Each target defines `block_words`, and `encode_block`, which calls
// `put` of bits.wgsl. The CPU twin is runtime/src/codec/realtime/mod.rs.
//
// FXC, Direct3D's older compiler, cannot store at a computed index to a vector, or to an array inside a struct. So
// whatever these shaders fill in a loop is a plain array.
var<private> texels: array<vec4i, 16>;

fn block_at(surface: tnx_Surface, at: vec2u) -> vec4u {
    let whole = tnx_whole(surface, at);
    // Beyond the surface, the edge repeats.
    let last = min(surface.size - 1u - at * 4u, vec2u(3u));
    for (var y = 0u; y < 4u; y++) {
        let row = tnx_row(whole, min(y, last.y));
        for (var x = 0u; x < 4u; x++) {
            texels[4u * y + x] = vec4i((vec4u(row[min(x, last.x)]) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u));
        }
    }
    encode_block();
    return vec4u(packed[0], packed[1], packed[2], packed[3]);
}
