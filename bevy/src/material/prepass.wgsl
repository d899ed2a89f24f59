// Shadows and the prepasses, which need the base colour's alpha for cut-outs, and the normal map.
#import bevy_pbr::{pbr_bindings, pbr_bindings::material, mesh_view_bindings::view, pbr_functions, pbr_types}
#import bevy_pbr::{pbr_prepass_functions, prepass_io, prepass_io::VertexOutput}

#ifdef TNX_BASE_COLOR
// Whether a texel of this colour casts no shadow and leaves no depth, by the rules for StandardMaterial.
fn is_cut_out(color: vec4f) -> bool {
    // Bevy's own limit for the modes that blend.
    let faint = 0.05;
    let mode = alpha_mode();
    if mode == pbr_types::STANDARD_MATERIAL_FLAGS_ALPHA_MODE_MASK {
        return color.a < material.alpha_cutoff;
    }
    if mode == pbr_types::STANDARD_MATERIAL_FLAGS_ALPHA_MODE_PREMULTIPLIED {
        return all(color < vec4f(faint));
    }
    let ignores_alpha = mode == pbr_types::STANDARD_MATERIAL_FLAGS_ALPHA_MODE_OPAQUE
        || mode == pbr_types::STANDARD_MATERIAL_FLAGS_ALPHA_MODE_MULTIPLY;
    return !ignores_alpha && color.a < faint;
}
#endif

fn discard_if_unseen(in: VertexOutput) {
#ifdef TNX_BASE_COLOR
#ifdef MAY_DISCARD
#ifdef VERTEX_UVS
    if is_cut_out(material.base_color * base_color_map(in)) {
        discard;
    }
#endif
#endif
#endif
    pbr_prepass_functions::prepass_alpha_discard(in);
#ifdef VISIBILITY_RANGE_DITHER
    pbr_functions::visibility_range_dither(in.position, in.visibility_range_dither);
#endif
}

#ifdef NORMAL_PREPASS
fn world_normal(in: VertexOutput, is_front: bool) -> vec3f {
    if has_flag(pbr_types::STANDARD_MATERIAL_FLAGS_UNLIT_BIT) {
        return in.world_normal;
    }
    let is_double_sided = has_flag(pbr_types::STANDARD_MATERIAL_FLAGS_DOUBLE_SIDED_BIT);
    var normal = pbr_functions::prepare_world_normal(in.world_normal, is_double_sided, is_front);
#ifdef VERTEX_UVS
#ifdef VERTEX_TANGENTS
#ifdef TNX_NORMAL
    normal = mapped_normal(normal_map(in).rgb, normal, in.world_tangent, is_front);
#else ifdef STANDARD_MATERIAL_NORMAL_MAP
#ifdef STANDARD_MATERIAL_NORMAL_MAP_UV_B
    let at = map_place(in, true);
#else
    let at = map_place(in, false);
#endif
    let texel = textureSampleBias(pbr_bindings::normal_map_texture, pbr_bindings::normal_map_sampler, at.uv, view.mip_bias);
    normal = mapped_normal(texel.rgb, normal, in.world_tangent, is_front);
#endif
#endif
#endif
    return normal;
}
#endif

#ifdef PREPASS_FRAGMENT
@fragment
fn fragment(in: VertexOutput, @builtin(front_facing) is_front: bool) -> prepass_io::FragmentOutput {
    var out: prepass_io::FragmentOutput;
#ifdef NORMAL_PREPASS
    out.normal = vec4f(0.5 + 0.5 * world_normal(in, is_front), 1.0);
#endif
#ifdef MOTION_VECTOR_PREPASS
    out.motion_vector = pbr_prepass_functions::calculate_motion_vector(in.world_position, in.previous_world_position);
#endif
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.frag_depth = in.unclipped_depth;
#endif
    discard_if_unseen(in);
    return out;
}
#else
@fragment
fn fragment(in: VertexOutput) {
    discard_if_unseen(in);
}
#endif
