// glTF's metallic-roughness material, under a sun and a sky. The functions `NAME_sample` are appended to this file.
struct Camera {
    clip_from_world: mat4x4f,
    eye: vec3f,
}

struct Factors {
    base_color: vec4f,
    emissive: vec3f,
    alpha_cutoff: f32,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
}

@group(0) @binding(0) var<uniform> camera: Camera;
@group(1) @binding(0) var<uniform> factors: Factors;

const PI = 3.14159265;
const TO_SUN = vec3f(-0.48, 0.6, 0.64);
const SUN = vec3f(3.0, 2.9, 2.7);
const SKY = vec3f(0.55, 0.62, 0.75);
const GROUND = vec3f(0.22, 0.2, 0.17);
// What glTF takes a surface that is not metal to reflect, seen head on.
const PLAIN_REFLECTANCE = 0.04;
// A smoother surface would mirror the sun in less than a pixel.
const LEAST_ROUGHNESS = 0.08;

struct Corner {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
}

@vertex
fn place(@location(0) position: vec3f, @location(1) normal: vec3f, @location(2) uv: vec2f) -> Corner {
    return Corner(camera.clip_from_world * vec4f(position, 1.0), position, normal, uv);
}

fn unit_or_zero(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-30));
}

// The normal, bent by a texel of the normal map. The tangents come from how the coordinates change across the screen, so a
// mesh needs none. One without normals is flat.
fn shading_normal(corner: Corner, texel: vec3f, is_front: bool) -> vec3f {
    let across = dpdx(corner.position);
    let down = dpdy(corner.position);
    let uv_across = dpdx(corner.uv);
    let uv_down = dpdy(corner.uv);
    let side = select(-1.0, 1.0, is_front);
    let has_normal = dot(corner.normal, corner.normal) > 0.0;
    let normal = unit_or_zero(select(cross(down, across) * side, corner.normal, has_normal));
    let handedness = sign(uv_across.x * uv_down.y - uv_down.x * uv_across.y);
    let along_u = (across * uv_down.y - down * uv_across.y) * handedness;
    // glTF's v runs down the image, and a normal's Y points up.
    let against_v = (across * uv_down.x - down * uv_across.x) * handedness;
    let tangent = unit_or_zero(along_u - normal * dot(normal, along_u));
    let bitangent = unit_or_zero(against_v - normal * dot(normal, against_v));
    let xy = texel.xy * 2.0 - 1.0;
    let z = select(texel.z * 2.0 - 1.0, sqrt(saturate(1.0 - dot(xy, xy))), normal_lacks_z);
    return side * unit_or_zero((tangent * xy.x + bitangent * xy.y) * factors.normal_scale + normal * z);
}

// The share of light that a rough mirror sends to the eye: GGX's distribution times Smith's visibility.
fn highlight(normal: vec3f, to_eye: vec3f, roughness: f32) -> f32 {
    let width = pow(roughness, 4.0);
    let halfway = saturate(dot(normal, normalize(to_eye + TO_SUN)));
    let spread = halfway * halfway * (width - 1.0) + 1.0;
    let facing = saturate(vec2f(dot(normal, TO_SUN), dot(normal, to_eye)));
    let unshadowed = facing + sqrt(width + (1.0 - width) * facing * facing);
    return width / (PI * spread * spread * unshadowed.x * unshadowed.y);
}

fn surroundings(direction: vec3f) -> vec3f {
    return mix(GROUND, SKY, 0.5 + 0.5 * direction.y);
}

@fragment
fn shade(corner: Corner, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    // Every map is sampled before the cut-out's discard, since the quad filter needs the texels of a pixel's neighbours.
    let color = factors.base_color * base_color_sample(corner.uv);
    let normal = shading_normal(corner, normal_sample(corner.uv).rgb, is_front);
    let channels = metallic_roughness_sample(corner.uv);
    let occlusion = select(occlusion_sample(corner.uv).r, channels.r, occlusion_is_packed);
    let emitted = factors.emissive * emissive_sample(corner.uv).rgb;
    if color.a < factors.alpha_cutoff {
        discard;
    }

    let metallic = factors.metallic * channels.b;
    let roughness = max(factors.roughness * channels.g, LEAST_ROUGHNESS);
    let to_eye = normalize(camera.eye - corner.position);
    let diffuse = color.rgb * (1.0 - metallic);
    let reflectance = mix(vec3f(PLAIN_REFLECTANCE), color.rgb, metallic);
    let from_sun = SUN * saturate(dot(normal, TO_SUN)) * (diffuse / PI + reflectance * highlight(normal, to_eye, roughness));
    let from_sky = diffuse * surroundings(normal) + reflectance * surroundings(reflect(-to_eye, normal));
    return vec4f(from_sun + from_sky * mix(1.0, occlusion, factors.occlusion_strength) + emitted, select(1.0, color.a, is_blended));
}
