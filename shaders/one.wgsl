// The default fetch of one texel, as the values that a sampler filters.
fn tnx_one(surface: tnx_Surface, at: vec2u) -> vec4f {
    return tnx_values(tnx_texel(tnx_block(surface, at >> vec2u(2u)), at & vec2u(3u)));
}
