// The one tap of the filters that take only one. The quad filter has `shared.wgsl` in place of this file.

fn tnx_one_tap(uv: vec2f, layer: u32, footprint: tnx_Footprint, axis: vec2f, random: vec4f) -> vec4f {
    let tap = tnx_tap(footprint, 0u, random.zw);
    let surface = tnx_surface(tap.level, layer);
    if tnx_filter == tnx_bilinear {
        return tnx_bilinear_at(surface, uv);
    }
    var at = uv;
    if tnx_filter == tnx_stochastic {
        at = uv + axis * tap.offset + (random.xy - 0.5) / vec2f(surface.size);
    }
    return tnx_load(surface, vec2u(tnx_wrapped(surface, at)));
}

fn tnx_cube_one_tap(direction: vec3f, cube: u32, footprint: tnx_Footprint, axis: vec3f, random: vec4f) -> vec4f {
    let tap = tnx_tap(footprint, 0u, random.zw);
    if tnx_filter == tnx_bilinear {
        return tnx_cube_bilinear_at(direction, cube, tap.level);
    }
    let spot = tnx_spot(direction + axis * tap.offset);
    let surface = tnx_surface(tap.level, 6u * cube + spot.face);
    let position = spot.uv * vec2f(surface.size);
    if tnx_filter == tnx_nearest {
        return tnx_load(surface, vec2u(position));
    }
    return tnx_cube_texel(cube, tap.level, spot.face, floor(position + random.xy - 0.5));
}
