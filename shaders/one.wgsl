// The default fetch of one texel, as floats from 0 to 255.
fn tnx_one(surface: tnx_Surface, at: vec2u) -> vec4f {
    return tnx_unpack(tnx_texel(tnx_block(surface, at >> vec2u(2u)), at & vec2u(3u)));
}
