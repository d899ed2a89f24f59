// Transcodes some rows of blocks of a surface into the buffer `blocks`, a block an invocation.
// `block_words` and `block_at` come from copy.wgsl, or from block.wgsl and a target.
struct Region {
    first_row: u32,
    // The words from one row of blocks to the next in `blocks`.
    pitch: u32,
    level: u32,
    layer: u32,
}

@group(0) @binding(1) var<uniform> region: Region;
@group(0) @binding(2) var<storage, read_write> blocks: array<u32>;

@compute @workgroup_size(16, 4)
fn transcode(@builtin(global_invocation_id) id: vec3u) {
    let surface = tnx_surface(region.level, region.layer);
    let at = vec2u(id.x, region.first_row + id.y);
    if any(at >= surface.blocks) {
        return;
    }
    let words = block_at(surface, at);
    for (var i = 0u; i < block_words; i++) {
        blocks[id.y * region.pitch + id.x * block_words + i] = words[i];
    }
}
