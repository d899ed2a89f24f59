// Makes the next mip level of a surface. Each texel is the mean of the area that it covers, in linear light.
// `loaded.wgsl` comes before this. The uniform holds two unused numbers, and then the level and the layer to read.
@group(0) @binding(1) var<uniform> region: vec4u;
@group(0) @binding(2) var smaller: texture_storage_2d<rgba16float, write>;

@compute @workgroup_size(16, 4)
fn shrink(@builtin(global_invocation_id) id: vec3u) {
    let surface = tnx_surface(region.z, region.w);
    let size = max(surface.size >> vec2u(1u), vec2u(1u));
    if any(id.xy >= size) {
        return;
    }
    // Places are counted in parts, of which a source's texel has `size`, so that they are whole numbers.
    let start = id.xy * surface.size;
    let end = start + surface.size;
    var sum = vec4f();
    // Where a side is odd, a texel covers parts of three.
    for (var y = start.y / size.y; y * size.y < end.y; y++) {
        for (var x = start.x / size.x; x * size.x < end.x; x++) {
            let at = vec2u(x, y);
            let shares = vec2f(min((at + 1u) * size, end) - max(at * size, start)) / vec2f(surface.size);
            sum += light_at(surface, at) * (shares.x * shares.y);
        }
    }
    textureStore(smaller, id.xy, sum);
}
