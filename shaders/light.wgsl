// From stored values to linear light. Filtering happens in between, in steps of sRGB's straight toe, so that the toe
// costs nothing and the scale is applied once.

// A texel in those steps, if it is sRGB. The polynomial is within 0.005 of an 8-bit step of the power curve: see
// tests/library/srgb.rs, which fits it.
fn tnx_unbent(texel: vec4f) -> vec4f {
    let x = saturate(texel.rgb * select(0.0, 1.0 / 244.5, tnx_is_srgb()) - 10.5 / 244.5);
    let excess = 6.4972 + x * (1775.2648 + x * (2027.1300 + x * (-1384.2501 + x * (854.8621 + x * -239.9001))));
    return vec4f(texel.rgb + x * excess, texel.a);
}

fn tnx_scaled(steps: vec4f) -> vec4f {
    return saturate(steps * vec4f(vec3f(select(1.0 / 255.0, 1.0 / (255.0 * 12.92), tnx_is_srgb())), 1.0 / 255.0));
}

// One texel, which may lie beyond 0 to 255.
fn tnx_light(texel: vec4f) -> vec4f {
    return tnx_scaled(tnx_unbent(texel));
}

// Four texels, of which the second and fourth have `weight.x`, and the third and fourth `weight.y`.
fn tnx_blended(stored: mat4x4f, weight: vec2f) -> vec4f {
    var quad = stored;
    if tnx_is_srgb() {
        quad = mat4x4f(tnx_unbent(quad[0]), tnx_unbent(quad[1]), tnx_unbent(quad[2]), tnx_unbent(quad[3]));
    }
    let upper = quad[0] + (quad[1] - quad[0]) * weight.x;
    let lower = quad[2] + (quad[3] - quad[2]) * weight.x;
    return tnx_scaled(upper + (lower - upper) * weight.y);
}
