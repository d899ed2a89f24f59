// The default 2x2 fetch: the texels at columns `a.x` and `b.x` of rows `a.y` and `b.y`. Nine times in
// sixteen they share one block, so a block is loaded again only where the fetch leaves it.
fn tnx_quad(surface: tnx_Surface, a: vec2u, b: vec2u) -> mat4x4f {
    let first = a >> vec2u(2u);
    let second = b >> vec2u(2u);
    let upper_left = tnx_block(surface, first);
    var upper_right = upper_left;
    if second.x != first.x {
        upper_right = tnx_block(surface, vec2u(second.x, first.y));
    }
    var lower_left = upper_left;
    var lower_right = upper_right;
    if second.y != first.y {
        lower_left = tnx_block(surface, vec2u(first.x, second.y));
        lower_right = lower_left;
        if second.x != first.x {
            lower_right = tnx_block(surface, second);
        }
    }
    let within = vec4u(a, b) & vec4u(3u);
    return mat4x4f(
        tnx_values(tnx_texel(upper_left, within.xy)),
        tnx_values(tnx_texel(upper_right, within.zy)),
        tnx_values(tnx_texel(lower_left, within.xw)),
        tnx_values(tnx_texel(lower_right, within.zw)),
    );
}
