// A texel of 8 bits a channel is little-endian RGBA.
alias tnx_Texel = u32;
alias tnx_Row = vec4u;

// What a sampler filters: floats from 0 to 255.
fn tnx_values(texel: tnx_Texel) -> vec4f {
    return tnx_unpack(texel);
}

// What a decoded texture is given.
fn tnx_output(texel: tnx_Texel) -> vec4f {
    return unpack4x8unorm(texel);
}
