// Makes an ordinary texture look like one of our formats, so that the transcoder's shaders can encode it. What comes before
// this defines `source`, `raw_texel` and `stores_srgb`.
struct tnx_Surface {
    size: vec2u,
    blocks: vec2u,
    level: u32,
    layer: u32,
}

fn tnx_surface(level: u32, layer: u32) -> tnx_Surface {
    let size = max(textureDimensions(source) >> vec2u(level), vec2u(1u));
    return tnx_Surface(size, (size + 3u) / 4u, level, layer);
}

const largest_half = 65504.0;

// A texel within the range of unsigned half floats. Beyond the surface, the edge repeats.
fn light_at(surface: tnx_Surface, at: vec2u) -> vec4f {
    let raw = raw_texel(min(at, surface.size - 1u), surface.level, surface.layer);
    // As integers, the bits of a negative number or of NaN are above those of infinity.
    return select(min(raw, vec4f(largest_half)), vec4f(), bitcast<vec4u>(raw) > vec4u(0x7f800000u));
}

// A texel in whole numbers from 0 to 255. The device has taken a source in sRGB to linear light, and this takes it back.
fn stored_at(surface: tnx_Surface, at: vec2u) -> vec4f {
    let light = saturate(light_at(surface, at));
    let curved = select(1.055 * pow(light.rgb, vec3f(1.0 / 2.4)) - 0.055, 12.92 * light.rgb, light.rgb < vec3f(0.0031308));
    return floor(vec4f(select(light.rgb, curved, stores_srgb), light.a) * 255.0 + 0.5);
}

fn bytes_at(surface: tnx_Surface, at: vec2u) -> u32 {
    let bytes = vec4u(stored_at(surface, at));
    return bytes.r | (bytes.g << 8u) | (bytes.b << 16u) | (bytes.a << 24u);
}

struct Whole {
    surface: tnx_Surface,
    corner: vec2u,
}

fn tnx_whole(surface: tnx_Surface, at: vec2u) -> Whole {
    return Whole(surface, 4u * at);
}

fn tnx_row(block: Whole, y: u32) -> vec4u {
    var row: array<u32, 4>;
    for (var x = 0u; x < 4u; x++) {
        row[x] = bytes_at(block.surface, block.corner + vec2u(x, y));
    }
    return vec4u(row[0], row[1], row[2], row[3]);
}
