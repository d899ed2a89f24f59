// What bytes.wgsl and light.wgsl are to the other formats. A texel of half floats is light already, and has no limit.
alias tnx_Texel = vec4f;
alias tnx_Row = mat4x4f;

// From their bit patterns. Not every device has unpack2x16float, and it may flush the smallest values to zero.
fn tnx_from_halves(halves: vec4u) -> tnx_Texel {
    let magnitude = halves & vec4u(0x7fffu);
    // The exponent's bias goes from 15 to 127, and its largest value stays the largest.
    let normal = (magnitude << vec4u(13u)) + select(vec4u(112u << 23u), vec4u(224u << 23u), magnitude >= vec4u(0x7c00u));
    let subnormal = bitcast<vec4u>(vec4f(magnitude) * 0x1p-24f);
    return bitcast<vec4f>(select(normal, subnormal, magnitude < vec4u(0x400u)) | ((halves & vec4u(0x8000u)) << vec4u(16u)));
}

fn tnx_values(texel: tnx_Texel) -> vec4f {
    return texel;
}

fn tnx_output(texel: tnx_Texel) -> vec4f {
    return texel;
}

fn tnx_light(texel: vec4f) -> vec4f {
    return texel;
}

fn tnx_blended(quad: mat4x4f, weight: vec2f) -> vec4f {
    return mix(mix(quad[0], quad[1], weight.x), mix(quad[2], quad[3], weight.x), weight.y);
}
