// The fragment stage of the decode benchmark. `fetch`, `side`, `scattered` and `lod` are put before it.

fn hash(value: u32) -> u32 {
    let mixed = (value ^ (value >> 15u)) * 0x2c1b3c6du;
    return (mixed ^ (mixed >> 13u)) * 0x297a2d39u;
}

@fragment
fn shade(@builtin(position) position: vec4f) -> @location(0) vec4f {
    var pixel = vec2u(position.xy);
    if scattered {
        let first = hash(pixel.y * side.x + pixel.x + 1u);
        pixel = ((vec2u(first, hash(first)) >> vec2u(16u)) * side) >> vec2u(16u);
    }
    // Off the texel's centre, so that filtering has four texels to blend.
    return fetch((vec2f(pixel) + 0.75) / vec2f(side), lod);
}
