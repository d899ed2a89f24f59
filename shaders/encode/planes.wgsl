// Reads a block for the encoders that treat its sixteen texels at once. `loaded.wgsl` comes before this.
//
// A plane is one channel of the block, with a row of texels in each of its vectors. It stays in registers, where an array
// that is indexed in a loop may not.
alias Plane = mat4x4f;

const ones = Plane(vec4f(1.0), vec4f(1.0), vec4f(1.0), vec4f(1.0));

// The red, green, blue and alpha of a row's four texels, from 0 to 255.
fn channels_of_row(surface: tnx_Surface, start: vec2u) -> mat4x4f {
    return transpose(mat4x4f(
        stored_at(surface, start),
        stored_at(surface, start + vec2u(1u, 0u)),
        stored_at(surface, start + vec2u(2u, 0u)),
        stored_at(surface, start + vec2u(3u, 0u)),
    ));
}

// Red, green and blue. A compiler leaves out those that are not used.
fn planes_at(surface: tnx_Surface, block: vec2u) -> array<Plane, 3> {
    let a = channels_of_row(surface, 4u * block);
    let b = channels_of_row(surface, 4u * block + vec2u(0u, 1u));
    let c = channels_of_row(surface, 4u * block + vec2u(0u, 2u));
    let d = channels_of_row(surface, 4u * block + vec2u(0u, 3u));
    return array(Plane(a[0], b[0], c[0], d[0]), Plane(a[1], b[1], c[1], d[1]), Plane(a[2], b[2], c[2], d[2]));
}

// The lowest value and the highest.
fn range_of(plane: Plane) -> vec2f {
    let low = min(min(plane[0], plane[1]), min(plane[2], plane[3]));
    let high = max(max(plane[0], plane[1]), max(plane[2], plane[3]));
    return vec2f(min(min(low.x, low.y), min(low.z, low.w)), max(max(high.x, high.y), max(high.z, high.w)));
}
