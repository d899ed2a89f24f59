// The 2x2 fetch of a format whose texels share too little to pay for a branch.
fn tnx_quad(surface: tnx_Surface, a: vec2u, b: vec2u) -> mat4x4f {
    return mat4x4f(tnx_one(surface, a), tnx_one(surface, vec2u(b.x, a.y)), tnx_one(surface, vec2u(a.x, b.y)), tnx_one(surface, b));
}
