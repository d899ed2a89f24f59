// A floor and a spinning cube, made from the vertex index alone. The floor is drawn first and back faces
// are culled, so no depth buffer is needed.
struct Frame {
    seconds: f32,
    aspect: f32,
}

@group(0) @binding(1) var<uniform> frame: Frame;

struct Vertex {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) light: f32,
}

// Turns a vector about the y axis, then about the x axis.
fn turned(v: vec3f, yaw: f32, pitch: f32) -> vec3f {
    let w = vec3f(v.x * cos(yaw) + v.z * sin(yaw), v.y, v.z * cos(yaw) - v.x * sin(yaw));
    return vec3f(w.x, w.y * cos(pitch) - w.z * sin(pitch), w.y * sin(pitch) + w.z * cos(pitch));
}

@vertex
fn place(@builtin(vertex_index) index: u32, @builtin(instance_index) face: u32) -> Vertex {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u));
    var world = vec3f(corner.x * 200.0 - 100.0, -1.7, 4.0 - corner.y * 120.0);
    var uv = world.xz / 4.0;
    var light = 0.6;
    if face > 0u {
        let quarter = 1.5707963;
        let yaw = select(0.0, f32(face) * quarter, face <= 4u);
        let pitch = select((f32(face) * 2.0 - 11.0) * quarter, 0.0, face <= 4u);
        world = turned(turned(vec3f(corner * 2.0 - 1.0, 1.0), yaw, pitch), 0.6 * frame.seconds, 0.35);
        let normal = turned(turned(vec3f(0.0, 0.0, 1.0), yaw, pitch), 0.6 * frame.seconds, 0.35);
        uv = vec2f(corner.x, 1.0 - corner.y);
        light = 0.3 + 0.85 * max(dot(normal, normalize(vec3f(-0.4, 0.7, 0.6))), 0.0);
    }
    let eye = turned(world, 0.0, 0.2) - vec3f(0.0, 0.0, 5.0);
    return Vertex(vec4f(eye.x * 2.0 / frame.aspect, eye.y * 2.0, -eye.z - 0.1, -eye.z), uv, light);
}
