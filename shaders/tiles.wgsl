// Row `y` of a block that is given as four `square` tiles of 2x2 texels, or else as its four rows.
fn tnx_row_of_tiles(a: vec4u, b: vec4u, c: vec4u, d: vec4u, square: bool, y: u32) -> vec4u {
    let first = select(a, c, y >= 2u);
    let second = select(b, d, y >= 2u);
    if square {
        return select(vec4u(first.xy, second.xy), vec4u(first.zw, second.zw), (y & 1u) != 0u);
    }
    return select(first, second, (y & 1u) != 0u);
}
