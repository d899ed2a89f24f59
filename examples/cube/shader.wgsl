@fragment
fn shade(@location(0) uv: vec2f, @location(1) light: f32) -> @location(0) vec4f {
    return vec4f(albedo_sample(uv).rgb * light, 1.0);
}
