// The forward and deferred passes. Bevy works out the surface of the StandardMaterial, and the maps then change that.
#import bevy_pbr::{pbr_bindings::material, mesh_view_bindings::view, pbr_fragment, pbr_functions, pbr_types}
#import bevy_pbr::decal::clustered::apply_decals

#ifdef PREPASS_PIPELINE
#import bevy_pbr::{prepass_io::{VertexOutput, FragmentOutput}, pbr_deferred_functions::deferred_output}
#else
#import bevy_pbr::forward_io::{VertexOutput, FragmentOutput}
#endif
#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
#import bevy_pbr::{mesh_view_bindings::screen_space_ambient_occlusion_texture, ssao_utils::ssao_multibounce}
#endif
#ifdef OIT_ENABLED
#import bevy_core_pipeline::oit::oit_draw
#endif
#ifdef FORWARD_DECAL
#import bevy_pbr::decal::forward::get_forward_decal_info
#endif

fn apply_maps(surface: ptr<function, pbr_types::PbrInput>, in: VertexOutput, is_front: bool) {
#ifdef TNX_BASE_COLOR
    (*surface).material.base_color *= base_color_map(in);
#ifdef ALPHA_TO_COVERAGE
    // Stretched so that the edge of a cut-out is one pixel wide.
    let alpha = (*surface).material.base_color.a;
    (*surface).material.base_color.a = 0.5 + (alpha - material.alpha_cutoff) / max(fwidth(alpha), 0.0001);
#endif
#endif
    if has_flag(pbr_types::STANDARD_MATERIAL_FLAGS_UNLIT_BIT) {
        return;
    }
#ifdef TNX_METALLIC_ROUGHNESS
    let channels = metallic_roughness_map(in);
    (*surface).material.perceptual_roughness *= channels.g;
    (*surface).material.metallic *= channels.b;
#endif
    // Bevy takes the darker of a map's occlusion and that from screen space.
#ifdef TNX_PACKED_OCCLUSION
    (*surface).diffuse_occlusion = min((*surface).diffuse_occlusion, channels.rrr);
#else ifdef TNX_OCCLUSION
    (*surface).diffuse_occlusion = min((*surface).diffuse_occlusion, occlusion_map(in).rrr);
#endif
#ifdef TNX_EMISSIVE
    (*surface).material.emissive *= vec4f(emissive_map(in).rgb, 1.0);
#endif
    // After a prepass for normals, the surface has the mapped normal already.
#ifdef TNX_NORMAL
#ifdef VERTEX_TANGENTS
#ifndef LOAD_PREPASS_NORMALS
    (*surface).N = mapped_normal(normal_map(in).rgb, (*surface).world_normal, in.world_tangent, is_front);
#endif
#endif
#endif
#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
    redo_screen_space_occlusion(surface);
#endif
}

#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
// Its effect depends on the colour and the roughness, which the maps have changed since Bevy worked it out. The specular
// part is that of Lagarde and de Rousiers, "Moving Frostbite to Physically Based Rendering", 2014.
fn redo_screen_space_occlusion(surface: ptr<function, pbr_types::PbrInput>) {
    let open = textureLoad(screen_space_ambient_occlusion_texture, vec2i((*surface).frag_coord.xy), 0).r;
    let diffuse = ssao_multibounce(open, (*surface).material.base_color.rgb);
    (*surface).diffuse_occlusion = min((*surface).diffuse_occlusion, diffuse);
    let facing = max(dot((*surface).N, (*surface).V), 0.0001);
    let roughness = (*surface).material.perceptual_roughness * (*surface).material.perceptual_roughness;
    (*surface).specular_occlusion = saturate(open - 1.0 + pow(facing + open, exp2(-1.0 - 16.0 * roughness)));
}
#endif

@fragment
fn fragment(interpolated: VertexOutput, @builtin(front_facing) is_front: bool) -> FragmentOutput {
    var in = interpolated;
#ifdef FORWARD_DECAL
    let decal = get_forward_decal_info(in);
    in.uv = decal.uv;
    in.world_position = decal.world_position;
#endif
    var surface = pbr_fragment::pbr_input_from_standard_material(in, is_front);
#ifdef VERTEX_UVS
    apply_maps(&surface, in, is_front);
#endif
    // Nothing is discarded before the maps are sampled, since the quad filter needs the texels of a pixel's neighbours.
#ifdef VISIBILITY_RANGE_DITHER
    pbr_functions::visibility_range_dither(in.position, in.visibility_range_dither);
#endif
    surface.material.base_color = pbr_functions::alpha_discard(surface.material, surface.material.base_color);
    apply_decals(&surface);

#ifdef PREPASS_PIPELINE
    return deferred_output(in, surface);
#else
    var color = surface.material.base_color;
    if !has_flag(pbr_types::STANDARD_MATERIAL_FLAGS_UNLIT_BIT) {
        color = pbr_functions::apply_pbr_lighting(surface);
    }
    color = pbr_functions::main_pass_post_lighting_processing(surface, color);
#ifdef OIT_ENABLED
    if alpha_mode() != pbr_types::STANDARD_MATERIAL_FLAGS_ALPHA_MODE_OPAQUE {
        oit_draw(in.position, color);
        discard;
    }
#endif
#ifdef FORWARD_DECAL
    color.a = min(color.a, decal.alpha);
#endif
    return FragmentOutput(color);
#endif
}
