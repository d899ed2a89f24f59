// Sampling a cube by direction, with filtering across its edges. Cube `n` is the six layers from `6 * n` on.

// A face's axes: the one that it faces, and those along which its columns and its rows count up.
fn tnx_face_axes(face: u32) -> mat3x3f {
    let sign = select(1.0, -1.0, (face & 1u) != 0u);
    if face < 2u {
        return mat3x3f(vec3f(sign, 0.0, 0.0), vec3f(0.0, 0.0, -sign), vec3f(0.0, -1.0, 0.0));
    }
    if face < 4u {
        return mat3x3f(vec3f(0.0, sign, 0.0), vec3f(1.0, 0.0, 0.0), vec3f(0.0, 0.0, sign));
    }
    return mat3x3f(vec3f(0.0, 0.0, sign), vec3f(sign, 0.0, 0.0), vec3f(0.0, -1.0, 0.0));
}

// Where a direction meets the cube.
struct tnx_Spot {
    face: u32,
    uv: vec2f,
}

fn tnx_spot(direction: vec3f) -> tnx_Spot {
    let reach = abs(direction);
    let axis = select(select(0u, 1u, reach.y >= reach.x), 2u, reach.z >= max(reach.x, reach.y));
    let face = 2u * axis + u32(direction[axis] < 0.0);
    let local = direction * tnx_face_axes(face);
    return tnx_Spot(face, saturate(local.yz / local.x * 0.5 + 0.5));
}

// The texel at a column and row of a face. One beyond its edge is that of the next face.
fn tnx_cube_texel(cube: u32, level: u32, face: u32, texel: vec2f) -> vec4f {
    let size = vec2f(tnx_surface(level, 0u).size);
    let spot = tnx_spot(tnx_face_axes(face) * vec3f(1.0, (2.0 * texel + 1.0) / size - 1.0));
    return tnx_load(tnx_surface(level, 6u * cube + spot.face), vec2u(spot.uv * size));
}

fn tnx_cube_bilinear_at(direction: vec3f, cube: u32, level: u32) -> vec4f {
    let spot = tnx_spot(direction);
    let surface = tnx_surface(level, 6u * cube + spot.face);
    let size = vec2f(surface.size);
    let position = spot.uv * size;
    if all(position >= vec2f(0.5)) && all(position <= size - 0.5) {
        return tnx_around(surface, position, vec2(false));
    }
    let far = fract(position - 0.5);
    var blend = vec4f();
    var sum = vec4f();
    var missing = 0.0;
    for (var i = 0u; i < 4u; i++) {
        let is_far = vec2((i & 1u) != 0u, i >= 2u);
        let texel = floor(position - 0.5) + vec2f(is_far);
        let weights = select(1.0 - far, far, is_far);
        if all((texel < vec2f()) | (texel >= size)) {
            missing = weights.x * weights.y;
        } else {
            let color = tnx_cube_texel(cube, level, spot.face, texel);
            blend += color * (weights.x * weights.y);
            sum += color;
        }
    }
    // Only three texels meet at a corner, and their mean stands for the fourth.
    return blend + sum * (missing / 3.0);
}

fn tnx_cube_filtered(direction: vec3f, cube: u32, footprint: tnx_Footprint, axis: vec3f) -> vec4f {
    let random = tnx_noise(direction.xy + direction.z * vec2f(0.37, 0.71));
    let last_cube = max(tnx_buffer.layers / 6u, 1u) - 1u;
    if tnx_has_one_tap {
        return tnx_cube_one_tap(direction, min(cube, last_cube), footprint, axis, random);
    }
    var sum = vec4f();
    for (var i = 0u; i < tnx_tap_count(footprint); i++) {
        let tap = tnx_tap(footprint, i, random.zw);
        sum += tnx_cube_bilinear_at(direction + axis * tap.offset, min(cube, last_cube), tap.level) * tap.weight;
    }
    return sum;
}

fn NAME_sample_cube_level_layer(direction: vec3f, cube: u32, level: f32) -> vec4f {
    return tnx_cube_filtered(direction, cube, tnx_point(level), vec3f());
}

fn NAME_sample_cube_grad_layer(direction: vec3f, cube: u32, ddx: vec3f, ddy: vec3f) -> vec4f {
    // The derivatives of the place on the face, by the quotient rule.
    let axes = tnx_face_axes(tnx_spot(direction).face);
    let local = direction * axes;
    let along_x = ddx * axes;
    let along_y = ddy * axes;
    let scale = 0.5 / (local.x * local.x);
    let footprint = tnx_footprint((along_x.yz * local.x - local.yz * along_x.x) * scale, (along_y.yz * local.x - local.yz * along_y.x) * scale);
    return tnx_cube_filtered(direction, cube, footprint, select(vec3f(), select(ddy, ddx, footprint.is_along_x), tnx_filter > tnx_trilinear));
}

fn NAME_sample_cube_layer(direction: vec3f, cube: u32) -> vec4f {
    return NAME_sample_cube_grad_layer(direction, cube, dpdx(direction), dpdy(direction));
}

fn NAME_sample_cube_level(direction: vec3f, level: f32) -> vec4f {
    return NAME_sample_cube_level_layer(direction, 0u, level);
}

fn NAME_sample_cube_grad(direction: vec3f, ddx: vec3f, ddy: vec3f) -> vec4f {
    return NAME_sample_cube_grad_layer(direction, 0u, ddx, ddy);
}

fn NAME_sample_cube(direction: vec3f) -> vec4f {
    return NAME_sample_cube_layer(direction, 0u);
}
