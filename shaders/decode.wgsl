// Decodes part of a surface into the texture `output`, 4x4 texels an invocation.
struct Region {
    // The first block. It goes to the output's corner, or with `keeps_place` to its own place in the level.
    origin: vec2u,
    level: u32,
    layer: u32,
}

@group(0) @binding(1) var<uniform> region: Region;

fn store(at: vec2u, texel: tnx_Texel, end: vec2u) {
    if all(at < end) {
        textureStore(output, at, tnx_output(texel));
    }
}

fn store_row(at: vec2u, texels: tnx_Row, end: vec2u) {
    store(at, texels[0], end);
    store(at + vec2u(1u, 0u), texels[1], end);
    store(at + vec2u(2u, 0u), texels[2], end);
    store(at + vec2u(3u, 0u), texels[3], end);
}

@compute @workgroup_size(16, 4)
fn decode(@builtin(global_invocation_id) id: vec3u) {
    let surface = tnx_surface(region.level, region.layer);
    // The texel of the level that the output's corner stands for.
    let corner = select(region.origin * 4u, vec2u(), keeps_place);
    let end = min(textureDimensions(output), surface.size - corner);
    let at = (region.origin + id.xy) * 4u - corner;
    let whole = tnx_whole(surface, min(region.origin + id.xy, surface.blocks - 1u));
    store_row(at, tnx_row(whole, 0u), end);
    store_row(at + vec2u(0u, 1u), tnx_row(whole, 1u), end);
    store_row(at + vec2u(0u, 2u), tnx_row(whole, 2u), end);
    store_row(at + vec2u(0u, 3u), tnx_row(whole, 3u), end);
}
