
// What both passes share. The samplers follow this file, and each map that the material has gets a function `NAME_map`.

// Where a map is sampled, and how far that moves from one pixel to the next.
struct MapPlace {
    uv: vec2f,
    ddx: vec2f,
    ddy: vec2f,
}

fn map_place(in: VertexOutput, uses_second_uv: bool) -> MapPlace {
    var on_mesh = vec2f();
#ifdef VERTEX_UVS_A
    on_mesh = in.uv;
#endif
#ifdef VERTEX_UVS_B
    on_mesh = select(on_mesh, in.uv_b, uses_second_uv);
#endif
    let uv = (material.uv_transform * vec3f(on_mesh, 1.0)).xy;
    // Temporal anti-aliasing asks for sharper levels through this bias.
    let scale = exp2(view.mip_bias);
    return MapPlace(uv, dpdx(uv) * scale, dpdy(uv) * scale);
}

fn has_flag(flag: u32) -> bool {
    return (material.flags & flag) != 0u;
}

fn alpha_mode() -> u32 {
    return material.flags & pbr_types::STANDARD_MATERIAL_FLAGS_ALPHA_MODE_RESERVED_BITS;
}

// The normal in world space, from a texel of a normal map.
fn mapped_normal(stored: vec3f, normal: vec3f, tangent: vec4f, is_front: bool) -> vec3f {
    var texel = stored;
#ifdef TNX_NORMAL_LACKS_Z
    let xy = texel.xy * 2.0 - 1.0;
    texel.z = 0.5 + 0.5 * sqrt(saturate(1.0 - dot(xy, xy)));
#endif
    let frame = pbr_functions::calculate_tbn_mikktspace(normal, tangent);
    let is_double_sided = has_flag(pbr_types::STANDARD_MATERIAL_FLAGS_DOUBLE_SIDED_BIT);
    return pbr_functions::apply_normal_mapping(material.flags, frame, is_double_sided, is_front, texel);
}
