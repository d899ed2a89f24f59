// StandardMaterial, with its base colour times a texture that is sampled in place. `base_sample` follows this file.
#import bevy_pbr::{forward_io, pbr_bindings, pbr_fragment, pbr_functions, pbr_types}

@fragment
fn fragment(in: forward_io::VertexOutput, @builtin(front_facing) is_front: bool) -> forward_io::FragmentOutput {
    var surface = pbr_fragment::pbr_input_from_standard_material(in, is_front);
#ifdef VERTEX_UVS_A
    surface.material.base_color *= base_sample((pbr_bindings::material.uv_transform * vec3f(in.uv, 1.0)).xy);
#endif
    var color = pbr_functions::alpha_discard(surface.material, surface.material.base_color);
    surface.material.base_color = color;
    if (surface.material.flags & pbr_types::STANDARD_MATERIAL_FLAGS_UNLIT_BIT) == 0u {
        color = pbr_functions::apply_pbr_lighting(surface);
    }
    return forward_io::FragmentOutput(pbr_functions::main_pass_post_lighting_processing(surface, color));
}
